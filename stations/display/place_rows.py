"""What is found at each place, as a row of a table."""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass

from stations.exposure.antenna.places import LonLat, Place, PlaceResult
from stations.inputs.bearings import compass_point
from stations.inputs.geojson import needs_height, stored_text

from .formatting import size

Antenna = tuple[str, tuple[float, float]]  # its name, and its latitude and longitude


@dataclass(frozen=True)
class Sight:
    """A point as it is seen from an antenna."""

    antenna: str
    number: int  # at its site
    distance_m: float
    bearing_deg: float

    @property
    def rounded_m(self) -> float:
        return round(self.distance_m, 1)

    @property
    def whole_deg(self) -> int:
        return round(self.bearing_deg) % 360

    @property
    def text(self) -> str:
        if self.distance_m < 0.05:
            return "0\u00a0m"
        bearing = f"{self.whole_deg}°\u00a0({compass_point(self.bearing_deg)})"
        return f"{self.distance_m:,.1f}\u00a0m at {bearing}"


@dataclass(frozen=True)
class PlaceRow:
    place: Place
    result: PlaceResult | None = None  # none at a site without a study
    worst: Sight | None = None
    named: tuple[str, ...] = ()  # the antennas that alone give over 5%

    @property
    def description(self) -> str:
        place = self.place
        if place.kind == "fence":
            return "The public is on it or outside"
        on_ground = ", taken as open ground" if needs_height(place.shape, place.kind) else ""
        floor = f", floor at {size(place.height_m)}" if place.height_m else on_ground
        return f"{place.kind.capitalize()} {place.shape}{floor}"

    @property
    def key(self) -> str:
        return place_key(self.place)

    @property
    def numbers(self) -> list[int]:
        return [index + 1 for index in self.result.named_stations] if self.result else []

    @property
    def height_m(self) -> float:
        return round(self.result.worst_height_m, 2) if self.result else 0

    @property
    def height(self) -> str:
        """The height of the worst point, measured from the site's ground."""
        meters = round(self.result.worst_height_m, 1) if self.result else 0
        if not meters:
            return "at ground level"
        return f"{abs(meters):,.1f}\u00a0m\u00a0{'up' if meters > 0 else 'below the site’s ground'}"


def place_key(place: Place) -> str:
    """Stands for a place while it is unchanged, whatever happens to the others."""
    return hashlib.sha256(stored_text([place]).encode()).hexdigest()[:12]


def nearest_sight(antennas: Sequence[Antenna], point: LonLat) -> Sight:
    from stations.exposure.antenna.plane import ELLIPSOID  # NumPy is slow to import

    sights = []
    for number, (name, (latitude, longitude)) in enumerate(antennas, 1):
        azimuth, _, meters = ELLIPSOID.inv(longitude, latitude, *point)
        sights.append(Sight(name, number, meters, math.fmod(azimuth + 360, 360)))
    return min(sights, key=lambda sight: sight.distance_m)


def place_rows(
    places: Sequence[Place], results: Sequence[PlaceResult], antennas: Sequence[Antenna]
) -> list[PlaceRow]:
    if not results:
        return [PlaceRow(place) for place in places]
    return [
        PlaceRow(
            place,
            result,
            nearest_sight(antennas, result.worst_at),
            tuple(antennas[index][0] for index in result.named_stations),
        )
        for place, result in zip(places, results, strict=True)
    ]
