"""Which of a map file's attributes is a height or a number of floors, and what it says."""

import re
from collections.abc import Iterable

from stations.exposure.rules.formulas import METERS_PER_FOOT

from .parsers.base import Assumed, Context, ParseError
from .parsers.quantities import LENGTH

UNITS = {"m": 1.0, "ft": METERS_PER_FOOT}
MOST_FLOORS = 200

# Shapefiles cut a name at ten letters. OpenStreetMap's roof:height is of the roof alone, and its
# maxheight is a clearance.
_HEIGHT = re.compile(
    r"(?!maxheight$)(?:bldg?|bld|building|max|avg|mean|est|measured|render|extruded)?[\W_]?"
    r"(?:height|heigh|hgt|hght|ht)[\W_]?(?:roof?|ro|agl|max|mean|median)?[\W_]*"
    r"(?:(m|meters?|metres?)|(ft|feet|f))?\W*"
)
_FLOORS = re.compile(
    r"(?:building|bldg?|num|no|n)?[\W_]?(?:levels|floors|stories|storeys)[\W_]?(?:count)?"
    r"|building_l|num_stor(?:y|ie)"
)


def height_names(names: Iterable[str]) -> list[str]:
    """An average comes last: people can be on the highest part of a roof."""
    return sorted(filter(_HEIGHT.fullmatch, names), key=is_average)


def is_average(name: str) -> bool:
    return bool(re.search("avg|mean|median", name))


def floor_names(names: Iterable[str]) -> list[str]:
    return [name for name in names if _FLOORS.fullmatch(name)]


def unit_of(name: str) -> str:
    """Empty if the name does not say."""
    found = _HEIGHT.fullmatch(name)
    return "m" if found and found[1] else "ft" if found and found[2] else ""


def number_of(value: object) -> float | None:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return None
    try:
        if isinstance(value, str):
            value = re.sub(r",(?=[0-9]{3}\b)", "", value).replace(",", ".")
        number = float(value)
    except (ValueError, OverflowError):
        return None
    return number if abs(number) < 1e9 else None


def height_m(value: object, unit: str) -> float | None:
    """The height in meters. A unit in the value wins. None if unknown, as -1 or 0 means."""
    meters = None
    if (number := number_of(value)) is not None:
        meters = number * UNITS[unit]
    elif isinstance(value, str) and value.strip():
        try:
            found = LENGTH(value.strip()[:40], Context())
        except ParseError:
            return None
        meters = found.value if isinstance(found, Assumed) else found
    return meters if meters and meters > 0 else None


def floor_count(value: object) -> float | None:
    """The number of floors. If there are several, as in OpenStreetMap's “2;3”, the greatest."""
    each = (
        re.split("[;-](?=[0-9])", value[:40])
        if isinstance(value, str) and value[:1] != "-"
        else [value]
    )
    count = max(number_of(one) or 0 for one in each)
    return count if 0 < count <= MOST_FLOORS else None
