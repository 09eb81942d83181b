"""The height above the ground below which no point is over the public limit."""

import math
from dataclasses import dataclass

from .limits import UNCONTROLLED
from .points import Point
from .results import StationResult
from .search import lowest_over

MAX_ROWS = 8


@dataclass(frozen=True)
class Headroom:
    """`set_by` says what lies at that height:

    beam      the lower edge of the beam: H + x·tan α − D_max/cos α
    ground    the limit is exceeded on the ground itself
    level     `point`, where the level reaches the limit by another rule
    none      no height is over the limit
    """

    distance_m: float
    height_m: float | None
    set_by: str
    point: Point | None = None


def headroom_at(result: StationResult, distance_m: float) -> Headroom:
    source, center = result.source, result.mounting.center_height_m
    lowest = lowest_over(source, UNCONTROLLED, center, distance_m)
    if lowest is None:
        return Headroom(distance_m, None, "none")
    point = source.point(UNCONTROLLED, distance_m, center + lowest.above_center_m, center)
    if point.height_m <= 0:
        return Headroom(distance_m, 0.0, "ground", point)
    alpha = math.radians(source.elevation_deg)
    beam = center + distance_m * math.tan(alpha) - source.widest_m / math.cos(alpha)
    slack = 2e-7 * (1 + distance_m)  # the search ends a hair above the true height
    if abs(point.height_m - beam) <= slack:
        return Headroom(distance_m, max(0.0, beam), "beam", point)
    return Headroom(distance_m, max(0.0, point.height_m - slack), "level", point)


def headroom_table(result: StationResult) -> tuple[Headroom, ...]:
    """At round distances out to the public safe distance. Empty if the beam complies."""
    safe = result.safe_distance_m[UNCONTROLLED]
    nearest = result.aperture.widest_m
    if safe <= nearest or not result.has_aperture:
        return ()
    for factors in ((1, 1.5, 2, 3, 5, 7), (1, 2, 3, 5), (1, 2, 5), (1, 3), (1,)):
        every = (factor * 10.0**power for power in range(-1, 8) for factor in factors)
        distances = [round(out, 2) for out in every if max(nearest, min(5, safe / 8)) <= out < safe]
        if len(distances) <= MAX_ROWS:
            break
    return tuple(headroom_at(result, out) for out in distances or [nearest])
