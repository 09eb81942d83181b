"""Which field a column holds: by its name or its label, perhaps with a unit."""

import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass

from stations.inputs.fields import Field
from stations.inputs.parsers.base import quote
from stations.inputs.parsers.numbers import Exact, tidy
from stations.inputs.parsers.quantities import DENSITY
from stations.inputs.parsers.words import squash
from stations.inputs.vocabulary import FIELDS

RESULT_PREFIX = "result_"  # an export's columns of results, which an import passes over

_OTHER_NAMES = {
    "site name": "site",
    "station": "name",
    "lat": "latitude",
    "lon": "longitude",
    "long": "longitude",
    "antenna diameter": "diameter_m",
    "antenna gain": "gain_dbi",
    "aperture efficiency": "efficiency",
    "freq": "frequency_mhz",
    "power per carrier": "power_w",
}
_UNIT_SUFFIX = re.compile(r"_(m|mhz|dbi|w|db|dbw|deg|mw_cm2)$")
_MARKED = re.compile(r"""^([^'"]+)(['"])$""")  # a foot or inch mark as the unit
_BRACKETED = re.compile(r"(.+?)\s*[(\[]\s*(.*?)\s*[)\]]")
_TRAILING = re.compile(r"(.+?)[\s_,]+([^\s_,]+)|(.+?)(%)")
_BARE_NUMBER = re.compile(r"[^a-zA-Z%°'\"′″]*\d([eE][+-]?\d+)?\.?")
_NO_UNIT = {"", "deg", "degrees", "decimaldegrees", "dms", "fraction", "01", "count"}


@dataclass(frozen=True)
class Column:
    heading: str
    field: Field
    unit: str = ""

    def __str__(self) -> str:
        name = self.field.name
        return name if self.heading == name else f"{name} ({quote(self.heading)})"

    def with_unit(self, cell: str) -> str:
        """The heading's unit applies to a cell that has none of its own."""
        if not self.unit or len(cell) > 100:
            return cell
        if not self.field.is_quantity:  # a hemisphere, for coordinates
            lettered = re.search(r"^[NSEW]|(?<![\d.])[NSEW]\.?$|[NEW]$|th$|st$", cell, re.I)
            return cell if lettered or not cell else f"{cell} {self.unit}"
        if not _BARE_NUMBER.fullmatch(cell):
            return cell
        return Exact(f"{cell} {self.unit}") if isinstance(cell, Exact) else f"{cell} {self.unit}"


class Headings:
    def __init__(self, fields: Iterable[Field]) -> None:
        self._fields = {squash(name): FIELDS[field] for name, field in _OTHER_NAMES.items()}
        for field in fields:
            for name in (_UNIT_SUFFIX.sub("", field.name), field.label, field.name):
                self._fields.setdefault(squash(name), field)
            self._fields[squash(field.name)] = field

    def column(self, heading: str) -> Column | None:
        """Raises ValueError for a known field with a unit that it cannot have."""
        text = _MARKED.sub(r"\1 (\2)", tidy(heading[:100]).strip(" *:")).strip('"')
        if (match := _BRACKETED.fullmatch(text)) and (field := self._fields.get(squash(match[1]))):
            if field.name == "survey" and DENSITY.knows(match[2]):
                field = FIELDS["survey_mw_cm2"]  # a level must not pass for a report's name
            unit = _unit_for(field, match[2])
            if unit is None:
                raise ValueError(
                    f"{quote(match[2])} is not a unit that {field.name} can have. Correct it, or "
                    "remove it from the heading."
                )
            return Column(heading, field, unit)
        field = self._fields.get(squash(text))
        if field and squash(text) == squash(field.name) and "%" not in text:
            return Column(heading, field)
        if match := _TRAILING.fullmatch(text):
            stem, typed = filter(None, match.groups())
            named = self._fields.get(squash(stem))
            if named and named.is_numeric and (unit := _unit_for(named, typed)) is not None:
                return Column(heading, named, unit)
        return Column(heading, field) if field else None

    def nearest(self, heading: str) -> str | None:
        stem = re.split(r"[(\[]", heading[:100])[0]
        close = difflib.get_close_matches(squash(stem), self._fields, n=1, cutoff=0.8)
        return self._fields[close[0]].name if close else None


def _unit_for(field: Field, unit: str) -> str | None:
    if field.is_quantity and field.parser.knows(unit):  # type: ignore[attr-defined]
        return unit
    if not field.is_numeric or squash(unit) in _NO_UNIT:
        return ""
    side = re.fullmatch(r"(?:deg|degrees)?(n|s|e|w|north|south|east|west)", squash(unit))
    return side[1].upper() if side and not field.is_quantity else None


_INPUTS = Headings(FIELDS.values())


def known_count(cells: Iterable[str]) -> int:
    """How many of these cells are headings of input fields."""
    count = 0
    for cell in cells:
        try:
            count += bool(cell and _INPUTS.column(cell))
        except ValueError:
            count += 1
    return count
