"""Several stations held to the limit together (47 CFR 1.1307(b)(5))."""

from collections.abc import Sequence
from dataclasses import dataclass

from stations.exposure.antenna.bands import OFF_AXIS_REGIONS
from stations.exposure.antenna.beam import last_distance_over_m, on_axis_share
from stations.exposure.antenna.places import NAMED_SHARE, Place, PlaceResult
from stations.exposure.antenna.surroundings import Surroundings
from stations.exposure.rules.limits import TIERS, UNCONTROLLED, PerTier, is_over
from stations.exposure.station.at_places import with_places
from stations.exposure.station.results import StationResult
from stations.exposure.station.standing import COMPLIES, worst_of

from .excesses import SiteExcess, excesses_around, excesses_of, judged, totals_at
from .keep_outs import Level, SiteKeepOut, public_levels, site_keep_out, total, worker_keep_out
from .surroundings import SurroundingsResult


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
    worker_keep_out: SiteKeepOut
    public_levels: tuple[Level, ...]  # each station's, beyond where the public can come
    places: tuple[PlaceResult, ...]
    is_measured: bool
    is_fenced: bool
    excesses: tuple[SiteExcess, ...]
    joint_conditions: tuple[str, ...]  # those that only the antennas together cause
    conditions: tuple[str, ...]  # the joint conditions and those of each station
    standing: str
    surroundings: SurroundingsResult | None = None

    @property
    def compliant(self) -> bool:
        return self.standing == COMPLIES

    @property
    def site_keep_out_m(self) -> float:
        return self.keep_out.distance_m

    @property
    def site_roof_keep_out_m(self) -> float:
        return self.roof_keep_out.distance_m

    @property
    def site_worker_keep_out_m(self) -> float:
        return self.worker_keep_out.distance_m

    @property
    def public_share_of_limit(self) -> float:
        return total(self.public_levels)

    @property
    def lacking(self) -> tuple[str, ...]:
        """The codes of the requirements that the site as a whole does not meet."""
        is_over_at = {
            "places": not all(place.complies for place in self.places),
            "public_share": any(each.place is None for each in self.excesses),
            "surroundings": any(each.around for each in self.excesses),
        }
        return tuple(code for code, holds in is_over_at.items() if holds)

    @property
    def needs_measurement(self) -> bool:
        return "public_share" in self.lacking


def calculate_site(
    stations: Sequence[StationResult],
    survey: str = "",
    places: Sequence[Place] = (),
    surroundings: Surroundings | None = None,
) -> SiteResult:
    """Only at the places and in the surroundings is credit taken for spacing and pointing.

    `survey` decides nothing: each station's result holds the measured level.
    """
    stations = [with_places(each, places) for each in stations]
    parts = tuple(_part(station) for station in stations)
    off_axis = {tier: sum((part.share_of_limit[tier] for part in parts), 0.0) for tier in TIERS}
    safe = {tier: combined_distance_m(stations, tier) for tier in TIERS}
    on_ground, on_roof = site_keep_out(stations), site_keep_out(stations, on_roof=True)
    workers, levels = worker_keep_out(stations), public_levels(stations, on_ground.distance_m)
    at_places = totals_at(stations, places)
    around = None
    if surroundings and stations:
        from .surroundings_search import judge  # NumPy and Shapely are slow to import

        around = judge(stations, places, surroundings, safe[UNCONTROLLED])
    excesses = excesses_of(stations, levels, at_places) + excesses_around(around)
    is_covered = bool(around and around.covers)
    stations = judged(stations, excesses, around)
    grounds = [station.ground for station in stations]
    applies = {
        "clear_beam": safe[UNCONTROLLED] > 0 and not is_covered,
        "site_keep_out": on_ground.distance_m > 0 and not all(g.is_bounded for g in grounds),
        "site_roof_keep_out": on_roof.distance_m > 0,
        "site_worker_keep_out": workers.distance_m > 0,
    }
    joint = tuple(code for code, holds in applies.items() if holds and len(stations) > 1)
    return SiteResult(
        parts=parts,
        off_axis_share_of_limit=off_axis,
        combined_safe_distance_m=safe,
        off_axis_over=is_over(off_axis[UNCONTROLLED]),
        keep_out=on_ground,
        roof_keep_out=on_roof,
        worker_keep_out=workers,
        public_levels=levels,
        places=at_places,
        is_measured=bool(grounds) and all(ground.is_measured for ground in grounds),
        is_fenced=bool(grounds) and all(ground.is_fenced for ground in grounds),
        excesses=excesses,
        joint_conditions=joint,
        conditions=tuple(sorted({*joint, *(code for s in stations for code in s.conditions)})),
        standing=worst_of(each.standing for each in stations),
        surroundings=around,
    )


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
