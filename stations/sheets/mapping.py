"""What the import page shows of a sheet, and the user's column choices, which are remembered."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

from stations.inputs.records import digest
from stations.inputs.vocabulary import BAND_FIELDS, FIELDS, SITE_FIELDS, STATION_FIELDS
from stations.models import ColumnChoice

from .cells import Unreadable, letter
from .formats.charsets import ENCODINGS
from .meanings.columns import Column
from .meanings.companions import CHOOSABLE
from .meanings.headings import SHEET_FIELDS
from .meanings.units import offered_units
from .options import IGNORE, ReadOptions
from .table import Table

MOST_COLUMNS = 150  # each posts five values, and Django takes 1,000
SHOWN_ROWS, SHOWN_COLUMNS = 100, 100
CHOICES = {
    "Band": {field.name: field.label for field in BAND_FIELDS},
    "Site": {field.name: field.label for field in SITE_FIELDS},
    "Station": {field.name: field.label for field in STATION_FIELDS},
    "Sheet": {field.name: field.label for field in SHEET_FIELDS},
    "Part of an earlier column": {part: f"Its {part}" for part in CHOOSABLE},
}


@dataclass(frozen=True)
class Line:
    key: str
    values: list[str]
    taken_for: str  # empty while the user must choose
    other: str  # the words for it, if it cannot be chosen
    unit: str
    units: list[str]
    own_unit: str


def _line(column: Column) -> Line:
    field, unit = column.field, column.meaning.unit
    values = ["(error)" if isinstance(cell, Unreadable) else cell for cell in column.cells[:3]]
    units = list(dict.fromkeys([*offered_units(field), unit])) if field else []
    taken_for = (
        "" if column.is_asked else " and ".join(column.meaning.names) or column.part or IGNORE
    )
    other = ""
    if column.is_heeded and not field:
        taken_for = other = "What each row is"
    elif column.part and column.part not in CHOOSABLE:
        other = f"Part of another: {column.part}"
    elif len(column.meaning.names) > 1:
        other = " and ".join(FIELDS[name].label for name in column.meaning.names)
    own_unit = field.unit if field else ""
    units = list(filter(None, units))
    return Line(column.heading.key, values, taken_for, other, unit, units, own_unit)


def page_context(table: Table, options: ReadOptions) -> dict[str, object]:
    lines = [_line(column) for column in table.found[:MOST_COLUMNS]]
    cells = table.frame.ledger.shown(SHOWN_ROWS, SHOWN_COLUMNS)
    return {
        "cells": cells,
        "letters": [letter(index) for index in range(len(cells[0][1]) if cells else 0)],
        "is_cut": len(table.grid.rows) > SHOWN_ROWS,
        "lines": lines,
        "choices": CHOICES,
        "encodings": ENCODINGS,
        "options": options,
    }


def revised(options: ReadOptions, posted: Mapping[str, object]) -> ReadOptions:
    """Only what the user changed becomes a choice. The rest stays the reader's to judge."""

    def text(name: str) -> str:
        return str(posted.get(name, "")).replace("\0", "")[:300]

    columns, units = dict(options.columns), dict(options.units)
    for index in range(MOST_COLUMNS):
        if not (key := text(f"key-{index}")):
            break
        if text(f"unit-{index}") != text(f"was-unit-{index}"):
            units[key] = text(f"unit-{index}")
        if text(f"field-{index}") != text(f"was-field-{index}"):
            columns[key] = text(f"field-{index}")
            units.pop(key, None)
    new = replace(options, columns=columns, units=units, site=text("site"), name=text("name"))
    # Any of these three changes what the headings are.
    for name in ("tab", "encoding", "layout"):
        if text(name) != text(f"was-{name}"):
            new = ReadOptions.from_json(
                new.as_json() | {name: text(name), "columns": {}, "units": {}}
            )
    return replace(new, columns={}, units={}) if "forget" in posted else new


def _signature(table: Table) -> str:
    return digest(sorted(column.heading.key for column in table.found))


def remember(user_id: int, table: Table, options: ReadOptions) -> None:
    """Saves the choices, unless the sheet has no headings by which to recognize it again."""
    headings = _signature(table)
    chosen = ReadOptions(columns=options.columns, units=options.units).as_json()
    if chosen and any(column.heading.parts for column in table.found):
        ColumnChoice.objects.update_or_create(
            user_id=user_id, headings=headings, defaults={"options": chosen}
        )
    else:
        ColumnChoice.objects.filter(user_id=user_id, headings=headings).delete()


def recalled(user_id: int, table: Table, options: ReadOptions) -> ReadOptions:
    found = ColumnChoice.objects.filter(user_id=user_id, headings=_signature(table)).first()
    return ReadOptions.from_json(options.as_json() | found.options) if found else options
