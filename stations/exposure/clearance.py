"""Distances along the ground: clearance under the beam, and the keep-out."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from .bands import OFF_AXIS_REGIONS, BandResult
from .regions import RegionResult

TABULATED_ELEVATIONS_DEG = (5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0)


@dataclass(frozen=True)
class Clearance:
    elevation_deg: float
    distance_m: float


@dataclass(frozen=True)
class Mounting:
    widest_m: float
    center_height_m: float
    object_height_m: float


@dataclass(frozen=True)
class KeepOut:
    distance_m: float
    all_round_m: float
    set_by: str  # clearance, off_axis, safe_distance or antenna

    @property
    def in_every_direction(self) -> bool:
        return self.all_round_m >= self.distance_m


def assumed_center_height_m(widest_m: float) -> float:
    """The lower rim is 1 m above the ground."""
    return widest_m / 2 + 1


def clearance_m(mounting: Mounting, elevation_deg: float) -> float:
    """Beyond this, the object is at least one diameter below the axis (filing practice)."""
    alpha = math.radians(elevation_deg)
    rise = mounting.object_height_m - mounting.center_height_m
    return max(0.0, mounting.widest_m / math.sin(alpha) + rise / math.tan(alpha))


def clearance_table(mounting: Mounting, lowest_deg: float) -> tuple[Clearance, ...]:
    angles = (lowest_deg, *(angle for angle in TABULATED_ELEVATIONS_DEG if angle > lowest_deg))
    return tuple(Clearance(angle, clearance_m(mounting, angle)) for angle in angles)


def keep_out(
    *,
    tier: str,
    mounting: Mounting,
    clearance: float,
    safe_distance_m: float,
    regions: dict[str, RegionResult],
    strict_bands: Sequence[BandResult],
    anything_exceeds: bool,
) -> KeepOut:
    """How far from the antenna the limit can be exceeded at up to the object's height."""
    over = {name for name, region in regions.items() if region.exceeds[tier]}
    far_field_starts = [band.beam.far_field_start_m for band in strict_bands]

    distance, set_by = clearance, "clearance"
    if "off_axis_near" in over:
        reach = regions["off_axis_near"].share(tier) * max(far_field_starts)
        distance, set_by = max((distance, set_by), (reach, "off_axis"))
    # The one-diameter rule does not reach into the far field.
    if safe_distance_m < distance or clearance > min(far_field_starts) or "off_axis_far" in over:
        distance, set_by = safe_distance_m, "safe_distance"

    all_round = 0.0
    overhead = mounting.center_height_m - mounting.widest_m > mounting.object_height_m
    if anything_exceeds and (not overhead or "ground" in over):
        all_round = mounting.widest_m
        if distance < all_round:
            distance, set_by = all_round, "antenna"
    if over.intersection(OFF_AXIS_REGIONS):
        all_round = distance
    return KeepOut(distance, all_round, set_by)
