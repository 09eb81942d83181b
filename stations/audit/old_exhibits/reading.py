"""An old exhibit, read into the boxes of the audit's form."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from stations.audit.replay import DENSITIES, QUANTITIES
from stations.audit.wording import PREFIX
from stations.inputs.parsers.base import Context, quote
from stations.inputs.vocabulary import FIELDS
from stations.sheets.cells import FileError

from .antennas import CORE, by_antenna
from .candidates import Candidate
from .documents import text_of
from .found import Found, value_of
from .inputs import MAY_GIVE, Fit, fit_inputs
from .labels import candidates as labeled_numbers
from .page import Page
from .results import fit_results
from .site import is_the_stations, site_name, state_and_position, unlabeled_position

_OF_A_STUDY = re.compile(r"radiation|exposure|hazard|power\s+(?:flux\s+)?densit|bulletin|oet", re.I)


class NoStudyError(FileError):
    pass


@dataclass(frozen=True)
class Question:
    why: str
    choices: list[Found]


@dataclass
class Antenna:
    """An antenna, or one band of it. The keys are field names, and result names after “filed_”."""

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
        context = Context(state=value_of("state", self.texts.get("state", ""), Context()) or "")
        values = {
            n: value_of(n, each.text, context) for n, each in self.found.items() if n in FIELDS
        }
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
    of_site, site = state_and_position(text), site_name(text)
    offered = {} if "latitude" in of_site else unlabeled_position(text)
    if offered and is_the_stations(text, offered["latitude"]):
        of_site, offered = of_site | offered, {}
    antennas = [_antenna(each, of_site) for each in fits]
    for antenna in antennas:
        antenna.questions |= {name: Question(MAY_GIVE, [each]) for name, each in offered.items()}
    return OldExhibit(text, antennas, site, notices)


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
