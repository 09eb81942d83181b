"""Each region of a station, over all its bands, judged against both tiers."""

from collections.abc import Sequence
from dataclasses import dataclass

from stations.exposure.rules.limits import TIERS, PerTier, category, is_over

from .bands import CONFINED_REGIONS, OFF_AXIS_REGIONS, BandResult
from .beam import combine


@dataclass(frozen=True)
class Level:
    """A region by one calculation: as entered, or strict."""

    density_mw_cm2: float
    share_of_limit: PerTier
    margin_mw_cm2: PerTier | None  # None where the bands' limits differ
    category: int


@dataclass(frozen=True)
class RegionResult:
    entered: Level
    strict: Level

    def share(self, tier: str) -> float:
        """No convention turns a failure into a pass: the worse calculation counts."""
        return max(self.entered.share_of_limit[tier], self.strict.share_of_limit[tier])

    @property
    def exceeds(self) -> dict[str, bool]:
        return {tier: is_over(self.share(tier)) for tier in TIERS}

    @property
    def category(self) -> int:
        return max(self.entered.category, self.strict.category)

    @property
    def strict_is_worse(self) -> bool:
        """Whether the strict calculation changes a verdict or the category."""
        return self.strict.category > self.entered.category


@dataclass(frozen=True)
class Excess:
    """The regions that exceed one tier, a presumed feed included."""

    regions: frozenset[str]

    @property
    def is_confined(self) -> bool:
        return bool(self.regions) and self.regions <= CONFINED_REGIONS

    @property
    def off_axis(self) -> bool:
        return not self.regions.isdisjoint(OFF_AXIS_REGIONS)


def excess_of(regions: dict[str, RegionResult], feed_presumed: bool, tier: str) -> Excess:
    over = [name for name, region in regions.items() if is_over(region.share(tier))]
    return Excess(frozenset([*over, "feed"] if feed_presumed else over))


def common_limits(bands: Sequence[BandResult]) -> PerTier | None:
    limits = bands[0].beam.limit_mw_cm2
    return limits if all(band.beam.limit_mw_cm2 == limits for band in bands) else None


def level_of(region: str, bands: Sequence[BandResult], simultaneous: bool) -> Level:
    density = combine((band.density_mw_cm2[region] for band in bands), simultaneous)
    shares = {t: combine((band.share(region, t) for band in bands), simultaneous) for t in TIERS}
    limits = common_limits(bands)
    margins = {t: round(limits[t] - density, 12) + 0.0 for t in TIERS} if limits else None
    return Level(density, shares, margins, category(shares))
