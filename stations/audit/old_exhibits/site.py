"""A study's site: its name, its state and its position, which no arithmetic can check."""

import re

from stations.inputs.parsers.base import Context

from .found import Found, value_of

# A whole coordinate, up to its hemisphere or its cell's end. A part would be another position.
_COORDINATE = (
    r"\b[.:=, ]*+(?:\(\w+ ?\w*\)[:= ]*+)?([NSEW-]? ?[0-9](?:[-0-9:°'′\"]|[.,](?=[0-9])"
    r"| {1,2}(?=[0-9])| ?(?i:deg(?:rees)?|min(?:utes)?|sec(?:onds)?)\b\.?){0,40}+"
    r"(?: {0,2}[NSEW](?:orth|outh|ast|est)?\b|(?=[.,;)]?(?:$|\n| {2}| (?i:(?:west )?lon)))))"
)
# Whose state or position it is, by the last of these words before it.
_WHOSE = re.compile(
    r"(satellite|\bsat\.? $|orbit|\barc\b|mailing|applicant|contact|licensee)"
    r"|site|location|station|antenna",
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
# A position without labels: both of its parts name their side, or it is written as on a map.
_DEGREES = (
    r"[0-9](?:[-0-9:°'′\"]|\.(?=[0-9])|\s(?=[0-9])"
    r"|\s?(?i:deg(?:rees)?|min(?:utes)?|sec(?:onds)?)\b\.?){3,60}+"
)
_IN_ONE_LINE = _DEGREES.replace(r"\s", " ")
_AND = r"(?:\s(?i:lat(?:itude)?)\.?)?[\s,;/]{1,4}(?:and\s)?"
_PAIRS = (
    rf"(?<![\w.°'])(?P<latitude>{_DEGREES}\s{{0,2}}{_NORTH_OR_SOUTH}){_AND}"
    rf"(?P<longitude>{_DEGREES}\s{{0,2}}{_EAST_OR_WEST})",
    rf"\b(?P<latitude>[NS] ?{_DEGREES}){_AND}(?P<longitude>[EW] ?{_IN_ONE_LINE})"
    r"(?=[.,;)\n]|  |$)",
    r"(?:(?<=[:(])|(?<=[:( ] ))(?P<latitude>-?[0-9]{1,2}\.[0-9]{3,9}), ?"
    r"(?P<longitude>-?[0-9]{2,3}\.[0-9]{3,9})",
)
# What leads up to such a position if it is the station's.
_IS_HERE = re.compile(
    r"(?:^|\n)\W*(?i:(?:site |station |antenna )?location(?: \((?:WGS|NAD)[ -]?[0-9]+\))?)[: ]+\Z"
    r"|(?:^|\n|\.\s+)(?:It|The\s(?:earth\s)?(?:station|antenna|site|gateway|teleport|terminal))"
    r"\s(?:is|will\sbe|stands)(?:\slocated)?\s(?:at\s|in(?:\s[A-Z][a-z]+,?){1,5}\s(?:at\s|\())\Z"
)
_SIDES = {"latitude": _NORTH_OR_SOUTH, "longitude": _EAST_OR_WEST}
_SITE_NAME = re.compile(
    r"\b(?i:site|site name|location|location designation): *\n?(\S+(?: (?!\S+:)\S+){0,6})"
)


def site_name(text: str) -> str:
    found = _SITE_NAME.search(text)
    return found[1].strip(" ,.")[:80] if found else ""


def state_and_position(text: str) -> dict[str, Found]:
    """The site's state, latitude and longitude, each only if the study gives a single value."""
    found, state = {}, ""
    for name, pattern in _OF_THE_SITE.items():
        matches = [m for m in re.finditer(pattern, text) if _is_the_sites(text, m.start(), name)]
        readings = [typed for each in matches for typed in _readings(name, each)]
        values = {value_of(name, typed, Context(state=state)) for typed in readings}
        if len(values) == 1 and None not in values:
            start = matches[0].start(1)
            found[name] = _found(text, readings[0], start, start + len(matches[0][1].rstrip()))
            state = state or (values.pop() if name == "state" else "")
    longitude = found.get("longitude")
    is_placed = longitude and "latitude" in found and (state or re.search("[EW-]", longitude.text))
    return {name: each for name, each in found.items() if is_placed or name == "state"}


def unlabeled_position(text: str) -> dict[str, Found]:
    """A position that has no labels. Empty if the study gives several."""
    pairs = [each for pattern in _PAIRS for each in re.finditer(pattern, text)]
    positions = {
        tuple(value_of(name, " ".join(each[name].split()), Context()) for name in _SIDES)
        for each in pairs
    }
    if len(positions) != 1 or None in positions.pop():
        return {}
    return {
        name: _found(text, " ".join(pairs[0][name].split()), *pairs[0].span(name))
        for name in _SIDES
    }


def is_the_stations(text: str, latitude: Found) -> bool:
    """Whether the words before an unlabeled position say so."""
    has_labels = any(re.search(_OF_THE_SITE[name], text) for name in _SIDES)
    before = max(latitude.start - 200, 0)
    return bool(_IS_HERE.search(text, before, latitude.start)) and not has_labels


def _found(text: str, typed: str, start: int, end: int) -> Found:
    return Found(typed, typed, start, end, text.count("\n", 0, start) + 1)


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
    """Whether a state or a coordinate is the site's, and not an address's or a satellite's.

    An address runs over several lines, but a satellite is named in the line of its longitude.
    """
    before = text[max(position - 150, 0) : position]
    words = [*_WHOSE.finditer(before if name == "state" else before.rpartition("\n")[2])]
    return not (words and words[-1][1])
