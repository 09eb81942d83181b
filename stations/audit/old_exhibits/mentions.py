"""Each number in a study's text, with its unit and the words around it."""

import re
from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from stations.inputs.parsers import quantities as q
from stations.inputs.parsers.base import DecimalMark, ParseError
from stations.inputs.parsers.numbers import decimal_mark_of, split_number
from stations.sheets.cells import FileError

MAX_NUMBERS = 10_000
_DIGITS = r"(?:[0-9]{1,3}(?:,[0-9]{3})+(?:\.[0-9]+)?|[0-9]+(?:[.,][0-9]+)?|\.[0-9]+)"
_NUMBER = re.compile(
    rf"(?<![\w^*.])(?<![0-9],)(-?{_DIGITS}(?:[Ee][+-]?[0-9]{{1,2}})?)(?![0-9]|[.,][0-9])"
)
_SQUARED = r"(?: ?(?:²|\^ ?2|2(?![0-9.,]*[0-9])|\?|sq(?:uared)?\b\.?))"
_PER = r"(?:\s*/\s*|\s+per\s+)(?:sq(?:uare|\.)?\s*)?"
# What the parsers have no word for, or would take for something else. The first that fits counts.
_SPELLINGS = {
    "mW/cm²": rf"(?:mw|milliwatts?){_PER}(?:[ce]m|centimet(?:er|re)s?){_SQUARED}?",
    "µW/cm²": rf"(?:[uµμ]w|microwatts?){_PER}(?:cm|centimet(?:er|re)s?){_SQUARED}?",
    "W/m²": rf"(?:w|watts?){_PER}(?:met(?:er|re)s?|m){_SQUARED}?",
    "m²": rf"(?:m|met(?:er|re)s?){_SQUARED}|sq(?:uare|\.)? ?(?:m|met(?:er|re)s?)",
    "cm²": rf"(?:cm|centimeters?){_SQUARED}|sq(?:uare|\.)? ?(?:cm|centimeters?)",
    "other": rf"(?:db[a-z]?|[mk]?w|watts)\s?/\s?(?:[0-9]* ?[km]?hz|k|c?m){_SQUARED}?|[mva]/[sm]"
    rf"|(?:ft|feet|in|mm){_SQUARED}|sq(?:uare|\.)? ?[a-z]+|min(?:ute)?s?|sec(?:ond)?s?|ms|hours?",
}
_UNITS = {unit: re.compile(rf"(?:{each})(?![a-z])", re.I) for unit, each in _SPELLINGS.items()}
_WORD = re.compile(r"[A-Za-zµ]+(?![\w(=])|[°%]")
_AREAS = {"m²": 1.0, "cm²": 1e-4}
_QUANTITIES: dict[str, q.Quantity] = {
    "density": q.DENSITY,
    "length": q.LENGTH,
    "frequency": q.FREQUENCY,
    "power": q.POWER,
    "decibels": q.GAIN,
    "percent": q.FRACTION,
    "angle": q.ANGLE,
}
_COUNTED = re.compile(
    r"(?:\b(?:eq(?:uation)?s?|tables?|pages?|pp?|fig(?:ure)?|notes?|no|bulletin|section|oet|ost"
    r"|edition|exhibit|part|step|item|rev|lines?|rows?|col(?:umn)?)\b\.?[ -]?|[#§] ?)$",
    re.I,
)
_IN_A_FORMULA = re.compile(
    r" ?(?:[*/×÷^+²³(πλη]|x |CFR|pi\b|log|-[0-9 ]|[A-Za-z]{1,2}\b(?!/a)(?<!at|in|is|to|or))"
)
_RESTATES = re.compile(r"(?:[\s=/(),;≈~]|\([0-9]+\)|or|about|approx\w*\.?|i\.e\.)*")
_LIMIT = re.compile(r"[<≤( ]*[15](?:\.0)? ?mW", re.I)
_BELOW = re.compile(r"<=? ?$")
_SENTENCE_END = re.compile(r"(?<=[a-z0-9²)%][.!?])\s+(?=[A-Z])|\n\s*\n")
_LOOKED_BACK_LINES, _TABLE_LINES = 5, 60


class Cell(NamedTuple):
    left: int
    right: int
    text: str


@dataclass(eq=False)
class Mention:
    start: int
    end: int
    line: int
    digits: str  # as printed
    number: float
    unit: str = ""
    other: "Mention | None" = None  # the second of “5.5 x 2.4 m”, or of a range
    restates: "Mention | None" = None  # the one before it, in another unit
    label: list[str] = field(default_factory=list)  # cells since the last value, the nearest first
    before: list[str] = field(default_factory=list)  # lines since then, the nearest first
    last: "Mention | None" = None  # that value
    is_bare: bool = False  # as it is printed, whatever unit its label or column has
    is_set_apart: bool = False  # as a result is: alone in its cell, or after “=” or “:”
    row_unit: str = ""  # which holds for the values after it too
    column: str = ""  # the headings above it
    column_at: tuple[int, int] | None = None  # which tells one column from another
    is_named_by_column: bool = False  # and not by its row
    wrapped: str = ""  # the rest of its row's label, on the next line
    lead: str = ""  # its sentence, up to it
    trail: str = ""  # and from it on
    around: tuple[str, ...] = ()  # some lines before it, and some after
    rest: str = ""  # of its cell
    is_prose: bool = False

    @property
    def text(self) -> str:
        return f"{self.digits} {self.unit}".strip()

    @property
    def is_limit(self) -> bool:
        return self.kind == "density" and self.value in (1, 5)

    @property
    def row(self) -> list["Mention"]:
        """It, and those before it in its line, the nearest first."""
        row = [self]
        while (last := row[-1].last) and last.line == self.line and len(row) < 100:
            row.append(last)
        return row

    @property
    def kind(self) -> str:
        return _kind_of(self.unit)

    @property
    def value(self) -> float:
        """In the unit of its kind's fields."""
        if quantity := _QUANTITIES.get(self.kind):
            try:
                return quantity.convert(self.number, self.unit, "")
            except ParseError:
                return 0.0
        return self.number * _AREAS.get(self.unit, 1)


@cache
def _kind_of(unit: str) -> str:
    known = (kind for kind, quantity in _QUANTITIES.items() if quantity.knows(unit))
    return "area" if unit in _AREAS else next(known, "other" if unit else "bare")


def unit_at(text: str, position: int) -> tuple[str, int]:
    """The unit that starts there, or nothing, and where it ends."""
    for unit, pattern in _UNITS.items():
        if found := pattern.match(text, position):
            return unit, found.end()
    found = _WORD.match(text, position)
    word = found[0] if found else ""
    is_preposition = word.lower() == "in" and re.match(r"..\s\w", text[position : position + 4])
    if found and word.lower() not in ("o", "mi") and not is_preposition:
        spelled = "%" if word.lower() == "percentage" else word
        if any(quantity.knows(spelled) for quantity in _QUANTITIES.values()):
            return spelled, found.end()
    return "", position


def unit_in(label: str) -> str:
    """That of a label such as “Power (W)”, “Frequency in GHz” or “mW/cm²” alone."""
    for start in reversed([m.end() for m in re.finditer(r"^|[(\[]\s*|\bin |, | ", label)]):
        unit, end = unit_at(label, start)
        is_bracketed = label[:start].rstrip().endswith(("(", "[")) and re.match(
            r" ?[)\]]", label[end:]
        )
        is_last = not label[end:].strip(" :=") and not re.search(r"[0-9/*] ?$", label[:start])
        if unit and (is_bracketed or (is_last and (not start or len(unit) > 1))):
            return unit
    return ""


class Page:
    """A text's lines, and the cells that wide gaps part them into."""

    def __init__(self, text: str) -> None:
        self.text, self.lines = text, text.split("\n")
        self.starts = [0, *accumulate(len(line) + 1 for line in self.lines)]
        self.cells = [
            [Cell(*found.span(), found[0]) for found in re.finditer(r"\S+(?: \S+)*", line)]
            for line in self.lines
        ]
        self._has_values = [
            any(_is_a_value(cell) and not _LIMIT.match(cell.text) for cell in cells)
            or any(re.search(r"= *[0-9.]", cell.text) for cell in cells)
            for cells in self.cells
        ]
        self._sentences = [0, *(found.end() for found in _SENTENCE_END.finditer(text)), len(text)]

    def mentions(self) -> list[Mention]:
        found: list[Mention] = []
        for mention in self._joined(self._numbers()):
            if mention.unit or self._stands_alone(mention):
                self._place(mention, found[-1] if found else None)
                # A row's or a section's number parts no label from its value.
                if mention.unit or mention.label or len(mention.digits) > 2:
                    found.append(mention)
        return found

    def _numbers(self) -> Iterator[Mention]:
        matches = list(_NUMBER.finditer(self.text))
        if len(matches) > MAX_NUMBERS:
            raise FileError(
                f"The text has over {MAX_NUMBERS:,} numbers, far more than a study has."
            )
        mark, taken = decimal_mark_of((m[1] for m in matches), semicolons=False), 0
        mark = mark if mark is DecimalMark.COMMA else DecimalMark.POINT
        for match in (each for each in matches if len(each[1]) < 25):
            start, end = match.span()
            if start < taken or _COUNTED.search(self.text, max(start - 12, 0), start):
                continue
            number = split_number(match[1], mark)[0]
            unit, unit_end = self._unit_after(end)
            below = _BELOW.search(self.text, max(start - 3, 0), start)
            digits = match[1] if "," not in match[1] else format(number, "f")
            line, taken = bisect(self.starts, start) - 1, unit_end if unit else end
            yield Mention(start, taken, line, "<" * bool(below) + digits, float(number), unit)

    def _unit_after(self, position: int) -> tuple[str, int]:
        """A word in the next cell or line may only look like a unit, as in “Min. elevation”."""
        gap = re.match(r"-| ?\(|\s*", self.text[position : position + 200])
        assert gap
        unit, end = unit_at(self.text, position + gap.end())
        rest = self.text[end : end + 3]
        if "(" in gap[0]:
            return (unit, end + 1) if rest.startswith(")") else ("", position)
        is_plain = re.fullmatch(r".*[/²].*|[MG]Hz|dB[iWm]|m|meters|cm|feet|watts", unit)
        is_alone = re.match(r"\.?(?:$|\n| {2}| ?[/(])", rest)
        if gap[0].count("\n") > (unit not in _AREAS) or (
            gap[0].strip(" -") + gap[0][1:] and not (is_plain or is_alone)
        ):
            return "", position
        return unit, end

    def _joined(self, mentions: Iterator[Mention]) -> list[Mention]:
        found: list[Mention] = []
        for mention in mentions:
            first = found[-1] if found and not found[-1].other else None
            between = self.text[first.end : mention.start].lower() if first else "?"
            is_size = mention.kind in ("length", "bare") and between.strip() in ("x", "×", "by")
            is_range = mention.kind in ("frequency", "bare") and between.strip() in ("-", "to")
            if first and len(between) < 5 and (is_size or is_range):
                first.other, first.end, first.unit = (
                    mention,
                    mention.end,
                    first.unit or mention.unit,
                )
                continue
            if first and not first.unit and between.split() in (["and"], ["or"]):
                first.unit = mention.unit
            found.append(mention)
        return found

    def _stands_alone(self, mention: Mention) -> bool:
        before = self.text[max(mention.start - 2, 0) : mention.start]
        after = self.text[mention.end : mention.end + 8]
        is_bracketed = before.endswith("(") and after.startswith(")")
        return not (
            re.search(r"[*/×÷^+] ?$|[A-Za-z]-$", before)
            or _IN_A_FORMULA.match(after)
            or after[:1].isalpha()
            or (is_bracketed and mention.digits.isdecimal())
        )

    def _place(self, mention: Mention, last: Mention | None) -> None:
        text, line, offset = self.text, mention.line, self.starts[mention.line]
        since = last.end if last else 0
        own = text[max(since, offset) : mention.start]
        mention.last, mention.label = (
            last,
            re.split(r" {2,}", own.strip())[::-1] if own.strip() else [],
        )
        above = text[max(since, self.starts[max(line - 3 * _LOOKED_BACK_LINES, 0)]) : offset]
        mention.before = [each for each in map(str.strip, above.split("\n")[::-1]) if each]
        del mention.before[_LOOKED_BACK_LINES:]
        sentence = bisect(self._sentences, mention.start)
        lead = text[max(self._sentences[sentence - 1], mention.start - 300) : mention.start]
        trail = text[mention.end : min(self._sentences[sentence], mention.end + 200)]
        mention.lead, mention.trail = " ".join(lead.split()), " ".join(trail.split())
        around = (
            text[max(mention.start - 400, 0) : mention.start],
            text[mention.end : mention.end + 200],
        )
        mention.around = tuple(" ".join(each.split()) for each in around)
        mention.rest = re.split(r" {2,}|\n", text[mention.end : mention.end + 200])[0]
        mention.is_prose = _is_prose(own, mention.rest, text[offset : mention.start])

        cells = self.cells[line]
        index = next(i for i, cell in enumerate(cells) if cell.right > mention.start - offset)
        if not mention.is_prose:
            if not own.rstrip().endswith("=") or len(cells) > 3:  # an equation is in no table
                self._find_column(mention, cells, index)
            below = self.cells[line + 1] if line + 1 < len(self.cells) else []
            if below and below[0].right < cells[index].left and not self._has_values[line + 1]:
                mention.wrapped = below[0].text if re.search("[A-Za-z]{3}", below[0].text) else ""
        mention.is_bare = not mention.unit
        mention.is_set_apart = not mention.is_prose and (
            _is_a_value(cells[index]) or bool(re.search(r"[=:] *[<≤]? *$", own)) or not mention.rest
        )
        if mention.is_bare and (mention.is_set_apart or len(cells) == 1):
            mention.unit = self._unit_apart(mention, cells, index)
        if mention.other and not mention.other.unit:
            mention.other.unit = mention.unit
        is_alike = last and last.kind == mention.kind != "bare" and last.unit != mention.unit
        if last and is_alike and _RESTATES.fullmatch(text[last.end : mention.start][:400]):
            mention.restates = last.restates or last

    def _unit_apart(self, mention: Mention, cells: list[Cell], index: int) -> str:
        """In its label, in a cell of its row, or in its column's heading."""
        last = mention.last
        if mention.is_prose:
            found = re.match(r"\(([^()]{1,12})\)", mention.trail)
            return unit_in(found[1]) if found else ""
        labels = mention.label or (mention.before[:1] if len(cells) == 1 else [])
        after = next((cell.text for cell in cells[index + 1 :] if not _is_a_value(cell)), "")
        unit, end = unit_at(after, 0)
        own = [*(unit_in(each.rstrip(" =:")) for each in labels), unit if end == len(after) else ""]
        is_next = last and last.line == mention.line and not mention.label
        mention.row_unit = next(filter(None, own), last.row_unit if last and is_next else "")
        return mention.row_unit or (unit_in(mention.column) if _is_a_value(cells[index]) else "")

    def _find_column(self, mention: Mention, row: list[Cell], index: int) -> None:
        """Up through the table's rows, to the lines that head it."""
        headings: list[str] = []
        lines = range(mention.line - 1, max(mention.line - _TABLE_LINES, -1), -1)
        for line in (each for each in lines if self.cells[each]):
            cells = self.cells[line]
            is_sentence = len(cells) == 1 and len(cells[0].text.split()) > 9
            if is_sentence or len(headings) == 5 or (headings and self._has_values[line]):
                break
            is_heading = not self._has_values[line] and (len(row) > 1 or row[0].left > 20)
            if is_heading and (cell := _over(cells, row, index)):
                headings.append(cell.text)
                mention.column_at = mention.column_at or (line, cell.left)
        mention.column = " ".join(reversed(headings))


def _is_a_value(cell: Cell) -> bool:
    found = re.match(rf"[=<≤~ ]*-?{_DIGITS}(?:[Ee][+-]?[0-9]+| ?[-x] ?{_DIGITS})? ?", cell.text)
    return bool(found and len(cell.text) - unit_at(cell.text, found.end())[1] < 2)


def _over(headings: list[Cell], row: list[Cell], index: int) -> Cell | None:
    cell = row[index]

    def apart(one: Cell, other: Cell) -> int:
        return max(one.left, other.left) - min(one.right, other.right)

    nearest = min(
        headings, key=lambda each: (max(apart(each, cell), -1), abs(each.left - cell.left))
    )
    if len(headings) == 1 and index and nearest.left <= row[0].right:
        return None  # a title, or more of a label
    if apart(nearest, cell) >= 0 and len(headings) == len(row):
        return headings[index]
    is_anothers = index and apart(nearest, row[0]) < 0 and apart(nearest, cell) >= 0
    is_anothers = is_anothers or min(row, key=lambda each: apart(nearest, each)) is not cell
    is_over = apart(nearest, cell) < 0 or (apart(nearest, cell) < 10 and not is_anothers)
    return nearest if is_over else None


def _is_prose(label: str, rest: str, line: str) -> bool:
    """`label` and `rest` are what its line has before and after a value."""
    words_after = len(re.findall(r"\b[a-z]{2,}\b", re.sub(r"\(.*?\)", "", rest)))
    if re.search(r"(?:[=:;]| {2})[ <≤]*$", label) and line.strip():
        return words_after > 4 or len(re.split(r" {2,}", label.strip())[-1].split()) > 14
    if words_after > 1 or (rest.startswith((",", ".")) and bool(line.strip())):
        return True
    goes_on = re.match(r" *[a-z]{2}", line) or re.search(r"\b(a|an|the|of|is) $", label)
    return len(label.split()) > 9 or bool(goes_on)
