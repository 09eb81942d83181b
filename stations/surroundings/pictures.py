"""The picture under a site's plan: an aerial GeoTIFF, or any picture that two points place."""

import cmath
import io
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image, ImageOps
from rasterio.enums import ColorInterp, Resampling
from rasterio.windows import Window

from stations.exposure.antenna.plane import Plane
from stations.inputs.parsers.base import ParseError, quote

from .area import Area
from .rasters import NoProjectionError, Raster, is_tiff, opened

_MOST_SIDE, _MOST_PIXELS = 4000, 50_000_000

# The longitude and latitude of its top left, top right and bottom left corners.
Corners = list[list[float]]


@dataclass(frozen=True)
class Picture:
    jpeg: bytes
    size: tuple[int, int]
    corners: Corners  # empty until it is placed


def read_picture(name: str, path: Path, area: Area) -> Picture:
    """Raises ParseError."""
    if is_tiff(path):
        try:
            with opened([(name, path)]) as (raster,):
                return _around_the_site(raster, area)
        except NoProjectionError:
            pass
    try:
        with Image.open(path, formats=("JPEG", "PNG", "TIFF", "WEBP")) as image:
            if math.prod(image.size) > _MOST_PIXELS:
                raise Image.DecompressionBombError
            image.thumbnail((_MOST_SIDE, _MOST_SIDE))
            upright = ImageOps.exif_transpose(image).convert("RGBA")
            return _kept(
                Image.alpha_composite(Image.new("RGBA", upright.size, "white"), upright), []
            )
    except (Image.DecompressionBombError, Image.DecompressionBombWarning):
        raise ParseError(f"{quote(name)} has over 50 megapixels. Crop it to the site.") from None
    except (OSError, ValueError, SyntaxError):
        raise ParseError(f"{quote(name)} is not a readable GeoTIFF, JPEG or PNG picture.") from None


def _kept(image: Image.Image, corners: Corners) -> Picture:
    image.convert("RGB").save(file := io.BytesIO(), "JPEG", quality=85)
    return Picture(file.getvalue(), image.size, corners)


def _around_the_site(raster: Raster, area: Area) -> Picture:
    edge, dataset = raster.to_cells(area.edge), raster.dataset
    first = np.maximum(np.floor(edge.min(axis=0)), 0)
    size = np.minimum(np.ceil(edge.max(axis=0)), raster.size) - first
    if not (size > 0).all():
        where = area.far_from(*raster.middle)
        raise ParseError(f"{quote(raster.name)} does not show the site. It {where}.")
    width, height = np.ceil(size * min(_MOST_SIDE / size.max(), 1)).astype(int).tolist()
    # Never a fourth band, nor its mask: aerial surveys put infrared there and call it alpha.
    bands = [
        _as_bytes(
            dataset.read(
                n,
                window=Window(*first, *size),
                out_shape=(height, width),
                resampling=Resampling.nearest,
            )
        )
        for n in range(1, 4 if dataset.count > 2 else 2)
    ]
    image = Image.fromarray(np.dstack(bands) if len(bands) > 1 else bands[0])
    if dataset.colorinterp[0] == ColorInterp.palette:
        colors = dataset.colormap(1)
        image.putpalette([each for n in range(256) for each in colors.get(n, (0, 0, 0))[:3]])
    corners = raster.to_degrees(first + size * [(0, 0), (1, 0), (0, 1)])
    return _kept(image, corners.tolist())


def _as_bytes(band: Any) -> Any:
    if band.dtype == np.uint8:
        return band
    band = np.nan_to_num(band.real.astype(np.float32))
    low, high = np.percentile(band[::8, ::8], (2, 98))
    return (np.clip((band - low) / (high - low or 1), 0, 1) * 255).astype(np.uint8)


def placed(
    size: tuple[int, int],
    pixels: tuple[complex, complex],
    position: tuple[float, float],
    distance_m: float,
    bearing_deg: float | None,
) -> Corners:
    """The first point is at `position`. Without a bearing for the second, north is up."""
    first, second = (each.conjugate() for each in pixels)  # rows run down
    per_pixel: complex = distance_m / abs(second - first)
    if bearing_deg is not None:
        per_pixel = cmath.rect(distance_m, math.radians(90 - bearing_deg)) / (second - first)
    corners = [(each - first) * per_pixel for each in (0, size[0], -1j * size[1])]
    found: Corners = Plane(*position).to_degrees([(c.real, c.imag) for c in corners]).tolist()
    return found
