"""What each column is taken for, by its heading, its cells, its neighbors and the user's word."""

import re
from collections.abc import Collection
from dataclasses import replace

from stations.inputs.parsers.base import quote
from stations.inputs.parsers.words import squash
from stations.inputs.vocabulary import BAND_NAMES
from stations.sheets.cells import PIECE_LENGTH, listed
from stations.sheets.frames import Frame
from stations.sheets.ledger import READ, Fate
from stations.sheets.options import ReadOptions

from . import aliases, column_checks
from .chosen_columns import apply_choices
from .columns import Column, Columns
from .companions import CONTINUED, INCHES, LOWER_END, OTHER_END
from .coordinate_columns import join_coordinates, refuse_strays
from .headings import RESULT_PREFIX, Headings, Rank
from .unit_columns import holds_inches, join_unit
from .units import is_unit

_A_RESULT = "it is a result"
# What tells one band's columns from another's.
_BAND = re.compile(
    r"(?i:\b(l|s|c|x|k|ku|ka|q|v|uhf|vhf)[- ]?band\b|\b(ku|ka)\b)|\b([CX])\b(?!-|/)"
    r"|(?i:\b(?:band|carrier|channel) )?(?<![0-9.,/^(])#?([1-9])(?![0-9.,:/])\b"
)
_EDGE = re.compile(r"\b(low|mid|high)(?:[- ]?band)?\b", re.I)


def assign(
    frame: Frame, headings: Headings, options: ReadOptions, ignored: Collection[str]
) -> Columns:
    """Each step works on what the steps before it have left."""
    columns = Columns(frame, headings)
    for column in columns.all:
        if column.heading.text.lower().startswith(RESULT_PREFIX):
            column.drop(_A_RESULT)
    apply_choices(columns, options)
    join_coordinates(columns)
    refuse_strays(columns)
    column_checks.tell_by_cells(columns)
    _tell_bands(columns)
    column_checks.drop_foreign(columns)
    _join_ends(columns)
    _join_others(columns)
    column_checks.set_hidden_aside(columns)
    column_checks.settle_carrier_numbers(columns)
    column_checks.settle_powers(columns)
    column_checks.settle_rivals(columns)
    for column in columns.taken():
        if column.meaning.fault:
            columns.error(column, column.meaning.fault)
        elif column.field and column.field.name in ignored:
            column.drop("an audit tries every convention")
    if not frame.sideways and not columns.taken("name"):
        for column in columns.all:
            if column.is_free and not options.name and squash(column.heading.text) == "description":
                column.meaning = replace(headings.alone("name"), rank=Rank.ALIAS)
    column_checks.ask_about_unknown(columns)
    frame.mark([n for n, _ in frame.body], [c.heading for c in columns.all if c.is_read], READ)
    return columns


def _tell_bands(columns: Columns) -> None:
    """Finds the columns of bands that stand side by side, as “C-band power” or “Power 2”."""
    edges = {each.lower() for c in columns.all for each in _EDGE.findall(c.heading.text)}
    pattern = _EDGE if "mid" in edges and len(edges) > 1 else _BAND
    for column in (each for each in columns.all if each.is_free or each.field):
        parts, above = [*map(aliases.unnumbered, column.heading.parts)], column.heading.above
        if not (found := pattern.search(" ".join(parts)) or pattern.search(" ".join(above))):
            continue
        meaning = column.meaning
        if meaning.rank is not Rank.CHOSEN and (column.is_free or pattern is _EDGE):
            untold = [rest for part in parts if (rest := pattern.sub("", part).strip(" -,"))]
            meaning = replace(columns.headings.meaning(untold, above), rank=Rank.ALIAS)
        if meaning.field and meaning.field.name in (*BAND_NAMES, "eirp_per_carrier"):
            column.meaning, column.band = meaning, "".join(found.groups("")).lower()
    bands = {each.band for each in columns.taken("frequency_mhz")}
    named = [each.field for each in columns.taken() if each.band]
    for column in columns.taken():
        name = column.meaning.names[0]
        is_shared = name in ("power_w", "carriers", "efficiency") and column.field not in named
        if len(bands) < 2:
            column.band = ""
        elif not column.band and "" in bands and name in BAND_NAMES and not is_shared:
            column.band = "1"  # as “Power” is beside “Power 2”
        elif column.band and column.band not in {each or "1" for each in bands}:
            columns.refuse(column, "No column has this band’s frequency. Add one, or ignore this.")


def _join_ends(columns: Columns) -> None:
    """Joins the two columns of a frequency range, and those of the elevations at an arc's ends."""
    for band in {each.band for each in columns.taken("frequency_mhz")}:
        found = [each for each in columns.taken("frequency_mhz") if each.band == band]
        lower = [each for each in found if each.meaning.alias == aliases.LOWER_FREQUENCY]
        if len(found) == 2 and len(lower) == 1:
            upper = found[1 - found.index(lower[0])]
            if upper.meaning.rank is Rank.ALIAS and upper.meaning.unit == lower[0].meaning.unit:
                lower[0].serve(upper, LOWER_END)
    ends = [each for each in columns.taken() if each.meaning.alias == aliases.ARC_ELEVATION]
    if len(ends) == 2:
        ends[1].serve(ends[0], OTHER_END)


def _join_others(columns: Columns) -> None:
    for column, before in columns.with_previous():
        twin = bool(before and before.field and before.heading.parts == column.heading.parts)
        if twin and not column.cells:
            column.drop("it is empty")  # a heading that was merged over two columns for room
        elif before and holds_inches(column, before):
            column.serve(before, INCHES)
        elif (column.is_free or twin) and any(map(is_unit, column.cells)):
            join_unit(columns, column, before and (before.owner or before), twin)
        elif column.is_free and (more := re.fullmatch(r"(\w+)_\d+", column.heading.text)):
            for owner in columns.taken(more[1]):
                cells = columns.frame.cells_of(owner.heading)
                if any(len(cell) > PIECE_LENGTH // 2 for cell in cells):
                    column.serve(owner, CONTINUED)


def report(columns: Columns) -> list[str]:
    """Enters the unread columns in the ledger. Returns a note on those with other headings."""
    frame = columns.frame
    numbers = [number for number, _ in frame.body]
    unread = [each for each in columns.all if not each.is_read]
    for column in (each for each in columns.all if each.is_heeded):
        frame.mark(numbers, [column.heading], READ)
    for column in unread:
        subject = f"The column {column.quoted}" if column.heading.parts else _place(column, frame)
        fate = Fate(_why_unread(column), subject, is_told=column.why != _A_RESULT)
        frame.mark(numbers, [column.heading], fate)
    frame.notices += _suggestions(columns, [c for c in unread if c.is_free or c.is_asked])
    if empty := [c.quoted for c in unread if not c.cells and c.why != _A_RESULT]:
        frame.notices.append(f"Empty columns: {listed(empty, 100)}.")
    read = [
        f"{each.quoted} as {' and '.join(each.meaning.names)}"
        for each in columns.taken()
        if each.meaning.rank is Rank.ALIAS or re.search(r"(?<!cm)[0-9]", each.heading.text)
    ] + [
        f"{each.quoted} as the {each.part} of {each.owner.field.name}"
        for each in columns.all
        if each.owner and each.owner.field and each.part != CONTINUED
    ]
    return [f"Columns read: {', '.join(read)}."] if read else []


def _place(column: Column, frame: Frame) -> str:
    return column.heading.place if frame.sideways else f"column {column.heading.place}"


def _why_unread(column: Column) -> str:
    if column.meaning.receive:
        return "a study is of what is sent, not received"
    unknown = "no field has that heading" if column.heading.parts else "it has no heading"
    return (column.owner or column).why or unknown


def _suggestions(columns: Columns, unknown: list[Column]) -> list[str]:
    found = []
    for heading in (each.heading.text for each in unknown if each.heading.parts):
        near = columns.headings.nearest(heading)
        # A filing's printed wavelength is no misspelling of the input.
        if near and not columns.taken(near) and squash(heading) != squash(f"filed_{near}"):
            found.append(f"The column {quote(heading)} is unknown. Did you mean {near}?")
    return found
