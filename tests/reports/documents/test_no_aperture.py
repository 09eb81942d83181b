"""The documents of antennas without an aperture."""

import re

import pytest

from reports.documents.exhibits import exhibit_html, signs_pdf
from stations.studied import sites_of
from tests.reports.documents.test_exhibit_arithmetic import sums_in, worked_out
from tests.support.documents import text_of
from tests.support.stations import ARC, NEVADA, YAGI, studied
from tests.support.wires import dish_words

TWO_BANDS = [{}, {"frequency_mhz": 148, "gain_dbi": 12}]
KINDS = {
    "roof": {"center_height_m": 13, "roof_height_m": 10},
    "two bands": {"bands": TWO_BANDS, "duty_cycle": 0.5, "radome_loss_db": 1, "line_loss_db": 2},
    "in turn": {"bands": TWO_BANDS, "simultaneous": "no", "center_height_m": 4, "units": "us"},
    "within": {"antenna_type": "patch", "power_w": 0.001, "measures": ""},
    "public only": {"antenna_type": "omni", "gain_dbi": 0, "power_w": 1, "measures": "label"},
    "too close": {"antenna_type": "helix", "public_distance_m": 3, "measures": "enclosed"},
    "high": {"center_height_m": 200, "measures": "signs out_of_reach shutdown"},
    "pointed": NEVADA | ARC | {"off_axis_rule": "envelope", "tracking": "yes"},
    "by its EIRP": {"power_w": "", "schedule_b_eirp_dbw": 30, "status": "operating"},
}


def yagi(**texts):
    return studied(**YAGI | texts)


@pytest.mark.parametrize("kind", KINDS)
def test_nothing_of_a_dish_is_said_and_the_sums_can_be_followed(kind, renders):
    station = yagi(**KINDS[kind])
    pair = sites_of([station, yagi(**KINDS[kind], name="Twin")])[0]
    signs_pdf(pair.stations[0])
    pages = [exhibit_html(station), exhibit_html(pair), *renders]
    advice = [each.message for each in station.result.findings]
    advice += [each.text for each in (*station.remedies, *pair.remedies)]
    assert dish_words(" ".join([*map(text_of, pages), *advice])) == []
    sums = set(sums_in(pages[0]))
    assert sums
    for expression, printed, unit in sums:
        slack = 0.0125 if unit == "m" else 10 ** -len(printed.partition(".")[2])
        assert worked_out(expression) == pytest.approx(float(printed), rel=1e-3, abs=slack)


def test_a_yagi_on_a_roof():
    # √(2.56 × 39.811 × 50/(4π × 2.68)) = 12.3008 m, and it is 11 m over a head on the ground.
    text = text_of(exhibit_html(yagi(**KINDS["roof"])))
    assert "At 402 MHz they are f/300 = 1.34 and f/1,500 = 0.268 mW/cm²" in text
    assert "Public safe distance 12.31 m (40.4 ft)" in text
    assert "√(12.30082 − (13−2)2) = 5.51 m" in text
    assert "Occupational keep-out on the ground. There is none: the antenna is 11 m above h" in text
    assert "puts a person within 12.31 m (40.4 ft) of the antenna" in text


def test_signs_give_the_keep_out_and_the_distance_from_above_the_ground(renders):
    signs_pdf(yagi(**KINDS["roof"]))
    signs_pdf(yagi(**KINDS["high"]))
    on_a_roof, on_a_mast = map(text_of, renders)
    assert "Stay 19 ft (5.6 m) from the antenna, in every direction. On a ladder" in on_a_roof
    assert on_a_roof.count("or higher up, stay 41 ft (12.4 m) from the antenna.") == 1
    assert "Do not climb to the antenna. Stay 41 ft (12.4 m) from the antenna itself." in on_a_mast


def test_the_limits_at_vhf_are_level():
    text = text_of(exhibit_html(yagi(frequency_mhz=148)))
    assert "30 to 300 MHz they are 1 and 0.2 mW/cm²" in text
    assert "f/1,500" not in text


def test_a_dishs_beam_does_not_stand_in_for_the_space_round_a_yagi():
    stations = [studied(), yagi(), yagi(name="Twin")]
    text = text_of(exhibit_html(sites_of(stations)[0]))
    assert "An antenna without an aperture is assessed by the far-field formula" in text
    assert re.search(r"Antenna “Dish”: No roof[^.]* within one diameter of a beam’s axis", text)
    # Two of them reach the limit at √2 × 12.3008 m.
    assert re.search(r"Antennas “Yagi” and “Twin”: No roof[^.]* within 17.40 m", text)
    assert re.search(r"2, 3 With the full gain: 2.56×39.811×50/\(4π×", text)
