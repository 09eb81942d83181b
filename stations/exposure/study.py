"""The whole calculation for one station."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from . import compliance
from .aperture import aperture_of
from .bands import OFF_AXIS_REGIONS, BandResult, calculate_band, entered_basis, strict_basis
from .beam import last_distance_over_m, on_axis_share
from .clearance import Mounting, assumed_center_height_m, clearance_table, keep_out
from .findings import findings
from .inputs import StationInput
from .limits import TIERS, UNCONTROLLED, PerTier
from .look_angles import arc_limits, minimum_elevation
from .refusals import Refusal, RefusedError, refusals
from .regions import RegionResult, level_of
from .results import StationResult

# Raise this with any change to a result or to the shape of StationResult: stored studies of
# another version are calculated again.
METHOD_VERSION = 1


def calculate(station: StationInput) -> StationResult:
    """Raises RefusedError for inputs that cannot be right."""
    if refused := refusals(station):
        raise RefusedError(refused)
    if not station.bands:
        raise RefusedError([Refusal("bands", "Enter at least one band.")])

    aperture = aperture_of(station)
    elevation, elevation_source = minimum_elevation(station)
    bands = tuple(
        calculate_band(band, aperture, entered_basis(station, band, aperture), elevation)
        for band in station.bands
    )
    strict = tuple(
        calculate_band(band, aperture, strict_basis(band, aperture), elevation)
        for band in station.bands
    )
    together = station.simultaneous
    regions = {
        name: RegionResult(level_of(name, bands, together), level_of(name, strict, together))
        for name in bands[0].density_mw_cm2
    }
    presumed = station.antenna_type != "panel" and aperture.feed_area_m2 is None
    exceeds = {t: presumed or any(r.exceeds[t] for r in regions.values()) for t in TIERS}
    off_axis_over = any(regions[name].exceeds[UNCONTROLLED] for name in OFF_AXIS_REGIONS)

    entered_safe = {tier: _safe_distance_m(bands, together, tier) for tier in TIERS}
    safe = {t: max(entered_safe[t], _safe_distance_m(strict, together, t)) for t in TIERS}

    height = station.center_height_m
    if height is None:
        height = assumed_center_height_m(aperture.widest_m)
    mounting = Mounting(aperture.widest_m, height, station.object_height_m)
    clearance = clearance_table(mounting, elevation)
    keep_outs = {
        tier: keep_out(
            tier=tier,
            mounting=mounting,
            clearance=clearance[0].distance_m,
            safe_distance_m=safe[tier],
            regions=regions,
            strict_bands=strict,
            anything_exceeds=exceeds[tier],
        )
        for tier in TIERS
    }
    result = StationResult(
        aperture=aperture,
        mounting=mounting,
        position=station.position,
        simultaneous=together,
        bands=bands,
        strict_bands=strict,
        regions=regions,
        feed_presumed=presumed,
        exceeds=exceeds,
        category=4 if presumed else max(region.category for region in regions.values()),
        entered_safe_distance_m=entered_safe,
        safe_distance_m=safe,
        complying_power_w=tuple(_complying_power_w(band, regions) for band in bands),
        arc=arc_limits(station),
        min_elevation_deg=elevation,
        min_elevation_source=elevation_source,
        clearance=clearance,
        keep_out=keep_outs,
        off_axis_over=off_axis_over,
        requirements=compliance.requirements(
            station, exceeds, off_axis_over, keep_outs[UNCONTROLLED].distance_m
        ),
    )
    return replace(result, findings=findings(station, result))


def _safe_distance_m(bands: Sequence[BandResult], simultaneous: bool, tier: str) -> float:
    own = max(band.safe_distance_m[tier] for band in bands)
    if not simultaneous:
        return own
    beams = [band.beam for band in bands]
    if len(beams) == 1:
        return max(own, beams[0].safe_distance(tier)[0])
    return max(own, last_distance_over_m(partial(on_axis_share, beams, True, tier), beams))


def _complying_power_w(band: BandResult, regions: dict[str, RegionResult]) -> PerTier:
    """The band's flange power when all bands are scaled alike until the beam just complies."""
    near, far = regions["near_field"], regions["far_field"]
    return {tier: band.flange_power_w / max(near.share(tier), far.share(tier)) for tier in TIERS}
