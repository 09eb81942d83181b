"""A station's standing follows its neighbors."""

import pytest

from stations import services
from stations.jobs.models import Job
from stations.models import Band, MethodChange, Site, Station, Study
from stations.saving import standings
from stations.studied import studied_station
from stations.studies import recalculate
from tests.support.api import Program
from tests.support.documents import text_of
from tests.support.jobs import work
from tests.support.selections import confirm, select
from tests.support.stations import form_data, stored

# Beside the beam, 16 × 0.65 × P/(π × 1.2²)/100 is 57% of the limit at 250 W, and 2% at 10 W.
DISH = {"diameter_m": 1.2, "gain_dbi": "", "efficiency": 0.65, "min_elevation_deg": 20}
DISH |= {"public_distance_m": 9, "power_w": 250, "contact": "Desk"}


@pytest.fixture
def pair(db):
    return [stored(**DISH, name="A"), stored(**DISH | {"power_w": 10}, name="B")]


def now():
    return list(Study.objects.order_by("pk").values_list("standing", flat=True))


def raise_power(client, station):
    return client.post(f"/stations/{station.pk}/edit/", form_data(station, **DISH, name="B"))


def test_a_save_moves_its_neighbor_and_says_so(engineer, pair, renders):
    a, b = pair
    assert engineer.get(f"/stations/{a.pk}/statement.pdf").status_code == 200
    assert b"DRAFT" not in engineer.get(f"/stations/{a.pk}/exhibit.pdf").content
    live = engineer.post(f"/stations/{b.pk}/edit/live/", form_data(b, **DISH, name="B"))
    assert "Over the limit" in live.text
    assert "“A” is now over the limit" in text_of(engineer.get(raise_power(engineer, b).url))
    assert now() == ["over_limit"] * 2
    assert "m (134.8 ft) or more from every antenna" in text_of(engineer.get(a.get_absolute_url()))
    assert engineer.get(f"/stations/{a.pk}/statement.pdf").status_code == 409
    for name in ("exhibit", "signs"):
        response = engineer.get(f"/stations/{a.pk}/{name}.pdf")
        assert b"DRAFT" in response.content
        assert "-draft.pdf" in response["Content-Disposition"]
    said = text_of(engineer.post(f"/stations/{b.pk}/retire/", follow=True))
    assert "“A” is now compliant" in said
    assert now() == ["complies"] * 2


def test_a_bulk_edit_names_the_neighbor_beforehand(engineer, pair):
    url = select(engineer, "edit", pair[1])
    page = text_of(
        engineer.post(url, {"step": "edit", "field": "power_w", "power_w": "250"}, follow=True)
    )
    assert "1 of the 1 selected will be edited. 2 will become over the limit." in page
    assert "A at Mesa Not changed, but it shares a site with one that is. Compliant → Over" in page
    assert now() == ["complies"] * 2
    assert "“A” and “B” are now over the limit" in text_of(confirm(engineer, url))
    assert now() == ["over_limit"] * 2


def test_a_large_site_is_being_checked_until_its_job_ends(engineer, pair, monkeypatch):
    monkeypatch.setattr(standings, "QUICK_SITE", 1)
    monkeypatch.setattr(standings, "calculate_site", None)  # so that no list can calculate
    raise_power(engineer, pair[1])
    inventory = text_of(engineer.get("/stations/"))
    assert "starts a check of the stations at “Mesa” together" in inventory
    assert "2 being checked" in inventory
    assert "Mesa Being checked" in text_of(engineer.get("/sites/"))
    results = [each["results"] for each in Program().get("stations/")["items"]]
    assert [(each["standing"], each["compliant"]) for each in results] == [("checking", False)] * 2
    assert "<progress" in engineer.get("/sites/progress/").text
    monkeypatch.undo()
    work()
    assert (now(), Job.objects.get().state) == (["over_limit"] * 2, Job.DONE)
    assert "Mesa Over the limit" in text_of(engineer.get("/sites/"))


def test_a_page_of_one_station_does_not_wait_for_the_job(engineer, pair, monkeypatch):
    monkeypatch.setattr(standings, "QUICK_SITE", 1)
    raise_power(engineer, pair[1])
    assert Program().get(f"stations/{pair[0].pk}/")["results"]["standing"] == "over_limit"
    assert now() == ["over_limit"] * 2


def test_a_sum_that_a_save_has_overtaken_is_dropped(pair, monkeypatch):
    monkeypatch.setattr(standings, "QUICK_SITE", 1)
    site = pair[0].site
    earlier = standings.add_up(site, list(site.stations.order_by("sort_key")))
    stored(**DISH, name="C")
    standings.keep(earlier)
    assert now() == ["checking"] * 3


def test_a_site_that_cannot_be_added_up_holds_up_no_other(pair, monkeypatch):
    monkeypatch.setattr(standings, "QUICK_SITE", 1)
    for texts in ({"name": "C"}, *({"name": name, "site": "Ridge"} for name in "AB")):
        stored(**DISH, **texts)
    add_up = standings.add_up
    monkeypatch.setattr(
        standings, "add_up", lambda s, each: add_up(s, each) if s.name == "Ridge" else 1 / 0
    )
    work()
    assert (now(), Job.objects.get().state) == (["checking"] * 3 + ["over_limit"] * 2, Job.FAILED)


def test_a_neighbors_write_that_bypassed_save_is_caught(pair):
    Band.objects.filter(station=pair[1]).update(power_w=250)
    assert studied_station(pair[0].pk).standing == "over_limit"
    Station.objects.get(pk=pair[1].pk).delete()
    assert now() == ["complies"]


def test_a_trial_calculation_is_judged_with_its_site(pair):
    band = {"frequency_mhz": 14250, "efficiency": 0.65, "power_w": 250}
    body = {"diameter_m": 1.2, "min_elevation_deg": 20, "public_distance_m": 9, "bands": [band]}
    for site, name, standing in (
        ("", "", "incomplete"),
        ("Mesa", "A", "incomplete"),
        ("Mesa", "", "over_limit"),
    ):
        found = Program().send("POST", "calculate/", body | {"site": site, "name": name}).json()
        assert found["standing"] == standing


def test_a_station_that_moves_and_is_deleted_in_one_edit_leaves_its_site_judged(db):
    _, b = (stored(**DISH, name=name) for name in "AB")
    assert now() == ["over_limit"] * 2
    with services.editing():
        b.site = Site.objects.create(name="Ridge")
        b.save()
        b.delete()
    assert now() == ["complies"]


def test_the_inventory_and_the_form_state_the_sites_conditions(engineer):
    # Each is within the limit, and four are not: 0.6/sin 10° + 0.5/tan 10° = 6.291 m.
    panel = {"antenna_type": "panel", "shape": "rectangular", "major_m": 0.6, "minor_m": 0.6}
    panel |= {"diameter_m": "", "gain_dbi": "", "efficiency": 0.75, "power_w": 0.85}
    panel |= {"min_elevation_deg": 10, "center_height_m": 1.5, "max_scan_deg": 0}
    first, *_ = (stored(**panel, name=name) for name in "ABCD")
    stored(**panel, name="Gone", status="retired")
    assert engineer.get("/stations/").text.count(">site keep-out") == 4
    data = form_data(first, **panel, name="A")
    live = text_of(engineer.post(f"/stations/{first.pk}/edit/live/", data))
    assert "Compliant on the conditions below" in live
    assert "site keep-out of 6.30 m" in live


def test_a_notice_of_the_method_ends_when_a_move_to_a_new_site_mends_the_draft(engineer, db):
    a, b = (stored(**DISH, name=name) for name in "AB")
    Study.objects.update(method_version=2, compliant=True)  # which judged each alone
    recalculate(station_ids=[a.pk, b.pk])
    assert MethodChange.objects.count() == 2
    engineer.post(f"/stations/{a.pk}/edit/", form_data(a, **DISH, name="A", site="New"))
    assert (now(), MethodChange.objects.count()) == (["complies"] * 2, 0)
