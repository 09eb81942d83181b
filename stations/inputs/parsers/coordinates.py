"""Latitudes and longitudes, in decimal degrees or degrees, minutes and seconds."""

import re
from dataclasses import dataclass

from .base import Assumed, Context, ParseError, quote
from .numbers import plain, tidy

_SIDE = r"north|south|east|west|[nsew]"
_PART = r"[0-9]+(?:[.,][0-9]+)?|\.[0-9]+"
_GAP = r"(?:[ :-]|, )*"
_COORDINATE = re.compile(
    rf"(?:(?P<before>{_SIDE})\.? ?)?(?P<sign>[+-]?) ?"
    rf"(?P<degrees>{_PART})(?![0-9]|[.,][0-9]) ?(?:°|degrees?|deg\.?|[do*])?"
    rf"(?:{_GAP}(?P<minutes>{_PART})(?![0-9]|[.,][0-9]) ?(?:'|minutes?|min\.?|(?P<m>m))?"
    rf"(?:{_GAP}(?P<seconds>{_PART}) ?(?:\"|seconds?|sec\.?|(?(m)(?P<s>s)))?)?)?"
    rf"(?:,? ?(?P<after>{_SIDE})(?: ?\.? ?l)?\.?)?",
    re.IGNORECASE | re.ASCII,
)
_SCIENTIFIC = re.compile(r"[0-9][.,][0-9]+[eE][+-][0-9]{1,2}$")  # as a spreadsheet can save one
_SIDE_AFTER_DEGREES = re.compile(r"([0-9]{1,3}) ?°? ?([NSEW])[ :-]*([0-9][0-9 .,:'\"-]*)", re.I)
_PACKED = re.compile(r"([NSEW]?) ?([0-9]{2,3})([0-9]{2})([0-9]{2}(?:[.,][0-9]+)?) ?([NSEW]?)", re.I)


@dataclass(frozen=True)
class _Angle:
    degrees: float
    negative: bool | None  # None when nothing says which side
    sexagesimal: bool


def _in_usual_order(text: str) -> str:
    """Licenses also print 50N 11 30.0, and 501130.0N."""
    if match := _SIDE_AFTER_DEGREES.fullmatch(text):
        return f"{match[1]} {match[3]} {match[2]}"
    if (match := _PACKED.fullmatch(text)) and (match[1] or match[5]):
        return " ".join(match.groups()).strip()
    return _SCIENTIFIC.sub(lambda m: plain(float(m[0].replace(",", "."))), text)


def _read(text: str, sides: str, example: str) -> _Angle:
    axis = "lat(itude)?" if sides == "NS" else "long?(itude)?"
    bare = re.sub(rf" ?(?<![a-z])(?:{axis})(?![a-z])[.:]?", "", tidy(text), flags=re.I).strip()
    match = _COORDINATE.fullmatch(_in_usual_order(bare))
    if not match or (match["before"] and match["after"]):
        raise ParseError(f"{quote(text)} is not a coordinate. Enter, say, {example}.")
    side = (match["before"] or match["after"] or "")[:1].upper()
    if side and side not in sides:
        other = "longitude" if side in "EW" else "latitude"
        raise ParseError(f"{quote(text)} looks like a {other}. Are the two swapped?")
    if sides == "NS" and not side and (match["m"], match["s"]) == ("m", "S"):
        raise ParseError(f"In {quote(text)}, S could be seconds or south. Add North or South.")
    negative = side == sides[1] if side else None
    if match["sign"]:
        if negative is not None and negative != (match["sign"] == "-"):
            raise ParseError(f"The sign and the letter of {quote(text)} disagree. Keep one.")
        negative = match["sign"] == "-"

    # No coordinate reaches a thousand, so a comma in one is always a decimal mark.
    typed = [part for part in match.group("degrees", "minutes", "seconds") if part]
    parts = [float(part.replace(",", ".")) for part in typed]
    if not all(part.is_integer() for part in parts[:-1]):
        raise ParseError(f"{quote(text)} is not one coordinate. Enter, say, {example}.")
    for name, part in zip(("minutes", "seconds"), parts[1:], strict=False):
        if part >= 60:
            raise ParseError(f"{quote(text)} has {name} over 59. Check it against the license.")
    degrees = sum(part / 60**place for place, part in enumerate(parts))
    return _Angle(round(degrees, 9) if parts[1:] else degrees, negative, len(parts) > 1)


def parse_latitude(text: str, context: Context) -> float:
    angle = _read(text, "NS", "39.162 N or 39 9 43.2 N")
    if angle.degrees > 90:
        raise ParseError(f"{quote(text)} is over 90° and looks like a longitude. Are they swapped?")
    return (-angle.degrees if angle.negative else angle.degrees) + 0.0


def _signed_longitude(text: str, degrees: float, west: bool) -> float:
    if degrees > (180 if west else 360):
        raise ParseError(f"{quote(text)} is not a longitude. Enter 0 to 180 with E or W.")
    if west:
        return -degrees + 0.0
    return round(degrees - 360, 9) if degrees > 180 else degrees


def parse_longitude(text: str, context: Context) -> float | Assumed:
    angle = _read(text, "EW", "119.7624 W or 119 45 44.7 W")
    if angle.negative is not None:
        return _signed_longitude(text, angle.degrees, angle.negative)
    state = context.state
    if angle.degrees > 180:
        return Assumed(_signed_longitude(text, angle.degrees, False), "over 180° counts east")
    either_side = state == "UM" or (state == "AK" and angle.degrees >= 170)
    if either_side or (not state and angle.sexagesimal):
        raise ParseError(f"Is {quote(text)} east or west? Add E or W.")
    if not state:
        return Assumed(angle.degrees, "with no sign, letter or state, it is east")
    west = state not in ("GU", "MP")
    return Assumed(
        _signed_longitude(text, angle.degrees, west), f"{state} is {'west' if west else 'east'}"
    )


def parse_satellite_longitude(text: str, context: Context) -> float:
    angle = _read(text, "EW", "60 W")
    if angle.negative is None:
        raise ParseError(f"Is {quote(text)} east or west? Add E or W.")
    if angle.negative and 180 < angle.degrees <= 360 and "w" in text.lower():
        return round(360 - angle.degrees, 9)  # filings count the arc west past the date line
    return _signed_longitude(text, angle.degrees, angle.negative)


def write_latitude(degrees: float) -> str:
    return f"{plain(abs(degrees))} {'S' if degrees < 0 else 'N'}"


def write_longitude(degrees: float) -> str:
    return f"{plain(abs(degrees))} {'W' if degrees < 0 else 'E'}"
