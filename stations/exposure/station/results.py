"""What the calculation gives for a station."""

import math
from dataclasses import dataclass, field

from stations.exposure.antenna.bands import BandResult, power_taken_at
from stations.exposure.antenna.clearance import Clearance
from stations.exposure.antenna.mounted import MountedAntenna
from stations.exposure.antenna.places import PlaceResult
from stations.exposure.antenna.regions import RegionResult, common_limits
from stations.exposure.field.diffraction import Diffraction
from stations.exposure.field.keep_outs import KeepOut
from stations.exposure.field.points import Source
from stations.exposure.rules.limits import TIERS, PerTier

from .compliance import LIMIT_REQUIREMENTS, Ground, Requirement
from .standing import CHECKING, COMPLIES, INCOMPLETE, OVER_LIMIT, SharedExcess, worst_of


@dataclass(frozen=True)
class Finding:
    code: str
    message: str
    field: str | None = None
    band: int | None = None


@dataclass(frozen=True)
class StationResult(MountedAntenna):
    bands: tuple[BandResult, ...]
    regions: dict[str, RegionResult]
    exceeds: dict[str, bool]
    category: int
    entered_safe_distance_m: PerTier
    safe_distance_m: PerTier
    complying_power_w: tuple[PerTier, ...]
    clearance: tuple[Clearance, ...]
    keep_out: dict[str, KeepOut]
    roof_keep_out: dict[str, KeepOut] | None
    warning: KeepOut  # of Category 4, on the ground or the roof, whichever reaches farther
    off_axis_over: bool
    ground: Ground
    within_reach: str  # why a ticked out_of_reach does not count: height, rim, roof or ground
    is_terminal: bool
    conditions: tuple[str, ...]
    is_panel: bool
    diffraction_distance_m: PerTier | None
    requirements: tuple[Requirement, ...]
    places: tuple[PlaceResult, ...] = ()  # its own shares at them
    findings: tuple[Finding, ...] = ()
    # calculate() knows no neighbors: at_site() adds these. None while the site is not added up.
    site_excesses: tuple[SharedExcess, ...] | None = ()
    added_conditions: tuple[str, ...] = ()  # those of `conditions` that its surroundings add
    # Each keep-out on the ground that its site's terrain lengthens.
    on_terrain_m: PerTier = field(default_factory=dict)

    @property
    def to_keep_m(self) -> PerTier:
        """The keep-outs on the ground, lengthened where the site's terrain requires it."""
        return self.keep_out_m | self.on_terrain_m

    @property
    def survey_governs(self) -> bool:
        """Whether the survey governs. It does not if the beam itself reaches the terrain."""
        return self.ground.survey_governs and "keep_out" not in self.conditions

    @property
    def nearest_m(self) -> float:
        """Without an aperture, the formula is not used closer than this."""
        return self.bands[0].beam.far_field_start_m

    @property
    def power_taken_at(self) -> str:
        return power_taken_at(self.has_aperture)

    @property
    def diffraction(self) -> Diffraction:
        return Diffraction(self.strict_bands, self.simultaneous, self.aperture, self.is_panel)

    @property
    def keep_out_m(self) -> PerTier:
        return {tier: self.keep_out[tier].distance_m for tier in TIERS}

    @property
    def roof_keep_out_m(self) -> PerTier | None:
        roof = self.roof_keep_out
        return {tier: roof[tier].distance_m for tier in TIERS} if roof else None

    @property
    def warning_distance_m(self) -> float:
        return self.warning.distance_m

    @property
    def source(self) -> Source:
        return Source.of(self)

    @property
    def limit_mw_cm2(self) -> PerTier | None:
        """The limits, if every band has the same."""
        return common_limits(self.bands)

    @property
    def strict_lengthens(self) -> dict[str, bool]:
        """Whether the strict calculation moves a safe distance out by more than 1%."""
        entered = self.entered_safe_distance_m
        return {tier: self.safe_distance_m[tier] > entered[tier] * 1.01 for tier in TIERS}

    @property
    def strict_widens_keep_out(self) -> bool:
        """Whether a keep-out rests on a strict figure that is over 1% from the entered one."""
        keep_outs = [*self.keep_out.values(), *(self.roof_keep_out or {}).values()]
        return self.strict_differs and any(
            each.set_by not in ("none", "antenna", "clearance") for each in keep_outs
        )

    @property
    def strict_differs(self) -> bool:
        """Whether a strict beam is over 1% from the entered one."""
        return any(
            not math.isclose(getattr(one.beam, name), getattr(other.beam, name), rel_tol=0.01)
            for one, other in zip(self.bands, self.strict_bands, strict=True)
            for name in ("near_field_w_m2", "far_field_start_m", "radiated_w")
        )

    @property
    def strict_changes_a_region(self) -> bool:
        return any(region.strict_is_worse for region in self.regions.values())

    @property
    def highest_eirp_dbw(self) -> float:
        return max(band.eirp_dbw for band in self.bands)

    @property
    def public_is_too_close(self) -> bool:
        return any(requirement.code == "public_distance" for requirement in self.lacking)

    @property
    def shared_excesses(self) -> list[SharedExcess]:
        """The site's excesses from several antennas together, without those in surroundings."""
        return [each for each in self.site_excesses or () if not each.around]

    @property
    def lacking(self) -> tuple[Requirement, ...]:
        codes = {"surroundings" if each.around else "site" for each in self.site_excesses or ()}
        of_site = (Requirement(code, met=False) for code in sorted(codes))
        return (*(each for each in self.requirements if not each.met), *of_site)

    @property
    def standing(self) -> str:
        if self.site_excesses is None:
            return CHECKING
        codes = (each.code for each in self.lacking)
        return worst_of(OVER_LIMIT if code in LIMIT_REQUIREMENTS else INCOMPLETE for code in codes)

    @property
    def compliant(self) -> bool:
        return self.standing == COMPLIES
