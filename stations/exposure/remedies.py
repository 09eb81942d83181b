"""The ways out of a draft, each with the figure that would do."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from .antenna.bands import power_taken_at
from .antenna.inputs import StationInput
from .antenna.places import Place, PlaceResult
from .field.search import lowest_clearing_deg
from .rules.limits import UNCONTROLLED
from .site.sums import SiteResult
from .station.findings import rounded_up
from .station.results import StationResult
from .study import calculate

STEEPEST_ADVISED_DEG = 60


@dataclass(frozen=True)
class Remedy:
    """One thing that is lacking, and the ways to settle it, any one of which would do."""

    code: str
    field: str
    ways: tuple[str, ...]
    place: str = ""

    @property
    def text(self) -> str:
        return f"for “{self.place}”, " * bool(self.place) + ", or ".join(self.ways)


def remedies(station: StationInput, result: StationResult) -> tuple[Remedy, ...]:
    """Some are found by calculating the station again, so they are not stored with its study."""
    found = []
    for requirement in result.lacking:
        code = requirement.code
        if code in ("public_distance", "off_axis"):
            found.append(Remedy(code, "public_distance_m", _for_the_ground(station, result)))
        elif code == "survey_level":
            found.append(Remedy(code, "survey_mw_cm2", (_measured(result.ground.limit_mw_cm2),)))
        elif code == "places":
            found += _for_places([result], station.places, result.places)
        else:
            found.append(Remedy(code, "measures", (requirement.text,)))
    return tuple(found)


def site_remedies(
    stations: Sequence[StationResult], site: SiteResult, places: Sequence[Place] = ()
) -> tuple[Remedy, ...]:
    """What the site lacks as a whole, apart from what each station does."""
    at_places = _for_places(stations, places, site.places)
    if not site.needs_measurement:
        return at_places
    far = max(site.site_keep_out_m, *(s.keep_out_m[UNCONTROLLED] for s in stations))
    ways = [f"the public at {rounded_up(far)} m or more from every antenna"]
    flat = any(term.rule == "20_db" for level in site.public_levels for term in level.point.terms)
    if flat and "public_share" in site.lacking:
        ways.append("the envelope rule, which may shorten that distance")
    ways.append(_measured(min(station.ground.limit_mw_cm2 for station in stations)))
    return (*at_places, Remedy(site.lacking[-1], "public_distance_m", tuple(ways)))


def _for_places(
    stations: Sequence[StationResult], places: Sequence[Place], results: Sequence[PlaceResult]
) -> tuple[Remedy, ...]:
    return tuple(
        Remedy("places", "places", ways_to_clear(stations, place, found), place.name)
        for place, found in zip(places, results, strict=False)
        if not found.complies
    )


def ways_to_clear(
    stations: Sequence[StationResult], place: Place, found: PlaceResult
) -> tuple[str, ...]:
    from .station.place_rules import clearing  # NumPy and Shapely are slow to import

    clears, ways = clearing(stations, place, found.share_of_limit), []
    if angle := clears.min_elevation_deg:
        ways.append(_raised_to(angle, stations))
    if fraction := clears.power_fraction:
        powers = {band.flange_power_w for station in stations for band in station.bands}
        if len(powers) == 1:
            each = " of each antenna" * (len(stations) > 1)
            end = power_taken_at(all(station.has_aperture for station in stations))
            ways.append(f"{_rounded_down(fraction * powers.pop())} W or less at the {end}{each}")
        else:
            ways.append(f"{_rounded_down(fraction * 100)}% or less of every present power")
    if place.can_be_surveyed:
        ways.append(_measured(min(station.ground.limit_mw_cm2 for station in stations)))
    return tuple(ways) or ("the antenna moved away from it",)


def _raised_to(angle: int, stations: Sequence[StationResult]) -> str:
    """An arc that reaches lower would still set the minimum elevation."""
    way = f"a minimum elevation of {angle}° or more"
    lower = [each.arc for each in stations if any(end.elevation_deg < angle for end in each.arc)]
    if any(len({end.satellite_longitude for end in arc}) > 1 for arc in lower):
        return f"{way}, with the arc narrowed to match"
    return f"{way}, with a satellite that is as high" if lower else way


def _rounded_down(value: float) -> str:
    places = max(0, 2 - math.floor(math.log10(value)))
    return f"{math.floor(value * 10**places) / 10**places:,.{places}f}"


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
    if (
        public is not None
        and result.has_aperture
        and (angle := _elevation_that_clears_deg(station, result, public))
    ):
        ways.append(_raised_to(angle, [result]))
    return (*ways, _measured(result.ground.limit_mw_cm2))


def _keep_out_m(station: StationInput) -> float:
    return calculate(station).keep_out_m[UNCONTROLLED]


def _elevation_that_clears_deg(
    station: StationInput, result: StationResult, public_m: float
) -> int | None:
    def clears(angle: int) -> bool:
        raised = replace(station, min_elevation_deg=angle, arc_east_deg=None, arc_west_deg=None)
        return _keep_out_m(raised) <= public_m

    return lowest_clearing_deg(clears, result.min_elevation_deg, STEEPEST_ADVISED_DEG)
