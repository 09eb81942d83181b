"""A workbook's number with all its digits, and with the unit, sign or letter that its format shows.

The codes are those of ECMA-376 part 1, section 18.8.31, which .xls and .xlsx share.
"""

import math
import operator
import re
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

from stations.inputs.parsers.numbers import Exact, plain
from stations.sheets.cells import Dated, error_cell

_TOKEN = re.compile(
    r'"[^"]*"?|\\.|[_*].|\[[^\]]*\]|general|AM/PM|(?<=[0#?.])E[+-]0+|.', re.I | re.S
)
_CONDITION = re.compile(r"\[(<=|>=|<>|!=|<|>|=) ?(-?[0-9]+(?:\.[0-9]+)?)\]")
_COMPARE = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
    "!=": operator.ne,
}
_HEMISPHERE = re.compile(r"(?<![a-z])(?:north|south|east|west|[nsew])(?![a-z])", re.I)


@dataclass(frozen=True)
class _Section:
    before: str = ""
    after: str = ""
    picture: tuple[str, ...] = ()  # the placeholders, and quoted, the texts between them
    scale: float = 1
    kind: str = "number"  # or date, time or text; or none, which shows no value
    condition: tuple[str, float] | None = None


def show_number(value: float, code: str, from_1904: bool = False) -> str:
    if not math.isfinite(value):
        return error_cell("#NUM!")
    if not code or code == "General":
        return Exact(_digits(value))
    sections = [each for each in _sections(code) if each.kind != "text"] or [_Section()]
    section = _section_for(value, sections)
    if section.kind == "date":
        return _date(value, from_1904)
    before, after = section.before, section.after
    if value < 0 and section is not sections[0]:
        before, after = _negative_affixes(section, sections[0])
    # The letter is then the sign: a sheet may count west as positive.
    lettered = section is not sections[0] and re.fullmatch(r"[° ]*[NE][. ]*", before + after)
    sign = "-" if value < 0 and not lettered else ""
    size = abs(value) * section.scale
    digits = _sexagesimal(size * 24) if section.kind == "time" else _pictured(size, section)
    gap = "" if after.startswith("%") else " "
    return Exact(f"{before}{sign}{digits}{gap}{after.strip()}".strip())


def show_text(text: str, code: str) -> str:
    text = text.strip()
    if text and "@" in code:
        for section in _sections(code):
            if section.kind == "text":
                return f"{section.before}{text}{section.after}".strip()
    return text


def _digits(value: float) -> str:
    return plain(float(f"{value:.15g}"))


def _section_for(value: float, sections: list[_Section]) -> _Section:
    if any(each.condition for each in sections):
        found = next(
            (
                each
                for each in sections
                if not each.condition or _COMPARE[each.condition[0]](value, each.condition[1])
            ),
            _Section(),
        )
    else:
        index = 0 if value > 0 else 1 if value < 0 else 2
        found = sections[index if index < len(sections) else 0]
    if found.kind == "none":  # a dash for zero, say
        return next((each for each in sections if each.kind != "none"), _Section())
    return found


def _negative_affixes(section: _Section, positive: _Section) -> tuple[str, str]:
    """Without the brackets or minus that stand for the sign."""
    before = re.sub(r"[-−(]", "", section.before).lstrip()
    after = section.after.replace(")", "") if "(" in section.before else section.after
    after = after.strip().removesuffix("-")
    if before or after or _HEMISPHERE.search(positive.before + positive.after):
        return before, after
    return positive.before, positive.after


def _pictured(size: float, section: _Section) -> str:
    whole, _, decimals = _digits(size).partition(".")
    picture = section.picture
    point = picture.index(".") if "." in picture else len(picture)
    if section.scale == 1:  # the zeros tell an audit how exact a value is
        decimals = decimals.ljust(picture[point:].count("0"), "0")
    if section.before.strip() or any(part.startswith('"') for part in picture[:point]):
        whole = _spread(whole, picture[:point])
    return f"{whole}.{decimals}" if decimals else whole


def _spread(whole: str, picture: tuple[str, ...]) -> str:
    """Digits fill their places from the right, as 393146 does in 00°00'00."""
    shown = ""
    for part in reversed(picture):
        if part.startswith('"'):
            shown = (part[1:] if whole or part[1:].strip() else "") + shown
        else:
            shown, whole = (whole[-1:] or ("0" if part == "0" else "")) + shown, whole[:-1]
    return whole + shown


def _sexagesimal(hours: float) -> str:
    """A spreadsheet takes 39:31:46.2 for a time, and some keep their coordinates so."""
    minutes, seconds = divmod(round(hours * 3600, 5), 60)
    return f"{int(minutes // 60)}:{int(minutes % 60):02}:{plain(round(seconds, 5))}"


def _date(days: float, from_1904: bool) -> str:
    try:
        start = date(1904, 1, 1) if from_1904 else date(1899, 12, 30)
        return Dated((start + timedelta(days=math.floor(days))).isoformat())
    except OverflowError:
        return error_cell("#VALUE!")


@lru_cache(maxsize=1024)
def _sections(code: str) -> tuple[_Section, ...]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:255]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    return tuple(map(_section, sections))


def _section(tokens: list[str]) -> _Section:
    found = next(filter(None, map(_CONDITION.fullmatch, tokens)), None)
    condition = (found[1], float(found[2])) if found else None
    bare = [token.lower() for token in tokens]
    places = [i for i, token in enumerate(bare) if token in ("0", "#", "?", "general", "@")]
    clock = [i for i, token in enumerate(bare) if re.fullmatch(r"[hms]|\[(h+|m+|s+)\]", token)]
    # Some programs write a unit without quotation marks, as in 0.0 dBm: that is no date.
    if not places and ({"d", "y"} & set(bare) or {bare[i] for i in clock} == {"m"}):
        return _Section(kind="date", condition=condition)
    if clock and (not places or clock[0] < places[0]):
        side = _HEMISPHERE.search("".join(map(_literal, tokens[max(clock + places) + 1 :])))
        return _Section(after=side[0] if side else "", kind="time", condition=condition)
    if not places:
        return _Section(kind="none", condition=condition)

    start, end = places[0], places[-1] + 1
    start -= tokens[start - 1 : start] == ["."]
    scale = 100.0 ** tokens.count("%")
    while end < len(tokens) and re.fullmatch(r"[,.]|[eE][+-]0+", tokens[end]):
        scale /= 1000 if tokens[end] == "," else 1
        end += 1
    inner = tokens[start:end]
    if "/" in inner:  # a fraction
        while tokens[end : end + 1] and tokens[end].isdigit():
            end += 1
        inner = []
    elif denominator := re.match(r"/[0-9]+", "".join(tokens[end:])):
        end, inner = end + len(denominator[0]), []
    elif any(token[0] in "eE" and len(token) > 1 for token in inner):
        inner = []
    picture = tuple(
        token if token in "0#?." else f'"{_literal(token)}'
        for token in inner
        if token.lower() not in (",", "general", "@")
    )
    before, after = ("".join(map(_literal, part)) for part in (tokens[:start], tokens[end:]))
    kind = "text" if "@" in tokens else "number"
    return _Section(before.lstrip(), after, picture, scale, kind, condition)


def _literal(token: str) -> str:
    if token[0] == '"':
        return token[1:].removesuffix('"')
    if token[0] == "\\":
        return token[1:]
    if token.startswith("[$"):  # a currency, which some use for a unit, and a locale
        return token[2:-1].partition("-")[0]
    return "" if token[0] in "_*[" else token
