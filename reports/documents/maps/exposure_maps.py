"""What a site's map shows. NumPy is slow to import, so import this only where it is used."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from stations.exposure.antenna.places import Place
from stations.exposure.antenna.plane import Plane
from stations.exposure.site.contours import Contour, contours
from stations.exposure.station.results import StationResult
from stations.studied import StudiedStation

MAX_ROOFS = 6


@dataclass(frozen=True)
class SiteMap:
    stations: Sequence[StudiedStation]

    @cached_property
    def results(self) -> list[StationResult]:
        return [station.result for station in self.stations]

    @cached_property
    def places(self) -> tuple[Place, ...]:
        return self.stations[0].places

    @cached_property
    def plane(self) -> Plane:
        """An antenna without coordinates stands at its origin."""
        latitude, longitude = (self.stations[0].values[key] for key in ("latitude", "longitude"))
        if latitude is not None and longitude is not None:
            return Plane(latitude, longitude)
        return Plane(*next((each.position for each in self.results if each.position), (0, 0)))

    @cached_property
    def roofs_m(self) -> Counter[float]:
        """How many antennas stand at each height."""
        return Counter(filter(None, (each.mounting.roof_height_m for each in self.results)))

    @property
    def floors_m(self) -> list[float]:
        """The ground, and the roofs: those with the most antennas, if there are too many."""
        return [0.0, *sorted(height for height, _ in self.roofs_m.most_common(MAX_ROOFS))]

    @property
    def roofs_left_out(self) -> int:
        return max(0, len(self.roofs_m) - MAX_ROOFS)

    def contours(self, floor_m: float) -> tuple[Contour, ...]:
        return contours(self.results, self.plane, floor_m)


def level_name(share: float) -> str:
    return "the occupational limit" if share > 1 else f"{share:.0%} of the public limit"
