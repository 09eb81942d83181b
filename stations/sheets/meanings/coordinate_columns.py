"""Finds the columns that hold a coordinate's minutes, seconds and hemisphere."""

import re

from stations.inputs.parsers.base import quote

from . import aliases
from .columns import Column, Columns
from .companions import HEMISPHERE, MINUTES, SECONDS, is_side, part_named
from .headings import Rank
from .units import has_number

_PARTS = (MINUTES, SECONDS, HEMISPHERE)
_SIDE_AT_END = re.compile(
    r"(?:(?<=min)|(?<=sec)|(?<=minutes)|(?<=seconds)) \(?((?-i:[NSEW]))\)?$", re.IGNORECASE
)
_LEAST = re.compile(r"min(imum)?\W+(lat|lon)", re.IGNORECASE)


def join_coordinates(columns: Columns) -> None:
    for column, previous in columns.with_previous():
        if column.why or column.owner or column.meaning.pair or column.meaning.rank is Rank.CHOSEN:
            continue
        before = previous and (previous.owner or previous)
        before = before if before and before is not column and before.is_coordinate else None
        if axes := _axes_named(column):
            _join_named(columns, column, before, axes)
        elif not column.field and (before or column.is_free):
            _join_unnamed(columns, column, before)


def refuse_strays(columns: Columns) -> None:
    """Minutes that have found no degrees, and signs apart from their numbers, must not be lost."""
    for column in columns.all:
        if column.why or column.owner or column.meaning.pair or column.meaning.rank is Rank.CHOSEN:
            continue
        if column.cells and _axes_named(column) and _part_named(column) == MINUTES:
            # “Lat min” may also be the least of several, beside a latitude that is whole.
            if column.field or not any(c.is_coordinate for c in columns.all):
                message = "These minutes have no column of degrees. Say which holds them."
                columns.refuse(column, message)
        elif _holds_signs(column) and any(each.is_coordinate for each in columns.all):
            message = "Put each sign with its coordinate, or write N, S, E or W here."
            columns.refuse(column, message)
        elif _part_named(column) == HEMISPHERE and (cell := _unread_side(columns, column)):
            columns.refuse(column, f"{quote(cell)} is not N, S, E or W. Give each its own column.")


def _unread_side(columns: Columns, column: Column) -> str | None:
    """A cell such as “Sur” or “S/W” that says south or west of a coordinate with no sign."""
    if not re.search(r"hemi|\b[ns]\W?[ns]\b|\b[ew]\W?[ew]\b", column.heading.text, re.I):
        return None
    south = any(each.is_unsigned for each in columns.taken("latitude"))
    west = any(c.is_unsigned for c in columns.taken("longitude")) and not columns.taken("state")
    letters = "S" * south + "WO" * west
    says_so = (cell for cell in column.cells if re.search(rf"\b[{letters}]|^[NS]W$", cell, re.I))
    return next(says_so, None) if letters else None


def _holds_signs(column: Column) -> bool:
    words = set(aliases.words_of(column.heading.text)) - {"latitude", "longitude"}
    called_so = words == {"sign"} or "+/-" in column.heading.text or "±" in column.heading.text
    return called_so and "-" in column.cells and set(column.cells) <= {"+", "-"}


def _axes_named(column: Column) -> set[str]:
    heading = " ".join([*column.heading.above, column.heading.text])
    return {"latitude", "longitude"} & set(aliases.words_of(heading))


def _join_named(columns: Columns, column: Column, before: Column | None, axes: set[str]) -> None:
    """Joins a column such as “Lat Min” to the coordinate that its heading names."""
    if before and before.field and axes & set(before.field.name.split("_")):
        owner: Column | None = before
    else:
        others = (each for each in columns.taken(min(axes)) if each is not column)
        owner = next(filter(_holds_degrees, others), None)
    if not owner:
        return
    part = HEMISPHERE if _holds_sides(column) else _part_of(owner, column, before)
    if part == SECONDS and column.field and not owner.has(MINUTES):
        return  # “Lat S” is a southern latitude
    if part and _can_serve(owner, column, part):
        _serve(columns, owner, column, part)


def _serve(columns: Columns, owner: Column, column: Column, part: str) -> None:
    """The letter in “Lat Sec (N)” is that of the whole coordinate."""
    column.serve(owner, part)
    if part != HEMISPHERE and (side := _SIDE_AT_END.search(column.heading.text)):
        owner.meaning = columns.headings.with_units(owner.meaning, [side[1]])


def _join_unnamed(columns: Columns, column: Column, before: Column | None) -> None:
    """Joins a column such as “Min” or “N/S” to the coordinate before it, if that fits."""
    sides = column.is_free and _holds_sides(column)
    owner = before
    if not before and (_part_named(column) == HEMISPHERE or (sides and not column.heading.parts)):
        owner = _nearest_fitting(columns, column)
    if not owner:
        return
    part = HEMISPHERE if sides else _part_of(owner, column, before)
    if part and _can_serve(owner, column, part):
        if part == HEMISPHERE and not _fits_side(owner, column):
            owner = _nearest_fitting(columns, column) or owner
        _serve(columns, owner, column, part)


def _part_named(column: Column) -> str | None:
    if not column.heading.parts:
        return None
    part = part_named(_SIDE_AT_END.sub("", column.heading.parts[-1]))
    # “Min longitude” is the least one, as of an arc, if it has signs, letters or too many.
    if part == MINUTES and _LEAST.match(column.heading.text):
        minutes = all(re.fullmatch(r"[0-5]?[0-9]([.,][0-9]+)?'?", each) for each in column.cells)
        return MINUTES if minutes and "minimum" not in column.heading.text.lower() else None
    return part


def _part_of(owner: Column, column: Column, before: Column | None) -> str | None:
    # A heading that was merged is missing, repeated, or numbered by a program, as “Lat2”.
    heading = re.sub(r"(?<=\D)[._]?[1-4]$", "", column.heading.text)
    merged = owner is before and owner.heading.text in (heading, column.heading.text)
    if merged or (owner is before and not heading):
        return _next_part(owner, column)
    return _part_named(column)


def _can_serve(owner: Column, column: Column, part: str) -> bool:
    if part == HEMISPHERE and column.cells and not any(map(is_side, column.cells)):
        return False
    return part in _PARTS and not owner.has(part)


def _holds_sides(column: Column) -> bool:
    return bool(column.cells) and all(map(is_side, column.cells))


def _holds_degrees(column: Column) -> bool:
    return part_named(column.heading.text) not in _PARTS and not _holds_sides(column)


def _nearest_fitting(columns: Columns, column: Column) -> Column | None:
    """The nearest coordinate whose hemispheres these can be."""
    fitting = [each for each in columns.all if each.is_coordinate and _fits_side(each, column)]
    index = columns.all.index
    return min(fitting, key=lambda each: abs(index(each) - index(column)), default=None)


def _fits_side(owner: Column, column: Column) -> bool:
    sides = "NS" if owner.field and "latitude" in owner.field.name else "EW"
    return any(is_side(cell) and cell[0].upper() in sides for cell in column.cells)


def _next_part(owner: Column, column: Column) -> str | None:
    """Minutes can only follow whole degrees, and seconds whole minutes."""
    held = [each for each in owner.companions if each.part != HEMISPHERE]
    whole = all(
        re.fullmatch(r"[NSEW+\- ]*\d+(\.0+)?\W*[NSEW]?", c) for c in (held or [owner])[-1].cells
    )
    if not whole or len(held) > 1 or not column.cells or not all(map(has_number, column.cells)):
        return None
    return SECONDS if held else MINUTES
