"""Where people are, as cell_search.py takes it: within outlines, or on the terrain."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from stations.exposure.antenna.clearance import PERSON_HEIGHT_M
from stations.exposure.antenna.plane import Floats
from stations.exposure.antenna.terrain import Terrain

from .antennas import Antennas, Cells
from .cell_search import Indexes, points_at

Shapes = NDArray[np.object_]


@dataclass(frozen=True)
class Exempt:
    """For each part and antenna: the points at which that antenna does not count."""

    within_m: Floats  # of it, measured level
    below_m: Floats


class Prisms:
    """A region of upright prisms, each over a shape and between two heights."""

    most_cells = 40_000

    def __init__(
        self,
        shapes: Shapes,
        bottom_m: Floats,
        top_m: Floats,
        antennas: Antennas,
        apart_m: Floats,
        exempt: Exempt | None = None,
    ) -> None:
        """`apart_m` is from each shape to each antenna."""
        self._antennas, self._shapes, self._exempt = antennas, shapes, exempt
        self._bottom, self._top = bottom_m, top_m
        self._nearest = np.maximum(apart_m, exempt.within_m) if exempt else apart_m

    def cover(self) -> Cells:
        west, south, east, north = shapely.bounds(self._shapes).T
        radius = np.maximum(east - west, north - south) / 2**0.5
        return Cells((west + east) / 2, (south + north) / 2, radius, self._bottom, self._top)

    def likely_points(self) -> Iterator[tuple[Indexes, Cells]]:
        """The worst point usually faces an antenna, at the top or at the antenna's own height."""
        spread = np.unique(np.linspace(0, len(self._antennas.at) - 1, 8).astype(int))
        part, antenna = (each.ravel() for each in np.meshgrid(range(len(self._top)), spread))
        facing = self.nearest_points(part, self._antennas.at[antenna])
        level = np.clip(self._antennas.center_m[antenna], self._bottom[part], self._top[part])
        yield from ((part, points_at(facing, height)) for height in (self._top[part], level))

    def nearest_points(self, part: Indexes, points: Floats) -> Floats:
        return _nearest_points(self._shapes[part], points)

    def bounds(self, antennas: Antennas, part: Indexes, cells: Cells) -> Floats:
        shares = antennas.bounds(cells, self._nearest[part])
        if not self._exempt:
            return shares
        is_within = antennas.farthest_m(cells) < self._exempt.within_m[part]
        return np.where(is_within | (cells.top[:, None] < self._exempt.below_m[part]), 0, shares)


class Ground:
    """The terrain's four quarters. Heights are above the ground at each point."""

    most_cells = 100_000

    def __init__(
        self, terrain: Terrain, nearest_m: Floats, outside: shapely.Geometry | None
    ) -> None:
        """Only points within the shape `outside`, and `nearest_m` or more from each antenna."""
        self._terrain, self._nearest, self._outside = terrain, nearest_m, outside
        shapely.prepare(outside)

    def cover(self) -> Cells:
        half = self._terrain.radius_m / 2
        east, north = half * np.array([[1, 1, -1, -1], [1, -1, -1, 1]])
        return Cells(east, north, *np.full((4, 3), [half * 2**0.5, 0, PERSON_HEIGHT_M]).T)

    def likely_points(self) -> Iterator[tuple[Indexes, Cells]]:
        yield from ()

    def nearest_points(self, part: Indexes, points: Floats) -> Floats:
        if self._outside is None:
            return points
        nearest, is_in = points.copy(), ~shapely.intersects_xy(self._outside, points)
        nearest[is_in] = _nearest_points(self._outside, points[is_in])
        return nearest

    def bounds(self, antennas: Antennas, part: Indexes, cells: Cells) -> Floats:
        points = np.column_stack([cells.east, cells.north])
        if cells.radius.any():
            low, high = self._terrain.extremes(points, cells.radius)
        else:
            low = high = self._terrain.at(points)
        counts = ~np.isnan(high) & (antennas.farthest_m(cells) >= self._nearest - 1e-9).all(axis=1)
        raised = cells._replace(bottom=low + cells.bottom, top=high + cells.top)
        shares = np.zeros((len(points), len(self._nearest)))
        nearest = np.tile(self._nearest, (counts.sum(), 1))
        shares[counts] = antennas.bounds(Cells(*(each[counts] for each in raised)), nearest)
        return shares


def _nearest_points(shapes: Shapes | shapely.Geometry, points: Floats) -> Floats:
    nearest: Floats = shapely.get_coordinates(shapely.shortest_line(shapes, shapely.points(points)))
    return nearest[::2]
