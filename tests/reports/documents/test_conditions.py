"""Each condition is worded once, with its figure."""

import pytest
from django.template.loader import render_to_string

from reports.documents.derivations.conditions import shared_conditions
from stations.studied import sites_of
from tests.support.documents import text_of
from tests.support.sites import GATEWAY, KANSAS, at, site_of
from tests.support.stations import studied

PANEL = {"antenna_type": "panel", "power_w": 1, "max_scan_deg": 0}


def words(**texts):
    return text_of(
        render_to_string("reports/documents/conditions/station.html", {"subject": studied(**texts)})
    )


def site_words(*stations, most=3):
    (site,) = sites_of(stations)
    context = {"site": site, "conditions": shared_conditions(site, most)}
    return text_of(render_to_string("reports/documents/conditions/site.html", context))


@pytest.mark.parametrize(
    ("texts", "phrase"),
    [
        # 2.4/sin 5° + (2 − 2.2)/tan 5° = 25.251 m
        ({}, "On the ground, the public stays outside the keep-out of 25.26 m (82.9 ft)."),
        # √(79,433 × 100 W/(4π × 10 W/m²)) = 251.417 m
        ({}, "in or beside the beam’s path, out to 251.42 m (824.9 ft)."),
        ({}, "lower rim is at least 1 m above"),
        ({"center_height_m": 9}, "lower rim is at least 7.8 m above"),
        ({"roof_height_m": 30}, "roof or platform, the public stays outside the keep-out of 25.26"),
        ({"duty_cycle": 0.11}, "duty cycle of no more than 11% in any 6 minutes."),
        ({"bands": [{}, {"duty_cycle": 0.5, "frequency_mhz": 14000}]}, "than 50% at 14,000 MHz in"),
        ({}, "workers stay outside the occupational keep-out of 25.26 m"),
        # 16 × 0.62 × 1,500 W/(π × 2.4²) is 82 mW/cm², over ten times the occupational limit.
        ({"power_w": 1500}, "workers never come within 25.26 m (82.9 ft) of it, even briefly."),
        ({"antenna_type": "panel"}, "The beam is not steered electronically."),
    ],
)
def test_a_condition_states_its_figure(texts, phrase):
    assert phrase in words(**texts)


def test_a_tracking_antenna_has_no_front():
    text = words(tracking="yes")
    assert "in any direction" in text
    assert "front" not in text


def test_no_condition_prints_nothing():
    assert words(**PANEL) == site_words(studied(**PANEL)) == ""


def test_a_site_words_a_shared_condition_once_and_names_the_rest():
    text = site_words(studied(name="A"), studied(name="B", public_distance_m=40))
    assert text.count("Each antenna: The antenna’s lower rim") == 1
    assert "Antenna “A”: On the ground" in text
    assert text.count("out to") == 1
    assert "out to 355.56 m" in text  # 251.417 m × √2


def test_workers_are_offered_no_time_limit_inside_the_warning_distance():
    assert "limit their time" in words()
    assert "limit their time" not in words(power_w=1500)


def test_many_variants_are_stated_once_with_the_greatest_figure():
    # 2.4/sin α − 0.2/tan α is 12.69 m at 10°, and less at each steeper angle.
    text = site_words(*(studied(name=f"At {n}", min_elevation_deg=n) for n in (25, 10, 15, 20)))
    assert text.count("own public keep-out. The longest of these is 12.69 m") == 1
    assert "outside the keep-out of" not in text


def test_a_station_at_a_site_has_one_condition_on_the_beams():
    station = sites_of([studied(name=name) for name in "AB"])[0].stations[0]
    text = text_of(
        render_to_string("reports/documents/conditions/station.html", {"subject": station})
    )
    assert text.count("rising ground") == 1
    assert text.index("out to 251.42 m") < text.index("out to 355.56 m")


def test_a_site_cites_no_headroom_where_none_is_tabulated():
    # Each beam is at 0.55 mW/cm², so only the two together exceed the limit.
    text = site_words(*(studied(name=name, power_w=10) for name in "AB"))
    assert "within one diameter of a beam’s axis" in text
    assert "headroom" not in text


@pytest.mark.parametrize("most", [1, 3])
def test_a_condition_without_a_figure_is_stated_once_for_unlike_antennas(most):
    shared = {"survey": "Report", "survey_mw_cm2": 0.1, "installation": "vessel"}
    panel = shared | {"antenna_type": "panel"}
    unlike = (
        studied(**shared),
        studied(name="B", **panel),
        studied(name="C", **panel, roof_height_m=3),
    )
    text = site_words(*unlike, most=most)
    assert text.count("Each antenna: The antennas, their powers") == text.count("survey") == 1
    assert text.count("“B” and “C”: The beam is not steered") == text.count("steered") == 1


def test_like_antennas_a_few_meters_apart_share_one_sentence():
    site = site_of(*(GATEWAY | KANSAS | at(8 * number, 0) for number in range(3)))
    assert len({each.result.keep_out_m["uncontrolled"] for each in site.stations}) == 3
    assert site_words(*site.stations).count("the public stays outside the keep-out") == 1
