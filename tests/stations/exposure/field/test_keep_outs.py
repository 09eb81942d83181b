"""Keep-outs, headroom and a site's sums, against the density at a point worked separately."""

import math
import random
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stations.exposure import calculate, calculate_site
from stations.exposure.rules.limits import TIERS
from stations.exposure.station.headroom import headroom_at, headroom_table
from tests.support import reference
from tests.support.stations import result
from tests.support.strategies import stations

LIMIT = 1 + 1e-6
TRUCK = {"diameter_m": 1.2, "feed_diameter_m": 0.06, "gain_dbi": 43.2, "power_w": 440}
TRUCK |= {"min_elevation_deg": 20, "center_height_m": 3.5}


def beyond(distance):
    """Close together at the edge, and then out to thousands of meters."""
    start = max(distance, 1e-3)
    return [start * (1 + 10**-digits) for digits in range(2, 7)] + [
        start + 0.02 * 1.25**step for step in range(60)
    ]


def surfaces(station, found):
    yield 0, max(2, station.object_height_m), found.keep_out
    if station.roof_height_m:
        yield station.roof_height_m, 2, found.roof_keep_out


@settings(max_examples=200)
@given(stations(), st.sampled_from(TIERS))
def test_no_point_beyond_a_keep_out_is_over_the_limit(station, tier):
    for floor, head, keep_outs in surfaces(station, calculate(station)):
        heights = [floor + head * step / 10 for step in range(11)]
        for out in beyond(keep_outs[tier].distance_m):
            assert max(reference.share(station, tier, out, up) for up in heights) <= LIMIT


@settings(max_examples=300)
@given(stations(), st.sampled_from(TIERS))
def test_a_keep_out_is_the_standoff_or_ends_at_a_point_over_the_limit(station, tier):
    for floor, head, keep_outs in surfaces(station, calculate(station)):
        keep_out, edge = keep_outs[tier], keep_outs[tier].edge
        if edge is None:
            assert keep_out.distance_m in (0, station.diameter_m)
            continue
        assert 0 <= edge.height_m <= head + 1e-9
        assert edge.distance_m == pytest.approx(keep_out.distance_m, rel=5e-3)
        # The envelope is taken at its highest from an angle on, which adds up to 0.03 dB.
        assert reference.share(station, tier, edge.distance_m, floor + edge.height_m) > 0.99


@settings(max_examples=200)
@given(stations(), st.floats(1.01, 30))
def test_more_power_never_shortens_a_keep_out(station, factor):
    bands = tuple(replace(band, power_w=band.power_w * factor) for band in station.bands)
    before, after = calculate(station), calculate(replace(station, bands=bands))
    for tier in TIERS:
        assert after.keep_out_m[tier] >= before.keep_out_m[tier] * (1 - 1e-7)
        if before.roof_keep_out_m:
            assert after.roof_keep_out_m[tier] >= before.roof_keep_out_m[tier] * (1 - 1e-7)


@settings(max_examples=100)
@given(stations())
def test_no_point_under_the_headroom_is_over_the_limit(station):
    found = calculate(station)
    for row in headroom_table(found):
        top = found.safe_distance_m["uncontrolled"] + 60 if row.height_m is None else row.height_m
        for up in (top * step / 40 * (1 - 1e-9) for step in range(41) if top):
            assert reference.share(station, "uncontrolled", row.distance_m, up) <= LIMIT
        if row.height_m is not None:
            above = row.height_m + 1e-6 * (1 + row.distance_m)
            assert reference.share(station, "uncontrolled", row.distance_m, above) > 0.99


@settings(max_examples=120)
@given(st.lists(stations(), min_size=1, max_size=3), st.integers(1, 4))
def test_the_public_can_stand_anywhere_at_a_compliant_site(kinds, copies):
    """The worst layout has each antenna as near as the public can come to it, or at its peak."""
    site_stations = kinds * copies
    results = [calculate(station) for station in site_stations]
    site = calculate_site(results)
    chance, totals = random.Random(1), 0
    for station, found in zip(kinds, results, strict=False):
        nearest = station.public_distance_m
        if nearest is None:
            nearest = max(site.site_keep_out_m, found.keep_out_m["uncontrolled"])
        heights = (0, 2, *(chance.uniform(0, 2) for _ in range(4)))
        points = ((out, up) for out in beyond(nearest) for up in heights)
        totals += copies * max(reference.share(station, "uncontrolled", *at) for at in points)
    assert totals <= site.public_share_of_limit * LIMIT
    assert totals <= LIMIT or not site.compliant


def test_headroom_is_the_lower_edge_of_the_beam():

    row = headroom_at(result(**TRUCK, off_axis_rule="envelope"), 50)
    assert row.height_m < 3.5 + 50 * math.tan(math.radians(20)) - 1.2  # the far field is wider
    # 3.5 + 15 tan 20° − 1.2/cos 20° = 7.6825 m
    row = headroom_at(result(**TRUCK | {"power_w": 20}), 15)
    assert (row.set_by, row.height_m) == ("beam", pytest.approx(7.6825, abs=1e-4))


def test_there_is_no_headroom_where_the_ground_is_over_the_limit():
    assert headroom_at(result(**TRUCK), 15).height_m == 0


@pytest.mark.parametrize(
    ("texts", "rule", "meters"),
    [
        # 2.4/sin 5° − 0.2/tan 5°
        ({}, "clearance", 25.2509),
        ({"power_w": 1}, "antenna", 2.4),
        ({"power_w": 1, "center_height_m": 3.2}, "none", 0),
        # The far field starts at 0.6 × 1.2²/0.021038 = 41.068 m, and heads are 1.5 m lower.
        (TRUCK, "off_axis", 41.041),
        # R = 0.6 + √(4 × 440/(4π × 10)) = 4.3424 m, at 0 dBi
        (TRUCK | {"off_axis_rule": "envelope"}, "wide_angle", 4.0751),
        # 16 × 0.65 × 5/(π × 1.2²) × 17.112/10 = 19.669 m on the axis, at the center's height
        (
            {"diameter_m": 1.2, "gain_dbi": "", "efficiency": 0.65, "power_w": 5}
            | {"min_elevation_deg": 2},
            "safe_distance",
            19.669,
        ),
    ],
)
def test_the_rule_that_sets_a_keep_out(texts, rule, meters):
    keep_out = result(**texts).keep_out["uncontrolled"]
    assert (keep_out.set_by, keep_out.distance_m) == (rule, pytest.approx(meters, abs=1e-3))


def test_a_tracking_antenna_has_no_front():
    assert not result().keep_out["uncontrolled"].in_every_direction
    assert result(tracking="yes").keep_out["uncontrolled"].in_every_direction


def test_a_high_antenna_has_no_clearance_at_any_elevation():
    assert {row.distance_m for row in result(center_height_m=4.4).clearance} == {0}
