"""Rows that say what an antenna receives, which are no bands."""

from collections.abc import Mapping
from itertools import pairwise

from stations.inputs.parsers.words import squash
from stations.inputs.vocabulary import BAND_NAMES
from stations.sheets.cells import at, put
from stations.sheets.frames import Frame, Heading
from stations.sheets.ledger import READ
from stations.sheets.meanings.aliases import RECEIVE, TRANSMIT, direction_of, key_of, unnumbered
from stations.sheets.meanings.columns import Column, Columns
from stations.sheets.meanings.units import has_number

SENDS_NOTHING = "a receive band does not transmit"

_IDLE = {RECEIVE, "only", "band", "l", "s", "c", "x"}
# These mean a direction only under one of the headings in _OVER_LETTERS.
_LETTERS = {
    "T": TRANSMIT,
    "R": RECEIVE,
    "UP": TRANSMIT,
    "DOWN": RECEIVE,
    "T/R": f"{TRANSMIT} {RECEIVE}",
}
_OVER_LETTERS = {
    "tr",
    "rt",
    "trmode",
    "txrx",
    "rxtx",
    "mode",
    "link",
    "direction",
    "transmitreceive",
}


def skip_receiving(columns: Columns, taken: Mapping[str, Column]) -> None:
    """Where a column says Tx or Rx of each row, takes the receiving ones out of the body."""
    frame = columns.frame
    _skip_sections(frame)
    marks = [each for each in columns.all if _marks_direction(each, frame)]
    if not marks:
        return
    for column in marks:
        column.is_heeded = True

    def receives(cells: list[str]) -> bool:
        return any(_direction(at(cells, each.heading.index)) == RECEIVE for each in marks)

    shared = [
        column
        for name, column in taken.items()
        if (name not in BAND_NAMES or column.is_of_a_license) and column not in marks
    ]
    keys = [taken[name].heading.index for name in ("site", "name") if name in taken]
    handed = [
        (number, _hand_on(cells, following, keys, shared))
        for (number, cells), (_, following) in pairwise(frame.body)
        if receives(cells)
    ]
    frame.skip([number for number, cells in frame.body if receives(cells)], SENDS_NOTHING)
    for number, headings in handed:
        frame.mark([number], headings, READ)


def _skip_sections(frame: Frame) -> None:
    """Skips the rows under the title “Receive”, if the table has the title “Transmit” too."""
    titles = {
        number: direction_of(text) if set(key_of(text)) <= _IDLE else ""
        for number, cells in frame.body
        if len(cells) - cells.count("") == 1 and (text := max(cells))
    }
    if frame.sideways or not {TRANSMIT, RECEIVE} <= set(titles.values()):
        return
    section, skipped = "", []
    for number, _ in frame.body:
        section = titles.get(number, section)
        if section == RECEIVE and number not in titles:
            skipped.append(number)
    frame.skip(skipped, SENDS_NOTHING)


def _direction(cell: str) -> str:
    return _LETTERS.get(cell.upper()) or direction_of(cell)


def _hand_on(
    cells: list[str], following: list[str], keys: list[int], shared: list[Column]
) -> list[Heading]:
    """Copies shared values from a receive row to the same antenna's next row, if it lacks them."""
    named = any(at(cells, index) for index in keys)
    if not named or any(at(following, index) not in ("", at(cells, index)) for index in keys):
        return []
    lacking = [each.heading for each in shared if not at(following, each.heading.index)]
    for heading in lacking:
        put(following, heading.index, at(cells, heading.index))
    return lacking


def _marks_direction(column: Column, frame: Frame) -> bool:
    caption = frame.sideways and column.heading is frame.headings[0]
    if (column.field and not (caption and column.field.is_text)) or column.owner:
        return False
    cells = [cell for cell in column.cells if not has_number(cell)]
    if (frame.sideways and not column.heading.parts) or caption:
        return any(direction_of(cell) == RECEIVE for cell in cells) or all(
            direction_of(cell) == TRANSMIT for cell in cells or [""]
        )
    if cells and all(cell.upper() in _LETTERS for cell in cells):
        return squash(unnumbered(column.heading.text)) in _OVER_LETTERS
    if not all(set(key_of(cell)) <= _IDLE for cell in cells):
        return False
    # Among bands, only those for receiving may say so: “Ku” and “Ku Rx”.
    of_bands = squash(column.heading.text) == "band" and any(map(direction_of, cells))
    return of_bands or (bool(cells) and all(map(direction_of, cells)))
