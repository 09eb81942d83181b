import html
import re
from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from benchmarks.inventories import in_service
from reports.review import revisions
from stations.models import Station
from stations.sheets.importing import apply_import, plan_import
from tests.support.documents import text_of
from tests.support.review import approve, edit, issued
from tests.support.stations import stored

_LINK = re.compile(r'<li><a [^>]*href="([^"]+)"( aria-current="true")?><b>(\d+)</b> ([^<]+)</a>')
EXPECTED = {
    "over the limit": ["Near"],
    "incomplete": ["Bare"],
    "with changes asked for": ["Returned"],
    "with a lapsed survey": ["Lapsed"],
    "approved but outdated": ["Outdated"],
    "waiting for review": ["Pending"],
    "with renewal due": ["Due", "Expired"],
}


def one_of_each(prefix=""):
    """Each at a site of its own."""

    def add(name, **texts):
        return stored(name=prefix + name, site=prefix + name, **texts)

    add("Near", public_distance_m=1)
    add("Bare", measures="")
    add("Lapsed", survey="Of 2019", survey_mw_cm2=0.1, survey_lapsed="yes")
    for name, days in (("Due", 100), ("Expired", -1), ("Far", 400)):
        add(name, license_expires=timezone.localdate() + timedelta(days))
    revisions.decide(revision=issued(add("Returned")), state="returned", comment="No", by="rita")
    issued(add("Pending"))
    approve(issued(add("Approved")))
    edit(approve(issued(add("Outdated"))).station, 50)


@pytest.fixture
def troubled(db, renders):
    one_of_each("Retired ")
    for station in Station.objects.all():
        station.status = "retired"
        station.save()
    one_of_each()


def links(page):
    found = _LINK.findall(page.text)
    return {words: (html.unescape(url), int(count), bool(on)) for url, on, count, words in found}


def test_each_count_leads_to_those_that_it_counts(engineer, troubled):
    shown = links(engineer.get("/stations/"))
    assert shown.keys() == EXPECTED.keys()
    for words, (query, count, is_chosen) in shown.items():
        page = engineer.get(f"/stations/{query}")
        assert [each.name for each in page.context["stations"]] == EXPECTED[words]
        assert (count, is_chosen) == (len(EXPECTED[words]), False)
        assert [each for each, link in links(page).items() if link[2]] == [words]


def test_each_role_sees_its_own_first(engineer, reviewer, admin, troubled):
    own = ["over the limit", "incomplete", "with changes asked for", "with a lapsed survey"]
    assert list(links(engineer.get("/stations/")))[:4] == own
    own = ["waiting for review", "approved but outdated"]
    assert list(links(reviewer.get("/stations/")))[:2] == own
    assert next(iter(links(admin.get("/stations/")))) == "with renewal due"


def test_nothing_needs_attention_until_a_sites_exhibit_waits(reviewer, station, renders):
    assert "Nothing needs attention." in reviewer.get("/stations/").text
    assert "No site needs attention." in reviewer.get("/sites/").text
    issued(station.site)
    page = reviewer.get("/stations/")
    assert "Nothing needs attention." not in page.text
    url, count, _ = links(page)["site exhibit waiting for review"]
    assert (reviewer.get(url).context["sites"], count) == ([station.site], 1)


def test_the_counts_of_sites_follow_their_standings(engineer, troubled):
    stored(name="Bare too", site="Near", measures="")
    Station.objects.create(site=Station.objects.get(name="Far").site, name="No band", diameter_m=1)
    expected = {
        "over the limit": ["Near"],
        "incomplete": ["Bare", "Far"],
        "with a lapsed survey": ["Lapsed"],
    }
    shown = links(engineer.get("/sites/"))
    assert shown.keys() == expected.keys()
    for words, (query, count, _) in shown.items():
        names = [each.name for each in engineer.get(f"/sites/{query}").context["sites"]]
        assert (names, count) == (expected[words], len(expected[words]))


def test_a_row_says_why_it_needs_attention(engineer, troubled):
    said = {
        "Near": "Over the limit The public can enter the keep-out.",
        "Bare": "Incomplete Needs signs, a way to keep people away and shutdown for servicing.",
        "Lapsed": "Survey lapsed",
        "Due": "Renewal due",
        "Expired": "License expired",
        "Late": "Renewal overdue",
    }
    stored(site="Late", license_expires=timezone.localdate() + timedelta(29))
    for name, words in said.items():
        assert words in text_of(engineer.get(f"/stations/?site={name}"))


def test_the_counts_take_a_fixed_number_of_queries(engineer, troubled):
    for rows in (0, 200):
        if rows:
            apply_import(plan_import(in_service(rows)), by="")
        for query in ("", "?band=Ku&status=active", "?q=e"):
            engineer.get(f"/stations/{query}")  # which takes any message
            with CaptureQueriesContext(connection) as queries:
                page = engineer.get(f"/stations/{query}")
            has_revisions = any(hasattr(each, "review") for each in page.context["stations"])
            assert len(queries) == (26 if has_revisions else 20)


def test_a_station_that_has_lost_its_study_needs_attention(engineer, db):
    for name, status in (("Active", "operating"), ("Retired", "retired")):
        stored(name=name, status=status).bands.get().delete()
    stored()
    query, count, _ = links(engineer.get("/stations/"))["with no study"]
    names = [each.name for each in engineer.get(f"/stations/{query}").context["stations"]]
    assert (count, names) == (1, ["Active"])
