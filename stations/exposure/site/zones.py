"""The ground or roof that a keep-out covers, seen from above."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from stations.exposure.field.keep_outs import KeepOut
from stations.exposure.rules.limits import CONTROLLED, UNCONTROLLED
from stations.exposure.station.results import StationResult

from .sums import SiteResult

_STEP_DEG = 2

Outline = list[tuple[float, float]]


@dataclass(frozen=True)
class Zone:
    kind: str  # keep_out or roof_keep_out; site_ before either; or site_worker_keep_out
    tier: str
    reach_m: float
    sector: Outline | None = None  # None for a circle

    @property
    def outline(self) -> Outline:
        """(azimuth, meters) of each corner of a convex polygon, clockwise."""
        return self.sector or _arc(0, 360, self.reach_m)[:-1]


def zones_of(result: StationResult, site: SiteResult | None = None) -> Iterator[Zone]:
    """Each keep-out round this antenna that is not 0: its own, then its site's."""
    for kind, keep_outs in (("keep_out", result.keep_out), ("roof_keep_out", result.roof_keep_out)):
        for tier in (UNCONTROLLED, CONTROLLED):
            if kind == "keep_out" and tier in result.on_terrain_m:
                yield Zone(kind, tier, result.on_terrain_m[tier])
            elif keep_outs and (keep_out := keep_outs[tier]).distance_m:
                yield Zone(kind, tier, keep_out.distance_m, _sector(result, keep_out))
    if site and site.site_keep_out_m:
        yield Zone("site_keep_out", UNCONTROLLED, site.site_keep_out_m)
    if site and site.site_roof_keep_out_m and result.roof_keep_out:
        yield Zone("site_roof_keep_out", UNCONTROLLED, site.site_roof_keep_out_m)
    if site and site.site_worker_keep_out_m:
        yield Zone("site_worker_keep_out", CONTROLLED, site.site_worker_keep_out_m)


def swept_azimuths_deg(result: StationResult) -> tuple[float, float] | None:
    """The sector between the arc limits, clockwise from the first azimuth to the second.

    None if the antenna can point anywhere. What is seen of the arc never spans over 180°.
    """
    if not result.keeps_to_its_arc or result.position is None:
        return None
    azimuths = [limit.azimuth_deg for limit in result.arc]
    if math.copysign(1, result.position[0]) < 0:
        # From the southern hemisphere, and from "0 S" too, the arc passes through north.
        azimuths = [(azimuth + 180) % 360 - 180 for azimuth in azimuths]
    return min(azimuths), max(azimuths)


def _sector(result: StationResult, keep_out: KeepOut) -> Outline | None:
    """The swept sector, widened by one diameter on each side and round the antenna."""
    reach, width = keep_out.distance_m, result.aperture.widest_m
    swept = swept_azimuths_deg(result)
    if swept is None or keep_out.in_every_direction or reach <= width:
        return None
    first, last = swept
    spread = math.degrees(math.asin(width / reach))
    return _arc(first - spread, last + spread, reach) + _arc(last + 90, first + 270, width)


def _arc(first_deg: float, last_deg: float, radius_m: float) -> Outline:
    steps = max(1, math.ceil((last_deg - first_deg) / _STEP_DEG))
    return [(first_deg + (last_deg - first_deg) * i / steps, radius_m) for i in range(steps + 1)]
