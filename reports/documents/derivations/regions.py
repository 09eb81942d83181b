"""The formula of each region, and for one band the numbers that go into it."""

from dataclasses import dataclass

from reports.documents.wording import Wording
from stations.display.formatting import estimate, in_meters, number
from stations.display.region_rows import RegionRow, density_text, region_rows
from stations.exposure.antenna.bands import BandResult
from stations.exposure.antenna.no_aperture import GROUND_REFLECTION_FACTOR
from stations.exposure.rules.limits import UNCONTROLLED, W_M2_PER_MW_CM2
from stations.exposure.station.results import StationResult

from .symbols import power_symbol


@dataclass(frozen=True)
class WorkedRegion:
    row: RegionRow
    formula: str  # empty for a presumed feed
    arithmetic: str  # empty for a presumed feed, or with several bands


def formulas_of(result: StationResult) -> dict[str, str]:
    power = power_symbol(result)
    if not result.has_aperture:
        return {"near_antenna": f"{GROUND_REFLECTION_FACTOR}$G{power}/(4π$R_min^2)"}
    factor, scan = result.bands[0].basis.surface_factor, " cos $s" * bool(result.aperture.scan_deg)
    return {
        "feed": f"{factor}$P/$a",
        "subreflector": f"{factor}$P/$a_s",
        "surface": f"{factor}$P/$A",
        "ground": "$P/$A",
        "near_field": f"$S_nf = 16η{power}/(π$D^2{scan})",
        "transition": "$S_nf$R_nf/$R ≤ $S_nf",
        "far_field": f"$G{power}/(4π$R_ff^2)",
        "off_axis_near": "$S_nf/100",
        "off_axis_far": f"$G(α){power}/(4π$R_ff^2)",
    }


def _numbers(result: StationResult, band: BandResult) -> dict[str, str]:
    aperture, beam, basis = result.aperture, band.beam, band.basis
    power, radiated = number(band.average_power_w), number(band.beam_power_w)
    if not band.has_aperture:
        formula = f"{estimate(basis.gain)} × {radiated}/(4π × {number(result.nearest_m)}^2)"
        return {"near_antenna": f"{GROUND_REFLECTION_FACTOR} × {formula}"}
    areas = {
        "feed": aperture.feed_area_m2,
        "subreflector": aperture.subreflector_area_m2,
        "surface": aperture.area_m2,
    }
    diameter = (in_meters if aperture.diameter_m == aperture.widest_m else number)(
        aperture.diameter_m
    )
    scan = f" × cos {number(aperture.scan_deg)}°" if aperture.scan_deg else ""
    spread = f"{radiated}/(4π × {in_meters(beam.far_field_start_m)}^2)"
    return {n: f"{basis.surface_factor} × {power}/{number(a)}" for n, a in areas.items() if a} | {
        "ground": f"{power}/{number(aperture.area_m2)}",
        "near_field": f"16 × {number(basis.efficiency, 4)} × {radiated}/(π × {diameter}^2{scan})",
        "far_field": f"{estimate(basis.gain)} × {spread}",
        "off_axis_near": f"{estimate(beam.near_field_w_m2)}/100",
        "off_axis_far": f"{estimate(band.off_axis_gain)} × {spread}",
    }


def _arithmetic(result: StationResult) -> dict[str, str]:
    (band,) = result.bands
    limits, worked = band.beam.limit_mw_cm2, {}
    for name, numbers in _numbers(result, band).items():
        in_si = density_text(band.density_mw_cm2[name], limits, W_M2_PER_MW_CM2)
        worked[name] = f"=\u00a0{numbers} " + (
            in_si if in_si.startswith("<") else f"=\u00a0{in_si}"
        )
    if band.has_aperture:
        at_its_end = density_text(band.transition_end_mw_cm2, limits)
        worked["transition"] = f"({at_its_end}\u00a0mW/cm²\u00a0at\u00a0$R_ff)"
    return worked


def worked_regions(result: StationResult) -> list[WorkedRegion]:
    formulas, arithmetic = (
        formulas_of(result),
        _arithmetic(result) if len(result.bands) == 1 else {},
    )
    return [
        WorkedRegion(row, formulas[row.name] if row.entered else "", arithmetic.get(row.name, ""))
        for row in region_rows(result)
    ]


def confined_to(result: StationResult, words: Wording) -> list[str]:
    """The regions that exceed a limit, if they are all parts of the antenna itself."""
    over = [row.name for row in region_rows(result) if row.exceeds[UNCONTROLLED]]
    is_confined = set(over) <= {"feed", "subreflector", "surface"}
    return [words.regions[name].lower() for name in over] if is_confined else []


def shades_the_aperture(result: StationResult) -> bool:
    """Whether a figure shades a limit that only a region at the antenna exceeds, not the beam."""
    tiers = (tier for tier, exceeds in result.exceeds.items() if exceeds)
    return not result.is_guarded and not all(result.safe_distance_m[tier] for tier in tiers)
