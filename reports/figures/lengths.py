"""How a figure prints a length."""

from stations.display import formatting

UNIT = "m"


def length(meters: float, *, to_keep: bool = False, bare: bool = False) -> str:
    """A distance to keep is rounded up. On an axis, whose title has the unit, a length is bare."""
    figure = formatting.meters_up(meters) if to_keep else formatting.number(round(meters, 4), 4)
    return figure if bare else f"{figure} {UNIT}"
