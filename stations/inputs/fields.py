"""One field of the vocabulary: how it is named, read and written."""

import re
from collections.abc import Callable, Mapping
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, TypedDict, Unpack, get_type_hints

from stations.exposure.antenna.inputs import RANGES
from stations.exposure.antenna.ranges import Range

from .parsers import coordinates, remarks
from .parsers.base import Assumed, Context, DecimalMark, ParseError, Parser
from .parsers.numbers import Exact, plain
from .parsers.quantities import LENGTH, Printed, Quantity
from .parsers.words import Choice, Codes, Text, YesNo, parse_date, write_yes_no
from .place_field import parse_places, show_places

MAX_VALUE_LENGTH = 200


@dataclass(frozen=True)
class Field:
    label: str
    parser: Parser
    unit: str = ""
    default: Any = None
    _: KW_ONLY
    name: str = ""  # its key in the vocabulary
    hint: str = ""  # under its box, and in the manual
    hint_without_aperture: str = ""  # replaces a hint that only fits a dish
    more: str = ""  # in the manual only
    range: Range | None = None
    group: str = ""  # the part of the form that shows it
    width: int = 4  # of its box, in twelfths
    writer: Callable[[Any], str] | None = None

    @property
    def is_quantity(self) -> bool:
        return isinstance(self.parser, Quantity | Printed)

    @property
    def is_numeric(self) -> bool:
        return self.is_quantity or self.unit == "°"

    @property
    def is_text(self) -> bool:
        return isinstance(self.parser, Text)

    @property
    def is_date(self) -> bool:
        return self.parser is parse_date

    @property
    def is_places(self) -> bool:
        return self.parser is parse_places

    def read(self, text: str, context: Context) -> tuple[Any, str]:
        """The value, and how it was read unless that is plain. Raises ParseError."""
        if isinstance(text, Exact):
            context = replace(context, mark=DecimalMark.POINT)
        text = text.strip()
        if not text:
            return self.default, ""
        if self.is_places:
            return parse_places(text, context)
        if not self.is_text and len(text) > MAX_VALUE_LENGTH:
            raise ParseError(f"This has {len(text):,} characters. Enter one value.")
        if self._stands_for_empty(text):
            return self.default, f"Read as {self.show(self.default) or 'none'}."
        mark = remarks.FOOTNOTE.search(text) if self.is_numeric else None
        value = self.parser(text[: mark.start()] if mark else text, context)
        because = f", with {mark[0].strip()} taken for a footnote’s mark" if mark else ""
        if isinstance(value, Assumed):
            because, value = f"{because}: {value.because}", value.value
        if message := self.why_out_of_range(value):
            raise ParseError(message)
        if isinstance(self.parser, Printed):
            return value, ""
        if because or self._needs_echo(text, value):
            return value, f"Read as {self.show(self.rounded(value)) or 'none'}{because}."
        return value, ""

    def rounded(self, value: Any) -> Any:
        """The value to seven significant digits, for display. A frequency is not rounded."""
        is_long = self.is_quantity and type(value) is float and self.unit != "MHz"
        return float(f"{value:.7g}") if is_long else value

    def _stands_for_empty(self, text: str) -> bool:
        if text[0].isdigit() or self.is_text or isinstance(self.parser, Printed):
            return False
        return bool(
            (remarks.NOTHING if self.is_numeric else remarks.NOT_APPLICABLE).fullmatch(text)
        )

    def why_out_of_range(self, value: object) -> str | None:
        return self.range.why_not(value) if self.range else None

    def _needs_echo(self, text: str, value: Any) -> bool:
        if not (self.is_numeric or self.is_date):
            return False
        try:
            return bool(float(text) != value)
        except ValueError:
            trimmed = re.sub(r"(\.[0-9]*[1-9])0+(?= )|\.0+(?= )", r"\1", text)
            return trimmed not in (self.write(value), self.show(value))

    def write(self, value: Any) -> str:
        """Text that reads back as the same value."""
        if value is None:
            return ""
        if self.writer:
            return self.writer(value)
        return plain(value) if isinstance(value, float) else str(value)

    def show(self, value: Any) -> str:
        """For a reader: with its unit, or a choice by its label."""
        if self.is_places:
            return show_places(value)
        if isinstance(self.parser, Choice):
            return self.parser.labels.get(value, str(value))
        if isinstance(self.parser, Codes):
            return "; ".join(self.parser.labels.get(code, code) for code in value.split())
        text = self.write(value)
        if not text or self.writer or not self.unit:
            return text
        return f"{text}°" if self.unit == "°" else f"{text} {self.unit}"


class Details(TypedDict, total=False):
    hint: str
    hint_without_aperture: str
    more: str
    range: Range
    group: str
    width: int


def text(label: str, longest: int, *, multiline: bool = False, **details: Unpack[Details]) -> Field:
    return Field(label, Text(longest, multiline), default="", **details)


def choice(label: str, labels: Mapping[Any, str], **details: Unpack[Details]) -> Field:
    """The first is the default."""
    return Field(label, Choice(labels), default=next(iter(labels)), **details)


def yes_no(label: str, *, default: bool, no: str = "No", **details: Unpack[Details]) -> Field:
    labels = {"yes": "Yes", "no": no} if default else {"no": no, "yes": "Yes"}
    return Field(label, YesNo(labels), default=default, writer=write_yes_no, **details)


def length(
    label: str, default: float | None = None, parser: Parser = LENGTH, **details: Unpack[Details]
) -> Field:
    return Field(label, parser, "m", default, **details)


def latitude(label: str, **details: Unpack[Details]) -> Field:
    return Field(
        label, coordinates.parse_latitude, "°", writer=coordinates.write_latitude, **details
    )


def longitude(
    label: str, parser: Parser = coordinates.parse_longitude, **details: Unpack[Details]
) -> Field:
    return Field(label, parser, "°", writer=coordinates.write_longitude, **details)


def fields_of(declared: type) -> tuple[Field, ...]:
    """From a TypedDict whose keys are annotated with a Field."""
    hints = get_type_hints(declared, include_extras=True)
    return tuple(
        replace(field, name=name, range=field.range or RANGES.get(name))
        for name, hint in hints.items()
        for field in getattr(hint, "__metadata__", ())
    )
