"""The values that each numeric field can hold, and the likely cause when one is outside them.

Bounds that no rule sets (a nanowatt, a millimeter, 1,000 km) keep every result finite.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from stations.exposure.rules import formulas


@dataclass(frozen=True)
class Range:
    text: str
    check: Callable[[float], str | None]

    def why_not(self, value: object) -> str | None:
        """The error message, or None if the value is in range or is not a number."""
        if not isinstance(value, int | float):
            return None
        return self.check(value) if math.isfinite(value) else "This is not a finite number."


def between(low: float, high: float, unit: str, advice: str = "") -> Range:
    def check(value: float) -> str | None:
        return _outside(value, low, high, unit, advice)

    return Range(f"{low:,.10g} to {high:,.10g}{unit}", check)


def _outside(value: float, low: float, high: float, unit: str, advice: str) -> str | None:
    if low <= value <= high:
        return None
    return f"{value:,.10g}{unit} is outside {low:,.10g} to {high:,.10g}{unit}. {advice}".strip()


def _too_large(meters: float, name: str, unit: str) -> str:
    return f"{meters:g} m is larger than any antenna. If you meant {name}, enter {meters:g} {unit}."


def _aperture(meters: float) -> str | None:
    if meters >= 1000:
        return _too_large(meters, "millimeters", "mm")
    if meters > 100:
        return _too_large(meters, "centimeters", "cm")
    return _outside(meters, 0.1, 100, " m", "Check the unit: a bare number is in meters.")


def _feed(meters: float) -> str | None:
    if meters > 100:
        return _too_large(meters, "millimeters", "mm")
    return (
        _outside(meters, 0.001, 100, " m", "Leave it empty if there is none.") if meters else None
    )


def _frequency(mhz: float) -> str | None:
    if 0.3 <= mhz < 30:
        return (
            f"{mhz:g} MHz is under 300 MHz, and under the 30 MHz of an antenna without an "
            f"aperture. If you meant gigahertz, enter {mhz:g} GHz."
        )
    return _outside(mhz, 30, 300_000, " MHz", "The method covers only this range. Check the unit.")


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
    return _outside(dbi, -10, 110, " dBi", "Enter the antenna’s peak gain.")


def _duty_cycle(fraction: float) -> str | None:
    if 1 < fraction <= 100:
        return f"A duty cycle cannot be over 1. If you meant percent, enter {fraction:g}%."
    if not 1e-6 <= fraction <= 1:
        return "A duty cycle must be above 0 and at most 1. Leave it empty for a steady carrier."
    return None


def _length(meters: float) -> str | None:
    if meters < 0:
        return "A height or distance cannot be negative. Enter it without the minus sign."
    return _outside(meters, 0, 1_000_000, " m", "Check the unit.")


_LOSS_ADVICE = "Enter a loss as a positive number of decibels."

LATITUDE = between(-90, 90, "°")
LONGITUDE = between(-180, 180, "°")
APERTURE = Range("0.1 to 100 m", _aperture)
FEED = Range("0.001 to 100 m", _feed)
LENGTH = Range("0 to 1,000 km", _length)
ELEVATION = between(1, 90, "°", "Enter the beam’s lowest angle above the horizon.")
MEASURED_LEVEL = between(0, 1e6, " mW/cm²", "Enter the highest level that was measured.")
FREQUENCY = Range("300 to 300,000 MHz; from 30 without an aperture", _frequency)
GAIN = Range("-10 to 110 dBi", _gain)
EFFICIENCY = between(0.1, 1, "", "Enter a fraction such as 0.65, or a percentage.")
POWER = Range("1 nW to 1 MW", _power)
LINE_LOSS = between(0, 30, " dB", _LOSS_ADVICE)
CARRIERS = between(1, 1000, "", "Enter how many carriers transmit at once.")
DUTY_CYCLE = Range("Above 0, up to 1", _duty_cycle)
POWER_CONTROL = between(0, 20, " dB", "Enter the most that it can add, as a positive number.")
SCAN = between(0, 80, "°", "Enter the beam’s widest angle from straight ahead of the face.")
RADOME_LOSS = between(0, 10, " dB", _LOSS_ADVICE)
WAVELENGTH = between(0.0009, 1.1, " m", "Check the unit, or leave it empty.")
EIRP = between(-150, 200, " dBW", "Enter the total EIRP in dBW.")
