"""The ground that a keep-out covers, seen from above."""

import math

from .results import StationResult

_STEP_DEG = 2

Outline = list[tuple[float, float]]


def swept_azimuths_deg(result: StationResult) -> tuple[float, float] | None:
    """The sector between the arc limits, clockwise from the first azimuth to the second."""
    if not result.arc or result.position is None:
        return None
    azimuths = [limit.azimuth_deg for limit in result.arc]
    if result.position[0] < 0:
        # From the southern hemisphere the arc passes through north.
        azimuths = [(azimuth + 180) % 360 - 180 for azimuth in azimuths]
    return min(azimuths), max(azimuths)


def zone_outline(result: StationResult, tier: str) -> Outline:
    """(azimuth, meters) of each corner of a convex polygon, clockwise. Empty without a keep-out.

    The swept sector is widened by one diameter on each side and round the antenna.
    """
    keep_out, width = result.keep_out[tier], result.aperture.widest_m
    reach = keep_out.distance_m
    if not reach:
        return []
    sector = swept_azimuths_deg(result)
    if sector is None or keep_out.in_every_direction or reach <= width:
        return _arc(0, 360, reach)[:-1]
    first, last = sector
    spread = math.degrees(math.asin(width / reach))
    return _arc(first - spread, last + spread, reach) + _arc(last + 90, first + 270, width)


def _arc(first_deg: float, last_deg: float, radius_m: float) -> Outline:
    steps = max(1, math.ceil((last_deg - first_deg) / _STEP_DEG))
    return [(first_deg + (last_deg - first_deg) * i / steps, radius_m) for i in range(steps + 1)]
