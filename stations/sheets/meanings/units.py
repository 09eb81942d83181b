"""Units that stand apart from their numbers: in a heading, a row or a column of their own."""

import re
from functools import lru_cache

from stations.inputs.fields import Field
from stations.inputs.parsers import remarks
from stations.inputs.parsers.base import Context, ParseError
from stations.inputs.parsers.numbers import Exact, tidy
from stations.inputs.parsers.quantities import Printed, Quantity, says_erp
from stations.inputs.parsers.words import squash
from stations.inputs.vocabulary import FIELDS
from stations.sheets.frames import Heading

_NO_UNIT = {"", "deg", "degrees", "decimaldegrees", "dms", "fraction", "01", "count"}
_NO_UNIT |= {"dd", "decdeg", "decimal", "degminsec", "ddmmss", "number", "qty", "na", "none"}
_NO_UNIT |= {"dddmmss", "unitless", "dimensionless", "each"}
_SIDE = re.compile(r"(?:deg|degrees)?(n|s|e|w|north|south|east|west)")
# Units that no field can have. They are refused, where another word would be passed over.
_UNFIT = re.compile(
    r"mw|va|kva|hp|v|k|ratio|linear|numeric|scalar|rad|radians?|db[a-z]*/.+|[mk]?w/(?!g\b).+"
)
_NUMBER_FIRST = re.compile(r"[<>~≈Ø+\-−( ]*[.,]?[0-9]")
_BARE = re.compile(
    r"((?:[^a-zA-Z%°'\"′″(]|(?<=[0-9 ])to(?=[ 0-9]))*\d(?:[eE][+-]?\d+)?\.?)"
    rf"( ?\(.*|[ ,]*(?i:{remarks.ANY})(?![a-z]).*)?"
)
_UNIT_FIRST = re.compile(r"([^\d\s.+-]+) ?([+-]?[\d.]+)")
_LETTERED = re.compile(r"^[NSEW]|(?<![\d.])[NSEW]\.?$|[NEW]$|th$|st$|^\d+ ?°? ?[NSEW] ?\d", re.I)

# In MHz, where satellites send and earth stations do not (47 CFR 2.106).
_DOWNLINKS = (
    (1518, 1559),
    (2200, 2290),
    (3400, 4200),
    (7250, 7750),
    (10_700, 12_700),
    (18_100, 21_200),
    (37_500, 42_000),
)

# What the mapping offers, by a field's own unit.
_OFFERED = {
    "m": ("m", "cm", "mm", "ft", "in"),
    "MHz": ("MHz", "GHz", "kHz"),
    "W": ("W", "kW", "mW", "dBW", "dBm"),
    "dBW": ("dBW", "dBm", "W", "kW", "dBW ERP", "W ERP"),
    "dBi": ("dBi", "dBd"),
    "mW/cm²": ("mW/cm²", "W/m²", "µW/cm²"),
    "°": ("N", "S", "E", "W"),
    "": ("%",),
}


def quantity_of(field: Field) -> Quantity | None:
    parser = field.parser.quantity if isinstance(field.parser, Printed) else field.parser
    return parser if isinstance(parser, Quantity) else None


def is_coordinate(field: Field) -> bool:
    return field.is_numeric and not field.is_quantity


def offered_units(field: Field) -> list[str]:
    units = [unit for unit in _OFFERED.get(field.unit, ()) if unit_for(field, unit)]
    if is_coordinate(field):
        return units[:2] if "latitude" in field.name else units[2:]
    return units


def unwrapped(text: str) -> str:
    """The unit in “(ft)”, “[ft]” or “in feet”."""
    return re.sub(r"^[(\[] ?| ?[)\]]$|^[(\[]?in (?=\S)", "", tidy(text[:100]))


def unit_for(field: Field, unit: str) -> str | None:
    """What to add to the field's bare numbers, or None if it cannot have this unit."""
    if quantity := quantity_of(field):
        unit = quantity.without_remarks(unit)
        if quantity.knows(unit):
            return unit
    if not field.is_numeric or (says_no_unit(unit) and unit not in ("%", "'", '"')):
        return ""
    side = _SIDE.fullmatch(squash(unit))
    return side[1].upper() if side and not field.is_quantity else None


@lru_cache(maxsize=4096)
def is_unit(text: str) -> bool:
    """Whether this is the unit of anything at all."""
    unit = remarks.without(f"{remarks.ANY}|ei?rp", unwrapped(text))
    if not unit or not unit.strip("-") or unit in ("o", "O"):
        return False
    quantities = filter(None, map(quantity_of, FIELDS.values()))
    return any(each.knows(unit) for each in quantities) or bool(_UNFIT.fullmatch(unit.lower()))


def says_no_unit(text: str) -> bool:
    # In “DD.MMSS”, what looks like decimals is minutes and seconds.
    return squash(text) in _NO_UNIT and "d.m" not in text.lower()


def same_unit(field: Field, one: str, other: str) -> bool:
    if not (quantity := quantity_of(field)):
        return one[:1] == other[:1]
    if not (quantity.knows(one) and quantity.knows(other)):
        return False
    return quantity.convert(2, one, "") == quantity.convert(2, other, "")


def number_in(field: Field, text: str, context: Context | None = None) -> float | None:
    """None for an empty or a bad cell, which is reported where the cell is read."""
    try:
        value, _ = field.read(text, context or Context())
    except ParseError:
        return None
    return value if text and isinstance(value, int | float) else None


def is_downlink(mhz: float | None) -> bool:
    return mhz is not None and any(low <= mhz <= high for low, high in _DOWNLINKS)


def has_number(cell: str) -> bool:
    return isinstance(cell, Exact) or bool(_NUMBER_FIRST.match(cell))


def is_bare(cell: str) -> bool:
    return bool(_BARE.fullmatch(cell[:100]))


def with_unit(field: Field, cell: str, unit: str) -> str:
    """The unit applies to a cell that has none of its own."""
    if not unit or not cell or len(cell) > 100:
        return cell
    if not field.is_quantity:  # a hemisphere, for coordinates
        unsaid = not _LETTERED.search(cell) and not remarks.NOTHING.fullmatch(cell)
        return f"{cell} {unit}" if unsaid else cell
    if not (bare := _BARE.fullmatch(cell)):
        return cell
    text = f"{bare[1]} {unit} {bare[2].strip()}" if bare[2] else f"{cell} {unit}"
    return Exact(text) if isinstance(cell, Exact) else text


def as_erp(cell: str, heading: Heading) -> str:
    """Marks a number under an ERP heading as an ERP, unless the cell itself says ERP or EIRP."""
    text = " ".join(heading.parts)
    if not remarks.mentions("eirp", text):
        text = " ".join([*heading.above, text])
    is_erp = says_erp(text) or "effectiveradiated" in squash(text)
    if (
        not (is_erp and re.search("[0-9]", cell))
        or says_erp(cell)
        or remarks.mentions("eirp", cell)
    ):
        return cell
    return Exact(f"{cell} ERP") if isinstance(cell, Exact) else f"{cell} ERP"


def unit_last(field: Field, cell: str) -> str:
    """A number format can put the unit before the number."""
    if field.is_quantity and (found := _UNIT_FIRST.fullmatch(cell)) and is_unit(found[1]):
        return Exact(f"{found[2]} {found[1]}")
    return cell
