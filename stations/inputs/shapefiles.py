"""The shapes of an Esri shapefile, as the features of a GeoJSON file would be read."""

import codecs
import io
import struct
from collections.abc import Iterator, Mapping
from itertools import pairwise, repeat

import shapefile
import shapely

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
        # pyshp gets open files, since it would download a name that is a URL. A stale index
        # would hide shapes, so it is not used.
        files = {e: io.BytesIO(c) for e in ("shp", "dbf") if (c := self._files[f".{e}"])}
        try:
            reader = shapefile.Reader(**files, encoding=self._encoding(), encodingErrors="replace")
            has_records = "dbf" in files
            records = reader.iterRecords(deleted_as_None=True) if has_records else repeat(None)
            for shape, record in zip(reader.iterShapes(), records, strict=has_records):
                if record is not None or not has_records:  # or else it is deleted
                    given = record.as_dict().items() if has_records else ()
                    properties = {name.casefold(): value for name, value in given}
                    is_solid = shape.shapeType == shapefile.MULTIPATCH
                    yield Feature(properties, list(self._parts(shape)), is_solid)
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
        rings = [points[slice(*span)] for span in spans]
        if kind != "outline" or len(rings) == 1:
            yield from (part_of(kind, each) for each in rings)
            return
        # A hole runs counterclockwise, but some programs write other rings that way too.
        outer = [shapely.Polygon(each) for each in rings if len(each) > 2 and shapefile.is_cw(each)]
        kept = [
            r for r in rings if shapefile.is_cw(r) or not shapely.contains_xy(outer, *r[0]).any()
        ]
        yield from (part_of(kind, each, len(kept) < len(rings)) for each in kept)
