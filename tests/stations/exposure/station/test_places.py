"""Shares at places, against the density at a point worked separately."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
import shapely
from geographiclib.geodesic import Geodesic
from hypothesis import given, settings
from hypothesis import strategies as st

from stations.exposure import BandInput, RefusedError, StationInput, calculate, calculate_site
from stations.exposure.antenna.places import Place
from stations.exposure.antenna.plane import Plane
from stations.exposure.field.antennas import Antennas
from stations.exposure.remedies.offers import remedies
from tests.support import reference
from tests.support.strategies import stations

KANSAS = (38.5, -98.2)
TRUCK = StationInput(
    bands=(BandInput(frequency_mhz=14250, efficiency=0.65, power_w=40),),
    diameter_m=1.2,
    feed_diameter_m=0.06,
    center_height_m=3.5,
    min_elevation_deg=20,
    latitude=KANSAS[0],
    longitude=KANSAS[1],
    measures=("signs", "access_control", "training", "shutdown"),
)


def lon_lat(east, north, origin=KANSAS):
    there = Geodesic.WGS84.Direct(
        *origin, math.degrees(math.atan2(east, north)), math.hypot(east, north)
    )
    return there["lon2"], there["lat2"]


def place(*corners, origin=KANSAS, **more):
    shape = {1: "point", 2: "line"}.get(len(corners), "outline")
    corners = tuple(lon_lat(*corner, origin) for corner in corners)
    return Place(**{"name": "Place", "shape": shape, "corners": corners} | more)


def square(half, **more):
    return place((-half, -half), (half, -half), (half, half), (-half, half), **more)


def directions(station):
    """Where it can point: each satellite's azimuth and lowest elevation, from plain vectors."""
    latitude, longitude = map(math.radians, station.position)
    apart = np.radians(np.linspace(station.arc_west_deg, station.arc_east_deg, 4001)) - longitude
    east, north = np.sin(apart), -math.sin(latitude) * np.cos(apart)
    up = math.cos(latitude) * np.cos(apart) - 6378.137 / 42164.17
    lowest = np.arctan2(up, np.hypot(east, north))
    if math.radians(station.min_elevation_deg) < min(lowest[0], lowest[-1]):
        lowest = np.full_like(lowest, math.radians(station.min_elevation_deg))
    return np.arctan2(east, north), lowest


def share(station, pointing, east, north, height):
    out, up = math.hypot(east, north), height - reference.center_height(station)
    if pointing is None:
        return reference.share(station, "uncontrolled", out, height)
    azimuths, lowest = pointing
    toward = out * np.cos(math.atan2(east, north) - azimuths)
    best = np.clip(np.arctan2(up, toward), lowest, math.pi / 2)
    cosine = max((toward * np.cos(best) + up * np.sin(best)).max(), up) / math.hypot(out, up)
    angle = math.degrees(math.acos(min(cosine, 1)))
    return reference.share_toward(station, "uncontrolled", math.hypot(out, up), angle)


def sited(station, chance, origin):
    at = chance.uniform(-20, 20), chance.uniform(-20, 20)
    longitude, latitude = lon_lat(*at, origin)
    station = replace(station, latitude=origin[0], longitude=origin[1])
    station = replace(station, station_latitude=latitude, station_longitude=longitude)
    if chance.random() < 0.5:
        return station, at, None
    west, east = sorted(origin[1] + chance.uniform(-55, 55) for _ in range(2))
    station = replace(station, arc_west_deg=west, arc_east_deg=east)
    return station, at, directions(station)


ORIGINS = st.sampled_from([KANSAS, (-33.9, 18.4), (61.2, -120.0), (4.0, 100.0)])


@settings(max_examples=80)
@given(stations(), ORIGINS, st.integers(0, 10**6))
def test_many_points_at_once_give_the_density_at_each(station, origin, seed):
    chance = random.Random(seed)
    station, at, pointing = sited(station, chance, origin)
    antennas = Antennas([calculate(station).source], Plane(*origin))
    points = [
        [chance.uniform(-1, 1) * size for _ in range(3)]
        for size in (10 ** chance.uniform(-0.5, 3.5) for _ in range(40))
    ]
    east, north, up = np.array(points).T
    heights = up + reference.center_height(station)
    found = antennas.shares(east + at[0], north + at[1], heights)[:, 0]
    expected = [share(station, pointing, *each) for each in zip(east, north, heights, strict=True)]
    assert found == pytest.approx(expected, rel=0.01)


def star(chance, size, center):
    """A concave outline."""
    count = chance.randint(4, 9)
    return [
        (center[0] + reach * math.sin(angle), center[1] + reach * math.cos(angle))
        for angle in (2 * math.pi * (n + chance.uniform(0, 0.8)) / count for n in range(count))
        for reach in [size * chance.uniform(0.15, 1)]
    ]


@settings(max_examples=60)
@given(st.lists(stations(), min_size=1, max_size=3), ORIGINS, st.integers(0, 10**6))
def test_no_point_of_a_place_is_over_its_share_by_two_percent(kinds, origin, seed):
    chance = random.Random(seed)
    placed = [sited(station, chance, origin) for station in kinds]
    size = 10 ** chance.uniform(1, 3)
    center = chance.uniform(-size, size), chance.uniform(-size, size)
    outline, fence = star(chance, size / 2, center), star(chance, size, (0, 0))
    floor = chance.uniform(-5, size / 5)
    places = (
        place(*outline, origin=origin, height_m=floor),
        place(*outline[:2], origin=origin, height_m=floor),
        place(*fence, origin=origin, kind="fence", height_m=9),
    )
    results = [calculate(replace(station, places=places)) for station, _, _ in placed]
    site = calculate_site(results, places=places)

    def total(x, y, z):
        return sum(share(s, pointing, x - at[0], y - at[1], z) for s, at, pointing in placed)

    def along(line):
        return [line.interpolate(chance.random(), normalized=True) for _ in range(30)]

    anywhere = shapely.points([[chance.uniform(-2, 2) * size for _ in "xy"] for _ in range(400)])
    inside, fenced = shapely.Polygon(outline), shapely.Polygon(fence)
    samples = (
        [*along(inside.exterior), *anywhere[inside.contains(anywhere)]],
        along(shapely.LineString(outline[:2])),
        [*along(fenced.exterior), *anywhere[~fenced.contains(anywhere)][:20]],
    )
    for found, points, top in zip(site.places, samples, (floor, floor, 0), strict=True):
        for point in points:
            height = chance.choice([top + 2, chance.uniform(min(0, top), top + 2)])
            assert total(point.x, point.y, height) <= found.share_of_limit * 1.02


def test_a_narrow_beam_cannot_pass_between_samples():
    # One satellite, due south. Its beam is 2.4 m wide on a wall that is 6 km long.
    fixed = replace(TRUCK, arc_east_deg=KANSAS[1], arc_west_deg=KANSAS[1], min_elevation_deg=None)
    wall = place((-3777, -10), (2345, -10), height_m=12)
    # 16 × 0.65 × 40/(π × 1.2²) = 91.96 W/m²
    assert calculate(replace(fixed, places=(wall,))).places[0].share_of_limit == pytest.approx(
        9.196, rel=1e-3
    )


def test_an_occupational_place_has_its_own_limit_and_no_survey_settles_it():
    surveyed = replace(TRUCK, survey="Report 12", survey_mw_cm2=0.1)
    found = calculate(replace(surveyed, places=(place((0, 1), kind="occupational", height_m=1),)))
    assert found.places[0].share_of_limit == pytest.approx(9.196 / 5, rel=1e-3)
    assert [finding.code for finding in found.findings] == ["place_over"]


def test_a_survey_settles_the_ground_but_not_a_balcony():
    loud = replace(TRUCK, bands=(replace(TRUCK.bands[0], power_w=600),))
    loud = replace(loud, survey="Report 12", survey_mw_cm2=0.1)
    assert calculate(replace(loud, places=(square(9, kind="fence"), place((0, 12))))).compliant
    assert not calculate(replace(loud, places=(place((0, 12), height_m=0.5),))).compliant


def test_a_fence_bounds_the_ground_only_for_a_station_inside_it():
    assert "keep_out" in calculate(TRUCK).conditions
    assert "keep_out" not in calculate(replace(TRUCK, places=(square(5, kind="fence"),))).conditions
    elsewhere = place((20, 20), (30, 20), (30, 30), kind="fence")
    assert "keep_out" in calculate(replace(TRUCK, places=(elsewhere,))).conditions


def test_what_would_clear_a_balcony():
    # Heads are 6.5 m above the center, 15 m out: 23.43° + asin(1.2/16.35) = 27.64°.
    station = replace(TRUCK, places=(place((0, 15), name="Balcony", height_m=8),))
    (remedy,) = remedies(station, calculate(station))
    # 40 W/9.196 is 4.35 W, less the search's tolerance.
    assert remedy.text == (
        "for “Balcony”, a minimum elevation of 28° or more, or a power of 4.28 W or less"
    )


@pytest.mark.parametrize(
    ("places", "cause"),
    [
        ([square(5, kind="fence"), square(9, kind="fence")], "second fence"),
        ([place((0, 0), (9, 9), (9, 0), (0, 9))], "crosses itself"),
        ([place((0, 50_100))], "over 50 km"),
        ([replace(place((0, 0)), corners=(KANSAS,))], "swapped"),
        ([replace(place((0, 0)), corners=((569_760.0, 4_261_600.0),))], "not in degrees"),
        ([place((0, 0), (9, 9), (9, 0), kind="fence", shape="line")], "ends where it starts"),
        ([place((0, 9))] * 51, "can have 50"),
        ([place(*((n, n % 2) for n in range(1001)), shape="line")], "1,001 corners"),
    ],
)
def test_places_that_cannot_be_right(places, cause):
    with pytest.raises(RefusedError, match=cause):
        calculate(replace(TRUCK, places=tuple(places)))


def test_places_need_coordinates():
    with pytest.raises(RefusedError, match="needs coordinates"):
        calculate(replace(TRUCK, latitude=None, longitude=None, places=(place((0, 9)),)))
