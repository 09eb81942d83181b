"""Which of a map file's attributes is a height or a number of floors, and what it says."""

import re
from collections.abc import Iterable

from stations.exposure.rules.formulas import METERS_PER_FOOT

from .parsers.base import Assumed, Context, ParseError
from .parsers.quantities import LENGTH

UNITS = {"m": 1.0, "ft": METERS_PER_FOOT}
MOST_FLOORS = 200

_HEIGHT = re.compile(
    r"(?:bldg?|bld|building|roof|max|est|measured|render)?(?:height|heigh|hgt|hght|ht)"
    r"(?:roof|ro|agl|max)?(?:m|meters?|metres?|ft|feet|f)?"
)
_FLOORS = re.compile(r"(?:building|bldg?|num|no|n)?(?:levels|floors|stories|storeys)(?:count)?")
_IN_FEET, _IN_METERS = (
    re.compile(r"(?:ft|feet|_f)\W*$"),
    re.compile(r"(?:[\W_]m|met(?:er|re)s?)\W*$"),
)


def _first(pattern: re.Pattern[str], names: Iterable[str]) -> list[str]:
    return [name for name in names if pattern.fullmatch(re.sub(r"[\W_]", "", name))]


def height_names(names: Iterable[str]) -> list[str]:
    """Those that say their unit come first."""
    return sorted(_first(_HEIGHT, names), key=lambda name: (not unit_of(name), len(name)))


def floor_names(names: Iterable[str]) -> list[str]:
    return _first(_FLOORS, names)


def unit_of(name: str) -> str:
    """Empty if the name does not say."""
    return "ft" if _IN_FEET.search(name) else "m" if _IN_METERS.search(name) else ""


def number_of(value: object) -> float | None:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return None
    try:
        number = float(value.replace(",", ".") if isinstance(value, str) else value)
    except (ValueError, OverflowError):
        return None
    return number if abs(number) < 1e9 else None


def height_m(value: object, unit: str) -> float | None:
    """A value may have a unit of its own. None for one that is not known, as -1 or 0."""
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
    """Of several, as OpenStreetMap's “2;3”, the greatest."""
    each = (
        re.split("[;-](?=[0-9])", value[:40])
        if isinstance(value, str) and value[:1] != "-"
        else [value]
    )
    count = max(number_of(one) or 0 for one in each)
    return count if 0 < count <= MOST_FLOORS else None
