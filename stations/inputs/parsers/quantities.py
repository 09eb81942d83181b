"""Numbers with units."""

import math
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from stations.exposure.rules.formulas import from_db, to_db

from . import remarks
from .base import Assumed, Context, ParseError, quote
from .numbers import split_number, tidy

Conversion = float | Callable[[float], float]

_RANGE = re.compile(r"[a-z°%]* ?(-|to|\.\.+|through) ?[0-9]", re.IGNORECASE)
_PER_BANDWIDTH = re.compile(r"(/|per) ?[0-9]* ?[kmg]?hz", re.IGNORECASE)
_INCHES = re.compile(
    r"(?:'|ft\.?|feet|foot)[ -]?([0-9]{1,2}(?:\.[0-9]+)?) ?(?:\"|in\.?|inch|inches)"
)
_RESTATED = re.compile(
    r"([^()]*?) ?\(([^()]*[0-9][^()]*)\)|([^/=0-9]+?) ?[/=] ?([0-9.][0-9.,]* ?[^0-9.,/][^/]*)"
)
_FRACTION = re.compile(r"(?:([0-9]+)[ -])?([0-9]{1,2})[/⁄]([0-9]{1,2})(?![0-9.,]) ?(.*)")
_VULGAR = re.compile(" ?([¼-¾⅐-⅞])")
_TWO_POWERS = re.compile(r"[0-9]{2,3} [1-9][0-9]{2}(?![0-9])")
_UPPER_END = re.compile(r"([a-z]*?) ?(?:-|to|\.\.+|through|~) ?([0-9].*)", re.IGNORECASE)
_BELOW = re.compile(r"(?:<=?|≤|less than|under) ?", re.IGNORECASE)
_ERP = re.compile(r"\(? ?(?<![a-z])e\.?r\.?p(?![a-z])\.? ?(?:\)|[:=])?", re.IGNORECASE)

DIPOLE_GAIN_DBI = 2.15
LOWEST_MHZ = 30
WIDEST_RANGE = 0.15
LIMITS_LEVEL_FROM_MHZ = 1500


def _units(spellings: dict[str, Conversion]) -> dict[str, Conversion]:
    return {name: to for names, to in spellings.items() for name in names.split()}


def _unit_key(unit: str) -> str:
    """Case is ignored, except where it tells milliwatts from megawatts."""
    unit = unit.replace(" ", "").removesuffix(".").removeprefix("-")
    return {"mW": "milliwatt", "MW": "megawatt"}.get(unit, unit.lower())


@dataclass(frozen=True)
class Quantity:
    """Reads one kind of quantity into the unit that its fields use."""

    kind: str
    example: str
    units: dict[str, Conversion]
    harmless: tuple[str, ...] = ()  # remarks that may follow the value

    def without_remarks(self, text: str) -> str:
        return remarks.without("|".join((remarks.PLAIN, *self.harmless)), text)

    def knows(self, unit: str) -> bool:
        return _unit_key(unit) in self.units

    def __call__(self, text: str, context: Context) -> float | Assumed | None:
        value_first = text.lstrip("~≈Ø⌀ ") or text
        if value_first[:1].isalpha():
            harmless = "|".join((remarks.PLAIN, *self.harmless))
            value_first = remarks.without_leading(harmless, value_first)
        number, unit = split_number(value_first, context.mark)
        if unit and not self.knows(unit):
            unit = self.without_remarks(unit)
            if (restated := _RESTATED.fullmatch(unit)) and not _PER_BANDWIDTH.search(unit):
                unit, again = (part for part in restated.groups() if part is not None)
                value = self.value(float(number), self.without_remarks(unit), text, context)
                return self._confirmed(value, self(again, context), text)
        return self.value(float(number), unit, text, context)

    def value(self, number: float, unit: str, text: str, context: Context) -> float | Assumed:
        return self.convert(number, unit, text) if unit else number + 0.0

    def _confirmed(
        self, value: float | Assumed, again: float | Assumed | None, text: str
    ) -> float | Assumed:
        """A value that is given again in another unit, as 0.48 m (19") or 9.14 m / 30 ft."""
        first, second = (v.value if isinstance(v, Assumed) else v for v in (value, again))
        in_decibels = self.units.get("db") == 1 or self.units.get("dbw") == 1
        tolerance = {"abs_tol": 0.1} if in_decibels else {"rel_tol": 0.05}
        if first is None or second is None or not math.isclose(first, second, **tolerance):
            raise ParseError(f"The two values in {quote(text)} disagree. Keep the right one.")
        return value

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
    def __call__(self, text: str, context: Context) -> float | Assumed | None:
        spelled = _VULGAR.sub(lambda found: f" {unicodedata.normalize('NFKC', found[1])}", text)
        if fraction := _FRACTION.fullmatch(tidy(spelled)):
            whole, over, under = (int(each or 0) for each in fraction.groups()[:3])
            # “2/3 m” may be two sizes.
            if over < under and (whole or under in (2, 4, 8, 16, 32)):
                return self.value(whole + over / under, fraction[4], text, context)
        return super().__call__(text, context)

    def convert(self, number: float, unit: str, text: str) -> float:
        if number >= 0 and (inches := _INCHES.fullmatch(unit.lower())):
            number, unit = number * 12 + float(inches[1]), "in"
        return super().convert(number, unit, text)


class Height(Length):
    def __call__(self, text: str, context: Context) -> float | Assumed | None:
        above_ground, _, other = text.partition("/")  # a license prints “8.5 AGL/ 20.5 AMSL”
        is_both = remarks.mentions(remarks.ABOVE_SEA, other) and remarks.mentions(
            remarks.ABOVE_GROUND, above_ground
        )
        return super().__call__(above_ground if is_both else text, context)

    def explain(self, unit: str, text: str) -> str:
        if remarks.mentions(remarks.ABOVE_SEA, unit):
            return f"{quote(text)} is above sea level. Enter the height above the ground."
        return super().explain(unit, text)


class Elevation(Length):
    def explain(self, unit: str, text: str) -> str:
        if remarks.mentions(remarks.ABOVE_GROUND, unit):
            return f"{quote(text)} is above the ground. Enter the ground’s height above sea level."
        return super().explain(unit, text)


class OptionalSize(Length):
    """The size of a part that an antenna may lack."""

    def __call__(self, text: str, context: Context) -> float | Assumed | None:
        return None if remarks.NOTHING.fullmatch(text) else super().__call__(text, context) or None


class Frequency(Quantity):
    def __call__(self, text: str, context: Context) -> float | Assumed | None:
        # Schedule B prints the ends of a band with nothing between them.
        ends = re.match(r"([0-9]+(?:\.[0-9]+)?)\s+([0-9]+(?:\.[0-9]+)?)(?![0-9,])", text)
        if ends and float(ends[1]) <= float(ends[2]) and len(ends[1].partition(".")[0]) > 2:
            text = f"{ends[1]} - {text[ends.start(2) :]}"
        return super().__call__(text, context)

    def _one(self, number: float, unit: str, text: str, context: Context) -> float | Assumed:
        if not (unit or context.has_aperture) and LOWEST_MHZ <= number <= 100:
            return Assumed(number, "for this type of antenna, a bare 30 or more is megahertz")
        if not unit and 0.3 <= number <= 100:
            return Assumed(self.convert(number, "GHz", ""), "a bare 0.3 to 100 is gigahertz")
        return super().value(number, unit, text, context)

    def value(self, number: float, unit: str, text: str, context: Context) -> float | Assumed:
        if not (upper := _UPPER_END.fullmatch(unit)):
            return self._one(number, unit, text, context)
        top, top_unit = split_number(upper[2], context.mark)
        ends = (
            self._one(number, upper[1] or top_unit, text, context),
            self._one(float(top), top_unit or upper[1], text, context),
        )
        low, high = (end.value if isinstance(end, Assumed) else end for end in ends)
        center = float(f"{(low + high) / 2:.12g}")
        if not 0 < low <= high:
            raise ParseError(f"{quote(text)} is not a range from a low to a high frequency.")
        if high - low > WIDEST_RANGE * center:
            if low < high / 10 <= low * (1 + WIDEST_RANGE):
                raise ParseError(
                    f"In {quote(text)}, {high:,.8g} MHz may be a slip for {high / 10:,.8g}. "
                    "Correct the range."
                )
            raise ParseError(
                f"{quote(text)} is a range wider than {WIDEST_RANGE:.0%}. Enter a band for each "
                "frequency, and mark the bands as not simultaneous if they take turns."
            )
        if low < LIMITS_LEVEL_FROM_MHZ:
            return Assumed(low, "the low end of the range, where the limit is lowest")
        return Assumed(center, "the center of the range")


class Power(Quantity):
    def __call__(self, text: str, context: Context) -> float | Assumed | None:
        if _TWO_POWERS.match(text):  # as when a sheet has lost the line through the first
            raise ParseError(f"{quote(text)} may be two numbers. Enter one, without a space.")
        return super().__call__(text, context)

    def explain(self, unit: str, text: str) -> str:
        if self.kind == "a power" and remarks.mentions("ei?rp", unit) and "/" not in unit:
            named = "ERP" if says_erp(unit) else "EIRP"
            advice = f"Enter an {named} as Schedule B EIRP."
            return f"{quote(text)} includes the antenna’s gain. {advice}"
        if _unit_key(unit) == "db":
            return f"{quote(text)} has no reference. Is it dBW or dBm? Enter it with that unit."
        if _unit_key(unit) == "mw":
            return f"{quote(text)} could be milliwatts or megawatts. Write mW or MW."
        return super().explain(unit, text)


def says_erp(text: str) -> bool:
    return bool(_ERP.search(text))


class Eirp(Power):
    """An ERP is referred to a dipole, and so is less than the EIRP of the same antenna."""

    def knows(self, unit: str) -> bool:
        return super().knows(remarks.without("erp", unit))

    def convert(self, number: float, unit: str, text: str) -> float:
        return super().convert(number, remarks.without("erp", unit), text)

    def __call__(self, text: str, context: Context) -> float | Assumed | None:
        if not says_erp(text):
            return super().__call__(text, context)
        rest = _ERP.sub(" ", text).strip(" ,")
        if remarks.mentions("eirp", rest):
            raise ParseError(f"{quote(text)} names both an ERP and an EIRP. Keep one.")
        if not self.without_remarks(split_number(rest, context.mark)[1]):
            raise ParseError(f"{quote(text)} could be in watts or in dBW. Give the ERP its unit.")
        dbw = super().__call__(rest, context)
        assert isinstance(dbw, float)
        return Assumed(float(f"{dbw + DIPOLE_GAIN_DBI:.12g}"), f"the ERP + {DIPOLE_GAIN_DBI} dB")


class Gain(Quantity):
    def value(self, number: float, unit: str, text: str, context: Context) -> float | Assumed:
        dbi = super().value(number, unit, text, context)
        return Assumed(dbi, f"dBd + {DIPOLE_GAIN_DBI} dB") if "dbd" in _unit_key(unit) else dbi


class Efficiency(Quantity):
    def value(self, number: float, unit: str, text: str, context: Context) -> float | Assumed:
        if not unit and 10 <= number <= 100:
            return Assumed(self.convert(number, "%", ""), "a bare 10 to 100 is percent")
        return super().value(number, unit, text, context)


class LowestAngle(Quantity):
    """Licenses give the elevation toward each end of the arc."""

    def __call__(self, text: str, context: Context) -> float | Assumed | None:
        read = super().__call__
        if len(ends := text.split("/")) != 2 or not all(re.search("[0-9]", each) for each in ends):
            return read(text, context)
        angles = [read(each, context) for each in ends]
        return Assumed(min(each for each in angles if isinstance(each, float)), "the lower one")


class Count(Quantity):
    def __call__(self, text: str, context: Context) -> int:
        number, unit = split_number(text, context.mark)
        if unit or number != number.to_integral_value():
            raise ParseError(f"{quote(text)} is not {self.kind}. Enter, say, {self.example}.")
        return int(number)


class Figure(tuple[float, float]):
    """A printed result, and one unit of its last digit."""

    printed = ""  # with those digits, and with its unit if that is not its field's


class UpperBound(Figure):
    """A result that is printed as “less than” its value."""


@dataclass(frozen=True)
class Printed:
    """Reads a result as a filing prints it, keeping its digits: they say how exact it is."""

    quantity: Quantity

    def __call__(self, text: str, context: Context) -> Figure | None:
        if remarks.NOTHING.fullmatch(text):
            return None
        below = _BELOW.match(tidy(text))
        number, unit = split_number(tidy(text)[below.end() :] if below else text, context.mark)
        digit = Decimal(1).scaleb(int(number.as_tuple().exponent))
        scale = Quantity.convert(self.quantity, 1, unit, text) if unit else 1
        if not 0 <= float(number) * scale < 1e15 or digit > 1e15:
            raise ParseError(f"{quote(text)} cannot be a result. Check its sign and its size.")
        value = float(f"{float(number) * scale:.15g}") + 0.0
        figure = (UpperBound if below else Figure)((value, float(digit) * scale))
        digits = f"{number:,f}" if digit > 1e-12 else str(number)
        figure.printed = "<" * bool(below) + digits + f" {unit}" * (scale != 1)
        return figure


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

LENGTH = Length("a length", "2.4 m, 240 cm or 8 ft", _METERS, (remarks.ACROSS,))
HEIGHT = Height("a length", "3 m or 10 ft", _METERS, (remarks.ABOVE_GROUND,))
ELEVATION = Elevation("a length", "1500 m or 4900 ft", _METERS, (remarks.ABOVE_SEA,))
OPTIONAL_SIZE = OptionalSize("a length", "0.15 m, 15 cm or 6 in", _METERS, (remarks.ACROSS,))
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
    (remarks.AT_MOST, remarks.STEADY),
)
EIRP = Eirp(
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
    (remarks.AT_MOST, "cw|total|eirp"),
)
GAIN = Gain(
    "a gain",
    "48.5 dBi",
    _units({"dbi db dbic": 1, "dbd dbdc": lambda dbd: dbd + DIPOLE_GAIN_DBI}),
    (remarks.AT_MOST,),
)
LOSS = Quantity("a loss in decibels", "1.5 dB", _units({"db": 1}))
MARGIN = Quantity("a number of decibels", "10 dB", _units({"db": 1}), (remarks.AT_MOST,))
EFFICIENCY = Efficiency("an efficiency", "0.65 or 65%", _PERCENT)
FRACTION = Quantity("a fraction", "0.5 or 50%", _PERCENT)
_DEGREES = _units({"° o deg degs degree degrees": 1})
ANGLE = LowestAngle("an angle", "5.7°", _DEGREES, (remarks.AT_LEAST,))
SCAN = Quantity("an angle", "60°", _DEGREES, (remarks.AT_MOST,))
COUNT = Count("a whole number", "2", {})
DENSITY = Quantity(
    "a power density",
    "4.59 mW/cm²",
    {
        spelling: to
        # The micro sign and the Greek mu look alike.
        for unit, to in _units({"mw/cm": 1, "w/m": 0.1, "uw/cm \xb5w/cm \u03bcw/cm": 0.001}).items()
        for spelling in (
            *(unit + squared for squared in ("²", "2", "^2", "**2", "sq", ".sq", "squared")),
            *(unit.replace("/", f"/{square}") for square in ("sq", "sq.", "square")),
        )
    },
)
