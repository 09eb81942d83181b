"""Databases and backups that earlier releases made, opened by this one."""

import csv
import json
import sqlite3
from contextlib import closing

import pytest

from tests.support.deployment import Deployment, Visitor, wait_for
from tests.support.released import (
    FOLDER,
    histories,
    histories_as_released,
    install_database,
    unpack,
)

FIRST, BUSY = "1.0.0-reviewed", "1.1.0-busy"
EXPORT = FOLDER / "1.0.0-reviewed.csv"

UNTOUCHED = {
    "stations_study": "station_id, fingerprint, inputs_changed_at",
    "reports_revision": "*",
    "reports_decision": 'id, revision_id, state, comment, at, "by"',
    "reports_review": "id, state, site_id, station_id, revision_id",
}
PANELS = [f"Panel {number}" for number in (1, 2, 3, 4)]  # over the limit together
NOW_DRAFTS = ["Chest height", "Low object", *PANELS, "Retired"]
CHANGED = sorted([*NOW_DRAFTS, "No neighbors", "Promised survey"])

PAGES = """
import html, json
from django.test import Client
from django.utils.html import strip_tags
client = Client(HTTP_HOST="localhost")
user = User.objects.get(username="engineer")
client.force_login(user, "django.contrib.auth.backends.ModelBackend")
pages = {path: client.get(path) for path in %r}
assert {page.status_code for page in pages.values()} == {200}, pages
texts = {path: html.unescape(strip_tags(page.text)) for path, page in pages.items()}
print(json.dumps({path: " ".join(text.split()) for path, text in texts.items()}))
"""


def query(path, statement):
    with closing(sqlite3.connect(path)) as database:
        database.row_factory = sqlite3.Row
        return [dict(row) for row in database.execute(statement)]


def untouched(path):
    return [query(path, f"SELECT {c} FROM {table} ORDER BY 1") for table, c in UNTOUCHED.items()]


def names(path, rest):
    rows = query(path, f"SELECT name FROM stations_station WHERE id IN (SELECT station_id {rest})")
    return sorted(row["name"] for row in rows)


def start_worker(deployment):
    worker = deployment.start("worker")
    wait_for(lambda: worker.poll() is not None or "is running" in worker.log.read_text())


WAYS_IN = {
    "restore": lambda deployment: deployment.run("restore", FOLDER / "1.0.0-reviewed.radhaz"),
    "migrate": lambda deployment: deployment.run("migrate"),
    "command": lambda deployment: deployment.run("import_stations", EXPORT),
    "serve": lambda deployment: Visitor(deployment.serve().url),
    "worker": start_worker,
}


@pytest.mark.parametrize("way", WAYS_IN)
def test_every_way_in_updates_the_studies_and_nothing_else(tmp_path, way):
    before = untouched(unpack(tmp_path, FIRST))
    with Deployment(tmp_path / "data", postgresql=False) as deployment:
        if way != "restore":
            unpack(deployment.folder, FIRST)
        WAYS_IN[way](deployment)
    path = deployment.folder / "radhaz.sqlite3"
    assert untouched(path) == before
    assert names(path, "FROM stations_study WHERE method_version = 1") == []
    assert names(path, "FROM stations_study WHERE NOT compliant") == NOW_DRAFTS
    assert query(path, "SELECT has_changed FROM reports_review") == [{"has_changed": 0}] * 3
    assert names(path, "FROM stations_methodchange") == CHANGED


@pytest.fixture(scope="module")
def upgraded(tmp_path_factory):
    with Deployment(tmp_path_factory.mktemp("upgrade") / "data", postgresql=False) as deployment:
        unpack(deployment.folder, FIRST)
        deployment.said = deployment.run("migrate").stderr
        yield deployment


@pytest.fixture(scope="module")
def pages(upgraded):
    paths = [
        *(f"/stations/{pk}/{page}" for pk in (1, 2, 5) for page in ("", "exhibit/", "history/")),
        *(f"/revisions/{pk}/" for pk in (1, 2, 3)),
        *(f"/stations/?{query}" for query in ("", "method=changed", "method=now_draft")),
        *("/sites/", "/sites/7/", "/sites/7/exhibit/", "/revisions/"),
    ]
    return json.loads(upgraded.python(PAGES % paths))


def test_the_operator_hears_how_many_stations_changed(upgraded):
    assert "keep-out it changed: 9. They are listed at /stations/?method=changed" in upgraded.said


def test_nothing_shows_as_edited_and_no_date_moves(pages):
    for path, text in pages.items():
        assert "edited since" not in text.lower(), path
        assert "changed since issue" not in text, path
        assert "exhibit" not in path or "March 2, 2026" in text, path


def test_a_changed_station_says_what_the_method_did(pages):
    # 1.2/sin 5° + (h − 1.5)/tan 5°: 2.338 m for the 0.5 m object, and 19.483 m for a person.
    assert "Public keep-out: was 2.34 m, now 19.49 m" in pages["/stations/5/"]
    assert "Verdict: was" not in pages["/stations/5/"]
    assert "Verdict: was “compliant”, now “draft”" in pages["/stations/2/"]
    assert "Revision 1 stays as it was issued" in pages["/stations/2/"]
    assert "not an edit" not in pages["/stations/1/"]


def test_the_inventory_lists_the_changed_stations(pages):
    for query, expected in (("changed", CHANGED), ("now_draft", NOW_DRAFTS)):
        text = pages[f"/stations/?method={query}"]
        assert [name for name in (*CHANGED, "Hub") if name in text] == expected


def test_an_approved_revision_says_when_it_no_longer_holds(pages):
    paths = ("/revisions/1/", "/revisions/2/", "/revisions/3/", "/sites/7/")
    assert ["no longer holds" in pages[path] for path in paths] == [False, True, True, True]


def test_an_old_export_imports_unchanged_and_its_columns_keep_their_order(upgraded):
    assert "0 added, 0 changed, 11 unchanged" in upgraded.run("import_stations", EXPORT).stdout
    upgraded.run("export_stations", "new.csv")
    old, new = (
        next(csv.reader(path.read_text("utf-8-sig").splitlines()))
        for path in (EXPORT, upgraded.folder / "new.csv")
    )
    assert [name for name in new if name in old] == old


@pytest.mark.parametrize("name", [FIRST, BUSY])
def test_a_database_keeps_its_whole_history_and_a_recalculation_adds_none(deployment, name):
    install_database(deployment, name)
    deployment.run("migrate")
    logged = deployment.python("print(Event.objects.count())")
    deployment.run("recalculate")
    deployment.python("print([site.save() for site in Site.objects.all()])")
    assert deployment.python("print(Event.objects.count())") == logged
    assert histories(deployment) == histories_as_released(name)


OF_THE_LOG = """
import json
from stations.changes.history import record_at
site = Event.objects.filter(station_id=None, site_id=1, action__in=["created", "changed"])
print(json.dumps({
    "site": [(each.by, each.after["site"]) for each in site.order_by("pk")],
    "copies": sum("Footpath" in str(each) for each in Study.objects.values_list("inputs"))
    + sum("Footpath" in str(each.after) for each in Event.objects.exclude(station_id=None)),
    "bulk": len(set(Event.objects.filter(source="bulk edit").values_list("group"))),
    "unlinked": list(Event.objects.filter(account_id=None).values_list("source", flat=True)),
    "first": record_at(1, %r).values["site"],
}))
"""


def test_a_sites_own_changes_are_told_from_its_stations(deployment):
    install_database(deployment, BUSY)
    deployment.run("migrate")
    fingerprint = json.loads((FOLDER / f"{BUSY}.json").read_text())["first_fingerprint"]
    assert json.loads(deployment.python(OF_THE_LOG % fingerprint)) == {
        # Created, given a place, given a city, and renamed.
        "site": [
            *(["engineer", "Mesa"], ["admin", "Mesa"], ["engineer", "Mesa"]),
            ["engineer", "Mesa Teleport"],
        ],
        "copies": 0,
        "bulk": 1,
        "unlinked": ["upgrade"],  # the site that never had a station
        "first": "Mesa",
    }
