"""A sheet's columns, each with what it is taken for so far."""

import re
from dataclasses import dataclass, field

from stations.inputs.fields import Field
from stations.inputs.parsers.base import quote
from stations.sheets.cells import Problem
from stations.sheets.frames import Frame, Heading

from . import aliases
from .companions import HEMISPHERE
from .headings import Headings, Meaning, Rank
from .units import is_coordinate

_SAMPLE = 200


@dataclass(eq=False)
class Column:
    heading: Heading
    meaning: Meaning
    cells: list[str]  # its first filled ones
    part: str = ""  # what it holds of the value of its `owner`
    owner: "Column | None" = None
    why: str = ""  # why the column is not read, in words that follow “since”
    band: str = ""  # which of several bands in a row it is of, as “ku” or “2”
    is_heeded: bool = False  # its cells say something of their rows, though they are no field's
    is_asked: bool = False  # the user must say what it holds
    companions: list["Column"] = field(default_factory=list)

    @property
    def field(self) -> Field | None:
        return self.meaning.field

    @property
    def is_free(self) -> bool:
        return not (self.is_read or self.owner or self.why or self.meaning.receive)

    @property
    def is_read(self) -> bool:
        return bool(self.field or self.is_heeded or (self.owner and self.owner.field))

    @property
    def is_of_a_license(self) -> bool:
        """Whether it is one of Schedule B's totals, which cover all of an antenna's bands."""
        return self.meaning.alias in (aliases.LICENSED_POWER, aliases.LICENSED_EIRP)

    @property
    def is_coordinate(self) -> bool:
        return bool(self.field and is_coordinate(self.field))

    @property
    def is_quantity(self) -> bool:
        return bool(self.field and self.field.is_quantity)

    @property
    def quoted(self) -> str:
        return quote(self.heading.key, 80)

    @property
    def is_unsigned(self) -> bool:
        """Whether nothing says on which side of the equator or meridian its coordinates are."""
        if self.meaning.unit or self.meaning.rank is Rank.CHOSEN or self.has(HEMISPHERE):
            return False
        return bool(self.cells) and not any(re.search(r"^[-−–+]|[NSEW]", c) for c in self.cells)

    def has(self, part: str) -> bool:
        return any(each.part == part for each in self.companions)

    def as_holding(self, name: str) -> str:
        return name if self.heading.text == name else f"{name} ({self.quoted})"

    def serve(self, owner: "Column", part: str) -> None:
        self.meaning, self.owner, self.part = Meaning(), owner, part
        owner.companions.append(self)

    def drop(self, why: str) -> None:
        self.meaning, self.why = Meaning(), why


class Columns:
    """At first, each means what its heading says. Errors and notices go to the frame."""

    def __init__(self, frame: Frame, headings: Headings) -> None:
        self.frame, self.headings = frame, headings
        self.all = [
            Column(each, headings.meaning(each.parts, each.above), cells)
            for each in frame.headings
            if (cells := frame.cells_of(each, _SAMPLE)) or each.parts
        ]

    def taken(self, name: str = "") -> list[Column]:
        return [each for each in self.all if each.field and name in ("", *each.meaning.names)]

    def with_previous(self) -> list[tuple[Column, Column | None]]:
        return list(zip(self.all, [None, *self.all], strict=False))

    def error(self, column: Column, message: str) -> None:
        self.frame.errors.append(Problem(column.heading.row, column.quoted, message))

    def refuse(self, column: Column, message: str) -> None:
        """An error that the user can settle by saying what the column holds."""
        self.error(column, message)
        column.drop("it is not clear what it holds")
        column.is_asked = True
