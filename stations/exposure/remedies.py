"""The ways out of a draft, each with the figure that would do."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from .findings import rounded_up
from .inputs import StationInput
from .limits import UNCONTROLLED
from .results import StationResult
from .site import SiteResult
from .study import calculate

STEEPEST_ADVISED_DEG = 60


@dataclass(frozen=True)
class Remedy:
    """One thing that is lacking, and the ways to settle it, any one of which would do."""

    code: str
    field: str
    ways: tuple[str, ...]

    @property
    def text(self) -> str:
        return ", or ".join(self.ways)


def remedies(station: StationInput, result: StationResult) -> tuple[Remedy, ...]:
    """Some are found by calculating the station again, so they are not stored with its study."""
    found = []
    for requirement in result.lacking:
        code = requirement.code
        if code in ("public_distance", "off_axis"):
            found.append(Remedy(code, "public_distance_m", _for_the_ground(station, result)))
        elif code == "survey_level":
            found.append(Remedy(code, "survey_mw_cm2", (_measured(result.ground.limit_mw_cm2),)))
        else:
            found.append(Remedy(code, "measures", (requirement.text,)))
    return tuple(found)


def site_remedies(stations: Sequence[StationResult], site: SiteResult) -> tuple[Remedy, ...]:
    """What the site lacks as a whole, apart from what each station does."""
    if not site.lacking:
        return ()
    far = max(site.site_keep_out_m, *(s.keep_out_m[UNCONTROLLED] for s in stations))
    ways = [f"the public at {rounded_up(far)} m or more from every antenna"]
    flat = any(term.rule == "20_db" for level in site.public_levels for term in level.point.terms)
    if flat and "public_share" in site.lacking:
        ways.append("the envelope rule, which may shorten that distance")
    ways.append(_measured(min(station.ground.limit_mw_cm2 for station in stations)))
    return (Remedy(site.lacking[0], "public_distance_m", tuple(ways)),)


def _measured(limit_mw_cm2: float) -> str:
    return f"a measured level of {math.floor(limit_mw_cm2 * 1000) / 1000:g} mW/cm² or less"


def _for_the_ground(station: StationInput, result: StationResult) -> tuple[str, ...]:
    keep_out, public = result.keep_out_m[UNCONTROLLED], station.public_distance_m
    ways = [f"the public at {rounded_up(keep_out)} m or more"]
    if station.off_axis_rule != "envelope" and result.off_axis_over:
        by_envelope = _keep_out_m(replace(station, off_axis_rule="envelope"))
        if public is not None and by_envelope <= public:
            ways.append("the envelope rule")
        elif by_envelope < keep_out * 0.99:
            ways.append(f"the envelope rule with the public at {rounded_up(by_envelope)} m or more")
    if public is not None and (angle := _elevation_that_clears_deg(station, result, public)):
        ways.append(f"a minimum elevation of {angle}° or more")
    return (*ways, _measured(result.ground.limit_mw_cm2))


def _keep_out_m(station: StationInput) -> float:
    return calculate(station).keep_out_m[UNCONTROLLED]


def _elevation_that_clears_deg(
    station: StationInput, result: StationResult, public_m: float
) -> int | None:
    def clears(angle: int) -> bool:
        raised = replace(station, min_elevation_deg=angle, arc_east_deg=None, arc_west_deg=None)
        return _keep_out_m(raised) <= public_m

    low, high = math.floor(result.min_elevation_deg), STEEPEST_ADVISED_DEG
    if low >= high or not clears(high):
        return None
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if clears(middle) else (middle, high)
    return high
