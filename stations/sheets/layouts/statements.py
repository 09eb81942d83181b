"""A title or footnote such as “Powers are in dBW” must not go unheeded."""

import re
from collections.abc import Iterator, Mapping

from stations.inputs.parsers.base import quote
from stations.inputs.parsers.words import squash
from stations.sheets.cells import Problem, letter
from stations.sheets.frames import Frame
from stations.sheets.meanings.aliases import RECEIVE, direction_of, words_of
from stations.sheets.meanings.columns import Column
from stations.sheets.meanings.headings import Rank
from stations.sheets.meanings.units import is_bare, is_unit, same_unit, unit_for

_IN_A_SENTENCE = re.compile(r"\b(?:in|are|units?:) +([^\s,;.)]+)", re.I)
# Two capitals are a state's code, as in “State: MI”, sooner than a unit.
_AFTER_A_MARK = re.compile(r"[:=*†‡] *(?!MI\b|IN\b)([a-zA-Z]+)(?=[,;.]|$)")
_IN_BRACKETS = re.compile(r"\(([^()]+)\)")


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
    """Whether its numbers have no unit, and would be others in this one."""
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
    """As “* Receive gain” under the heading “Gain*”."""
    mark = re.match(r"[*†‡]+", text)
    if not mark or direction_of(text) != RECEIVE:
        return
    for column in filter(None, map(taken.get, ("gain_dbi", "frequency_mhz"))):
        heading = column.heading.text
        unsaid = not direction_of(heading) and column.meaning.rank is not Rank.CHOSEN
        if unsaid and mark[0] in re.findall(r"[*†‡]+", heading):
            yield (
                f"By this note, {column.quoted} is a receive value, and a study needs the "
                "transmit one. If it is that, add “Tx” to the heading."
            )
