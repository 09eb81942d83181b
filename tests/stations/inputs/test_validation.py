"""All errors come in one round, and none is the echo of another."""

import pytest

from stations.inputs.vocabulary import BAND_NAMES, FIELDS
from tests.support.stations import ARC, NEVADA, YAGI, reading


def refused(**texts):
    return sorted(each.field for each in reading(**texts).errors)


def test_unreadable_missing_and_contradictory_values_are_refused_together():
    texts = {"name": "", "power_w": "20 dB", "gain_dbi": "65", "latitude": "39 N"}
    texts |= {"center_height_m": "3", "roof_height_m": "10", "feed_diameter_m": "2.5"}
    expected = ["feed_diameter_m", "gain_dbi", "longitude", "name", "power_w", "roof_height_m"]
    assert refused(**texts) == expected


def test_two_feeds_are_refused_without_the_size():
    texts = {"diameter_m": "wide", "feed_diameter_m": "0.1", "feed_side_m": "0.1"}
    assert refused(**texts) == ["diameter_m", "feed_side_m"]


def test_a_frequency_is_judged_without_the_size():
    assert refused(diameter_m="", frequency_mhz="150 MHz") == ["diameter_m", "frequency_mhz"]


@pytest.mark.parametrize(
    "sound",
    [
        NEVADA | ARC | {"center_height_m": "12", "roof_height_m": "10", "carriers": "2"},
        {"gain_dbi": "", "efficiency": "0.6", "survey": "Report", "survey_mw_cm2": "0.1"},
        {"gain_dbi": "", "power_w": "", "schedule_b_power_w": "100", "schedule_b_eirp_dbw": "69"},
        {"shape": "elliptical", "diameter_m": "", "major_m": "2.6", "minor_m": "2.2"},
        {"antenna_type": "panel", "max_scan_deg": "30", "feed_side_m": "0.1"},
        YAGI,
    ],
)
def test_one_unreadable_value_is_one_error(sound):
    given = reading(**sound)
    assert not given.errors
    values = given.values | {name: given.bands[0][name] for name in BAND_NAMES}
    for name in (name for name, field in FIELDS.items() if values[name] != field.default):
        assert refused(**sound | {name: "x" * 300}) == [name]
