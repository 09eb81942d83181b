"""Practices seen in filings on file at the FCC, with the figures that they print."""

import pytest

from tests.support import cases
from tests.support.stations import sheet

DISH = {"diameter_m": 4.8, "frequency_mhz": 8400, "power_w": 400, "efficiency": 0.62}
SMALL = {"diameter_m": 1.8, "frequency_mhz": 14250, "power_w": 200, "efficiency": 0.6}
PANEL = {"shape": "rectangular", "major_m": 0.8, "minor_m": 0.16, "antenna_type": "panel"}
PANEL |= {"frequency_mhz": 14250, "power_w": 30, "efficiency": 0.6}


@pytest.fixture
def audited(tmp_path):
    def run(station, **filed):
        row = {"site": "S", "name": "A", **station, **{f"filed_{k}": v for k, v in filed.items()}}
        (path := tmp_path / "study.csv").write_bytes(sheet(row))
        return cases.as_json("audit", path)["stations"][0]["values"]

    return run


@pytest.mark.parametrize(
    ("station", "name", "printed", "cause"),
    [
        (DISH, "far_field_start_m", "1,291", "far_field_2d2"),
        (DISH, "far_field_mw_cm2", "0.211", "far_field_2d2"),
        (SMALL, "ground_mw_cm2", ".0786", "ground_20_db"),
        (PANEL, "near_field_extent_m", "7.605", "longer_side"),
        (PANEL, "near_field_mw_cm2", "23.44 mW/cm sq", "near_field_p_over_a"),
    ],
)
def test_a_practice_is_named(audited, station, name, printed, cause):
    found = audited(station, **{name: printed})[name]
    assert (found["status"], found["causes"]) == ("convention", [cause])
    assert not found["possibly_chance"]


def test_a_hundredth_at_the_ground_hides_a_hazard(audited):
    found = audited(SMALL, ground_mw_cm2=".0786")["ground_mw_cm2"]
    assert found["standard"] == pytest.approx(7.86, abs=0.005)
    assert found["understates"]
    assert found["changes_verdict"]


@pytest.mark.parametrize(
    ("printed", "status"), [("<0.189", "agrees"), ("< 2", "agrees"), ("<0.150", "differs")]
)
def test_less_than_agrees_when_it_is_true(audited, printed, status):
    # 4 × 0.6 × 200 W / 2.545 m² is 18.86 mW/cm², and a hundredth of that is off axis.
    found = audited(SMALL, off_axis_near_mw_cm2=printed)["off_axis_near_mw_cm2"]
    assert found["status"] == status
    assert found["upper_bound"]
    assert not found["changes_verdict"]


def test_a_practice_that_another_value_contradicts_is_possibly_chance(audited):
    # 0.6 × 4.8² / 0.03569 is 387.3 m.
    found = audited(DISH, far_field_start_m="387.3", far_field_mw_cm2="0.211")
    assert found["far_field_mw_cm2"]["possibly_chance"]
    assert not found["far_field_start_m"]["possibly_chance"]
