"""From rows of cells to rows of named texts, checked against the header."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import pairwise
from operator import itemgetter

from stations.inputs.parsers.base import DecimalMark, ParseError, quote
from stations.inputs.parsers.numbers import Exact, decimal_mark_of
from stations.inputs.vocabulary import BAND_NAMES

from .cells import Cells, Dated, Grid, Problem, Unreadable, at, letter, put
from .frames import Frame
from .layouts import non_data_rows
from .layouts.layout import read_frame
from .layouts.receive_rows import skip_receiving
from .layouts.statements import check_statements
from .meanings.assignment import assign, report
from .meanings.columns import Column
from .meanings.companions import CONTINUED, joined
from .meanings.headings import RESULT_PREFIX, Headings
from .meanings.unit_columns import refuse_ditto
from .meanings.units import as_erp, unit_last, with_unit
from .options import ReadOptions


@dataclass(frozen=True)
class Row:
    number: int  # its column's, from 1, where the labels run down the side
    texts: dict[str, str]


@dataclass
class Table:
    columns: dict[str, Column] = field(default_factory=dict)  # those that are read, by field
    rows: list[Row] = field(default_factory=list)
    mark: DecimalMark = DecimalMark.POINT
    errors: list[Problem] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    found: list[Column] = field(default_factory=list)  # every column, read or not
    sideways: bool = False
    is_export: bool = False
    tab: str = ""
    tabs: tuple[str, ...] = ()
    encoding: str = ""  # only one that the file does not prove

    def place(self, number: int) -> str:
        return f"column {letter(number - 1)}" if self.sideways else f"row {number}"

    def problem(self, row: int, name: str, message: str) -> Problem:
        column = self.columns.get(name)
        if not self.sideways:
            return Problem(row, str(column or name), message)
        line = (column or self.found[0]).heading.row
        return Problem(line, f"{letter(row - 1)}, {column or name}", message)


def read_table(
    grid: Grid, headings: Headings, options: ReadOptions, ignored: Collection[str] = ()
) -> Table:
    frame = read_frame(grid, headings, options.layout)
    frame.notices[:0] = grid.notices
    columns = assign(frame, headings, options, ignored)
    table = Table(
        {each.field.name: each for each in reversed(columns.taken()) if each.field},
        errors=frame.errors,
        notices=frame.notices,
        found=columns.all,
        sideways=frame.sideways,
        is_export=any(each.text == f"{RESULT_PREFIX}compliant" for each in frame.headings),
        tab=grid.tab,
        tabs=grid.tabs,
        encoding=grid.encoding,
    )
    skip_receiving(columns, table.columns)
    non_data_rows.skip_asides(frame, table.columns)
    check_statements(frame, table.columns)
    report(columns)
    supplied = _supplied(table, frame, options)
    if table.errors:
        return table

    unread = _misaligned(table, frame, grid.delimiter) | _spread_merges(table, frame)
    for number, cells in frame.body:
        texts = _texts(table, number, cells)
        if texts is not None and number not in unread and any(texts.values()):
            table.rows.append(Row(number, texts | supplied))
    if "name" in supplied:
        _number_names(table)
    _notice_twins(table, frame)
    numeric = [name for name, each in table.columns.items() if each.field and each.field.is_numeric]
    numbers = (row.texts[name] for row in table.rows for name in numeric)
    table.mark = decimal_mark_of(filter(None, numbers), semicolons=grid.delimiter == ";")
    return table


def _supplied(table: Table, frame: Frame, options: ReadOptions) -> dict[str, str]:
    """The site and name of a sheet that has no column for them."""
    number = frame.headings[0].row if frame.headings else 0
    if not table.columns:
        message = (
            "No header row was found. It needs the columns site and name, and those of the "
            "inputs, such as diameter_m, frequency_mhz, gain_dbi and power_w. Or say what each "
            "column holds."
        )
        table.errors.append(Problem(0, "", message))
        return {}
    supplied = {}
    for name, given in (("site", options.site), ("name", options.name)):
        if name in table.columns:
            if given:
                table.notices.append(
                    f"The {name} {quote(given)} is not used: the sheet has its own."
                )
        elif given:
            supplied[name] = given
        elif name == "site" and (titled := non_data_rows.site_in_title(frame.asides)):
            supplied[name] = titled[1]
            table.notices.append(f"row {titled[0]}: {quote(titled[1])} is taken for the site.")
        else:
            message = (
                f"The header lacks this column. Add it, say which column holds it, or supply the "
                f"{name} (with a command, by --{name})."
            )
            table.errors.append(Problem(number, name, message))
    if not frame.body:
        table.errors.append(Problem(number, "", "There are no stations below the header."))
    return supplied


def _number_names(table: Table) -> None:
    """One name for several rows would make them the bands of one antenna."""
    totals, seen = Counter(row.texts["site"] for row in table.rows), Counter[str]()
    for row in (each for each in table.rows if totals[each.texts["site"]] > 1):
        seen[row.texts["site"]] += 1
        row.texts["name"] += f" {seen[row.texts['site']]}"
    if seen:
        table.notices.append(
            "With no column of names, each is a station of its own, numbered in order."
        )


def _texts(table: Table, number: int, cells: list[str]) -> dict[str, str] | None:
    texts, sound = {}, True
    for name, column in table.columns.items():
        index = column.heading.index
        cell = cells[index] if index < len(cells) else ""
        plain = (type(cell) is str and "_x000" not in cell) or (
            type(cell) is Exact and cell[0] <= "9"
        )
        try:
            plain = plain and not (column.companions or column.meaning.unit)
            texts[name] = cell if plain else _text(table, column, cell, cells)
            if cell and name == "schedule_b_eirp_dbw":
                texts[name] = as_erp(texts[name], column.heading)
        except ParseError as error:
            table.errors.append(table.problem(number, name, str(error)))
            sound = False
    return texts if sound else None


def _text(table: Table, column: Column, cell: str, cells: list[str]) -> str:
    each = column.field
    assert each
    parts = [(other.part, at(cells, other.heading.index)) for other in column.companions]
    for text in (cell, *(text for _, text in parts)):
        if isinstance(text, Unreadable):
            raise ParseError(text)
        if isinstance(text, Dated) and each.is_numeric:
            raise ParseError(
                f"The cell holds the date {text}, which a spreadsheet may have made of a number. "
                "Format it as a number, and type the value again."
            )
    if not each.is_numeric:
        cell += "".join(text for part, text in parts if part == CONTINUED)
        # What other programs make of a workbook's carriage return.
        return cell if table.is_export else re.sub(r"_x000[dD]_\n?", "\n", cell).strip()
    cell = unit_last(each, cell)
    for other in column.companions:
        if not (column.meaning.unit or at(cells, other.heading.index)):
            refuse_ditto(each, cell, other)
    return with_unit(each, joined(each, cell, dict(parts)) if parts else cell, column.meaning.unit)


def _notice_twins(table: Table, frame: Frame) -> None:
    bands = [name for name in BAND_NAMES if name in table.columns]
    first: dict[tuple[str, ...], int] = {}
    key_of, twins = itemgetter("site", "name", *bands), []
    for row in table.rows if bands else ():
        key = key_of(row.texts)
        if (earlier := first.setdefault(key, row.number)) != row.number:
            message = (
                f"this repeats {frame.place(earlier)}, and is read as a second band, which doubles "
                "the power. Remove it if it was pasted twice."
            )
            twins.append((row.number, message))
    frame.notice_each(twins, "repeated")


def _spread_merges(table: Table, frame: Frame) -> set[int]:
    """A cell that is merged across columns holds for each, if they are of one kind."""
    wide = [each for each in frame.merges if each.right > each.left]
    if not wide:
        return set()
    rows, unread = dict(frame.body), set()
    for merge in (each for each in wide if each.top in rows):
        text = at(rows[merge.top], merge.left)
        under = {
            n: c for n, c in table.columns.items() if merge.left <= c.heading.index <= merge.right
        }
        kinds = {(c.field.unit, c.field.is_text) for c in under.values() if c.field}
        if text and len(kinds) > 1 and re.search(r"\d", text):
            names = " and ".join(sorted(under))
            message = f"{quote(text)} is merged across {names}. Give each its own cell."
            table.errors.append(table.problem(merge.top, min(under), message))
            unread.add(merge.top)
            continue
        for number in range(merge.top, min(merge.bottom, frame.body[-1][0]) + 1):
            for column in under.values() if number in rows else ():
                put(rows[number], column.heading.index, text)
    return unread


def _misaligned(table: Table, frame: Frame, delimiter: str) -> set[int]:
    """An unquoted comma shifts the rest of its row, which must not be read as it then stands."""
    if not delimiter or frame.sideways:
        return set()
    body: list[Cells] = frame.body
    width, shortest = frame.header_width, min(len(cells) for _, cells in body)
    headed = max((each.index + 1 for each in frame.headings if each.parts), default=width)

    def may_be_split(cells: list[str]) -> bool:
        """Whether an empty last cell may come from 1,500 or 2,4, and not from a trailing comma."""
        return delimiter == "," and any(
            re.fullmatch(r"-?[0-9]{1,3}", left) and re.match(r"[0-9]{3}\b|[0-9]+$", right)
            for left, right in pairwise(cells)
        )

    rows, short = set(), []
    for number, cells in body:
        extra = cells[width:]
        if extra and (any(extra) or len(cells) > shortest or may_be_split(cells)):
            rows.add(number)
            message = (
                f"This row has {len(cells)} cells and the header {width}. Put a value that holds "
                "the delimiter in quotation marks."
            )
            table.errors.append(Problem(number, "", message))
        elif len(cells) < headed:
            message = (
                f"this has {len(cells)} cells and the header {headed}, so the rest are read as "
                "empty. Check that it is not cut short, and that no cell is left out."
            )
            short.append((number, message))
    frame.notice_each(short, "short")
    return rows
