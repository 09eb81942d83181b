"""Labels down the side: an antenna in each column, or one value and its unit in each row."""

import re
from bisect import bisect_left

from stations.inputs.parsers.base import quote
from stations.inputs.parsers.numbers import Exact
from stations.inputs.parsers.words import squash
from stations.sheets.cells import (
    MAX_COLUMNS,
    Cells,
    FileError,
    Grid,
    Merge,
    Problem,
    at,
    letter,
    put,
)
from stations.sheets.frames import Frame, Heading, copied, fill_down
from stations.sheets.ledger import HEADING, READ, Ledger
from stations.sheets.meanings.aliases import direction_of, key_of
from stations.sheets.meanings.headings import Headings
from stations.sheets.meanings.units import has_number, is_bare, is_unit, unwrapped

from .header_rows import is_filler
from .side_values import Fields, heed_remarks, join_coordinates, restatements

LABELS_WITHIN_COLUMNS = 5

_UNSURE = "speaks of a unit or side. Add it to the label, or to each value that it is for."
_SECTIONS = {(word,) for word in ("antenna", "amplifier", "location", "subreflector")}
_CORNER = re.compile(r"(input)?(parameter|item|description|quantity|field|label|property|input)s?|")
_NOT_VALUES = re.compile(r"(symbol|formula|equation|note|comment|remark|source|reference|ref)s?")
_NO_NAME = re.compile(r"(value|input|data|amount|entry|answer|result|spec|specification)s?|")


def find_labels(top: list[Cells], headings: Headings) -> tuple[int, set[str]]:
    """The column that names the most fields, and those fields."""
    columns = [
        headings.fields_in(at(cells, index) for _, cells in top)
        for index in range(LABELS_WITHIN_COLUMNS)
    ]
    best = max(range(len(columns)), key=lambda index: len(columns[index]))
    # Labels that have a group beside them are in the next column, and the others span both.
    following = columns[best + 1] if best + 1 < len(columns) else set()
    if len(following) >= 2 and not any(has_number(at(cells, best + 1)) for _, cells in top):
        return best + 1, columns[best] | following
    return best, columns[best]


def frame_down_side(grid: Grid, labels: int, headings: Headings) -> Frame:
    width = max(len(cells) for _, cells in grid.rows)
    if len(grid.rows) > MAX_COLUMNS or width >= MAX_COLUMNS:
        raise FileError(
            f"A sheet with its labels down the side can have under {MAX_COLUMNS:,} rows and "
            "columns. Split it, or put each antenna in a row."
        )
    rows, ledger = copied(grid.rows), Ledger(grid)
    numbers = [number for number, _ in rows]
    fill_down(rows, [each for each in grid.merges if each.bottom > each.top])
    merges = [
        Merge(m.left + 1, bisect_left(numbers, m.top), m.right + 1, bisect_left(numbers, m.top))
        for m in grid.merges
        if m.right > m.left > labels and m.top in numbers
    ]
    lines = [(index + 1, [at(cells, index) for _, cells in rows]) for index in range(width)]
    found = _headings(lines, labels, numbers, headings)
    fields = {
        each.index: field
        for each in found
        if (field := headings.meaning(each.parts, each.above).field)
    }
    known = list(fields)
    first = min(known, default=0)
    body = [line for line in lines[labels + 1 :] if any(line[1])]
    fill_down(body, merges)
    frame = Frame(found, body, ledger, sideways=True)
    for number, index in join_coordinates(body, fields):
        frame.mark([number], [found[index]], READ)
    body[:] = [line for line in body if any(line[1])]
    for number in _apply_units(body, found, first):
        frame.mark([number], found[first:], HEADING)

    _set_aside(frame, fields, headings, width)
    _name_by_captions(body, found, first, headings)

    used = [each for each in found if any(cells[each.index] for _, cells in body)]
    kept = [each for each in found if each in used or each.index in known]
    for each in found:
        label = lines[labels][1][each.index]
        left = lines[labels - 1][1][each.index] if labels else ""
        if each in kept or direction_of(label or left) or key_of(label or left) in _SECTIONS:
            ledger.mark([each.row], [labels] if has_number(left) else [labels - 1, labels], HEADING)
    for each in used:
        if each.index < first and _CORNER.fullmatch(squash(each.text)):
            each.parts = []
    for each in kept:
        captions = [cells[each.index] for _, cells in body]
        if _CORNER.fullmatch(squash(each.text)) and all(
            map(_NO_NAME.fullmatch, map(squash, captions))
        ):
            frame.mark([number for number, _ in body], [each], HEADING)
            kept = [other for other in kept if other is not each]
    asides = [rows[each.index] for each in found if each not in used and each.index not in known]
    return Frame(kept, body, ledger, asides=asides, sideways=True, errors=frame.errors)


def _set_aside(frame: Frame, fields: Fields, headings: Headings, width: int) -> None:
    """Takes the columns that are no antennas out of the body."""
    body, found = frame.body, frame.headings
    numeric = [index for index, field in fields.items() if field.is_numeric]

    def has_values(cells: list[str]) -> bool:
        return any(has_number(cells[index]) for index in numeric)

    def is_remarks(cells: list[str]) -> bool:
        captions = cells[: min(numeric)]
        noted = any(_NOT_VALUES.fullmatch(squash(cell)) for cell in captions)
        return noted or not (has_values(cells) or _is_station(cells, found, headings))

    remarks = []
    if any(has_values(cells) for _, cells in body):
        remarks = [(number, cells) for number, cells in body if is_remarks(cells)]
    start = body[0][0] if body else 0
    frame.skip([number for number, _ in remarks], "it holds no values")
    for number, cells in remarks:
        # A title's value stands next to its label, whatever that column holds further down.
        for index in (i for i, field in fields.items() if number == start and not field.is_numeric):
            if cells[index] and not any(values[index] for _, values in body):
                frame.mark([number], [found[index]], READ)
                for _, values in body:
                    values[index] = cells[index]
        unsure = heed_remarks(cells, found, fields, for_all=len(body) == 1 or number == width)
        frame.errors += [
            Problem(found[index].row, letter(number - 1), f"{quote(text)} {_UNSURE}")
            for index, text in unsure.items()
            if any(is_bare(values[index]) for _, values in body)
        ]
    again = [number for number, _ in restatements(body, fields)]
    frame.skip(again, "it repeats values in other units")


def _is_station(cells: list[str], found: list[Heading], headings: Headings) -> bool:
    """Whether a column without numbers is an antenna all the same, whose values are missing."""
    keys = [each.index for each in found if headings.fields_in(each.parts[:1]) & {"site", "name"}]
    return len(keys) == 2 and all(cells[index] for index in keys)


def _headings(
    lines: list[Cells], labels: int, numbers: list[int], headings: Headings
) -> list[Heading]:
    """A group stands to the left of its labels, or above them in a row of its own."""
    found = []
    section = group = ""
    for index, label in enumerate(lines[labels][1]):
        left = lines[labels - 1][1][index] if labels else ""
        left = "" if has_number(left) else left
        group = left or group
        parts = list(dict.fromkeys(filter(None, (left, label))))
        if not any(cells[index] for _, cells in lines[labels + 1 :]):
            # A label whose value is missing does not end the section that it is in.
            field = headings.alone(parts[-1]).field if parts else None
            if parts and (not field or key_of(parts[-1]) in _SECTIONS):
                section, group, parts = parts[-1], "", []
            above = []
        else:
            above = [each for each in (section, "" if left else group) if each]
        found.append(Heading(index, parts, above, numbers[index], f"row {numbers[index]}"))
    return found


def _apply_units(body: list[Cells], found: list[Heading], first: int) -> list[int]:
    """Removes the unit columns. If there are several, each applies to the values before it."""

    def holds_units(cells: list[str]) -> bool:
        filled = [cell for cell in cells[first:] if cell and not is_filler(cell)]
        if any(squash(cell) in ("unit", "units", "uom") for cell in cells):
            return sum(map(has_number, filled)) < 2
        units = sum(map(is_unit, filled))
        return units > len(filled) / 2 and not any(map(has_number, filled))

    units = [line for line in body if holds_units(line[1])]
    waiting: list[list[str]] = []
    for line in list(body):
        if line not in units:
            waiting.append(line[1])
            continue
        body.remove(line)
        for heading in (each for each in found if each.index >= first):
            unit = line[1][heading.index]
            if not unit or is_filler(unit):
                continue
            if len(units) == 1:
                heading.parts.append(unit if is_unit(unit) else f"({unwrapped(unit)})")
                continue
            for cells in waiting:
                if has_number(value := cells[heading.index]):
                    text = f"{value} {unwrapped(unit)}"
                    put(cells, heading.index, Exact(text) if isinstance(value, Exact) else text)
        waiting = []
    return [number for number, _ in units]


def _name_by_captions(
    body: list[Cells], found: list[Heading], first: int, headings: Headings
) -> None:
    """Without a row of names, what stands over each column is its antenna's name."""
    if any("name" in headings.fields_in(each.parts[-2:]) for each in found):
        return
    for heading in found[:first]:
        captions = [cells[heading.index] for _, cells in body]
        named = all(key_of(each) and not _NO_NAME.fullmatch(squash(each)) for each in captions)
        if (
            named
            and _CORNER.fullmatch(squash(heading.text))
            and not any(map(direction_of, captions))
        ):
            heading.parts = ["Name"]
            return
