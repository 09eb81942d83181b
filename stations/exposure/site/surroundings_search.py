"""Judges a site's terrain and buildings by the total of its antennas."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import shapely
from numpy.typing import NDArray

from stations.exposure.antenna.places import NAMED_SHARE, Place
from stations.exposure.antenna.plane import Floats, Plane
from stations.exposure.antenna.surroundings import Buildings, Surroundings
from stations.exposure.field.antennas import Cells
from stations.exposure.field.cell_search import (
    TOLERANCE,
    Found,
    Indexes,
    Region,
    exact_within,
    points_at,
    search,
)
from stations.exposure.rules.limits import CONTROLLED, OCCUPATIONAL_TIMES_PUBLIC, UNCONTROLLED
from stations.exposure.station.results import StationResult

from .keep_outs import site_keep_out
from .scene import Scene, land_of
from .surroundings import (
    BuildingsFound,
    Excess,
    Hit,
    StoodOn,
    SurroundingsResult,
    TerrainFound,
    surely_past_m,
)

_OVER = 1 + 1e-12  # as is_over() has it
_TIMES_PUBLIC = {UNCONTROLLED: 1.0, CONTROLLED: float(OCCUPATIONAL_TIMES_PUBLIC)}
_BURIED_M = 1.0


def judge(
    stations: Sequence[StationResult],
    places: Sequence[Place],
    surroundings: Surroundings,
    reach_m: float,
) -> SurroundingsResult:
    scene = Scene(stations, places, land_of(surroundings))
    return SurroundingsResult(
        reach_m,
        _on_terrain(scene, places) if surroundings.terrain else None,
        _in_buildings(scene, reach_m) if surroundings.buildings else None,
        tuple(_gaps(scene, surroundings.buildings, max(reach_m, *scene.sizes_m))),
    )


def is_clear(
    stations: Sequence[StationResult], places: Sequence[Place], surroundings: Surroundings
) -> bool:
    """Whether judge() would find no excess."""
    scene = Scene(stations, places, land_of(surroundings))
    if len(indexes := _occupied(scene)) and _is_over(_People.of_buildings(scene, indexes)):
        return False
    return not (surroundings.terrain and _is_over(_People.of_terrain(scene)))


def _is_over(people: "_People") -> bool:
    """Whether any point is over its limit. The search stops at the first one."""
    limits = people.limits * _OVER

    def enough(best: Floats) -> Floats:
        return limits + (math.inf if (best > limits).any() else 0)

    return bool((search(people.region, people.total, enough).scores > limits).any())


class _People:
    """A region where people are, with the limit of each of its parts."""

    def __init__(self, scene: Scene, region: Region, limits: Floats, surveyed: bool) -> None:
        self.scene, self.region, self.limits, self._surveyed = scene, region, limits, surveyed

    @classmethod
    def of_buildings(cls, scene: Scene, indexes: Indexes) -> "_People":
        return cls(scene, scene.in_buildings(indexes), scene.limits[indexes], surveyed=False)

    @classmethod
    def of_terrain(cls, scene: Scene) -> "_People":
        stations = scene.stations
        given = [each.ground.public_distance_m for each in stations]
        together = site_keep_out(stations).distance_m if None in given and not scene.fence else 0
        nearest = [
            2 * max(each.keep_out_m[UNCONTROLLED], together) if meters is None else meters
            for each, meters in zip(stations, given, strict=True)
        ]
        surveyed = all(each.ground.is_measured for each in stations)
        return cls(scene, scene.public_ground(nearest), np.ones(4), surveyed)

    def shares(self, part: Indexes, cells: Cells) -> Floats:
        """Each antenna's share. With a survey, cells that are outside every beam count as 0."""
        shares = self.region.bounds(self.scene.antennas, part, cells)
        if self._surveyed:
            shares[self.region.bounds(self.scene.beams, part, cells).max(axis=1) <= _OVER] = 0
        return shares

    def total(self, part: Indexes, cells: Cells) -> Floats:
        return np.asarray(self.shares(part, cells).sum(axis=1))

    def excess(self, found: Found, hits: Sequence[Hit]) -> Excess:
        if not hits:
            return Excess()
        highest = max(hit.share_of_limit for hit in hits)
        count, is_over = len(self.scene.stations), found.scores > self.limits * _OVER
        parts = [highest] if count == 1 else [min(p, highest) for p in self._parts(is_over)]
        return Excess(tuple(sorted(hits, key=lambda hit: -hit.share_of_limit)), tuple(parts))

    def _parts(self, is_over: NDArray[np.bool_]) -> Iterator[float]:
        def own(index: int, part: Indexes, cells: Cells) -> Floats:
            shares = self.shares(part, cells) / self.limits[part, None]
            return np.where(shares.sum(axis=1) > _OVER, shares[:, index], 0)

        def enough(best: Floats) -> Floats:
            highest = np.full(len(best), max(best.max(), 0))
            return np.where(is_over, exact_within(np.array(NAMED_SHARE))(highest), math.inf)

        for index in range(len(self.scene.stations)):
            yield float(search(self.region, partial(own, index), enough).scores.max())

    def hit(self, found: Found, part: int, *, is_above_ground: bool) -> Hit:
        land, antennas, at = self.scene.land, self.scene.antennas, found.at[part : part + 1]
        station = int(self.shares(np.array([part]), points_at(at, at[:, 2])).argmax())
        east, north = at[0, :2] - antennas.at[station]
        longitude, latitude = land.plane.to_degrees(at[:, :2])[0].tolist()
        return Hit(
            share_of_limit=float(found.scores[part] / self.limits[part]),
            at=(longitude, latitude),
            height_m=float(at[0, 2] - (0 if is_above_ground else land.ground_at(at[:, :2])[0])),
            station=station,
            distance_m=math.hypot(east, north),
            bearing_deg=round(math.degrees(math.atan2(east, north))) % 360,
        )


def _on_terrain(scene: Scene, places: Sequence[Place]) -> TerrainFound:
    people, limit = _People.of_terrain(scene), np.array(1.0)
    found = search(people.region, people.total, lambda b: np.maximum(exact_within(limit)(b), 1))
    over = [part for part in np.argsort(-found.scores).tolist() if found.scores[part] > _OVER]
    hits = []
    for count, part in enumerate(over):
        # One slope can lie across two quarters.
        apart = (math.dist(found.at[part, :2], found.at[other, :2]) for other in over[:count])
        hit = people.hit(found, part, is_above_ground=True)
        hits += [hit] * all(each > hit.distance_m / 2 for each in apart)
    keep_out_m = {tier: _keep_out_m(scene, limit) for tier, limit in _TIMES_PUBLIC.items()}
    is_in_a_beam = any(each.ground.is_measured for each in scene.stations) and _is_over(
        _People(scene, scene.all_ground(), np.ones(4), surveyed=True)
    )
    buried = tuple(_buried(scene, places))
    return TerrainFound(people.excess(found, hits), keep_out_m, is_in_a_beam, buried)


def _keep_out_m(scene: Scene, limit: float) -> float:
    ground, antennas = scene.all_ground(), scene.antennas

    def distance(part: Indexes, cells: Cells) -> Floats:
        is_over = ground.bounds(antennas, part, cells).sum(axis=1) > limit * _OVER
        return np.where(is_over, antennas.farthest_m(cells).min(axis=1), 0)

    def enough(best: Floats) -> Floats:
        return np.full(len(best), surely_past_m(max(best.max(), 0)))

    return float(search(ground, distance, enough).scores.max())


def _buried(scene: Scene, places: Sequence[Place]) -> Iterator[str]:
    land = scene.land
    for place in (each for each in places if each.kind != "fence"):
        highest = land.ground_at(land.plane.to_meters(place.corners)).max()
        if highest > scene.ground_m.min() + place.floor_m + _BURIED_M:
            yield place.name


def _occupied(scene: Scene) -> Indexes:
    return np.flatnonzero([not each.why_empty for each in scene.land.buildings])


def _in_buildings(scene: Scene, reach_m: float) -> BuildingsFound:
    buildings, indexes = scene.land.buildings, _occupied(scene)
    is_near = (scene.apart_m <= np.maximum(reach_m, scene.sizes_m)).any(axis=1)
    near = [buildings[index] for index in np.flatnonzero(is_near).tolist()]
    tiers = [CONTROLLED if limit > 1 else UNCONTROLLED for limit in scene.limits]
    found = BuildingsFound(
        Excess(),
        None,
        count=len(near),
        assumed_count=sum(each.source == "assumed" and not each.why_empty for each in near),
        floors_count=sum(each.source == "floors" and not each.why_empty for each in near),
        empty=tuple((each.number, each.why_empty) for each in near if each.why_empty),
        are_all=_are_all(scene, reach_m),
        stood_on=tuple(
            StoodOn(
                station,
                buildings[index].title,
                tiers[index],
                float(scene.land.roof_m[index] - scene.ground_m[station]),
                bool(scene.stands_on[index, station]),
            )
            for index, station in np.argwhere(scene.stands_at).tolist()
            if not buildings[index].why_empty
        ),
    )
    if not len(indexes):
        return found
    people = _People.of_buildings(scene, indexes)
    limits = people.limits

    def enough(best: Floats) -> Floats:
        """Among the buildings within their limit, only the highest share is refined."""
        highest = (best / limits).max() * (1 + TOLERANCE)
        return np.asarray(np.maximum(exact_within(limits)(best), limits * min(highest, 1)))

    searched = search(people.region, people.total, enough)

    def hit(part: int) -> Hit:
        building, tier = buildings[indexes[part]], tiers[indexes[part]]
        point = people.hit(searched, part, is_above_ground=False)
        return replace(point, building=building.number, title=building.title, tier=tier)

    shares = searched.scores / limits
    excess = people.excess(searched, [*map(hit, np.flatnonzero(shares > _OVER).tolist())])
    return replace(found, excess=excess, highest=hit(int(shares.argmax())))


def _gaps(scene: Scene, buildings: Buildings | None, reach_m: float) -> Iterator[str]:
    plane, terrain, at = scene.land.plane, scene.land.terrain, scene.antennas.at

    def outgrows(center: Floats, radius_m: float) -> bool:
        return bool(np.hypot(*(at - center).T).max() + reach_m > radius_m)

    if not terrain:
        yield "no_terrain"
    elif outgrows(np.zeros(2), terrain.radius_m):
        yield "terrain_outgrown"
    elif not terrain.is_whole(at, reach_m):
        yield "terrain_short"
    if not buildings:
        yield "no_buildings"
    elif outgrows(plane.to_meters(buildings.center[::-1])[0], buildings.radius_m):
        yield "buildings_outgrown"
    elif not (_are_all(scene, reach_m) or _encloses(buildings.bounds, plane, at, reach_m)):
        yield "statement_outgrown" if buildings.all_within else "buildings_short"


def _are_all(scene: Scene, reach_m: float) -> bool:
    land = scene.land
    return land.plane.are_within(scene.antennas.at, max(reach_m, *scene.sizes_m), land.all_within)


def _encloses(bounds: Sequence[float], plane: Plane, at: Floats, reach_m: float) -> bool:
    circles = shapely.get_coordinates(shapely.buffer(shapely.points(at), reach_m, quad_segs=45))
    corners = plane.to_degrees(circles)
    return bool((corners >= bounds[:2]).all() and (corners <= bounds[2:]).all())
