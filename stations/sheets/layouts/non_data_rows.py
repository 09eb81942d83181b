"""Rows that are no stations: totals, footnotes and titles."""

import re
from collections.abc import Iterable, Mapping

from stations.sheets.cells import Cells, Unreadable, at
from stations.sheets.frames import Frame
from stations.sheets.meanings.columns import Column
from stations.sheets.meanings.units import has_number, is_unit

_TOTAL = re.compile(
    r"(grand |sub-? ?|site )?(totals?|sum|average|count)\b|.*\b(sub)?totals?:?$", re.I
)
_NOTE = re.compile(
    r"[*†‡#¹²³]|[(\[]?\d[).\]] |[(\[]\d[)\]]|.*:$|(foot)?notes?\b|n\.?b\b|sources?\b|legend\b"
    r"|(prepared|checked|approved|revised|updated|last updated)\b",
    re.I,
)
_ESSENTIAL = ("diameter_m", "major_m", "frequency_mhz")


def _has_values(cells: list[str], indexes: Iterable[int]) -> bool:
    texts = (at(cells, index) for index in indexes)
    return any(has_number(text) or isinstance(text, Unreadable) for text in texts)


class _Body:
    """Tells a table's stations from its other rows, by where it has its names and numbers."""

    def __init__(self, rows: list[Cells], taken: Mapping[str, Column]) -> None:
        places = {name: column.heading.index for name, column in taken.items()}
        self._width = len(places)
        self._site = places.get("site", -1)
        self._keys = [places[name] for name in ("site", "name") if name in places]
        self._has_both_keys = len(self._keys) == 2
        self._essential = [places[name] for name in _ESSENTIAL if name in places]
        self._numeric = [c.heading.index for c in taken.values() if c.field and c.field.is_numeric]
        end = len(rows)
        while self._essential and end and not _has_values(rows[end - 1][1], self._essential):
            end -= 1
        self.end = end or len(rows)  # the rows from here on are below the last station
        self._sites = {at(cells, self._site) for _, cells in rows[:end]}

    def is_station(self, cells: list[str]) -> bool:
        """Whether the row is certainly a station, as nearly every row is."""
        return self._has_both_keys and self._is_keyed(cells) and _has_values(cells, self._essential)

    def is_total(self, cells: list[str], below: bool) -> bool:
        filled = [cell for cell in cells if cell]
        names = [at(cells, index) for index in self._keys]
        if any(_TOTAL.match(cell[:100]) for cell in (*filled[:1], *names)):
            # Without sizes or frequencies, nothing tells it from a station of that name.
            return bool(self._essential) or not (self._has_both_keys and all(names))
        nameless = bool(names) and not any(names)
        return below and nameless and len(filled) <= 3 and _has_values(cells, self._numeric)

    def is_note(self, cells: list[str], below: bool, apart: bool) -> bool:
        """`apart`: an empty or skipped row is above it."""
        first, *others = (cell for cell in cells if cell)
        if any(is_unit(at(cells, index)) for index in self._numeric):
            return False  # units for the rows around it, which are an error there
        marked = bool(_NOTE.match(first))
        if _has_values(cells, self._numeric) and not (below and marked and not has_number(first)):
            return False
        if not others and self._width > 2:
            return True
        if marked and (below or not self._is_keyed(cells)):
            return True
        stranger = at(cells, self._site) not in self._sites
        return below and stranger and (apart or len(first.split()) > 3)

    def _is_keyed(self, cells: list[str]) -> bool:
        return all(at(cells, index) for index in self._keys)


def skip_asides(frame: Frame, taken: Mapping[str, Column]) -> None:
    """Takes titles, totals and notes out of the body."""
    rows, body = frame.body, _Body(frame.body, taken)
    banners = {each.top for each in frame.merges if each.right - each.left >= 3}
    skipped: dict[int, str] = {}
    for position, (number, cells) in enumerate(rows):
        if body.is_station(cells):
            continue
        below = position >= body.end
        apart = number > rows[position - 1][0] + 1 or number - 1 in skipped
        if body.is_total(cells, below):
            kind = "a total"
        elif body.is_note(cells, below, apart):
            kind = "a note"
        elif number in banners and sum(map(bool, cells)) == 1:
            kind = "a title"
        else:
            continue
        skipped[number] = kind
        if not frame.sideways:
            frame.asides.append((number, cells))
    for kind in dict.fromkeys(skipped.values()):
        frame.skip([n for n in skipped if skipped[n] == kind], f"it is {kind} and no station")
