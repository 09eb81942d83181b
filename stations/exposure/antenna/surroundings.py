"""A site's real ground and buildings, as the calculation takes them."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .places import LonLat

if TYPE_CHECKING:  # NumPy is slow to import
    from .terrain import Terrain

FLOOR_HEIGHT_M = 3.5
ASSUMED_HEIGHT_M = 10.0

Outline = tuple[LonLat, ...]
Circle = tuple[float, float, float]  # longitude, latitude, and radius in meters


@dataclass(frozen=True)
class Building:
    number: int  # from 1, in the order in which they were kept
    outlines: tuple[Outline, ...]
    height_m: float  # above the highest ground under it
    source: str = "given"  # of that height: given, floors, assumed or corrected
    name: str = ""
    why_empty: str = ""  # the reason why nobody can be there, if so

    @property
    def title(self) -> str:
        return f"Building {self.number}" + f" ({self.name})" * bool(self.name)


@dataclass(frozen=True, eq=False)
class Buildings:
    each: tuple[Building, ...]
    center: tuple[float, float]  # the latitude and longitude around which they were kept
    radius_m: float
    bounds: tuple[float, float, float, float]  # of their whole file: west, south, east, north
    all_within: tuple[Circle, ...] = ()  # where the engineer says no building is missing


@dataclass(frozen=True, eq=False)
class Surroundings:
    terrain: "Terrain | None" = None
    buildings: Buildings | None = None
