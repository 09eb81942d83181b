"""Rows that are no stations: totals, footnotes, titles, and what an antenna receives."""

import re
from collections.abc import Mapping
from operator import itemgetter

from stations.inputs.parsers.base import quote
from stations.inputs.parsers.words import squash
from stations.inputs.vocabulary import BAND_NAMES

from .aliases import RECEIVE, TRANSMIT, direction_of, key_of
from .cells import Cells, Problem, Unreadable, at, letter, listed, put
from .columns import Assignment, Column
from .frames import Frame
from .units import has_number, is_bare, is_unit, same_unit, unit_for

_TOTAL = re.compile(
    r"(grand |sub-? ?|site )?(totals?|sum|average|count)\b|.*\b(sub)?totals?:?$", re.I
)
_NOTE = re.compile(
    r"[*†‡#¹²³]|[(\[]?\d[).\]] |[(\[]\d[)\]]|.*:$|(foot)?notes?\b|n\.?b\b|sources?\b|legend\b"
    r"|(prepared|checked|approved|revised|updated|last updated)\b",
    re.I,
)
_SAYS_UNIT = re.compile(r"\b(?:in|are|units?:) +([^\s,;.)]+)", re.I)
_ESSENTIAL = ("diameter_m", "major_m", "frequency_mhz")
_MOST_NOTICES = 20


def skip_asides(frame: Frame, taken: Mapping[str, Column]) -> None:
    """Takes totals and notes out of the body, and says so."""
    places = {name: column.heading.index for name, column in taken.items()}
    keys = [places[name] for name in ("site", "name") if name in places]
    essential = [places[name] for name in _ESSENTIAL if name in places]
    numeric = [c.heading.index for c in taken.values() if c.field and c.field.is_numeric]

    def has_values(cells: list[str], indexes: list[int]) -> bool:
        texts = (at(cells, index) for index in indexes)
        return any(has_number(text) or isinstance(text, Unreadable) for text in texts)

    body = frame.body
    end = len(body)
    while essential and end and not has_values(body[end - 1][1], essential):
        end -= 1
    sites = {at(cells, places.get("site", -1)) for _, cells in body[:end]}
    usual = itemgetter(*keys, essential[0]) if len(keys) == 2 and essential else None
    last = max(keys + essential[:1], default=0)
    kept = []
    skipped: list[tuple[int, str]] = []
    for position, (number, cells) in enumerate(body):
        if usual and len(cells) > last and all(usual(cells)) and cells[essential[0]][0].isdigit():
            kept.append((number, cells))
            continue
        keyed = all(at(cells, index) for index in keys)
        if keyed and len(keys) == 2 and has_values(cells, essential):
            kept.append((number, cells))
            continue
        filled = [cell for cell in cells if cell]
        below = bool(end) and position >= end
        total = any(
            _TOTAL.match(cell[:100]) for cell in (*filled[:1], *(at(cells, i) for i in keys))
        )
        if (total and (not keyed or len(keys) < 2 or essential)) or (
            below
            and not any(at(cells, i) for i in keys)
            and keys
            and len(filled) <= 3
            and has_values(cells, numeric)
        ):
            why = "a total"
        elif has_values(cells, numeric) and not (
            _NOTE.match(filled[0]) and not has_number(filled[0]) and below
        ):
            why = ""
        elif (len(filled) == 1 and len(places) > 2 and (len(keys) == 2 or below)) or (
            _NOTE.match(filled[0]) and (below or not keyed)
        ):
            why = "a note"
        else:
            apart = number > body[position - 1][0] + 1 or bool(
                skipped and skipped[-1][0] == number - 1
            )
            wordy = len(filled[0].split()) > 3
            stranger = at(cells, places.get("site", -1)) not in sites
            why = "a note" if below and stranger and (apart or wordy) else ""
        if why:
            skipped.append((number, f"{quote(filled[0])} is skipped, as {why} and no station."))
            frame.asides += [(number, cells)] * (not frame.sideways)
        else:
            kept.append((number, cells))
    frame.body = kept
    frame.notices += [f"{frame.place(number)}: {text}" for number, text in skipped[:_MOST_NOTICES]]
    if rest := skipped[_MOST_NOTICES:]:
        frame.notices.append(
            f"Also skipped: {listed([frame.place(number) for number, _ in rest])}."
        )


def skip_receiving(assignment: Assignment, taken: Mapping[str, Column]) -> None:
    """Where a column says Tx or Rx of each row, the receiving ones are no bands."""
    frame = assignment.frame
    marks = [each for each in assignment.columns if _marks_direction(each, frame)]
    if not marks:
        return
    for column in marks:
        column.settled = not column.field

    def receives(cells: list[str]) -> bool:
        return any(direction_of(at(cells, each.heading.index)) == RECEIVE for each in marks)

    shared = [
        c.heading.index for name, c in taken.items() if name not in BAND_NAMES and c not in marks
    ]
    keys = [taken[name].heading.index for name in ("site", "name") if name in taken]
    body, skipped = frame.body, []
    for position, (number, cells) in enumerate(body):
        if not receives(cells):
            continue
        skipped.append(frame.place(number))
        # What both directions share may stand only with the first of the two.
        following = body[position + 1][1] if position + 1 < len(body) else None
        if (
            following
            and not receives(following)
            and any(at(cells, i) for i in keys)
            and all(at(following, index) in ("", at(cells, index)) for index in keys)
        ):
            for index in (each for each in shared if not at(following, each)):
                put(following, index, at(cells, index))
    frame.body = [row for row in body if not receives(row[1])]
    if skipped:
        frame.notices.append(f"{listed(skipped)}: skipped, since receiving sends nothing.")


def _marks_direction(column: Column, frame: Frame) -> bool:
    caption = frame.sideways and column.heading is frame.headings[0]
    if (column.field and not (caption and column.field.is_text)) or column.owner:
        return False
    cells = [cell for cell in column.cells if not has_number(cell)]
    if (frame.sideways and not column.heading.parts) or caption:
        return any(direction_of(cell) == RECEIVE for cell in cells) or all(
            direction_of(cell) == TRANSMIT for cell in cells or [""]
        )
    idle = {RECEIVE, "only", "band"}
    return bool(cells) and all(direction_of(cell) and set(key_of(cell)) <= idle for cell in cells)


def check_stated_units(frame: Frame, taken: Mapping[str, Column]) -> None:
    """A title or footnote such as “Powers are in dBW” must not go unheeded."""
    for number, cells in frame.asides:
        text = " ".join(filter(None, cells))[:1000]
        stated = [
            *_SAYS_UNIT.findall(text.replace("are in ", "in ")),
            *re.findall(r"\(([^()]+)\)", text),
        ]
        for unit in (each for each in stated if is_unit(each) and each != "in"):
            for name, column in taken.items():
                field = column.field
                if not field or not field.is_quantity or not unit_for(field, unit):
                    continue
                said = (
                    column.meaning.unit
                    or column.companions
                    or squash(column.heading.text) == squash(name)
                )
                # Gigahertz and percent are told from the numbers themselves.
                if (
                    said
                    or not field.unit
                    or unit.lower() == "ghz"
                    or same_unit(field, unit, field.unit)
                ):
                    continue
                if any(map(is_bare, column.cells)):
                    message = (
                        f"This speaks of {quote(unit)}, and {quote(column.heading.key)} has no "
                        "unit. Choose that column’s unit, or add it to the heading."
                    )
                    first = next(index for index, cell in enumerate(cells) if cell)
                    frame.errors.append(Problem(number, letter(first), message))


def site_in_title(asides: list[Cells]) -> tuple[int, str] | None:
    """From a line above the table, such as “Site: Reno”."""
    for number, cells in asides:
        text = "\t".join(filter(None, cells))
        if found := re.fullmatch(
            r"(?:site|site name|location|teleport|facility)(?::\s*|\t)([^\t]+)", text, re.I
        ):
            return number, found[1]
    return None
