"""The height above the ground below which no point is over the public limit."""

import math
from dataclasses import dataclass
from itertools import pairwise

from stations.exposure.antenna.clearance import Surface
from stations.exposure.field.points import Point
from stations.exposure.field.search import lowest_over, over_beyond
from stations.exposure.rules.limits import UNCONTROLLED

from .results import StationResult

MAX_ROWS = 8  # at round distances
_DIP_M = 0.05
_DIP_SAMPLES = 16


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
    """At round distances out to the public safe distance, and at each dip between them.

    Empty if the beam complies.
    """
    safe = result.safe_distance_m[UNCONTROLLED]
    nearest = result.aperture.widest_m
    if safe <= nearest or not result.has_aperture:
        return ()
    for factors in ((1, 1.5, 2, 3, 5, 7), (1, 2, 3, 5), (1, 2, 5), (1, 3), (1,)):
        every = (factor * 10.0**power for power in range(-1, 8) for factor in factors)
        distances = [round(out, 2) for out in every if max(nearest, min(5, safe / 8)) <= out < safe]
        if len(distances) <= MAX_ROWS:
            break
    rows = [headroom_at(result, out) for out in distances or [nearest]]
    ends = pairwise([*rows, Headroom(safe, None, "none")])
    dips = [dip for near, far in ends if (dip := _dip_between(result, near, far))]
    return tuple(sorted([*rows, *dips], key=lambda row: row.distance_m))


def _height_m(row: Headroom) -> float:
    return math.inf if row.height_m is None else row.height_m


def _dip_between(result: StationResult, near: Headroom, far: Headroom) -> Headroom | None:
    """A wide main lobe starts with the far field, and can reach lower than either row shows."""
    source, center = result.source, result.mounting.center_height_m
    below = min(_height_m(near), _height_m(far)) - _DIP_M
    if not 0 < below < math.inf:
        return None
    spot = over_beyond(source, UNCONTROLLED, Surface(center, below), near.distance_m)
    if spot is None:
        return None

    def lowest_of(*distances_m: float) -> Headroom:
        inside = {min(max(round(out, 2), near.distance_m), far.distance_m) for out in distances_m}
        return min((headroom_at(result, out) for out in sorted(inside)), key=_height_m)

    step = (far.distance_m - near.distance_m) / _DIP_SAMPLES
    evenly = [near.distance_m + step * i for i in range(1, _DIP_SAMPLES)]
    dip = lowest_of(*evenly, spot.distance_m + 0.005, *source.far_field_starts_m)
    while step > 0.005:
        step /= 2
        dip = lowest_of(dip.distance_m - step, dip.distance_m, dip.distance_m + step)
    return dip if _height_m(dip) < below else None
