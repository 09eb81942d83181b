"""The worst point among those where people stand, found by geometry and not by a scan.

Between two far-field boundaries the density never grows with range or with angle. So a point can
be moved up, or in toward the antenna, without getting safer, and the worst one lies on a few
straight stretches. Along one of them, the lesser of each measure at its two ends bounds the
density. Only the stretches whose bound matters are halved, so no thin beam can be stepped over.
"""

import heapq
import math
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import NamedTuple

from stations.exposure.antenna.beam import on_axis_share
from stations.exposure.antenna.clearance import Surface
from stations.exposure.rules.limits import is_over

from .points import Sight, Source

HAIR = 1e-9  # the relative step from a boundary to just inside or outside it
_PEAK_TOLERANCE = 1e-4
_NEGLIGIBLE_SHARE = 1e-9
_MAX_HALVINGS = 200  # past this the bound itself is the answer, which errs on the safe side


class Spot(NamedTuple):
    distance_m: float  # from the antenna, measured level
    above_center_m: float
    sight: Sight


class Peak(NamedTuple):
    share: float  # no point is above it
    spot: Spot


Stretch = tuple[Spot, Spot]


def spot(source: Source, distance_m: float, above_center_m: float) -> Spot:
    return Spot(distance_m, above_center_m, source.sight(distance_m, above_center_m))


def leg_m(hypotenuse_m: float, other_m: float) -> float:
    return math.sqrt(max(0.0, hypotenuse_m**2 - other_m**2))


def peak_beyond(source: Source, tier: str, surface: Surface, distance_m: float) -> Peak:
    """The highest share at any point farther out than this, up to head height."""
    stretches = _stretches_beyond(source, tier, surface, distance_m, _NEGLIGIBLE_SHARE)
    return _peak(source, tier, stretches, lambda best, bound: bound <= best * (1 + _PEAK_TOLERANCE))


def over_beyond(source: Source, tier: str, surface: Surface, distance_m: float) -> Spot | None:
    """A point farther out than this, up to head height, that is over the limit."""
    stretches = _stretches_beyond(source, tier, surface, distance_m, 1)
    peak = _peak(source, tier, stretches, lambda best, bound: is_over(best) or not is_over(bound))
    return peak.spot if is_over(peak.share) else None


def lowest_over(source: Source, tier: str, center_m: float, distance_m: float) -> Spot | None:
    """The lowest point over the limit at this distance, from the ground up."""
    top = leg_m(far_away_m(source, tier), distance_m)
    crossings = [leg_m(start, distance_m) for start in source.far_field_starts_m]
    # Each crossing twice, a hair to either side, since the density steps there.
    edges = [
        side * up * (1 + hair) for up in crossings for side in (-1, 1) for hair in (-HAIR, HAIR)
    ]
    heights = sorted({-center_m, 0.0, top, *(up for up in edges if -center_m < up < top)})
    waiting = list(pairwise(spot(source, distance_m, up) for up in heights))[::-1]
    while waiting:
        low, high = waiting.pop()
        if is_over(source.share(tier, low.sight)):
            return low
        if is_over(_bound(source, tier, (low, high))):
            if high.above_center_m - low.above_center_m < 1e-7 * (1 + distance_m):
                return high
            middle = _middle(source, (low, high))
            waiting += [(middle, high), (low, middle)]
    return None


def bisect(is_inside: Callable[[float], bool], inside: float, outside: float) -> float:
    """The boundary between `inside` and `outside`, erring toward the outside."""
    while abs(outside - inside) > HAIR * max(abs(outside), 1e-3) / 2:
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if is_inside(middle) else (inside, middle)
    return outside


def least_clearing(clears: Callable[[int], bool], present: float, most: int) -> int | None:
    """The least whole number above `present` that clears. None if even `most` does not."""
    low, high = math.floor(present), most
    if low >= high or not clears(high):
        return None
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if clears(middle) else (middle, high)
    return high


def far_away_m(source: Source, tier: str, share: float = 1) -> float:
    """Past this range, even the axis is under that share of the limit."""
    start = max(*source.far_field_starts_m, source.widest_m)
    beams = [band.beam for band in source.bands]
    there = on_axis_share(beams, source.simultaneous, tier, start)
    return start * math.sqrt(max(1.0, there / share)) * (1 + HAIR)


def _stretches_beyond(
    source: Source, tier: str, surface: Surface, distance_m: float, share_of_note: float
) -> list[Stretch]:
    near, head = distance_m * (1 + HAIR) + 1e-12, surface.head_above_center_m
    starts = [start * (1 + HAIR / 100) for start in source.far_field_starts_m]
    at_head = [out for start in starts if (out := leg_m(start, head)) > near]
    if head <= 0:
        far = max(far_away_m(source, tier, share_of_note), near)
        return list(pairwise(spot(source, out, head) for out in (near, *at_head, far)))
    at_near = [up for start in starts if 0 < (up := leg_m(start, near)) < head]
    upright = pairwise(spot(source, near, up) for up in (0.0, *at_near, head))
    return [*upright, *((each, each) for each in (spot(source, out, head) for out in at_head))]


def _peak(
    source: Source,
    tier: str,
    stretches: Iterable[Stretch],
    is_settled: Callable[[float, float], bool],
) -> Peak:
    waiting = [(-_bound(source, tier, stretch), stretch) for stretch in stretches]
    ends = {end for _, stretch in waiting for end in stretch}
    best = max(Peak(source.share(tier, end.sight), end) for end in ends)
    heapq.heapify(waiting)
    for _ in range(_MAX_HALVINGS):
        if is_settled(best.share, -waiting[0][0]):
            break
        first, last = heapq.heappop(waiting)[1]
        middle = _middle(source, (first, last))
        best = max(best, Peak(source.share(tier, middle.sight), middle))
        for half in ((first, middle), (middle, last)):
            heapq.heappush(waiting, (-_bound(source, tier, half), half))
    return Peak(max(best.share, -waiting[0][0]), best.spot)


def _bound(source: Source, tier: str, stretch: Stretch) -> float:
    return source.share(tier, Sight(*map(min, stretch[0].sight, stretch[1].sight)))


def _middle(source: Source, stretch: Stretch) -> Spot:
    (near, low, _), (far, high, _) = stretch
    out = math.sqrt(near * far) if far > 4 * near > 1e-3 else (near + far) / 2
    return spot(source, out, (low + high) / 2)
