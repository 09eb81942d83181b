"""Finds whose units a column of units holds."""

from . import aliases
from .columns import Column, Columns
from .companions import UNIT, part_named
from .units import has_number, is_unit, unit_for, unwrapped


def join_unit(columns: Columns, column: Column, before: Column | None, twin: bool) -> None:
    """A twin has the heading of the column before it."""
    owners = _owners(columns, column, before, twin)
    if len(owners) == 1:
        column.serve(owners[0], UNIT)
    elif owners:
        keys = " or ".join(each.quoted for each in owners)
        columns.error(column, f"These units could be those of {keys}. Name it in the heading.")
        column.drop()


def _owners(columns: Columns, column: Column, before: Column | None, twin: bool) -> list[Column]:
    units = [unwrapped(cell) for cell in column.cells if is_unit(cell)]
    words = aliases.words_of(column.heading.text)
    called_units = any(part_named(word) == UNIT for word in words)
    stem = " ".join(word for word in words if part_named(word) != UNIT and word != "measure")
    if called_units and aliases.RECEIVE in words:
        return []
    quantities = [each for each in columns.all if each is not column and each.is_quantity]
    neighbor = [each for each in quantities if each is before]

    named = columns.headings.alone(stem).field if called_units and stem else None
    if named and named.is_quantity:  # as in “Power unit”
        owners = [each for each in quantities if each.field is named]
        return neighbor if before in owners else owners

    fitting = [c for c in quantities if c.field and any(unit_for(c.field, u) for u in units)]
    unheaded = twin or not words
    if before in fitting and (unheaded or called_units or len(units) == len(column.cells)):
        return neighbor
    if before and _is_unread_quantity(before):
        return []
    if called_units and not stem:
        return [each for each in fitting if not each.has(UNIT)] or neighbor
    return neighbor if unheaded else []


def _is_unread_quantity(column: Column) -> bool:
    unread = column.is_free or column.meaning.receive or column.settled
    return unread and any(map(has_number, column.cells))
