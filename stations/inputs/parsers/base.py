"""What every parser is given, and how it answers."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from typing import Any


class DecimalMark(Enum):
    POINT = "point"
    COMMA = "comma"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Context:
    mark: DecimalMark = DecimalMark.POINT
    state: str = ""
    has_aperture: bool = True


@dataclass(frozen=True)
class Assumed:
    """A value that rests on an assumption, which the user is told about."""

    value: Any
    because: str


class ParseError(ValueError):
    """The message says what was read and what to do."""


Parser = Callable[[str, Context], Any]


def quote(text: str, longest: int = 40) -> str:
    printable = "".join(char if char.isprintable() else " " for char in text[:longest])
    return f"“{printable}…”" if len(text) > longest else f"“{printable}”"
