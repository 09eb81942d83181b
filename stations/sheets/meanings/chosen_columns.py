"""What the user says that a column holds, which wins over its heading."""

from collections.abc import Callable
from dataclasses import replace

from stations.inputs.parsers.base import quote
from stations.inputs.parsers.words import squash
from stations.sheets.cells import Problem, listed
from stations.sheets.frames import Heading
from stations.sheets.options import IGNORE, ReadOptions

from . import aliases
from .columns import Column, Columns
from .companions import CHOOSABLE, UNIT
from .headings import Meaning, Rank
from .units import unit_for


def apply_choices(columns: Columns, options: ReadOptions) -> None:
    parts = []
    for typed, name in options.columns.items():
        if not (column := _called(columns, typed)):
            continue
        if name == IGNORE:
            column.drop("you chose to ignore it")
        elif name in CHOOSABLE:
            column.drop("it is part of another column")
            parts.append((column, name))
        else:
            _choose_field(columns, column, name)
    for typed, unit in options.units.items():
        if column := _called(columns, typed):
            _choose_unit(columns, column, unit)
    for column, part in parts:
        _choose_part(columns, column, part)


def _choose_field(columns: Columns, column: Column, name: str) -> None:
    headings = columns.headings
    chosen = headings.fields.get(name) or headings.named(name)
    if not chosen:
        near = headings.nearest(name)
        advice = f"Did you mean {near}?" if near else f"Name one, or “{IGNORE}”."
        columns.error(column, f"{quote(name)} is not a field. {advice}")
    elif chosen.is_numeric and _is_of_receiving(column):
        columns.error(
            column,
            "This is a receive value, and a study needs the transmit one. If it is the transmit "
            "value, correct the heading.",
        )
    else:
        meaning = headings.with_units(Meaning(chosen, rank=Rank.CHOSEN), column.heading.parts)
        same = column.field is chosen and not column.meaning.fault
        column.meaning = replace(column.meaning, rank=Rank.CHOSEN, alias="") if same else meaning
        column.why = ""


def _choose_unit(columns: Columns, column: Column, unit: str) -> None:
    if not (field := column.field):
        return
    if (found := unit_for(field, unit)) is None or not field.is_numeric:
        columns.error(column, f"{quote(unit)} is not a unit that {field.name} can have.")
    else:
        column.meaning = replace(column.meaning, unit=found, fault="", rank=Rank.CHOSEN)


def _choose_part(columns: Columns, column: Column, part: str) -> None:
    earlier = columns.all[: columns.all.index(column)]
    fitting = [c for c in earlier if (c.is_quantity if part == UNIT else c.is_coordinate)]
    if fitting:
        column.serve(fitting[-1], part)
    else:
        columns.error(column, f"No column before this one can take its {part} from this column.")


def _called(columns: Columns, typed: str) -> Column | None:
    """The column that the user means: by its key, its heading, a part of that, or its letter."""
    tests: tuple[Callable[[Heading], object], ...] = (
        lambda each: each.key == typed,
        lambda each: squash(typed) and squash(typed) in (squash(each.key), squash(each.text)),
        lambda each: squash(typed) and squash(typed) in map(squash, each.parts),
        lambda each: each.place == typed.strip("[]"),
    )
    for test in tests:
        if len(found := [each for each in columns.all if test(each.heading)]) == 1:
            return found[0]
        if found:
            break
    keys = listed([each.quoted for each in found or columns.all], 30)
    message = f"{'Several columns are' if found else 'No column is'} headed {quote(typed)}"
    columns.frame.errors.append(Problem(0, "", f"{message}. Name one of {keys}."))
    return None


def _is_of_receiving(column: Column) -> bool:
    sides = [each for each in map(aliases.direction_of, column.heading.parts) if each]
    return sides[-1:] == [aliases.RECEIVE]
