"""Places as GeoJSON (RFC 7946): read as programs write it, and stored in one form.

The stored form is text, so that no database reorders a key or respells a number in it.
"""

import json
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import msgspec

from stations.exposure.antenna.places import KINDS, LonLat, Place

from .parsers.base import Assumed, Context, ParseError, quote
from .parsers.quantities import LENGTH
from .parsers.words import Text

PLACE_NAME_LENGTH = 120
MAX_TEXT_LENGTH = 500_000
_DECIMALS = 8  # of a degree: a millimeter
_TYPES = {"point": "Point", "line": "LineString", "outline": "Polygon"}
_SHAPES = {name: shape for shape, name in _TYPES.items()}
_BETWEEN_VALUES = re.compile(r"[\s,\x1e]+")  # RFC 8142 starts each with a record separator
_TAG = re.compile(r'"([^"]{1,60})"=>"([^"]{0,200})"')
_IN_DEGREES = re.compile(r"(CRS:?8[34]|\b4326|\b4269|\b4979|\b631[89])$", re.IGNORECASE)


@dataclass(frozen=True)
class Part:
    """One point, line or outline of a feature."""

    shape: str
    corners: tuple[LonLat, ...]
    has_holes: bool = False


@dataclass(frozen=True)
class Feature:
    properties: Mapping[str, Any]  # by their names in lower case
    parts: list[Part] = field(default_factory=list)
    is_solid: bool = False  # it has a 3D model, which is not read

    def name(self, number: int) -> str:
        given = self.properties.get("name")
        text = str(given) if isinstance(given, str | int | float) else ""
        return Text(MAX_TEXT_LENGTH)(text[:MAX_TEXT_LENGTH], Context()) or f"Place {number}"

    def named_parts(self, name: str) -> list[tuple[str, Part]]:
        if len(self.parts) == 1:
            return [(name, self.parts[0])]
        stem = name[: PLACE_NAME_LENGTH - 10]
        return [(f"{stem} ({number})", part) for number, part in enumerate(self.parts, 1)]


class _Collection(msgspec.Struct):
    """Its features are decoded one at a time, since a city's would not fit in memory at once."""

    features: list[msgspec.Raw]
    crs: Any = None


def read_features(text: str) -> list[Feature]:
    """From a FeatureCollection, one Feature or a bare geometry, in degrees. Raises ParseError."""
    with _decoding():
        data = json.loads(text)
        if name := _projection(data):
            code = name.removeprefix("urn:ogc:def:crs:").replace("::", ":")
            raise ParseError(
                f"This is in another projection, {quote(code)}. Save it in degrees of longitude "
                "and latitude on WGS84 (EPSG:4326)."
            )
        return list(_features(data))


def read_any_projection(text: str) -> Iterator[Feature]:
    """A file's features in degrees. It may have one feature a line. Raises ParseError."""
    with _decoding():
        for name, values in _values(text):
            features = (feature for data in values for feature in _features(data))
            yield from _in_degrees(features, name) if name else features


def _values(text: str) -> Iterator[tuple[str, Iterable[Any]]]:
    """Each value at the top of the text: its projection, and what holds its features."""
    try:
        whole = msgspec.json.decode(text, type=_Collection)
    except msgspec.DecodeError:
        decoder, position = json.JSONDecoder(), 0
        while position < len(text):
            data, position = decoder.raw_decode(text, position)
            gap = _BETWEEN_VALUES.match(text, position)
            position = gap.end() if gap else position
            yield _projection(data), [data]
    else:
        yield _projection({"crs": whole.crs}), (json.loads(bytes(each)) for each in whole.features)


@contextmanager
def _decoding() -> Iterator[None]:
    try:
        yield
    except json.JSONDecodeError as error:
        raise ParseError(
            f"This is not GeoJSON: it breaks off at line {error.lineno}, character "
            f"{error.colno:,}. Check that it is whole."
        ) from None
    except RecursionError:
        raise ParseError("This is nested too deeply to be GeoJSON.") from None
    except ParseError:
        raise
    except (ValueError, OverflowError):
        raise ParseError("This holds a number that is too long to be a coordinate.") from None


def _projection(data: Any) -> str:
    """GeoJSON has had no `crs` since 2016, but QGIS still writes one. Empty for degrees."""
    try:
        name = str(data["crs"]["properties"]["name"])
    except (KeyError, TypeError):
        return ""
    return "" if _IN_DEGREES.search(name) else name


def _in_degrees(features: Iterable[Feature], name: str) -> Iterator[Feature]:
    from .projections import Projection  # pyproj is slow to import

    convert = Projection(name).to_degrees
    for each in features:
        parts = [part_of(p.shape, convert(p.corners), p.has_holes) for p in each.parts]
        yield Feature(each.properties, parts)


def _features(data: Any) -> Iterator[Feature]:
    kind = data.get("type") if isinstance(data, dict) else None
    if kind == "FeatureCollection" and isinstance(data.get("features"), list):
        for each in data["features"]:
            yield from _features(each)
    elif kind == "Feature":
        given = data.get("properties")
        properties = _flattened(given) if isinstance(given, dict) else {}
        geometry = data.get("geometry")
        yield Feature(properties, [] if geometry is None else list(_parts(geometry)))
    elif kind and ("coordinates" in data or "geometries" in data):
        yield Feature({}, list(_parts(data)))
    else:
        raise ParseError("This is not a GeoJSON FeatureCollection of points, lines and polygons.")


def _flattened(given: Mapping[str, Any]) -> dict[str, Any]:
    """Exports of OpenStreetMap nest its tags, or write them in one text."""
    tags, others = given.get("tags"), given.get("other_tags")
    pairs = _TAG.findall(others) if isinstance(others, str) else []
    pairs += tags.items() if isinstance(tags, dict) else ()
    return {name.casefold(): value for name, value in (*pairs, *given.items())}


def _parts(geometry: Any) -> Iterator[Part]:
    kind = str(geometry.get("type") if isinstance(geometry, dict) else geometry)
    shape = _SHAPES.get(kind.removeprefix("Multi"))
    if not isinstance(geometry, dict) or not (shape or kind == "GeometryCollection"):
        raise ParseError(f"{quote(kind)} is not a Point, LineString or Polygon.")
    if not shape:
        for each in _listed(geometry.get("geometries")):
            yield from _parts(each)
        return
    given = _listed(geometry.get("coordinates"))
    for each in map(_listed, given) if kind.startswith("Multi") else [given]:
        if each:
            positions = {"point": [each], "line": each, "outline": each[0]}[shape]
            yield part_of(shape, _listed(positions), shape == "outline" and len(each) > 1)


def _listed(value: Any) -> list[Any]:
    if not isinstance(value, list):
        raise ParseError("A geometry’s coordinates are missing, or not nested as its type needs.")
    return value


def part_of(shape: str, positions: Iterable[Any], has_holes: bool = False) -> Part:
    """Without altitudes, repeated corners, or the corner that closes an outline."""
    corners: list[LonLat] = []
    for position in positions:
        pair = position[:2] if isinstance(position, list | tuple) else ()
        if len(pair) < 2 or not all(type(n) in (int, float) and math.isfinite(n) for n in pair):
            raise ParseError(f"{quote(str(position))} is not a longitude and a latitude.")
        # Adding zero turns an integer into a float, and -0.0 into 0.0.
        corner = round(pair[0] + 0.0, _DECIMALS) + 0.0, round(pair[1] + 0.0, _DECIMALS) + 0.0
        if corner not in corners[-1:]:
            corners.append(corner)
    if shape == "outline" and len(corners) > 1 and corners[0] == corners[-1]:
        corners.pop()
    if not corners:
        raise ParseError("A geometry has no corners.")
    return Part(shape, tuple(corners), has_holes)


def read_places(text: str, context: Context) -> tuple[tuple[Place, ...], list[str], list[str]]:
    """The places, and the names of the outlines that had holes and that had no height.

    Raises ParseError.
    """
    places, filled, flat = [], [], []
    for number, feature in enumerate(read_features(text), 1):
        name = feature.name(number)
        if len(name) > PLACE_NAME_LENGTH:
            raise ParseError(f"Shorten the name {quote(name)} to {PLACE_NAME_LENGTH} characters.")
        if not feature.parts:
            raise ParseError(f"{quote(name)} has no geometry. Give it a point, line or polygon.")
        kind = str(feature.properties.get("kind") or "").strip().casefold() or KINDS[0]
        if kind not in KINDS:
            raise ParseError(
                f"{quote(name)} is of the kind {quote(kind)}. Use: {', '.join(KINDS)}."
            )
        height = _height_m(name, feature.properties, context)
        for label, part in feature.named_parts(name):
            places.append(place_of(part, label, kind, height))
            filled += [label] * part.has_holes
            if needs_height(part.shape, kind) and feature.properties.get("height_m") in (None, ""):
                flat.append(label)
    return tuple(places), filled, flat


def needs_height(shape: str, kind: str) -> bool:
    """An outline is often a building, which would pass if it were taken to lie on the ground."""
    return shape == "outline" and kind != "fence"


def place_of(part: Part, name: str, kind: str, height_m: float) -> Place:
    if part.has_holes and kind == "fence":  # filling it would hide ground where the public can be
        raise ParseError(f"{quote(name)} is a fence with a hole. Draw its outer edge alone.")
    return Place(name=name, shape=part.shape, corners=part.corners, kind=kind, height_m=height_m)


def _height_m(name: str, properties: Mapping[str, Any], context: Context) -> float:
    given = properties.get("height_m")
    if given is None or given == "":
        if properties.get("height"):  # taking it for 0 would put a balcony on the ground
            raise ParseError(f"{quote(name)} has “height”. Name that property height_m.")
        return 0.0
    if type(given) in (int, float) and abs(given) < 1e9:
        return float(given)
    try:
        height = LENGTH(str(given)[:100], context)
    except ParseError as error:
        raise ParseError(f"The height of {quote(name)}: {error}") from None
    return height.value if isinstance(height, Assumed) else height or 0.0


def _feature(place: Place) -> dict[str, Any]:
    corners = list(part_of(place.shape, place.corners).corners)
    coordinates = {"point": corners[0], "line": corners, "outline": [[*corners, corners[0]]]}
    height = round(float(place.height_m), 4) + 0.0
    return {
        "type": "Feature",
        "properties": {"name": place.name, "kind": place.kind, "height_m": height},
        "geometry": {"type": _TYPES[place.shape], "coordinates": coordinates[place.shape]},
    }


def stored_text(places: Iterable[Place]) -> str:
    """The stored form. Fingerprints digest it, so it must never change. Empty without places."""
    if not (features := list(map(_feature, places))):
        return ""
    collection = {"type": "FeatureCollection", "features": features}
    return json.dumps(collection, ensure_ascii=False, separators=(",", ":"))


@lru_cache(maxsize=32)  # each of a site's stations holds the same text
def places_of(stored: str) -> tuple[Place, ...]:
    return read_places(stored, Context())[0] if stored else ()
