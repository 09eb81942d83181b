"""What each station or site gives at its places."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import shapely

from stations.exposure.antenna.clearance import PERSON_HEIGHT_M
from stations.exposure.antenna.outlines import where_people_are
from stations.exposure.antenna.places import NAMED_SHARE, Place, PlaceResult
from stations.exposure.antenna.plane import Plane
from stations.exposure.field.place_search import TOLERANCE, worst_points
from stations.exposure.field.search import lowest_clearing_deg
from stations.exposure.rules.limits import is_over

from .results import StationResult


def place_results(
    stations: Sequence[StationResult], places: Sequence[Place]
) -> tuple[PlaceResult, ...]:
    """The stations' total at each place. Those that hold their own shares there are named."""
    is_measured = all(station.ground.is_measured for station in stations)
    sources = [station.source for station in stations]
    # Nothing is searched twice, and a total is never under one of its parts.
    own = [station.places for station in stations if len(station.places) == len(places)]
    if len(stations) == 1 and own:
        totals = [(p.share_of_limit, p.worst_at, p.worst_height_m) for p in own[0]]
    else:
        totals = [(w.share_of_limit, w.at, w.height_m) for w in worst_points(sources, places)]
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
    sources = [station.source for station in stations]

    def clears(angle: int) -> bool:
        return not is_over(worst_points(sources, [place], angle)[0].share_of_limit)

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
