"""Columns that hold part of another's value: its unit, its minutes and seconds, its hemisphere."""

import re
from collections.abc import Mapping

from stations.inputs.fields import Field
from stations.inputs.parsers import remarks
from stations.inputs.parsers.base import ParseError, quote
from stations.inputs.parsers.numbers import Exact, tidy

from .aliases import words_of
from .units import is_bare, is_unit, says_no_unit, unit_for, unwrapped, with_unit

UNIT, MINUTES, SECONDS, HEMISPHERE = "unit", "minutes", "seconds", "hemisphere"
LOWER_END, INCHES, CONTINUED = "lower end", "inches", "continued"
CHOOSABLE = (UNIT, MINUTES, SECONDS, HEMISPHERE)

_NAMES = {
    "degrees": "d deg degs degree degrees dd",
    MINUTES: "m min mins minute minutes mm",
    SECONDS: "s sec secs second seconds ss",
    HEMISPHERE: "ns ew we sn hem hemi hemisphere hemispheres dir direction h ref northsouth "
    "eastwest",
    UNIT: "unit units uom unitmeasure unitofmeasure",
}
_PARTS = {word: part for part, words in _NAMES.items() for word in words.split()}
_OF_A_COORDINATE = {"latitude", "longitude", "site", "antenna", "station"}
_SIDE = re.compile(r"(north|south|east|west|[nsew])\.?", re.IGNORECASE)


def part_named(heading: str) -> str | None:
    """What part of a coordinate a heading such as “Lat Min” or “N/S” names, or a unit."""
    text = tidy(heading[:100])
    words = [word for word in words_of(text) if word not in _OF_A_COORDINATE]
    if not words:
        marks = {"°": "degrees", "'": MINUTES, '"': SECONDS}
        return marks.get(text.rstrip(")]")[-1:])
    return _PARTS.get("".join(words)) or (
        _PARTS.get(words[0]) if len(set(map(_PARTS.get, words))) == 1 else None
    )


def is_side(cell: str) -> bool:
    return bool(_SIDE.fullmatch(cell))


def joined(field: Field, cell: str, parts: Mapping[str, str]) -> str:
    """The whole value, as it would be typed in one cell. Raises ParseError."""
    if lower := parts.get(LOWER_END):
        both = f"{lower} - {cell}" if cell else lower
        cell = Exact(both) if isinstance(lower, Exact) else both
    if (inches := parts.get(INCHES)) and (not cell or is_bare(cell)):
        return f"{cell or 0} ft {inches} in"
    minutes, seconds = parts.get(MINUTES, ""), parts.get(SECONDS, "")
    if not cell and (minutes or seconds):
        raise ParseError("This has minutes or seconds, but no degrees. Enter them.")
    if not cell or remarks.NOTHING.fullmatch(cell):
        return cell
    side = parts.get(HEMISPHERE, "")
    if minutes or seconds:
        if lettered := re.fullmatch(r"(.*?\d\W*)([NSEW])", cell):
            cell, side = lettered[1], _agreed(lettered[2], side)
        cell = " ".join(
            part.lstrip("-") if cell[0] == "-" else part
            for part in (" " + cell, minutes or "0", seconds)
        ).strip()
        if "-" in (minutes + seconds) and not cell.startswith("-"):
            raise ParseError(f"In {quote(cell)}, only the degrees can have a sign.")
    if side and not remarks.NOTHING.fullmatch(side):
        own = re.search(r"^[NSEW]|[NSEW](?=(?:orth|outh|ast|est)?\.?$)", cell)
        return cell if own and _agreed(own[0], side) else f"{cell} {side}"
    return _with_its_unit(field, cell, unwrapped(parts.get(UNIT, "")))


def _agreed(own: str, side: str) -> str:
    if side and side[0].upper() != own:
        raise ParseError(f"This says {own}, and its hemisphere’s column {quote(side)}. Keep one.")
    return own


def _with_its_unit(field: Field, cell: str, unit: str) -> str:
    if not unit or (says_no_unit(unit) and not is_unit(unit)) or not field.is_quantity:
        return cell
    if is_bare(cell):
        return with_unit(field, cell, unit)
    if unit_for(field, unit) is not None and re.search(
        rf"(?<![a-z]){re.escape(unit)}$", cell, re.I
    ):
        return cell
    raise ParseError(
        f"{quote(cell)} has a unit, and its unit’s column says {quote(unit)}. Keep one."
    )
