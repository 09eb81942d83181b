"""One field of the vocabulary: how it is named, read and written."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from .exposure.compliance import MEASURES
from .exposure.ranges import out_of_range
from .parsers.base import Assumed, Context, DecimalMark, ParseError, Parser
from .parsers.numbers import Exact, plain
from .parsers.quantities import Printed, Quantity
from .parsers.words import Choice, Text

MAX_VALUE_LENGTH = 200


@dataclass(frozen=True)
class Field:
    name: str
    label: str
    parser: Parser
    unit: str = ""
    hint: str = ""
    default: Any = None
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

    def read(self, text: str, context: Context) -> tuple[Any, str]:
        """The value, and how it was read unless that is plain. Raises ParseError."""
        if isinstance(text, Exact):
            context = Context(DecimalMark.POINT, context.state)
        text = text.strip()
        if not text:
            return self.default, ""
        if not self.is_text and len(text) > MAX_VALUE_LENGTH:
            raise ParseError(f"This has {len(text):,} characters. Enter one value.")
        value, because = self.parser(text, context), ""
        if isinstance(value, Assumed):
            because, value = f": {value.because}", value.value
        if message := out_of_range(self.name, value):
            raise ParseError(message)
        if because or self._needs_echo(text, value):
            brief = float(f"{value:.7g}") if self.is_quantity and type(value) is float else value
            return value, f"Read as {self.show(brief) or 'none'}{because}."
        return value, ""

    def _needs_echo(self, text: str, value: Any) -> bool:
        if isinstance(self.parser, Printed) or not (self.is_numeric or self.name == "study_date"):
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
        if isinstance(self.parser, Choice):
            return self.parser.labels.get(value, str(value))
        if self.name == "measures":
            return "; ".join(MEASURES.get(code, code) for code in value.split())
        text = self.write(value)
        if not text or self.writer or not self.unit:
            return text
        return f"{text}°" if self.unit == "°" else f"{text} {self.unit}"
