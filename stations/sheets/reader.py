"""From a sheet to validated stations. Every command and the import read through here."""

import re
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field

from stations.inputs.fields import Field
from stations.inputs.parsers.base import Context, ParseError, quote
from stations.inputs.records import Record, Values
from stations.inputs.validation import NOTE_NAMES, read_station
from stations.inputs.vocabulary import BAND_NAMES, FIELDS, SITE_NAMES, STATION_NAMES
from stations.saving.sites import names_meant

from .antennas import settle_antennas
from .cells import MAX_FILE_BYTES, FileError, Grid, Problem
from .formats.delimited import read_delimited
from .formats.workbooks import read_workbook
from .meanings.headings import Headings
from .options import ReadOptions
from .table import Row, Table, read_table

Key = tuple[str, str]

_DITTO = ('"', "''", "〃", "″", "”")


@dataclass
class Stored:
    """What the inventory holds of the sheet's sites and stations."""

    sites: dict[str, Values] = field(default_factory=dict)
    stations: dict[Key, tuple[int, Record]] = field(default_factory=dict)


@dataclass(frozen=True)
class Entry:
    rows: list[Row]
    record: Record


@dataclass
class Sheet:
    table: Table
    stored: Stored = field(default_factory=Stored)
    entries: list[Entry] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)  # how values were read


def read_sheet(
    content: bytes,
    *,
    look_up: Callable[[Collection[str]], Stored] | None = None,
    extra: Sequence[Field] = (),
    ignored: Collection[str] = (),
    options: ReadOptions | None = None,
) -> Sheet:
    """Never raises for a bad file: see `errors`. `look_up` is given the names of the sites."""
    options = options or ReadOptions()
    headings = Headings([*FIELDS.values(), *extra], options.columns)
    try:
        table = read_table(_read_grid(content, headings, options), headings, options, ignored)
        settle_antennas(table)
    except FileError as error:
        return Sheet(Table(), errors=[Problem(0, "", str(error))])
    table.unread = table.frame.ledger.notices()
    sheet = Sheet(table, errors=list(table.errors), notes=table.notes)

    keyed = [(key, row) for row in table.rows if (key := _key(sheet, row))]
    typed = dict.fromkeys(site for (site, _), _ in keyed)
    if look_up:
        sheet.stored = look_up(typed)
    meant = names_meant(typed, sheet.stored.sites)
    table.notices.extend(f"“{a}” is read as the site “{b}”." for a, b in meant.items() if a != b)
    stations: dict[Key, list[Row]] = {}
    sites: dict[str, list[Row]] = {}
    for (site, name), row in keyed:
        row.texts["site"] = site = meant[site]
        stations.setdefault((site, name), []).append(row)
        sites.setdefault(site, []).append(row)
    site_cells = {
        name: _merge(sheet, rows, SITE_NAMES, sheet.stored.sites.get(name, {}).get("state", ""))
        for name, rows in sites.items()
    }
    for key, rows in stations.items():
        _read_entry(sheet, key, rows, site_cells[key[0]])
    # A site's cells are read once for each of its stations.
    sheet.errors, sheet.notes = sorted(set(sheet.errors)), sorted(set(sheet.notes))
    return sheet


def _read_grid(content: bytes, headings: Headings, options: ReadOptions) -> Grid:
    """The content decides the format, not the name."""
    if len(content) > MAX_FILE_BYTES:
        raise FileError("The file is over 20 MB. Split it into smaller ones.")
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return read_workbook(content, headings, options.tab)
    return read_delimited(content, headings, options.encoding)


def _key(sheet: Sheet, row: Row) -> Key | None:
    names = []
    for name in ("site", "name"):
        try:
            value, _ = FIELDS[name].read(row[name], Context())
            if not value:
                raise ParseError("This is empty. Every row needs its site and its station’s name.")
            if value in _DITTO and not sheet.table.is_export:
                raise ParseError(f"This is a ditto mark. Enter the {name} in full.")
            names.append(value)
        except ParseError as error:
            sheet.errors.append(sheet.table.problem(row, name, str(error)))
    return (names[0], names[1]) if len(names) == 2 else None


def _state(cells: dict[str, Row], stored_state: str) -> str:
    if "state" not in cells:
        return stored_state
    try:
        return str(FIELDS["state"].read(cells["state"]["state"], Context())[0])
    except ParseError:
        return ""  # reported with the rest of the station


def _merge(sheet: Sheet, rows: list[Row], names: Iterable[str], state: str) -> dict[str, Row]:
    """For each column, the row whose cell counts. Rows may repeat a value but not contradict it."""
    merged: dict[str, Row] = {}
    given = set[str]().union(*(row.texts for row in rows))
    for name in filter(given.__contains__, names):
        first, *others = [row for row in rows if row[name]] or rows[:1]
        merged[name] = first
        for row in others:
            if row.texts[name] != first.texts[name]:
                _compare(sheet, name, first, row, Context(sheet.table.mark, _state(merged, state)))
    return merged


def _compare(sheet: Sheet, name: str, first: Row, second: Row, context: Context) -> None:
    values = []
    for row in (first, second):
        try:
            values.append(FIELDS[name].read(row.texts[name], context)[0])
        except ParseError as error:
            sheet.errors.append(sheet.table.problem(row, name, str(error)))
    if len(values) == 2 and values[0] != values[1]:
        message = (
            f"{quote(second.texts[name])} differs from {quote(first.texts[name])} in "
            f"{sheet.table.frame.place(first.number)}, which is the same "
            f"{'site' if name in SITE_NAMES else 'station'}. "
            "Make them agree, or leave one empty."
        )
        sheet.errors.append(sheet.table.problem(second, name, message))


def _read_entry(sheet: Sheet, key: Key, rows: list[Row], site_cells: dict[str, Row]) -> None:
    table = sheet.table
    site = sheet.stored.sites.get(key[0], {})
    _, stored = sheet.stored.stations.get(key, (None, None))
    state = _state(site_cells, site.get("state", ""))
    cells = site_cells | _merge(sheet, rows, STATION_NAMES, state)

    rows = [row for row in rows if not row.texts.keys().isdisjoint(BAND_NAMES)] or rows
    bands = [{name: row.texts[name] for name in BAND_NAMES if name in row.texts} for row in rows]
    if stored and not bands[0]:
        bands = [{} for _ in stored.bands]  # a sheet with no band column says nothing of bands
    elif stored and not stored.bands and not any(any(band.values()) for band in bands):
        bands = []

    texts = {name: row[name] for name, row in cells.items()}
    if "shape" not in texts:
        texts |= _shape(table, cells, stored)
    # An export holds what was stored, so its notes may be longer than new ones.
    notes = {name: texts.get(name, "") for name in NOTE_NAMES} if table.is_export else None
    reading = read_station(texts, bands, stored or Record.of(site), table.mark, notes)

    def row_of(name: str, band: int | None) -> Row:
        return cells.get(name, rows[0]) if band is None else rows[min(band, len(rows) - 1)]

    for error in reading.errors:
        sheet.errors.append(
            table.problem(row_of(error.field, error.band), error.field, error.message)
        )
    for note in reading.notes:
        row = row_of(note.field, note.band)
        read = table.problem(row, note.field, note.message + _as_typed(row, note.field))
        if note.field != "places":
            sheet.notes.append(read)
        elif str(read) not in table.notices:  # a building on the ground can pass unseen
            table.notices.append(str(read))
    if not reading.errors:
        sheet.entries.append(Entry(rows, reading.record))


def _shape(table: Table, cells: dict[str, Row], stored: Record | None) -> dict[str, str]:
    """The shape for a sheet that gives none. An ellipse has the least area, which is safe."""
    is_oblong = stored is not None and stored.values["shape"] != "circular"
    if (row := cells.get("major_m")) and row["major_m"] and not is_oblong:
        table.notes.append(table.problem(row, "major_m", "The shape is taken as elliptical."))
        return {"shape": "elliptical"}
    return {"shape": ""} if row and not row["major_m"] and cells.get("diameter_m") else {}


def _as_typed(row: Row, name: str) -> str:
    """A note on a cell with several numbers shows them all."""
    several = FIELDS[name].is_quantity and re.search(r"[0-9][^0-9.,]+[0-9]", row[name])
    return f" The cell has {quote(row[name], 200)}." if several else ""
