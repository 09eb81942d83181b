"""A text's lines, the cells that wide gaps part them into, and the headings of its tables."""

import re
from bisect import bisect
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from .units import kind_of, unit_at, unit_in

DIGITS = r"(?:[0-9]{1,3}(?:,[0-9]{3})+(?:\.[0-9]+)?|[0-9]+(?:[.,][0-9]+)?|\.[0-9]+)"
_VALUE = re.compile(rf"[=<≤~ ]*-?{DIGITS}(?:[Ee][+-]?[0-9]+| ?(?:[-x/]|to) ?{DIGITS})? ?")
_LIMIT = re.compile(r"[<≤( ]*[15](?:\.0)? ?mW", re.I)
_SENTENCE_END = re.compile(r"(?<=[a-z0-9²)%][.!?])\s+(?=[A-Z])|\n\s*\n|\n *[•▪◦●·*-] ")
_OPENS_A_SENTENCE = re.compile(r"[a-z]|(?:The|This|An?|Its?|We|Our)\b")
_TABLE_LINES, _HEADER_LINES = 60, 5


class Cell(NamedTuple):
    left: int
    right: int
    text: str

    @property
    def is_value(self) -> bool:
        found = _VALUE.match(self.text)
        return bool(found and len(self.text) - unit_at(self.text, found.end())[1] < 2)

    def gap_to(self, other: "Cell") -> int:
        """Less than 0 if one stands over the other."""
        return max(self.left, other.left) - min(self.right, other.right)


class Column(NamedTuple):
    headings: list[str] = []  # from the top
    place: tuple[int, int] | None = None  # of the lowest heading, which identifies the column


class Page:
    def __init__(self, text: str) -> None:
        self.text, self.lines = text, text.split("\n")
        self.starts = [0, *accumulate(len(line) + 1 for line in self.lines)]
        self.cells = [
            [Cell(*found.span(), found[0]) for found in re.finditer(r"\S+(?: \S+)*", line)]
            for line in self.lines
        ]
        self._has_values = [
            any(
                (c.is_value and not _LIMIT.match(c.text)) or re.search("= *[0-9.]", c.text)
                for c in cells
            )
            for cells in self.cells
        ]
        self._sentences = [0, *(found.end() for found in _SENTENCE_END.finditer(text)), len(text)]

    def line_at(self, position: int) -> int:
        return bisect(self.starts, position) - 1

    def cell_at(self, position: int) -> int:
        """Its index in its line."""
        line = self.line_at(position)
        offset = position - self.starts[line]
        return next(index for index, cell in enumerate(self.cells[line]) if cell.right > offset)

    def sentence_at(self, position: int) -> tuple[int, int]:
        index = bisect(self._sentences, position)
        return self._sentences[index - 1], self._sentences[index]

    def runs_on(self, line: int) -> bool:
        """Whether it is part of a sentence that the next line continues."""
        cells, below = self.cells[line], "".join(self.lines[line + 1 : line + 2])
        if len(cells) != 1 or re.search("[:=]", cells[0].text[:1000]):
            return False
        text = cells[0].text
        is_a_row = re.search(r"[0-9] ?\S{0,3}$", text[-20:]) and not _OPENS_A_SENTENCE.match(text)
        return text.count(" ") > 7 and not is_a_row and bool(re.match(" *[a-z]{2,}[ ,.]", below))

    def label_under(self, line: int, cell: Cell) -> str:
        """What may be the rest of the label of this cell's row, on the next line."""
        below = self.cells[line + 1] if line + 1 < len(self.cells) else []
        is_label = below and below[0].right < cell.left and not self._has_values[line + 1]
        is_label = is_label and not re.match(
            r"\(?\w[.)] ", below[0].text
        )  # the next item of a list
        return below[0].text if is_label and re.search("[A-Za-z]{3}", below[0].text) else ""

    def column_over(self, line: int, index: int) -> Column:
        """The headings over a cell, found by going up through the table's rows."""
        row, headings, place = self.cells[line], list[str](), None
        if (len(row) == 1 and row[0].left <= 20) or len(row) > 100:
            return Column()
        for above in (
            n for n in range(line - 1, max(line - _TABLE_LINES, -1), -1) if self.cells[n]
        ):
            cells, has_values = self.cells[above], self._has_values[above]
            is_sentence = len(cells) == 1 and _is_a_sentence(cells[0].text)
            if is_sentence or len(headings) == _HEADER_LINES or (headings and has_values):
                break
            if not has_values and (cell := _over(cells[:100], row, index)):
                headings.insert(0, cell.text)
                place = place or (above, cell.left)
        if place and self._is_a_list(range(place[0] + 1, line + 1), row[index], headings[-1]):
            return Column()
        return Column(headings, place)

    def _is_a_list(self, lines: range, cell: Cell, heading: str) -> bool:
        """Whether the values under a heading with a unit are of other kinds, so not its column."""
        if not (unit := unit_in(heading)):
            return False
        above = (each for n in lines for each in self.cells[n][:100] if each.gap_to(cell) < 0)
        return bool({_kind_printed(each.text) for each in above} - {"bare", kind_of(unit)})


@lru_cache(maxsize=8192)  # each value asks about every cell above it
def _kind_printed(cell: str) -> str:
    """The kind of the unit after the cell's number."""
    found = _VALUE.match(cell)
    return kind_of(unit_at(cell, found.end())[0] if found else "")


def _is_a_sentence(line: str) -> bool:
    return line.count(" ") > (4 if line.endswith(".") else 8)


def _over(headings: list[Cell], row: list[Cell], index: int) -> Cell | None:
    cell = row[index]
    nearest = min(
        headings, key=lambda each: (max(each.gap_to(cell), -1), abs(each.left - cell.left))
    )
    if len(headings) == 1 and index and nearest.left <= row[0].right:
        return None  # a title, or more of a label
    if nearest.gap_to(cell) < 0:
        return nearest
    if len(headings) == len(row):
        return headings[index]
    return nearest if nearest.gap_to(cell) < 10 and min(row, key=nearest.gap_to) is cell else None
