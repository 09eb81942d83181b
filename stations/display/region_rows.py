"""The table of regions, formatted once for the station page, the exhibit and the terminal."""

from dataclasses import dataclass

from stations.exposure.antenna.bands import EVERY_REGION
from stations.exposure.antenna.regions import Level
from stations.exposure.rules.limits import CONTROLLED, TIERS, UNCONTROLLED
from stations.exposure.station.results import StationResult

from . import formatting

REGION_LABELS = {
    "feed": "Feed aperture",
    "subreflector": "Subreflector",
    "surface": "Antenna surface",
    "ground": "Antenna to ground",
    "near_field": "Near field",
    "transition": "Transition region",
    "far_field": "Far field",
    "off_axis_near": "Off axis, near field",
    "off_axis_far": "Off axis, far field",
    "near_antenna": "Near the antenna",
}
_PHRASES = {
    "near_antenna": "space near the antenna",
    "ground": "space between antenna and ground",
    "off_axis_near": "off-axis near field",
    "off_axis_far": "off-axis far field",
}


@dataclass(frozen=True)
class Figures:
    density: str
    margin: dict[str, str]


@dataclass(frozen=True)
class RegionRow:
    name: str
    label: str
    exceeds: dict[str, bool]
    category: int
    entered: Figures | None = None  # None for a presumed feed
    strict: Figures | None = None  # only where it changes a verdict or the category

    @property
    def judged(self) -> Figures | None:
        """The figures that the verdict follows. Only their margins may stand beside it."""
        return self.strict or self.entered

    @property
    def phrase(self) -> str:
        """The name inside a sentence."""
        return _PHRASES.get(self.name, self.label.lower())


def region_rows(result: StationResult) -> list[RegionRow]:
    rows = []
    if result.feed_presumed:
        rows.append(RegionRow("feed", REGION_LABELS["feed"], dict.fromkeys(TIERS, True), 4))
    for name in EVERY_REGION:
        if region := result.regions.get(name):
            entered = _figures(region.entered, result)
            strict = _figures(region.strict, result) if region.strict_is_worse else None
            rows.append(
                RegionRow(
                    name, REGION_LABELS[name], region.exceeds, region.category, entered, strict
                )
            )
    return rows


def regions_over(result: StationResult, tier: str) -> list[str]:
    return [row.phrase for row in region_rows(result) if row.exceeds[tier]]


def density_text(density_mw_cm2: float, limits: dict[str, float], scale: float = 1) -> str:
    """Never rounded onto a limit, or onto the edge of Category Four."""
    edges = (limits[UNCONTROLLED], limits[CONTROLLED], 10 * limits[CONTROLLED])
    return formatting.level(density_mw_cm2 * scale, *(edge * scale for edge in edges))


def _figures(level: Level, result: StationResult) -> Figures:
    if (limits := result.limit_mw_cm2) and level.margin_mw_cm2:
        margins = {tier: formatting.level(level.margin_mw_cm2[tier]) for tier in TIERS}
        return Figures(density_text(level.density_mw_cm2, limits), margins)
    # Bands with different limits have no one margin in mW/cm².
    margins = {t: f"{formatting.level(100 * (1 - level.share_of_limit[t]))}%" for t in TIERS}
    return Figures(formatting.level(level.density_mw_cm2), margins)
