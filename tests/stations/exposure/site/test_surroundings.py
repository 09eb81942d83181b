import math
import random
from dataclasses import replace

import numpy as np
import pytest

from stations.exposure import calculate, calculate_site
from stations.exposure.antenna.places import Place
from stations.exposure.remedies.surroundings import ways_out
from stations.exposure.site.scene import Scene, land_of
from stations.exposure.site.skyline import skyline
from stations.surroundings import terrain_files
from tests.support import ground
from tests.support.ground import (
    CORNERS,
    COS,
    NEAR_FIELD_M,
    NEAR_FIELD_SHARE,
    TAN,
    block,
    buildings_file,
    dish,
    flat,
    judged,
    ramp_keep_out_m,
    terrain_file,
)


@pytest.fixture
def tile(tmp_path):
    names = iter(range(99))
    return lambda *args, **more: terrain_file(tmp_path / f"{next(names)}.tif", *args, **more)


def ramp(slope):
    return lambda east, north: 1400 + slope * east


def keep_out_m(site):
    return site.surroundings.terrain.keep_out_m["uncontrolled"]


def highest(site):
    return site.surroundings.buildings.highest.share_of_limit


@pytest.mark.parametrize(
    "values", [{}, {"band": {"power_w": 400}}, {"center_height_m": 1.3, "min_elevation_deg": 22}]
)
def test_flat_ground_gives_the_figures_of_no_terrain(tile, values):
    level = calculate(dish(**values)).keep_out_m
    station = dish(**values, public_distance_m=math.ceil(level["uncontrolled"] * 100) / 100)
    site = judged(station, terrain=[tile(flat)])
    assert keep_out_m(site) == pytest.approx(level["uncontrolled"], rel=0.003, abs=0.01)
    assert (site.standing, site.conditions) == ("complies", calculate(station).conditions)


@pytest.mark.parametrize(
    ("crs", "scale", "cell_m"),
    [
        (ground.UTM, 1, 2),
        ("EPSG:4269", 1, 5),
        (ground.STATE_PLANE_FEET, 1 / 0.3048, 1),
        (3857, 1, 3),
    ],
)
def test_a_ramp_in_any_projection_and_unit(tile, crs, scale, cell_m):
    path = tile(lambda e, n: scale * ramp(0.03)(e, n), crs=crs, cell_m=cell_m)
    assert keep_out_m(judged(terrain=[path])) == pytest.approx(ramp_keep_out_m(0.03), rel=0.004)


@pytest.mark.parametrize(
    ("values", "slope", "standing"),
    [
        ({"public_distance_m": 38.3}, 0.03, "over_limit"),  # the ramp is over out to 38.43 m
        ({"public_distance_m": 38.6}, 0.03, "complies"),
        ({}, 0.043, "complies"),  # 49.7 m, within twice the 25.25 m of level ground
        ({}, 0.045, "over_limit"),  # 52.0 m
        ({"places": (ground.fence(38),)}, 0.03, "over_limit"),
        ({"places": (ground.fence(39),), "public_distance_m": 30}, 0.03, "complies"),
        # The beam itself, half a diameter wide, is at a head out to 17.5 m, and to 57 m at 0.07.
        ({"public_distance_m": 30, "survey": "R", "survey_mw_cm2": 0.1}, 0.03, "complies"),
        ({"public_distance_m": 30, "survey": "R", "survey_mw_cm2": 0.1}, 0.07, "over_limit"),
    ],
)
def test_where_the_terrain_is_an_excess(tile, values, slope, standing):
    assert judged(dish(**values), terrain=[tile(ramp(slope))]).standing == standing


def test_a_block_by_hand():
    # At 100 m the beam's lower edge is 2.2 + 100 tan 5° − 2.4 / cos 5° = 8.54 m up.
    edge_m = 100 * TAN - 2.4 / COS
    in_beam = NEAR_FIELD_SHARE * NEAR_FIELD_M / math.hypot(100, edge_m)
    under, over = (
        judged(buildings=buildings_file(block((100, -5, 110, 5), height=each)))
        for each in (6.5, 6.6)
    )
    assert (highest(under), under.standing) == (pytest.approx(0.02004, rel=1e-3), "complies")
    assert (highest(over), over.standing) == (pytest.approx(in_beam, rel=0.015), "over_limit")
    (hit,) = over.surroundings.hits
    assert (hit.building, round(hit.distance_m), hit.height_m) == (
        1,
        100,
        pytest.approx(8.6, abs=0.1),
    )


def test_a_roof_is_above_the_highest_ground_under_it(tile):
    def knoll(east, north):  # 3 m high, and nowhere near the walls
        return 1400 + 3 * (np.hypot(east - 110, north) < 3)

    town = buildings_file(block((100, -10, 120, 10), height=4))
    assert judged(terrain=[tile(flat)], buildings=town).standing == "complies"
    assert judged(terrain=[tile(knoll)], buildings=town).standing == "over_limit"


def test_a_building_inside_the_fence_is_held_to_the_occupational_limit():
    town = buildings_file(block((30, -5, 40, 5), height=9))
    inside, across = (judged(dish(places=(ground.fence(n),)), buildings=town) for n in (45, 35))
    assert [highest(inside), highest(across)] == pytest.approx([0.4008, 2.004], rel=1e-3)


@pytest.mark.parametrize(
    ("values", "height", "standing"),
    [
        ({"roof_height_m": 10, "center_height_m": 12.2}, 10, "complies"),
        ({"roof_height_m": 10, "center_height_m": 12.2}, 12, "over_limit"),
        ({}, 10, "over_limit"),  # it has no roof, so the building stands in its beam
    ],
)
def test_an_antenna_on_a_building(values, height, standing):
    site = judged(dish(**values), buildings=buildings_file(block((-60, -9, 60, 9), height=height)))
    assert (site.standing, len(site.surroundings.buildings.stood_on)) == (standing, 1)


def test_a_taller_neighbor_is_not_the_roof_under_the_antenna():
    station = dish(roof_height_m=10, center_height_m=11.5)
    town = buildings_file(block((-20, -9, 1, 9), height=10), block((2, -9, 20, 9), height=60))
    site = judged(station, buildings=town)
    assert [hit.building for hit in site.surroundings.hits] == [2]
    assert [each.is_on_its_roof for each in site.surroundings.buildings.stood_on] == [True, False]
    land = land_of(ground.surroundings([station], (), town))
    seen = skyline(Scene([calculate(station)], (), land), 0, 120)
    assert seen.roofs_deg[90] == pytest.approx(math.degrees(math.atan(48.5 / 2)), abs=0.02)


def test_only_the_antennas_that_add_to_an_excess_share_in_it():
    stations = dish(), dish(at=(0, 10), min_elevation_deg=50), dish((0, -10), {"power_w": 10})
    site = judged(*stations, buildings=buildings_file(block((40, -5, 50, 5), height=9)))
    (excess,) = site.excesses
    assert excess.parts == pytest.approx({0: 2.004, 2: 2.004 * 10 / 35}, rel=1e-3)
    assert excess.total == pytest.approx(2.004 * (1 + 10 / 35 + 0.01), rel=1e-3)


def test_each_antenna_stands_on_its_own_ground(tile):
    def terrace(east, north):
        return 1400 + 20 * (east > 40)

    site = judged(dish(at=(70, 0)), terrain=[tile(terrace)])
    assert keep_out_m(site) == pytest.approx(ramp_keep_out_m(0), rel=0.004)


def test_what_covers_the_site(tile):
    def gaps(terrain=flat, blocks=CORNERS, station=None, **more):
        around = ground.surroundings([dish()], [tile(terrain, **more)], buildings_file(*blocks))
        site = calculate_site([calculate(station or dish())], surroundings=around)
        assert ("surroundings" in site.conditions) == site.surroundings.covers
        assert ("clear_beam" in site.conditions) != site.surroundings.covers
        return site.surroundings.gaps

    def void(radius, east):
        return lambda e, n: np.where(np.hypot(e - east, n) < radius, np.nan, 1400)

    assert gaps() == gaps(void(20, 80)) == gaps(void(40, 180)) == ()
    assert gaps(void(40, 80)) == gaps(box=(-300, -300, 130, 300)) == ("terrain_short",)
    assert gaps(blocks=[CORNERS[0], block((100, 90, 110, 99), height=3)]) == ("buildings_short",)
    assert gaps(station=dish(band={"power_w": 200})) == ("terrain_outgrown", "buildings_outgrown")


def test_a_place_under_the_terrain_is_pointed_out(tile):
    def place(name, height_m):
        corners = (tuple(ground.converted([(200, 0)])[0]),)
        return Place(name=name, shape="point", corners=corners, height_m=height_m)

    site = judged(dish(places=(place("Low", 0), place("Right", 6))), terrain=[tile(ramp(0.03))])
    assert site.surroundings.terrain.buried_places == ("Low",)


def hills(pick, scale=1.0):
    """None is near the antenna, whose own ground stays as it is."""
    tops = [(pick.uniform(45, 120), pick.uniform(0, 6.3), pick.uniform(2, 12)) for _ in range(6)]

    def height(east, north):
        apart = (np.hypot(east - r * math.sin(a), north - r * math.cos(a)) for r, a, _ in tops)
        cones = (h * np.maximum(1 - d / 25, 0) for d, (*_, h) in zip(apart, tops, strict=True))
        return 1400 + scale * sum(cones)

    return height


def any_dish(pick):
    arc = {"arc_east_deg": -70, "arc_west_deg": -150} if pick.random() < 0.5 else {}
    band = {"power_w": pick.uniform(20, 60)}
    return dish(band=band, min_elevation_deg=pick.uniform(3, 9), public_distance_m=44, **arc)


def town(pick, more_m=0.0):
    corners = [
        (pick.uniform(-150, 130), pick.choice([-1, 1]) * pick.uniform(30, 120)) for _ in range(12)
    ]
    heights = [pick.uniform(2, 11) + more_m for _ in corners]
    boxes = [(x, y, x + 14, y + 9) for x, y in corners]
    return (
        boxes,
        heights,
        buildings_file(*(block(b, height=h) for b, h in zip(boxes, heights, strict=True))),
    )


@pytest.mark.parametrize("seed", range(5))
def test_raising_a_building_or_a_hill_never_lowers_a_share(tile, seed):
    def at(scale, more_m):
        pick = random.Random(seed)
        station, terrain = any_dish(pick), [tile(hills(pick, scale), cell_m=3)]
        site = judged(station, terrain=terrain, buildings=town(pick, more_m)[2])
        return {hit.building: hit.share_of_limit for hit in site.surroundings.hits[::-1]}, site

    low, before = at(1, 0)
    for high, after in (at(1.4, 0), at(1, 2)):
        assert all(high[number] >= 0.98 * share for number, share in low.items())
        assert highest(after) >= 0.98 * highest(before)
        assert keep_out_m(after) >= 0.997 * keep_out_m(before)


@pytest.mark.parametrize("seed", range(3))
def test_the_same_hills_in_another_projection_or_in_tiles(tile, seed):
    height = hills(random.Random(seed), 1.5)
    halves = [(-250, -250, 30, 250), (30, -250, 250, 250)]
    saved = [
        [tile(height, cell_m=1, box=(-250, -250, 250, 250))],
        [tile(height, cell_m=1, box=box) for box in halves],
        [tile(height, cell_m=1, box=halves[0]), tile(height, crs="EPSG:4326", cell_m=1.1)],
        [tile(lambda e, n: height(e, n) / 0.3048, crs="EPSG:4269", cell_m=1, unit="ft")],
    ]
    first, *others = (keep_out_m(judged(terrain=tiles)) for tiles in saved)
    assert first > 45
    assert others == pytest.approx([first] * 3, abs=1)


@pytest.mark.parametrize("seed", range(6))
def test_a_dense_scan_finds_nothing_that_the_search_missed(tile, seed):
    pick = random.Random(seed)
    stations = [
        any_dish(pick),
        replace(
            any_dish(pick),
            **dict(
                zip(
                    ("station_longitude", "station_latitude"),
                    ground.converted([(6, 3)])[0],
                    strict=True,
                )
            ),
        ),
    ]
    stations, height = stations[: 1 + seed % 2], hills(pick)
    boxes, _, buildings = town(pick)
    around = ground.surroundings(stations, [tile(height, cell_m=3)], buildings)
    results = [*map(calculate, stations)]
    found, land = calculate_site(results, surroundings=around).surroundings, land_of(around)
    antennas, numbers = Scene(results, (), land).antennas, np.random.default_rng(seed)

    points = numbers.uniform(-160, 160, (150_000, 2))
    heads = land.terrain.at(points) + numbers.choice([1, 2, 2], len(points))
    totals = antennas.shares(*points.T, heads).sum(axis=1)
    apart = np.hypot(*(points[:, None] - antennas.at).T).min(axis=0)
    assert apart[totals > 1].max() <= found.public_keep_out_m
    slopes = [hit.share_of_limit for hit in found.terrain.excess.hits]
    assert totals[apart > 44].max() <= max([1, *(1.02 * each for each in slopes)])

    over = {hit.building: hit.share_of_limit for hit in found.hits}
    for index, (west, south, east, north) in enumerate(each.bounds for each in land.shapes):
        low, high = (west, south, land.bottom_m[index]), (east, north, land.roof_m[index] + 2)
        total = antennas.shares(*numbers.uniform(low, high, (4000, 3)).T).sum(axis=1).max()
        assert total <= (1.02 * over[index + 1] if index + 1 in over else 1)
    assert len(land.shapes) == len(boxes)


def test_coarsening_only_raises_the_ground_and_not_under_the_antenna(tile, monkeypatch):
    path = tile(hills(random.Random(1)), cell_m=1)
    fine = ground.surroundings([dish()], [path]).terrain
    monkeypatch.setattr(terrain_files, "NEAR_SIDE", 60)
    monkeypatch.setattr(terrain_files, "FAR_SIDE", 100)
    coarse = ground.surroundings([dish()], [path]).terrain
    points = np.random.default_rng(1).uniform(-160, 160, (50_000, 2))
    raised = coarse.at(points) - fine.at(points)
    assert (raised.min() > -1e-3, raised.max() > 1) == (True, True)
    assert abs(raised[np.hypot(*points.T) < 25]).max() < 1e-3
    assert coarse.is_whole(np.zeros((1, 2)), 137)


def test_the_skyline_by_hand(tile):
    town = buildings_file(block((-10, 50, 10, 60), height=12.2))
    around = ground.surroundings(
        [dish()], [tile(lambda e, n: 1400 + 0.1 * np.maximum(e - 20, 0))], town
    )
    seen = skyline(Scene([calculate(dish())], (), land_of(around)), 0, 120)
    assert seen.roofs_deg[0] == pytest.approx(math.degrees(math.atan(10 / 50)), abs=0.02)
    assert seen.ground_deg[90] == pytest.approx(math.degrees(math.atan(7.8 / 120)), abs=0.02)
    assert (math.isnan(seen.roofs_deg[90]), seen.pointing_deg[200]) == (True, 5)


def test_the_ways_out_by_hand():
    # A head is 11 m up at 50 m, in the near field. The satellite at 50° W is at azimuth 103°.
    station = dish(arc_east_deg=-50, arc_west_deg=-130)
    around = ground.surroundings([station], (), buildings_file(block((50, -14, 52, -8), height=9)))
    results = [calculate(station)]
    found = calculate_site(results, surroundings=around).surroundings
    _, power, mount, arc = ways_out([station], results, around, found)
    # 50.6 sin α − 8.8 cos α passes 2.4 at 12.5°. At 5°, the beam's edge is 4.22 m up there.
    elevation = ways_out([dish()], [calculate(dish())], around, found)[0]
    assert elevation.text == "a minimum elevation of 13° or more"
    assert 17.1 <= float(power.text.split()[3]) <= 35 / NEAR_FIELD_SHARE
    assert mount.text == "a center height of 9.2 m"
    east = int(arc.text.split()[3][:-1])
    for limit, standing in ((east, "complies"), (east - 1, "over_limit")):
        narrowed = calculate(replace(station, arc_east_deg=-limit))
        assert calculate_site([narrowed], surroundings=around).standing == standing


def test_the_conditions_that_the_terrain_adds(tile):
    def added(height, **values):
        station = dish(**values)
        site = judged(station, terrain=[tile(height)])
        return set(site.conditions) - set(calculate(station).conditions)

    def bank(east, north):
        return 1400 + 7 * np.clip((east - 12) / 2, 0, 1) * (east < 16)

    # On level ground the beam itself is overhead, so the survey bounds the ground.
    surveyed = {"center_height_m": 3.4, "survey": "R", "survey_mw_cm2": 0.1}
    assert (added(flat, **surveyed), added(bank, **surveyed)) == (set(), {"keep_out"})
    assert added(bank, center_height_m=8, band={"power_w": 200}) == {"worker_keep_out"}


def test_the_parts_of_a_building_may_touch():
    # An L, whose hull would reach nearer than its walls.
    rings = [
        ground.converted(ground.ring(*box)) for box in ((100, -99, 110, 110), (-99, 100, 100, 110))
    ]
    geometry = {"type": "MultiPolygon", "coordinates": [[each] for each in rings]}
    building = {"type": "Feature", "properties": {"height": 6}, "geometry": geometry}
    assert judged(buildings=buildings_file(building)).standing == "complies"
