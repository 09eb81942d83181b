"""Which input a number may be, by the words that sheets have for the fields."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from stations.exposure.rules.formulas import to_db
from stations.sheets.meanings.aliases import RECEIVE, TRANSMIT, direction_of, words_of
from stations.sheets.meanings.units import is_downlink

from .candidates import Candidate, Level
from .words import FEED, OFF_AXIS, SUBREFLECTOR, Labeled, boundaries, pattern

_OTHER_THINGS = {"radome", "pedestal", "beam", "fence", "pad", "spot", "mast", "person", "cylinder"}
_PARTS = {"subreflector_diameter_m": SUBREFLECTOR, "feed_diameter_m": FEED}
_OF_THE_ANTENNA = pattern("antenna|dish|reflector|aperture|parabol|diam|across|station|terminal")
_NOT_SENT = pattern(
    r"e\.?i\.?r\.?p|\berp\b|radiated|densit|consum|power supply|generator|handling|psd"
)
_AT_FLANGE = pattern(r"flange|feed|\binput|\binto\b|\bomt\b|(?:at|to) (?:the )?ant|after|\bnet\b")
_OF_ONE = pattern(r"(?:\b(?:per|each|one|single) |/ ?)(?:carrier|channel|amplifier|hpa|pol)")
_SIDE = pattern(r" \(?([tr]x|transmit|receive)\b(?! +[a-z])")
_WHEN = pattern(r"(?:on|wh(?:en|ile)(?= \w+ing\b)) (transmit(?:ting)?|receiv(?:e|ing))\b")
_OTHER_GAIN = pattern(r"lobe|envelope|horizon|degree|amplifier|g/t")
_LEAST = pattern(r"\bmin|lowest|smallest|lower|less than|mask|at least|\bor more|down to")
_OTHER_ANGLE = pattern(
    r"usual|normal|typical|zenith|(?:satellite|beam|edge of)\S* (?:coverage|contour)"
    r"|coverage (?:area|zone|contour)"
)
_ELEVATION = pattern(r"elev|look|pointed|aimed|above (?:the )?horizon")
_ABOVE_THE_SEA = pattern(r"\ba?msl\b|\basl\b|sea level")
_ABOVE_THE_GROUND = pattern(r"\(?(?:agl|above (?:the )?(?:ground|grade))\b")
_ABOVE = pattern(r"\(?(?:above|a?\.?m\.?s\.?l|asl|n[ag]vd)\b")
_CENTER_IS = pattern(
    r"(?:(?:its|whose|with a|antenna|dish|reflector)(?:'s)? cent(?:er|re)(?: ?line)?"
    r"|cent(?:er|re) of the (?:antenna|dish|reflector))"
    r"(?: height)?(?: (?:is|of|at|(?:will )?(?:be|stands?)))?$"
)
_OF_THE_CENTER = {*words_of("center height AGL of the antenna reflector radiation elevation axis")}
_OTHER_EFFICIENCY = pattern(
    r"(?:feed|radome|(?<!when )(?<!\bon )transmi\w+|amplifier|hpa|power|line)\b.*effic"
)
_USUAL_UNITS = {
    "diameter_m": {"m": 1},
    "frequency_mhz": {"MHz": 1, "GHz": 1000},
    "power_w": {"W": 1},
}


class _Number:
    def __init__(self, labeled: Labeled) -> None:
        self.mention = mention = labeled.mention
        self.is_prose, self.whole = mention.is_prose, " ".join(labeled.labels)
        # In a sentence, only the last few words are its label, and the next few count too.
        self.label = " ".join(self.whole.split()[-7:]) if self.is_prose else self.whole
        self.follows = " ".join(mention.trail.split()[:2]) if self.is_prose else ""
        self.sentence = f"{mention.lead} {mention.trail}" if self.is_prose else self.label
        self.words, self.known = set(words_of(self.label)), "" if self.is_prose else labeled.known
        self.stated = Level.NEARBY if self.is_prose else Level.LABELED

    def as_(self, name: str, is_labeled: object, text: str = "", value: float = 0) -> Candidate:
        """`text` and `value` are for one that is not taken as it is printed."""
        level = Level.KNOWN if self.known == name else Level.LABELED if is_labeled else Level.NEARBY
        mention = self.mention
        text = (text or mention.text).lstrip("<")
        return Candidate(name, mention, level, text, value or mention.value)

    def nearby(self, name: str, text: str = "", value: float = 0) -> Candidate:
        return replace(self.as_(name, False, text, value), level=Level.NEARBY)


def of(labeled: Labeled) -> Iterator[Candidate]:
    """The inputs that a number may be. The caller leaves out receive values."""
    mention, number = labeled.mention, _Number(labeled)
    if not mention.value:
        return
    if mention.kind in ("length", "area") and (
        number.is_prose or not any(map(boundaries, labeled.labels))
    ):
        yield from _sizes(number)
    elif read := _READERS.get(mention.kind):
        yield from read(number)
    if mention.kind == "bare" and not mention.other:
        for unit, size in _USUAL_UNITS.get(number.known, {}).items():
            yield number.nearby(number.known, f"{mention.digits} {unit}", mention.number * size)


def is_received(labeled: Labeled) -> bool:
    mention, labels = labeled.mention, labeled.labels
    if mention.kind not in ("frequency", "decibels", "bare", "percent"):
        return False
    said = mention.lead if mention.is_prose else " ".join([labeled.section, *labels[::-1]])
    marked = _SIDE.match(mention.rest) or (mention.is_prose and _WHEN.match(mention.trail))
    words = words_of(f"{said} {mention.column} {marked[1] if marked else ''}")
    sides = [word for word in words if word in (TRANSMIT, RECEIVE)]
    direction = direction_of(mention.column) or direction_of(" ".join(labels))
    is_both = direction == f"{TRANSMIT} {RECEIVE}"
    return (sides[-1:] == [RECEIVE] and not is_both) or is_downlink(_frequency_of(labeled))


def _frequency_of(labeled: Labeled) -> float | None:
    """The number's own frequency, or that in “48 dBi at 12 GHz” or “Gain at 12 GHz: 48 dBi”."""
    mention, last = labeled.mention, labeled.mention.last
    if mention.kind == "frequency":
        return (mention.value + (mention.other or mention).value) / 2
    if found := re.match(r" \(?(?:at|@) ?([0-9]+(?:\.[0-9]+)?) ?GHz", mention.rest, re.I):
        return float(found[1]) * 1000
    if last and last in mention.row and last.kind == "frequency" and not mention.is_prose:
        return last.value if "gain" in " ".join(last.label).lower() else None
    return None


def _sizes(number: _Number) -> Iterator[Candidate]:
    mention, words = number.mention, number.words
    text, value, is_area = mention.text, mention.value, mention.kind == "area"
    if is_area or "radius" in words:
        value = math.sqrt(4 * abs(value) / math.pi) if is_area else 2 * value
        text = f"{value:.4g} m"
    is_size = words & {"diameter", "radius", "size", "dimensions", "across", "d"} and not is_area
    if not number.is_prose and words & _OTHER_THINGS and "object" not in words:
        return
    if mention.other:
        yield number.as_("major_m", is_size)
        return
    part = next((name for name, named in _PARTS.items() if named.search(number.label)), "")
    for name in (name for name, named in _PARTS.items() if named.search(number.sentence)):
        is_labeled = (name == part and is_size) or (
            _PARTS[name] is SUBREFLECTOR and SUBREFLECTOR.match(number.follows)
        )
        yield (
            number.nearby(name, text, value)
            if is_area
            else number.as_(name, is_labeled, text, value)
        )
    if not is_area and (number.is_prose or not part):
        yield from _lengths(number, bool(is_size), text, value)


def _lengths(number: _Number, is_size: bool, text: str, value: float) -> Iterator[Candidate]:
    words, sentence = number.words, number.sentence.lower()
    trail = number.mention.trail
    is_above_another = _ABOVE.match(trail) and not _ABOVE_THE_GROUND.match(trail)
    if is_above_another or _ABOVE_THE_SEA.search(number.label):
        return
    if {"object", "height"} <= words or number.known == "object_height_m":
        yield number.as_("object_height_m", True)
    elif _is_the_centers_height(number):
        yield number.as_("center_height_m", True)
    elif number.known in ("center_height_m", "major_m", "minor_m"):
        yield number.as_(number.known, True)
    elif re.search("closest|nearest|access", sentence) and re.search(
        "uncontrolled|public", sentence
    ):
        if not re.search("safe|required|must", sentence):  # how far they should be, not are
            is_nearest = re.search(r"(closest|nearest).*(point|access|approach|area)", sentence)
            yield number.as_("public_distance_m", is_nearest and not number.is_prose)
    elif not number.is_prose and words & {"width", "length", "height", "major", "minor"}:
        yield from (number.nearby(name) for name in ("major_m", "minor_m"))
        if "width" in words:
            yield number.nearby("diameter_m")
    elif is_size or _OF_THE_ANTENNA.search(sentence):
        yield number.as_("diameter_m", is_size and not number.is_prose, text, value)


def _is_the_centers_height(number: _Number) -> bool:
    """True only if the text says “above the ground”, since no result can check a center height."""
    mention = number.mention
    if not (_ABOVE_THE_GROUND.match(mention.trail) or "agl" in number.words):
        return False
    if number.is_prose:
        is_of_the_antenna = _OF_THE_ANTENNA.search(mention.lead) or mention.lead.startswith("It ")
        is_anothers = re.search(r"beam|boresight|building|fence|requir", mention.lead, re.I)
        return bool(_CENTER_IS.search(number.label) and is_of_the_antenna and not is_anothers)
    words = {word for word in words_of("".join(mention.label[:1])) if len(word) > 1}
    return "center" in words and words <= _OF_THE_CENTER


def _frequencies(number: _Number) -> Iterator[Candidate]:
    mention = number.mention
    if re.search(r"bandwidth|\bbw\b|limit|range \(", number.label, re.I):
        return
    if not (other := mention.other):
        yield number.as_("frequency_mhz", number.words & {"frequency", "wavelength", "gain", "f"})
        return
    text, center = f"{mention.digits} - {other.text}", (mention.value + other.value) / 2
    found = number.as_("frequency_mhz", False, text, center)
    yield replace(found, level=min(found.level, Level.LABELED))


def _powers(number: _Number) -> Iterator[Candidate]:
    if _NOT_SENT.search(number.label):
        return
    words = set() if number.is_prose else number.words
    is_before = words & {"amplifier", "output"} or "carrier" in number.label.lower()
    at_flange = bool(words and _AT_FLANGE.search(number.label) and not is_before)
    found = number.as_("power_w", words & {"power", "amplifier", "p", "output"})
    is_of_one = bool(_OF_ONE.search(f"{number.label} {number.follows}"))
    yield replace(
        found, at_flange=at_flange, at_amplifier="amplifier" in words, is_of_one=is_of_one
    )


def _decibels(number: _Number) -> Iterator[Candidate]:
    mention, label, is_gain = number.mention, number.label, "gain" in number.words
    is_isotropic = mention.unit.lower() != "db"
    said = " ".join([label, *mention.trail.split()[: 4 * number.is_prose]])
    if re.search(r"\blos[se]|attenuat", said, re.I) and not (is_isotropic or is_gain):
        is_radome = "radome" in (mention.lead if number.is_prose else label).lower()
        name, text = "radome_loss_db" if is_radome else "line_loss_db", mention.text.lstrip("-")
        yield Candidate(name, mention, number.stated, text, abs(mention.value))
    elif _is_a_gain_at_an_angle(number):
        return
    elif (is_gain or is_isotropic) and not (OFF_AXIS.search(label) or _OTHER_GAIN.search(label)):
        yield number.as_("gain_dbi", is_gain or not number.is_prose)


def _is_a_gain_at_an_angle(number: _Number) -> bool:
    last = number.mention.last
    if not (last and last.kind == "angle" and last.value and last in number.mention.row):
        return False
    return bool(re.search("gain (at|@)$", "".join(last.label[:1]), re.I))


def _angles(number: _Number) -> Iterator[Candidate]:
    """No result checks the lowest elevation, so another angle is at most offered."""
    said = " ".join([number.whole, *number.mention.trail.split()[:4]])
    is_least = _LEAST.search(said) or re.search(r"\b(below|under)\b", number.label, re.I)
    is_another = _OTHER_ANGLE.search(said)
    text, value = number.mention.text, number.mention.value
    if minutes := re.match(r",? ?([0-9]{1,2}(?:\.[0-9]+)?) ?(?:min|['′])", number.mention.rest):
        value += float(minutes[1]) / 60
        text = f"{value:.6g}°"
    found = number.as_("min_elevation_deg", False, text, value)
    is_elevation = _ELEVATION.search(said) or number.known == "min_elevation_deg"
    if is_elevation and is_least and not is_another:
        yield replace(found, level=Level.KNOWN)
    elif re.search(r"\bmax|highest|greatest", number.label, re.I):
        return
    elif _ELEVATION.search(said) and not re.search(r"\b(east|west)", said, re.I):
        yield replace(found, level=min(found.level, Level.LABELED))
    elif re.search("elev|horizon", said, re.I):
        yield replace(found, level=Level.NEARBY)


def _ratios(number: _Number) -> Iterator[Candidate]:
    """Numbers with no unit, and percentages."""
    mention, words, size = number.mention, number.words, number.mention.number
    said = f"{number.label} {number.follows}".lower()
    is_percent = size > 1 or (mention.kind == "percent" and "duty" in words)
    text, value = (f"{mention.digits}%", size / 100) if is_percent else (mention.digits, size)
    if mention.other:
        return
    if "gain" in words and "efficiency" not in words and mention.kind == "bare" and size > 10:
        yield number.nearby(
            "gain_dbi", *((f"{to_db(size):.2f}", to_db(size)) if size >= 100 else ())
        )
    elif "efficiency" in words or "efficien" in said:
        is_formula = "η" in number.label and not re.search(
            r"effic|(^| )η( ?[=:]|\W*$)", said.strip()
        )
        is_anothers = "amplifier" in words or (
            _OTHER_EFFICIENCY.search(said) and not (number.is_prose or "aperture" in said)
        )
        if 1 not in (size, value) and not is_anothers:
            found = number.as_("efficiency", True, text, value)
            is_sure = _is_usual_efficiency(value) and not is_formula
            yield found if is_sure else replace(found, level=Level.NEARBY, is_guess=is_formula)
    elif _is_usual_efficiency(size) and re.search("[Ee]ffici|η", " ".join(mention.around)):
        yield replace(number.nearby("efficiency", mention.digits, size), is_guess=True)
    if "duty" in said:
        yield Candidate("duty_cycle", mention, number.stated, text, value)
    elif re.search("carriers|amplifiers|hpas|polarizations|channels", said) and size.is_integer():
        yield from [number.nearby("carriers", f"{size:.0f}", size)] * (size > 1)


def _is_usual_efficiency(value: float) -> bool:
    return 0.25 <= value <= 0.85


_READERS = {
    "frequency": _frequencies,
    "power": _powers,
    "decibels": _decibels,
    "angle": _angles,
    "bare": _ratios,
    "percent": _ratios,
}
