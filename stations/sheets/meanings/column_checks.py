"""Checks on columns whose headings mislead, using their cells and the competing columns."""

import math
import re
from dataclasses import replace
from itertools import pairwise

from stations.exposure.rules.formulas import to_db
from stations.inputs.fields import Field
from stations.inputs.parsers.base import Context, ParseError, quote
from stations.inputs.parsers.quantities import LOSS
from stations.inputs.parsers.words import Choice, YesNo
from stations.inputs.records import FIRST_NAMES
from stations.inputs.vocabulary import FIELDS
from stations.sheets.cells import at

from . import aliases
from .columns import Column, Columns
from .companions import UNIT, part_named
from .headings import Meaning, Rank, split_units
from .units import has_number, is_unit, number_in, with_unit

# The user is asked before a column that may change one of these is dropped: (fields, words).
_WEIGHTY = {
    "power": (
        "power_w schedule_b_power_w schedule_b_eirp_dbw eirp_per_carrier line_loss_db carriers "
        "duty_cycle power_control_db",
        "power eirp erp carriers duty loss backoff obo boost combiner combined combining "
        "attenuator w kw watt watts dbw dbm",
    ),
    "size": ("diameter_m major_m minor_m", "diameter size radius major minor dimensions"),
    "gain": ("gain_dbi efficiency", "gain directivity efficiency dbi dbd"),
    "count of antennas": ("quantity", "quantity"),
}
_WEIGHT_OF = {name: what for what, (names, _) in _WEIGHTY.items() for name in names.split()}
# With one of these words, a heading speaks of something else.
_OTHER_THINGS = """
    filed density psd flux sfd horizon sidelobe area generator ups mains ac dc prime supply
    consumption draw icing deicing deice heater handling modem noise weight
"""
# These words also mean something else, unless the heading has one of _PLAIN_WORDS too.
_OTHER_PARTS = """
    distance radome pedestal foundation pad feed subreflector rack model serial part id year date
    satellite transponder longitude latitude arc slot orbit orbital position path space rain
    atmospheric pointing polarization return spare spares redundancy load
"""
_PLAIN_WORDS = {"power", "eirp", "amplifier", "boost", "quantity"}
_PER_BANDWIDTH = re.compile(r"(/|per) ?[0-9]* ?[km]?hz", re.I)
_COMBINED = re.compile(r"(phase|power)[- ]combined", re.I)
_RATIO = {"ratio", "linear", "numeric", "scalar", "factor", "absolute"}


def tell_by_cells(columns: Columns) -> None:
    """The units in its cells can say what its heading does not, as “2.4 m” under “Reflector”."""
    for column in (each for each in columns.all if each.is_free and each.heading.parts):
        found = {re.sub(r".*[0-9] ?", "", cell) for cell in column.cells if has_number(cell)}
        meanings = [columns.headings.alone(f"{column.heading.text} ({unit})") for unit in found]
        if all(found) and len({tuple(m.names) for m in meanings}) == 1 and not meanings[0].fault:
            column.meaning = replace(meanings[0], unit="")


def drop_foreign(columns: Columns) -> None:
    """A column whose cells are not the field's values is not that field."""
    for column in columns.taken():
        field, rank = column.field, column.meaning.rank
        assert field
        if column.meaning.fault and _PER_BANDWIDTH.search(column.heading.text):
            column.drop("it is a density, and a study needs the total")
            continue
        is_license = columns.frame.sources or any(c.is_of_a_license for c in columns.all)
        if field.name == "units" and is_license and all(map(str.isdecimal, column.cells)):
            column.meaning = replace(columns.headings.alone("quantity"), rank=Rank.ALIAS)
            continue
        newer = field.name in FIELDS and field.name not in FIRST_NAMES
        if rank is Rank.CHOSEN or not (rank is Rank.ALIAS or newer):
            continue
        if not column.cells:
            if rank is Rank.ALIAS and columns.frame.body:
                column.drop("it is empty")
        elif foreign := _foreign_cells(column, field):
            if part_named(column.heading.text) == UNIT and any(map(is_unit, foreign)):
                column.meaning = Meaning()  # free to be another column's unit
            else:
                column.drop(f"{quote(foreign[0])} is not a value of {field.name}")


def _foreign_cells(column: Column, field: Field) -> list[str]:
    """The cells that are not values of the field. Empty if too few to doubt the heading."""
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


def set_hidden_aside(columns: Columns) -> None:
    """Drops hidden columns, but asks about one that may be the only source of a key value."""
    hidden = [each for each in columns.all if columns.frame.hides(each.heading)]
    shown = {name for each in columns.taken() if each not in hidden for name in each.meaning.names}
    for column in (
        c for c in hidden if c.meaning.rank is not Rank.CHOSEN and (c.field or c.is_free)
    ):
        name = column.field.name if column.field else ""
        if column.cells and name in _WEIGHT_OF and name not in shown:
            _ask(columns, column, f"This column is hidden, and may change the {_WEIGHT_OF[name]}.")
        column.drop("it is hidden")


def settle_carrier_numbers(columns: Columns) -> None:
    """“Carrier #” numbers an antenna's rows, unless it says how many carriers there are."""
    names = [each.heading.index for each in columns.taken("name")]
    for column in (c for c in columns.taken() if c.meaning.alias == aliases.CARRIER_NUMBER):
        rows = [
            ("".join(at(cells, index) for index in names), at(cells, column.heading.index))
            for _, cells in columns.frame.body
        ]
        counts_up = (
            cell in ("", "1")
            or (name in ("", last) and before.isdecimal() and cell == str(int(before) + 1))
            for (last, before), (name, cell) in pairwise([("", ""), *rows])
        )
        if all(counts_up):
            column.meaning = replace(column.meaning, field=None)
            column.is_heeded = True
            columns.frame.notices.append(
                f"The column {column.quoted} numbers the rows, so each is read as one carrier."
            )
        else:
            _ask(columns, column, "This may be the number of carriers, or only their names.")


def settle_powers(columns: Columns) -> None:
    """Keeps the line loss and the carriers from being applied twice to a flange or total power."""
    indirect = (aliases.FLANGE_POWER, aliases.LICENSED_POWER, aliases.TOTAL_POWER)
    for column in (each for each in columns.taken() if each.meaning.alias in indirect):
        powers, losses, carriers = (
            [c for c in columns.taken(name) if c.band in ("", column.band) or not column.band]
            for name in ("power_w", "line_loss_db", "carriers")
        )
        direct = [each for each in powers if each.meaning.alias not in indirect]
        is_before_line = column.meaning.alias == aliases.TOTAL_POWER
        if direct and not (is_before_line and losses):
            column.meaning = replace(column.meaning, field=FIELDS["schedule_b_power_w"])
        elif direct and _repeats(columns, column, direct[0], *carriers[:1]):
            column.drop(f"it follows from {direct[0].quoted}")
        elif direct or carriers or (losses and not is_before_line):
            columns.refuse(
                column,
                "This power may already count the line loss or the carriers, which have "
                "columns too. Say that it is power_w, the power of one carrier before the "
                "line, or ignore those columns.",
            )


def settle_rivals(columns: Columns) -> None:
    """Of several columns for one field, one is read. The others must not say otherwise."""
    for column, before in columns.with_previous():
        under_radome = before and aliases.key_of(before.heading.text) == ("radome",)
        is_bare = aliases.key_of(split_units(column.heading.text)[0]) == ("diameter",)
        if under_radome and is_bare and len(columns.taken("diameter_m")) > 1:
            column.drop("it is the radome’s")
    for name, band in dict.fromkeys((n, c.band) for c in columns.taken() for n in c.meaning.names):
        rivals = [each for each in columns.taken(name) if each.band == band]
        if not band:  # one for all bands, beside one band's own
            rivals += [each for each in columns.taken(name) if each.band][: len(rivals)]
        rivals.sort(key=lambda each: (_is_a_ratio(each), -each.meaning.rank, not each.band))
        for column in rivals[1:]:
            _settle(columns, column, rivals[0], name)


def _settle(columns: Columns, column: Column, first: Column, name: str) -> None:
    is_equal = column.meaning.rank is first.meaning.rank and not _is_a_ratio(column)
    # “Power 1” and “Power 2” may be equal, and yet be two amplifiers.
    is_twin = (is_equal and column.meaning.unit == first.meaning.unit) or any(
        re.search(r"(?<![0-9.])[1-9](?![0-9.])", each.heading.text) for each in (column, first)
    )
    if not is_twin and column.is_quantity and _repeats(columns, column, first):
        column.drop(f"it repeats {first.quoted}")
    elif is_equal or (name in _WEIGHT_OF and first.meaning.rank is not Rank.CHOSEN):
        columns.refuse(
            column,
            f"The column {first.quoted} holds the same field, {name}. Say which of the two to "
            "ignore, or remove it.",
        )
    else:
        column.drop(f"{name} is read from {first.quoted}")


def _repeats(columns: Columns, column: Column, *factors: Column) -> bool:
    """Whether each of its values is that of the other column, or the product of several."""
    assert column.field
    tolerance = {"abs_tol": 0.1} if column.field.unit.startswith("dB") else {"rel_tol": 0.025}
    for _, cells in columns.frame.body:
        if has_number(at(cells, column.heading.index)):
            own, *others = (_value(each, cells) for each in (column, *factors))
            product = math.prod(each or math.nan for each in others)
            if own is None or not (math.isclose(own, product, **tolerance) or others == [own]):
                return False
    return True


def _value(column: Column, cells: list[str]) -> float | None:
    assert column.field
    cell = at(cells, column.heading.index)
    if column.companions:
        return None
    if _is_a_ratio(column):
        ratio = number_in(Field("", LOSS), cell)
        return to_db(ratio) if ratio and ratio > 0 else None
    default = None if cell else column.field.default
    return default or number_in(column.field, with_unit(column.field, cell, column.meaning.unit))


def _is_a_ratio(column: Column) -> bool:
    """Worksheets print the gain twice, in decibels and as a ratio."""
    words = set(aliases.words_of(column.heading.text))
    return "gain" in words and bool(words & _RATIO)


def ask_about_unknown(columns: Columns) -> None:
    gains = columns.taken("gain_dbi")
    for column in (each for each in columns.all if each.is_free):
        if any(_COMBINED.search(cell) for cell in column.cells):
            _ask(columns, column, "This column is unknown, and may change the power.")
        elif not any(map(has_number, column.cells)):
            continue
        elif gains and _is_a_ratio(column):
            column.meaning = replace(gains[0].meaning, rank=Rank.ALIAS)
            _settle(columns, column, gains[0], "gain_dbi")
        elif what := _what_it_may_change(columns, column):
            _ask(columns, column, f"This column is unknown, and may change the {what}.")


def _what_it_may_change(columns: Columns, column: Column) -> str:
    heading = column.heading.text
    words = set(aliases.words_of(heading.replace("ack-off", "ackoff").replace("ack off", "ackoff")))
    if words & set(_OTHER_THINGS.split()) or _PER_BANDWIDTH.search(heading):
        return ""
    if words & set(_OTHER_PARTS.split()) and not words & _PLAIN_WORDS:
        return ""
    if "amplifier" in words:
        words = (words - {"gain"}) | ({"power"} if words & {"number", "size", "rating"} else set())
    for cell in column.cells:
        if unit := re.fullmatch(r"[-0-9.,]+ ?(k?W|watts?|dB[Wmid])", cell):
            words.add(unit[1].lower())
    found = (what for what, (_, telling) in _WEIGHTY.items() if words & set(telling.split()))
    return next(found, "") or _WEIGHT_OF.get(columns.headings.nearest(heading) or "", "")


def _ask(columns: Columns, column: Column, why: str) -> None:
    columns.refuse(
        column,
        f"{why} Say which field it holds, or that it is to be ignored (with a command, by "
        f'--column "{column.heading.key}=ignore").',
    )
