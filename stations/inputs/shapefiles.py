"""The shapes of an Esri shapefile, as the features of a GeoJSON file would be read."""

import codecs
import io
import struct
from collections.abc import Iterator, Mapping
from itertools import pairwise, zip_longest

import shapefile

from .geojson import Feature, Part, part_of
from .parsers.base import ParseError, quote
from .projections import Projection

_SHAPES = {"POINT": "point", "MULTIPOINT": "point", "POLYLINE": "line", "POLYGON": "outline"}


class Shapefile:
    def __init__(self, name: str, files: Mapping[str, bytes | None]) -> None:
        """`files` are by their endings, as “.shp”. Raises ParseError."""
        self._name, self._files = name, files
        if not (definition := files[".prj"]):
            raise ParseError(
                f"{quote(name)} has no .prj file beside it, so its projection is not known. Zip "
                "that with it."
            )
        self._projection = Projection(definition.decode("utf-8-sig", "replace").strip())
        self.is_in_feet = self._projection.is_in_feet

    def __iter__(self) -> Iterator[Feature]:
        # Given files, and never a name: pyshp would fetch one that is an address.
        files = {e: io.BytesIO(c) for e in ("shp", "shx", "dbf") if (c := self._files[f".{e}"])}
        try:
            reader = shapefile.Reader(**files, encoding=self._encoding(), encodingErrors="replace")
            records = reader.iterRecords(deleted_as_None=True) if "dbf" in files else None
            for shape, record in zip_longest(reader.iterShapes(), records or ()):
                if record is not None:
                    given = {name.casefold(): value for name, value in record.as_dict().items()}
                    yield Feature(given, list(self._parts(shape)))
                elif records is None:
                    yield Feature({}, list(self._parts(shape)))
        except ParseError:
            raise
        except (
            shapefile.ShapefileException,
            struct.error,
            ValueError,
            LookupError,
            AttributeError,
        ):
            raise ParseError(f"{quote(self._name)} is damaged. Export it again.") from None

    def _encoding(self) -> str:
        named = (self._files[".cpg"] or b"").decode("ascii", "replace").strip()
        try:
            return codecs.lookup(f"cp{named}" if named.isdecimal() else named).name
        except (LookupError, ValueError):
            return "cp1252"

    def _parts(self, shape: shapefile.Shape) -> Iterator[Part]:
        kind = _SHAPES.get(shape.shapeTypeName.rstrip("ZM"))
        if not kind or not shape.points:
            return
        points = self._projection.to_degrees(shape.points)
        starts = range(len(points)) if kind == "point" else shape.parts
        spans = list(pairwise([*starts, len(points)]))
        # A hole runs counterclockwise, but some programs write every ring that way.
        outer = [s for s in spans if kind != "outline" or shapefile.is_cw(shape.points[slice(*s)])]
        for span in outer or spans:
            yield part_of(kind, points[slice(*span)], 0 < len(outer) < len(spans))
