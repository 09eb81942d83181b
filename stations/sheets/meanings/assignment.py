"""What each column is taken for, by its heading, its cells, its neighbors and the user's word."""

import re
from collections.abc import Collection, Iterable

from stations.inputs.parsers.base import quote
from stations.inputs.parsers.words import squash
from stations.sheets.cells import PIECE_LENGTH, listed
from stations.sheets.frames import Frame
from stations.sheets.options import ReadOptions

from . import aliases, column_checks
from .chosen_columns import apply_choices
from .columns import Column, Columns
from .companions import CONTINUED, INCHES, LOWER_END
from .coordinate_columns import join_coordinates, refuse_strays
from .headings import RESULT_PREFIX, Headings, Rank
from .unit_columns import holds_inches, join_unit
from .units import is_unit


def assign(
    frame: Frame, headings: Headings, options: ReadOptions, ignored: Collection[str]
) -> Columns:
    """Each step works on what the steps before it have left."""
    columns = Columns(frame, headings)
    for column in columns.all:
        if column.heading.text.lower().startswith(RESULT_PREFIX):
            column.drop()
    apply_choices(columns, options)
    join_coordinates(columns)
    refuse_strays(columns)
    column_checks.drop_foreign(columns)
    column_checks.settle_powers(columns)
    _join_frequencies(columns)
    _join_others(columns)
    column_checks.settle_rivals(columns)
    for column in columns.taken():
        if column.meaning.fault:
            columns.error(column, column.meaning.fault)
        elif column.field and column.field.name in ignored:
            column.drop()
    return columns


def _join_frequencies(columns: Columns) -> None:
    found = columns.taken("frequency_mhz")
    lower = [each for each in found if each.meaning.alias == aliases.LOWER_FREQUENCY]
    if len(found) == 2 and len(lower) == 1:
        upper = found[1 - found.index(lower[0])]
        if upper.meaning.rank is Rank.ALIAS and upper.meaning.unit == lower[0].meaning.unit:
            lower[0].serve(upper, LOWER_END)


def _join_others(columns: Columns) -> None:
    for column, before in columns.with_previous():
        twin = bool(before and before.field and before.heading.parts == column.heading.parts)
        if twin and not column.cells:
            column.drop()  # a heading that was merged over two columns for room
        elif before and holds_inches(column, before):
            column.serve(before, INCHES)
        elif (column.is_free or twin) and any(map(is_unit, column.cells)):
            join_unit(columns, column, before and (before.owner or before), twin)
        elif column.is_free and (more := re.fullmatch(r"(\w+)_\d+", column.heading.text)):
            for owner in columns.taken(more[1]):
                cells = columns.frame.cells_of(owner.heading)
                if any(len(cell) > PIECE_LENGTH // 2 for cell in cells):
                    column.serve(owner, CONTINUED)


def report(columns: Columns) -> None:
    """Says what was taken for what, where that is not plain, and what was not taken."""
    notices = columns.frame.notices
    free = [each for each in columns.all if each.is_free]
    if unknown := [each for each in free if each.heading.parts]:
        notices += _suggestions(columns, unknown)
        notices.append(f"Unknown columns, ignored: {_keys(unknown)}.")
    if receive := [each for each in columns.all if each.meaning.receive]:
        notices.append(
            f"Receive columns, ignored since a study is of what is sent: {_keys(receive)}."
        )
    unheaded = [each.heading.place for each in free if not each.heading.parts]
    if unheaded and not columns.frame.sideways:
        notices.append(f"Columns without a heading, ignored: {listed(unheaded, 20)}.")
    read = [
        f"{each.quoted} as {each.field.name}"
        for each in columns.all
        if each.field and each.meaning.rank is Rank.ALIAS
    ] + [
        f"{each.quoted} as the {each.part} of {each.owner.field.name}"
        for each in columns.all
        if each.owner and each.owner.field and each.part != CONTINUED
    ]
    if read:
        notices.append(f"Columns read: {', '.join(read)}.")


def _suggestions(columns: Columns, unknown: list[Column]) -> list[str]:
    found = []
    for heading in (each.heading.text for each in unknown):
        near = columns.headings.nearest(heading)
        # A filing's printed wavelength is no misspelling of the input.
        if near and not columns.taken(near) and squash(heading) != squash(f"filed_{near}"):
            found.append(f"The column {quote(heading)} is ignored. Did you mean {near}?")
    return found


def _keys(columns: Iterable[Column]) -> str:
    return listed([each.quoted for each in columns], 100)
