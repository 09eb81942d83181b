"""One place, by distance and bearing from an antenna."""

import re
from collections.abc import Sequence
from typing import Any

from stations.display.place_rows import nearest_sight
from stations.exposure.antenna.places import LonLat, Place
from stations.exposure.antenna.plane import Plane
from stations.exposure.antenna.ranges import between
from stations.inputs import layouts
from stations.inputs.bearings import bearing
from stations.inputs.fields import Field, choice, length, text
from stations.inputs.geojson import PLACE_NAME_LENGTH, needs_height
from stations.inputs.layouts import Point
from stations.inputs.parsers.base import Context, ParseError, quote
from stations.inputs.parsers.words import Choice
from stations.inputs.records import Json
from stations.models import Site

from .declared import DeclaredForm

KIND_LABELS = {"public": "Public", "occupational": "Occupational", "fence": "The fence"}
_DISTANCE = between(0, 50_000, " m", "A place is within 50 km of the site.")
_SIZE = between(0.1, 50_000, " m", "Check the unit: a bare number is in meters.")

ABOUT = {
    "name": text("Name", PLACE_NAME_LENGTH, hint="Such as “Balcony” or “Footpath”.", width=5),
    "kind": choice(
        "Kind", KIND_LABELS, hint="Occupational: only trained workers go there.", width=3
    ),
    "height_m": length(
        "Floor height",
        0.0,
        hint="Its highest floor above the site’s ground. Negative for lower ground.",
        range=between(-9000, 9000, " m"),
    ),
}
ASK_FOR_HEIGHT = "Enter the height of its highest floor, or 0 if it is open ground."
_SHAPES = {
    "point": "A point",
    "line": "A straight line",
    "rectangle": "A rectangle",
    "circle": "A circle",
    "path": "A path, corner by corner",
    "outline": "An outline, corner by corner",
}
_GEOMETRY = {
    "distance": length("Distance", range=_DISTANCE),
    "bearing": bearing("Bearing", "From true north, as 135 or SE."),
    "end_distance": length("Distance to its end", range=_DISTANCE),
    "end_bearing": bearing("Bearing of its end"),
    "radius": length("Radius", range=_SIZE),
    "length": length("Length", range=_SIZE),
    "width": length("Width", range=_SIZE),
    "along": bearing("Direction of its length", "0 is north to south.", 0.0),
    "corners": text(
        "Corners",
        40_000,
        multiline=True,
        hint="One a line, in order, as “30 m at 135” or “100 ft at SE”.",
        width=8,
    ),
}
_BOXES_OF = {
    "point": ("distance", "bearing"),
    "line": ("distance", "bearing", "end_distance", "end_bearing"),
    "rectangle": ("distance", "bearing", "length", "width", "along"),
    "circle": ("distance", "bearing", "radius"),
    "path": ("corners",),
    "outline": ("corners",),
}


def height_text(place: Place) -> str:
    is_said = place.height_m or needs_height(place.shape, place.kind)
    return ABOUT["height_m"].write(place.height_m) if is_said else ""


class _Keyed(Choice):
    """Matches only keys, never labels, since one antenna's name may be another's id."""

    def __call__(self, text: str, context: Context) -> str:
        if text not in self.labels:
            raise ParseError("That antenna has left the site. Choose another.")
        return text


def _origins(site: Site) -> dict[str, tuple[str, tuple[float, float]]]:
    """Each antenna that is not retired, and then the site itself."""
    assert site.position
    active = site.stations.exclude(status="retired").order_by("sort_key")
    columns = active.values_list("pk", "name", "station_latitude", "station_longitude")
    return {
        str(pk): (name, site.position if lat is None or lon is None else (lat, lon))
        for pk, name, lat, lon in columns
    } | {"site": ("The site’s coordinates", site.position)}


class PlaceForm(DeclaredForm):
    place: Place

    def __init__(self, data: Any, site: Site, edited: Place | None, is_fence: bool = False) -> None:
        self.origins, self.edited = _origins(site), edited
        names = {key: name for key, (name, _) in self.origins.items()}
        layout = {
            "shape": choice("Shape", _SHAPES),
            "origin": Field("Measured from", _Keyed(names), default=next(iter(names))),
        }
        fence = {"name": "Fence", "kind": "fence", "shape": "circle"} if is_fence else {}
        super().__init__(data, ABOUT | layout | _GEOMETRY, self._texts(edited) if edited else fence)
        self.fields["height_m"].widget.attrs["placeholder"] = " "  # an outline has no default
        self.fields["corners"].widget.attrs["rows"] = 8

    def _texts(self, place: Place) -> Json:
        antennas = [(key, position) for key, (_, position) in self.origins.items()]
        origin = nearest_sight(antennas, layouts.middle(place.corners)).antenna
        corners = Plane(*self.origins[origin][1]).to_meters(place.corners).tolist()
        about = {
            "name": place.name,
            "kind": place.kind,
            "height_m": height_text(place),
            "origin": origin,
        }
        return about | _figures(place, corners)

    def clean(self) -> dict[str, Any]:
        about = self.read([*ABOUT, "shape", "origin"], needed=["name"])
        shape, is_fence = about["shape"], about["kind"] == "fence"
        drawn = {"point": "point", "line": "line", "path": "line"}.get(shape, "outline")
        if needs_height(drawn, about["kind"]) and self.is_left_empty("height_m"):
            self.add_error("height_m", ASK_FOR_HEIGHT)
        if is_fence and shape in ("point", "line"):
            self.add_error("shape", "A fence is a circle, a rectangle or an outline.")
        elif "shape" not in self.errors and (corners := self._corners(about, is_fence)):
            self.place = Place(shape=drawn, corners=corners, **{n: about[n] for n in ABOUT})
        return self.cleaned_data

    def _corners(self, about: Json, is_fence: bool) -> tuple[LonLat, ...]:
        shape, boxes = about["shape"], _BOXES_OF[about["shape"]]
        if self.edited and is_fence == (self.edited.kind == "fence"):
            typed = {name: self.cleaned_data.get(name, "") for name in ("shape", "origin", *boxes)}
            # The boxes hold rounded figures, which must not move a place that is only renamed.
            if all(typed[name].split() == self.initial.get(name, "").split() for name in typed):
                return self.edited.corners
        # A circle or a rectangle without a distance is centered on the antenna.
        optional = {"bearing", "along", *["distance"] * (shape in ("circle", "rectangle"))}
        values = self.read(boxes, needed=(name for name in boxes if name not in optional))
        if values.get("distance") and values["bearing"] is None and "bearing" not in self.errors:
            self.add_error("bearing", "Enter the bearing.")
        if self.errors:
            return ()
        try:
            points = _points(shape, values, is_fence)
        except ParseError as error:
            self.add_error("corners", str(error))
            return ()
        degrees = Plane(*self.origins[about["origin"]][1]).to_degrees(points)
        return tuple((longitude, latitude) for longitude, latitude in degrees.tolist())


def _points(shape: str, values: Json, is_fence: bool) -> list[Point]:
    if "corners" in values:
        lines = enumerate(values["corners"].splitlines(), 1)
        return [_corner(number, line) for number, line in lines if line]
    start = layouts.toward(values["distance"] or 0, values["bearing"] or 0)
    if shape == "line":
        return [start, layouts.toward(values["end_distance"], values["end_bearing"])]
    if shape == "circle":
        return layouts.circle(start, values["radius"], is_fence)
    if shape == "rectangle":
        return layouts.rectangle(start, values["length"], values["width"], values["along"])
    return [start]


def _corner(number: int, line: str) -> Point:
    texts = re.split(r" at |@|;|, ", line.casefold())
    try:
        if len(texts) != 2 or not all(map(str.strip, texts)):
            raise ParseError(f"Write {quote(line)} as a distance and a bearing: “30 m at 135”.")
        distance, _ = _GEOMETRY["distance"].read(texts[0], Context())
        return layouts.toward(distance, _GEOMETRY["bearing"].read(texts[1], Context())[0])
    except ParseError as error:
        raise ParseError(f"Line {number}: {error}") from None


def _figures(place: Place, corners: Sequence[Point]) -> dict[str, str]:
    """The texts that would make the place again, in the simplest shape that fits it."""
    if place.shape == "point":
        return {"shape": "point"} | _sighted(corners[0])
    if place.shape == "line" and len(corners) == 2:
        return {"shape": "line"} | _sighted(corners[0]) | _sighted(corners[1], "end_")
    if place.shape == "outline":
        center = _sighted(layouts.middle(corners))
        if radius := layouts.radius_of(corners, place.kind == "fence"):
            return {"shape": "circle", "radius": _brief(radius)} | center
        if sides := layouts.sides_of(corners):
            sizes = zip(("length", "width", "along"), map(_brief, sides), strict=True)
            return {"shape": "rectangle"} | dict(sizes) | center
    lines = ("{distance} m at {bearing}".format(**_sighted(corner)) for corner in corners)
    return {"shape": "path" if place.shape == "line" else "outline", "corners": "\n".join(lines)}


def _sighted(point: Point, prefix: str = "") -> dict[str, str]:
    distance, angle = layouts.sight(point)
    angle = round(angle, 2) % 360 if distance >= 0.005 else 0
    return {f"{prefix}distance": _brief(distance), f"{prefix}bearing": _brief(angle)}


def _brief(value: float) -> str:
    return f"{round(value, 2):.10g}"
