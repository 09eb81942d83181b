"""Units as studies spell them. The fields' parsers know most, and convert them all."""

import re
from functools import lru_cache

from stations.inputs.parsers import quantities as q
from stations.inputs.parsers.base import Context, ParseError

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


@lru_cache(maxsize=1024)
def kind_of(unit: str) -> str:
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
    """The unit in a label such as “Power (W)”, “Frequency in GHz” or “mW/cm²” alone."""
    starts = [m.end() for m in re.finditer(r"^|[(\[]\s*|\bin |, | ", label)]
    # Of units that end together, the longest: “mW/sq cm” is no length.
    by_end: dict[int, tuple[int, str]] = {}
    for start in starts:
        unit, end = unit_at(label, start)
        by_end.setdefault(end, (start, unit))
    for end, (start, unit) in reversed(by_end.items()):
        is_bracketed = label[:start].rstrip().endswith(("(", "[")) and re.match(
            r" ?[)\]]", label[end:]
        )
        is_last = not label[end:].strip(" :=") and not re.search(r"[0-9/*] ?$", label[:start])
        if unit and (is_bracketed or (is_last and (not start or len(unit) > 1))):
            return unit
    return ""


def converted(number: float, unit: str) -> float:
    """The number in the unit that fields of its kind use. 0 if it cannot be converted."""
    if not (quantity := _QUANTITIES.get(kind_of(unit))):
        return number * _AREAS.get(unit, 1)
    try:
        return quantity.convert(number, unit, "")
    except ParseError:
        return 0.0


def length_of(text: str) -> float:
    """A length in feet and inches, or with a fraction, in meters. 0 if the text is not one."""
    try:
        meters = q.LENGTH(text, Context())
    except ParseError:
        return 0.0
    return meters if isinstance(meters, float) else 0.0
