"""Each condition is worded once, with its figure."""

import pytest
from django.template.loader import render_to_string

from stations.studied import sites_of
from tests.support.documents import text_of
from tests.support.stations import studied

PANEL = {"antenna_type": "panel", "power_w": 1, "max_scan_deg": 0}


def words(**texts):
    return text_of(
        render_to_string("reports/documents/parts/conditions.html", {"subject": studied(**texts)})
    )


def site_words(*stations):
    context = {"site": sites_of(stations)[0]}
    return text_of(render_to_string("reports/documents/parts/site_conditions.html", context))


@pytest.mark.parametrize(
    ("texts", "phrase"),
    [
        # 2.4/sin 5° + (2 − 2.2)/tan 5° = 25.251 m
        ({}, "keep-out of 25.26 m (82.9 ft) in front of the antenna"),
        # √(79,433 × 100 W/(4π × 10 W/m²)) = 251.417 m
        ({}, "Out to 251.42 m (824.9 ft) from the antenna"),
        ({}, "lower rim is at least 1 m above"),
        ({"center_height_m": 9}, "lower rim is at least 7.8 m above"),
        ({"roof_height_m": 30}, "roof or platform, the public stays outside the keep-out of 25.26"),
        ({"duty_cycle": 0.11}, "duty cycle of no more than 11% in any 6 minutes."),
        ({"bands": [{}, {"duty_cycle": 0.5, "frequency_mhz": 14000}]}, "than 50% at 14,000 MHz in"),
        ({}, "workers stay outside the occupational keep-out of 25.26 m"),
        # 16 × 0.62 × 1,500 W/(π × 2.4²) is 82 mW/cm², over ten times the occupational limit.
        ({"power_w": 1500}, "They never come within 25.26 m (82.9 ft), even briefly."),
        ({"antenna_type": "panel"}, "The beam is not steered electronically."),
    ],
)
def test_a_condition_states_its_figure(texts, phrase):
    assert phrase in words(**texts)


def test_a_tracking_antenna_has_no_front():
    text = words(tracking="yes")
    assert "25.26 m (82.9 ft) in every direction" in text
    assert "in any direction" in text
    assert "front" not in text


def test_no_condition_prints_nothing():
    assert words(**PANEL) == site_words(studied(**PANEL)) == ""


def test_a_site_words_a_shared_condition_once_and_names_the_rest():
    text = site_words(studied(name="A"), studied(name="B", public_distance_m=40))
    assert text.count("Each antenna: The antenna’s lower rim") == 1
    assert "Antenna “A”: On the ground" in text
    assert text.count("Out to") == 1
    assert "Out to 355.56 m" in text  # 251.417 m × √2
