"""A site's surroundings and its antennas on one plane, with heights on the terrain's datum."""

from collections.abc import Sequence
from functools import cached_property, lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray

from stations.exposure.antenna.clearance import PERSON_HEIGHT_M
from stations.exposure.antenna.outlines import footprint, where_people_are
from stations.exposure.antenna.places import Place
from stations.exposure.antenna.plane import Floats, Plane
from stations.exposure.antenna.surroundings import Building, Surroundings
from stations.exposure.antenna.terrain import Grid, Terrain
from stations.exposure.field.antennas import Antennas, Beams
from stations.exposure.field.cell_search import Indexes
from stations.exposure.field.regions import Exempt, Ground, Prisms, Shapes
from stations.exposure.rules.limits import CONTROLLED, OCCUPATIONAL_TIMES_PUBLIC, UNCONTROLLED
from stations.exposure.station.results import StationResult

_AT_ONCE = 200  # buildings, whose ground is sampled together
_HAIR_M = 1e-4  # past a keep-out, whose own edge is just at the limit


class Land:
    """The terrain and buildings on one plane: the part of a scene that no antenna changes."""

    def __init__(self, surroundings: Surroundings) -> None:
        self.terrain, found = surroundings.terrain, surroundings.buildings
        self.plane = self.terrain.plane if self.terrain else Plane(*(found.center if found else ()))
        self.buildings: Sequence[Building] = found.each if found else ()
        self.all_within = found.all_within if found else ()
        self.shapes = _shapes(self.buildings, self.plane)
        self.base_m = 0.0  # the site's ground, which is taken where the terrain has no value
        if self.terrain:
            middle = self.terrain.at(np.zeros((1, 2)))[0]
            elevations = self.terrain.grids[0].elevations_m
            self.base_m = float(np.nanmean(elevations) if np.isnan(middle) else middle)
        self.bottom_m, self.highest_m = self._under_buildings()
        self.roof_m = self.highest_m + [each.height_m for each in self.buildings]

    def ground_at(self, points: Floats) -> Floats:
        heights = self.terrain.at(points) if self.terrain else np.zeros(len(points))
        return np.where(np.isnan(heights), self.base_m, heights)

    def _under_buildings(self) -> Floats:
        found = np.full((2, len(self.shapes)), np.nan)
        for start in range(0, len(self.shapes) if self.terrain else 0, _AT_ONCE):
            assert self.terrain
            some = slice(start, start + _AT_ONCE)
            found[:, some] = _extremes_under(self.terrain, self.shapes[some])
        return np.where(np.isnan(found), self.base_m, found)


@lru_cache(maxsize=2)
def land_of(surroundings: Surroundings) -> Land:
    return Land(surroundings)


def _shapes(buildings: Sequence[Building], plane: Plane) -> Shapes:
    if not buildings:
        return np.empty(0, object)
    outlines = [outline for each in buildings for outline in each.outlines]
    corners = plane.to_meters([corner for outline in outlines for corner in outline])
    rings = shapely.linearrings(corners, indices=_repeated([*map(len, outlines)]))
    owners = _repeated([len(each.outlines) for each in buildings])
    shapes: Shapes = np.asarray(
        shapely.multipolygons(np.asarray(shapely.polygons(rings)), indices=owners)
    )
    unsound = ~shapely.is_valid(shapes)  # as when its parts touch, or an outline crosses itself
    shapes[unsound] = shapely.make_valid(shapes[unsound], method="structure")
    shapely.prepare(shapes)
    return shapes


def _repeated(counts: Sequence[int] | Indexes) -> Indexes:
    return np.repeat(np.arange(len(counts)), counts)


def _extremes_under(terrain: Terrain, shapes: Shapes) -> Floats:
    """The lowest and highest ground under each shape, along its outline and at cells within."""
    dense = shapely.segmentize(shapes, terrain.grids[0].cell_m / 2)
    found = np.full((2, len(shapes)), np.nan)
    for points, owner in (
        shapely.get_coordinates(dense, return_index=True),
        *(_centers_within(grid, shapes) for grid in terrain.grids),
    ):
        heights = terrain.at(points)
        np.fmin.at(found[0], owner, heights)
        np.fmax.at(found[1], owner, heights)
    return found


def _centers_within(grid: Grid, shapes: Shapes) -> tuple[Floats, Indexes]:
    corners = shapely.bounds(shapes)[:, [[0, 1], [0, 3], [2, 1], [2, 3]]]
    cells = grid.to_cells(corners.reshape(-1, 2)).reshape(-1, 4, 2)
    first = np.maximum(np.ceil(cells.min(axis=1)), 0)
    last = np.minimum(np.floor(cells.max(axis=1)), grid.elevations_m.shape[::-1])
    sizes = np.maximum(last - first + 1, 0).astype(int)
    counts = sizes.prod(axis=1)
    owner = _repeated(counts)
    row, column = np.divmod(
        np.arange(len(owner)) - (counts.cumsum() - counts)[owner], sizes[owner, 0]
    )
    points = grid.to_meters(first[owner] + np.column_stack([column, row]))
    is_within = shapely.contains_xy(shapes[owner], points)
    return points[is_within], owner[is_within]


class Scene:
    def __init__(
        self, stations: Sequence[StationResult], places: Sequence[Place], land: Land
    ) -> None:
        self.stations, self.land = stations, land
        self._sources = [each.source for each in stations]
        self.ground_m = land.ground_at(Antennas(self._sources, land.plane).at)  # under each antenna
        self.antennas = Antennas(self._sources, land.plane, self.ground_m)
        self.fence = next((each for each in places if each.kind == "fence"), None)
        self.sizes_m = np.array([each.aperture.widest_m for each in stations])

    @cached_property
    def beams(self) -> Beams:
        return Beams(self._sources, self.land.plane, self.ground_m)

    def all_ground(self) -> Ground:
        assert self.land.terrain
        return Ground(self.land.terrain, np.zeros(len(self.stations)), None)

    def public_ground(self, nearest_m: Sequence[float]) -> Ground:
        """Outside the fence, or without one, this far from each antenna."""
        assert self.land.terrain
        if not self.fence:
            return Ground(self.land.terrain, np.array(nearest_m), None)
        outside = where_people_are(self.fence, self.land.plane)
        to_fence = shapely.distance(outside, shapely.points(self.antennas.at))
        return Ground(self.land.terrain, np.asarray(to_fence), outside)

    @cached_property
    def apart_m(self) -> Floats:
        """A row for each building, and a column for each antenna."""
        at = shapely.points(self.antennas.at)
        return np.asarray(shapely.distance(self.land.shapes[:, None], at))

    @cached_property
    def stands_at(self) -> NDArray[np.bool_]:
        """For each building and antenna, whether the antenna is on it or within one diameter."""
        return np.asarray(self.apart_m <= self.sizes_m)

    @cached_property
    def stands_on(self) -> NDArray[np.bool_]:
        """A roof that is higher than an antenna's center cannot be the one under it."""
        return np.asarray(self.stands_at & (self.land.roof_m[:, None] <= self.antennas.center_m))

    @cached_property
    def limits(self) -> Floats:
        """Each building's limit, as a multiple of the public limit."""
        limits = np.ones(len(self.land.shapes))
        if self.fence:
            is_inside = shapely.covers(footprint(self.fence, self.land.plane), self.land.shapes)
            limits[is_inside] = OCCUPATIONAL_TIMES_PUBLIC
        return limits

    def in_buildings(self, indexes: Indexes) -> Prisms:
        land, is_on = self.land, self.stands_on[indexes]
        public, workers = (
            [(each.roof_keep_out_m or {}).get(tier, 0.0) + _HAIR_M for each in self.stations]
            for tier in (UNCONTROLLED, CONTROLLED)
        )
        on_roof = np.where(self.limits[indexes, None] > 1, workers, public)
        within = np.maximum(on_roof * is_on, self.sizes_m * self.stands_at[indexes])
        roofs = self.ground_m + [each.mounting.roof_height_m or -np.inf for each in self.stations]
        exempt = Exempt(within, np.where(is_on, roofs, -np.inf))
        heights = land.bottom_m[indexes], land.roof_m[indexes] + PERSON_HEIGHT_M
        return Prisms(land.shapes[indexes], *heights, self.antennas, self.apart_m[indexes], exempt)
