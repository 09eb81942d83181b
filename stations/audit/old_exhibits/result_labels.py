"""Which result a number may be."""

import re
from collections.abc import Iterator
from dataclasses import replace

from stations.audit.replay import DENSITIES

from .candidates import Candidate, Level
from .mentions import Mention
from .words import (
    BOUNDARIES,
    OFF_AXIS,
    TIERS,
    TRANSITION,
    Labeled,
    boundaries,
    has_words,
    is_plain,
    pattern,
    regions,
)

_LIMIT = pattern(r"\blimits?\b|\bmpe\b|permissible|allow|guideline|ansi|safe power")
_MARGIN = pattern(r"margin|fraction|percent of|% of|ratio to|excess")
_NOT_ON_AXIS = pattern(
    r"fence|closest|nearest|height|headroom|elevation|clearance|barrier|access|off.axis|keep-out on"
)
_WAVELENGTH = pattern(r"wave ?length|λ|lambda")
_ANY = [name for name in DENSITIES if name != "transition_mw_cm2"]  # that is the near field's
_FEEDS = ("feed_mw_cm2", "subreflector_mw_cm2")  # studies call either by the other's name


def of(labeled: Labeled) -> Iterator[Candidate]:
    mention = labeled.mention
    if mention.other and mention.kind in ("length", "bare"):
        yield from _ends(labeled, mention.other)
    if mention.other or mention.value < 0 or _MARGIN.search(mention.column):
        return
    if mention.kind == "density" and not mention.is_limit:
        found = [Candidate.of(mention, *each) for each in _densities(labeled)]
        yield from found
        if found and found[0].level < Level.KNOWN:
            yield from (replace(found[0], name=n, level=Level.NEARBY, is_guess=True) for n in _ANY)
    elif mention.kind == "length" and mention.value:
        yield from (Candidate.of(mention, *each) for each in _distances(labeled))
    if mention.is_bare and mention.number not in (0, 1, 5) and not mention.is_limit:
        yield from _without_a_unit(labeled)


def _densities(labeled: Labeled) -> Iterator[tuple[str, Level]]:
    mention, labels, section = labeled.mention, labeled.labels, labeled.section
    own = "".join(labels[:1])
    is_of_limits = _LIMIT.search(mention.column) and not regions(mention.column)
    if _MARGIN.search(own) or (
        is_of_limits and not re.search("calc|level|dens", mention.column, re.I)
    ):
        return
    label = next(filter(regions, sorted(labels, key=lambda each: not has_words(each))), "")
    off_axis = bool(OFF_AXIS.search(" ".join([*labels, section])))
    named = regions(label, off_axis=off_axis)
    if (
        label
        and len(named) == 1
        and _is_in_its_row(mention)
        and not _is_doubted(mention, own, label)
    ):
        in_its_line = any(label in each.label for each in mention.row)
        yield named[0], Level.KNOWN if in_its_line else Level.LABELED
        if in_its_line:
            yield from ((name, Level.NEARBY) for name in _FEEDS if named[0] in _FEEDS)
            return
    # A section on the transition speaks of its neighbors too.
    is_titled = TRANSITION.search(section) or all(map(is_plain, labels))
    first = regions(section, off_axis=off_axis) if is_titled else []
    nearby = (name for text in _nearby(labeled) for name in regions(text, every=True))
    is_transition = TRANSITION.search(" ".join([*labels, mention.lead * mention.is_prose]))
    first += [name for name in nearby if is_transition or name != "transition_mw_cm2"]
    yield from ((name, Level.NEARBY) for name in first)


def _is_doubted(mention: Mention, own: str, label: str) -> bool:
    """Whether the region that this label names may not be the density's."""
    # Text in two columns can put any words before a symbol. Studies use W for any region.
    by_symbol = [] if has_words(own) or re.search(r"\bW", own) else regions(own)
    is_cut_short = re.search(r"between(?!.* and )", label, re.I) and "surface_mw_cm2" in regions(
        label
    )
    at_a_distance = mention.last and re.search(r"\bat$", "".join(mention.last.label[:1]), re.I)
    is_contradicted = label and by_symbol not in ([], regions(label)) and not OFF_AXIS.search(label)
    is_sentence = len(label.split()) > 14
    return bool(
        is_contradicted or is_cut_short or at_a_distance or is_sentence or _LIMIT.search(own)
    )


def _is_in_its_row(mention: Mention) -> bool:
    """Whether a value is labeled in its own row. Sentences and column headings are less sure."""
    row = (text for each in mention.row for text in each.label)
    is_between = mention.wrapped and not any(has_words(text) or "=" in text for text in row)
    return mention.is_set_apart and not (is_between or mention.is_named_by_column)


def _distances(labeled: Labeled) -> Iterator[tuple[str, Level]]:
    if _is_in_its_row(labeled.mention) and (name := _distance_named(labeled)):
        yield name, Level.KNOWN if any(map(has_words, labeled.mention.label)) else Level.LABELED
        return
    if not labeled.mention.is_prose and _NOT_ON_AXIS.search("".join(labeled.labels[:1])):
        return
    for text in (*labeled.labels, labeled.section * all(map(is_plain, labeled.labels))):
        yield from ((name, Level.NEARBY) for name in boundaries(text))
    for text in _nearby(labeled):
        for name, words in (BOUNDARIES | TIERS | {"wavelength_m": _WAVELENGTH}).items():
            if words.search(text) or (name in BOUNDARIES and TRANSITION.search(text)):
                yield name, Level.NEARBY
    if re.search(r"\b(mpe|safe|limit)", " ".join(labeled.labels), re.I):
        yield from ((name, Level.NEARBY) for name in TIERS)


def _ends(labeled: Labeled, last: Mention) -> Iterator[Candidate]:
    """The ends of a range in a region's row: the transition's, or the near field's from 0."""
    whole = replace(labeled.mention, unit=labeled.mention.unit or "m")
    first = replace(whole, end=whole.start + len(whole.digits), other=None)
    last = replace(whole, start=last.start, digits=last.digits, number=last.number, other=None)
    named = boundaries(" ".join(labeled.labels))
    if named == [*BOUNDARIES]:
        yield Candidate.of(first, "near_field_extent_m", Level.NEARBY)
        yield Candidate.of(last, "far_field_start_m", Level.NEARBY)
    elif named == ["near_field_extent_m"] and not first.number:
        yield Candidate.of(last, "near_field_extent_m", Level.NEARBY)


def _distance_named(labeled: Labeled) -> str:
    labels, label = labeled.labels, " ".join(labeled.labels)
    if re.fullmatch(r"at|@|for|(at )?R ?=", "".join(labels[:1]), re.I):
        return ""  # some distance at which a level is given
    named = next(filter(None, map(boundaries, labels)), [])
    tiers = [name for name, words in TIERS.items() if words.search(label)]
    is_safe = re.search(r"safe|distance|range", f"{label} {labeled.section}", re.I)
    if len(tiers) == 1 and is_safe and not (named or _NOT_ON_AXIS.search(label)):
        return tiers[0]
    if len(named) == 1 and not re.search(r"safe|height", label, re.I):
        return named[0]
    worded = next(filter(has_words, labels), "".join(labels[-1:]))
    is_wavelength = re.search(
        r"(?<![/*×x] )(?<![/*×])wave ?length|^(?:λ|lambda)\b[^/]*$", worded, re.I
    )
    return "wavelength_m" if is_wavelength else ""


def _nearby(labeled: Labeled) -> list[str]:
    """All the texts that may describe the number, the nearest first."""
    mention = labeled.mention
    clause = re.split(r"[0-9]|, and", mention.trail)[0]
    sentence = [clause, mention.lead, mention.trail] if mention.is_prose else []
    return [
        *labeled.labels,
        *sentence,
        mention.wrapped,
        *mention.before,
        labeled.section,
        *mention.around,
    ]


def _without_a_unit(labeled: Labeled) -> Iterator[Candidate]:
    """Candidates in the usual units, for a table whose headings cannot be followed."""
    mention, labels = labeled.mention, labeled.labels
    opens_a_title = (
        not mention.label and len(mention.row) == 1 and re.match(r" [A-Z]", mention.rest)
    )
    if opens_a_title or (mention.is_prose and "." not in mention.digits):
        return
    said = [
        *labels,
        mention.wrapped,
        mention.column,
        mention.lead * mention.is_prose,
        labeled.section,
    ]
    densities = [name for text in said for name in regions(text, every=True)]
    distances = [name for text in said for name in boundaries(text)]
    distances += [name for name, words in TIERS.items() if any(map(words.search, labels))]
    wavelengths = ["wavelength_m"] * any(map(_WAVELENGTH.fullmatch, labels))
    for names, kind, units in (
        (densities, "density", {"mW/cm²": 1, "W/m²": 0.1}),
        (distances + wavelengths, "length", {"m": 1}),
    ):
        for name in dict.fromkeys(names) if mention.kind != kind else ():
            yield from (
                Candidate(
                    name, mention, Level.NEARBY, f"{mention.digits} {unit}", mention.number * size
                )
                for unit, size in units.items()
            )
