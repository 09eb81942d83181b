"""One band's derived values and the density in each of its regions."""

from dataclasses import dataclass

from stations.exposure.rules import envelope, formulas
from stations.exposure.rules.limits import TIERS, W_M2_PER_MW_CM2, PerTier, limits_mw_cm2

from .aperture import Aperture
from .beam import Beam
from .inputs import BandInput, StationInput

REGIONS = (
    "feed",
    "subreflector",
    "surface",
    "ground",
    "near_field",
    "transition",
    "far_field",
    "off_axis_near",
    "off_axis_far",
)
EVERY_REGION = (*REGIONS, "near_antenna")  # the only region of an antenna with no aperture
OFF_AXIS_REGIONS = ("off_axis_near", "off_axis_far")
CONFINED_REGIONS = frozenset({"feed", "subreflector", "surface"})
EFFICIENCY_TOLERANCE = 0.1


@dataclass(frozen=True)
class Basis:
    """The values that can differ between a filing, the entered and the strict calculation."""

    wavelength_m: float
    gain: float
    efficiency: float
    surface_factor: int = formulas.STANDARD_SURFACE_FACTOR
    far_field_rule: str = "standard"
    distance_rule: str = "by_region"


@dataclass(frozen=True)
class BandResult:
    frequency_mhz: float
    basis: Basis
    gain_dbi: float
    implied_efficiency: float
    flange_power_w: float
    power_from: str
    duty_cycle: float
    eirp_dbw: float
    average_power_w: float
    beam_power_w: float
    beam: Beam
    in_main_lobe: bool
    off_axis_gain: float
    off_axis_gain_dbi: float
    density_mw_cm2: dict[str, float]
    transition_end_mw_cm2: float
    safe_distance_m: PerTier
    safe_distance_in: dict[str, str]
    max_power_w: PerTier

    @property
    def has_aperture(self) -> bool:
        return "near_field" in self.density_mw_cm2

    def share(self, region: str, tier: str) -> float:
        return self.density_mw_cm2[region] / self.beam.limit_mw_cm2[tier]


def known_gain_dbi(band: BandInput) -> float | None:
    """The entered gain, or the EIRP over the flange power. None if the efficiency gives it."""
    if not band.gain_is_from_eirp:
        return band.gain_dbi
    assert band.schedule_b_eirp_dbw is not None
    return band.schedule_b_eirp_dbw - formulas.to_db(flange_power_w(band, entered_gain=1))


def average_power_w(band: BandInput, flange_power: float) -> float:
    """The time-averaged power during a fade, when power control adds its maximum."""
    return flange_power * band.duty_cycle * formulas.from_db(band.power_control_db)


def gain_and_efficiency(
    band: BandInput, area_m2: float, wavelength_m: float
) -> tuple[float, float]:
    """Given one, derive the other. Given both, use each as given."""
    if (gain_dbi := known_gain_dbi(band)) is None:
        assert band.efficiency is not None
        return formulas.gain(band.efficiency, area_m2, wavelength_m), band.efficiency
    gain = formulas.from_db(gain_dbi)
    return gain, band.efficiency or formulas.efficiency(gain, area_m2, wavelength_m)


def entered_basis(station: StationInput, band: BandInput, aperture: Aperture) -> Basis:
    wavelength = band.wavelength_m or formulas.wavelength_m(band.frequency_mhz)
    return Basis(
        wavelength,
        *gain_and_efficiency(band, aperture.area_m2, wavelength),
        station.surface_factor,
        station.far_field_rule,
        station.distance_rule,
    )


def strict_basis(band: BandInput, aperture: Aperture) -> Basis:
    """The standard conventions, and the worse reading where gain and efficiency disagree."""
    wavelength = formulas.wavelength_m(band.frequency_mhz)
    gain, efficiency = gain_and_efficiency(band, aperture.area_m2, wavelength)
    if band.gain_dbi is not None and band.efficiency is not None:
        implied = formulas.efficiency(gain, aperture.area_m2, wavelength)
        if efficiency > implied * (1 + EFFICIENCY_TOLERANCE):
            gain = formulas.gain(efficiency, aperture.area_m2, wavelength)
        efficiency = max(efficiency, implied)
    return Basis(wavelength, gain, efficiency)


def power_taken_at(has_aperture: bool) -> str:
    """What the end of the line is called."""
    return "flange" if has_aperture else "antenna input"


def power_field(band: BandInput) -> str:
    """The field that the flange power comes from."""
    if band.power_w is not None:
        return "power_w"
    return "schedule_b_eirp_dbw" if band.schedule_b_power_w is None else "schedule_b_power_w"


def flange_power_w(band: BandInput, entered_gain: float) -> float:
    if band.power_w is not None:
        return formulas.flange_power_w(band.power_w, band.carriers, band.line_loss_db)
    if band.schedule_b_power_w is not None:
        return band.schedule_b_power_w
    assert band.schedule_b_eirp_dbw is not None
    return formulas.from_db(band.schedule_b_eirp_dbw) / entered_gain


def calculate_band(
    band: BandInput, aperture: Aperture, basis: Basis, elevation_deg: float, flange_power: float
) -> BandResult:
    power = average_power_w(band, flange_power)
    beam_power = power * formulas.from_db(-band.radome_loss_db)
    beam = _beam(band, aperture, basis, beam_power)

    in_main_lobe = elevation_deg < envelope.main_lobe_deg(basis.wavelength_m, aperture.lobe_width_m)
    sidelobe_gain = formulas.from_db(envelope.envelope_dbi(band.frequency_mhz, elevation_deg))
    off_axis_gain = basis.gain if in_main_lobe else min(basis.gain, sidelobe_gain)

    surfaces = {
        "feed": aperture.feed_area_m2,
        "subreflector": aperture.subreflector_area_m2,
        "surface": aperture.area_m2,
    }
    density = {
        region: formulas.surface_density_w_m2(power, area, basis.surface_factor)
        for region, area in surfaces.items()
        if area
    } | {
        "ground": formulas.ground_density_w_m2(power, aperture.area_m2),
        "near_field": beam.near_field_w_m2,
        "transition": beam.near_field_w_m2,
        "far_field": beam.density_w_m2(beam.far_field_start_m),
        "off_axis_near": formulas.twenty_db_down(beam.near_field_w_m2),
        "off_axis_far": formulas.far_field_density_w_m2(
            off_axis_gain * beam_power, beam.far_field_start_m
        ),
    }
    transition_end = formulas.transition_density_w_m2(
        beam.near_field_w_m2, beam.near_field_extent_m, beam.far_field_start_m
    )
    peak = max(density["near_field"], density["far_field"])
    safe = {tier: _safe_distance(beam, tier, basis.distance_rule) for tier in TIERS}
    return BandResult(
        frequency_mhz=band.frequency_mhz,
        basis=basis,
        gain_dbi=round(formulas.to_db(basis.gain), 12),
        implied_efficiency=formulas.efficiency(basis.gain, aperture.area_m2, basis.wavelength_m),
        flange_power_w=flange_power,
        power_from=power_field(band),
        duty_cycle=band.duty_cycle,
        eirp_dbw=formulas.to_db(flange_power * basis.gain),
        average_power_w=power,
        beam_power_w=beam_power,
        beam=beam,
        in_main_lobe=in_main_lobe,
        off_axis_gain=off_axis_gain,
        off_axis_gain_dbi=formulas.to_db(off_axis_gain),
        density_mw_cm2={region: value / W_M2_PER_MW_CM2 for region, value in density.items()},
        transition_end_mw_cm2=transition_end / W_M2_PER_MW_CM2,
        safe_distance_m={tier: safe[tier][0] for tier in TIERS},
        safe_distance_in={tier: safe[tier][1] for tier in TIERS},
        max_power_w={tier: flange_power * beam.limit_w_m2(tier) / peak for tier in TIERS},
    )


def _beam(band: BandInput, aperture: Aperture, basis: Basis, power_w: float) -> Beam:
    by_efficiency = basis.far_field_rule == "efficiency"
    factor = basis.efficiency if by_efficiency else formulas.STANDARD_FAR_FIELD_FACTOR
    diameter, wavelength = aperture.diameter_m, basis.wavelength_m
    projected_m2 = aperture.area_m2 * aperture.foreshortening
    return Beam(
        formulas.near_field_density_w_m2(power_w, projected_m2, basis.efficiency),
        formulas.near_field_extent_m(diameter, wavelength) * aperture.foreshortening,
        formulas.far_field_start_m(diameter, wavelength, factor),
        basis.gain * power_w,
        limits_mw_cm2(band.frequency_mhz),
    )


def _safe_distance(beam: Beam, tier: str, distance_rule: str) -> tuple[float, str]:
    distance, where = beam.safe_distance(tier)
    if distance and distance_rule == "far_field":
        return beam.far_field_distance_m(tier), "far_field"
    return distance, where
