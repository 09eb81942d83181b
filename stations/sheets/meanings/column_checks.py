"""Columns that their headings alone would misread: by their cells, or beside their rivals."""

import re

from stations.inputs.fields import Field
from stations.inputs.parsers.base import Context, ParseError, quote
from stations.inputs.parsers.words import Choice, YesNo
from stations.inputs.records import FIRST_NAMES
from stations.inputs.vocabulary import FIELDS

from . import aliases
from .columns import Column, Columns
from .companions import UNIT, part_named
from .headings import Meaning, Rank, split_units
from .units import has_number, is_unit


def drop_foreign(columns: Columns) -> None:
    """A column whose cells are not the field's values is not that field."""
    for column in columns.taken():
        field, rank = column.field, column.meaning.rank
        assert field
        newer = field.name in FIELDS and field.name not in FIRST_NAMES
        if rank is Rank.CHOSEN or not (rank is Rank.ALIAS or newer):
            continue
        if not column.cells:
            if rank is Rank.ALIAS and columns.frame.body:
                column.drop()
        elif foreign := _foreign_cells(column, field):
            if part_named(column.heading.text) == UNIT and any(map(is_unit, foreign)):
                column.meaning = Meaning()  # free to be another column's unit
            else:
                columns.ignore(column, f"{quote(foreign[0])} is not a value of {field.name}.")


def _foreign_cells(column: Column, field: Field) -> list[str]:
    """None where they are too few to doubt the heading."""
    cells, known = column.cells, column.meaning.rank is Rank.KNOWN
    if field.is_numeric:
        numbers = any(re.match(r"[NSEW ]*[0-9]", cell) or has_number(cell) for cell in cells)
        # A heading with a unit leaves no doubt, so its bad cells are errors.
        return [] if numbers or known or column.meaning.unit else cells
    if field.is_places:
        return [] if any("{" in cell for cell in cells) else cells
    if isinstance(field.parser, Choice | YesNo) or field.name == "state":
        foreign = [cell for cell in cells if not _reads(field, cell)]
        return [] if known and 2 * len(foreign) < len(cells) else foreign
    return []


def _reads(field: Field, cell: str) -> bool:
    try:
        field.read(cell, Context())
    except ParseError:
        return False
    return True


def settle_powers(columns: Columns) -> None:
    """A power that is after the line, or of all carriers, must not be read as neither."""
    powers = columns.taken("power_w")
    indirect = (aliases.FLANGE_POWER, aliases.TOTAL_POWER)
    direct = [each for each in powers if each.meaning.alias not in indirect]
    for column in (each for each in powers if each not in direct):
        lossy = column.meaning.alias == aliases.FLANGE_POWER and columns.taken("line_loss_db")
        if direct:
            columns.ignore(column, f"the power is read from {direct[0].quoted}.")
        elif lossy or columns.taken("carriers"):
            columns.error(
                column,
                "This power may already count the line loss or the carriers, which have "
                "columns too. Say that it is power_w, the power of one carrier before the "
                "line, or ignore those columns.",
            )
    for column in columns.taken("schedule_b_eirp_dbw"):
        if powers and column.meaning.rank is Rank.ALIAS:
            columns.ignore(column, f"the power is read from {powers[0].quoted}.")


def settle_rivals(columns: Columns) -> None:
    for name in dict.fromkeys(each.field.name for each in columns.taken() if each.field):
        rivals = columns.taken(name)
        sound = [each for each in rivals if not _is_a_ratio(each)] or rivals
        rank = max(each.meaning.rank for each in sound)
        first, *equals = [each for each in sound if each.meaning.rank is rank]
        for column in (each for each in rivals if each is not first):
            if column in equals:
                message = (
                    f"The column {first.quoted} holds the same field, {name}. "
                    "Say which of the two to ignore, or remove it."
                )
                columns.error(column, message)
            else:
                columns.ignore(column, f"{name} is read from {first.quoted}.")


def _is_a_ratio(column: Column) -> bool:
    """Worksheets print the gain twice, in decibels and as a ratio."""
    units = {unit.lower() for part in column.heading.parts for unit in split_units(part)[1]}
    return bool(column.meaning.fault and units & {"ratio", "linear", "numeric", "scalar"})
