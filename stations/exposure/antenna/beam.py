"""Density along the beam's axis, and the last distance at which it is over a limit."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from stations.exposure.rules import formulas
from stations.exposure.rules.limits import (
    CONTROLLED,
    W_M2_PER_MW_CM2,
    WARNING,
    WARNING_TIMES_OCCUPATIONAL,
    PerTier,
    is_over,
)


@dataclass(frozen=True)
class Beam:
    near_field_w_m2: float
    near_field_extent_m: float
    far_field_start_m: float
    radiated_w: float
    limit_mw_cm2: PerTier

    def limit_w_m2(self, tier: str) -> float:
        if tier == WARNING:
            return WARNING_TIMES_OCCUPATIONAL * self.limit_w_m2(CONTROLLED)
        return self.limit_mw_cm2[tier] * W_M2_PER_MW_CM2

    def density_w_m2(self, distance_m: float) -> float:
        if distance_m >= self.far_field_start_m:
            return formulas.far_field_density_w_m2(self.radiated_w, distance_m)
        if distance_m > self.near_field_extent_m:
            return formulas.transition_density_w_m2(
                self.near_field_w_m2, self.near_field_extent_m, distance_m
            )
        return self.near_field_w_m2

    def far_field_distance_m(self, tier: str) -> float:
        """Where the far-field formula meets the limit, whether or not it holds there."""
        return formulas.far_field_distance_m(self.radiated_w, self.limit_w_m2(tier))

    def safe_distance(self, tier: str) -> tuple[float, str]:
        """The distance, and where it falls: far_field, boundary, transition or none."""
        limit = self.limit_w_m2(tier)
        # The curve can step up at the far-field boundary, so look from the outside in.
        if is_over(self.density_w_m2(self.far_field_start_m), limit):
            return self.far_field_distance_m(tier), "far_field"
        if not is_over(self.near_field_w_m2, limit):
            return 0.0, "none"
        distance = self.near_field_w_m2 * self.near_field_extent_m / limit
        if distance < self.far_field_start_m:
            return distance, "transition"
        return self.far_field_start_m, "boundary"


def combine(values: Iterable[float], simultaneous: bool) -> float:
    """Bands that transmit together add up. Otherwise the worst one counts."""
    return sum(values) if simultaneous else max(values)


def on_axis_share(beams: Sequence[Beam], simultaneous: bool, tier: str, distance_m: float) -> float:
    return combine((b.density_w_m2(distance_m) / b.limit_w_m2(tier) for b in beams), simultaneous)


def last_distance_over_m(share_at: Callable[[float], float], beams: Iterable[Beam]) -> float:
    """The last distance at which a combination of these beams' shares is over 1.

    The share only falls between one far-field boundary and the next, but can step up at each.
    """
    outer = math.inf
    for inner in sorted({0.0, *(beam.far_field_start_m for beam in beams)}, reverse=True):
        if is_over(share_at(inner)):
            break
        outer = inner
    else:
        return 0.0
    if outer == math.inf:
        # Past the last boundary every beam falls with the square of the distance.
        return inner * math.sqrt(share_at(inner))
    while inner < (middle := (inner + outer) / 2) < outer:
        inner, outer = (middle, outer) if share_at(middle) > 1 else (inner, middle)
    return outer
