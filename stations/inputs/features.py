"""The features of a map file: GeoJSON, GeoJSON lines, KML or a zipped shapefile.

The content decides the format. Places and buildings are both read from here.
"""

import codecs
import gzip
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import PurePosixPath

from .geojson import Feature, read_any_projection
from .kml import read_placemarks
from .parsers.base import ParseError, quote

FORMATS = "KML, KMZ, GeoJSON or a zipped shapefile"
_MOST_MEMBERS, _MOST_KML_BYTES = 1000, 30 * 2**20
_TEXTS = (".kml", ".geojson", ".geojsonl", ".geojsons", ".json", ".ndjson", ".jsonl")
_OF_A_SHAPEFILE = (".shp", ".dbf", ".prj", ".cpg")
_DAMAGE = (zipfile.BadZipFile, zlib.error, OSError, RuntimeError, EOFError, OverflowError)


class MapFile:
    """Iterate over the file once, and then read `notices`. Iterating can raise ParseError."""

    def __init__(self, content: bytes, most_bytes: int) -> None:
        """`most_bytes` limits the unpacked size of the file's shapes."""
        self._content, self._most_bytes = content, most_bytes
        self._links: list[tuple[str, str]] = []
        self._members: set[str] = set()
        # For the feature last yielded: its file in the archive, and whether that is in feet.
        self.layer, self.is_in_feet = "", False

    @property
    def notices(self) -> list[str]:
        return [
            f"The layer {quote(name)} is only a link to another file, and is not read. Open that "
            "file, and import it too."
            for name, address in self._links[:20]
            if address.removeprefix("./") not in self._members
        ]

    def __iter__(self) -> Iterator[Feature]:
        if not self._content.startswith(b"PK\x03\x04"):
            yield from self._of_text(self._unzipped())
            return
        files = self._unpacked()
        self._members = set(files)
        for name, content in files.items():
            path = PurePosixPath(name.lower())
            self.layer, self.is_in_feet = PurePosixPath(name).name, False
            if path.suffix in _TEXTS:
                yield from self._of_text(content)
            elif path.suffix == ".shp":
                from .shapefiles import Shapefile  # its libraries are slow to import

                beside = {n.lower(): each for n, each in files.items()}
                parts = {end: beside.get(str(path.with_suffix(end))) for end in _OF_A_SHAPEFILE}
                layer = Shapefile(path.name, parts)
                self.is_in_feet = layer.is_in_feet
                yield from layer

    def _too_large(self, most_bytes: int) -> ParseError:
        size = f"{most_bytes // 2**20} MB"
        return ParseError(f"The file holds over {size} of shapes. Save only those near the site.")

    def _unzipped(self) -> bytes:
        if not self._content.startswith(b"\x1f\x8b"):
            return self._content
        try:
            return gzip.GzipFile(fileobj=io.BytesIO(self._content)).read(self._most_bytes + 1)
        except _DAMAGE:
            raise ParseError("This compressed file is damaged. Download it again.") from None

    def _unpacked(self) -> dict[str, bytes]:
        """GDAL puts each layer of a KMZ in a file of its own, beside doc.kml."""
        files = {}
        try:
            with zipfile.ZipFile(io.BytesIO(self._content)) as archive:
                members = [
                    each
                    for each in archive.infolist()
                    if "__MACOSX/" not in each.filename
                    and each.filename.lower().endswith(_TEXTS + _OF_A_SHAPEFILE)
                ]
                size = sum(each.file_size for each in members)
                if len(members) > _MOST_MEMBERS or size > self._most_bytes:
                    raise self._too_large(self._most_bytes)
                for member in members:
                    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                        raise zipfile.BadZipFile  # the others unpack without a bound
                    with archive.open(member) as file:  # no further than the size that it states
                        files[member.filename] = file.read(member.file_size)
        except ParseError:
            raise
        except (*_DAMAGE, ValueError):
            raise ParseError("This archive is damaged or has a password. Save it again.") from None
        # A .json beside a shapefile or a KML may only describe it.
        if any(name.lower().endswith((".shp", ".kml")) for name in files):
            return {
                n: each
                for n, each in files.items()
                if not n.lower().endswith(".json") or b'"Feature"' in each
            }
        if not any(name.lower().endswith(_TEXTS) for name in files):
            raise ParseError(
                "This archive has no KML, GeoJSON or shapefile in it. From QGIS, export the layer "
                "as GeoJSON."
            )
        return files

    def _of_text(self, content: bytes) -> Iterator[Feature]:
        if len(content) > self._most_bytes:
            raise self._too_large(self._most_bytes)
        if content.startswith(b"\0\0\x27\x0a"):
            raise ParseError("A shapefile is several files. Zip this with its .dbf and its .prj.")
        text = _decoded(content).strip("\ufeff\0\x1a\x1e \t\r\n")
        if text.startswith("<") and len(content) > _MOST_KML_BYTES:
            raise self._too_large(_MOST_KML_BYTES)
        if text.startswith("<"):
            features, links = read_placemarks(text)
            self._links += links
            yield from features
        elif text.startswith("{"):
            yield from read_any_projection(text)
        else:
            raise ParseError(f"This is not {FORMATS}." if text else "The file is empty.")


def _decoded(content: bytes) -> str:
    """A wrong guess can only misspell a name, which the preview shows."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    if content.isascii():
        return content.decode()
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", content[:200])
    for encoding in ("utf-8", declared[1].decode() if declared else "cp1252"):
        with suppress(ValueError, LookupError):
            return content.decode(encoding).encode().decode()  # rejects lone surrogates
    return content.decode(errors="replace")
