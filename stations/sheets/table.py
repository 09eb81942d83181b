"""From rows of cells to rows of named texts: finds the header and checks the rows against it."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from openpyxl.utils import get_column_letter

from stations.inputs.fields import Field
from stations.inputs.parsers.base import DecimalMark, quote
from stations.inputs.parsers.numbers import decimal_mark_of
from stations.inputs.parsers.words import squash
from stations.inputs.vocabulary import FIELDS

from .cells import (
    HEADER_WITHIN_ROWS,
    MAX_ROWS,
    Cells,
    FileError,
    Grid,
    Problem,
    Unreadable,
    too_many_rows,
)
from .headings import RESULT_PREFIX, Column, Headings, known_count


@dataclass(frozen=True)
class Row:
    number: int
    texts: dict[str, str]


@dataclass
class Table:
    columns: dict[str, Column] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    mark: DecimalMark = DecimalMark.POINT
    errors: list[Problem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)

    def problem(self, row: int, name: str, message: str) -> Problem:
        return Problem(row, str(self.columns.get(name, name)), message)


def read_table(grid: Grid, extra: Sequence[Field] = (), ignored: Collection[str] = ()) -> Table:
    top = grid.rows[:HEADER_WITHIN_ROWS]
    if not top:
        raise FileError("The file is empty.")
    start = max(range(len(top)), key=lambda index: known_count(top[index][1]))
    if not known_count(top[start][1]):
        raise FileError(
            "No header row was found. It needs the columns site and name, and those of the "
            "inputs, such as diameter_m, frequency_mhz, gain_dbi and power_w."
        )
    header, body = top[start], grid.rows[start + 1 :]
    if len(body) > MAX_ROWS:
        raise too_many_rows()

    table = Table(notices=list(grid.notices))
    columns = _read_header(table, header, Headings([*FIELDS.values(), *extra]), ignored)
    for number, cells in top[: max(start - 1, 0)]:
        if known_count(cells) >= 3:
            message = f"Row {header[0]} is a header too. Put all stations under one header."
            table.errors.append(Problem(number, "", message))
    if not body:
        table.errors.append(Problem(header[0], "", "There are no stations below the header."))
    if table.errors:
        return table

    misaligned = _misaligned(table, header, body, grid.delimiter)
    for number, cells in body:
        texts = {}
        for index, column in columns.items():
            cell = cells[index] if index < len(cells) else ""
            if isinstance(cell, Unreadable):
                table.errors.append(Problem(number, str(column), str(cell)))
                misaligned.add(number)
            texts[column.field.name] = column.with_unit(cell)
        if number not in misaligned and any(texts.values()):
            table.rows.append(Row(number, texts))
    numeric = [name for name, column in table.columns.items() if column.field.is_numeric]
    numbers = (row.texts[name] for row in table.rows for name in numeric)
    table.mark = decimal_mark_of(filter(None, numbers), semicolons=grid.delimiter == ";")
    return table


def _read_header(
    table: Table, header: Cells, headings: Headings, ignored: Collection[str]
) -> dict[int, Column]:
    number, cells = header
    columns, unknown = {}, []
    for index, heading in enumerate(cells):
        if not heading or heading.lower().startswith(RESULT_PREFIX):
            continue
        try:
            column = headings.column(heading)
        except ValueError as error:
            table.errors.append(Problem(number, quote(heading), str(error)))
            continue
        if column is None:
            unknown.append(heading)
        elif column.field.name in table.columns:
            message = "An earlier column holds the same field. Remove one of the two."
            table.errors.append(Problem(number, str(column), message))
        elif column.field.name not in ignored:
            table.columns[column.field.name] = columns[index] = column

    for heading in unknown:
        near = headings.nearest(heading)
        # A filing's printed wavelength is no misspelling of the input.
        if near and near not in table.columns and squash(heading) != squash(f"filed_{near}"):
            table.notices.append(f"The column {quote(heading)} is ignored. Did you mean {near}?")
    if unknown:
        table.notices.append(f"Unknown columns, ignored: {', '.join(map(quote, unknown))}.")
    for name in ("site", "name"):
        if name not in table.columns:
            table.errors.append(Problem(number, name, "The header lacks this column. Add it."))
    return columns


def _misaligned(table: Table, header: Cells, body: list[Cells], delimiter: str) -> set[int]:
    """An unquoted comma shifts the rest of its row, which must not be read as it then stands."""
    headings = header[1]
    shortest = min(len(cells) for _, cells in body)

    def may_be_split(cells: list[str]) -> bool:
        """Whether an empty last cell may come from 1,500 or 2,4, and not from a trailing comma."""
        return delimiter == "," and any(
            re.fullmatch(r"-?[0-9]{1,3}", left) and re.match(r"[0-9]{3}\b|[0-9]+$", right)
            for left, right in pairwise(cells)
        )

    rows, unheaded = set(), set()
    for number, cells in body:
        extra = cells[len(headings) :]
        if delimiter and extra and (any(extra) or len(cells) > shortest or may_be_split(cells)):
            rows.add(number)
            message = (
                f"This row has {len(cells)} cells and the header {len(headings)}. Put a value "
                "that holds the delimiter in quotation marks."
            )
            table.errors.append(Problem(number, "", message))
        else:
            unheaded |= {i for i, cell in enumerate(cells) if cell and not any(headings[i : i + 1])}
    if unheaded:
        letters = ", ".join(get_column_letter(index + 1) for index in sorted(unheaded)[:20])
        table.notices.append(f"Columns without a heading, ignored: {letters}.")
    return rows
