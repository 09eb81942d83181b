import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from benchmarks.inventories import sheet
from reports.review import revisions
from stations.forms.filters import SORTS
from stations.models import Site, Station
from stations.sheets.importing import apply_import, plan_import
from stations.views import paging
from tests.support.documents import text_of
from tests.support.stations import stored


def issue(station):
    return revisions.issue(owner=station, fingerprint=station.record().fingerprint, by="engineer")


@pytest.fixture
def varied(db, renders):
    issue(stored(name="Alpha", site="Peñasco", state="NM", call_sign="E123", status="operating"))
    edited = stored(name="Beta", frequency_mhz=6175, gain_dbi=42, model="Big_One")
    revisions.decide(revision=issue(edited), state="returned", comment="No", by="reviewer")
    edited.file_number = "SES-LIC-1"
    edited.save()
    stored(name="Gamma", measures="")
    stored(name="Delta", status="retired", antenna_type="panel", power_w=1)
    Station.objects.create(site=edited.site, name="Empty", diameter_m=1)


def names(client, query):
    return "".join(s.name[0] for s in client.get(f"/stations/?{query}").context["stations"])


FOUND = {
    "": "BDEGA",
    "q=PENASCO": "A",
    "q=e123": "A",
    "q=ses-lic": "B",
    "q=mesa+gam": "G",
    "q=_": "B",
    "q=%25": "",
    "q=%00": "",
    "site=Mesa": "BDEG",
    "site=asco": "A",
    "state=NM": "A",
    "band=C": "B",
    "band=Ku&status=active": "GA",
    "status=retired": "D",
    "category=1": "D",
    "compliance=draft": "G",
    "compliance=none": "E",
    "review=pending": "A",
    "review=returned": "B",
    "review=edited": "B",
    "review=none": "DEG",
    "category=9": "",
    "sort=name": "ABDEG",
    "sort=-site": "ABDEG",
    "sort=-eirp": "AGBDE",
    "sort=password&page=x": "BDEGA",
}


def test_search_filters_and_order(reviewer, varied):
    assert {query: names(reviewer, query) for query in FOUND} == FOUND


def test_no_order_loses_a_station(reviewer, varied):
    assert {"".join(sorted(names(reviewer, f"sort={key}"))) for key in SORTS} == {"ABDEG"}


def test_a_withdrawn_approval_is_counted_and_found(reviewer, varied):
    revision = issue(stored(name="Omega"))
    revisions.decide(revision=revision, state="approved", comment="", by="reviewer")
    assert names(reviewer, "review=withdrawn") == ""
    revisions.withdraw(revision=revision, reason="Wrong feed", by="reviewer")
    assert names(reviewer, "review=withdrawn") == "O"
    assert "1 with approval withdrawn" in text_of(reviewer.get("/stations/"))


def test_export_is_of_the_current_view(reviewer, varied):
    rows = b"".join(reviewer.get("/stations/export.csv?band=C").streaming_content).splitlines()
    assert [row[:13] for row in rows[1:]] == [b'"Mesa","Beta"']


def test_queries_are_as_many_for_10_stations_as_for_1000(reviewer):
    counts = []
    for first, count in ((0, 10), (10, 990)):
        apply_import(plan_import(sheet(count, first)), by="")
        with CaptureQueriesContext(connection) as queries:
            response = reviewer.get("/stations/?status=active")
        counts.append(len(queries))
    assert counts[0] == counts[1]
    assert 'href="?status=active&amp;page=2"' in response.text


def test_counting_stops_at_many_matches_and_every_page_is_still_reached(reviewer, monkeypatch):
    monkeypatch.setattr(paging, "PAGE_SIZE", 2)
    monkeypatch.setattr(paging, "MOST_COUNTED", 4)
    for name in "ABCDEFGHI":
        stored(name=name, site=f"Site {name}")
    assert "9 stations" in text_of(reviewer.get("/stations/"))
    first = reviewer.get("/stations/?q=site")
    assert "More than 4 matches" in text_of(first)
    assert "Select all in this view" in first.text
    for number, expected in enumerate(["AB", "CD", "EF", "GH"], 1):
        assert names(reviewer, f"q=site&page={number}") == expected
        assert f'page={number + 1}">Next' in reviewer.get(f"/stations/?q=site&page={number}").text
    for last in ("5", "9" * 30):
        assert names(reviewer, f"q=site&page={last}") == "I"
        assert "9 matches" in text_of(reviewer.get(f"/stations/?q=site&page={last}"))


@pytest.mark.parametrize(
    ("query", "is_open"),
    [
        ("q=a&site=Mesa&status=active", False),
        ("status=active&standing=incomplete", False),  # a count shows that it is chosen
        ("standing=incomplete", True),
        ("compliance=draft", True),
        ("sort=-call_sign", True),
    ],
)
def test_the_other_filters_open_when_in_use(reviewer, varied, query, is_open):
    assert ("<details open>" in reviewer.get(f"/stations/?{query}").text) == is_open


def test_the_examples_load_once_marked_and_compliant(engineer):
    for _ in range(2):
        engineer.post("/stations/examples/")
    stations = Station.objects.all()
    assert len(stations) == 10
    assert all(s.study.compliant and "Example" in s.exhibit_label for s in stations)
    results = [station.study.result for station in stations]
    assert any(result.ground.is_fenced for result in results)
    assert any(result.roof_keep_out for result in results)
    assert {(True, True), (True, False)} <= {(r.tracking, r.has_aperture) for r in results}


def test_a_retired_station_leaves_its_site(engineer, station):
    stored(name="Other")
    engineer.post(f"/stations/{station.pk}/retire/")
    subject = engineer.get(station.site.get_absolute_url()).context["subject"]
    assert [each.values["name"] for each in subject.stations] == ["Other"]


def test_deleting_asks_first_and_respects_revisions_and_stations(admin, station, renders):
    issued, url = stored(name="Issued", site="Ridge"), f"/stations/{station.pk}/delete/"
    issue(issued)
    assert "goes to the trash" in text_of(admin.get(url))
    assert admin.post(f"/sites/{station.site_id}/delete/").status_code == 409
    assert admin.post(f"/stations/{issued.pk}/delete/").status_code == 409
    admin.post(url)
    admin.post(f"/sites/{station.site_id}/delete/")
    assert (Station.objects.get(), Site.objects.get()) == (issued, issued.site)


def test_users_text_stays_text_on_every_page(admin, renders):
    text = '<img src=x>"{{ 7|add:7 }}'
    fields = ("site", "name", "applicant", "contact", "model", "city", "survey", "controlled_notes")
    station = stored(**dict.fromkeys(fields, text), exhibit_label=text, prepared_by=text)
    own, site = station.get_absolute_url(), station.site.get_absolute_url()
    pages = [own + tail for tail in ("", "edit/", "history/", "exhibit/", "delete/")]
    pages += [site + tail for tail in ("", "edit/", "exhibit/")]
    for url in [*pages, "/stations/", "/sites/", issue(station).get_absolute_url(), "/revisions/"]:
        page = admin.get(url).text
        assert "<img" not in page, url
        assert "&lt;img src=x&gt;&quot;{{ 7|add:7 }}" in page, url
    disposition = admin.get(own + "exhibit.pdf")["Content-Disposition"]
    assert disposition == 'attachment; filename="radhaz-img-src-x-7-add-7-img-src-x-7-add-7.pdf"'
