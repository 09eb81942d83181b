"""Numbers with units."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from stations.exposure.formulas import from_db, to_db

from .base import Assumed, Context, ParseError, quote
from .numbers import split_number

Conversion = float | Callable[[float], float]

_RANGE = re.compile(r"[a-z°%]* ?(-|to|\.\.+|through) ?[0-9]", re.IGNORECASE)
_PER_BANDWIDTH = re.compile(r"(/|per) ?[0-9]* ?[kmg]?hz", re.IGNORECASE)
_INCHES = re.compile(
    r"(?:'|ft\.?|feet|foot)[ -]?([0-9]{1,2}(?:\.[0-9]+)?) ?(?:\"|in\.?|inch|inches)"
)
_NOTHING = re.compile(r"n/?a|n\.a\.?|none|no|not applicable|[-\u2013\u2014]+", re.IGNORECASE)


def _units(spellings: dict[str, Conversion]) -> dict[str, Conversion]:
    return {name: to for names, to in spellings.items() for name in names.split()}


def _unit_key(unit: str) -> str:
    """Case is ignored, except where it tells milliwatts from megawatts."""
    unit = unit.replace(" ", "").removesuffix(".")
    return {"mW": "milliwatt", "MW": "megawatt"}.get(unit, unit.lower())


@dataclass(frozen=True)
class Quantity:
    """Reads one kind of quantity into the unit that its fields use."""

    kind: str
    example: str
    units: dict[str, Conversion]

    def knows(self, unit: str) -> bool:
        return _unit_key(unit) in self.units

    def __call__(self, text: str, context: Context) -> float | Assumed | None:
        number, unit = split_number(text, context.mark)
        return self.convert(float(number), unit, text) if unit else self.bare(float(number) + 0.0)

    def bare(self, number: float) -> float | Assumed:
        return number

    def convert(self, number: float, unit: str, text: str) -> float:
        if not self.knows(unit):
            raise ParseError(self.explain(unit, text))
        to = self.units[_unit_key(unit)]
        if to == 1:
            return number + 0.0
        try:
            value = to(number) if callable(to) else number * to
        except (OverflowError, ValueError):
            raise ParseError(
                f"{quote(text)} cannot be right. Enter, say, {self.example}."
            ) from None
        return float(f"{value:.12g}") + 0.0

    def explain(self, unit: str, text: str) -> str:
        if _PER_BANDWIDTH.search(unit):
            return f"{quote(text)} is a density. Enter the total over the carrier’s bandwidth."
        if _RANGE.match(unit):
            return f"{quote(text)} is a range. Enter one value, such as {self.example}."
        return f"{quote(text)} is not {self.kind}. Enter, say, {self.example}."


class Length(Quantity):
    def convert(self, number: float, unit: str, text: str) -> float:
        if number >= 0 and (inches := _INCHES.fullmatch(unit.lower())):
            number, unit = number * 12 + float(inches[1]), "in"
        return super().convert(number, unit, text)


class OptionalSize(Length):
    """The size of a part that an antenna may lack."""

    def __call__(self, text: str, context: Context) -> float | Assumed | None:
        return None if _NOTHING.fullmatch(text) else super().__call__(text, context) or None


class Frequency(Quantity):
    def bare(self, number: float) -> float | Assumed:
        if 0.3 <= number <= 100:
            return Assumed(self.convert(number, "GHz", ""), "a bare 0.3 to 100 is gigahertz")
        return number

    def explain(self, unit: str, text: str) -> str:
        if _RANGE.match(unit):
            return (
                f"{quote(text)} is a range. Enter one frequency, or add a band at each edge and "
                "mark the bands as not simultaneous."
            )
        return super().explain(unit, text)


class Power(Quantity):
    def explain(self, unit: str, text: str) -> str:
        if _unit_key(unit) == "db":
            return f"{quote(text)} has no reference. Is it dBW or dBm? Enter it with that unit."
        if _unit_key(unit) == "mw":
            return f"{quote(text)} could be milliwatts or megawatts. Write mW or MW."
        return super().explain(unit, text)


class Efficiency(Quantity):
    def bare(self, number: float) -> float | Assumed:
        if 10 <= number <= 100:
            return Assumed(self.convert(number, "%", ""), "a bare 10 to 100 is percent")
        return number


class Count(Quantity):
    def __call__(self, text: str, context: Context) -> int:
        number, unit = split_number(text, context.mark)
        if unit or number != number.to_integral_value():
            raise ParseError(f"{quote(text)} is not {self.kind}. Enter, say, {self.example}.")
        return int(number)


@dataclass(frozen=True)
class Printed:
    """Reads a result as a filing prints it, keeping its digits: they say how exact it is."""

    quantity: Quantity

    def knows(self, unit: str) -> bool:
        return self.quantity.knows(unit)

    def __call__(self, text: str, context: Context) -> tuple[float, float] | None:
        """The value, and one unit of its last digit."""
        if _NOTHING.fullmatch(text):
            return None
        number, unit = split_number(text, context.mark)
        digit = Decimal(1).scaleb(int(number.as_tuple().exponent))
        scale = Quantity.convert(self.quantity, 1, unit, text) if unit else 1
        if not 0 <= float(number) * scale < 1e15 or digit > 1e15:
            raise ParseError(f"{quote(text)} cannot be a result. Check its sign and its size.")
        return float(f"{float(number) * scale:.15g}") + 0.0, float(digit) * scale


_METERS = _units(
    {
        "m meter meters metre metres": 1,
        "cm centimeter centimeters centimetre centimetres": 0.01,
        "mm millimeter millimeters millimetre millimetres": 0.001,
        "km kilometer kilometers": 1000,
        "ft foot feet '": 0.3048,
        'in inch inches "': 0.0254,
        "yd yard yards": 0.9144,
        "mi mile miles": 1609.344,
    }
)
_PERCENT = _units({"% percent pct": 0.01})

LENGTH = Length("a length", "2.4 m, 240 cm or 8 ft", _METERS)
OPTIONAL_SIZE = OptionalSize("a length", "0.15 m, 15 cm or 6 in", _METERS)
FREQUENCY = Frequency(
    "a frequency",
    "14250 MHz or 14.25 GHz",
    _units({"mhz megahertz": 1, "ghz gigahertz": 1e3, "khz kilohertz": 1e-3, "hz hertz": 1e-6}),
)
POWER = Power(
    "a power",
    "100 W, 1.25 kW or 20 dBW",
    _units(
        {
            "w watt watts": 1,
            "kw kilowatt kilowatts": 1e3,
            "milliwatt milliwatts": 1e-3,
            "megawatt megawatts": 1e6,
            "dbw": from_db,
            "dbm": lambda dbm: from_db(dbm - 30),
        }
    ),
)
EIRP = Power(
    "an EIRP",
    "68.5 dBW",
    _units(
        {
            "dbw": 1,
            "dbm": lambda dbm: dbm - 30,
            "w watt watts": to_db,
            "kw": lambda kw: to_db(kw) + 30,
            "megawatt": lambda mw: to_db(mw) + 60,
        }
    ),
)
GAIN = Quantity("a gain", "48.5 dBi", _units({"dbi db dbic": 1, "dbd": lambda dbd: dbd + 2.15}))
LOSS = Quantity("a loss in decibels", "1.5 dB", _units({"db": 1}))
EFFICIENCY = Efficiency("an efficiency", "0.65 or 65%", _PERCENT)
FRACTION = Quantity("a fraction", "0.5 or 50%", _PERCENT)
ANGLE = Quantity("an angle", "5.7°", _units({"° o deg degs degree degrees": 1}))
COUNT = Count("a whole number", "2", {})
DENSITY = Quantity(
    "a power density",
    "4.59 mW/cm²",
    {
        unit + squared: to
        # The micro sign and the Greek mu look alike.
        for unit, to in _units({"mw/cm": 1, "w/m": 0.1, "uw/cm \xb5w/cm \u03bcw/cm": 0.001}).items()
        for squared in ("²", "2", "^2", "**2")
    },
)
