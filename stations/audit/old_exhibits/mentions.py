"""Each number in a study's text, with its unit and the words around it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from stations.inputs.parsers.base import DecimalMark
from stations.inputs.parsers.numbers import decimal_mark_of, split_number
from stations.sheets.cells import FileError
from stations.sheets.meanings.aliases import RECEIVE, TRANSMIT, words_of

from .page import DIGITS, Cell, Page
from .units import converted, kind_of, length_of, unit_at, unit_in

MAX_NUMBERS = 5000
_NUMBER = re.compile(
    rf"(?<![\w^*.])(?<![0-9],)(-?{DIGITS}(?:[Ee][+-]?[0-9]{{1,2}})?)(?![0-9]|[.,][0-9])"
)
# Numbers in several parts. A space within one counts only where nothing else shares its cell.
_MIXED = re.compile(
    r"""(?:[0-9]+[ -])?[0-9]{1,2}/[0-9]{1,2} ?(?:in(?:ch(?:es)?)?\b|ft\b|feet|")"""
    r"""|[0-9]+ ?(?:'|ft\.?|feet|foot)[ -]?[0-9]{1,2}(?:\.[0-9]+)? ?(?:"|in(?:ch(?:es)?)?\b)"""
)
_SPACED = re.compile(r"[0-9]{1,2}(?: [0-9]{3}(?:\.[0-9]+)?|\. [0-9]+)(?= ?[A-Za-z%°])")
_OPENS_A_CELL = re.compile(r"(?:[:=] *|\S {2,})$")
_COUNTED = re.compile(
    r"(?:\b(?:eq(?:uation)?s?|tables?|pages?|pp?|fig(?:ure)?|notes?|no|bulletin|section|oet|ost"
    r"|edition|exhibit|part|step|item|rev|lines?|rows?|col(?:umn)?)\b\.?[ -]?"
    r"(?:[0-9]+(?:,| and| to) )*|[#§] ?)$",
    re.I,
)
_IN_A_FORMULA = re.compile(
    r" ?(?:[*/×÷^+²³πλη]|\((?![<0-9., ]+%)|x |CFR|pi\b|log|-[0-9 ]"
    r"|[A-Za-z]{1,2}\b(?!/a)(?<!at|in|is|to|or))"
)
_RESTATES = re.compile(r"(?:[\s=/(),;≈~]|\([0-9]+\)|or|about|approx\w*\.?|i\.e\.)*")
_BELOW = re.compile(r"<=? ?$")
_BY = re.compile(r" ?[x×] ?|\s(?:(?:wide|long|high|tall)\s)?(?:by|x)\s")
_NOTHING = re.compile(r"-+|n/?a|none", re.I)
_LINES_BEFORE = 5


@dataclass(eq=False)
class Mention:
    start: int
    end: int
    line: int
    digits: str  # as printed
    number: float
    unit: str = ""
    is_bare: bool = False  # as it is printed, whatever unit its label or column has
    row_unit: str = ""  # its label's, which holds for the values after it too
    other: "Mention | None" = None  # the second of “5.5 x 2.4 m”, or of a range
    last: "Mention | None" = None  # the value before it
    restates: "Mention | None" = None  # an earlier one, in another unit

    label: list[str] = field(default_factory=list)  # cells since the last value, the nearest first
    before: list[str] = field(default_factory=list)  # lines since then, the nearest first
    rest: str = ""  # of its cell
    wrapped: str = ""  # the rest of its row's label, on the next line
    column: str = ""  # the headings above it
    column_at: tuple[int, int] | None = None
    lead: str = ""  # its sentence, up to it
    trail: str = ""  # and from it on
    around: tuple[str, ...] = ()  # some lines before it, and some after

    is_prose: bool = False
    is_set_apart: bool = False  # as a result is: alone in its cell, or after “=” or “:”
    is_named_by_column: bool = False  # and not by its row
    is_beside_a_gap: bool = False  # its row says that another column has no such value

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
        return kind_of(self.unit)

    @property
    def value(self) -> float:
        return converted(self.number, self.unit)


def mentions(page: Page) -> list[Mention]:
    """Without the numbers in formulas, and those of pages, rows and equations."""
    found: list[Mention] = []
    for mention in _joined(page, _numbers(page)):
        if mention.unit or _stands_alone(page.text, mention):
            mention.last = found[-1] if found else None
            _find_words(page, mention)
            _find_cell(page, mention)
            _find_restated(page.text, mention)
            if mention.unit or mention.label or len(mention.digits) > 2:
                found.append(mention)
    return found


def _numbers(page: Page) -> Iterator[Mention]:
    text = page.text
    matches = [each for each in _NUMBER.finditer(text) if len(each[1]) < 25]
    if len(matches) > MAX_NUMBERS:
        raise FileError(f"The text has over {MAX_NUMBERS:,} numbers, far more than a study has.")
    mark, taken = decimal_mark_of((each[1] for each in matches), semicolons=False), 0
    mark = mark if mark is DecimalMark.COMMA else DecimalMark.POINT
    for match in matches:
        start, end = match.span()
        if start < taken or _COUNTED.search(text, max(start - 24, 0), start):
            continue
        if mixed := _MIXED.match(text, start):
            meters, taken = round(length_of(mixed[0]), 4), mixed.end()
            yield Mention(start, taken, page.line_at(start), f"{meters:g}", meters, "m")
            continue
        digits = match[1]
        if (spaced := _SPACED.match(text, start)) and _OPENS_A_CELL.search(
            text, max(start - 200, 0), start
        ):
            digits, end = spaced[0].replace(" ", ""), spaced.end()
        number = split_number(digits, mark)[0]
        digits = format(number, "f") if "," in digits else digits
        digits = "<" * bool(_BELOW.search(text, max(start - 3, 0), start)) + digits
        unit, taken = _unit_after(text, end)
        yield Mention(start, taken, page.line_at(start), digits, float(number), unit)


def _unit_after(text: str, position: int) -> tuple[str, int]:
    """A word in the next cell or line may only look like a unit, as in “Min. elevation”."""
    gap = re.match(r"[-·]| ?\(|\s*", text[position : position + 200])
    assert gap
    unit, end = unit_at(text, position + gap.end())
    rest = text[end : end + 3]
    if "(" in gap[0]:
        return (unit, end + 1) if unit and rest.startswith(")") else ("", position)
    is_plain = re.fullmatch(r".*[/²].*|[MG]Hz|dB[iWm]|m|meters|cm|feet|watts", unit)
    is_plain_cell = re.match(r"$|\n| [/(]", rest)
    is_near = (
        gap[0] in ("", " ", "-", "·") or is_plain or re.match(r"\.?(?:$|\n| {2}| ?[/(])", rest)
    )
    # Some converters put each cell in a paragraph of its own.
    is_alone = re.search(r"\n *[-0-9.,]+$", text[max(position - 30, 0) : position])
    is_below = gap[0].count("\n") > (2 if is_alone and is_plain_cell else kind_of(unit) != "area")
    return (unit, end) if unit and is_near and not is_below else ("", position)


def _joined(page: Page, numbers: Iterator[Mention]) -> list[Mention]:
    text, found = page.text, list[Mention]()
    for mention in numbers:
        first = found[-1] if found and not found[-1].other else None
        between = text[first.end : mention.start].lower() if first else ""
        is_size = mention.kind in ("length", "bare") and _BY.fullmatch(between)
        is_range = mention.kind in ("frequency", "bare") and re.fullmatch(r" ?-\s?|\sto\s", between)
        if first and (is_size or is_range):
            first.other, first.end, first.unit = mention, mention.end, first.unit or mention.unit
            continue
        if first and between.strip(" ") == "/" and (sent := _sent(page, first, mention)):
            unit = sent.unit or mention.unit
            found[-1] = replace(sent, start=first.start, end=mention.end, unit=unit)
            continue
        if first and not first.unit and between.split() in (["and"], ["or"]):
            first.unit = mention.unit
        found.append(mention)
    return found


def _sent(page: Page, first: Mention, second: Mention) -> Mention | None:
    """Of two gains under a label such as “Gain, Tx / Rx”, the one that is transmitted."""
    label = page.text[max(first.start - 200, 0) : first.start].rpartition("\n")[2]
    if "gain" not in label.lower():
        label = " ".join(page.column_over(first.line, page.cell_at(first.start)).headings)
    pair = re.search(r"[A-Za-z]+ ?/ ?[A-Za-z]+", label)
    sides = words_of(pair[0]) if pair and label.count("/") == 1 else ()
    are_gains = "gain" in label.lower() and {first.kind, second.kind} <= {"bare", "decibels"}
    if are_gains and set(sides) == {TRANSMIT, RECEIVE}:
        return first if sides[0] == TRANSMIT else second
    return None


def _stands_alone(text: str, mention: Mention) -> bool:
    before = text[max(mention.start - 2, 0) : mention.start]
    after = text[mention.end : mention.end + 12]
    is_bracketed = before.endswith("(") and after.startswith(")") and mention.digits.isdecimal()
    is_in_a_formula = re.search(r"[*/×÷^+] ?$|[A-Za-z]-$", before) or _IN_A_FORMULA.match(after)
    return not (is_bracketed or is_in_a_formula or after[:1].isalpha())


def _find_words(page: Page, mention: Mention) -> None:
    text, start, end = page.text, mention.start, mention.end
    since, offset = mention.last.end if mention.last else 0, page.starts[mention.line]
    own = text[max(since, offset, start - 1000) : start]
    if since > offset and own.rstrip().endswith(("=", ":")):
        own = own.rpartition("; ")[2]  # the words before that are the last value's
    mention.label = re.split(r" {2,}", own.strip())[::-1] if own.strip() else []
    above = text[max(since, page.starts[max(mention.line - 3 * _LINES_BEFORE, 0)]) : offset]
    mention.before = [*filter(None, map(str.strip, above.split("\n")[::-1]))][:_LINES_BEFORE]
    first, last = page.sentence_at(start)
    spans = (max(first, start - 300), start), (end, min(last, end + 200))
    around = (max(start - 400, 0), start), (end, end + 200)
    mention.lead, mention.trail, *others = (" ".join(text[a:b].split()) for a, b in spans + around)
    mention.around = tuple(others)
    mention.rest = re.split(r" {2,}|\n", text[end : end + 200])[0]
    line = text[max(offset, start - 1000) : start]
    mention.is_prose = _is_prose(own, mention.rest, line) or page.runs_on(mention.line)


def _is_prose(label: str, rest: str, line: str) -> bool:
    """`label` and `rest` are what its line has before and after a value."""
    words_after = len(re.findall(r"\b[a-z]{2,}\b", re.sub(r"\(.*?\)", "", rest)))
    if len(re.split(r" {2,}", line)[-1].split()) > 30:
        return True
    if re.search(r"(?:[=:;]| {2})[ <≤]*$", label) and line.strip():
        return words_after > 4 or len(re.split(r" {2,}", label.strip())[-1].split()) > 14
    if words_after > 1 or (rest.startswith((",", ".")) and bool(line.strip())):
        return True
    goes_on = re.match(r" *[a-z]{2}", line) or re.search(
        r"^[.,]? [a-z]{2}|\b(a|an|the|of|is) $", label
    )
    return len(label.split()) > 9 or bool(goes_on)


def _find_cell(page: Page, mention: Mention) -> None:
    """What its place in a table or a list says of it."""
    line, cells = mention.line, page.cells[mention.line]
    index = page.cell_at(mention.start)
    mention.is_bare = not mention.unit
    if mention.is_prose:
        return
    label, headings = "".join(mention.label[:1]), list[str]()
    if not label.endswith("=") or len(cells) > 3:  # an equation is in no table
        headings, mention.column_at = page.column_over(line, index)
    mention.column, mention.wrapped = " ".join(headings), page.label_under(line, cells[index])
    mention.is_beside_a_gap = any(_NOTHING.fullmatch(cell.text) for cell in cells[1:100])
    is_after_label = re.search(r"[=:] *[<≤]?$", label)
    mention.is_set_apart = bool(cells[index].is_value or is_after_label or not mention.rest)
    # A unit in the next line is that line's own, if this one's label has one.
    is_open = mention.is_bare or "\n" in page.text[mention.start : mention.end]
    if is_open and (mention.is_set_apart or len(cells) == 1):
        mention.row_unit = _unit_of_row(mention, cells, index)
        if mention.row_unit and not mention.is_bare:
            mention.end = page.text.index("\n", mention.start)
        # Of a column's headings, one with words is surer to be its own than a unit alone.
        worded = (unit_in(each) for each in headings if re.match("[A-Za-z]{2}", each))
        headed = [*worded, unit_in(mention.column)] if cells[index].is_value else []
        mention.unit = next(filter(None, (mention.row_unit, mention.unit, *headed)), "")
    if mention.other and not mention.other.unit:
        mention.other.unit = mention.unit


def _unit_of_row(mention: Mention, cells: list[Cell], index: int) -> str:
    labels = mention.label or (mention.before[:1] if len(cells) == 1 else [])
    after = next((cell.text for cell in cells[index + 1 : index + 30] if not cell.is_value), "")
    unit, end = unit_at(after, 0)
    own = [*(unit_in(each.rstrip(" =:")) for each in labels), unit if end == len(after) else ""]
    earlier = [each.row_unit for each in mention.row[1:2] if not mention.label]
    return next(filter(None, (*own, *earlier)), "")


def _find_restated(text: str, mention: Mention) -> None:
    last = mention.last
    if last and last.kind == mention.kind != "bare" and last.unit != mention.unit:
        between = text[last.end : mention.start]
        mention.restates = (last.restates or last) if _RESTATES.fullmatch(between[:400]) else None
