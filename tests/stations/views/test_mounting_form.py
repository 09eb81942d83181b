import pytest

from stations.models import Site, Station
from tests.support.stations import FENCED, form_data, stored

NEW = "/stations/new/"
SURVEYED = {"survey": "Report 7", "survey_mw_cm2": "0.2"}


def after(client, action, **texts):
    return client.post(NEW, form_data(action=action, **texts)).context["form"]


@pytest.mark.parametrize(
    ("action", "before", "expected"),
    [
        ("roof", "", FENCED),
        ("vehicle", "out_of_reach", f"{FENCED} mute_zones"),
        ("terminal", f"{FENCED} enclosed", "label professional_install shutdown enclosed"),
        ("fenced", "label professional_install shutdown", FENCED),
        ("fenced", "mute_zones", f"{FENCED} mute_zones"),
    ],
)
def test_a_set_replaces_another_and_keeps_what_was_selected_alone(
    engineer, action, before, expected
):
    form = after(engineer, action, measures=before, tracking="no")
    assert set(form["measures"].value()) == set(expected.split())
    assert form["tracking"].value() == ("yes" if action == "vehicle" else "no")


@pytest.mark.parametrize(
    ("texts", "is_asked"),
    [
        ({"center_height_m": "12"}, True),
        ({"center_height_m": "4"}, False),  # the rim is 2.8 m up
        ({"center_height_m": "12", "roof_height_m": "0"}, False),
        ({"center_height_m": "12", "roof_height_m": "10"}, False),
    ],
)
def test_a_high_antenna_is_asked_about_its_roof(engineer, texts, is_asked):
    assert ("There is no roof" in engineer.post(NEW + "live/", form_data(**texts)).text) == is_asked


def test_one_click_says_that_there_is_no_roof(engineer):
    assert after(engineer, "no_roof", center_height_m="12")["roof_height_m"].value() == "0"


def test_an_eirp_stands_in_for_the_power(engineer):
    engineer.post(NEW, form_data(power_w="", schedule_b_eirp_dbw="69"))
    assert Station.objects.get().study.result.bands[0].flange_power_w == pytest.approx(100)


def test_a_post_without_the_later_boxes_keeps_their_values(engineer):
    station = stored(roof_height_m=10, tracking="yes", off_axis_rule="envelope", **SURVEYED)
    data = form_data(station, applicant="New", survey="Report 7")
    assert engineer.post(f"/stations/{station.pk}/edit/", data).status_code == 302
    data = {"site": "Mesa", "city": "Reno", "survey": "Report 7"}
    assert engineer.post(f"/sites/{station.site_id}/edit/", data).status_code == 302
    values = Station.objects.get().record().values
    names = ("applicant", "city", "roof_height_m", "tracking", "off_axis_rule", "survey_mw_cm2")
    assert [values[name] for name in names] == ["New", "Reno", 10, True, "envelope", 0.2]


def test_an_emptied_box_clears_its_value(engineer):
    station = stored(roof_height_m=10)
    engineer.post(f"/stations/{station.pk}/edit/", form_data(station, roof_height_m=""))
    assert Station.objects.get().roof_height_m is None


@pytest.mark.parametrize("survey", ["Report 7", "Report 8"])
def test_a_new_site_does_not_inherit_a_measured_level(engineer, survey):
    station = stored(**SURVEYED)
    data = form_data(station, site="Miami", survey=survey, survey_mw_cm2="0.2")
    engineer.post(f"/stations/{station.pk}/edit/", data)
    assert Site.objects.get(name="Miami").survey_mw_cm2 is None
