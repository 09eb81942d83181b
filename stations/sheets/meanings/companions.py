"""One value in several cells, as with its unit or its minutes, and two values in one cell."""

import re
from collections.abc import Mapping, Sequence

from stations.inputs.fields import Field
from stations.inputs.parsers import remarks
from stations.inputs.parsers.base import Context, ParseError, quote
from stations.inputs.parsers.numbers import Exact, tidy
from stations.inputs.vocabulary import FIELDS

from .aliases import RECEIVE, TRANSMIT, direction_of, words_of
from .units import is_bare, is_unit, number_in, says_no_unit, unit_for, unwrapped, with_unit

UNIT, MINUTES, SECONDS, HEMISPHERE = "unit", "minutes", "seconds", "hemisphere"
LOWER_END, OTHER_END, INCHES, CONTINUED = "lower end", "other end", "inches", "continued"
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
_BETWEEN = re.compile(r"(?<![Nn])/|/(?![Aa]\b)|[;\n×]|(?<![a-z])x(?![a-z])|\b(?:to|by)\b", re.I)
_BETWEEN_LONGITUDES = re.compile(r"[/;\n]|\bto\b|(?<=[0-9°EWt]) ?[-–]", re.I)
_BETWEEN_COORDINATES = re.compile(r"[/;\n]|,\s|(?<=[NSEW])[, ]|\s(?=[NSEW] ?\d)|,|\s")
_DIRECTION = re.compile(r"\(?\b(?:[tr]x|transmit|receive)\b[:.)]*", re.I)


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
    if other := parts.get(OTHER_END):
        return f"{cell} / {other}" if cell else other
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


def share_of(pair: Sequence[str], name: str, cell: str) -> str:
    """What a cell that may hold this pair of values says of one field. Raises ParseError."""
    if name in ("gain_dbi", "frequency_mhz") and RECEIVE in direction_of(cell):
        parts = re.split(r"[/;\n]|, ", cell)
        if len(sent := [each for each in parts if direction_of(each) == TRANSMIT]) == 1:
            return _DIRECTION.sub("", sent[0]).strip()
    if not pair or not re.search("[0-9]", cell):
        return "" if pair and "arc" in name else cell
    if "latitude" in pair:
        return _coordinates(cell, pair)[pair.index(name)]
    halves = two_values(cell, _BETWEEN_LONGITUDES if "arc" in name else _BETWEEN)
    if "" in pair and (not halves or re.search(r"@|\bat\b", cell)):
        return cell
    if not re.search("[1-9]", cell):
        return ""  # as a license writes “none”
    if not halves and "gain_dbi" in pair:
        raise ParseError(f"{quote(cell)} is not two values with a slash between them.")
    halves = halves or [cell, cell]
    if "arc" in name:
        east, west = (number_in(FIELDS[name], each) for each in halves)
        if east is not None and west is not None and (east - west) % 360 > 180:
            halves.reverse()
    return halves[pair.index(name)]


def two_values(cell: str, between: re.Pattern[str] = _BETWEEN) -> list[str]:
    """The cell's two values, or an empty list. A unit after the second applies to a bare first."""
    halves = [each.strip() for each in between.split(cell)]
    if len(halves) != 2 or not all(halves):
        return []
    unit = re.search(r"(?<=[0-9]) ?([^0-9.,]+)$", halves[1])
    if unit and (is_bare(halves[0]) or halves[0].endswith("°")):
        halves[0] += f" {unit[1].lstrip('°')}"
    return halves


def _coordinates(cell: str, pair: Sequence[str]) -> tuple[str, str]:
    """Splits the cell at the only gap that gives two valid coordinates. Raises ParseError."""
    text, context = cell.strip("()[]")[:200], Context(state="NV")  # any state, for a bare longitude
    found = {}
    for gap in _BETWEEN_COORDINATES.finditer(text):
        halves = text[: gap.start()].strip(" ,"), text[gap.end() :].strip(" ,")
        values = tuple(number_in(FIELDS[n], t, context) for n, t in zip(pair, halves, strict=True))
        sizes = {len(re.findall(r"[0-9]+(?:[.,][0-9]+)?", each)) for each in halves}
        if None not in values and len(sizes) == 1:
            found[values] = halves
    if len(found) != 1:
        raise ParseError(f"{quote(cell)} is not two coordinates, such as 39.162 N, 119.762 W.")
    return found.popitem()[1]
