"""One tile of elevations, read in meters onto the grid of the site's finest tile."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from rasterio import Affine, warp
from rasterio.windows import Window

from stations.exposure.antenna.plane import Floats
from stations.exposure.antenna.terrain import Heights, pooled
from stations.inputs.heights import UNITS
from stations.inputs.parsers.base import ParseError, quote

from .area import Area
from .rasters import Raster

_CELLS_AT_ONCE, _LEAST_OVERLAP = 1_000_000, 30
# Values outside this range are voids. So are the usual ones, which some files do not declare.
_LOWEST_M, _HIGHEST_M, _USUAL_VOIDS = -500, 9000, (-99, -999)


def lattice(first: Sequence[float] | Floats, size: Sequence[float] | Floats) -> Floats:
    steps = np.stack(np.meshgrid(*[np.linspace(0, 1, 9)] * 2), axis=-1).reshape(-1, 2)
    return np.asarray(np.add(first, steps * size))


class Tile:
    def __init__(self, raster: Raster, area: Area, unit: str) -> None:
        """Raises ParseError."""
        self.raster, kind = raster, raster.dataset.dtypes[0]
        if raster.dataset.count > 2 or "int8" in kind or "complex" in kind:
            raise ParseError(
                f"{quote(raster.name)} is a picture, and holds no elevations. Terrain is one band "
                "of heights, often called a DEM or DTM."
            )
        self.own_unit = _stated_unit(raster)
        self.unit = unit or self.own_unit or ("ft" if raster.projection.is_in_feet else "m")
        self.where = f"{quote(raster.name)} {area.far_from(*raster.middle)}."
        edge = raster.to_cells(area.edge)
        self.meets_the_area = bool(
            np.isfinite(edge).all()
            and (edge.max(axis=0) > 0).all()
            and (edge.min(axis=0) < raster.size).all()
        )
        # The longer side of one of the tile's cells.
        self.cell_m = 2 * area.radius_m / np.ptp(edge, axis=0).min() if self.meets_the_area else 1
        # Finest first. Among equals, the tile with the site, whose ground must not be resampled.
        site = edge.mean(axis=0)
        self.rank = (
            round(math.log(self.cell_m, 1.5) + 0.1),
            not ((site > 0) & (site < raster.size)).all(),
        )
        self.is_used = self.is_resampled = self.has_zero = self.keeps_zeros = False
        self.lowest_m = math.inf  # how near to 0 its other values come, of those that were read
        self.step_m = 0.0  # how much higher it is than the tiles before it, where they meet

    @property
    def credit(self) -> str:
        if self.raster.is_srtm:
            return "NASA Shuttle Radar Topography Mission"
        stated = " ".join(self.raster.dataset.tags().get("TIFFTAG_COPYRIGHT", "").split())
        return stated or "U.S. Geological Survey" * self.raster.name.upper().startswith("USGS")

    def fill(self, heights: Heights, base: Raster, first: Floats, k: int) -> float | None:
        """Fills the voids of a grid that starts at that cell of `base`, and is k times coarser.

        Returns how much higher the tile is than the grid, if they overlap.
        """
        own = lattice((0, 0), self.raster.size)
        on_base = own if base is self.raster else base.to_cells(self.raster.to_degrees(own))
        shift = np.round(on_base[0])
        is_aligned = np.allclose(on_base - shift, own, rtol=0, atol=0.01)
        cells = np.nan_to_num((on_base - first) / k)
        left, top = np.maximum(np.floor(cells.min(axis=0)) - 1, 0).astype(int).tolist()
        right, bottom = (
            np.minimum(np.ceil(cells.max(axis=0)) + 1, heights.shape[::-1]).astype(int).tolist()
        )
        finer = max(self.raster.size.max() / np.ptp(cells, axis=0).max(), 1)  # its cells to one
        step, rises = max(int(_CELLS_AT_ONCE / finer**2 / max(right - left, 1)), 1), []
        lacking = np.isnan(heights)
        if k > 1:  # another tile may have filled only part of a cell that is beside a void
            lacking |= sliding_window_view(np.pad(lacking, 1), (3, 3)).any(axis=(2, 3))
        for row in range(top, bottom if right > left else top, step):
            part = np.s_[row : min(row + step, bottom), left:right]
            strip, void = heights[part], lacking[part]
            if not void.any():
                continue
            corner, size = first + k * np.array([left, row]), k * np.array(strip.shape[::-1])
            if is_aligned:
                found = self._read((corner - shift).astype(int), size)
                found = pooled(found, k, np.fmax) if k > 1 else found
            else:
                found, self.is_resampled = self._resampled(base, corner, size, k), True
            if k == 1 and (both := ~(void | np.isnan(found))).sum() > _LEAST_OVERLAP:
                rises.append(np.median(found[both] - strip[both]))
            strip[void] = np.fmax(strip, found)[void]
            self.is_used |= bool(np.isfinite(found[void]).any())
        return float(np.median(rises)) if rises else None

    def at(self, degrees: Floats) -> float:
        """The ground at one point, between the centers of its own cells. NaN if it has none."""
        cell = self.raster.to_cells(degrees)[0] - 0.5
        around = self._read(first := np.floor(cell), np.array([2, 2]))
        across, down = cell - first
        weights = np.outer([1 - down, down], [1 - across, across]) * np.isfinite(around)
        return float(np.nansum(weights * around) / weights.sum()) if weights.any() else math.nan

    def _read(self, first: Floats, size: Floats) -> Heights:
        """In meters, and NaN outside the tile."""
        dataset, heights = self.raster.dataset, np.full(size[::-1].astype(int), np.nan, np.float32)
        start = np.maximum(first, 0).astype(int)
        held = np.minimum(first + size, self.raster.size).astype(int) - start
        if (held > 0).all():
            values = dataset.read(1, window=Window(*start, *held), masked=True)
            with np.errstate(over="ignore", invalid="ignore"):
                found = values.astype(float).filled(np.nan)
                found[np.isin(found, _USUAL_VOIDS if dataset.nodata is None else ())] = np.nan
                found = (found * dataset.scales[0] + dataset.offsets[0]) * UNITS[self.unit]
            found[~((found > _LOWEST_M) & (found < _HIGHEST_M))] = np.nan
            self.has_zero |= bool((is_zero := found == 0).any())
            self.lowest_m = np.fmin.reduce(abs(found[~is_zero]), initial=self.lowest_m)
            if not self.keeps_zeros:
                found[is_zero] = np.nan
            left, top = (start - first).astype(int)
            heights[top : top + held[1], left : left + held[0]] = found
        return heights

    def _resampled(self, base: Raster, corner: Floats, size: Floats, k: int) -> Heights:
        """This tile resampled onto a window of `base`, keeping the crests between cells."""
        own = self.raster.to_cells(base.to_degrees(lattice(corner, size)))
        first = np.maximum(np.floor(own.min(axis=0)) - 2, 0)
        held = np.minimum(np.ceil(own.max(axis=0)) + 2, self.raster.size) - first
        heights = np.full((size[::-1] // k).astype(int), np.nan, np.float32)
        if not (held > 0).all():
            return heights
        is_much_coarser = math.dist(own[0], own[8]) < size[0] / k / 2
        source = self._read(first, held)
        for how in ("bilinear", "max")[: 1 if is_much_coarser else 2]:
            warp.reproject(
                source,
                warped := np.full_like(heights, np.nan),
                src_transform=self.raster.dataset.transform @ Affine.translation(*first),
                src_crs=self.raster.projection.crs.to_2d().to_wkt(),
                dst_transform=base.dataset.transform
                @ Affine.translation(*corner)
                @ Affine.scale(k),
                dst_crs=base.projection.crs.to_2d().to_wkt(),
                src_nodata=np.nan,
                dst_nodata=np.nan,
                resampling=warp.Resampling[how],
            )
            heights = np.fmax(heights, warped)
        return heights


def _stated_unit(raster: Raster) -> str:
    vertical = [axis.unit_name for axis in raster.projection.crs.axis_info[2:]]
    for name in (each.lower() for each in (raster.dataset.units[0], *vertical) if each):
        if name.startswith(("ft", "us-ft")) or "foot" in name or "feet" in name:
            return "ft"
        if name == "m" or name.startswith("met"):
            return "m"
        if name.startswith(("cm", "mm", "dm", "centim", "millim", "decim", "inch")):
            raise ParseError(
                f"{quote(raster.name)} is in {quote(name)}. Save it in meters or feet."
            )
    return "m" if raster.is_srtm else ""
