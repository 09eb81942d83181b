"""What a change ends: a survey, and a typed date."""

import pytest

from stations import services
from stations.models import Site, Station
from stations.sheets.importing import apply_import, plan_import
from stations.studied import StudiedSite
from tests.support.api import Program
from tests.support.documents import text_of
from tests.support.firm import opened
from tests.support.review import edit
from tests.support.selections import confirm, select
from tests.support.sites import KANSAS, TRUCK, box, place, with_places
from tests.support.stations import USUAL, form_data, record, sheet, stored

SURVEYED = TRUCK | KANSAS | {"power_w": 440, "public_distance_m": 3}
SURVEYED |= {"survey": "Report 12", "survey_mw_cm2": 0.05}


@pytest.fixture
def truck(db):
    return stored(**SURVEYED)


def state():
    station = Station.objects.get(name="Dish")
    return station.site.survey_lapsed, station.study.standing


def save(station, **texts):
    services.save_stations(
        records=[(station.pk, record(**SURVEYED | texts))], by="ed", source="form"
    )


def load(**texts):
    apply_import(plan := plan_import(sheet(USUAL | SURVEYED | texts)), by="ed")
    return " ".join(plan.sheet.table.notices)


@pytest.mark.parametrize(
    "texts",
    [
        {"power_w": 880},
        {"power_control_db": 1},
        {"frequency_mhz": 14000},
        {"gain_dbi": 43},
        {"center_height_m": 3.4},
        {"min_elevation_deg": 19},
        {"tracking": "yes"},
        {"public_distance_m": 4},
        {"antenna_type": "offset"},
        {"feed_diameter_m": 0.05},
        {"latitude": "38.6 N"},
        {"measures": USUAL["measures"] + " enclosed"},
        {"bands": [{}, {"power_w": 1}]},
        with_places(box("Fence", -9, -9, 9, 9, kind="fence")),
    ],
    ids=lambda texts: list(texts)[-1],
)
def test_a_change_to_what_was_measured_lapses_the_survey(truck, texts):
    assert state() == (False, "complies")
    save(truck, **texts)
    assert state()[0] is True


@pytest.mark.parametrize(
    "texts",
    [
        {"power_w": 400},
        {"line_loss_db": 1},
        {"schedule_b_power_w": 440},
        {"contact": "Desk", "installation": "vehicle", "measures": USUAL["measures"] + " barriers"},
        {"power_w": 880, "survey_mw_cm2": 0.1},
        with_places(place("Path", (0, 60))),
    ],
    ids=lambda texts: list(texts)[-1],
)
def test_less_power_a_new_level_or_another_change_does_not(truck, texts):
    save(truck, **texts)
    assert state() == (False, "complies")


def test_a_station_more_lapses_it_and_a_station_fewer_does_not(truck):
    second = stored(**SURVEYED | {"name": "Second"})
    assert state() == (True, "over_limit")
    services.vouch_for_survey(Site.objects.get(), by="ed")
    for status, expected in (("retired", (False, "complies")), ("planned", (True, "over_limit"))):
        second.status = status
        second.save()
        assert state() == expected


def test_an_engineer_vouches_on_the_record_for_the_site_that_they_saw(engineer, reviewer, truck):
    data = form_data(truck, **SURVEYED | {"power_w": 880})
    assert (
        "makes the site’s survey lapse"
        in engineer.post(f"/stations/{truck.pk}/edit/live/", data).text
    )
    said = text_of(engineer.post(f"/stations/{truck.pk}/edit/", data, follow=True))
    assert "The survey of “Mesa” has lapsed" in said
    url, seen = (
        f"/sites/{truck.site_id}/vouch/",
        StudiedSite.from_site(Site.objects.get()).fingerprint,
    )
    assert reviewer.post(url, {"fingerprint": seen}).status_code == 403
    engineer.post(url, {"fingerprint": "of an earlier state"})
    assert state() == (True, "over_limit")
    engineer.post(url, {"fingerprint": seen})
    assert state() == (False, "complies")
    history = text_of(engineer.get(f"/stations/{truck.pk}/history/"))
    assert "vouching Field From To Survey lapsed yes no Changed by engineer" in history


@pytest.mark.parametrize("form", ["site", "station"])
def test_no_form_vouches_for_an_antenna_that_changed_after_it_opened(engineer, truck, form):
    second = stored(**SURVEYED | {"name": "Second"})
    url = f"/sites/{truck.site_id}/edit/" if form == "site" else f"/stations/{truck.pk}/edit/"

    def vouching():
        if form == "site":
            return opened(engineer, url) | {"survey_lapsed": "no"}
        seen = {"antennas": engineer.get(url).context["antennas"], "survey_lapsed": "no"}
        return form_data(Station.objects.get(pk=truck.pk), **SURVEYED) | seen

    data = vouching()
    edit(second, 4400)
    assert "changed" in text_of(engineer.post(url, data))
    assert state()[0] is True
    assert engineer.post(url, vouching()).status_code == 302
    assert state()[0] is False


@pytest.mark.parametrize("detour", [{"action": "add_band"}, {"call_sign": "x" * 500}])
def test_a_form_that_comes_back_for_another_reason_has_not_seen_the_change(engineer, truck, detour):
    second, url = stored(**SURVEYED | {"name": "Second"}), f"/stations/{truck.pk}/edit/"
    data = form_data(Station.objects.get(pk=truck.pk), **SURVEYED) | {"survey_lapsed": "no"}
    page = engineer.get(url)
    edit(second, 4400)
    for more, is_told in ((detour, False), ({}, True)):
        page = engineer.post(url, data | more | {"antennas": page.context["antennas"]})
        assert ("has changed meanwhile" in page.text, state()[0]) == (is_told, True)
    engineer.post(url, data | {"antennas": page.context["antennas"]})
    assert state()[0] is False


def test_a_save_cannot_both_vouch_and_change_what_was_measured(engineer, truck):
    save(truck, power_w=500)
    data = form_data(Station.objects.get(), **SURVEYED | {"power_w": 600, "survey_lapsed": "no"})
    page = engineer.post(f"/stations/{truck.pk}/edit/", data, follow=True)
    assert "The survey of “Mesa” has lapsed" in text_of(page)
    assert state()[0] is True


def test_an_import_lapses_it_and_clears_it_only_with_a_new_level(truck):
    assert "will lapse" in load(power_w=880)
    assert "an import cannot vouch" in load(power_w=880, survey_lapsed="no")
    assert "only once survey_lapsed" in load(power_w=880, survey_mw_cm2=0.1, survey_lapsed="yes")
    assert state() == (True, "over_limit")
    load(power_w=880, survey_mw_cm2=0.2)
    assert state() == (False, "complies")


def test_a_programs_stale_copy_of_the_site_does_not_vouch(truck):
    site = truck.site
    save(truck, power_w=880)
    site.city = "Reno"
    site.save()
    assert state()[0] is True
    Program().ok("PATCH", f"sites/{site.pk}/", {"survey_lapsed": False})
    assert state()[0] is False


@pytest.mark.parametrize("kind", ["stations", "sites"])
def test_a_copy_that_is_sent_back_through_the_api_does_not_vouch(truck, kind):
    api, path = Program(), f"{kind}/{truck.pk if kind == 'stations' else truck.site_id}/"
    copy = api.get(path)
    stored(**SURVEYED | {"name": "Second"})
    assert api.ok("PATCH", path, copy | {"city": "Reno"})["survey_lapsed"] is True
    assert state() == (True, "over_limit")
    assert api.ok("PATCH", path, {"survey_lapsed": False})["survey_lapsed"] is False


def test_a_bulk_edit_warns_that_it_will_lapse(engineer, truck):
    url = select(engineer, "edit", truck)
    page = engineer.post(url, {"step": "edit", "field": "power_w", "power_w": "880"}, follow=True)
    assert (
        "1 will become over the limit. Warning for 1: The survey of its site will lapse"
        in text_of(page)
    )
    confirm(engineer, url)
    assert state() == (True, "over_limit")


@pytest.mark.parametrize(
    ("texts", "day"),
    [
        ({}, "2019-05-01"),
        ({"power_w": 50}, None),
        ({"city": "Reno"}, None),
        ({"power_w": 50, "study_date": "2020-06-01"}, "2020-06-01"),
    ],
)
@pytest.mark.parametrize("way", ["form", "import"])
def test_a_typed_date_follows_a_change_unless_the_save_sets_it(engineer, texts, day, way):
    station = stored(study_date="2019-05-01")
    texts = {"study_date": "2019-05-01"} | texts
    if way == "form":
        engineer.post(f"/stations/{station.pk}/edit/", form_data(station, **texts))
    else:
        apply_import(plan_import(sheet(USUAL | texts)), by="ed")
    station = Station.objects.get()
    assert station.values["study_date"] == station.study.inputs["study_date"] == day


def test_a_sheet_that_would_bring_an_ended_date_back_says_so(db):
    stored(**SURVEYED, study_date="2019-05-01")
    first, again = (load(power_w=400, study_date="2019-05-01") for _ in range(2))
    assert "study date" not in first
    assert "The sheet gives “Dish” a study date in the past" in again


def test_a_save_names_each_station_whose_date_it_moved(engineer, db):
    rows = (USUAL | SURVEYED | {"name": name, "study_date": "2019-05-01"} for name in "AB")
    apply_import(plan_import(sheet(*rows)), by="ed")
    url = select(engineer, "edit", Station.objects.get(name="A"))
    engineer.post(url, {"step": "edit", "field": "power_w", "power_w": "880"})
    assert "The study date of “A” and “B” is now the day" in text_of(confirm(engineer, url))


def test_the_page_for_copies_warns_while_there_is_a_survey_to_lapse(engineer, truck):
    url = f"/stations/{truck.pk}/copies/"
    assert "survey will lapse" in engineer.get(url).text
    engineer.post(url, {"count": "1", "spacing": "9", "bearing": "E", "stem": "C", "first": "1"})
    assert (state()[0], "survey will lapse" in engineer.get(url).text) == (True, False)
