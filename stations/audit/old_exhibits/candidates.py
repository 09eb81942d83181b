"""One possible meaning of a number in the study."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

from stations.audit.replay import DENSITIES, QUANTITIES
from stations.inputs.parsers.base import Context, ParseError
from stations.inputs.parsers.quantities import DENSITY, LENGTH, Printed
from stations.inputs.vocabulary import FIELDS

from .mentions import Mention


class Level(IntEnum):
    NEARBY = 1  # nearby words suggest it. It is taken only if the results prove it
    LABELED = 2
    KNOWN = 3  # an input with a sheet's heading, or a result labeled in its own line


@dataclass(frozen=True)
class Candidate:
    name: str  # of a field, or of a result without “filed_”
    mention: Mention
    level: Level
    text: str  # for its box
    value: float  # in the field's unit
    at_flange: bool = False  # of a power, whose label may also name neither end of the line
    at_amplifier: bool = False
    is_of_one: bool = False  # the power is that of one carrier or one amplifier
    order: int = 0  # among its number's candidates, from the nearest label
    is_guess: bool = False  # no label suggests this meaning

    @classmethod
    def of(cls, mention: Mention, name: str, level: Level) -> "Candidate":
        return cls(name, mention, level, mention.text, mention.value)

    @property
    def is_result(self) -> bool:
        return self.name in QUANTITIES

    @property
    def is_labeled(self) -> bool:
        return self.level > Level.NEARBY

    @cached_property
    def figure(self) -> tuple[float, float]:
        """Of a result: its value, and one unit of its last digit. Both 0 if it cannot be one."""
        try:
            found = Printed(DENSITY if self.name in DENSITIES else LENGTH)(self.text, Context())
        except ParseError:
            found = None
        return found or (0, 0)

    @property
    def is_possible(self) -> bool:
        if self.is_result:
            return bool(self.figure[1]) and self.figure != (1, 1)  # which matches from 0 to 2
        return FIELDS[self.name].why_out_of_range(self.value) is None

    def is_same(self, other: "Candidate") -> bool:
        """Whether they differ only by rounding."""
        if self.is_result:
            digit = max(self.figure[1], other.figure[1], 0.001 * self.value)
            return abs(self.value - other.value) < 0.999 * digit
        is_converted = self.mention.unit != other.mention.unit
        return math.isclose(self.value, other.value, rel_tol=0.003 if is_converted else 1e-6)


def distinct(candidates: Iterable[Candidate]) -> list[Candidate]:
    """The best labeled first, and of equals the one that is in its field's own unit."""
    found: list[Candidate] = []
    for each in sorted(
        candidates, key=lambda c: (-c.level, -c.at_flange, c.value != c.mention.number)
    ):
        if not any(map(each.is_same, found[:50])):
            found.append(each)
    return found
