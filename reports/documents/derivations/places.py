"""What an exhibit says of the places where people are."""

from collections.abc import Sequence
from dataclasses import dataclass

from reports.documents.maps.outlines import ellipsoid
from stations.exposure.antenna.places import PlaceResult
from stations.studied import StudiedSite, StudiedStation


@dataclass(frozen=True)
class PlaceRow:
    """The worst point is given from the antenna that is nearest to it."""

    found: PlaceResult
    floor_m: float
    antenna: int
    distance_m: float
    bearing_deg: int

    @property
    def height_m(self) -> float:
        return round(self.found.worst_height_m, 2)

    @property
    def named(self) -> list[int]:
        return [index + 1 for index in self.found.named_stations]


def place_rows(subject: StudiedStation | StudiedSite) -> list[PlaceRow]:
    stations = subject.stations if isinstance(subject, StudiedSite) else (subject,)
    positions = [station.result.position or (0, 0) for station in stations]
    rows = []
    for place, found in zip(subject.places, subject.result.places, strict=True):
        sights = [ellipsoid().inv(lon, lat, *found.worst_at) for lat, lon in positions]
        index = min(range(len(sights)), key=lambda each: sights[each][2])
        azimuth, _, meters = sights[index]
        rows.append(
            PlaceRow(found, place.floor_m, index + 1, round(meters, 1), round(azimuth) % 360)
        )
    return rows


def worst_place(places: Sequence[PlaceResult]) -> PlaceResult:
    return max(places, key=lambda place: place.share_of_limit)


def fence_of(places: Sequence[PlaceResult]) -> PlaceResult | None:
    return next((place for place in places if place.kind == "fence"), None)


def places_over(places: Sequence[PlaceResult]) -> list[str]:
    """The names of those that are over their limit, and that no survey settles."""
    return [place.name for place in places if not place.complies]


def places_settled(places: Sequence[PlaceResult]) -> list[str]:
    """The names of those that are calculated to be over, where a survey found otherwise."""
    return [place.name for place in places if place.is_over and place.is_surveyed]
