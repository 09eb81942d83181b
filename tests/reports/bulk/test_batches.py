import csv
import io
import re
import zipfile

import pytest
from django.db.models import QuerySet

from reports.review import revisions
from reports.review.models import Revision
from tests.stations.saving.test_standings import DISH
from tests.support.documents import text_of
from tests.support.jobs import work
from tests.support.review import approve, edit, issued, of_first_method
from tests.support.stations import stored

pytestmark = pytest.mark.usefixtures("renders")


def unpacked(client, url):
    content = b"".join(client.get(f"{url.rstrip('/')}.zip").streaming_content)
    archive = zipfile.ZipFile(io.BytesIO(content))
    rows = csv.DictReader(io.StringIO(archive.read("manifest.csv").decode("utf-8-sig")))
    assert rows.fieldnames[:5] == ["site", "name", "file", "sha256", "note"]
    return archive, {row["name"]: row for row in rows}


def columns(row, names):
    return [row[name] for name in names.split()]


def test_a_view_of_the_approved_gives_the_approved_bytes(reviewer, station):
    revision = approve(issued(station), by="=rita")
    edit(station, 10)
    assert '"approved" selected>Approved rev' in reviewer.get("/stations/?review=approved").text
    assert '"current" selected>' in reviewer.get("/stations/").text
    url = reviewer.post("/batches/?review=approved").url
    assert "Download approved revisions" in text_of(reviewer.get(url))
    archive, rows = unpacked(reviewer, url)
    assert archive.read(revision.file_name) == revision.pdf
    assert columns(rows["Dish"], "sha256 holds revision decision decided_by current_differs") == [
        *(revision.sha256, "approved", "1", "approved", "'=rita", "yes")
    ]


def test_each_station_gives_its_latest_standing_approval_or_is_named(reviewer, db):
    names = ("Waits", "Twice", "Withdrawn", "Never")
    waits, twice, withdrawn, _ = (stored(name=name) for name in names)
    for each in (waits, twice, withdrawn):
        approve(issued(each))
        edit(each, 10)
    issued(waits)
    approve(issued(twice))
    revisions.withdraw(revision=approve(issued(withdrawn)), reason="No", by="rita")
    archive, rows = unpacked(reviewer, reviewer.post("/batches/", {"holds": "approved"}).url)
    shown = "revision latest_revision latest_decision current_differs"
    assert [columns(rows[name], shown) for name in names] == [
        ["1", "2", "pending", "yes"],
        ["2", "2", "approved", "no"],
        ["1", "2", "withdrawn", "yes"],
        ["", "", "", ""],
    ]
    assert columns(rows["Never"], "file note") == ["", "It has no approved revision."]
    assert len(archive.namelist()) == 3 + 2


def test_a_current_exhibit_is_never_called_approved(reviewer, station):
    revision = approve(issued(station))
    url = reviewer.post("/batches/?review=approved", {"holds": "current"}).url
    work()
    assert "None is an approved revision" in text_of(reviewer.get(url))
    row = unpacked(reviewer, url)[1]["Dish"]
    assert row["sha256"] not in ("", revision.sha256)
    assert columns(row, "holds revision decision latest_decision") == [
        "current",
        "",
        "",
        "approved",
    ]
    assert "Choose the" in text_of(reviewer.post("/batches/", {"holds": "x"}, follow=True))


def test_what_is_no_longer_fit_to_file_is_left_out_or_noted(reviewer, monkeypatch):
    names = ("Withdrawn", "Damaged", "Draft")
    withdrawn, damaged, draft = (approve(issued(stored(name=name))) for name in names)
    url = reviewer.post("/batches/?review=approved").url
    revisions.withdraw(revision=withdrawn, reason="No", by="rita")
    QuerySet.update(Revision.objects.filter(pk=damaged.pk), pdf=b"%PDF other")
    of_first_method(draft, measures="")
    archive, rows = unpacked(reviewer, url)
    assert archive.namelist() == [draft.file_name, "manifest.csv", "SHA256SUMS"]
    for name, words in zip(names, ("was withdrawn", "SHA-256", "Do not file"), strict=True):
        assert words in rows[name]["note"]
    assert re.search(r"Draft at Mesa ?\. Do not file it", text_of(reviewer.get(url)))
    monkeypatch.setattr("reports.views.batches.MOST_LISTED", 0)
    assert "The manifest has the cautions of each" in text_of(reviewer.get(url))


def test_an_exhibit_whose_compliance_has_ended_is_left_out(reviewer, db):
    stored(**DISH, name="A")
    stored(**DISH, site="Ridge", name="Alone")
    emptied = stored(**DISH, site="Butte", name="Emptied")
    url = reviewer.post("/batches/").url
    work()
    stored(**DISH, name="B")
    emptied.bands.get().delete()
    page = text_of(reviewer.get(url))
    assert "A at Mesa: The station has become a draft" in page
    assert "Emptied at Butte: The station has lost its study" in page
    _, rows = unpacked(reviewer, url)
    assert rows["Emptied"]["file"] == ""
    assert columns(rows["A"], "file standing") == ["", "over_limit"]
    assert columns(rows["Alone"], "file note") == ["radhaz-ridge-alone.pdf", ""]
