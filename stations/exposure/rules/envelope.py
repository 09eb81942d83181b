"""Gain away from the axis: the envelope of 47 CFR 25.209(a)(4) to (6), up to the main lobe."""

import math

SPILLOVER_FACTOR = 4  # the 6 dB by which the rule lets spillover exceed the envelope

# Each range: its last angle in degrees, then a and b of a − b·log(angle), in dBi.
Ranges = tuple[tuple[float, float, float], ...]
_KU: Ranges = ((19.1, 32, 25), (math.inf, 0, 0))
_KA: Ranges = ((7, 32, 25), (9.2, 10.9, 0), (19.1, 35, 25), (math.inf, 3, 0))
_OTHER: Ranges = ((48, 32, 25), (math.inf, -10, 0))
FIRST_SLOPE_DBI, SECOND_SLOPE_DBI = 32, 35
_KA_SHELF_DBI = SECOND_SLOPE_DBI - 25 * math.log10(9.2)


def main_lobe_deg(wavelength_m: float, narrowest_m: float) -> float:
    """Inside this angle the envelope does not apply, and the full gain is used."""
    return max(1.0, 100 * wavelength_m / narrowest_m)


def ranges_of(frequency_mhz: float) -> Ranges:
    if 14_000 <= frequency_mhz <= 14_500:
        return _KU
    if 24_750 <= frequency_mhz <= 25_250 or 27_500 <= frequency_mhz <= 30_000:
        return _KA
    return _OTHER


def envelope_dbi(frequency_mhz: float, angle_deg: float) -> float:
    a, b = next((a, b) for last, a, b in ranges_of(frequency_mhz) if angle_deg <= last)
    return a - b * math.log10(angle_deg)


def falling_envelope_dbi(frequency_mhz: float, angle_deg: float) -> float:
    """The envelope's highest value from this angle on.

    The rule's rounded ranges make it step up, by 0.03 dB at most, where one ends. A search for
    the worst point needs a gain that never grows with the angle.
    """
    shelf, floor = shelf_and_floor_dbi(frequency_mhz)
    slope = 25 * math.log10(angle_deg)
    return max(FIRST_SLOPE_DBI - slope, min(SECOND_SLOPE_DBI - slope, shelf), floor)


def shelf_and_floor_dbi(frequency_mhz: float) -> tuple[float, float]:
    """The level between the two slopes, where there is a second, and the level at wide angles."""
    ranges = ranges_of(frequency_mhz)
    return _KA_SHELF_DBI if ranges is _KA else -math.inf, ranges[-1][1]
