"""Which of a study's numbers are of which antenna or band: by section, by column or by row."""

import math
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from stations.audit.replay import DENSITIES, QUANTITIES
from stations.sheets.cells import FileError

from .candidates import Candidate, Level
from .mentions import Mention

MAX_ANTENNAS = 24
CORE = ("diameter_m", "major_m", "frequency_mhz", "gain_dbi", "power_w")
_FIELDS = {"near_field_mw_cm2", "far_field_mw_cm2"}  # the other regions' words name inputs too


def by_antenna(candidates: list[Candidate]) -> list[list[Candidate]]:
    """Each antenna's candidates. Results from other sections are added as guesses to be proved."""
    found: list[list[Candidate]] = []
    placed: set[Mention] = set()  # in some antenna's row or column
    for section in _sections(candidates):
        antennas = _side_by_side(section)
        for own in antennas:
            placed |= {each.mention for each in own if len(antennas) > 1}
            # A further band may leave out what it shares with the first.
            named = {each.name for each in own if each.is_labeled}
            shared = (c for c in (found[0] if found else ()) if c.name not in (*named, *QUANTITIES))
            found.append([*own, *(replace(c, level=Level.NEARBY) for c in shared)])
    if len(found) > MAX_ANTENNAS:
        raise FileError(f"This study has over {MAX_ANTENNAS} antennas or bands. Split it.")
    results = [
        replace(each, level=Level.NEARBY, is_guess=True)
        for each in candidates
        if each.is_result and not (each.is_guess or each.mention in placed)
    ]
    return [own + results for own in found] if len(found) > 1 else found


def _sections(candidates: list[Candidate]) -> list[list[Candidate]]:
    """A new section starts where, after some results, the inputs appear again with other values."""
    runs: list[list[Candidate]] = [[]]
    has_results = False
    for each in candidates:
        is_result = each.is_result and each.name != "wavelength_m"
        is_result = is_result and (each.is_labeled or _is_a_density(each))
        if has_results and each.name in CORE and not is_result:
            runs.append([])
            has_results = False
        has_results = has_results or is_result
        runs[-1].append(each)
    sections = runs[:1]
    for run in runs[1:]:
        known, new = _core(sections[-1]), _core(run)
        differ = [
            name for name in new if name in known and not _share_a_value(new[name], known[name])
        ]
        is_listed = any(not each.mention.is_prose for name in differ for each in new[name])
        has_both_fields = {each.name for each in run if _is_a_density(each)} >= _FIELDS
        has_densities = has_both_fields or any(each.mention.kind == "density" for each in run)
        is_same_input = any(set() < _words(new[name]) <= _words(known[name]) for name in differ)
        is_repeated = is_same_input and _has_other_densities(run, sections[-1])
        is_restated = is_listed and (len(new) > 1 or is_repeated)
        if has_densities and (len(differ) > 1 or is_restated):
            sections.append(run)
        else:
            sections[-1] += run
    return sections


def _is_a_density(each: Candidate) -> bool:
    """Whether the number is a density, by its unit or, if it has none, by its region."""
    kind = each.mention.kind
    return kind == "density" or (kind == "bare" and each.name in _FIELDS)


def _words(inputs: list[Candidate]) -> set[str]:
    """The distinguishing words of the labels: an “average power” is not the “power”."""
    labels = " ".join(label for each in inputs for label in each.mention.label[:1])
    return set(re.findall("[a-z]{3,}", labels.lower())) - {"antenna", "band", "transmit"}


def _has_other_densities(run: list[Candidate], before: list[Candidate]) -> bool:
    """Whether it gives several of the same regions again, with other levels."""
    new, old = ([c for c in each if c.name in DENSITIES and c.is_labeled] for each in (run, before))
    again = {each.name for each in new} & {each.name for each in old}
    alike = {c.name for c in new if any(c.name == e.name and c.is_same(e) for e in old[-100:])}
    return len(again - alike) > 1


def _core(candidates: list[Candidate]) -> dict[str, list[Candidate]]:
    found = defaultdict(list)
    for each in candidates:
        if each.name in CORE and (each.is_labeled or each.name == "power_w"):
            found[each.name].append(each)
    return found


def _share_a_value(some: list[Candidate], others: list[Candidate]) -> bool:
    values = {each.value for each in others}
    best = max(each.level for each in some)
    return all(
        any(math.isclose(each.value, value, rel_tol=0.002) for value in values)
        for each in some
        if each.level == best
    )


def _side_by_side(section: list[Candidate]) -> list[list[Candidate]]:
    """Splits a section by antenna, where a row or a column has a value for each of several."""
    series = list(_series(section))
    varied = [s for s in series if s[0].name in CORE and len({each.value for each in s}) > 1]
    lengths = [len(each) for each in varied if each[0].is_labeled]
    inputs = {each[0].mention for each in varied}
    results = {len(s) for s in series if s[0].is_result and s[0].mention not in inputs}
    count = max((n for n in lengths if n in results or lengths.count(n) > 1), default=1)
    if count == 1:
        return [section]
    slots: dict[Mention, int] = {}
    rows: dict[int, int] = {}  # by their lines, where each antenna has one
    for each in (each for each in series if len(each) == count):
        slots |= {candidate.mention: index for index, candidate in enumerate(each)}
        if each[0].mention.line != each[1].mention.line:
            rows |= {candidate.mention.line: index for index, candidate in enumerate(each)}
    columns = {each.column_at: slot for each, slot in slots.items() if each.line not in rows}
    columns.pop(None, None)
    # A value in a series of another length belongs to one antenna, not to all of them.
    strays = {c.mention for each in series if len({c.value for c in each}) > 1 for c in each}

    def of(index: int) -> Iterator[Candidate]:
        for each in section:
            slot = rows.get(each.mention.line, slots.get(each.mention))
            column = columns.get(each.mention.column_at)
            if slot is None and each.mention.is_beside_a_gap:
                slot = column
            if slot == index:
                yield each
            elif slot is None and not each.is_result:
                # A lone value in another antenna's column may span both. A CORE input always does.
                is_anothers = column not in (None, index) and each.name not in CORE
                is_doubted = each.mention in strays or is_anothers
                yield replace(each, level=Level.NEARBY, at_flange=False) if is_doubted else each

    return [list(of(index)) for index in range(count)]


def _series(section: list[Candidate]) -> Iterator[list[Candidate]]:
    found: dict[tuple[object, ...], dict[Mention, Candidate]] = defaultdict(dict)
    for each in (c for c in section if not (c.mention.is_prose or c.is_guess)):
        mention = each.mention
        found[each.name, "row", mention.line, mention.unit].setdefault(mention, each)
        if mention.column_at and mention.is_named_by_column:
            found[each.name, "column", mention.column_at].setdefault(mention, each)
    return (list(each.values()) for each in found.values() if len(each) > 1)
