"""Bearings from true north: in degrees, as a point of the compass, or as a plat gives them."""

import re

from stations.exposure.antenna import ranges

from .fields import Field
from .parsers.base import Assumed, Context, ParseError, quote
from .parsers.quantities import ANGLE

_NAMES = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
_POINTS = _NAMES.split()
_QUADRANT = re.compile(r"([NS])([0-9]{1,2}(?:\.[0-9]+)?)°?([EW])")


def compass_point(bearing_deg: float) -> str:
    return _POINTS[round(bearing_deg / 22.5) % 16]


def parse_bearing(text: str, context: Context) -> float | Assumed | None:
    short = re.sub(r"(?<=N)ORTH|(?<=S)OUTH|(?<=E)AST|(?<=W)EST|\s|(?<=\D)-", "", text.upper())
    if short in _POINTS:
        return _POINTS.index(short) * 22.5
    if (match := _QUADRANT.fullmatch(short)) and (angle := float(match[2])) <= 90:
        by_quadrant = {"NE": angle, "SE": 180 - angle, "SW": 180 + angle, "NW": 360 - angle}
        return by_quadrant[match[1] + match[3]]
    try:
        return ANGLE(text, context)
    except ParseError:
        raise ParseError(f"{quote(text)} is not a bearing. Enter, say, 135 or SE.") from None


def bearing(label: str, hint: str = "", default: float | None = None) -> Field:
    within = ranges.between(0, 360, "°", "A bearing runs clockwise from north.")
    return Field(label, parse_bearing, "°", default, hint=hint, range=within)
