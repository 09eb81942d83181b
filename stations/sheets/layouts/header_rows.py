"""A header along the top: one row, or several with groups above and units below."""

import re
from collections.abc import Sequence

from stations.inputs.parsers.words import squash
from stations.sheets.cells import MAX_COLUMNS, Cells, Grid, Merge, Problem, at, letter
from stations.sheets.frames import Frame, Heading, copied, fill_down
from stations.sheets.ledger import HEADING, Ledger
from stations.sheets.meanings.aliases import direction_of, key_of
from stations.sheets.meanings.companions import part_named
from stations.sheets.meanings.headings import Headings, Rank
from stations.sheets.meanings.units import (
    has_number,
    is_coordinate,
    is_unit,
    says_no_unit,
    unit_for,
    unwrapped,
)

_MOST_ABOVE, _MOST_BELOW = 2, 2
_FILLER = {"unit", "units", "uom", "text", "name", "id", "required", "optional", "value"}


def is_filler(cell: str) -> bool:
    """What a row of units has under a column without one."""
    return squash(cell) in _FILLER or says_no_unit(cell)


def has_data(cells: Sequence[str]) -> bool:
    return any(has_number(cell) and not says_no_unit(cell) for cell in cells if cell)


def find_header(top: list[Cells], headings: Headings) -> int | None:
    """The row that names the most fields, or else the first full one. None if that is data."""
    merits = [
        (
            {"site", "name"} <= known,
            len(known if {"site", "name"} <= known else headings.fields_in(cells)),
        )
        for _, cells in top
        for known in [headings.fields_in(cells, Rank.KNOWN)]
    ]
    best = max(range(len(top)), key=merits.__getitem__)
    widths = [sum(map(bool, cells)) for _, cells in top]
    full = next(index for index, width in enumerate(widths) if width > max(widths) / 2)
    if merits[best][1] >= 2 and (widths[best] > 4 or best >= full or not has_data(top[best][1])):
        return best
    numbers = sum(has_number(cell) for cell in top[full][1] if cell)
    return None if numbers >= 2 else full


def header_span(top: list[Cells], core: int, headings: Headings) -> range:
    """The rows that make up the header, around the one that was found."""
    start, end = core, core + 1
    while end < min(len(top), core + 1 + _MOST_BELOW) and _goes_on(
        top[start:end], top[end], headings
    ):
        end += 1
    while start > max(0, core - _MOST_ABOVE) and _leads(top[start - 1], top[start], headings):
        start -= 1
    return range(start, end)


def _goes_on(header: list[Cells], row: Cells, headings: Headings) -> bool:
    cells = row[1]
    if has_data(cells) or any(cells == above for _, above in header):
        return False
    telling = 0
    for index, cell in enumerate(cells):
        over = [text for _, above in header if (text := at(above, index))]
        field = headings.alone(over[-1]).field if over else None
        if not cell or is_filler(cell) or cell in over:
            telling += squash(cell) in ("unit", "units")
        elif field and not field.is_numeric and headings.alone(over[-1]).rank > Rank.ALIAS:
            # Under “Site”, a cell is data unless it is a heading such as “Name” or “City”.
            if not headings.alone(cell).field and not is_unit(cell):
                return False
        elif (
            is_unit(cell)
            or headings.alone(cell).field
            or direction_of(cell)
            or part_named(cell)
            or (field and is_coordinate(field) and unit_for(field, unwrapped(cell)))
            or (field and field.is_numeric and re.search(r"[(\[]", cell))
        ):
            telling += 1
    filled = [cell for cell in cells if cell and not is_filler(cell)]
    return telling >= len(filled) / 2 and bool(telling or not filled)


def _leads(row: Cells, below: Cells, headings: Headings) -> bool:
    """Whether this row holds groups or units, and is no title."""
    number, cells = row
    filled = [(index, cell) for index, cell in enumerate(cells) if cell]
    if any(is_unit(cell) for _, cell in filled) and not has_data(cells):
        return all(is_unit(cell) or is_filler(cell) for _, cell in filled[1:]) or (
            number + 1 == below[0]
        )
    if number + 1 != below[0] or has_data(cells) or any(c.endswith(":") for _, c in filled):
        return False
    first, text = filled[0]
    if first > next(index for index, cell in enumerate(below[1]) if cell):
        return len(filled) > 1 or len(key_of(text)) <= 3
    if len(filled) == 2 and filled[1][0] == first + 1 and at(below[1], first):
        return False  # a label and its value
    return len(filled) > 1 or (not at(below[1], first) and bool(headings.alone(text).field))


def frame_along_top(grid: Grid, top: list[Cells], headings: Headings) -> Frame:
    core = find_header(top, headings)
    span = range(0) if core is None else header_span(top, core, headings)
    header, body = grid.rows[span.start : span.stop], copied(grid.rows[span.stop :])
    number = top[core or 0][0]
    width = min(max(len(cells) for _, cells in header + body), MAX_COLUMNS)
    merges = [each for each in grid.merges if header and each.top <= header[-1][0]]
    lines = [_spread(row, merges, width) for row in header]
    for line in (each for each in lines if any(map(is_unit, each))):
        _clear_fillers(line, top[core or 0][1], headings)
    found = [
        Heading(index, list(dict.fromkeys(line[index] for line in lines if line[index])))
        for index in range(width)
    ]
    for heading in found:
        heading.row, heading.place = number, letter(heading.index)
    for depth, (row, line) in enumerate(zip(header[:-1], lines, strict=False)):
        if not any(each.top == row[0] and each.right > each.left for each in merges):
            _reach_right(line, lines[depth + 1 :], found)
    fill_down(body, grid.merges)

    frame = Frame(found, body, Ledger(grid), grid.merges, asides=grid.rows[: span.start])
    frame.header_width = max((len(cells) for _, cells in header), default=len(top[0][1]))
    for other, cells in frame.asides:
        if len(headings.fields_in(cells, Rank.KNOWN)) >= 3 and not has_data(cells):
            message = f"Row {number} is a header too. Put all stations under one header."
            frame.errors.append(Problem(other, "", message))
    repeats = [cells for _, cells in header]
    frame.body = [row for row in body if row[1] not in repeats]
    frame.ledger.mark((n for n, cells in header + body if cells in repeats), None, HEADING)
    return frame


def _spread(row: Cells, merges: Sequence[Merge], width: int) -> list[str]:
    number, cells = row
    line = [at(cells, index) for index in range(width)]
    for merge in (each for each in merges if each.top <= number <= each.bottom):
        for index in range(merge.left, min(merge.right + 1, width)):
            line[index] = at(cells, merge.left) if merge.top == number else ""
    return line


def _clear_fillers(units: list[str], core: list[str], headings: Headings) -> None:
    """A row of units has its own label, or a word such as “text”, under the site and the name."""
    for index, cell in enumerate(units):
        heading = at(core, index)
        if heading and cell != heading and is_filler(cell) and squash(cell) not in ("name", "id"):
            field = headings.alone(heading).field
            if field and field.is_text:
                units[index] = ""


def _reach_right(line: list[str], below: list[list[str]], headings: list[Heading]) -> None:
    """Extends each group heading rightward: CSV keeps a merged cell only in its first column."""
    group = ""
    for index, cell in enumerate(line):
        if not any(lower[index] for lower in below):
            group = ""
        elif cell:
            group = "" if is_unit(cell) else cell
        elif group:
            headings[index].above.append(group)
