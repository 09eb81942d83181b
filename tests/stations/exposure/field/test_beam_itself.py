"""The beam itself and the warning distance, against a scan of points."""

import math
import random

import pytest

from tests.support.sites import box, place, with_places
from tests.support.stations import ARC, reading, result

SURVEY = {"survey": "Report", "survey_mw_cm2": 0.02}
LOW = {"gain_dbi": 49.2, "power_w": 750, "min_elevation_deg": 10, "center_height_m": 1.8}


@pytest.mark.parametrize("seed", range(25))
def test_the_beams_reach_is_that_of_a_scan(seed):
    pick = random.Random(seed)
    size, alpha = pick.choice([0.3, 0.6, 1.2, 3]), pick.choice([3, 10, 30, 70])
    center, watts = size / 2 + pick.uniform(0, 2.2), size**2 * 10 ** pick.uniform(0.3, 2)
    found = result(
        **{"diameter_m": size, "gain_dbi": "", "efficiency": 0.6, "power_w": watts},
        **{"frequency_mhz": pick.choice([1600, 14250]), "min_elevation_deg": alpha},
        center_height_m=center,
    )
    safe, step = found.safe_distance_m["uncontrolled"], 0.02

    def is_in_beam(out, height):
        up = height - center
        theta, far = max(0, math.radians(alpha) - math.atan2(up, out)), math.hypot(out, up)
        return theta < math.pi / 2 and far * math.sin(theta) < size / 2 and far < safe

    outs = (n * step for n in range(1, int(min(safe, 70) / step) + 2))
    inside = [out for out in outs if any(is_in_beam(out, n / 25) for n in range(50, -1, -1))]
    assert found.ground.beam_reach_m == pytest.approx(max(inside, default=0), abs=0.05)


@pytest.mark.parametrize(("meters", "standing"), [(8, "over_limit"), (8.1, "complies")])
def test_a_survey_settles_a_place_only_beyond_the_beam_itself(meters, standing):
    # 1.2/sin 10° + 0.2/tan 10° = 8.045 m, and the keep-out is 14.96 m.
    for where in (
        place("Path", (0, -meters)),
        box("Fence", -meters, -meters, 30, 30, kind="fence"),
    ):
        found = result(**LOW, **SURVEY, **with_places(where))
        assert (found.places[0].is_over, found.standing) == (True, standing)


def test_no_beam_itself_is_behind_an_antenna_that_keeps_to_its_arc():
    texts = LOW | SURVEY | ARC | {"min_elevation_deg": "", "power_w": 2500}
    behind, ahead = (result(**texts, **with_places(place("P", (0, y)))) for y in (3, -1.5))
    assert (behind.places[0].is_over, behind.standing) == (True, "complies")
    assert ahead.standing == "over_limit"


def test_the_warning_distance_is_on_the_roof_if_that_is_farther():
    # 16 × 0.651 × 350 W/(π × 1.2²) is 81 mW/cm².
    # The beam is overhead at 1.2/sin 10° + 1/tan 10°.
    flyaway = {"diameter_m": 1.2, "gain_dbi": 43.2, "power_w": 350, "min_elevation_deg": 10}
    assert result(**flyaway, center_height_m=11, roof_height_m=0).warning_distance_m == 0
    on_roof = result(**flyaway, center_height_m=11, roof_height_m=10)
    assert on_roof.warning_distance_m == pytest.approx(12.582, abs=1e-3)


@pytest.mark.parametrize(
    ("texts", "field", "cause"),
    [
        ({"max_scan_deg": 30}, "max_scan_deg", "Only a flat panel"),
        ({"max_scan_deg": 81, "antenna_type": "panel"}, "max_scan_deg", "outside 0 to 80°"),
        ({"power_control_db": 21}, "power_control_db", "outside 0 to 20 dB"),
        ({"frequency_mhz": "301 GHz"}, "frequency_mhz", "300,000 MHz"),
        ({"survey_mw_cm2": 0.1}, "survey_mw_cm2", "Name the report"),
        # 66 dBW less 20 is 46 dBi, and a 2.4 m dish has 51.09 dBi at most: η is 0.31.
        ({"gain_dbi": "", "schedule_b_eirp_dbw": 66}, "schedule_b_eirp_dbw", "one carrier’s"),
    ],
)
def test_what_cannot_be_right_is_refused(texts, field, cause):
    (error,) = reading(**texts).errors
    assert (error.field, cause in error.message) == (field, True)
