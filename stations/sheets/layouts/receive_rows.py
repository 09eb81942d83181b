"""Rows that say what an antenna receives, which are no bands."""

from collections.abc import Mapping
from itertools import pairwise

from stations.inputs.parsers.words import squash
from stations.inputs.vocabulary import BAND_NAMES
from stations.sheets.cells import at, listed, put
from stations.sheets.frames import Frame
from stations.sheets.meanings.aliases import RECEIVE, TRANSMIT, direction_of, key_of
from stations.sheets.meanings.columns import Column, Columns
from stations.sheets.meanings.units import has_number

_IDLE = {RECEIVE, "only", "band", "l", "s", "c", "x"}
# These say a direction only under a heading that does.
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
        column.settled = not column.field

    def receives(cells: list[str]) -> bool:
        return any(_direction(at(cells, each.heading.index)) == RECEIVE for each in marks)

    shared = [
        c.heading.index for name, c in taken.items() if name not in BAND_NAMES and c not in marks
    ]
    keys = [taken[name].heading.index for name in ("site", "name") if name in taken]
    for (_, cells), (_, following) in pairwise(frame.body):
        if receives(cells) and not receives(following):
            _hand_on(cells, following, keys, shared)
    _skip(frame, [number for number, cells in frame.body if receives(cells)])


def _skip_sections(frame: Frame) -> None:
    """Rows under the title “Receive”, in a table that has the title “Transmit” too."""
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
    _skip(frame, skipped)


def _skip(frame: Frame, numbers: list[int]) -> None:
    if gone := set(numbers):
        frame.body = [row for row in frame.body if row[0] not in gone]
        places = listed([frame.place(number) for number in numbers])
        frame.notices.append(f"{places}: skipped, since receiving sends nothing.")


def _direction(cell: str) -> str:
    return _LETTERS.get(cell.upper()) or direction_of(cell)


def _hand_on(cells: list[str], following: list[str], keys: list[int], shared: list[int]) -> None:
    """What both directions of one antenna share may stand only with the first of the two."""
    named = any(at(cells, index) for index in keys)
    if named and all(at(following, index) in ("", at(cells, index)) for index in keys):
        for index in (each for each in shared if not at(following, each)):
            put(following, index, at(cells, index))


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
        return squash(column.heading.text) in _OVER_LETTERS
    if not all(set(key_of(cell)) <= _IDLE for cell in cells):
        return False
    # Among bands, only those for receiving may say so: “Ku” and “Ku Rx”.
    of_bands = squash(column.heading.text) == "band" and any(map(direction_of, cells))
    return of_bands or (bool(cells) and all(map(direction_of, cells)))
