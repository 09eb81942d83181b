"""Several stations held to the limit together (47 CFR 1.1307(b)(5))."""

from collections.abc import Sequence
from dataclasses import dataclass

from stations.exposure.antenna.bands import OFF_AXIS_REGIONS
from stations.exposure.antenna.beam import last_distance_over_m, on_axis_share
from stations.exposure.antenna.places import NAMED_SHARE, Place, PlaceResult
from stations.exposure.antenna.surveys import has_survey
from stations.exposure.rules.limits import TIERS, UNCONTROLLED, PerTier, is_over
from stations.exposure.station.results import StationResult

from .keep_outs import Level, SiteKeepOut, public_levels, site_keep_out, total


@dataclass(frozen=True)
class Part:
    """One station's part of the level outside the beams."""

    share_of_limit: PerTier
    named: bool


@dataclass(frozen=True)
class SiteResult:
    parts: tuple[Part, ...]
    off_axis_share_of_limit: PerTier
    combined_safe_distance_m: PerTier
    off_axis_over: bool
    keep_out: SiteKeepOut
    roof_keep_out: SiteKeepOut
    public_levels: tuple[Level, ...]  # each station's, beyond where the public can come
    places: tuple[PlaceResult, ...]
    is_measured: bool
    is_fenced: bool
    lacking: tuple[str, ...]  # of the site as a whole: places, public_share or off_axis
    conditions: tuple[str, ...]
    compliant: bool

    @property
    def site_keep_out_m(self) -> float:
        return self.keep_out.distance_m

    @property
    def site_roof_keep_out_m(self) -> float:
        return self.roof_keep_out.distance_m

    @property
    def public_share_of_limit(self) -> float:
        return total(self.public_levels)

    @property
    def needs_measurement(self) -> bool:
        return any(code != "places" for code in self.lacking)


def calculate_site(
    stations: Sequence[StationResult], survey: str = "", places: Sequence[Place] = ()
) -> SiteResult:
    """Only at the places is credit taken for the antennas' spacing, or for where they point."""
    parts = tuple(_part(station) for station in stations)
    off_axis = {tier: sum((part.share_of_limit[tier] for part in parts), 0.0) for tier in TIERS}
    off_axis_over = is_over(off_axis[UNCONTROLLED])
    safe = {tier: combined_distance_m(stations, tier) for tier in TIERS}
    on_ground, on_roof = site_keep_out(stations), site_keep_out(stations, on_roof=True)
    levels = public_levels(stations, on_ground.distance_m)
    grounds = [station.ground for station in stations]
    is_measured = bool(grounds) and all(ground.is_measured for ground in grounds)

    conditions = {code for station in stations for code in station.conditions}
    is_fenced = bool(grounds) and all(ground.is_fenced for ground in grounds)
    at_places = _at_places(stations, places)
    lacking = [] if all(place.complies for place in at_places) else ["places"]
    if len(stations) > 1:
        unbounded = not all(ground.is_bounded for ground in grounds)
        applies = {
            "clear_beam": safe[UNCONTROLLED] > 0,
            "site_keep_out": on_ground.distance_m > 0 and unbounded,
            "site_roof_keep_out": on_roof.distance_m > 0,
        }
        conditions |= {code for code, holds in applies.items() if holds}
        is_surveyed = has_survey(survey) or all(ground.has_survey for ground in grounds)
        if is_over(total(levels)) and not (is_measured or is_fenced):
            lacking.append("public_share")
        has_distances = all(ground.public_distance_m is not None for ground in grounds)
        if off_axis_over and not (is_surveyed or has_distances or is_fenced):
            lacking.append("off_axis")
    return SiteResult(
        parts=parts,
        off_axis_share_of_limit=off_axis,
        combined_safe_distance_m=safe,
        off_axis_over=off_axis_over,
        keep_out=on_ground,
        roof_keep_out=on_roof,
        public_levels=levels,
        places=at_places,
        is_measured=is_measured,
        is_fenced=is_fenced,
        lacking=tuple(lacking),
        conditions=tuple(sorted(conditions)),
        compliant=all(station.compliant for station in stations) and not lacking,
    )


def _at_places(
    stations: Sequence[StationResult], places: Sequence[Place]
) -> tuple[PlaceResult, ...]:
    if not (stations and places):
        return ()
    from stations.exposure.station.place_rules import (
        place_results,  # NumPy and Shapely are slow to import
    )

    return place_results(stations, places)


def _part(station: StationResult) -> Part:
    if not station.has_aperture:
        return Part(dict.fromkeys(TIERS, 0.0), named=False)
    levels = [station.regions[name].strict for name in OFF_AXIS_REGIONS]
    share = {tier: max(level.share_of_limit[tier] for level in levels) for tier in TIERS}
    return Part(share, named=is_over(share[UNCONTROLLED], NAMED_SHARE))


def combined_distance_m(stations: Sequence[StationResult], tier: str) -> float:
    groups = [([band.beam for band in s.strict_bands], s.simultaneous) for s in stations]

    def share_at(distance_m: float) -> float:
        return sum(on_axis_share(beams, together, tier, distance_m) for beams, together in groups)

    return last_distance_over_m(share_at, (beam for beams, _ in groups for beam in beams))
