"""The areas of a grid that are over each of several levels.

A cell counts as over a level if any point of it can be, so nothing is lost between samples. Cells
are divided only where an edge can pass, so the work follows the edges' length and not the area.
"""

from collections.abc import Callable, Sequence
from typing import cast

import numpy as np
import shapely
from contourpy import contour_generator
from numpy.typing import NDArray

from stations.exposure.antenna.plane import Floats

_FIRST_CELLS = 16  # along each side
_MAX_CELLS = 30_000  # in one step. Past it, the edges stay coarser, on the safe side
_SMOOTHING = np.array([1, 2, 3, 2, 1]) / 9  # takes out the cells' stairs
_LEAST_SMOOTHED = 24  # corners. A smaller ring would shrink

# Gives an upper bound on the level in each box x0, x1, y0, y1. For a point, the exact level.
Bound = Callable[[Floats, Floats, Floats, Floats], Floats]


def areas_over(
    levels: Sequence[float], xs: Floats, ys: Floats, bound: Bound
) -> list[shapely.MultiPolygon]:
    """`xs` and `ys` are the cells' edges. Both must give the same power of two of cells."""
    ranks = _ranks(np.array(levels) * (1 + 1e-12), xs, ys, bound)
    stride = (len(xs) - 1) // len(ranks)
    return [_area(ranks > rank, xs[::stride], ys[::stride]) for rank in range(len(levels))]


def polygons_of(shape: shapely.Geometry) -> shapely.MultiPolygon:
    """Without the stray lines and points that cutting or repairing an area can leave."""
    parts = shapely.get_parts(shapely.get_parts(shape))
    return shapely.MultiPolygon([each for each in parts if each.area])


def _ranks(levels: Floats, xs: Floats, ys: Floats, bound: Bound) -> NDArray[np.int8]:
    """How many of the levels each cell can be over. A row is one y."""
    stride = (len(xs) - 1) // _FIRST_CELLS
    ranks = np.zeros((_FIRST_CELLS, _FIRST_CELLS), np.int8)
    is_open = np.ones(ranks.shape, bool)
    at_corners = np.full((len(ys), len(xs)), -1, np.int8)
    while True:
        row, column = np.nonzero(is_open)
        x, y = column * stride, row * stride
        highest = np.searchsorted(levels, bound(xs[x], xs[x + stride], ys[y], ys[y + stride]))
        ranks[row, column] = highest
        if stride == 1:
            return ranks
        corners = np.array([(y + i) * len(xs) + x + j for i in (0, stride) for j in (0, stride)])
        new = np.unique(corners[(at_corners.flat[corners] < 0) & (highest > 0)])
        x_new, y_new = xs[new % len(xs)], ys[new // len(xs)]
        at_corners.flat[new] = np.searchsorted(levels, bound(x_new, x_new, y_new, y_new))
        is_open[row, column] = (highest > 0) & (at_corners.flat[corners].min(axis=0) < highest)
        if 4 * is_open.sum() > _MAX_CELLS:
            return ranks
        ranks, is_open = ranks.repeat(2, 0).repeat(2, 1), is_open.repeat(2, 0).repeat(2, 1)
        stride //= 2


def _area(is_over: NDArray[np.bool_], xs: Floats, ys: Floats) -> shapely.MultiPolygon:
    if not is_over.any():
        return shapely.MultiPolygon()
    # Under one half, so that cells that touch at a corner are joined.
    traced = contour_generator(z=np.pad(is_over, 1), fill_type="OuterOffset").filled(0.4, 2)
    edges = np.arange(len(xs)) + 0.5

    def ring(points: Floats) -> Floats:
        x, y = map(_smoothed, points[:-1].T)
        return np.column_stack([np.interp(x, edges, xs), np.interp(y, edges, ys)])

    polygons = []
    for points, offsets in zip(*cast(tuple[list[Floats], list[Floats]], traced), strict=True):
        shell, *holes = map(ring, np.split(points, offsets[1:-1].astype(int)))
        polygons.append(shapely.Polygon(shell, holes))
    finest = min(np.diff(xs).min(), np.diff(ys).min())
    simple = shapely.simplify(polygons, np.maximum(finest / 4, shapely.length(polygons) / 1e4))
    return polygons_of(shapely.union_all(shapely.make_valid(simple)))


def _smoothed(values: Floats) -> Floats:
    if len(values) < _LEAST_SMOOTHED:
        return values
    return np.convolve(np.pad(values, len(_SMOOTHING) // 2, "wrap"), _SMOOTHING, "valid")
