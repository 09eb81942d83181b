"""What became of each of a sheet's cells. One that is not read is named in a notice."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import islice

from stations.inputs.parsers.base import quote

from .cells import Grid, Unreadable, at, listed

MOST_NOTICES = 20  # of one kind
_MOST_VALUES, _LONGEST_VALUE = 25, 200


@dataclass(frozen=True)
class Fate:
    why: str = ""  # why the cell is not read, in words that follow “since”. Empty if it is read
    subject: str = ""  # what one notice covers, such as a column. If empty, each row has one
    is_heading: bool = False
    is_told: bool = True


READ, HEADING = Fate(), Fate(is_heading=True)
_UNCLAIMED, _STRUCK = Fate("it is no part of the table"), Fate("it is struck out")
_COMMENT = Fate("it is a comment on a cell")

_Mark = tuple[frozenset[int] | None, Fate]  # of these cells of a row, or of all


@dataclass(frozen=True)
class Shown:
    text: str
    fate: Fate
    struck: str


@dataclass
class Ledger:
    grid: Grid = field(default_factory=lambda: Grid([]))  # which nothing may change
    _marks: dict[int, list[_Mark]] = field(default_factory=lambda: defaultdict(list))

    def mark(self, rows: Iterable[int], columns: Iterable[int] | None, fate: Fate) -> None:
        """Of two marks on a cell, the later counts."""
        mark = None if columns is None else frozenset(columns), fate
        for number in rows:
            self._marks[number].append(mark)

    def fate(self, number: int, index: int) -> Fate:
        marks = reversed(self._marks.get(number, ()))
        return next((fate for held, fate in marks if held is None or index in held), _UNCLAIMED)

    def has(self, number: int, why: str) -> bool:
        return any(fate.why == why for _, fate in self._marks.get(number, ()))

    def _unread(self) -> Iterator[tuple[Fate, int, str]]:
        unseen = self.grid.unseen
        for fate, texts in ((_STRUCK, unseen.struck), (_COMMENT, unseen.comments)):
            yield from ((fate, number, text) for (number, _), text in sorted(texts.items()))
        known: dict[tuple[int, ...], list[tuple[int, Fate]]] = {}  # most rows are marked alike
        for number, cells in self.grid.rows:
            key = len(cells), *map(id, self._marks.get(number, ()))
            if key not in known:
                fates = ((index, self.fate(number, index)) for index in range(len(cells)))
                known[key] = [(index, fate) for index, fate in fates if fate.why and fate.is_told]
            yield from ((fate, number, cells[index]) for index, fate in known[key] if cells[index])

    def notices(self) -> list[str]:
        found: dict[Fate, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for fate, number, text in self._unread():
            found[fate][fate.subject or f"row {number}"].append(text)
        notices = []
        for fate, subjects in found.items():
            for subject, texts in islice(subjects.items(), MOST_NOTICES):
                notices.append(f"{subject}: {_values(texts)} not read, since {fate.why}.")
            if rest := list(subjects)[MOST_NOTICES:]:
                notices.append(f"For the same reason, cells are not read in {listed(rest)}.")
        return notices

    def shown(self, most_rows: int, most_columns: int) -> list[tuple[int, list[Shown]]]:
        """The first rows, all of one width."""
        struck, rows = self.grid.unseen.struck, dict(self.grid.rows[:most_rows])
        numbers = sorted({*rows, *(number for number, _ in struck)})[:most_rows]
        width = max([0, *map(len, rows.values()), *(index + 1 for _, index in struck)])

        def cell(number: int, index: int) -> Shown:
            text = at(rows.get(number, ()), index)
            return Shown(_plain(text), self.fate(number, index), struck.get((number, index), ""))

        return [(n, [cell(n, index) for index in range(min(width, most_columns))]) for n in numbers]


def _plain(text: str) -> str:
    return "(error)" if isinstance(text, Unreadable) else text


def _values(texts: list[str]) -> str:
    distinct = list(dict.fromkeys(texts))
    quoted = [quote(_plain(each), _LONGEST_VALUE) for each in distinct[:_MOST_VALUES]]
    named = listed(quoted + distinct[_MOST_VALUES:], _MOST_VALUES)
    return f"{named} {'is' if len(distinct) == 1 else 'are'}"
