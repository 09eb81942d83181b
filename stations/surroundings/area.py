"""The area around a site whose terrain and buildings are needed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from stations.display import formatting
from stations.exposure.antenna.plane import Floats, Plane
from stations.exposure.antenna.surroundings import Circle
from stations.exposure.rules.limits import UNCONTROLLED
from stations.exposure.site.sums import combined_distance_m
from stations.exposure.station.results import StationResult
from stations.inputs.parsers.base import ParseError

# So that a little more power, or an antenna that is moved, needs no new files.
_MARGIN, _LEAST_MARGIN_M = 0.25, 100
MOST_RADIUS_M = 50_000


@dataclass(frozen=True)
class Area:
    plane: Plane  # around the site's coordinates
    antennas: tuple[tuple[float, float], ...]  # on it
    reach_m: float

    @classmethod
    def of(cls, position: tuple[float, float] | None, stations: Sequence[StationResult]) -> Self:
        """Raises ParseError."""
        if position is None:
            raise ParseError("Terrain and buildings need the site’s coordinates. Enter them.")
        plane = Plane(*position)
        at = plane.to_meters(
            [(each.position or position)[::-1] for each in stations] or position[::-1]
        )
        sizes = [each.aperture.widest_m for each in stations]
        reach_m = max(combined_distance_m(stations, UNCONTROLLED), *sizes) if stations else 0.0
        area = cls(plane, tuple(map(tuple, at.tolist())), reach_m)
        if area.radius_m > MOST_RADIUS_M:
            raise ParseError(
                f"The antennas and their reach span {area.radius_m / 1000:,.0f} km from the site, "
                f"over {MOST_RADIUS_M // 1000} km. Check their coordinates and their power."
            )
        return area

    @property
    def radius_m(self) -> float:
        farthest = max(math.hypot(*each) for each in self.antennas)
        return math.ceil(farthest + self.reach_m + max(_MARGIN * self.reach_m, _LEAST_MARGIN_M))

    @property
    def circles(self) -> tuple[Circle, ...]:
        """The reach of each antenna, rounded up."""
        centers = self.plane.to_degrees(self.antennas).round(8).tolist()
        return tuple(dict.fromkeys((x, y, math.ceil(self.reach_m + 0.01)) for x, y in centers))

    def is_within(self, circles: Sequence[Circle]) -> bool:
        return self.plane.are_within(self.antennas, self.reach_m, circles)

    @property
    def edge(self) -> Floats:
        """Longitudes and latitudes all around it."""
        angles = np.linspace(0, 2 * np.pi, 180, endpoint=False)
        circle = 1.001 * self.radius_m * np.column_stack([np.sin(angles), np.cos(angles)])
        return self.plane.to_degrees(circle)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """West, south, east and north, rounded outward."""
        west, south = (np.floor(self.edge.min(axis=0) * 1e4) / 1e4).tolist()
        east, north = (np.ceil(self.edge.max(axis=0) * 1e4) / 1e4).tolist()
        return west, south, east, north

    def far_from(self, longitude: float, latitude: float) -> str:
        """Words that say where a file lies that misses the site. They follow the file's name."""
        if not (abs(longitude) <= 180 and abs(latitude) <= 90):
            return "is not in degrees of longitude and latitude, and does not say its projection"
        kilometers = math.hypot(*self.plane.to_meters((longitude, latitude))[0]) / 1000
        site = formatting.position((self.plane.latitude, self.plane.longitude))
        return (
            f"lies around {formatting.position((latitude, longitude))}, {kilometers:,.1f} km from "
            f"the site at {site}"
        )
