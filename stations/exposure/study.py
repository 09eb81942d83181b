"""The whole calculation for one station."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from .antenna import no_aperture
from .antenna.aperture import Aperture, aperture_of
from .antenna.bands import BandResult, calculate_band, entered_basis, flange_power_w, strict_basis
from .antenna.beam import last_distance_over_m, on_axis_share
from .antenna.clearance import Surface, clearance_table, mounting_of
from .antenna.inputs import BandInput, StationInput
from .antenna.look_angles import arc_limits, minimum_elevation
from .antenna.mounted import MountedAntenna
from .antenna.refusals import Refusal, RefusedError, refusals
from .antenna.regions import RegionResult, excess_of, level_of
from .field.diffraction import Diffraction
from .field.keep_outs import KeepOut, keep_out, warning_zone
from .field.points import Source
from .rules.limits import TIERS, UNCONTROLLED, PerTier
from .station import compliance
from .station.at_places import with_places
from .station.findings import findings
from .station.results import StationResult

# Raise this with any change to a result or to the shape of StationResult: stored studies of
# another version are calculated again.
METHOD_VERSION = 3


def calculate(station: StationInput) -> StationResult:
    """The station by itself. Raises RefusedError for inputs that cannot be right."""
    result = with_places(without_places(station), station.places)
    return replace(result, findings=findings(station, result))


def without_places(station: StationInput) -> StationResult:
    """The result without the findings, and without the slow search of the places."""
    if refused := refusals(station):
        raise RefusedError(refused)
    if not station.bands:
        raise RefusedError([Refusal("bands", "Enter at least one band.")])

    aperture = aperture_of(station) if station.has_aperture else no_aperture.NO_APERTURE
    elevation, elevation_source = minimum_elevation(station)
    bands, strict = zip(
        *(_both_ways(station, band, aperture, elevation) for band in station.bands), strict=True
    )
    together = station.simultaneous
    regions = {
        name: RegionResult(level_of(name, bands, together), level_of(name, strict, together))
        for name in bands[0].density_mw_cm2
    }
    is_panel = station.antenna_type == "panel"
    presumed = station.has_aperture and not is_panel and aperture.feed_area_m2 is None
    excess = {tier: excess_of(regions, presumed, tier) for tier in TIERS}
    entered_safe = {tier: _safe_distance_m(bands, together, tier) for tier in TIERS}
    safe = {t: max(entered_safe[t], _safe_distance_m(strict, together, t)) for t in TIERS}

    mounting = mounting_of(station, aperture.widest_m)
    antenna = MountedAntenna(
        aperture=aperture,
        mounting=mounting,
        position=station.position,
        simultaneous=together,
        strict_bands=strict,
        feed_presumed=presumed,
        arc=arc_limits(station),
        min_elevation_deg=elevation,
        min_elevation_source=elevation_source,
        off_axis_rule=station.off_axis_rule if station.has_aperture else StationInput.off_axis_rule,
        tracking=station.tracking,
        measures=station.measures,
    )
    source = Source.of(antenna)

    def keep_outs(surface: Surface) -> dict[str, KeepOut]:
        return {
            t: keep_out(source, t, surface, excess[t], tracking=station.tracking) for t in TIERS
        }

    on_ground = keep_outs(mounting.ground)
    on_roof = keep_outs(mounting.roof) if mounting.roof else None
    keep_out_m = on_ground[UNCONTROLLED].distance_m
    roof_keep_out_m = on_roof[UNCONTROLLED].distance_m if on_roof else 0.0

    ground, within_reach = compliance.ground_of(station, source), ""
    if "out_of_reach" in station.measures:
        within_reach = compliance.why_within_reach(mounting, ground, keep_out_m, roof_keep_out_m)
    measures = tuple(m for m in station.measures if not (m == "out_of_reach" and within_reach))
    terminal = compliance.is_terminal(station, excess, safe[UNCONTROLLED])
    diffraction = Diffraction(strict, together, aperture, is_panel)

    surfaces = filter(None, (mounting.ground, mounting.roof))
    warnings = (warning_zone(source, surface.center_height_m) for surface in surfaces)
    return StationResult(
        **vars(antenna) | {"measures": measures},
        bands=bands,
        regions=regions,
        exceeds={tier: bool(excess[tier].regions) for tier in TIERS},
        category=4 if presumed else max(region.category for region in regions.values()),
        entered_safe_distance_m=entered_safe,
        safe_distance_m=safe,
        complying_power_w=tuple(_complying_power_w(band, regions) for band in bands),
        clearance=clearance_table(mounting, elevation) if station.has_aperture else (),
        keep_out=on_ground,
        roof_keep_out=on_roof,
        warning=max(warnings, key=lambda zone: zone.distance_m),
        off_axis_over=excess[UNCONTROLLED].off_axis,
        ground=ground,
        within_reach=within_reach,
        is_terminal=terminal,
        is_panel=is_panel,
        diffraction_distance_m={t: diffraction.distance_m(t) for t in TIERS}
        if station.has_aperture
        else None,
        conditions=compliance.conditions(
            station,
            mounting,
            ground,
            exceeds=bool(excess[UNCONTROLLED].regions),
            on_ground=on_ground,
            on_roof=on_roof,
            safe_distance_m=safe[UNCONTROLLED],
        ),
        requirements=compliance.requirements(
            station, measures, excess, ground, keep_out_m, terminal=terminal
        ),
    )


def _both_ways(
    station: StationInput, band: BandInput, aperture: Aperture, elevation_deg: float
) -> tuple[BandResult, BandResult]:
    """As entered, and strict. Both have the same power."""
    if not station.has_aperture:
        return (no_aperture.calculate_band(band, no_aperture.nearest_m(station.bands)),) * 2
    basis, strict = entered_basis(station, band, aperture), strict_basis(band, aperture)
    power = flange_power_w(band, basis.gain)
    entered = calculate_band(band, aperture, basis, elevation_deg, power)
    if strict == basis:
        return entered, entered
    return entered, calculate_band(band, aperture, strict, elevation_deg, power)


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
    beam = [
        regions[name] for name in ("near_field", "far_field", no_aperture.REGION) if name in regions
    ]
    return {tier: band.flange_power_w / max(each.share(tier) for each in beam) for tier in TIERS}
