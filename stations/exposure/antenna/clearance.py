"""How an antenna is mounted, and the clearance under its beam."""

import math
from dataclasses import dataclass

from .inputs import StationInput

TABULATED_ELEVATIONS_DEG = (5.0, 10.0, 15.0, 20.0, 25.0, 30.0, 40.0, 50.0)
PERSON_HEIGHT_M = 2.0
ASSUMED_RIM_HEIGHT_M = 1.0
ASSUMED_WIRE_HEIGHT_M = 2.0


@dataclass(frozen=True)
class Clearance:
    elevation_deg: float
    distance_m: float


@dataclass(frozen=True)
class Surface:
    """The ground or a roof, with the heights above it."""

    center_height_m: float
    head_height_m: float

    @property
    def head_above_center_m(self) -> float:
        return self.head_height_m - self.center_height_m


@dataclass(frozen=True)
class Mounting:
    widest_m: float
    center_height_m: float  # above the ground
    object_height_m: float
    roof_height_m: float | None = None  # None without a roof, whether that is stated or not
    center_is_assumed: bool = False

    @property
    def center_above_base_m(self) -> float:
        """The center's height above the antenna's roof, or above the ground if it has none."""
        return self.center_height_m - (self.roof_height_m or 0)

    @property
    def rim_above_base_m(self) -> float:
        return round(self.center_above_base_m - self.widest_m / 2, 9)

    @property
    def ground(self) -> Surface:
        return Surface(self.center_height_m, max(self.object_height_m, PERSON_HEIGHT_M))

    @property
    def roof(self) -> Surface | None:
        return Surface(self.center_above_base_m, PERSON_HEIGHT_M) if self.roof_height_m else None


def mounting_of(station: StationInput, widest_m: float) -> Mounting:
    roof, center = station.roof_height_m or None, station.center_height_m
    if center is None and station.has_aperture and station.top_height_m is not None:
        center = max(station.top_height_m - widest_m / 2, (roof or 0) + widest_m / 2)
    elif center is None:
        rim = ASSUMED_RIM_HEIGHT_M if station.has_aperture else ASSUMED_WIRE_HEIGHT_M
        center = (roof or 0) + rim + widest_m / 2
    return Mounting(
        widest_m, center, station.object_height_m, roof, station.center_height_m is None
    )


def clearance_m(widest_m: float, above_center_m: float, elevation_deg: float) -> float:
    """Distance beyond which an object is a diameter or more below the axis (filing practice)."""
    if round(-above_center_m - widest_m, 9) >= 0:
        return 0.0
    alpha = math.radians(elevation_deg)
    return max(0.0, widest_m / math.sin(alpha) + above_center_m / math.tan(alpha))


def clearance_table(mounting: Mounting, lowest_deg: float) -> tuple[Clearance, ...]:
    angles = (lowest_deg, *(angle for angle in TABULATED_ELEVATIONS_DEG if angle > lowest_deg))
    rise = mounting.object_height_m - mounting.center_height_m
    return tuple(Clearance(angle, clearance_m(mounting.widest_m, rise, angle)) for angle in angles)
