"""From rows of cells to rows of named texts, checked against the header."""

import math
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from stations.inputs.fields import Field
from stations.inputs.parsers import remarks
from stations.inputs.parsers.base import Context, DecimalMark, ParseError, quote
from stations.inputs.parsers.numbers import Exact, decimal_mark_of
from stations.inputs.vocabulary import SITE_NAMES

from .cells import Cells, Dated, Grid, Problem, Unreadable, at, letter, put
from .frames import Frame
from .layouts import non_data_rows
from .layouts.layout import read_frame
from .layouts.receive_rows import skip_receiving
from .layouts.statements import Statement, check_statements, statements
from .ledger import Fate
from .meanings.aliases import FLANGE_POWER, LICENSED_POWER, TOTAL_POWER
from .meanings.assignment import assign, report
from .meanings.columns import Column, Columns
from .meanings.companions import CONTINUED, joined, share_of
from .meanings.headings import DATUM, RESULT_PREFIX, Headings
from .meanings.unit_columns import refuse_ditto
from .meanings.units import as_erp, has_number, number_in, unit_last, with_unit
from .options import ReadOptions

_EDGE = re.compile(r"(low|mid|high)(?:dle)?[- ]?(?:band|edge|freq\w*)?", re.I)
_NOT_PLAIN = re.compile(r"_x000|\brx\b|receive", re.I)


@dataclass(eq=False)
class Row:
    number: int  # its column's, from 1, where the labels run down the side
    texts: dict[str, str]
    columns: Mapping[str, Column]  # its own band's, where several stand side by side
    origins: dict[str, int] = field(default_factory=dict)  # of texts that are from another row
    edge: str = ""  # low, mid or high, where a worksheet repeats itself across a band

    def __getitem__(self, name: str) -> str:
        return self.texts.get(name, "")

    def take(self, name: str, other: "Row") -> None:
        self.texts[name], self.origins[name] = other[name], other.origins.get(name, other.number)


@dataclass
class Table:
    frame: Frame = field(default_factory=lambda: Frame([], []))
    fields: Mapping[str, Field] = field(default_factory=dict)
    columns: dict[str, Column] = field(default_factory=dict)  # those that are read, by field
    rows: list[Row] = field(default_factory=list)
    mark: DecimalMark = DecimalMark.POINT
    found: list[Column] = field(default_factory=list)  # every column, read or not
    notes: list[Problem] = field(default_factory=list)  # how values were read
    unread: list[str] = field(default_factory=list)  # a notice for all cells that are not read
    is_export: bool = False

    @property
    def errors(self) -> list[Problem]:
        return self.frame.errors

    @property
    def notices(self) -> list[str]:
        return self.frame.notices

    @property
    def grid(self) -> Grid:
        return self.frame.ledger.grid

    @cached_property
    def is_license(self) -> bool:
        """Whether it is a Schedule B, which has one power for all of an antenna's bands."""
        power, eirp = (self.columns.get(name) for name in ("power_w", "schedule_b_eirp_dbw"))
        if power and not power.is_of_a_license:
            return False
        is_its_heading = power and re.search("antenna +flange|^E38", power.heading.text, re.I)
        return bool(is_its_heading or (eirp and eirp.is_of_a_license))

    def number(self, row: Row, name: str, text: str | None = None) -> float | None:
        return number_in(self.fields[name], row[name] if text is None else text, Context(self.mark))

    def problem(self, row: Row, name: str, message: str) -> Problem:
        column, number = row.columns.get(name), row.origins.get(name, row.number)
        named = column.as_holding(name) if column else name
        if not self.frame.sideways:
            return Problem(number, named, message)
        return Problem(
            (column or self.found[0]).heading.row, f"{letter(number - 1)}, {named}", message
        )

    def leave(self, rows: Iterable[Row], name: str, why: str) -> None:
        """Empties a field, and enters its cells in the ledger as not read."""
        fate = Fate(why)
        for row in (each for each in rows if each[name]):
            row.texts[name] = ""
            if column := row.columns.get(name):
                self.frame.mark([row.origins.get(name, row.number)], [column.heading], fate)


def read_table(
    grid: Grid, headings: Headings, options: ReadOptions, ignored: Collection[str] = ()
) -> Table:
    frame = read_frame(grid, headings, options.layout)
    frame.notices[:0] = grid.notices
    columns = assign(frame, headings, options, ignored)
    table = Table(
        frame,
        headings.fields,
        {name: each for each in reversed(columns.taken()) for name in each.meaning.names},
        found=columns.all,
        is_export=any(each.text == f"{RESULT_PREFIX}compliant" for each in frame.headings),
    )
    skip_receiving(columns, table.columns)
    non_data_rows.skip_asides(frame, table.columns)
    check_statements(frame, table.columns)
    table.notes += [Problem(0, "", each) for each in report(columns)]
    stated = statements(frame, table.columns, headings)
    edges = next(filter(_holds_edges, columns.all), None)
    is_unnamed = edges is not None and edges is table.columns.get("name")
    supplied = _supplied(table, options, stated, is_unnamed)
    if table.errors:
        return table

    unread = _misaligned(table, frame, grid.delimiter) | _spread_merges(table, frame)
    bands = _bands(columns)
    for number, cells in (each for each in frame.body if each[0] not in unread):
        for band in _bands_in(cells, bands):
            tag = band["frequency_mhz"].band if "frequency_mhz" in band else ""
            edge = _EDGE.fullmatch(at(cells, edges.heading.index) if edges else tag)
            row = Row(number, {}, band, edge=edge[1].lower() if edge else "")
            if _read_texts(table, row, cells) and any(row.texts.values()):
                row.texts |= supplied | _counted_in(band.get("power_w"))
                table.rows.append(row)
    _apply_statements(table, stated)
    if "name" in supplied and not edges:
        _number_names(table)
    numeric = [name for name in table.columns if table.fields[name].is_numeric]
    numbers = (row[name] for row in table.rows for name in numeric)
    table.mark = decimal_mark_of(filter(None, numbers), semicolons=grid.delimiter == ";")
    return table


def _supplied(
    table: Table, options: ReadOptions, stated: list[Statement], is_unnamed: bool
) -> dict[str, str]:
    """What holds for every row, and has no column."""
    frame = table.frame
    number = frame.headings[0].row if frame.headings else 0
    if not table.columns:
        message = (
            "No header row was found. It needs the columns site and name, and those of the "
            "inputs, such as diameter_m, frequency_mhz, gain_dbi and power_w. Or say what each "
            "column holds."
        )
        table.errors.append(Problem(0, "", message))
        return {}
    supplied = {"name": options.name or "Antenna"} if is_unnamed else {}
    for name, given in (("site", options.site), ("name", options.name)):
        if name in table.columns or any(each.name == name for each in stated):
            if given and name not in supplied:
                unused = f"The {name} {quote(given)} is not used: the sheet has its own."
                table.notices.append(unused)
        elif given:
            supplied[name] = given
        else:
            message = (
                f"The header lacks this column. Add it, say which column holds it, or supply the "
                f"{name} (with a command, by --{name})."
            )
            table.errors.append(Problem(number, name, message))
    latitude = table.columns.get("latitude")
    if latitude and "datum" not in table.columns and (datum := DATUM.search(latitude.heading.text)):
        supplied["datum"] = datum[0]
    if not frame.body:
        table.errors.append(Problem(number, "", "There are no stations below the header."))
    return supplied


def _counted_in(power: Column | None) -> dict[str, str]:
    """Clears the stored carriers or line loss that a total or flange power already includes."""
    alias = power.meaning.alias if power else ""
    if alias in (FLANGE_POWER, LICENSED_POWER):
        return {"line_loss_db": "", "carriers": ""}
    return {"carriers": ""} if alias == TOTAL_POWER else {}


def _apply_statements(table: Table, stated: list[Statement]) -> None:
    """Applies each statement to the rows under it.

    A statement of a site's field, or one below a site's name, ends where that site's rows end.
    """
    waiting = sorted(stated, reverse=True)
    above: dict[str, Statement] = {}
    first_site = next((each.row for each in waiting[::-1] if each.name == "site"), math.inf)
    site = ""
    for row in table.rows if stated else ():
        block = {}
        while waiting and (table.frame.sideways or waiting[-1].row < row.number):
            each = waiting.pop()
            block[each.name] = each
        named = row["site"] or (block["site"].text if "site" in block else site)
        if site and named != site:
            above = {n: s for n, s in above.items() if n not in SITE_NAMES and s.row < first_site}
        above, site = above | block, named
        row.texts |= {name: each.text for name, each in above.items() if not row[name]}


def _bands(columns: Columns) -> list[dict[str, Column]]:
    """The columns of each band that a row can have. One that is of no band serves them all."""
    taken = [(name, each) for each in columns.taken() for name in each.meaning.names]
    of_bands = {name for name, each in taken if each.band}
    return [
        {name: each for name, each in taken if each.band == band or name not in of_bands}
        for band in dict.fromkeys(each.band for each in columns.taken("frequency_mhz")) or [""]
    ]


def _bands_in(cells: list[str], bands: list[dict[str, Column]]) -> list[dict[str, Column]]:
    def is_filled(band: dict[str, Column]) -> bool:
        own = (c for name, c in band.items() if any(other.get(name) is not c for other in bands))
        texts = (at(cells, each.heading.index) for each in own)
        return any(text and not remarks.NOTHING.fullmatch(text) for text in texts)

    return bands if len(bands) == 1 else [*filter(is_filled, bands)] or bands[:1]


def _holds_edges(column: Column) -> bool:
    if not (column.is_free or column.meaning.names == ["name"]):
        return False
    words = {(found := _EDGE.fullmatch(cell)) and found[1].lower() for cell in column.cells}
    return "mid" in words and len(words) > 1 and None not in words


def _number_names(table: Table) -> None:
    """One name for several rows would make them the bands of one antenna."""
    places: dict[str, dict[int, int]] = {}
    for row in table.rows:
        at_site = places.setdefault(row["site"], {})
        at_site.setdefault(row.number, len(at_site) + 1)
    numbered = [row for row in table.rows if len(places[row["site"]]) > 1]
    for row in numbered:
        row.texts["name"] += f" {places[row['site']][row.number]}"
    if numbered:
        table.notices.append(
            "With no column of names, each is a station of its own, numbered in order."
        )


def _read_texts(table: Table, row: Row, cells: list[str]) -> bool:
    """False if a cell has an error."""
    texts, sound = row.texts, True
    for name, column in row.columns.items():
        index, meaning = column.heading.index, column.meaning
        cell = cells[index] if index < len(cells) else ""
        plain = (type(cell) is str and not _NOT_PLAIN.search(cell)) or (
            type(cell) is Exact and cell[0] <= "9"
        )
        try:
            plain = plain and not (column.companions or meaning.unit or meaning.pair)
            texts[name] = cell if plain else _text(table, row, name, cell, cells)
            if cell and name == "schedule_b_eirp_dbw":
                texts[name] = as_erp(texts[name], column.heading)
            elif meaning.at and name == "gain_dbi" and has_number(cell):
                texts[name] += f" at {meaning.at}"
        except ParseError as error:
            table.errors.append(table.problem(row, name, str(error)))
            sound = False
    return sound


def _text(table: Table, row: Row, name: str, cell: str, cells: list[str]) -> str:
    column, each = row.columns[name], table.fields[name]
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
    whole, cell = cell, unit_last(each, share_of(column.meaning.pair, name, cell))
    if cell != whole and len(column.meaning.names) == 1 and not isinstance(whole, Exact):
        table.notes.append(
            table.problem(row, name, f"Of {quote(whole)}, {cell} is the transmit value.")
        )
    for other in column.companions:
        if not (column.meaning.unit or at(cells, other.heading.index)):
            refuse_ditto(each, cell, other)
    return with_unit(each, joined(each, cell, dict(parts)) if parts else cell, column.meaning.unit)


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
            row = Row(merge.top, {}, under)
            table.errors.append(table.problem(row, min(under), message))
            unread.add(merge.top)
            continue
        for number in range(merge.top, min(merge.bottom, frame.body[-1][0]) + 1):
            for column in under.values() if number in rows else ():
                put(rows[number], column.heading.index, text)
    return unread


def _misaligned(table: Table, frame: Frame, delimiter: str) -> set[int]:
    """An unquoted comma shifts the rest of its row, which must not be read as it then stands."""
    if not delimiter or frame.sideways or frame.sources:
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
