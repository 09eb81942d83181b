"""Which sign goes where (47 CFR 1.1307(b)(4))."""

from dataclasses import dataclass

from stations.exposure.keep_outs import KeepOut
from stations.exposure.limits import CONTROLLED, UNCONTROLLED
from stations.exposure.results import StationResult
from stations.region_rows import region_rows

_SIGNALS = {
    1: ("INFORMATION", "green"),
    2: ("NOTICE", "blue"),
    3: ("CAUTION", "yellow"),
    4: ("WARNING", "orange"),
}
# The tier whose boundary the sign marks. A warning marks a place inside the occupational one.
_TIERS = {1: UNCONTROLLED, 2: UNCONTROLLED, 3: CONTROLLED, 4: CONTROLLED}


@dataclass(frozen=True)
class Sign:
    category: int
    word: str
    color: str
    regions: list[str]  # those of this category or above
    keep_out: KeepOut
    safe_distance_m: float


def signs_for(result: StationResult) -> list[Sign]:
    """One for each boundary that a person walking toward the antenna would cross."""
    rows = region_rows(result)
    return [
        Sign(
            category,
            *_SIGNALS[category],
            [row.phrase for row in rows if row.category >= category],
            result.keep_out[_TIERS[category]],
            result.safe_distance_m[_TIERS[category]],
        )
        for category in range(2, result.category + 1) or [1]
    ]
