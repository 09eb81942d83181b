"""From tiles of elevations to the terrain that a site needs. Only that window is read."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from rasterio import features, fill

from stations.exposure.antenna.plane import Floats
from stations.exposure.antenna.terrain import Grid, Heights, Terrain, quadratic_terms
from stations.inputs.parsers.base import ParseError, quote
from stations.inputs.surroundings import TerrainLayer

from .area import Area
from .packing import digest_of, packed_terrain
from .rasters import Raster, opened
from .tiles import Tile, lattice

NEAR_SIDE, FAR_SIDE = 2600, 1000  # in cells. Beyond the near grid, the ground is coarser
_SHORE_M, _AGREE_M, _STEP_M, _CLIFF_M = 20, 15, 3, 50
_SMALL_VOID_M2, _SMALL_VOID_CELLS = 2500, 25


@dataclass(frozen=True)
class ReadTerrain:
    layer: TerrainLayer
    content: bytes
    ground_m: float  # at the first antenna
    notices: list[str]


@dataclass(frozen=True)
class _Window:
    padded: Heights  # in a frame of voids
    first: Floats  # the finest tile's cell that it starts at
    k: int  # each of its cells stands for k by k of that tile's

    @property
    def heights(self) -> Heights:
        return self.padded[1:-1, 1:-1]


def read_terrain(
    files: Sequence[tuple[str, Path]], area: Area, unit: str = "", stated_m: float | None = None
) -> ReadTerrain:
    """`unit` overrules the files' own. `stated_m` is the site's elevation. Raises ParseError."""
    with opened(files) as rasters:
        tiles = [Tile(each, area, unit) for each in rasters]
        near = sorted((each for each in tiles if each.meets_the_area), key=lambda t: t.rank)
        if not near:
            raise _elsewhere(tiles)
        terrain = _terrain(near, area)
        at, grids = np.array(area.antennas), terrain.grids
        if np.isnan(terrain.at(at)).any():
            raise _elsewhere(near)
        if not grids[0].holds(at).all():
            raise ParseError(
                "The antennas are too far from the site’s coordinates for so fine a grid. Move "
                "the site’s coordinates to the middle of the antennas, or use a coarser file."
            )
        used, ground_m = [each for each in near if each.is_used], float(terrain.at(at)[0])
        content, cell_m = packed_terrain(terrain), used[0].cell_m
        coarsest_m = max(near[0].cell_m * grids[-1].cell_m / grids[0].cell_m, used[-1].cell_m)
        layer = TerrainLayer(
            digest=digest_of(content),
            files=tuple(each.raster.name[:120] for each in used),
            radius_m=float(area.radius_m),
            cell_m=float(f"{cell_m:.2g}"),
            cell_count=sum(each.elevations_m.size for each in grids),
            unit=used[0].unit,
            far_cell_m=float(f"{coarsest_m:.2g}") if coarsest_m > 1.5 * cell_m else 0,
            credit="; ".join(dict.fromkeys(filter(None, (t.credit for t in used))))[:200],
            warnings=tuple(_warnings(used, grids[0], area, ground_m, stated_m)),
            is_unit_chosen=bool(unit),
        )
    notices = [f"The ground at the antenna is {ground_m:,.1f} m above sea level."]
    notices += [f"{t.where} It is not used." for t in tiles if t not in near]
    for tile in (each for each in used if not each.own_unit):
        why = ", as was chosen" if unit else ", as its projection is" if tile.unit == "ft" else ""
        notices.append(
            f"{quote(tile.raster.name)} does not say the unit of its elevations. They are read in "
            f"{'feet' if tile.unit == 'ft' else 'meters'}{why}."
        )
    return ReadTerrain(layer, content, ground_m, notices)


def _elsewhere(tiles: Sequence[Tile]) -> ParseError:
    where = " ".join(each.where for each in tiles[:4])
    if any(each.has_zero and not each.keeps_zeros for each in tiles):
        where += (
            f" Its zeros are taken for voids, since all its other ground near the site is "
            f"{_SHORE_M} m or more from sea level."
        )
    return ParseError(f"The terrain has no elevation under an antenna of the site. {where}")


def _terrain(tiles: Sequence[Tile], area: Area) -> Terrain:
    """Some files use 0 for a void without saying so. A 0 is ground only near sea level."""
    projection = _projection(tiles[0].raster, area)
    windows = list(_windows(tiles, area, projection[0]))
    is_inland = _SHORE_M <= min(each.lowest_m for each in tiles) < math.inf
    if any(each.has_zero for each in tiles) and not is_inland:
        for tile in tiles:  # a zero counts only where no tile has other ground
            tile.keeps_zeros = True
            for window in windows:
                tile.fill(window.heights, tiles[0].raster, window.first, window.k)
    grids = tuple(_grid(each, projection, tiles[0].cell_m) for each in windows)
    if any(each.is_resampled for each in tiles):
        _lower_under_antennas(grids[0], tiles, area)
    return Terrain(area.plane, area.radius_m, grids)


def _lower_under_antennas(grid: Grid, tiles: Sequence[Tile], area: Area) -> None:
    """Resampling raises the ground to keep its crests, and must not lift a beam with it."""
    for point in np.array(area.antennas)[:, None]:
        own = (each.at(area.plane.to_degrees(point)) for each in tiles)
        raised_m = grid.at(point)[0] - next(filter(math.isfinite, own), math.nan)
        if raised_m > 0.001:
            left, top = grid.to_cells(point)[0].astype(int)
            grid.elevations_m[top : top + 2, left : left + 2] -= raised_m


def _projection(base: Raster, area: Area) -> Floats:
    """From meters on the site's plane to the raster's cells."""
    radius, points = area.radius_m, lattice((-1, -1), (2, 2))
    cells = base.to_cells(area.plane.to_degrees(radius * points)) - 0.5
    fitted = np.linalg.lstsq(quadratic_terms(*points.T), cells)[0]
    return fitted / quadratic_terms(*np.full((2, 1), radius, float)).T


def _windows(tiles: Sequence[Tile], area: Area, site: Floats) -> Iterator[_Window]:
    """The near window, and a coarser far one if needed, on the grid of the finest tile.

    `site` is in that tile's cells. The other tiles fill its voids.
    """
    base = tiles[0].raster
    edge = base.to_cells(area.edge)
    held = np.vstack(
        [base.to_cells(t.raster.to_degrees(lattice((0, 0), t.raster.size))) for t in tiles]
    )
    first = np.floor(np.maximum(edge.min(axis=0) - 2, np.round(held.min(axis=0), 3)))
    last = np.ceil(np.minimum(edge.max(axis=0) + 2, np.round(held.max(axis=0), 3)))
    near_first = np.maximum(first, np.round(site) - NEAR_SIDE // 2)
    near_last = np.minimum(last, near_first + NEAR_SIDE)
    if (near_last <= near_first).any():
        raise _elsewhere(tiles)
    yield _land(tiles, near_first, near_last, 1)
    if (last - first > near_last - near_first).any():
        yield _land(tiles, first, last, math.ceil((last - first).max() / FAR_SIDE))


def _land(tiles: Sequence[Tile], first: Floats, last: Floats, k: int) -> _Window:
    """One window filled from the tiles, with every zero taken as a void. Raises ParseError."""
    width, height = np.ceil((last - first) / k).astype(int).tolist()
    window = _Window(np.full((height + 2, width + 2), np.nan, np.float32), first.astype(int), k)
    for tile in tiles:
        was_known = ~np.isnan(window.heights)
        rise_m = tile.fill(window.heights, tiles[0].raster, window.first, k)
        if was_known.any():
            # Ground can rise by a cell's width from one cell to the next.
            _check_step(tile, _rise_at_seam_m(window.heights, was_known), k * tiles[0].cell_m)
        if rise_m and tile.is_used:
            _check_step(tile, rise_m, 0)
    return window


def _grid(window: _Window, projection: Floats, cell_m: float) -> Grid:
    """In a coarse window, each cell is raised to the highest of its neighbors."""
    heights, k = window.heights, window.k
    if k > 1:
        around = np.lib.stride_tricks.sliding_window_view(window.padded, (3, 3))
        heights[:] = np.where(np.isnan(heights), np.nan, np.fmax.reduce(around, (2, 3)))
    shifted = projection / k
    shifted[0] += 1 - (window.first + (k - 1) / 2) / k
    _fill_small_voids(heights, (k * cell_m) ** 2)
    return Grid(window.padded, shifted)


def _rise_at_seam_m(heights: Heights, was_known: NDArray[np.bool_]) -> float:
    is_new, steps = ~(was_known | np.isnan(heights)), []
    sides = (np.s_[1:], np.s_[:-1]), (np.s_[:, 1:], np.s_[:, :-1])
    for new, old in (pair[::way] for pair in sides for way in (1, -1)):
        meets = is_new[new] & was_known[old]
        steps.append(heights[new][meets] - heights[old][meets])
    every = np.concatenate(steps)
    return float(np.median(every)) if len(every) > 3 else 0.0


def _check_step(tile: Tile, step_m: float, slack_m: float) -> None:
    """Raises ParseError."""
    if abs(step_m) > _STEP_M + slack_m:
        tile.step_m = step_m
    if abs(step_m) > _CLIFF_M + slack_m:
        raise ParseError(_step_in_words(tile))


def _step_in_words(tile: Tile) -> str:
    step = f"{abs(tile.step_m):,.0f} m {'higher' if tile.step_m > 0 else 'lower'}"
    return (
        f"{quote(tile.raster.name)} is {step} than the tile that it meets. Use tiles with one unit "
        "and one vertical datum."
    )


def _fill_small_voids(heights: Heights, cell_m2: float) -> None:
    void = np.isnan(heights)
    if not void.any() or void.all():
        return
    most = max(_SMALL_VOID_CELLS, int(_SMALL_VOID_M2 / cell_m2))
    # Pad with cells that have a value, so that the sieve always has some to merge a void into.
    framed = np.pad(void, (0, math.isqrt(most) + 1)).view(np.uint8)
    is_small = void & (features.sieve(framed, most + 1)[: len(void), : void.shape[1]] == 0)
    for top, left in np.unique(np.argwhere(is_small) // 500, axis=0) * 500:
        part = np.s_[max(top - 150, 0) : top + 650, max(left - 150, 0) : left + 650]
        filled = fill.fillnodata(heights[part].copy(), ~void[part], max_search_distance=150)
        heights[part] = np.where(is_small[part] & np.isnan(heights[part]), filled, heights[part])


def _warnings(
    tiles: Sequence[Tile], grid: Grid, area: Area, ground_m: float, stated_m: float | None
) -> Iterator[str]:
    """The tiles are those that are used, from the finest."""
    if stated_m is not None and abs(ground_m - stated_m) > _AGREE_M:
        yield (
            f"It puts the antenna’s ground at {ground_m:,.0f} m, and the site’s elevation is "
            f"{stated_m:,.0f} m. Check its unit, and the site’s coordinates."
        )
    for tile in (each for each in tiles if each.own_unit not in ("", each.unit)):
        yield (
            f"{quote(tile.raster.name)} says that it is in {tile.own_unit}, and is read in "
            f"{tile.unit}, as was chosen."
        )
    yield from (_step_in_words(each) for each in tiles if each.step_m)
    if (coarsest := tiles[-1]).cell_m > max(3, area.reach_m / 20):
        yield (
            f"Cells of {coarsest.cell_m:,.0f} m are coarse for a reach of {area.reach_m:,.0f} m. A "
            "bank or a knoll can hide between them. Use a finer file if there is one."
        )
    rows = grid.elevations_m[:: math.ceil(len(grid.elevations_m) / 300)]
    bends = abs(np.diff(rows, 2))
    # Bare ground seldom bends by 2 m from one small cell to the next. Walls and trees do.
    if tiles[0].cell_m <= 5 and (bends > 2).sum() > 0.02 * np.isfinite(bends).sum():
        yield (
            "It looks like a surface with trees and roofs, not bare earth. People and antennas "
            "would then be put on top of those. Use a DEM or DTM, not a DSM."
        )
