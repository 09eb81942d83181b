"""Results as they are printed. Rounding never hides a hazard."""

import math
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from stations.exposure.rules.formulas import METERS_PER_FOOT

LEAST_LEVEL = 1e-6
INCHES_UNDER_FEET = 3

_units = ContextVar("units", default="metric")


@contextmanager
def in_units(units: str) -> Iterator[None]:
    """Lengths that are printed inside this, by this thread, have meters or feet (`us`) first."""
    token = _units.set(units)
    try:
        yield
    finally:
        _units.reset(token)


def feet_are_first() -> bool:
    return _units.get() == "us"


def _both(meters: str, feet: str) -> str:
    metric, us = f"{meters}\u00a0m", f"{feet}\u00a0ft"
    return f"{us} ({metric})" if feet_are_first() else f"{metric} ({us})"


def _places(value: float, digits: int) -> int:
    """Decimal places that show this many significant digits."""
    return max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0


def _fixed(value: float, places: int) -> str:
    return f"{value:,.{places}f}".replace("-", "−")


def _trimmed(value: float, places: int) -> str:
    text = _fixed(value, places)
    return text.rstrip("0").rstrip(".") if "." in text else text


def number(value: float, digits: int = 5) -> str:
    """Significant digits without trailing zeros: for inputs, and numbers put into a formula."""
    if 0 < abs(value) < 1e-15:  # no real station gives one, and its zeros would fill a line
        return f"{value:.{digits - 1}E}".replace("-", "−")
    return _trimmed(value, _places(value, digits))


def estimate(value: float, digits: int = 5) -> str:
    """As `number`, but a large value loses its last digits too: a gain of 218,780."""
    return number(float(f"{value:.{digits}g}"), digits)


def level(value: float, *limits: float) -> str:
    """A density or margin: never zero unless it is, and never on the wrong side of a limit."""
    if 0 < value < LEAST_LEVEL:
        return f"<\u00a0{number(LEAST_LEVEL)}"
    if abs(value) >= 1e5:
        return estimate(value)
    short = float(f"{value:.3g}")  # 0.9998 prints as 1.00, not as 1.000
    places = max(_places(short, 3), min(2, _places(value, 4)) if value else 2)
    return _fixed(value, _places_apart(value, places, limits))


def _places_apart(value: float, places: int, limits: tuple[float, ...]) -> int:
    def misleads(shown: float) -> bool:
        # Limits under 1,500 MHz are themselves printed rounded, by number().
        return any(
            shown <= max(limit, round(limit, _places(limit, 5)))
            if value > limit * (1 + 1e-12)
            else shown > limit * (1 + 1e-12)
            for limit in limits
        )

    return next((n for n in range(places, 14) if not misleads(round(value, n))), places + 4)


def percent(share: float) -> str:
    value = share * 100
    if 0 < value < 0.01:
        return "<\u00a00.01%"
    if value >= 1e5:
        return f"{estimate(value)}%"
    places = 0 if abs(value) >= 1000 else max(1, _places(value, 2))
    return f"{_fixed(value, _places_apart(value, places, (5, 100, 1000)))}%"


def _directed(value: float, places: int, rounding: str) -> str:
    # Twelve digits first, so that noise in 2.4000000000000004 does not make it 2.41.
    return f"{Decimal(f'{value:.12g}').quantize(Decimal(1).scaleb(-places), rounding):,f}"


def meters_up(meters: float, places: int = 2) -> str:
    """A distance to keep is rounded up."""
    return _directed(meters, places, ROUND_CEILING) if meters else "0"


def feet_up(meters: float, places: int = 1) -> str:
    return meters_up(meters / METERS_PER_FOOT, places)


def distance(meters: float) -> str:
    return _both(meters_up(meters), feet_up(meters))


def distance_or_none(meters: float) -> str:
    return distance(meters) if meters else "none"


def distance_or_any(meters: float) -> str:
    """A safe distance of 0 means that the beam is within the limit at any distance."""
    return distance(meters) if meters else "any"


def distance_within(meters: float, bound_m: float) -> str:
    """The distance rounded up, or the bound itself if rounding up would pass the bound."""
    steps_m = (0.01, METERS_PER_FOOT / 10) if feet_are_first() else (0.01,)
    fits = all(math.ceil(meters / step - 1e-9) <= bound_m / step + 1e-9 for step in steps_m)
    return distance(meters) if fits else size(bound_m)


def _down(value: float, places: int) -> str:
    return _directed(value, places, ROUND_FLOOR) if value else "0"


def height_down(meters: float) -> str:
    """A height to stay below, or a guaranteed minimum height, is rounded down."""
    return _both(_down(meters, 2), _down(meters / METERS_PER_FOOT, 1))


def _is_whole(value: float) -> bool:
    return abs(value - round(value)) < 1e-6


def in_meters(meters: float) -> str:
    """A size, height or extent as it goes into a formula, which is always in SI."""
    meters = round(meters, 7) or 0.0  # a search ends a hair from zero, on either side
    if 1 < meters < 10 and _is_whole(meters * 2000) and not _as_typed_in_us_units(meters):
        return _trimmed(meters, 4)  # half of a size in millimeters, as in an assumed height
    return _trimmed(meters, 2 if abs(meters) >= 10 else _places(meters, 4))


def _as_typed_in_us_units(meters: float) -> str:
    """Sizes are stored in meters. One that is round only in feet or inches was given in them."""
    feet = meters / METERS_PER_FOOT
    if _is_whole(meters * 100):
        return ""
    if feet >= 1 and _is_whole(feet * 10):
        return f"{number(feet)}\u00a0ft"
    return f"{number(feet * 12)}\u00a0in" if _is_whole(feet * 48) else ""


def in_feet(meters: float) -> str:
    """A size, height or extent in feet, to the nearest."""
    feet = round(meters / METERS_PER_FOOT, 7)
    return _trimmed(feet, max(1, _places(feet, 3))) if feet else "0"


def _in_feet_or_inches(meters: float) -> str:
    feet = round(meters / METERS_PER_FOOT, 7)
    if 0 < feet < INCHES_UNDER_FEET:
        return f"{number(feet * 12, 4 if _is_whole(feet * 96) else 3)}\u00a0in"
    return f"{in_feet(meters)}\u00a0ft"


def size(meters: float) -> str:
    """A size, height or extent, to the nearest: 2.4 m, 2.438 m (8 ft), or 7.87 ft (2.4 m)."""
    if feet_are_first():
        return f"{_in_feet_or_inches(meters)} ({in_meters(meters)}\u00a0m)"
    typed = _as_typed_in_us_units(meters)
    return f"{in_meters(meters)}\u00a0m" + (f" ({typed})" if typed else "")


def unit_rows(
    lengths_m: Sequence[float | None], rounding: str = "up"
) -> list[tuple[str, list[str]]]:
    """A table's rows for these lengths: each unit, and the figures in it. None has no bound."""
    rounded = meters_up if rounding == "up" else _down
    rows = [
        (name, ["any" if each is None else rounded(each / unit_m, places) for each in lengths_m])
        for name, unit_m, places in (("m", 1, 2), ("ft", METERS_PER_FOOT, 1))
    ]
    return rows[::-1] if feet_are_first() else rows


def sign_distance(meters: float) -> str:
    return f"{feet_up(meters, 0)}\u00a0ft ({meters_up(meters, 1 if meters < 100 else 0)}\u00a0m)"


def watts_down(watts: float) -> str:
    """A maximum allowed power is rounded down."""
    return _directed(watts, _places(watts, 4), ROUND_FLOOR)


def _sexagesimal(degrees: float, sides: str) -> str:
    minutes, tenths = divmod(round(abs(degrees) * 36_000), 600)
    text = f"{minutes // 60}° {minutes % 60:02}′ {tenths / 10:04.1f}″ {sides[degrees < 0]}"
    return text.replace(" ", "\u00a0")


def position(point: tuple[float, float]) -> str:
    return f"{_sexagesimal(point[0], 'NS')}, {_sexagesimal(point[1], 'EW')}"


def satellite(longitude: float) -> str:
    return f"{number(abs(longitude))}°\u00a0{'W' if longitude < 0 else 'E'}"


def listed(items: Sequence[str]) -> str:
    """a; a and b; a, b and c."""
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last
