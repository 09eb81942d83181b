import math
import random

import pytest
import shapely

from stations.exposure.antenna.plane import Plane
from stations.exposure.site.contours import contours, place_section
from tests.support.sites import GATEWAY, KANSAS, TRUCK, at, site_of, truck_site

PLANE = Plane(38.5, -98.2)
# 0.6 × 1.2² ÷ λ, with λ = 0.021038 m
FAR_FIELD_M = 41.068


def areas(site, floor_m=0):
    results = [station.result for station in site.stations]
    return {contour.share: contour.area for contour in contours(results, PLANE, floor_m)}


def radii(area, center=(0, 0)):
    distances = [math.dist(center, point) for point in shapely.get_coordinates(area)]
    return min(distances), max(distances)


def test_the_20_db_rule_ends_at_the_far_field_and_the_beam_passes_overhead():
    found = areas(site_of(TRUCK | KANSAS))
    assert list(found) == [0.05, 0.2]
    assert radii(found[0.2]) == pytest.approx([math.sqrt(FAR_FIELD_M**2 - 1.5**2)] * 2, rel=0.025)


def test_on_a_roof_the_beam_clears_a_head_at_the_clearance():
    site = site_of(TRUCK | KANSAS | {"roof_height_m": 20, "center_height_m": 22})
    assert 1 not in areas(site)
    clearance = 1.2 / math.sin(math.radians(20))
    assert radii(areas(site, 20)[5]) == pytest.approx([clearance] * 2, rel=0.025)


def test_two_antennas_add_up_only_where_both_reach():
    found = areas(site_of(at(-30, 0), at(30, 0), **TRUCK | KANSAS))
    half = math.sqrt(FAR_FIELD_M**2 - 1.5**2 - 30**2)
    assert found[1].bounds == pytest.approx((-11.04, -half, 11.04, half), abs=1.5)


def test_small_zones_kilometers_apart_are_all_found():
    spots = [(0, 0), (4000, 2500), (-9000, 700)]
    small = {"diameter_m": 0.3, "feed_diameter_m": 0.03, "gain_dbi": 31, "power_w": 4}
    shared = small | KANSAS | {"center_height_m": 2, "min_elevation_deg": 30}
    zones = areas(site_of(*(at(*spot) for spot in spots), **shared))[1].geoms
    assert len(zones) == 3
    for spot in spots:
        (zone,) = (each for each in zones if each.contains(shapely.Point(spot)))
        assert radii(zone, spot) == pytest.approx([0.3 / math.sin(math.radians(30))] * 2, abs=0.08)


def test_a_beam_on_one_satellite_is_a_thin_strip_toward_it():
    # Due south, 45.4° up. It is within 3.8 m of a head at 102 m, from 92.4 m to 103.1 m out.
    dish = GATEWAY | KANSAS | {"arc_east_deg": "98.2 W", "arc_west_deg": "98.2 W"}
    west, south, east, north = areas(site_of(dish), 100)[1].bounds
    assert (west, east, north) == pytest.approx((-3.8, 3.8, 3.8), abs=0.6)
    assert south == pytest.approx(-103.1, rel=0.025)


def test_an_antenna_under_head_height_is_not_missed():
    low = {"diameter_m": 0.3, "feed_diameter_m": 0.03, "gain_dbi": 31, "power_w": 0.1}
    assert areas(site_of(low | KANSAS | {"center_height_m": 0.5}))[1].contains(shapely.Point(0, 0))


def test_no_point_over_a_level_by_the_scalar_rules_is_outside_its_contour():
    chance = random.Random(1)
    spots = [(chance.uniform(-20, 20), chance.uniform(-20, 20)) for _ in range(3)]
    dishes = [
        at(*spot) | {"power_w": chance.uniform(20, 400), "min_elevation_deg": chance.uniform(3, 20)}
        for spot in spots
    ]
    site = site_of(*dishes, **TRUCK | KANSAS | {"center_height_m": 2.2})
    found, over = areas(site), 0
    for _ in range(1500):
        point = chance.gauss(0, 30), chance.gauss(0, 30)
        total = sum(
            source.share("uncontrolled", source.sight(math.dist(point, spot), -0.2))
            for spot, source in zip(spots, (s.result.source for s in site.stations), strict=True)
        )
        for share in (share for share in (0.05, 0.2, 1, 5) if total > share):
            assert found[share].distance(shapely.Point(point)) < 0.3
            over += 1
    assert over > 1500


def test_the_section_passes_through_the_balcony():
    site = truck_site()
    section = place_section([site.stations[0].result], PLANE, site.places[0], site.result.places[0])
    assert (section.bearing_deg, section.lowest_deg) == pytest.approx((180, 20))
    assert section.spans_m[0] == pytest.approx((15, 15), abs=0.01)
    # 3.5 + 15 tan 20° − 1.2/cos 20°
    above = shapely.intersection(section.contours[-1].area, shapely.LineString([(15, 0), (15, 12)]))
    assert above.bounds[1] == pytest.approx(7.68, abs=0.12)
