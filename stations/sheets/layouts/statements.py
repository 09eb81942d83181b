"""What titles and footnotes say of a table, such as “Site: Reno” or “Powers are in dBW”."""

import re
from bisect import bisect
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from stations.inputs.parsers.base import Context, ParseError, quote
from stations.inputs.parsers.words import squash
from stations.inputs.vocabulary import SITE_NAMES
from stations.sheets.cells import Problem, letter
from stations.sheets.frames import Frame
from stations.sheets.ledger import READ
from stations.sheets.meanings.aliases import RECEIVE, direction_of, words_of
from stations.sheets.meanings.columns import Column
from stations.sheets.meanings.companions import share_of
from stations.sheets.meanings.headings import DATUM, Headings, Rank
from stations.sheets.meanings.units import (
    has_number,
    is_bare,
    is_unit,
    same_unit,
    unit_for,
    with_unit,
)

_IN_A_SENTENCE = re.compile(r"\b(?:in|are|units?:) +([^\s,;.)]+)", re.I)
# Two capitals are a state's code, as in “State: MI”, sooner than a unit.
_AFTER_A_MARK = re.compile(r"[:=*†‡] *(?!MI\b|IN\b)([a-zA-Z]+)(?=[,;.]|$)")
# Taking “Backup” or “Roof” for a site would separate antennas that must be added up.
_A_SITE = re.compile(r"[A-Z].* (?i:teleport|hub|gateway|site|earth station|facility)|.+, [A-Z]{2}")
_IN_BRACKETS = re.compile(r"\(([^()]+)\)")


class Statement(NamedTuple):
    """A label and its value, which holds for the rows under it."""

    row: int
    cells: list[int]
    name: str
    text: str


def _stated(number: int, cells: list[str], headings: Headings) -> Iterator[Statement]:
    filled = [(index, cell) for index, cell in enumerate(cells) if cell]
    bare = [cell for _, cell in filled[:50] if ":" not in cell and headings.alone(cell[:200]).field]
    if 2 * len(bare) > len(filled):
        return  # the header of another table
    while filled:
        index, cell = filled.pop(0)
        label, colon, value = map(str.strip, cell[:200].rpartition(":"))
        meaning = headings.alone(label) if colon else headings.alone(cell[:200])
        held = [index]
        if re.search("coordinates", cell, re.I) and filled and DATUM.fullmatch(filled[0][1]):
            meaning = headings.alone("datum")  # as Schedule B gives it
        if meaning.field and filled and not (colon and value):
            if not colon and len(filled) % 2 == 0:
                return
            other, value = filled.pop(0)
            held.append(other)
        elif not colon:
            continue
        for name in () if meaning.fault or not value else meaning.names:
            field = headings.fields[name]
            try:
                text = with_unit(field, share_of(meaning.pair, name, value), meaning.unit)
                field.read(text, Context(state="NV"))  # any state, for a longitude with no letter
            except ParseError:
                continue
            if name in (*SITE_NAMES, "call_sign", "applicant") or (
                field.is_numeric and has_number(text)
            ):
                yield Statement(number, held, name, text)


def is_statement(cells: list[str], headings: Headings) -> bool:
    """Whether a row of the table starts a block, as “Site: Macon” does."""
    label, colon, _ = next(filter(None, cells), "")[:200].partition(":")
    return bool(colon and headings.alone(label).field and any(_stated(0, cells, headings)))


def statements(frame: Frame, taken: Collection[str], headings: Headings) -> list[Statement]:
    """The statements above the table's rows that give the site, or a field with no column."""
    unseen = frame.ledger.grid.unseen
    last = frame.body[-1][0] if frame.body and not frame.sideways else None
    found = [
        each
        for number, cells in sorted(frame.asides)
        if (last is None or number < last) and number not in unseen.rows
        for each in _stated(number, cells, headings)
        if (each.name not in taken or each.name == "site") and unseen.columns.isdisjoint(each.cells)
    ]
    if "site" not in {*taken, *(each.name for each in found)} and not frame.sideways:
        found = sorted([*found, *_site_titles(frame)])
    for each in found:
        frame.ledger.mark([each.row], each.cells, READ)
    told = [f"row {each.row}: {quote(each.text)} is taken for the {each.name}." for each in found]
    frame.notices += told
    return found


def _site_titles(frame: Frame) -> list[Statement]:
    """Site names from titles such as “Reno teleport” or “Reno, NV”, if several blocks have one."""
    firsts = [number for number, _ in frame.body]
    titles: dict[int, Statement] = {}  # the last before each block
    for number, cells in sorted(frame.asides):
        filled = [index for index, cell in enumerate(cells) if cell]
        if len(filled) == 1 and (block := bisect(firsts, number)) < len(firsts):
            titles[block] = Statement(number, filled, "site", cells[filled[0]])
    are_names = all(_A_SITE.fullmatch(each.text) for each in titles.values())
    return [*titles.values()] if 0 in titles and len(titles) > 1 and are_names else []


def check_statements(frame: Frame, taken: Mapping[str, Column]) -> None:
    for number, cells in frame.asides:
        text = " ".join(filter(None, cells))[:1000]
        for message in (*_of_units(text, taken), *_of_sides(text, taken), *_of_marks(text, taken)):
            first = next(index for index, cell in enumerate(cells) if cell)
            frame.errors.append(Problem(number, letter(first), message))


def _of_units(text: str, taken: Mapping[str, Column]) -> Iterator[str]:
    text = text.replace("are in ", "in ")
    patterns = (_IN_A_SENTENCE, _AFTER_A_MARK, _IN_BRACKETS)
    stated = dict.fromkeys(each for pattern in patterns for each in pattern.findall(text))
    for unit in (each for each in stated if is_unit(each) and each != "in"):
        for column in (each for each in taken.values() if _would_change(each, unit)):
            yield (
                f"This speaks of {quote(unit)}, and {column.quoted} has no unit. Choose that "
                "column’s unit, or add it to the heading."
            )


def _would_change(column: Column, unit: str) -> bool:
    """Whether the column has bare numbers whose values this unit would change."""
    field = column.field
    if not field or not field.is_quantity or not unit_for(field, unit):
        return False
    if (
        column.meaning.unit
        or column.companions
        or squash(column.heading.text) == squash(field.name)
    ):
        return False
    # Gigahertz and percent are told from the numbers themselves.
    if not field.unit or unit.lower() == "ghz" or same_unit(field, unit, field.unit):
        return False
    return any(map(is_bare, column.cells))


def _of_sides(text: str, taken: Mapping[str, Column]) -> Iterator[str]:
    words = set(words_of(re.sub(r"(?i)(?<=itude)s|(?<=south)ern", "", text)))
    for name, side in (("latitude", "south"), ("longitude", "west")):
        column = taken.get(name)
        told_by_state = side == "west" and "state" in taken
        said = side in words and words & {name, "coordinates", "hemisphere"}
        if said and column and column.is_unsigned and not told_by_state:
            yield (
                f"This speaks of {side}, and {column.quoted} has no sign or letter. Choose its "
                "hemisphere as that column’s unit, or add it to the heading."
            )


def _of_marks(text: str, taken: Mapping[str, Column]) -> Iterator[str]:
    """Errors for footnotes such as “* Receive gain” under the heading “Gain*”."""
    mark = re.match(r"[*†‡]+", text)
    if not mark or direction_of(text) != RECEIVE:
        return
    for column in filter(None, map(taken.get, ("gain_dbi", "frequency_mhz"))):
        heading = column.heading.text
        unsaid = not direction_of(heading) and column.meaning.rank is not Rank.CHOSEN
        if unsaid and mark[0] in re.findall(r"[*†‡]+", heading):
            yield (
                f"By this note, {column.quoted} is a receive value, and a study needs the "
                "transmit one. If it is the transmit value, add “Tx” to the heading."
            )
