"""Opens a GeoTIFF or an SRTM tile, zipped or not, without letting GDAL open any other file."""

import io
import math
import re
import shutil
import tempfile
import warnings
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import rasterio
from rasterio.errors import NotGeoreferencedWarning, RasterioError

from stations.exposure.antenna.plane import Floats
from stations.inputs.parsers.base import ParseError, quote
from stations.inputs.projections import Projection

from .limits import MOST_RASTER_BYTES, MOST_TILES

_TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_SRTM_NAME = re.compile(r"([NS])([0-9]{2})([EW])([0-9]{3})", re.I)
_SRTM_SIDES = {2 * side**2: side for side in (1201, 3601)}  # by the file's size
_MOST_BLOCK_BYTES = 64 * 2**20
# GDAL must not look for sidecar files or use the network, and its cache stays small.
_GDAL = {
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": False,
    "GDAL_CACHEMAX": 16 * 2**20,
    "GTIFF_REPORT_COMPD_CS": True,
    "PROJ_NETWORK": False,
}


class NoProjectionError(ParseError):
    pass


@dataclass(frozen=True)
class Raster:
    name: str
    dataset: Any
    projection: Projection
    is_srtm: bool

    def to_cells(self, lon_lat: Floats) -> Floats:
        """Columns and rows, from the corner of the first cell."""
        xs, ys = np.transpose(self.projection.from_degrees(lon_lat.tolist()))
        if self.projection.crs.is_geographic and self.dataset.bounds.left >= 180:
            xs %= 360
        with np.errstate(invalid="ignore"):
            return np.column_stack(~self.dataset.transform @ (xs, ys))

    def to_degrees(self, cells: Floats) -> Floats:
        points = np.column_stack(self.dataset.transform @ tuple(cells.T))
        degrees = np.array(self.projection.to_degrees(points.tolist()))
        degrees[(degrees[:, 0] > 180) & (degrees[:, 0] <= 360), 0] -= 360
        return degrees

    @property
    def size(self) -> Floats:
        return np.array([self.dataset.width, self.dataset.height], float)

    @property
    def middle(self) -> list[float]:
        return self.to_degrees(self.size[None] / 2)[0].tolist()  # type: ignore[no-any-return]


@contextmanager
def opened(files: Sequence[tuple[str, Path]]) -> Iterator[list[Raster]]:
    """Each file with the name that the user knows it by. Raises ParseError, in the block too."""
    with ExitStack() as stack:
        stack.enter_context(rasterio.Env(**_GDAL))
        members = [each for name, path in files for each in _members(name, path, stack)]
        if len(members) > MOST_TILES:
            raise ParseError(f"These are over {MOST_TILES} tiles. Choose those around the site.")
        name = ""
        try:
            rasters = []
            for name, path in members:
                rasters.append(_raster(name, path, stack))
            name = ", ".join(each for each, _ in members)
            yield rasters
        except RasterioError:
            raise ParseError(
                f"{quote(name, 80)} is damaged or cut short. Download it again."
            ) from None


def _start(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(4)


def is_tiff(path: Path) -> bool:
    return _start(path) in _TIFF


def _members(name: str, path: Path, stack: ExitStack) -> Iterator[tuple[str, Path]]:
    if _start(path) != b"PK\x03\x04":
        yield name, path
        return
    folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
    try:
        with zipfile.ZipFile(path) as archive:
            members = [
                each
                for each in archive.infolist()
                if "__MACOSX/" not in each.filename
                and each.filename.lower().endswith((".hgt", ".tif", ".tiff"))
            ]
            size = sum(each.file_size for each in members)
            if len(members) > MOST_TILES or size > MOST_RASTER_BYTES:
                raise ParseError(
                    f"{quote(name)} holds too much. Zip only the tiles that are needed."
                )
            if not members:
                raise ParseError(f"{quote(name)} has no .tif or .hgt file in it.")
            for number, member in enumerate(members):
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise zipfile.BadZipFile  # the others unpack without a bound
                with archive.open(member) as packed, (folder / str(number)).open("wb") as file:
                    shutil.copyfileobj(packed, file)
                yield PurePosixPath(member.filename).name, folder / str(number)
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError):
        raise ParseError(f"{quote(name)} is damaged or has a password.") from None


def _raster(name: str, path: Path, stack: ExitStack) -> Raster:
    is_srtm = not is_tiff(path)
    if is_srtm:
        dataset = _srtm(name, path, stack)
    else:
        with warnings.catch_warnings(action="ignore", category=NotGeoreferencedWarning):
            # Python opens it, since GDAL takes some names for URLs. Overviews can be other files.
            dataset = rasterio.open(
                "raster",
                driver="GTiff",
                opener=lambda asked, mode="rb": _only(path, asked),
                GEOREF_SOURCES="INTERNAL",
                OVERVIEW_LEVEL="NONE",
            )
        stack.enter_context(dataset)
    if not dataset.crs or dataset.transform.is_identity or dataset.transform.is_degenerate:
        raise NoProjectionError(
            f"{quote(name)} does not say where on the earth it lies. Save it as a GeoTIFF with its "
            "projection."
        )
    block = math.prod(dataset.block_shapes[0]) * dataset.count
    if block * np.dtype(dataset.dtypes[0].replace("_int16", "64")).itemsize > _MOST_BLOCK_BYTES:
        raise ParseError(f"{quote(name)} is stored in one large piece. Save it as a tiled GeoTIFF.")
    return Raster(name, dataset, Projection(dataset.crs.to_wkt()), is_srtm)


def _only(path: Path, asked: str) -> io.BufferedReader:
    if asked != "raster":
        raise FileNotFoundError(asked)
    return path.open("rb")


def _srtm(name: str, path: Path, stack: ExitStack) -> Any:
    """An SRTM tile's name gives its southwest corner, and its file size the number of cells."""
    side, corner = _SRTM_SIDES.get(path.stat().st_size), _SRTM_NAME.search(name)
    if _start(path).startswith((b"\x89PNG", b"\xff\xd8\xff")):
        raise NoProjectionError(f"{quote(name)} is a picture, and holds no elevations.")
    if not side:
        cause = "is cut short" if name.lower().endswith(".hgt") else "is no GeoTIFF or .hgt file"
        raise ParseError(f"{quote(name)} {cause}.")
    if not corner:
        raise ParseError(
            f"{quote(name)} needs its original name, such as N44W072.hgt, for its position."
        )
    south = int(corner[2]) * (1 if corner[1] in "Nn" else -1)
    west, step = int(corner[4]) * (1 if corner[3] in "Ee" else -1), 1 / (side - 1)
    transform = rasterio.Affine(step, 0, west - step / 2, 0, -step, south + 1 + step / 2)
    memory = stack.enter_context(rasterio.MemoryFile())
    layout = {"width": side, "height": side, "count": 1, "dtype": "int16", "compress": "deflate"}
    with memory.open("GTiff", **layout, crs="EPSG:4326", transform=transform) as written:
        written.write(np.fromfile(path, ">i2").reshape(side, side).astype("int16"), 1)
    return stack.enter_context(memory.open())
