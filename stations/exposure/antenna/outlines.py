"""The ground that a place covers, and which places can be judged."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from .places import KINDS, SHAPES, Place
from .plane import Plane

MAX_PLACES, MAX_CORNERS, MAX_DISTANCE_M, MAX_HEIGHT_M = 50, 1000, 50_000, 9000
_BEYOND_A_FENCE_M = 1e6


def footprint(place: Place, plane: Plane) -> shapely.Geometry:
    """The place's shape in meters. For a fence, this is the area that it encloses."""
    corners = plane.to_meters(place.corners)
    if place.shape == "point":
        return shapely.Point(corners[0])
    is_outline = place.shape == "outline" or place.kind == "fence"
    return shapely.Polygon(corners) if is_outline else shapely.LineString(corners)


def is_fenced(position: tuple[float, float], places: Sequence[Place]) -> bool:
    fences = (footprint(place, Plane(*position)) for place in places if place.kind == "fence")
    return any(shapely.contains_xy(fence, 0, 0) for fence in fences)


def where_people_are(place: Place, plane: Plane) -> shapely.Geometry:
    shape = footprint(place, plane)
    if place.kind != "fence":
        return shape
    far = _BEYOND_A_FENCE_M
    return shapely.difference(shapely.box(-far, -far, far, far), shape)


def place_faults(places: Sequence[Place], position: tuple[float, float] | None) -> list[str]:
    """Why these cannot be the places of a site at this latitude and longitude."""
    if position is None:
        return ["A site with places needs coordinates. Enter them, or remove the places."]
    if len(places) > MAX_PLACES:
        return [f"There are {len(places):,} places, and a site can have {MAX_PLACES}."]
    if (corners := sum(map(_corner_count, places))) > MAX_CORNERS:
        return [f"The places have {corners:,} corners, over {MAX_CORNERS:,}. Simplify them."]
    plane = Plane(*position)
    faults = [f"“{place.name}” {fault}" for place in places for fault in _faults(place, plane)]
    if len(fences := [place.name for place in places if place.kind == "fence"]) > 1:
        faults.append(f"“{fences[1]}” is a second fence. Draw one outline around the antennas.")
    return faults


def _corner_count(place: Place) -> int:
    is_closed = len(place.corners) > 1 and place.corners[0] == place.corners[-1]
    return len(place.corners) - is_closed


def _faults(place: Place, plane: Plane) -> Iterator[str]:
    corners, is_outline = place.corners, place.shape == "outline" or place.kind == "fence"
    if place.kind not in KINDS or place.shape not in SHAPES:
        yield f"must be a point, line or outline, of one of the kinds {', '.join(KINDS)}."
    elif not abs(place.height_m) <= MAX_HEIGHT_M:
        yield f"has a height of {place.height_m:g} m. Enter its floor above the site’s ground."
    elif len(set(corners)) < (3 if is_outline else 2 if place.shape == "line" else 1):
        yield f"has too few corners for {'an outline' if is_outline else f'a {place.shape}'}."
    elif place.kind == "fence" and place.shape != "outline" and corners[0] != corners[-1]:
        yield "is a fence, so it must be an outline or a line that ends where it starts."
    elif (farthest := _farthest_m(corners, plane)) > MAX_DISTANCE_M:
        if _farthest_m([corner[::-1] for corner in corners], plane) <= MAX_DISTANCE_M:
            yield "has latitude and longitude swapped. The longitude comes first."
        elif math.isinf(farthest):
            yield "is not in degrees. Save it in longitude and latitude on WGS84 (EPSG:4326)."
        else:
            yield (
                f"reaches {farthest / 1000:,.1f} km from the site, over 50 km. Check its "
                "coordinates and the site’s, with their signs."
            )
    elif is_outline and not shapely.is_valid(footprint(place, plane)):
        yield "is an outline that crosses itself. Put its corners in order around it."


def _farthest_m(corners: Sequence[Sequence[float]], plane: Plane) -> float:
    if not all(abs(longitude) <= 180 and abs(latitude) <= 90 for longitude, latitude in corners):
        return math.inf
    return float(np.hypot(*plane.to_meters(corners).T).max())
