"""What the calculation gives for a station."""

from dataclasses import dataclass

from .aperture import Aperture
from .bands import BandResult
from .clearance import Clearance, KeepOut, Mounting
from .compliance import Requirement
from .limits import TIERS, PerTier
from .look_angles import LookAngle
from .regions import RegionResult, common_limits


@dataclass(frozen=True)
class Finding:
    code: str
    message: str
    field: str | None = None
    band: int | None = None


@dataclass(frozen=True)
class StationResult:
    aperture: Aperture
    mounting: Mounting
    position: tuple[float, float] | None
    simultaneous: bool
    bands: tuple[BandResult, ...]
    strict_bands: tuple[BandResult, ...]
    regions: dict[str, RegionResult]
    feed_presumed: bool
    exceeds: dict[str, bool]
    category: int
    entered_safe_distance_m: PerTier
    safe_distance_m: PerTier
    complying_power_w: tuple[PerTier, ...]
    arc: tuple[LookAngle, ...]
    min_elevation_deg: float
    min_elevation_source: str
    clearance: tuple[Clearance, ...]
    keep_out: dict[str, KeepOut]
    off_axis_over: bool
    requirements: tuple[Requirement, ...]
    findings: tuple[Finding, ...] = ()

    @property
    def keep_out_m(self) -> PerTier:
        return {tier: self.keep_out[tier].distance_m for tier in TIERS}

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
        """Whether a keep-out beside the beam is over 1% longer than the entered values give."""
        start = max(band.beam.far_field_start_m for band in self.bands)
        shares = self.regions["off_axis_near"].entered.share_of_limit
        return any(
            keep_out.set_by == "off_axis" and keep_out.distance_m > shares[tier] * start * 1.01
            for tier, keep_out in self.keep_out.items()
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
    def lacking(self) -> tuple[Requirement, ...]:
        return tuple(requirement for requirement in self.requirements if not requirement.met)

    @property
    def compliant(self) -> bool:
        return not self.lacking
