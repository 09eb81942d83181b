"""Finds whose units a column of units holds, and the inches that go with a column of feet."""

import re
from collections.abc import Iterable

from stations.inputs.fields import Field
from stations.inputs.parsers.base import ParseError, quote

from . import aliases
from .columns import Column, Columns
from .companions import HEMISPHERE, UNIT, part_named
from .headings import Rank, split_units
from .units import has_number, is_bare, is_unit, same_unit, unit_for, unwrapped


def join_unit(columns: Columns, column: Column, before: Column | None, twin: bool) -> None:
    """Attaches a column of units to its quantity. `twin`: it repeats the heading before it."""
    owners = _owners(columns, column, before, twin)
    if len(owners) == 1:
        column.serve(owners[0], UNIT)
    elif owners:
        keys = " or ".join(each.quoted for each in owners)
        columns.refuse(column, f"These units could belong to {keys}. Say which in the heading.")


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


def holds_inches(column: Column, feet: Column) -> bool:
    """Whether the column has inches under 12 beside whole feet, and not the same length again."""
    field = feet.field
    if not (field and field.unit == "m" and same_unit(field, feet.meaning.unit, "ft")):
        return False
    if column.is_free and column.heading.parts:
        words, units = split_units(column.heading.parts[-1])
        unit = units[0] if units and not words else ""
    else:
        same = column.field is field and column.meaning.rank is not Rank.CHOSEN
        unit = column.meaning.unit if same else ""
    return (
        same_unit(field, unit, "in")
        and all(cell.isdecimal() for cell in feet.cells)
        and all(re.fullmatch(r"(1[01]|0?[0-9])([.,][0-9]+)?", cell) for cell in column.cells)
    )


def refuse_ditto(field: Field, cell: str, companion: Column) -> None:
    """An empty cell among units or hemispheres may stand for “the same as above”."""
    # Gigahertz and percent are told from the numbers themselves.
    if not is_bare(cell) or field.unit in ("", "MHz"):
        return
    others: Iterable[str] = ()
    if companion.part == UNIT:
        units = (each for each in map(unwrapped, companion.cells) if unit_for(field, each))
        others = (each for each in units if not same_unit(field, each, field.unit))
    elif companion.part == HEMISPHERE and cell[0].isdigit():
        # A longitude is west by its state, or is said to be read as east.
        others = (each for each in companion.cells if each[0] in "Ss")
    if other := next(iter(others), ""):
        raise ParseError(
            f"{quote(cell)} has no {companion.part} in {companion.quoted}, where other rows have "
            f"{quote(other)}. Enter its {companion.part}."
        )


def _is_unread_quantity(column: Column) -> bool:
    unread = column.is_free or column.meaning.receive or column.why
    return bool(unread) and any(map(has_number, column.cells))
