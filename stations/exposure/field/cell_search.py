"""The point of a region that scores highest, such as by its share of a limit.

The region is covered with cells. A cell is dropped once its bound shows that it cannot beat the
best point so far, and the others are divided. So no beam can pass between two samples, and what is
far from every beam costs next to nothing. All of a region's parts go through each step together,
since a step's cost is mostly fixed.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from stations.exposure.antenna.plane import Floats

from .antennas import Antennas, Cells

TOLERANCE = 0.015  # a share can be this much under the true one, unless that hides an excess
_SMALLEST_CELL_M, _AT_ONCE = 2e-4, 20_000

Indexes = NDArray[np.intp]
# Gives an upper bound on the score in each cell. For a point, that is its exact score.
Score = Callable[[Indexes, Cells], Floats]
# Given each part's best score so far, gives the bound above which a cell is worth dividing.
Enough = Callable[[Floats], Floats]


class Region(Protocol):
    """Where people are, in numbered parts."""

    most_cells: int  # for one part in one step. With more, the part's bound is its score

    def cover(self) -> Cells:
        """One cell around each part."""

    def likely_points(self) -> Iterator[tuple[Indexes, Cells]]:
        """Points that are likely to score high, which the search tries first."""

    def nearest_points(self, part: Indexes, points: Floats) -> Floats: ...

    def bounds(self, antennas: Antennas, part: Indexes, cells: Cells) -> Floats:
        """An upper bound on each antenna's share, over the points of each cell in its part."""


@dataclass
class Found:
    """The result of a search, with one entry for each part."""

    best: Floats  # -1 if it has no point
    at: Floats  # east, north and the height as the region measures it
    unsettled: Floats  # the highest bound of the cells that could not be divided further

    @property
    def scores(self) -> Floats:
        return np.maximum(self.best, self.unsettled)


def points_at(points: Floats, heights: Floats) -> Cells:
    return Cells(points[:, 0], points[:, 1], np.zeros(len(points)), heights, heights)


def total_in(region: Region, antennas: Antennas) -> Score:
    return lambda part, cells: region.bounds(antennas, part, cells).sum(axis=1)


def exact_within(limits: Floats) -> Enough:
    """Allows TOLERANCE, except where that could report an excess as within the limit."""

    def enough(best: Floats) -> Floats:
        more = best * (1 + TOLERANCE)
        return np.where(best <= limits, np.minimum(more, limits), more)

    return enough


def search(region: Region, score: Score, enough: Enough) -> Found:
    cells = region.cover()
    part = np.arange(count := len(cells.east))
    found = Found(np.full(count, -1.0), np.zeros((count, 3)), np.zeros(count))

    def scored(part: Indexes, cells: Cells) -> Floats:
        """Scores in batches, since each cell takes memory for every antenna."""
        some = (slice(start, start + _AT_ONCE) for start in range(0, max(len(part), 1), _AT_ONCE))
        return np.concatenate([score(part[each], _some(cells, each)) for each in some])

    def sample(part: Indexes, points: Cells) -> None:
        scores = scored(part, points)
        better = np.flatnonzero(scores > found.best[part] * (1 + 1e-12))
        by_score = better[np.argsort(-scores[better], kind="stable")]
        improved, first = np.unique(part[by_score], return_index=True)
        found.best[improved] = scores[by_score[first]]
        found.at[improved] = np.column_stack([*points[:2], points.top])[by_score[first]]

    def could_beat(part: Indexes, bounds: Floats) -> NDArray[np.bool_]:
        return bounds > enough(found.best)[part] * (1 + 1e-12)

    for likely in region.likely_points():
        sample(*likely)
    while len(part):
        bounds = scored(part, cells)
        keep = could_beat(part, bounds)
        part, cells, bounds = part[keep], _some(cells, keep), bounds[keep]

        centers = np.column_stack([cells.east, cells.north])
        inside = region.nearest_points(part, centers)
        touches = np.hypot(*(inside - centers).T) <= cells.radius + 1e-9
        sample(part[touches], points_at(inside[touches], cells.top[touches]))
        keep = touches & could_beat(part, bounds)

        is_tiny = np.maximum(cells.radius, cells.top - cells.bottom) < _SMALLEST_CELL_M
        is_crowded = np.bincount(part[keep], minlength=count)[part] > region.most_cells
        stuck = keep & (is_tiny | is_crowded)
        np.maximum.at(found.unsettled, part[stuck], bounds[stuck])
        leads = stuck & (bounds == found.unsettled[part]) & (bounds > found.best[part])
        found.at[part[leads]] = np.column_stack([inside, cells.top])[leads]
        keep &= ~stuck
        part, cells = _divided(part[keep], _some(cells, keep))
    return found


def _some(cells: Cells, chosen: NDArray[np.bool_] | slice) -> Cells:
    return Cells(*(column[chosen] for column in cells))


def _divided(part: Indexes, cells: Cells) -> tuple[Indexes, Cells]:
    """A cell that is taller than it is wide becomes two, and any other four."""
    is_tall = cells.top - cells.bottom > 2 * cells.radius
    tall, wide = _some(cells, is_tall), _some(cells, ~is_tall)
    middle, step = (tall.bottom + tall.top) / 2, wide.radius / 8**0.5
    pieces = [tall._replace(top=middle), tall._replace(bottom=middle)] + [
        Cells(wide.east + x * step, wide.north + y * step, wide.radius / 2, wide.bottom, wide.top)
        for x in (-1, 1)
        for y in (-1, 1)
    ]
    parts = np.concatenate([part[is_tall]] * 2 + [part[~is_tall]] * 4)
    return parts, Cells(*(np.concatenate(columns) for columns in zip(*pieces, strict=True)))
