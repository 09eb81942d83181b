"""Which places can be judged, and what each station or site gives at them."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from stations.exposure.antenna.clearance import PERSON_HEIGHT_M
from stations.exposure.antenna.places import KINDS, NAMED_SHARE, SHAPES, Place, PlaceResult
from stations.exposure.antenna.plane import Plane
from stations.exposure.field.place_search import (
    TOLERANCE,
    footprint,
    where_people_are,
    worst_points,
)
from stations.exposure.field.search import lowest_clearing_deg
from stations.exposure.rules.limits import is_over

from .results import StationResult

MAX_PLACES, MAX_CORNERS, MAX_DISTANCE_M, MAX_HEIGHT_M = 50, 1000, 50_000, 9000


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


def place_results(
    stations: Sequence[StationResult], places: Sequence[Place]
) -> tuple[PlaceResult, ...]:
    """The stations' total at each place. Those that hold their own shares there are named."""
    is_measured = all(station.ground.is_measured for station in stations)
    # Nothing is searched twice, and a total is never under one of its parts.
    own = [station.places for station in stations if len(station.places) == len(places)]
    if len(stations) == 1 and own:
        totals = [(p.share_of_limit, p.worst_at, p.worst_height_m) for p in own[0]]
    else:
        totals = [(w.share_of_limit, w.at, w.height_m) for w in worst_points(stations, places)]
    return tuple(
        PlaceResult(
            place.name,
            place.kind,
            max([share, *(each[index].share_of_limit for each in own)]),
            at,
            height,
            is_surveyed=is_measured and place.can_be_surveyed,
            named_stations=tuple(
                number
                for number, station in enumerate(stations)
                if station.places and is_over(station.places[index].share_of_limit, NAMED_SHARE)
            ),
        )
        for index, (place, (share, at, height)) in enumerate(zip(places, totals, strict=True))
    )


@dataclass(frozen=True)
class Clearing:
    """What would bring a place within its limit. Either would do alone; None if it would not."""

    min_elevation_deg: int | None  # for every antenna that now points lower
    power_fraction: float | None  # of every antenna's present power


def clearing(stations: Sequence[StationResult], place: Place, share_of_limit: float) -> Clearing:
    def clears(angle: int) -> bool:
        return not is_over(worst_points(stations, [place], angle)[0].share_of_limit)

    lowest = min(station.min_elevation_deg for station in stations)
    elevation = lowest_clearing_deg(clears, lowest, 85)
    # A presumed feed is over the limit at any power.
    is_at_a_feed = any(
        station.feed_presumed and not station.is_guarded and _touches(station, place)
        for station in stations
    )
    return Clearing(elevation, None if is_at_a_feed else 1 / (share_of_limit * (1 + TOLERANCE)))


def _touches(station: StationResult, place: Place) -> bool:
    assert station.position
    out = shapely.distance(where_people_are(place, Plane(*station.position)), shapely.Point(0, 0))
    below = max(0.0, station.mounting.center_height_m - place.floor_m - PERSON_HEIGHT_M)
    return bool(math.hypot(out, below) < station.aperture.widest_m)
