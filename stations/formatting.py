"""Results as they are printed. Rounding never hides a hazard."""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

METERS_PER_FOOT = 0.3048


def _places(value: float, digits: int) -> int:
    """Decimal places that show this many significant digits."""
    return max(0, digits - 1 - math.floor(math.log10(abs(value)))) if value else 0


def _fixed(value: float, places: int, digits: int) -> str:
    text = f"{value:.{digits - 1}E}" if 0 < abs(value) < 1e-5 else f"{value:,.{places}f}"
    return text.replace("-", "−")


def number(value: float, digits: int = 5) -> str:
    """Significant digits without trailing zeros: for inputs, and numbers put into a formula."""
    text = _fixed(value, _places(value, digits), digits)
    return text.rstrip("0").rstrip(".") if "." in text and "E" not in text else text


def level(value: float, *limits: float) -> str:
    """A density or margin: never zero unless it is, and never on the wrong side of a limit."""
    places = max(_places(value, 3), 2 if abs(value) < 1000 else 1)
    return _fixed(value, _places_apart(value, places, limits), 3)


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
    places = 0 if abs(value) >= 1000 else max(1, _places(value, 2))
    return f"{_fixed(value, _places_apart(value, places, (5, 100, 1000)), 2)}%"


def _directed(value: float, places: int, rounding: str) -> str:
    # Twelve digits first, so that noise in 2.4000000000000004 does not make it 2.41.
    return f"{Decimal(f'{value:.12g}').quantize(Decimal(1).scaleb(-places), rounding):,f}"


def meters_up(meters: float, places: int = 2) -> str:
    """A distance to keep is rounded up."""
    return _directed(meters, places, ROUND_CEILING) if meters else "0"


def feet_up(meters: float, places: int = 1) -> str:
    return meters_up(meters / METERS_PER_FOOT, places)


def distance(meters: float) -> str:
    return f"{meters_up(meters)}\u00a0m ({feet_up(meters)}\u00a0ft)"


def sign_distance(meters: float) -> str:
    return f"{feet_up(meters, 0)}\u00a0ft ({meters_up(meters, 1 if meters < 100 else 0)}\u00a0m)"


def watts_down(watts: float) -> str:
    """A most power allowed is rounded down."""
    return _directed(watts, _places(watts, 4), ROUND_FLOOR)


def _sexagesimal(degrees: float, sides: str) -> str:
    minutes, tenths = divmod(round(abs(degrees) * 36_000), 600)
    text = f"{minutes // 60}° {minutes % 60:02}′ {tenths / 10:04.1f}″ {sides[degrees < 0]}"
    return text.replace(" ", "\u00a0")


def position(point: tuple[float, float]) -> str:
    return f"{_sexagesimal(point[0], 'NS')}, {_sexagesimal(point[1], 'EW')}"


def satellite(longitude: float) -> str:
    return f"{number(abs(longitude))}°\u00a0{'W' if longitude < 0 else 'E'}"
