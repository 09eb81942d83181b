"""The worst point of each place.

A place is covered with cells. A cell is dropped once its bound shows that it cannot beat the worst
point found so far, and the others are divided. So no beam can pass between two samples, and a long
fence far away costs only what its near parts do.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from stations.exposure.antenna.clearance import PERSON_HEIGHT_M
from stations.exposure.antenna.outlines import where_people_are
from stations.exposure.antenna.places import LonLat, Place
from stations.exposure.antenna.plane import Floats, Plane
from stations.exposure.rules.limits import OCCUPATIONAL_TIMES_PUBLIC, UNCONTROLLED, is_over

from .antennas import Antennas, Beams, Cells
from .points import Source

TOLERANCE = 0.015  # a result can be this much under the true one, unless that hides an excess
_SMALLEST_CELL_M = 2e-4
_MAX_CELLS = 40_000  # of one place at once. Past either limit, its bound is the answer

Indexes = NDArray[np.intp]


@dataclass(frozen=True)
class Worst:
    share_of_limit: float
    at: LonLat
    height_m: float


def worst_points(
    sources: Sequence[Source], places: Sequence[Place], lowest_deg: float = 0
) -> list[Worst]:
    """Of the sources' total. `lowest_deg` raises every minimum elevation that is under it."""
    plane = Plane(*next(source.position for source in sources if source.position))
    search = _Search(Antennas(sources, plane, lowest_deg), places)
    search.run()
    shares = np.maximum(search.best, search.unsettled) / search.limits
    positions = plane.to_degrees(search.at[:, :2]).tolist()
    return [
        Worst(share, (longitude, latitude), height)
        for share, (longitude, latitude), height in zip(
            shares.tolist(), positions, search.at[:, 2].tolist(), strict=True
        )
    ]


def are_in_beam(source: Source, places: Sequence[Place]) -> list[bool]:
    """Whether any point of each is in the beam itself."""
    assert source.position
    search = _Search(Beams([source], Plane(*source.position)), places)
    search.run()
    return [is_over(share) for share in np.maximum(search.best, search.unsettled).tolist()]


class _Search:
    """All places go through each step together, since a step's cost is mostly fixed."""

    def __init__(self, antennas: Antennas, places: Sequence[Place]) -> None:
        self._antennas = antennas
        self._shapes = np.array([where_people_are(place, antennas.plane) for place in places])
        floors = np.array([place.floor_m for place in places])
        self._bottom, self._top = np.minimum(floors, 0), floors + PERSON_HEIGHT_M
        self._nearest = shapely.distance(self._shapes[:, None], shapely.points(antennas.at))
        self.limits = np.array(
            [1 if place.tier == UNCONTROLLED else OCCUPATIONAL_TIMES_PUBLIC for place in places]
        )
        self.best, self.unsettled = np.full(len(places), -1.0), np.zeros(len(places))
        self.at = np.zeros((len(places), 3))

    def run(self) -> None:
        self._sample_facing_points()
        west, south, east, north = shapely.bounds(self._shapes).T
        half = np.maximum(east - west, north - south) / 2
        place = np.arange(len(self._shapes))
        cells = Cells(
            (west + east) / 2, (south + north) / 2, half * 2**0.5, self._bottom, self._top
        )
        while len(place):
            bounds = self._antennas.bounds(cells, self._nearest[place]).sum(axis=1)
            keep = self._could_beat(place, bounds)
            place, cells, bounds = place[keep], _some(cells, keep), bounds[keep]

            centers = np.column_stack([cells.east, cells.north])
            on_place = self._nearest_points(place, centers)
            touches = np.hypot(*(on_place - centers).T) <= cells.radius + 1e-9
            self._sample(place[touches], on_place[touches], cells.top[touches])
            keep = touches & self._could_beat(place, bounds)

            is_tiny = np.maximum(cells.radius, cells.top - cells.bottom) < _SMALLEST_CELL_M
            is_crowded = np.bincount(place[keep], minlength=len(self.best))[place] > _MAX_CELLS
            stuck = keep & (is_tiny | is_crowded)
            np.maximum.at(self.unsettled, place[stuck], bounds[stuck])
            keep &= ~stuck
            place, cells = _divided(place[keep], _some(cells, keep))

    def _could_beat(self, place: Indexes, bounds: Floats) -> NDArray[np.bool_]:
        # A place that is reported within its limit is within it, with no tolerance.
        enough = self.best * (1 + TOLERANCE)
        enough = np.where(self.best <= self.limits, np.minimum(enough, self.limits), enough)
        return bounds > enough[place] * (1 + 1e-12)

    def _sample_facing_points(self) -> None:
        """The worst point usually faces an antenna, at the top or at the antenna's own height."""
        spread = np.unique(np.linspace(0, len(self._antennas.at) - 1, 8).astype(int))
        place, antenna = (each.ravel() for each in np.meshgrid(range(len(self.best)), spread))
        facing = self._nearest_points(place, self._antennas.at[antenna])
        level = np.clip(self._antennas.center_m[antenna], self._bottom[place], self._top[place])
        heights = np.concatenate([self._top[place], level])
        self._sample(np.tile(place, 2), np.tile(facing, (2, 1)), heights)

    def _nearest_points(self, place: Indexes, points: Floats) -> Floats:
        lines = shapely.shortest_line(self._shapes[place], shapely.points(points))
        nearest: Floats = shapely.get_coordinates(lines)[::2]
        return nearest

    def _sample(self, place: Indexes, points: Floats, heights: Floats) -> None:
        totals = self._antennas.shares(points[:, 0], points[:, 1], heights).sum(axis=1)
        better = np.flatnonzero(totals > self.best[place] * (1 + 1e-12))
        by_level = better[np.argsort(-totals[better], kind="stable")]
        improved, first = np.unique(place[by_level], return_index=True)
        self.best[improved] = totals[by_level[first]]
        self.at[improved] = np.column_stack([points, heights])[by_level[first]]


def _some(cells: Cells, chosen: NDArray[np.bool_]) -> Cells:
    return Cells(*(column[chosen] for column in cells))


def _divided(place: Indexes, cells: Cells) -> tuple[Indexes, Cells]:
    """A cell that is taller than it is wide becomes two, and any other four."""
    is_tall = cells.top - cells.bottom > 2 * cells.radius
    tall, wide = _some(cells, is_tall), _some(cells, ~is_tall)
    middle, step = (tall.bottom + tall.top) / 2, wide.radius / 8**0.5
    parts = [tall._replace(top=middle), tall._replace(bottom=middle)] + [
        Cells(wide.east + x * step, wide.north + y * step, wide.radius / 2, wide.bottom, wide.top)
        for x in (-1, 1)
        for y in (-1, 1)
    ]
    places = np.concatenate([place[is_tall]] * 2 + [place[~is_tall]] * 4)
    return places, Cells(*(np.concatenate(columns) for columns in zip(*parts, strict=True)))
