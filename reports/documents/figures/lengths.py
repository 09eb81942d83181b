"""How a figure prints a length: in meters, or in feet where the exhibit has them first."""

from dataclasses import replace

from reports.documents.pdf.fonts import text_width
from stations.display import formatting
from stations.exposure.rules.formulas import METERS_PER_FOOT

from .drawing import SIZE
from .scales import Scale, round_number


def unit() -> str:
    return "ft" if formatting.feet_are_first() else "m"


def _unit_m() -> float:
    return METERS_PER_FOOT if formatting.feet_are_first() else 1.0


def length(meters: float, *, to_keep: bool = False, bare: bool = False, room: float = 0) -> str:
    """Prints a length. `to_keep` rounds it up, and `bare` leaves out the unit, as on an axis.

    When feet come first, meters are added if both fit in the width `room`.
    """
    if not formatting.feet_are_first():
        return _metric(meters, to_keep) if bare else f"{_metric(meters, to_keep)} m"
    feet = formatting.feet_up(meters) if to_keep else formatting.in_feet(meters)
    both = f"{feet} ft ({_metric(meters, to_keep)} m)"
    if text_width(both, SIZE, bold=True) <= room:
        return both
    return feet if bare else f"{feet} ft"


def _metric(meters: float, to_keep: bool) -> str:
    return formatting.meters_up(meters) if to_keep else formatting.number(round(meters, 4), 4)


def length_ticks(scale: Scale, at_most: int) -> list[float]:
    """Tick positions in meters, at round numbers of the unit that is printed."""
    printed = replace(scale, low=scale.low / _unit_m(), high=scale.high / _unit_m())
    return [tick * _unit_m() for tick in printed.ticks(at_most)]


def round_length(at_most_m: float) -> float:
    return round_number(at_most_m / _unit_m()) * _unit_m()
