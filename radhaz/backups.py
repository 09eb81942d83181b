"""One file that holds everything: a ZIP of an SQLite database and a manifest.

Whatever the live database is, the copy is SQLite, so a later release can migrate it forward with
its ordinary migrations before copying it in. The archive's CRC tells a damaged file.
"""

import json
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import Any

from django.apps import apps
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import BinaryField
from django.utils import timezone

from stations.jobs.models import Temporary
from stations.models import Event, Site
from stations.transactions import CHUNK, chunks, writing

from .database import is_from_a_later_release, reserve_logged_ids, update_studies
from .management.terminal import progress

FORMAT = 1
_MANIFEST, _DATABASE, _COPY = "manifest.json", "radhaz.sqlite3", "backup"
_TOO_NEW = "A later release of RadHaz made this backup. Upgrade RadHaz."
# Backups leave out sign-ins, queued tasks, caches and every Temporary table.
_LEFT_OUT_APPS = ("sessions", "axes", "django_tasks_database")
_LEFT_OUT = (
    "accounts.link",  # a restore must not revive a used password link
    "reports.cachedfile",
    "reports.batchitem",
)


def write_backup(path: Path) -> None:
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        copy = Path(folder) / _DATABASE
        with _attached(copy):
            call_command("migrate", database=_COPY, verbosity=0, skip_checks=True)
            with _snapshot(), transaction.atomic(_COPY):
                _copy_tables("default", _COPY)
        manifest = {"format": FORMAT, "release": version("radhaz"), "made": str(timezone.now())}
        path.touch(mode=0o600)
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr(_MANIFEST, json.dumps(manifest))
            archive.write(copy, _DATABASE)


def restore_backup(path: Path) -> None:
    _refuse_data()
    with tempfile.TemporaryDirectory() as folder, _attached(_unpack(path, Path(folder))):
        try:
            executor = MigrationExecutor(connections[_COPY])
            if is_from_a_later_release(executor):
                raise CommandError(_TOO_NEW)
            if not executor.loader.applied_migrations:
                raise _damaged(path)
            call_command("migrate", database=_COPY, verbosity=0, skip_checks=True)
            with writing():
                _refuse_data()
                _copy_tables(_COPY, "default")
                reserve_logged_ids()
        except DatabaseError as error:
            raise CommandError(f"Nothing was restored from {path}: {error}") from None
    update_studies()


def is_backup(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return _DATABASE in archive.namelist()
    except zipfile.BadZipFile:
        return False


def has_data() -> bool:
    return User.objects.exists() or Site.objects.exists() or Event.objects.exists()


def _refuse_data() -> None:
    if has_data():
        raise CommandError(
            "This database has data, and a restore goes only into an empty one. Point "
            "RADHAZ_DATA_DIR at a new folder, or DATABASE_URL at a new database."
        )


def _damaged(path: Path) -> CommandError:
    return CommandError(f"{path} is damaged, or is not a RadHaz backup. Nothing was restored.")


def _unpack(path: Path, folder: Path) -> Path:
    with path.open("rb") as file:
        try:
            with zipfile.ZipFile(file) as archive:
                if json.loads(archive.read(_MANIFEST))["format"] > FORMAT:
                    raise CommandError(_TOO_NEW)
                return Path(archive.extract(_DATABASE, folder))
        except (
            zipfile.BadZipFile,
            zlib.error,
            EOFError,
            KeyError,
            ValueError,
            TypeError,
            RuntimeError,
        ):
            raise _damaged(path) from None


@contextmanager
def _attached(path: Path) -> Iterator[None]:
    copy = {"ENGINE": "django.db.backends.sqlite3", "NAME": str(path)}
    connections.settings[_COPY] = connections.configure_settings({"default": copy})["default"]
    try:
        yield
    finally:
        connections[_COPY].close()
        del connections[_COPY], connections.settings[_COPY]


@contextmanager
def _snapshot() -> Iterator[None]:
    """A consistent read that lets writers go on. On SQLite, atomic() would lock them out."""
    postgresql = connection.vendor == "postgresql"
    with connection.cursor() as cursor:
        cursor.execute("BEGIN ISOLATION LEVEL REPEATABLE READ" if postgresql else "BEGIN DEFERRED")
        # Server-side cursors keep memory flat, and PgBouncer allows them in a transaction.
        before = connection.settings_dict.get("DISABLE_SERVER_SIDE_CURSORS")
        connection.settings_dict["DISABLE_SERVER_SIDE_CURSORS"] = False
        try:
            yield
        finally:
            connection.settings_dict["DISABLE_SERVER_SIDE_CURSORS"] = before
            cursor.execute("ROLLBACK")


def _copy_tables(source: str, target: str) -> None:
    """Replaces all that the target holds, ids included. Its foreign keys are checked at commit."""
    every: list[Any] = list(apps.get_models(include_auto_created=True))
    kept = [
        model
        for model in every
        if model._meta.app_label not in _LEFT_OUT_APPS
        and model._meta.label_lower not in _LEFT_OUT
        and not issubclass(model, Temporary)
    ]
    operations = connections[target].ops
    tables = [model._meta.db_table for model in every]
    operations.execute_sql_flush(operations.sql_flush(no_style(), tables))
    rows = {model: model._base_manager.using(source).order_by("pk") for model in kept}
    with progress(sum(each.count() for each in rows.values()), "rows") as bar:
        for model, stored in rows.items():
            # One revision or attachment can run to tens of megabytes.
            holds_files = any(isinstance(each, BinaryField) for each in model._meta.fields)
            size = 1 if holds_files else CHUNK
            for chunk in chunks(stored.iterator(size), size):
                model._base_manager.using(target).bulk_create(chunk)
                bar.update(len(chunk))
    with connections[target].cursor() as cursor:
        for statement in operations.sequence_reset_sql(no_style(), kept):
            cursor.execute(statement)
