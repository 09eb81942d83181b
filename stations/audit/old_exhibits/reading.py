"""An old exhibit, read into the boxes of the audit's form."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from stations.audit.replay import DENSITIES, QUANTITIES
from stations.audit.wording import PREFIX
from stations.inputs.parsers.base import Context, ParseError, quote
from stations.inputs.vocabulary import FIELDS
from stations.sheets.cells import FileError

from .antennas import CORE, by_antenna
from .candidates import Candidate
from .documents import text_of
from .inputs import Fit, fit_inputs
from .labels import candidates as labeled_numbers
from .page import Page
from .results import fit_results

_OF_A_STUDY = re.compile(r"radiation|exposure|hazard|power\s+(?:flux\s+)?densit|bulletin|oet", re.I)
# All of it, up to its side or to the end of its cell: a part would be another place.
_COORDINATE = (
    r"\b[.:=, ]*+(?:\(\w+ ?\w*\)[:= ]*+)?([NSEW-]? ?[0-9](?:[-0-9:°'′\"]|[.,](?=[0-9])"
    r"| {1,2}(?=[0-9])| ?(?i:deg(?:rees)?|min(?:utes)?|sec(?:onds)?)\b\.?){0,40}+"
    r"(?: {0,2}[NSEW](?:orth|outh|ast|est)?\b|(?=[.,;)]?(?:$|\n| {2}| (?i:(?:west )?lon)))))"
)
# Whose state or position it is, by the last of these words before it.
_WHOSE = re.compile(
    r"(satellite|orbit|\barc\b|mailing|applicant|contact|licensee)|site|location|station|antenna",
    re.I,
)
_NORTH_OR_SOUTH = r"(?<![A-Za-z.'])(?:(?i:north|south)|[NS])\b"
_EAST_OR_WEST = r"(?<![A-Za-z.'])(?:(?i:east|west)|[EW])\b"
_BOTH = r"(?i:(?<!UTM )(?<!plane )(?<!grid )coordinates)"
# What can stand before a label in its line. After any other word, “South” may end a place's name.
_BEFORE_A_LABEL = re.compile(r"(?:^|[\n,;:(]|  |site|station|antenna) ?\Z", re.I)
_OF_THE_SITE = {
    "state": r"\bState: *([A-Za-z]+(?: (?:[A-Z][a-z]+))?)",
    "latitude": rf"(?:{_NORTH_OR_SOUTH}\.? )?\b(?:(?i:lat(?:itude)?)|{_BOTH}){_COORDINATE}",
    "longitude": rf"(?:(?:{_EAST_OR_WEST}\.? )?\b(?i:long?(?:itude)?)"
    rf"|\b{_BOTH}.{{5,50}}?{_NORTH_OR_SOUTH}){_COORDINATE}",
}
_SIDES = {"latitude": _NORTH_OR_SOUTH, "longitude": _EAST_OR_WEST}
_SITE_NAME = re.compile(
    r"\b(?i:site|site name|location|location designation): *\n?(\S+(?: (?!\S+:)\S+){0,6})"
)


class NoStudyError(FileError):
    pass


@dataclass(frozen=True)
class Found:
    text: str  # for its box
    words: str  # with its unit
    start: int  # in the exhibit's text
    end: int
    line: int  # from 1


@dataclass(frozen=True)
class Question:
    why: str
    choices: list[Found]


@dataclass
class Antenna:
    """Or one band of an antenna. The keys are fields' names, and results' with “filed_”."""

    found: dict[str, Found] = field(default_factory=dict)
    questions: dict[str, Question] = field(default_factory=dict)
    shape: str = "circular"

    @property
    def texts(self) -> dict[str, str]:
        """Of an oblong antenna, the diameter of equal area is read and not used."""
        unused = "diameter_m" if self.shape != "circular" else ""
        texts = {name: each.text for name, each in self.found.items() if name != unused}
        return texts | {"shape": self.shape}

    @property
    def inputs(self) -> dict[str, float]:
        context = Context(state=_value("state", self.texts.get("state", ""), Context()) or "")
        values = {n: _value(n, each.text, context) for n, each in self.found.items() if n in FIELDS}
        return {name: value for name, value in values.items() if isinstance(value, int | float)}

    @property
    def title(self) -> str:
        inputs = self.inputs
        sizes = ("major_m", "minor_m") if self.shape != "circular" else ("diameter_m",)
        size = " x ".join(f"{inputs[name]:.3g}" for name in sizes if name in inputs)
        frequency = (
            f" at {inputs['frequency_mhz'] / 1000:.5g} GHz" if "frequency_mhz" in inputs else ""
        )
        return (f"{size} m" if size else "Antenna") + frequency


@dataclass
class OldExhibit:
    text: str
    antennas: list[Antenna]
    site: str = ""
    notices: list[str] = field(default_factory=list)

    def pieces(self, antenna: Antenna) -> Iterator[tuple[str, Found | None]]:
        """The whole text, cut where something of this antenna was found or is offered."""
        offered = (each for question in antenna.questions.values() for each in question.choices)
        marks = {each.start: each for each in (*offered, *antenna.found.values())}
        position = 0
        for start, found in sorted(marks.items()):
            if start >= position:
                yield from (
                    (self.text[position:start], None),
                    (self.text[start : found.end], found),
                )
                position = found.end
        yield self.text[position:], None

    @property
    def titles(self) -> list[str]:
        titles = [each.title for each in self.antennas]
        return [t if titles.count(t) == 1 else f"{t} ({n})" for n, t in enumerate(titles, 1)]


def read_exhibit(content: bytes, encoding: str = "") -> OldExhibit:
    """Raises FileError, or NoStudyError for a text that is something else."""
    text, notices = text_of(content, encoding)
    page = Page(text)
    candidates = labeled_numbers(page)
    _refuse_negative_power(page, candidates)
    possible = [each for each in candidates if each.is_possible]
    parts = by_antenna(possible) if _OF_A_STUDY.search(text) else []
    fits = [_fit(each, len(parts)) for each in parts]
    if not any(map(_is_a_study, fits)):
        raise NoStudyError(
            "This does not seem to be a radiation hazard study: no power density was found that is "
            "calculated for an antenna."
        )
    of_site, site = _of_the_site(text), _SITE_NAME.search(text)
    antennas = [_antenna(each, of_site) for each in fits]
    return OldExhibit(text, antennas, site[1].strip(" ,.")[:80] if site else "", notices)


def _fit(candidates: list[Candidate], antennas: int) -> Fit:
    fit = fit_inputs(candidates, antennas)
    fit_results(fit, candidates)
    return fit


def _is_a_study(fitted: Fit) -> bool:
    densities = 2 * len(fitted.taken.keys() & DENSITIES) + len(fitted.questions.keys() & DENSITIES)
    return densities > 1 and len({*fitted.taken, *fitted.questions} & set(CORE)) > 1


def _refuse_negative_power(page: Page, candidates: list[Candidate]) -> None:
    for each in candidates:
        if each.name == "power_w" and each.value < 0 and each.is_labeled:
            line = quote(" ".join(page.lines[each.mention.line].split()), 100)
            raise FileError(
                f"The study gives a negative power, {each.text}, in {line}. That may be in dBW, or "
                "a density, and none of its results can be right. Enter the station anew."
            )


def _antenna(fitted: Fit, of_site: dict[str, Found]) -> Antenna:
    def key(name: str) -> str:
        return PREFIX + name if name in QUANTITIES else name

    def found(each: Candidate) -> Found:
        is_own_unit = each.value == each.mention.number and each.text == each.mention.text
        text = each.mention.digits if is_own_unit else each.text
        return Found(text, each.text, each.mention.start, each.mention.end, each.mention.line + 1)

    return Antenna(
        of_site | {key(name): found(each) for name, each in fitted.taken.items()},
        {
            key(n): Question(why, [*map(found, choices)])
            for n, (why, choices) in fitted.questions.items()
        },
        fitted.shape,
    )


def _of_the_site(text: str) -> dict[str, Found]:
    """Its state and its position, if the study gives one of each."""
    found, state = {}, ""
    for name, pattern in _OF_THE_SITE.items():
        matches = [m for m in re.finditer(pattern, text) if _is_the_sites(text, m.start(), name)]
        readings = [typed for each in matches for typed in _readings(name, each)]
        values = {_value(name, typed, Context(state=state)) for typed in readings}
        if len(values) == 1 and None not in values:
            start, typed = matches[0].start(1), readings[0]
            end, line = start + len(matches[0][1].rstrip()), text.count("\n", 0, start) + 1
            found[name] = Found(typed, typed, start, end, line)
            state = state or (values.pop() if name == "state" else "")
    longitude = found.get("longitude")
    is_placed = longitude and "latitude" in found and (state or re.search("[EW-]", longitude.text))
    return {name: each for name, each in found.items() if is_placed or name == "state"}


def _readings(name: str, found: re.Match[str]) -> list[str]:
    """A coordinate's side may stand in its label, as in “South latitude” or “Latitude (S)”."""
    label, typed = found[0].removesuffix(found[1]), found[1].strip()
    side = name in _SIDES and re.search(_SIDES[name], label)
    if not side or re.search("^-|[NSEW]", typed) or re.search("neg|minus", label, re.I):
        return [typed]
    sided = f"{typed} {side[0][0].upper()}"
    before = found.string[max(found.start() - 20, 0) : found.start()]
    return [sided] if side.start() or _BEFORE_A_LABEL.search(before) else [sided, typed]


def _is_the_sites(text: str, position: int, name: str) -> bool:
    """An address runs over several lines. A satellite's longitude says so in its own."""
    before = text[max(position - 150, 0) : position]
    words = [*_WHOSE.finditer(before if name == "state" else before.rpartition("\n")[2])]
    return not (words and words[-1][1])


def _value(name: str, text: str, context: Context) -> Any:
    try:
        return FIELDS[name].read(text, context)[0]
    except ParseError:
        return None
