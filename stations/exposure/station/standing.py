"""The one verdict: how a station or a site stands."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Final

COMPLIES: Final = "complies"
INCOMPLETE: Final = "incomplete"  # a measure or a datum is lacking
OVER_LIMIT: Final = "over_limit"  # people can be overexposed
CHECKING: Final = "checking"  # only in the inventory, until a changed site is added up
STANDINGS: Final = (OVER_LIMIT, CHECKING, INCOMPLETE, COMPLIES)  # from the worst


@dataclass(frozen=True)
class SharedExcess:
    """An excess of its site that a station shares in. Both figures are shares of the limit."""

    place: str | None  # None on the ground, wherever the public can stand
    total: float
    part: float
    around: str = ""  # terrain or buildings, for one in the surroundings. `place` names the worst


def worst_of(standings: Iterable[str]) -> str:
    return min(standings, key=STANDINGS.index, default=COMPLIES)
