"""Several stations held to the limit together (47 CFR 1.1307(b)(5))."""

from collections.abc import Sequence
from dataclasses import dataclass

from .bands import OFF_AXIS_REGIONS
from .beam import last_distance_over_m, on_axis_share
from .compliance import has_survey
from .limits import TIERS, UNCONTROLLED, PerTier, is_over
from .results import StationResult

NAMED_SHARE = 0.05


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
    needs_measurement: bool
    compliant: bool


def calculate_site(stations: Sequence[StationResult], survey: str = "") -> SiteResult:
    """Takes no credit for the spacing of the antennas or for where they point."""
    parts = tuple(_part(station) for station in stations)
    total = {tier: sum((part.share_of_limit[tier] for part in parts), 0.0) for tier in TIERS}
    over = is_over(total[UNCONTROLLED])
    needs_measurement = len(stations) > 1 and over and not has_survey(survey)
    return SiteResult(
        parts=parts,
        off_axis_share_of_limit=total,
        combined_safe_distance_m={tier: _combined_distance_m(stations, tier) for tier in TIERS},
        off_axis_over=over,
        needs_measurement=needs_measurement,
        compliant=all(station.compliant for station in stations) and not needs_measurement,
    )


def _part(station: StationResult) -> Part:
    levels = [station.regions[name].strict for name in OFF_AXIS_REGIONS]
    share = {tier: max(level.share_of_limit[tier] for level in levels) for tier in TIERS}
    return Part(share, named=is_over(share[UNCONTROLLED], NAMED_SHARE))


def _combined_distance_m(stations: Sequence[StationResult], tier: str) -> float:
    groups = [([band.beam for band in s.strict_bands], s.simultaneous) for s in stations]

    def share_at(distance_m: float) -> float:
        return sum(on_axis_share(beams, together, tier, distance_m) for beams, together in groups)

    return last_distance_over_m(share_at, (beam for beams, _ in groups for beam in beams))
