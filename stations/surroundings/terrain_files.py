"""From tiles of elevations to the terrain that a site needs. Only that window is read."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import rasterio
from rasterio import features, fill, warp
from rasterio.windows import Window

from stations.exposure.antenna.plane import Floats
from stations.exposure.antenna.terrain import Grid, Heights, Terrain, pooled, quadratic_terms
from stations.inputs.heights import UNITS
from stations.inputs.parsers.base import ParseError, quote
from stations.inputs.surroundings import TerrainLayer

from .area import Area
from .packing import digest_of, packed_terrain
from .rasters import Raster, opened

NEAR_SIDE, FAR_SIDE = 2600, 1000  # cells. Past the first, the ground is kept coarser
_CELLS_AT_ONCE = 1_000_000
_LOWEST_M, _HIGHEST_M = -500, 9000  # any other value marks a void
_SMALL_VOID_M2, _SMALL_VOID_CELLS = 2500, 25


@dataclass(frozen=True)
class ReadTerrain:
    layer: TerrainLayer
    content: bytes
    ground_m: float  # at the first antenna
    notices: list[str]


def read_terrain(files: Sequence[tuple[str, Path]], area: Area, unit: str = "") -> ReadTerrain:
    """`unit` overrules what the files say of their elevations. Raises ParseError."""
    with opened(files) as rasters:
        tiles = [_Tile(each, area, unit) for each in rasters]
        near = sorted((each for each in tiles if each.meets_the_area), key=lambda t: t.cell_m)
        if not near:
            raise _elsewhere(tiles, area)
        terrain = Terrain(area.plane, area.radius_m, tuple(_grids(near, area)))
        at = np.array(area.antennas)
        if np.isnan(terrain.at(at)).any():
            raise _elsewhere(near, area)
        if not terrain.grids[0].holds(at).all():
            raise ParseError(
                "The antennas are too far from the site’s coordinates for so fine a grid. Move "
                "those to their middle, or use a coarser file."
            )
        notices = [f"{t.where} It is not used." for t in tiles if t not in near]
        notices += [
            f"{quote(t.raster.name)} does not say the unit of its elevations. They are read in "
            f"{'feet, as its projection is' if t.unit == 'ft' else 'meters'}."
            for t in near
            if t.is_unit_assumed
        ]
        content, grids = packed_terrain(terrain), terrain.grids
        layer = TerrainLayer(
            digest=digest_of(content),
            files=tuple(each.raster.name[:120] for each in near),
            radius_m=float(area.radius_m),
            cell_m=float(f"{near[0].cell_m:.2g}"),
            cell_count=sum(each.elevations_m.size for each in grids),
            unit=near[0].unit,
            far_cell_m=float(f"{near[0].cell_m * grids[-1].cell_m / grids[0].cell_m:.2g}")
            * (len(grids) > 1),
            credit=_credit(near[0].raster),
            warnings=tuple(_warnings(near[0], grids[0], area)),
        )
    return ReadTerrain(layer, content, float(terrain.at(at)[0]), notices)


class _Tile:
    def __init__(self, raster: Raster, area: Area, unit: str) -> None:
        dataset, self.raster = raster.dataset, raster
        if (
            dataset.count > 2
            or np.dtype(dataset.dtypes[0]).kind not in "iuf"
            or "int8" in dataset.dtypes[0]
        ):
            raise ParseError(
                f"{quote(raster.name)} is a picture, and holds no elevations. Terrain is one band "
                "of heights, often called a DEM or DTM."
            )
        stated = unit or _stated_unit(raster)
        self.unit = stated or ("ft" if raster.projection.is_in_feet else "m")
        self.is_unit_assumed = not stated
        self.where = f"{quote(raster.name)} {area.far_from(*raster.middle)}."
        edge = raster.to_cells(area.edge)
        self.meets_the_area = bool(
            np.isfinite(edge).all()
            and (edge.max(axis=0) > 0).all()
            and (edge.min(axis=0) < raster.size).all()
        )
        # Its longer side.
        self.cell_m = 2 * area.radius_m / np.ptp(edge, axis=0).min() if self.meets_the_area else 0

    def read(self, left: int, top: int, width: int, height: int) -> Heights:
        """In meters, and NaN outside the tile."""
        dataset, heights = self.raster.dataset, np.full((height, width), np.nan, np.float32)
        columns = max(left, 0), min(left + width, dataset.width)
        rows = max(top, 0), min(top + height, dataset.height)
        if columns[0] < columns[1] and rows[0] < rows[1]:
            values = dataset.read(1, window=Window.from_slices(rows, columns), masked=True)
            with np.errstate(over="ignore", invalid="ignore"):
                found = values.astype(float).filled(np.nan) * dataset.scales[0] + dataset.offsets[0]
            found *= UNITS[self.unit]
            found[~((found > _LOWEST_M) & (found < _HIGHEST_M))] = np.nan
            heights[rows[0] - top : rows[1] - top, columns[0] - left : columns[1] - left] = found
        return heights

    def read_on(self, base: Raster, left: int, top: int, width: int, height: int) -> Heights:
        """The same, of a window of another raster's grid."""
        own = self.raster.to_cells(base.to_degrees(_lattice((left, top), (width, height))))
        first = np.maximum(np.floor(own.min(axis=0)) - 2, 0).astype(int)
        size = np.minimum(np.ceil(own.max(axis=0)) + 2, self.raster.size).astype(int) - first
        heights = np.full((height, width), np.nan, np.float32)
        if (size > 0).all():
            warp.reproject(
                self.read(*first.tolist(), *size.tolist()),
                heights,
                src_transform=self.raster.dataset.transform @ rasterio.Affine.translation(*first),
                src_crs=self.raster.projection.crs.to_2d().to_wkt(),
                dst_transform=base.dataset.transform @ rasterio.Affine.translation(left, top),
                dst_crs=base.projection.crs.to_2d().to_wkt(),
                src_nodata=np.nan,
                dst_nodata=np.nan,
                resampling=warp.Resampling.bilinear,
            )
        return heights


def _stated_unit(raster: Raster) -> str:
    vertical = [axis.unit_name for axis in raster.projection.crs.axis_info[2:]]
    for name in (each.lower() for each in (raster.dataset.units[0], *vertical) if each):
        if name.startswith(("ft", "us-ft")) or "foot" in name or "feet" in name:
            return "ft"
        if name == "m" or name.startswith("met"):
            return "m"
    return "m" if raster.is_srtm else ""


def _elsewhere(tiles: Sequence[_Tile], area: Area) -> ParseError:
    where = " ".join(each.where for each in tiles[:4])
    return ParseError(f"The terrain has no elevation under an antenna of the site. {where}")


def _lattice(first: Sequence[float] | Floats, size: Sequence[float] | Floats) -> Floats:
    steps = np.stack(np.meshgrid(*[np.linspace(0, 1, 9)] * 2), axis=-1).reshape(-1, 2)
    return np.asarray(np.add(first, steps * size))


def _grids(tiles: Sequence[_Tile], area: Area) -> Iterator[Grid]:
    """On the grid of the finest tile. The others fill what that lacks."""
    base, radius = tiles[0].raster, area.radius_m
    points = _lattice((-1, -1), (2, 2))
    cells = base.to_cells(area.plane.to_degrees(radius * points)) - 0.5
    fitted = np.linalg.lstsq(quadratic_terms(*points.T), cells)[0]
    projection = fitted / quadratic_terms(*np.full((2, 1), radius, float)).T

    edge = base.to_cells(area.edge)
    held = np.vstack(
        [base.to_cells(t.raster.to_degrees(_lattice((0, 0), t.raster.size))) for t in tiles]
    )
    first = np.floor(np.maximum(edge.min(axis=0) - 2, np.round(held.min(axis=0), 3)))
    last = np.ceil(np.minimum(edge.max(axis=0) + 2, np.round(held.max(axis=0), 3)))
    near_first = np.maximum(first, np.round(projection[0]) - NEAR_SIDE // 2)
    near_last = np.minimum(last, near_first + NEAR_SIDE)
    if (near_last <= near_first).any():
        raise _elsewhere(tiles, area)
    yield _grid(tiles, projection, near_first, near_last, 1)
    if (last - first > near_last - near_first).any():
        yield _grid(tiles, projection, first, last, math.ceil((last - first).max() / FAR_SIDE))


def _grid(tiles: Sequence[_Tile], projection: Floats, first: Floats, last: Floats, k: int) -> Grid:
    """Each of its cells stands for k by k of the first tile's, and is as high as any near it."""
    (left, top), (width, height) = first.astype(int).tolist(), (last - first).astype(int).tolist()
    padded = np.full((math.ceil(height / k) + 2, math.ceil(width / k) + 2), np.nan, np.float32)
    heights, step = padded[1:-1, 1:-1], k * max(_CELLS_AT_ONCE // (width * k), 1)
    for row in range(0, height, step):
        window = left, top + row, width, min(step, height - row)
        strip = tiles[0].read(*window)
        for tile in tiles[1:]:
            if (void := np.isnan(strip)).any():
                strip[void] = tile.read_on(tiles[0].raster, *window)[void]
        heights[row // k : (row + step) // k] = pooled(strip, k, np.fmax) if k > 1 else strip
    if k > 1:
        around = np.lib.stride_tricks.sliding_window_view(padded, (3, 3))
        heights[:] = np.where(np.isnan(heights), np.nan, np.fmax.reduce(around, (2, 3)))
    shifted = projection / k
    shifted[0] += 1 - (first + (k - 1) / 2) / k
    _fill_small_voids(heights, (k * tiles[0].cell_m) ** 2)
    return Grid(padded, shifted)


def _fill_small_voids(heights: Heights, cell_m2: float) -> None:
    void = np.isnan(heights)
    if not void.any() or void.all():
        return
    most = max(_SMALL_VOID_CELLS, int(_SMALL_VOID_M2 / cell_m2))
    # In a frame of cells that have a value, so that no void can be all that is sieved.
    framed = np.pad(void, (0, math.isqrt(most) + 1)).view(np.uint8)
    is_small = void & (features.sieve(framed, most + 1)[: len(void), : void.shape[1]] == 0)
    for top, left in np.unique(np.argwhere(is_small) // 500, axis=0) * 500:
        part = np.s_[max(top - 150, 0) : top + 650, max(left - 150, 0) : left + 650]
        filled = fill.fillnodata(heights[part].copy(), ~void[part], max_search_distance=150)
        heights[part] = np.where(is_small[part] & np.isnan(heights[part]), filled, heights[part])


def _credit(raster: Raster) -> str:
    if raster.is_srtm:
        return "NASA Shuttle Radar Topography Mission"
    stated = " ".join(raster.dataset.tags().get("TIFFTAG_COPYRIGHT", "").split())[:200]
    return stated or "U.S. Geological Survey" * raster.name.upper().startswith("USGS")


def _warnings(tile: _Tile, grid: Grid, area: Area) -> Iterator[str]:
    if tile.cell_m > max(3, area.reach_m / 20):
        yield (
            f"Its cells of {tile.cell_m:,.0f} m are coarse for a reach of {area.reach_m:,.0f} m. "
            "A bank or a knoll can hide between them. Use a finer file if there is one."
        )
    rows = grid.elevations_m[:: math.ceil(len(grid.elevations_m) / 300)]
    bends = abs(np.diff(rows, 2))
    # Bare ground seldom bends by 2 m from one small cell to the next. Walls and trees do.
    if tile.cell_m <= 5 and (bends > 2).sum() > 0.02 * np.isfinite(bends).sum():
        yield (
            "It looks like a surface with trees and roofs, not bare earth. People and antennas "
            "would then be put on top of those. Use a DEM or DTM, not a DSM."
        )
