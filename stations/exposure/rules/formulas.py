"""The aperture-antenna formulas, in SI units."""

import math

SPEED_OF_LIGHT_M_S = 299_792_458
METERS_PER_FOOT = 0.3048
STANDARD_SURFACE_FACTOR = 4
STANDARD_FAR_FIELD_FACTOR = 0.6


def from_db(decibels: float) -> float:
    return math.pow(10, decibels / 10)


def to_db(ratio: float) -> float:
    return 10 * math.log10(ratio)


def ellipse_area_m2(major_m: float, minor_m: float) -> float:
    return math.pi * major_m * minor_m / 4


def equal_area_diameter_m(area_m2: float) -> float:
    """Diameter of the circle with the aperture's area (filing practice)."""
    return math.sqrt(4 * area_m2 / math.pi)


def wavelength_m(frequency_mhz: float) -> float:
    return SPEED_OF_LIGHT_M_S / (frequency_mhz * 1e6)


def gain(efficiency: float, area_m2: float, wavelength_m: float) -> float:
    return efficiency * 4 * math.pi * area_m2 / wavelength_m**2


def efficiency(gain_ratio: float, area_m2: float, wavelength_m: float) -> float:
    return gain_ratio / gain(1, area_m2, wavelength_m)


def flange_power_w(power_w: float, carriers: int, line_loss_db: float) -> float:
    return power_w * carriers * from_db(-line_loss_db)


def near_field_extent_m(diameter_m: float, wavelength_m: float) -> float:
    """Length of the beam's column, over which density is taken as constant (OET Bulletin 65)."""
    return diameter_m**2 / (4 * wavelength_m)


def far_field_start_m(diameter_m: float, wavelength_m: float, factor: float) -> float:
    """The factor is 0.6 in OET Bulletin 65. Some filings put the efficiency in its place."""
    return factor * diameter_m**2 / wavelength_m


def surface_density_w_m2(power_w: float, area_m2: float, factor: float) -> float:
    """The factor is 4 in OET Bulletin 65, for the peak of a tapered illumination."""
    return factor * power_w / area_m2


def ground_density_w_m2(power_w: float, area_m2: float) -> float:
    """Between the reflector's edge and the ground (filing practice)."""
    return power_w / area_m2


def near_field_density_w_m2(power_w: float, area_m2: float, efficiency: float) -> float:
    """16ηP/(πD²) in OET Bulletin 65."""
    return 4 * efficiency * power_w / area_m2


def transition_density_w_m2(near_field_w_m2: float, extent_m: float, distance_m: float) -> float:
    return near_field_w_m2 * extent_m / distance_m


def far_field_density_w_m2(radiated_w: float, distance_m: float) -> float:
    """`radiated_w` is gain times power (OET Bulletin 65)."""
    return radiated_w / (4 * math.pi * distance_m**2)


def far_field_distance_m(radiated_w: float, density_w_m2: float) -> float:
    return math.sqrt(radiated_w / (4 * math.pi * density_w_m2))


def twenty_db_down(density: float) -> float:
    """One diameter or more from the axis, inside the far-field boundary (OET Bulletin 65)."""
    return density / 100
