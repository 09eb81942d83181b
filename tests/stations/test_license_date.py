"""`license_expires` is stored and logged like any field, and is no part of the exhibit."""

import csv
import io
from datetime import date

import openpyxl
import pytest

from reports.documents import pdf_cache
from reports.documents.derivations.kinds import kinds_of
from reports.review.cautions import cautions
from reports.review.comparison import compare
from reports.review.models import Review
from stations import services
from stations.changes.history import history_of
from stations.models import Site, Station, Study
from stations.saving import standings
from stations.sheets.importing import apply_import, plan_import
from stations.studied import sites_of, subject_of
from tests.support.api import Program
from tests.support.review import approve, edit, issued
from tests.support.selections import confirm, select
from tests.support.stations import NEVADA, USUAL, form_data, record, sheet, stored, studied

pytestmark = pytest.mark.django_db
DAY = "2031-03-15"
SETTLED = {"study_date": "2019-05-01", "survey": "Of 2019", "survey_mw_cm2": "0.1", "power_w": "10"}


def by_form(client, station):
    data = form_data(station, **SETTLED, license_expires="3/15/2031")
    assert client.post(f"/stations/{station.pk}/edit/", data).status_code == 302


def by_import(client, station):
    plan = plan_import(sheet(USUAL | SETTLED | {"Expiration date": "March 15, 2031"}))
    assert [(d.label, d.after) for d in plan.changed[0].differences] == [("License expires", DAY)]
    apply_import(plan, by="ed")


def by_bulk_edit(client, station):
    url = select(client, "edit", station)
    client.post(url, {"step": "preview", "field": "license_expires", "license_expires": DAY})
    assert "will not have this change" not in client.get(url).text
    confirm(client, url)


def by_api(client, station):
    changed = Program().ok("PATCH", f"stations/{station.pk}/", {"license_expires": DAY})
    assert changed["license_expires"] == DAY


def by_program(client, station):
    station.license_expires = date(2031, 3, 15)
    station.save()


@pytest.mark.parametrize("way", [by_form, by_import, by_bulk_edit, by_api, by_program])
def test_a_new_date_is_logged_and_changes_nothing_of_the_exhibit(
    engineer, renders, monkeypatch, way
):
    stored(**SETTLED, name="Neighbor")
    station = stored(**SETTLED)
    services.vouch_for_survey(Site.objects.get(), by="ed")
    owners = Station.objects.get(pk=station.pk), Site.objects.get()
    owners[0].study_date = "2019-05-01"  # vouching emptied it
    owners[0].save()
    kept = owners[0].values | {"license_expires": DAY}
    revisions = [approve(issued(owner)) for owner in owners]
    for owner in owners:
        pdf_cache.current_pdf(subject_of(owner))
    studies = list(Study.objects.order_by("pk").values())
    monkeypatch.setattr(standings, "QUICK_SITE", 0)  # as at a site that only a job adds up

    way(engineer, owners[0])

    assert Station.objects.get(pk=station.pk).values == kept
    assert [(d.before, d.after) for d in history_of(station.pk)[0].differences] == [("", DAY)]
    assert list(Study.objects.order_by("pk").values()) == studies
    assert not Site.objects.get().survey_lapsed
    assert [cautions(each) for each in revisions] == [[], []]
    assert [each.has_changed for each in Review.objects.all()] == [False, False]
    assert all(pdf_cache.cached(subject_of(owner), "pdf") for owner in owners)


def test_it_is_in_no_fingerprint_and_parts_no_like_antennas():
    assert record(license_expires=DAY).fingerprint == record().fingerprint == record().edit_tag
    (site,) = sites_of([studied(name="A", license_expires=DAY), studied(name="B")])
    assert len(kinds_of(site)) == 1


def test_entering_it_makes_no_later_approval_own_work(station, renders):
    with services.editing(by="rita"):
        by_program(None, station)
    for owner in (station, station.site):
        assert not approve(issued(owner), by="rita").decision.is_own_work


def test_revisions_are_compared_without_it(station, renders):
    first = issued(station)
    by_program(None, station)
    edit(station, 50)
    assert [each.label for each in compare(first, issued(station)).inputs] == ["Band 1: Power"]


def test_a_bulk_edit_of_another_field_keeps_each_date(engineer):
    stations = [stored(name=day, license_expires=day) for day in (DAY, "2040-01-01")]
    url = select(engineer, "edit", *stations)
    engineer.post(url, {"step": "preview", "field": "model", "model": "X"})
    confirm(engineer, url)
    assert [(s.model, str(s.license_expires)) for s in Station.objects.order_by("pk")] == [
        ("X", DAY),
        ("X", "2040-01-01"),
    ]


def test_a_stale_form_takes_in_the_new_date(engineer):
    station = stored(license_expires="2030-01-01")
    url = f"/stations/{station.pk}/edit/"
    seen = {"fingerprint": engineer.get(url).context["fingerprint"]}
    by_program(None, station)
    page = engineer.post(url, form_data(license_expires="2030-01-01", model="X") | seen)
    assert page.status_code == 409
    assert [page.context["form"][name].value() for name in ("license_expires", "model")] == [
        DAY,
        "X",
    ]
    seen = {"fingerprint": page.context["fingerprint"]}
    assert engineer.post(url, form_data(license_expires=DAY) | seen).status_code == 302


def test_a_stale_precondition_fails(station):
    api, path = Program(), f"stations/{station.pk}/"
    etag = api.send("GET", path)["ETag"]
    fresh = api.send("PATCH", path, {"license_expires": DAY}, etag)["ETag"]
    assert api.send("PATCH", path, {"license_expires": None}, etag).status_code == 412
    assert api.ok("PATCH", path, {"license_expires": None}, fresh)["license_expires"] is None


def test_a_date_cell_is_read_and_the_export_ends_with_it(engineer):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append([*USUAL, "Licence expiry"])
    book.active.append([*USUAL.values(), date(2031, 3, 15)])
    book.save(file)
    apply_import(plan_import(file.getvalue()), by="ed")
    export = b"".join(engineer.get("/stations/export.csv").streaming_content).decode()
    assert [row[-1] for row in csv.reader(io.StringIO(export))] == ["license_expires", DAY]


def test_a_clone_and_copies_keep_it_with_the_call_sign(engineer):
    station = stored(**NEVADA, call_sign="E1", license_expires=DAY)
    form = engineer.get(f"/stations/{station.pk}/clone/").context["form"]
    assert (form["call_sign"].value(), form["license_expires"].value()) == ("E1", DAY)
    data = {"count": 1, "spacing": 10, "bearing": 90, "stem": "Dish", "first": 2}
    engineer.post(f"/stations/{station.pk}/copies/", data)
    assert Station.objects.filter(call_sign="E1", license_expires=DAY).count() == 2
