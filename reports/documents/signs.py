"""Which sign goes where (47 CFR 1.1307(b)(4))."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from stations.exposure.field.keep_outs import KeepOut
from stations.exposure.rules.limits import CONTROLLED, TIER_NAMES, UNCONTROLLED
from stations.exposure.site.sums import SiteResult
from stations.exposure.station.results import StationResult

from .derivations.places import fence_of

_SIGNALS = {
    1: ("INFORMATION", "green"),
    2: ("NOTICE", "blue"),
    3: ("CAUTION", "yellow"),
    4: ("WARNING", "orange"),
}
# The tier whose boundary the sign marks. A warning marks a place inside the occupational one.
_TIERS = {1: UNCONTROLLED, 2: UNCONTROLLED, 3: CONTROLLED, 4: CONTROLLED}


@dataclass(frozen=True)
class Sign:
    """`place` is where it goes:

    ground    at the keep-out on the ground
    surveyed  at the boundary that a measured survey covered
    fence     on the fence, where that holds the level outside it within the limit
    roof      at the keep-out on the roof
    warning   at the warning distance
    antenna   at the antenna, or at each way up to it
    label     on the antenna itself
    """

    category: int
    word: str
    color: str
    keep_out: KeepOut
    safe_distance_m: float
    place: str

    @property
    def is_label(self) -> bool:
        return self.place == "label"

    @property
    def name(self) -> str:
        return f"{self.word}{' label' * self.is_label} ({self.color})"

    @property
    def boundary(self) -> str:
        return f"{TIER_NAMES[_TIERS[self.category]]} keep-out"

    @property
    def is_for_site(self) -> bool:
        """Whether the site's antennas together move it outward."""
        return self.keep_out.set_by == "site"


def signs_for(result: StationResult, site: SiteResult | None = None) -> list[Sign]:
    """One for each boundary that a person walking toward the antenna would cross."""

    def sign(category: int, place: str, keep_out: KeepOut) -> Sign:
        safe = result.safe_distance_m[_TIERS[category]]
        return Sign(category, *_SIGNALS[category], keep_out, safe, place)

    signs = [
        sign(category, *boundary)
        for category in range(2, max(3, result.category) + 1)
        for boundary in _boundaries(result, category, site)
    ]
    if result.is_terminal and "label" in result.measures:
        # The label replaces the station's signs, but not the site's.
        if "signs" not in result.measures:
            signs = [each for each in signs if each.is_for_site]
        # The label may be the only warning that people see, so it gives the public's distances.
        own = (result.roof_keep_out or result.keep_out)[UNCONTROLLED]
        public = sign(2, "label", _on_terrain(result, UNCONTROLLED, own))
        highest = sign(result.category, "label", public.keep_out)
        signs.append(replace(highest, safe_distance_m=public.safe_distance_m))
    return signs or [sign(1, "antenna", result.keep_out[UNCONTROLLED])]


def _boundaries(
    result: StationResult, category: int, site: SiteResult | None
) -> Iterator[tuple[str, KeepOut]]:
    tier = _TIERS[category]
    ground = _on_terrain(result, tier, result.keep_out[tier])
    roof = result.roof_keep_out and result.roof_keep_out[tier]
    if site and category == 2:
        # The workers' sum starts nearer the antennas, so it can give the longer distance.
        ground = _widened(ground, max(site.site_keep_out_m, site.site_worker_keep_out_m))
        roof = roof and _widened(roof, max(site.site_roof_keep_out_m, site.site_worker_keep_out_m))
    elif site and category == 3 and site.site_worker_keep_out_m:
        ground = _widened(ground, site.site_worker_keep_out_m)
        roof = roof and _widened(roof, site.site_worker_keep_out_m)
    if category == 4:
        yield ("warning", result.warning) if result.warning_distance_m else ("antenna", ground)
        return
    on_ground = ground.distance_m > 0
    if on_ground and _survey_governs(result, tier):
        yield "surveyed", ground
    elif on_ground:
        yield "fence" if category == 2 and _fence_governs(result, site) else "ground", ground
    if roof and roof.distance_m:
        yield "roof", roof
    elif not on_ground and category <= result.category:
        yield "antenna", ground


def _on_terrain(result: StationResult, tier: str, level: KeepOut) -> KeepOut:
    """A keep-out that the terrain lengthens applies in every direction."""
    meters = result.on_terrain_m.get(tier, 0)
    return KeepOut(meters, meters, "terrain") if meters > level.distance_m else level


def _survey_governs(result: StationResult, tier: str) -> bool:
    """Whether the sign goes at the surveyed boundary.

    The workers' sign does only if its keep-out reaches where the public can go.
    """
    ground = result.ground
    public = ground.public_distance_m
    is_outside = public is not None and public < result.keep_out_m[tier]
    governs = result.survey_governs or (ground.is_measured and ground.is_fenced)
    return governs and (tier == UNCONTROLLED or is_outside)


def _fence_governs(result: StationResult, site: SiteResult | None) -> bool:
    fence = fence_of((site or result).places)
    return result.ground.is_fenced and fence is not None and not fence.is_over


def _widened(own: KeepOut, site_m: float) -> KeepOut:
    """The site's keep-out applies in every direction."""
    if site_m <= own.all_round_m:
        return own
    farthest = max(own.distance_m, site_m)
    return KeepOut(farthest, farthest if farthest - site_m < 0.01 else site_m, "site")
