"""Bare-earth elevations, on the grid that they came on. Positions are meters on a Plane."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from .plane import Floats, Plane

Heights = NDArray[np.float32]
_BESIDE = 1e-7  # of a cell


def quadratic_terms(east: Floats, north: Floats) -> Floats:
    return np.stack([np.ones_like(east), east, north, east**2, east * north, north**2], axis=-1)


@dataclass(frozen=True, eq=False)
class Grid:
    """The ground is interpolated between the centers of its cells, and NaN beside a void."""

    elevations_m: Heights  # its outermost cells are void
    # From quadratic_terms() to a column and a row. Over a site, any projection is that smooth.
    projection: Floats

    @cached_property
    def cell_m(self) -> float:
        """The length of a cell's shorter side."""
        return float(1 / np.hypot(*self.projection[1:3]).max())

    def to_cells(self, points: Floats) -> Floats:
        return quadratic_terms(*points.T) @ self.projection

    def to_meters(self, cells: Floats) -> Floats:
        inverse, points = np.linalg.inv(self.projection[1:3]), np.zeros(cells.shape)
        for _ in range(4):
            points += (cells - self.to_cells(points)) @ inverse
        return points

    def holds(self, points: Floats, radius_m: Floats | float = 0) -> NDArray[np.bool_]:
        cells, half = self.to_cells(points), self._half_widths(radius_m)
        last = np.array(self.elevations_m.shape[::-1]) - 2
        return np.asarray(((cells - half >= 1) & (cells + half <= last)).all(axis=1))

    def at(self, points: Floats) -> Floats:
        return self._interpolated(*self.to_cells(points).T)

    def extremes(self, points: Floats, radius_m: Floats) -> tuple[Floats, Floats]:
        """A lower and an upper bound on the ground's elevation in each circle."""
        cells, half = self.to_cells(points), self._half_widths(radius_m)
        first, last, found = cells - half, cells + half, np.empty((2, len(points)))
        is_small = half.max(axis=1) <= 0.5
        found[:, is_small] = self._between_centers(first[is_small], last[is_small])
        found[:, ~is_small] = self._of_blocks(first[~is_small], last[~is_small])
        return found[0], found[1]

    def void_edges(self) -> Floats:
        """The cells with a value that are next to a void, apart from the outermost ones."""
        void = np.isnan(self.elevations_m[1:-1, 1:-1])
        beside = np.zeros_like(void)
        beside[1:] |= void[:-1]
        beside[:-1] |= void[1:]
        beside[:, 1:] |= void[:, :-1]
        beside[:, :-1] |= void[:, 1:]
        return self.to_meters(np.argwhere(beside & ~void)[:, ::-1].astype(float) + 1)

    def _half_widths(self, radius_m: Floats | float) -> Floats:
        """Each radius in columns and rows, plus 2% because the scale varies across the grid."""
        return np.outer(radius_m, 1.02 * np.hypot(*self.projection[1:3]))

    def _interpolated(self, column: Floats, row: Floats) -> Floats:
        grid = self.elevations_m
        left = np.clip(column, 0, grid.shape[1] - 2).astype(int)
        top = np.clip(row, 0, grid.shape[0] - 2).astype(int)
        across, down = column - left, row - top
        width = grid.shape[1]
        first = top * width + left  # one flat index is much faster than a row and a column
        a, b, c, d = (grid.take(first + step) for step in (0, 1, width, width + 1))
        upper, lower = a + across * (b - a), c + across * (d - c)
        return np.asarray(upper + down * (lower - upper))

    def _between_centers(self, first: Floats, last: Floats) -> tuple[Floats, Floats]:
        """Exact extremes of boxes up to one cell wide: at a corner, or on a line of centers."""
        line = np.floor(last)
        beside = (np.clip(line + side, first, last) for side in (-_BESIDE, _BESIDE))
        columns, rows = np.stack([first, *beside, last]).transpose(2, 0, 1)
        values = self._interpolated(columns[:, None], rows[None, :]).reshape(16, -1)
        return np.fmin.reduce(values), np.fmax.reduce(values)

    def _of_blocks(self, first: Floats, last: Floats) -> Floats:
        """Bounds for larger boxes, from the four blocks of the pyramid that cover each one."""
        edge = np.array(self.elevations_m.shape[::-1]) - 1
        ends = np.clip([np.floor(first), np.ceil(last)], 0, edge).astype(int)
        levels = np.ceil(np.log2(np.maximum((ends[1] - ends[0]).max(axis=1), 1))).astype(int)
        found = np.empty((2, len(first)))
        for level in np.unique(levels).tolist():
            columns, rows = (ends[:, levels == level] >> level).transpose(2, 0, 1)
            lows, highs = (each[rows[:, None], columns[None, :]] for each in self._pyramid[level])
            found[:, levels == level] = np.fmin.reduce(lows, (0, 1)), np.fmax.reduce(highs, (0, 1))
        return found

    @cached_property
    def _pyramid(self) -> list[tuple[Heights, Heights]]:
        """The lowest and the highest of each block of 1, 2, 4 and more cells on a side."""
        levels = [(self.elevations_m, self.elevations_m)]
        while levels[-1][0].size > 1:
            lows, highs = levels[-1]
            levels.append((pooled(lows, 2, np.fmin), pooled(highs, 2, np.fmax)))
        return levels


def pooled(heights: Heights, size: int, extreme: np.ufunc) -> Heights:
    """The minimum or maximum (`extreme`) of each block of `size` by `size` cells."""
    for axis in (0, 1):
        heights = extreme.reduceat(heights, np.arange(0, heights.shape[axis], size), axis)
    return heights


@dataclass(frozen=True, eq=False)
class Terrain:
    plane: Plane
    radius_m: float  # that was kept, around the plane's origin
    # The antennas stand on the first grid. A second is coarser, wider, and never lower.
    grids: tuple[Grid, ...]

    def at(self, points: Floats) -> Floats:
        """NaN where there is no value."""
        near, *others = self.grids
        heights = near.at(points)
        for far in others:
            outside = ~near.holds(points)
            heights[outside] = far.at(points[outside])
        return np.where(np.hypot(*points.T) < 2 * self.radius_m, heights, np.nan)

    def extremes(self, points: Floats, radius_m: Floats) -> tuple[Floats, Floats]:
        near, *others = self.grids
        lows, highs = near.extremes(points, radius_m)
        for far in others:
            out = ~near.holds(points, radius_m)
            low, high = far.extremes(points[out], radius_m[out])
            lows[out], highs[out] = np.fmin(lows[out], low), np.fmax(highs[out], high)
        return lows, highs

    def is_whole(self, centers: Floats, radius_m: float) -> bool:
        """Whether the terrain has a value everywhere within `radius_m` of each center."""
        angles = np.linspace(0, 2 * np.pi, 720)
        ring = radius_m * np.column_stack([np.sin(angles), np.cos(angles)])
        edges = np.concatenate([grid.void_edges() for grid in self.grids])
        return bool(self.grids[0].holds(centers).all()) and not any(
            np.isnan(self.at(np.vstack([center, center + ring]))).any()
            or (np.hypot(*(edges - center).T) < radius_m).any()
            for center in centers
        )
