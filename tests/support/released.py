"""The databases and backups in tests/backups, and their pages as this release shows them."""

import json
import lzma
from pathlib import Path

from .documents import text_of

FOLDER = Path(__file__).parent.parent / "backups"

# Gives PostgreSQL the tables of that release, and then its rows.
_COPY = """
from django.core.management.color import no_style
from django.db import connection, connections, transaction
from django.db.migrations.executor import MigrationExecutor
old = {"ENGINE": "django.db.backends.sqlite3", "NAME": "radhaz.sqlite3"}
connections.settings["old"] = connections.configure_settings({"default": old})["default"]
latest = dict(sorted(MigrationExecutor(connections["old"]).loader.applied_migrations))
state = MigrationExecutor(connection).migrate(list(latest.items()))
models = state.apps.get_models(include_auto_created=True)
with transaction.atomic(), connection.cursor() as cursor:
    for model in models:
        model._base_manager.bulk_create(model._base_manager.using("old").all())
    for statement in connection.ops.sequence_reset_sql(no_style(), models):
        cursor.execute(statement)
print()
"""
_PAGES = """
import html, json, re
from django.test import Client
client = Client(HTTP_HOST="localhost")
user = User.objects.get(username="engineer")
client.force_login(user, "django.contrib.auth.backends.ModelBackend")
pages = [client.get(f"/stations/{s.pk}/history/").text for s in Station.objects.order_by("pk")]
print(json.dumps([re.search("<main.*</main>", page, re.DOTALL)[0] for page in pages]))
"""


def unpack(folder, name):
    path = folder / "radhaz.sqlite3"
    path.write_bytes(lzma.decompress((FOLDER / f"{name}.sqlite3.xz").read_bytes()))
    return path


def install_database(deployment, name):
    """As that release left it, on whichever database the deployment has."""
    unpack(deployment.folder, name)
    if deployment.database:
        deployment.python(_COPY)


def histories(deployment):
    printed = deployment.run("shell", "-c", _PAGES, TZ="UTC").stdout.splitlines()[-1]
    return [text_of(page) for page in json.loads(printed)]


def histories_as_released(name):
    return (FOLDER / f"{name}.history.txt").read_text("utf-8").splitlines()
