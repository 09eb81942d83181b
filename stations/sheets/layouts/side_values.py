"""With labels down the side, what stands beside a value and is no other antenna's."""

import math
import re
from collections.abc import Iterator, Mapping
from itertools import pairwise

from stations.inputs.fields import Field
from stations.inputs.parsers.base import Context, ParseError
from stations.sheets.cells import Cells
from stations.sheets.frames import Heading
from stations.sheets.meanings.aliases import RECEIVE, direction_of
from stations.sheets.meanings.companions import is_side
from stations.sheets.meanings.headings import split_units
from stations.sheets.meanings.units import (
    has_number,
    is_bare,
    is_coordinate,
    same_unit,
    unit_for,
    unwrapped,
)

Fields = Mapping[int, Field]  # by their place among the labels

_MARK = re.compile(r"""[°'"′″]|deg\w*|min\w*|sec\w*""", re.I)
_WHOLE = re.compile(r"[+\-−]?\d+ ?°?")


def join_coordinates(body: list[Cells], fields: Fields) -> Iterator[tuple[int, int]]:
    """Moves minutes, seconds and hemispheres into their degrees' cell. Yields the emptied cells."""
    quantities = [index for index, field in fields.items() if field.is_quantity]
    antennas: list[list[Cells]] = []  # each one's column, and those up to the next one's
    for line in body:
        if any(has_number(line[1][index]) for index in quantities):
            antennas.append([line])
        elif antennas:
            antennas[-1].append(line)
    # If only the last antenna has a column after it, that column applies to all of them.
    if len(antennas) > 1 and len(antennas[0]) == 1:
        return
    for index in (index for index, field in fields.items() if is_coordinate(field)):
        for (_, degrees), *beside in antennas:
            yield from ((number, index) for number in _join(degrees, beside, index))


def _join(degrees: list[str], beside: list[Cells], index: int) -> Iterator[int]:
    whole = bool(_WHOLE.fullmatch(degrees[index]))
    parts = [c for _, c in beside if is_side(c[index]) or (whole and has_number(c[index]))]
    if parts and has_number(degrees[index]):
        degrees[index] = " ".join(cells[index] for cells in (degrees, *parts))
        for number, cells in beside:
            if cells in parts or _MARK.fullmatch(cells[index]):
                cells[index] = ""
                yield number


def heed_remarks(
    remarks: list[str], found: list[Heading], fields: Fields, for_all: bool
) -> dict[int, str]:
    """Adds to its label what a remark says of a value's direction, unit or hemisphere.

    Returns the remarks that say more than a unit, or may not be for all antennas.
    """
    unsure = {}
    for index, field in fields.items():
        remark, heading = remarks[index], found[index]
        # Where its label says “Tx”, the remark is about something else.
        either = field.name in ("gain_dbi", "frequency_mhz") and not direction_of(heading.text)
        if either and direction_of(remark) == RECEIVE:
            heading.parts.insert(0, "Receive")
        elif _says_unit(field, remark) and not _has_unit(heading):
            if for_all and unit_for(field, unwrapped(remark)):
                heading.parts.append(f"({unwrapped(remark)})")
            else:
                unsure[index] = remark
    return unsure


def _says_unit(field: Field, remark: str) -> bool:
    """Whether a remark names a unit or hemisphere that would change a bare number."""
    if is_coordinate(field):
        return is_side(remark)
    if not field.is_quantity or field.unit in ("", "MHz") or re.search(r"\d", remark):
        return False
    words = [each for each in re.findall(r"[^\W\d]+", remark) if each != "in" or remark == "in"]
    return any(unit_for(field, w) and not same_unit(field, w, field.unit) for w in words)


def _has_unit(heading: Heading) -> bool:
    return any(split_units(part)[1] for part in heading.parts)


def restatements(body: list[Cells], fields: Fields) -> list[Cells]:
    """Columns that only give some values again, as “410 cm” beside “4.10 meters”."""
    return [line for (_, before), line in pairwise(body) if _restates(line[1], before, fields)]


def _restates(cells: list[str], before: list[str], fields: Fields) -> bool:
    given = {index: field for index, field in fields.items() if cells[index]}
    if not given or any(field.name == "frequency_mhz" for field in given.values()):
        return False
    return all(_is_same(field, cells[index], before[index]) for index, field in given.items())


def _is_same(field: Field, cell: str, other: str) -> bool:
    if not field.is_quantity or cell == other or is_bare(cell):
        return False
    try:
        one, two = (field.read(each, Context())[0] for each in (cell, other))
    except ParseError:
        return False
    return bool(one and two) and math.isclose(one, two, rel_tol=0.01)
