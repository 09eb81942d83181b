"""A table split into its header and its body, whichever way the sheet runs."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice

from .cells import MAX_COLUMNS, MAX_ROWS, Cells, FileError, Merge, Problem, at, letter, listed, put
from .ledger import MOST_NOTICES, Fate, Ledger


@dataclass
class Heading:
    index: int  # of its cell in each of the body's rows
    parts: list[str]  # its header cells, from the top
    above: list[str] = field(default_factory=list)  # a group to its left, which may reach it
    row: int = 0  # where the sheet has it
    place: str = ""  # its column's letter, or its row where the labels run down the side
    key: str = ""  # its name in the user's choices, unique among the headings

    @property
    def text(self) -> str:
        return " ".join(" ".join(self.parts).split())


@dataclass
class Frame:
    """With labels down the side, the body's rows are the sheet's columns, numbered from 1."""

    headings: list[Heading]
    body: list[Cells]
    ledger: Ledger = field(default_factory=Ledger)
    merges: Sequence[Merge] = ()
    asides: list[Cells] = field(default_factory=list)  # titles and footnotes, as the sheet has them
    sideways: bool = False
    header_width: int = 0
    # Where several tables are read as one: for a row, the sheet's column of each heading's index.
    sources: dict[int, dict[int, int]] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)

    def __post_init__(self) -> None:
        counts = Counter(heading.text.casefold() for heading in self.headings)
        for heading in self.headings:
            unique = heading.text and counts[heading.text.casefold()] == 1
            heading.key = (
                heading.text[:200] if unique else f"{heading.text[:200]} [{heading.place}]"
            )
            heading.key = heading.key.strip()

    def place(self, number: int) -> str:
        return f"column {letter(number - 1)}" if self.sideways else f"row {number}"

    def notice_each(self, found: Sequence[tuple[int, str]], kind: str) -> None:
        """A notice for each of the first rows, and one that lists the rest."""
        self.notices += [f"{self.place(number)}: {text}" for number, text in found[:MOST_NOTICES]]
        if rest := [self.place(number) for number, _ in found[MOST_NOTICES:]]:
            self.notices.append(f"Also {kind}: {listed(rest)}.")

    def mark(self, numbers: Sequence[int], headings: Iterable[Heading], fate: Fate) -> None:
        """Enters in the ledger what became of these rows' cells under these headings."""
        if self.sideways:
            self.ledger.mark([each.row for each in headings], [n - 1 for n in numbers], fate)
            return
        indexes = [each.index for each in headings]
        if not self.sources:
            self.ledger.mark(numbers, indexes, fate)
            return
        for number in numbers:
            source = self.sources[number]
            self.ledger.mark([number], [source[i] for i in indexes if i in source], fate)

    def skip(self, numbers: Iterable[int], why: str) -> None:
        """Takes these rows out of the body. `why` follows “since”."""
        gone = dict.fromkeys(numbers)
        if not gone:
            return
        self.body[:] = [row for row in self.body if row[0] not in gone]
        if not self.sideways:
            self.ledger.mark(gone, None, Fate(why))
            return
        rows = [number for number, _ in self.ledger.grid.rows]
        for number in gone:
            self.ledger.mark(rows, [number - 1], Fate(why, self.place(number)))

    def hides(self, heading: Heading) -> bool:
        unseen = self.ledger.grid.unseen
        if self.sideways:
            return heading.row in unseen.rows
        columns = {each.get(heading.index) for each in self.sources.values()} or {heading.index}
        return not unseen.columns.isdisjoint(columns)

    def cells_of(self, heading: Heading, most: int | None = None) -> list[str]:
        """The filled cells under a heading, up to `most`."""
        index = heading.index
        filled = (cells[index] for _, cells in self.body if index < len(cells) and cells[index])
        return list(islice(filled, most))


def copied(rows: Iterable[Cells]) -> list[Cells]:
    return [(number, list(cells)) for number, cells in rows]


def fill_down(rows: list[Cells], merges: Sequence[Merge]) -> None:
    """Copies a merged cell's text into each row that it spans, apart from empty rows."""
    numbers = [number for number, _ in rows]
    budget = MAX_ROWS * 100
    for merge in merges:
        first, end = bisect_left(numbers, merge.top), bisect_right(numbers, merge.bottom)
        if first == end or numbers[first] != merge.top or merge.left >= MAX_COLUMNS:
            continue
        text = at(rows[first][1], merge.left)
        for _, cells in rows[first:end]:
            # Some programs keep what a cell held before it was merged, and no longer show it.
            hidden = range(merge.left + 1, min(merge.right + 1, len(cells)))
            cells[merge.left + 1 : hidden.stop] = [""] * len(hidden)
            put(cells, merge.left, text)
        if (budget := budget - (end - first)) < 0:
            raise FileError("The sheet has too many merged cells. Save it as CSV.")
