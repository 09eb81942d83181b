"""The values that each numeric field can hold, and the likely cause when one is outside them.

Bounds that no rule sets (a nanowatt, a millimeter, 1,000 km) keep every result finite.
"""

import math
from collections.abc import Callable

from . import formulas

Check = Callable[[float], str | None]


def _between(low: float, high: float, unit: str, advice: str = "") -> Check:
    def check(value: float) -> str | None:
        if low <= value <= high:
            return None
        return f"{value:,.10g}{unit} is outside {low:,.10g} to {high:,.10g}{unit}. {advice}".strip()

    return check


def _too_large(meters: float, name: str, unit: str) -> str:
    return f"{meters:g} m is larger than any antenna. If you meant {name}, enter {meters:g} {unit}."


def _aperture(meters: float) -> str | None:
    if meters >= 1000:
        return _too_large(meters, "millimeters", "mm")
    if meters > 100:
        return _too_large(meters, "centimeters", "cm")
    return _between(0.1, 100, " m", "Check the unit: a bare number is in meters.")(meters)


def _feed(meters: float) -> str | None:
    if meters > 100:
        return _too_large(meters, "millimeters", "mm")
    check = _between(0.001, 100, " m", "Leave it empty if there is none.")
    return check(meters) if meters else None


def _frequency(mhz: float) -> str | None:
    if 0.3 <= mhz <= 100:
        return f"{mhz:g} MHz is under 300 MHz. If you meant gigahertz, enter {mhz:g} GHz."
    return _between(300, 100_000, " MHz", "The method covers no other. Check the unit.")(mhz)


def _power(watts: float) -> str | None:
    if watts < 0:
        return f"Watts cannot be negative. If you meant decibels, enter {watts:g} dBW."
    if watts < 1e-9:
        return "Power must be above 0 (a nanowatt at least). Enter the transmitter’s output."
    if watts > 1e6:
        return f"{watts:,.10g} W is over 1 MW. Enter the transmitter’s output, not the EIRP."
    return None


def _gain(dbi: float) -> str | None:
    if dbi > 110:
        return f"{dbi:.10g} looks like a ratio. If it is, enter {formulas.to_db(dbi):.1f} dBi."
    return _between(-10, 110, " dBi", "Enter the gain on the beam’s axis.")(dbi)


def _duty_cycle(fraction: float) -> str | None:
    if 1 < fraction <= 100:
        return f"A duty cycle cannot be over 1. If you meant percent, enter {fraction:g}%."
    if not 1e-6 <= fraction <= 1:
        return "A duty cycle must be above 0 and at most 1. Leave it empty for a steady carrier."
    return None


def _length(meters: float) -> str | None:
    if meters < 0:
        return "A height or distance cannot be negative. Enter it without the minus sign."
    return _between(0, 1_000_000, " m", "Check the unit.")(meters)


_LOSS_ADVICE = "Enter a loss as a positive number of decibels."
_latitude = _between(-90, 90, "°")
_longitude = _between(-180, 180, "°")

_CHECKS: dict[str, Check] = {
    "latitude": _latitude,
    "longitude": _longitude,
    "station_latitude": _latitude,
    "station_longitude": _longitude,
    "ground_elevation_m": _between(-500, 9000, " m", "If you meant feet, add ft."),
    "survey_mw_cm2": _between(0, 1e6, " mW/cm²", "Enter the highest level that was measured."),
    "diameter_m": _aperture,
    "major_m": _aperture,
    "minor_m": _aperture,
    "subreflector_diameter_m": _feed,
    "feed_diameter_m": _feed,
    "feed_side_m": _feed,
    "min_elevation_deg": _between(1, 90, "°", "Enter the beam’s lowest angle above the horizon."),
    "arc_east_deg": _longitude,
    "arc_west_deg": _longitude,
    "center_height_m": _length,
    "roof_height_m": _length,
    "object_height_m": _length,
    "public_distance_m": _length,
    "frequency_mhz": _frequency,
    "gain_dbi": _gain,
    "efficiency": _between(0.1, 1, "", "Enter a fraction such as 0.65, or a percentage."),
    "power_w": _power,
    "line_loss_db": _between(0, 30, " dB", _LOSS_ADVICE),
    "carriers": _between(1, 1000, "", "Enter how many carriers transmit at once."),
    "duty_cycle": _duty_cycle,
    "radome_loss_db": _between(0, 10, " dB", _LOSS_ADVICE),
    "wavelength_m": _between(0.002, 1.1, " m", "Check the unit, or leave it empty."),
    "schedule_b_power_w": _power,
    "schedule_b_eirp_dbw": _between(-150, 200, " dBW", "Enter the total EIRP in dBW."),
}


def out_of_range(field: str, value: object) -> str | None:
    """Why the field cannot hold this value. Nothing for a field that is not numeric."""
    if field not in _CHECKS or not isinstance(value, int | float):
        return None
    if not math.isfinite(value):
        return "This is not a finite number."
    return _CHECKS[field](value)
