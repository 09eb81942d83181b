"""Setting the database up, and bringing it forward to this release."""

import fcntl
import sqlite3
import sys
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.db import DEFAULT_DB_ALIAS, DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.db.models import Max
from django.utils import timezone

from reports.models import Revision
from reports.review.rechecks import catch_up, check_all
from stations.exposure import METHOD_VERSION
from stations.inputs.validation import describe
from stations.models import Event, MethodChange, Site, Station
from stations.saving.standings import settle_all, start_job
from stations.saving.writer import Invalid
from stations.studies import of_another_method, recalculate
from stations.transactions import refresh_statistics, writing

from .management.terminal import following

_MIGRATION_LOCK = 0x52414401
_OLDEST_SQLITE = (3, 35)  # the first to return the ids of the rows that it inserts
_ADD_SQLITE_SEQUENCE = """
    INSERT INTO sqlite_sequence SELECT %s, 0 WHERE %s NOT IN (SELECT name FROM sqlite_sequence)
"""
_RAISE_SQLITE_SEQUENCE = "UPDATE sqlite_sequence SET seq = max(seq, %s) WHERE name = %s"
_RAISE_POSTGRESQL_SEQUENCE = """
    SELECT setval(name, greatest(%s, pg_sequence_last_value(name)))
    FROM pg_get_serial_sequence(%s, 'id') AS name
"""


def prepare_database() -> None:
    """Migrates if need be, having first copied an SQLite database aside, and updates studies."""
    _check_sqlite()
    try:
        with _one_process_at_a_time():
            executor = MigrationExecutor(connection)
            _check_encoding(is_in_use=bool(executor.loader.applied_migrations))
            if is_from_a_later_release(executor):
                raise CommandError("A later release of RadHaz made this database. Upgrade RadHaz.")
            if _is_migrated(executor):
                update_studies()
                return
            if executor.loader.applied_migrations and connection.vendor == "sqlite":
                print(f"Copied the database to {_copy_aside()} before upgrading.", file=sys.stderr)
            call_command("migrate", verbosity=0, skip_checks=True)
    except DatabaseError as error:
        raise CommandError(f"Cannot use the database: {' '.join(str(error).split())}") from None


def _check_sqlite() -> None:
    if connection.vendor == "sqlite" and sqlite3.sqlite_version_info < _OLDEST_SQLITE:
        raise CommandError(
            f"This Python has SQLite {sqlite3.sqlite_version}, and RadHaz needs 3.35 or later. "
            "Install RadHaz under a Python that brings its own, as `uv python install` gives, "
            "or set DATABASE_URL to a PostgreSQL database."
        )


def _check_encoding(*, is_in_use: bool) -> None:
    """Refuses a new database that is not UTF8.

    One that is in use only gets a warning, since it must open for its data to be moved.
    """
    if connection.vendor != "postgresql":
        return
    encoding = connection.connection.info.parameter_status("server_encoding")
    if encoding == "UTF8":
        return
    message = (
        f"This database’s encoding is {encoding}, and RadHaz needs UTF8. Make another with "
        "`createdb --encoding=UTF8 --template=template0 --locale=C NAME`"
    )
    if not is_in_use:
        raise CommandError(f"{message}, and name it in DATABASE_URL.")
    print(
        f"{message}, and move to it with `radhaz backup` and `radhaz restore`. "
        "Until then, saves can fail.",
        file=sys.stderr,
    )


def update_studies() -> None:
    """The inventory filters on stored results, so none may be left from another method."""
    if ids := of_another_method():
        _change_method(ids)
    # A backup holds no jobs, and can hold stations and reviews that were being checked.
    start_job()
    catch_up()


def recalculate_and_settle(ids: list[int]) -> Invalid:
    """Recalculates the stations, and updates all that lists filter on, without a worker."""
    with following() as follow:
        invalid = recalculate(station_ids=ids, progress=follow)
        settle_all(follow)
    earlier = Revision.objects.exclude(method_version=METHOD_VERSION).defer("pdf")
    for pk in list(earlier.values_list("pk", flat=True)):
        earlier.get(pk=pk).reassess()
    check_all()
    return invalid


def _change_method(ids: list[int]) -> None:
    invalid = recalculate_and_settle(ids)
    refresh_statistics()
    lines = [f"Studies recalculated by this release’s method: {len(ids) - len(invalid):,}."]
    if changed := MethodChange.objects.count():
        lines.append(
            f"Stations whose verdict or keep-out it changed: {changed:,}. "
            "They are listed at /stations/?method=changed"
        )
    for station, refusals in invalid.items():
        lines += [f"{station} has no study until corrected. {describe(r)}" for r in refusals]
    print(*lines, sep="\n", file=sys.stderr)


def after_migrate(*, using: str, **kwargs: Any) -> None:
    """Finishes any full migration of the main database, including one by Django's `migrate`."""
    if using == DEFAULT_DB_ALIAS and _is_migrated(MigrationExecutor(connection)):
        reserve_logged_ids()
        update_studies()


def reserve_logged_ids() -> None:
    """Keeps a new station, site or account from getting a deleted one's id, and so its log.

    A restore sets each sequence back to the highest id in use, as does a migration on SQLite.
    """
    columns = ("station_id", Station), ("site_id", Site), ("account_id", User), ("person_id", User)
    with writing(), connection.cursor() as cursor:
        for column, model in columns:
            table = model._meta.db_table
            highest = Event.objects.aggregate(id=Max(column))["id"] or 0
            if highest <= 0:
                continue
            if connection.vendor == "sqlite":
                cursor.execute(_ADD_SQLITE_SEQUENCE, [table, table])
                cursor.execute(_RAISE_SQLITE_SEQUENCE, [highest, table])
            else:
                cursor.execute(_RAISE_POSTGRESQL_SEQUENCE, [highest, table])


def _is_migrated(executor: MigrationExecutor) -> bool:
    pending = executor.migration_plan(executor.loader.graph.leaf_nodes())
    return not pending and not is_from_a_later_release(executor)


def is_from_a_later_release(executor: MigrationExecutor) -> bool:
    unknown = set(executor.loader.applied_migrations) - set(executor.loader.disk_migrations)
    return any(app in ("accounts", "radhaz", "reports", "stations") for app, _ in unknown)


@contextmanager
def _one_process_at_a_time() -> Iterator[None]:
    """A server and a worker that start together must not both migrate."""
    if connection.vendor == "sqlite":
        with Path(f"{connection.settings_dict['NAME']}.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            yield
        return
    # Behind PgBouncer only a transaction keeps to one session, so an open one holds the lock.
    with closing(connection.copy()) as holder, holder.cursor() as cursor:
        while True:
            cursor.execute("BEGIN")
            cursor.execute("SET LOCAL idle_in_transaction_session_timeout = 0")
            cursor.execute("SELECT pg_try_advisory_xact_lock(%s)", [_MIGRATION_LOCK])
            if cursor.fetchone()[0]:
                break
            # Waiting in the transaction could hold the pool's last connection.
            cursor.execute("ROLLBACK")
            time.sleep(0.2)
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _copy_aside() -> Path:
    source = Path(connection.settings_dict["NAME"])
    copy = source.with_name(f"{source.stem}-before-{timezone.now():%Y%m%d-%H%M%S}.sqlite3")
    copy.touch(mode=0o600)
    with closing(sqlite3.connect(copy)) as target:
        connection.connection.backup(target)
    return copy
