"""Text, choices, yes and no, measures and dates."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from .base import Assumed, Context, ParseError, quote

_YES = {"yes", "y", "true", "t", "1", "1.0", "x", "on", "✓", "✔"}
_NO = {"no", "n", "false", "f", "0", "0.0", "off"}
_DATE_FORMS = ("%m %d %Y", "%m %d %y", "%b %d %Y", "%B %d %Y", "%d %b %Y", "%d %B %Y", "%d %b %y")
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ")
_TIME = re.compile(r"[ t]\d{1,2}:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z|[+-]\d\d:?\d\d)?$")
# Control characters, half characters, and marks that hide or reorder text.
_UNPRINTABLE = re.compile(
    "[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069"
    "\ud800-\udfff\ufeff\ufffe\uffff]"
)
# Other words for a choice's values.
_SYNONYMS = {
    "reflector": "dish, parabolic, parabola, parabolic dish, parabolic reflector, dish antenna",
    "cassegrain": "gregorian, dual reflector",
    "prime_focus": "center fed, front fed, prime feed",
    "offset": "offset fed, offset feed, offset dish, offset reflector",
    "panel": "phased array, array, flat plate, flat panel array, planar array, esa",
    "yagi": "yagi antenna, yagi uda, crossed yagi, cross yagi, x yagi, yagi array, stacked yagi, "
    "dual yagi, quad yagi, log periodic, lpda",
    "helix": "helical, helical antenna, helix antenna, helix array, axial mode helix, quadrifilar, "
    "quadrifilar helix, qfh, qha",
    "patch": "patch antenna, microstrip, microstrip patch, ceramic patch",
    "omni": "omni antenna, omnidirectional antenna, whip, whip antenna, dipole, dipole antenna, "
    "half wave dipole, folded dipole, crossed dipole, monopole, quarter wave, ground plane, "
    "turnstile, eggbeater, collinear, discone",
    "circular": "round, circle",
    "elliptical": "ellipse, oval",
    "rectangular": "rectangle, square",
    "operating": "active, operational, in service",
    "retired": "decommissioned",
}

MAX_LINES = 200


def squash(text: str) -> str:
    """Letters and digits only, for matching names however they are spaced or cased."""
    return re.sub(r"[\W_]", "", text.casefold())


@dataclass(frozen=True)
class Text:
    max_length: int
    multiline: bool = False

    def __call__(self, text: str, context: Context) -> str:
        lines = [" ".join(_UNPRINTABLE.sub("", line).split()) for line in text.splitlines()]
        joined = "\n".join(lines) if self.multiline else " ".join(filter(None, lines))
        cleaned = unicodedata.normalize("NFC", joined).strip()
        if len(cleaned) > self.max_length:
            raise ParseError(
                f"This has {len(cleaned):,} characters. Shorten it to {self.max_length:,}."
            )
        return cleaned


@dataclass(frozen=True)
class Choice:
    labels: Mapping[Any, str]

    def __call__(self, text: str, context: Context) -> Any:
        typed = squash(re.sub(r"[.,]0+$", "", text))
        for value, label in self.labels.items():
            if typed in (squash(str(value)), squash(label)):
                return value
        for value in self.labels:
            if typed and typed in map(squash, _SYNONYMS.get(value, "").split(",")):
                return Assumed(value, f"the nearest choice to {quote(text)}")
        raise ParseError(f"{quote(text)} is not one of: {', '.join(map(str, self.labels))}.")


@dataclass(frozen=True)
class YesNo:
    labels: Mapping[str, str]

    def __call__(self, text: str, context: Context) -> bool:
        if text.casefold() not in _YES | _NO:
            raise ParseError(f"{quote(text)} is neither yes nor no. Enter one of the two.")
        return text.casefold() in _YES


def write_yes_no(yes: bool) -> str:
    return "yes" if yes else "no"


@dataclass(frozen=True)
class Codes:
    """Parses a list of codes, and returns them in their standard order, separated by spaces."""

    labels: Mapping[str, str]
    kind: str

    def __call__(self, text: str, context: Context) -> str:
        typed = re.sub(r"shut[ -](?=off|down)", "shut", text.casefold())
        for code in self.labels:
            typed = re.sub(code.replace("_", "[ _-]"), code, typed)
        codes = set(re.findall(r"[^\s,;|]+", typed))
        if squash(text) in ("none", "na"):
            return ""
        if unknown := sorted(codes - self.labels.keys()):
            known = ", ".join(self.labels)
            raise ParseError(f"{quote(unknown[0])} is not a {self.kind}. Use: {known}.")
        return " ".join(code for code in self.labels if code in codes)


def parse_date(text: str, context: Context) -> str:
    """The date in ISO form. A date in digits that does not start with its year is month first."""
    typed = _TIME.sub("", _WEEKDAY.sub("", " ".join(text.casefold().split())))
    typed = re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", re.sub(r"sept\b", "sep", typed))
    typed = re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1-\2-\3", typed)
    year_first = re.match(r"\d{4}\D", typed)
    # 01.02.2024 is the European spelling, day first: reading it as January would be a guess.
    if year_first or not re.fullmatch(r"[\d. ]+", typed):
        for form in ("%Y %m %d",) if year_first else _DATE_FORMS:
            try:
                day = datetime.strptime(re.sub(r"[-/., ]+", " ", typed), form).date()
            except ValueError:
                continue
            if 1950 <= day.year <= 2200:
                return day.isoformat()
    raise ParseError(f"{quote(text)} is not a date as 2026-08-18 or 8/18/2026, month first.")
