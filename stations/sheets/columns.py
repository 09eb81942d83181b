"""What each column is taken for, by its heading, its cells, its neighbors and the user's word."""

import re
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field, replace

from stations.inputs.fields import Field
from stations.inputs.parsers.base import Context, ParseError, quote
from stations.inputs.parsers.words import Choice, YesNo, squash
from stations.inputs.records import FIRST_NAMES
from stations.inputs.vocabulary import FIELDS

from . import aliases
from .cells import PIECE_LENGTH, Problem, listed
from .companions import (
    CHOOSABLE,
    CONTINUED,
    HEMISPHERE,
    LOWER_END,
    MINUTES,
    SECONDS,
    UNIT,
    is_side,
    part_named,
)
from .frames import Frame, Heading
from .headings import RESULT_PREFIX, Headings, Meaning, Rank, split_units
from .options import IGNORE, ReadOptions
from .units import has_number, is_coordinate, is_unit, unit_for, unwrapped

_SAMPLE = 200


@dataclass(eq=False)
class Column:
    heading: Heading
    meaning: Meaning
    cells: list[str]  # its first filled ones
    part: str = ""  # what it holds of the value of its `owner`
    owner: "Column | None" = None
    settled: bool = False  # it is ignored, and needs no further word
    companions: list["Column"] = field(default_factory=list)

    @property
    def field(self) -> Field | None:
        return self.meaning.field

    @property
    def is_free(self) -> bool:
        return not (self.field or self.owner or self.settled or self.meaning.receive)

    def __str__(self) -> str:
        name = self.field.name if self.field else ""
        return name if self.heading.text == name else f"{name} ({quote(self.heading.key)})"

    def serve(self, owner: "Column", part: str) -> None:
        self.meaning, self.owner, self.part = Meaning(), owner, part
        owner.companions.append(self)

    def drop(self) -> None:
        self.meaning, self.settled = Meaning(), True


class Assignment:
    """Its errors and notices go to the frame."""

    def __init__(
        self, frame: Frame, headings: Headings, options: ReadOptions, ignored: Collection[str]
    ) -> None:
        self.frame, self._headings = frame, headings
        self.columns = [
            Column(each, headings.meaning(each.parts, each.above), cells)
            for each in frame.headings
            if (cells := frame.cells_of(each, _SAMPLE)) or each.parts
        ]
        for column in self.columns:
            if column.heading.text.lower().startswith(RESULT_PREFIX):
                column.drop()
        self._choose(options)
        self._join_coordinates()
        self._doubt()
        self._settle_powers()
        self._join_frequencies()
        self._join_others()
        self._settle_rivals()
        for column in self.taken():
            if column.meaning.fault:
                self._error(column, column.meaning.fault)
            elif column.field and column.field.name in ignored:
                column.drop()

    def taken(self, name: str = "") -> list[Column]:
        return [each for each in self.columns if each.field and name in ("", each.field.name)]

    def _error(self, column: Column, message: str) -> None:
        self.frame.errors.append(Problem(column.heading.row, quote(column.heading.key), message))

    def _ignore(self, column: Column, why: str) -> None:
        self.frame.notices.append(f"The column {quote(column.heading.key)} is ignored: {why}")
        column.drop()

    def _called(self, typed: str) -> Column | None:
        """By its key, or loosely by its heading, a part of that, or its letter."""
        tests: tuple[Callable[[Heading], object], ...] = (
            lambda each: each.key == typed,
            lambda each: squash(typed) and squash(typed) in (squash(each.key), squash(each.text)),
            lambda each: squash(typed) and squash(typed) in map(squash, each.parts),
            lambda each: each.place == typed.strip("[]"),
        )
        for test in tests:
            if len(found := [each for each in self.columns if test(each.heading)]) == 1:
                return found[0]
            if found:
                break
        keys = listed([quote(each.heading.key) for each in found or self.columns], 30)
        message = f"{'Several columns are' if found else 'No column is'} headed {quote(typed)}"
        self.frame.errors.append(Problem(0, "", f"{message}. Name one of {keys}."))
        return None

    def _choose(self, options: ReadOptions) -> None:
        parts = []
        for typed, name in options.columns.items():
            if not (column := self._called(typed)):
                continue
            chosen = self._headings.fields.get(name) or self._headings.named(name)
            if name == IGNORE or name in CHOOSABLE:
                column.drop()
                parts += [(column, name)] * (name != IGNORE)
            elif not chosen:
                near = self._headings.nearest(name)
                advice = f"Did you mean {near}?" if near else f"Name one, or “{IGNORE}”."
                self._error(column, f"{quote(name)} is not a field. {advice}")
            elif chosen.is_numeric and _is_of_receiving(column):
                message = "This is a receive value, and a study needs the transmit one. If it is "
                self._error(column, message + "that, correct the heading.")
            else:
                meaning = Meaning(chosen, rank=Rank.CHOSEN)
                meaning = self._headings.with_units(meaning, column.heading.parts)
                same = column.field is chosen and not column.meaning.fault
                column.meaning = replace(meaning, unit=column.meaning.unit) if same else meaning
                column.settled = False
        for typed, unit in options.units.items():
            if (column := self._called(typed)) and column.field:
                if (found := unit_for(column.field, unit)) is None or not column.field.is_numeric:
                    self._error(
                        column, f"{quote(unit)} is not a unit that {column.field.name} can have."
                    )
                else:
                    column.meaning = replace(column.meaning, unit=found, fault="", rank=Rank.CHOSEN)
        for column, part in parts:
            fitting = [
                each
                for each in self.columns[: self.columns.index(column)]
                if each.field
                and (each.field.is_quantity if part == UNIT else is_coordinate(each.field))
            ]
            if fitting:
                column.serve(fitting[-1], part)
            else:
                self._error(column, f"No column before this one can have its {part} here.")

    def _join_coordinates(self) -> None:
        for index, column in enumerate(self.columns):
            if column.settled or column.owner or column.meaning.rank is Rank.CHOSEN:
                continue
            heading = column.heading
            named = {"latitude", "longitude"} & set(
                aliases.words_of(" ".join([*heading.above, heading.text]))
            )
            before = self.columns[index - 1] if index else None
            before = before and (before.owner or before)
            if not (before and before.field and is_coordinate(before.field)):
                before = None
            if not (named or before or column.is_free):
                continue
            owner = before
            if named and not (
                before and before.field and named & set(before.field.name.split("_"))
            ):
                owner = next(
                    (
                        c
                        for c in self.taken(min(named))
                        if c is not column
                        and part_named(c.heading.text) not in (MINUTES, SECONDS, HEMISPHERE)
                        and not all(map(is_side, c.cells or ["-"]))
                    ),
                    None,
                )
            part = part_named(heading.parts[-1]) if heading.parts else None
            if column.cells and all(map(is_side, column.cells)) and (column.is_free or named):
                if not named and not before and (part == HEMISPHERE or not heading.parts):
                    owner = self._coordinate_for(column, index)
                part = HEMISPHERE
            elif not named and part == HEMISPHERE and not before:
                owner = (
                    self._coordinate_for(column, index) if any(map(is_side, column.cells)) else None
                )
            elif owner and owner is before and heading.text in ("", owner.heading.text):
                part = _next_part(owner, column)  # under a heading that was merged
            if not owner or (column.field and not named):
                continue
            held = {each.part for each in owner.companions}
            if part == SECONDS and MINUTES not in held and column.field:
                continue  # “Lat S” is a southern latitude
            if part == HEMISPHERE and column.cells and not any(map(is_side, column.cells)):
                continue
            if part in (MINUTES, SECONDS, HEMISPHERE) and part not in held:
                if part == HEMISPHERE and not named and not _fits_side(owner, column):
                    owner = self._coordinate_for(column, index) or owner
                column.serve(owner, part)

    def _coordinate_for(self, column: Column, index: int) -> Column | None:
        """The nearest whose hemispheres these can be."""
        fitting = [
            c for c in self.taken() if c.field and is_coordinate(c.field) and _fits_side(c, column)
        ]
        return min(fitting, key=lambda each: abs(self.columns.index(each) - index), default=None)

    def _doubt(self) -> None:
        """A column whose cells are not the field's values is not that field."""
        for column in self.taken():
            each, rank = column.field, column.meaning.rank
            assert each
            newer = each.name in FIELDS and each.name not in FIRST_NAMES
            if rank is Rank.CHOSEN or not (rank is Rank.ALIAS or newer):
                continue
            if not column.cells:
                if rank is Rank.ALIAS and self.frame.body:
                    column.drop()
                continue
            if each.is_numeric:
                numbers = any(re.match(r"[NSEW ]*[0-9]", c) or has_number(c) for c in column.cells)
                # A heading with a unit leaves no doubt, so its bad cells are errors.
                sure = numbers or rank is Rank.KNOWN or column.meaning.unit
                foreign = [] if sure else column.cells
            elif each.is_places:
                foreign = [] if any("{" in cell for cell in column.cells) else column.cells
            elif isinstance(each.parser, Choice | YesNo) or each.name == "state":
                foreign = [cell for cell in column.cells if not _reads(each, cell)]
                foreign = (
                    foreign if rank is Rank.ALIAS or 2 * len(foreign) >= len(column.cells) else []
                )
            else:
                continue
            if foreign and part_named(column.heading.text) == UNIT and any(map(is_unit, foreign)):
                column.meaning = Meaning()
            elif foreign:
                self._ignore(column, f"{quote(foreign[0])} is not a value of {each.name}.")

    def _settle_powers(self) -> None:
        """A power that is after the line, or of all carriers, must not be read as neither."""
        powers = self.taken("power_w")
        indirect = (aliases.FLANGE_POWER, aliases.TOTAL_POWER)
        direct = [each for each in powers if each.meaning.alias not in indirect]
        for column in (each for each in powers if each not in direct):
            lossy = column.meaning.alias == aliases.FLANGE_POWER and self.taken("line_loss_db")
            if direct:
                self._ignore(column, f"the power is read from {quote(direct[0].heading.key)}.")
            elif lossy or self.taken("carriers"):
                self._error(
                    column,
                    "This power may already count the line loss or the carriers, which have "
                    "columns too. Say that it is power_w, the power of one carrier before the "
                    "line, or ignore those columns.",
                )
        for column in self.taken("schedule_b_eirp_dbw"):
            if powers and column.meaning.rank is Rank.ALIAS:
                self._ignore(column, f"the power is read from {quote(powers[0].heading.key)}.")

    def _join_frequencies(self) -> None:
        found = self.taken("frequency_mhz")
        lower = [each for each in found if each.meaning.alias == aliases.LOWER_FREQUENCY]
        if len(found) == 2 and len(lower) == 1:
            upper = found[1 - found.index(lower[0])]
            if upper.meaning.rank is Rank.ALIAS and upper.meaning.unit == lower[0].meaning.unit:
                lower[0].serve(upper, LOWER_END)

    def _join_others(self) -> None:
        for index, column in enumerate(self.columns):
            before = self.columns[index - 1] if index else None
            twin = before and before.field and before.heading.parts == column.heading.parts
            if twin and not column.cells:
                column.drop()  # a heading that was merged over two columns for room
            elif (column.is_free or twin) and any(map(is_unit, column.cells)):
                self._join_unit(column, before and (before.owner or before), bool(twin))
            elif column.is_free and (more := re.fullmatch(r"(\w+)_\d+", column.heading.text)):
                for owner in self.taken(more[1]):
                    if any(
                        len(cell) > PIECE_LENGTH // 2 for cell in self.frame.cells_of(owner.heading)
                    ):
                        column.serve(owner, CONTINUED)

    def _join_unit(self, column: Column, before: Column | None, twin: bool) -> None:
        units = [unwrapped(cell) for cell in column.cells if is_unit(cell)]
        words = aliases.words_of(column.heading.text)
        called_so = any(part_named(word) == UNIT for word in words)
        stem = " ".join(word for word in words if part_named(word) != UNIT and word != "measure")
        if called_so and aliases.RECEIVE in words:
            return
        quantities = [
            each
            for each in self.taken()
            if each is not column and each.field and each.field.is_quantity
        ]
        fitting = [c for c in quantities if c.field and any(unit_for(c.field, u) for u in units)]
        named = self._headings.alone(stem).field if called_so and stem else None
        bare = twin or not words or (called_so and not stem)
        if named and named.is_quantity:
            owners = [each for each in quantities if each.field is named]
            owners = [before] if before in owners else owners
        elif before in fitting and (bare or called_so or len(units) == len(column.cells)):
            owners = [before]
        elif (
            before
            and (before.is_free or before.meaning.receive or before.settled)
            and any(map(has_number, before.cells))
        ):
            return  # the unit of a column that is not read
        elif called_so and not stem:
            owners = [each for each in fitting if all(c.part != UNIT for c in each.companions)]
            owners = owners or [each for each in quantities if each is before]
        else:
            owners = [each for each in quantities if each is before and bare]
        if len(owners) == 1 and owners[0]:
            column.serve(owners[0], UNIT)
        elif owners:
            keys = " or ".join(quote(each.heading.key) for each in owners if each)
            self._error(column, f"These units could be those of {keys}. Name it in the heading.")
            column.drop()

    def _settle_rivals(self) -> None:
        for name in dict.fromkeys(each.field.name for each in self.taken() if each.field):
            rivals = self.taken(name)
            sound = [each for each in rivals if not _is_a_ratio(each)] or rivals
            rank = max(each.meaning.rank for each in sound)
            first, *equals = [each for each in sound if each.meaning.rank is rank]
            for column in (each for each in rivals if each is not first):
                if column in equals:
                    message = (
                        f"The column {quote(first.heading.key)} holds the same field, {name}. "
                        "Say which of the two to ignore, or remove it."
                    )
                    self._error(column, message)
                else:
                    self._ignore(column, f"{name} is read from {quote(first.heading.key)}.")

    def report(self) -> None:
        """Says what was taken for what, where that is not plain, and what was not taken."""
        notices, names = (
            self.frame.notices,
            {each.field.name for each in self.taken() if each.field},
        )
        unknown = [each for each in self.columns if each.is_free and each.heading.parts]
        for column in unknown:
            heading = column.heading.text
            near = self._headings.nearest(heading)
            # A filing's printed wavelength is no misspelling of the input.
            if near and near not in names and squash(heading) != squash(f"filed_{near}"):
                notices.append(f"The column {quote(heading)} is ignored. Did you mean {near}?")
        if unknown:
            notices.append(f"Unknown columns, ignored: {_keys(unknown)}.")
        if receive := [each for each in self.columns if each.meaning.receive]:
            notices.append(
                f"Receive columns, ignored since a study is of what is sent: {_keys(receive)}."
            )
        unheaded = [
            each.heading.place for each in self.columns if each.is_free and not each.heading.parts
        ]
        if unheaded and not self.frame.sideways:
            notices.append(f"Columns without a heading, ignored: {listed(unheaded, 20)}.")
        read = [
            f"{quote(each.heading.key)} as {each.field.name}"
            for each in self.taken()
            if each.field and each.meaning.rank is Rank.ALIAS
        ] + [
            f"{quote(each.heading.key)} as the {each.part} of {each.owner.field.name}"
            for each in self.columns
            if each.owner and each.owner.field and each.part != CONTINUED
        ]
        if read:
            notices.append(f"Columns read: {', '.join(read)}.")


def _keys(columns: Iterable[Column]) -> str:
    return listed([quote(each.heading.key) for each in columns], 100)


def _is_of_receiving(column: Column) -> bool:
    sides = [each for each in map(aliases.direction_of, column.heading.parts) if each]
    return sides[-1:] == [aliases.RECEIVE]


def _is_a_ratio(column: Column) -> bool:
    """Worksheets print the gain twice, in decibels and as a ratio."""
    units = {unit.lower() for part in column.heading.parts for unit in split_units(part)[1]}
    return bool(column.meaning.fault and units & {"ratio", "linear", "numeric"})


def _reads(each: Field, cell: str) -> bool:
    try:
        each.read(cell, Context())
    except ParseError:
        return False
    return True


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
