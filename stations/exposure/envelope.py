"""Gain away from the axis: the envelope of 47 CFR 25.209(a)(4) to (6), carried inward."""

import math


def main_lobe_deg(wavelength_m: float, narrowest_m: float) -> float:
    """Inside this angle the envelope does not apply, and the full gain is used."""
    return max(1.0, 100 * wavelength_m / narrowest_m)


def envelope_dbi(frequency_mhz: float, angle_deg: float) -> float:
    slope = 25 * math.log10(angle_deg)
    if 14_000 <= frequency_mhz <= 14_500:
        return 32 - slope if angle_deg <= 19.1 else 0.0
    if 24_750 <= frequency_mhz <= 25_250 or 27_500 <= frequency_mhz <= 30_000:
        if angle_deg <= 7:
            return 32 - slope
        if angle_deg <= 9.2:
            return 10.9
        return 35 - slope if angle_deg <= 19.1 else 3.0
    return 32 - slope if angle_deg <= 48 else -10.0
