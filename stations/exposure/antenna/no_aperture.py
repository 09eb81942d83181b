"""Antennas without an aperture: the far-field formula of OET Bulletin 65, in every direction."""

import math
from collections.abc import Sequence

from stations.exposure.rules import formulas
from stations.exposure.rules.limits import TIERS, W_M2_PER_MW_CM2, limits_mw_cm2

from .aperture import Aperture
from .bands import BandResult, Basis, average_power_w, flange_power_w, known_gain_dbi, power_field
from .beam import Beam
from .inputs import BandInput

REGION = "near_antenna"
NO_APERTURE = Aperture(0.0, 0.0, 0.0, 0.0, None, None)
GROUND_REFLECTION_FACTOR = 2.56  # the EPA's: a field 1.6 times as strong
NEAREST_M = 0.2


def nearest_m(bands: Sequence[BandInput]) -> float:
    """The formula is not used closer than this, where the reactive near field may reach."""
    longest = formulas.wavelength_m(min(band.frequency_mhz for band in bands))
    return max(NEAREST_M, longest / (2 * math.pi))


def calculate_band(band: BandInput, nearest_m: float) -> BandResult:
    """The density is constant out to `nearest_m`, and falls with distance squared beyond."""
    gain_dbi = known_gain_dbi(band)
    assert gain_dbi is not None
    gain = formulas.from_db(gain_dbi)
    flange_power = flange_power_w(band, gain)
    power = average_power_w(band, flange_power)
    beam_power = power * formulas.from_db(-band.radome_loss_db)
    radiated = GROUND_REFLECTION_FACTOR * gain * beam_power
    highest = formulas.far_field_density_w_m2(radiated, nearest_m)
    beam = Beam(highest, nearest_m, nearest_m, radiated, limits_mw_cm2(band.frequency_mhz))
    safe = {tier: beam.safe_distance(tier) for tier in TIERS}
    return BandResult(
        frequency_mhz=band.frequency_mhz,
        basis=Basis(formulas.wavelength_m(band.frequency_mhz), gain, efficiency=0.0),
        gain_dbi=gain_dbi,
        implied_efficiency=0.0,
        flange_power_w=flange_power,
        power_from=power_field(band),
        duty_cycle=band.duty_cycle,
        eirp_dbw=formulas.to_db(flange_power * gain),
        average_power_w=power,
        beam_power_w=beam_power,
        beam=beam,
        in_main_lobe=True,
        off_axis_gain=gain,
        off_axis_gain_dbi=gain_dbi,
        density_mw_cm2={REGION: highest / W_M2_PER_MW_CM2},
        transition_end_mw_cm2=highest / W_M2_PER_MW_CM2,
        safe_distance_m={tier: max(safe[tier][0], nearest_m) for tier in TIERS},
        safe_distance_in={tier: safe[tier][1] for tier in TIERS},
        max_power_w={tier: flange_power * beam.limit_w_m2(tier) / highest for tier in TIERS},
    )
