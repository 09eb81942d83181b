"""The headroom between the table's round distances."""

import math

import pytest

from stations.exposure.station.headroom import headroom_table
from tests.support.stations import result


def test_a_main_lobe_that_ends_below_the_last_round_row_has_its_own():
    # The lobe is 100λ/D = 15.2° wide, so its lower edge falls 10.2° from a beam at 5°.
    dish = {"diameter_m": 1.2, "frequency_mhz": 1640, "gain_dbi": 24, "power_w": 400}
    rows = headroom_table(result(**dish, min_elevation_deg=5, center_height_m=20))
    reach = math.sqrt(10**2.4 * 400 / (4 * math.pi * 10))  # 28.28 m
    falls = math.radians(100 * (299.792458 / 1640) / 1.2 - 5)

    lowest = min(rows, key=lambda row: row.height_m)
    assert lowest.distance_m == pytest.approx(reach * math.cos(falls), abs=0.02)
    assert lowest.height_m == pytest.approx(20 - reach * math.sin(falls), abs=0.01)
    assert [row.distance_m for row in rows] == sorted({row.distance_m for row in rows})


def test_a_narrow_beam_has_round_rows_only():
    assert all(row.distance_m == round(row.distance_m) for row in headroom_table(result()))
