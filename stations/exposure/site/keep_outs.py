"""How far people must stay from several antennas, for their levels to add up to the limit."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from stations.exposure.antenna.clearance import PERSON_HEIGHT_M, Surface
from stations.exposure.field.points import Point
from stations.exposure.field.search import bisect, peak_beyond
from stations.exposure.rules.limits import CONTROLLED, UNCONTROLLED, is_over
from stations.exposure.station.results import StationResult


@dataclass(frozen=True)
class Level:
    """A station's highest share of a limit beyond a distance, up to head height."""

    station: int  # its index among the site's
    beyond_m: float
    share_of_limit: float
    point: Point


@dataclass(frozen=True)
class SiteKeepOut:
    distance_m: float
    levels: tuple[Level, ...]  # beyond it
    share_inside: float  # the sum just inside it, which is over 1 unless the distance is 0
    on_roof: bool
    tier: str


def total(levels: Iterable[Level]) -> float:
    return sum((level.share_of_limit for level in levels), 0.0)


class _Levels:
    """Antennas that are alike are searched once."""

    def __init__(self, stations: Sequence[StationResult], on_roof: bool, tier: str) -> None:
        self.kinds: dict[int, tuple[int, float]] = {}
        self._stations, self._on_roof, self._tier = stations, on_roof, tier
        self._found: dict[tuple[int, float], tuple[float, Point]] = {}
        firsts: dict[str, int] = {}
        for index, station in enumerate(stations):
            if keep_outs := station.roof_keep_out if on_roof else station.keep_out:
                first = firsts.setdefault(repr((station.source, station.mounting)), index)
                self.kinds[index] = first, keep_outs[tier].distance_m

    def beyond(self, index: int, distance_m: float) -> Level:
        first, keep_out_m = self.kinds[index]
        if (first, distance_m) not in self._found:
            self._found[first, distance_m] = self._search(self._stations[first], distance_m)
        share, point = self._found[first, distance_m]
        # The search gives a bound, which can be a hair over the limit at the keep-out's edge.
        return Level(index, distance_m, min(share, 1) if distance_m >= keep_out_m else share, point)

    def outside(self, distance_m: float) -> tuple[Level, ...]:
        """Each station's level beyond this distance, or beyond its own keep-out if farther."""
        return tuple(self.beyond(i, max(distance_m, own)) for i, (_, own) in self.kinds.items())

    def _search(self, station: StationResult, distance_m: float) -> tuple[float, Point]:
        source, mounting = station.source, station.mounting
        center = mounting.center_above_base_m if self._on_roof else mounting.center_height_m
        share, at = peak_beyond(source, self._tier, Surface(center, PERSON_HEIGHT_M), distance_m)
        return share, source.point(self._tier, at.distance_m, center + at.above_center_m, center)


def site_keep_out(
    stations: Sequence[StationResult], *, on_roof: bool = False, tier: str = UNCONTROLLED
) -> SiteKeepOut:
    """With `on_roof`, only stations on a roof count, and they are taken to share one roof."""
    levels = _Levels(stations, on_roof, tier)

    def is_inside(distance_m: float) -> bool:
        return is_over(total(levels.outside(distance_m)))

    inside, distance = 0.0, 0.0
    if is_inside(0.0):
        distance = 1.0
        while is_inside(distance):
            inside, distance = distance, 4 * distance
        distance = bisect(is_inside, inside, distance)
    just_inside = total(levels.outside(distance * (1 - 1e-6)))
    return SiteKeepOut(distance, levels.outside(distance), just_inside, on_roof, tier)


def worker_keep_out(stations: Sequence[StationResult]) -> SiteKeepOut:
    """On the ground or the roof, whichever is farther."""
    both = (site_keep_out(stations, on_roof=each, tier=CONTROLLED) for each in (False, True))
    return max(both, key=lambda each: each.distance_m)


def public_levels(stations: Sequence[StationResult], site_keep_out_m: float) -> tuple[Level, ...]:
    """One level for each station. Their sum bounds the total on the public's ground."""
    levels = _Levels(stations, False, UNCONTROLLED)

    def nearest_m(station: StationResult) -> float:
        given = station.ground.public_distance_m
        return max(site_keep_out_m, station.keep_out_m[UNCONTROLLED]) if given is None else given

    return tuple(levels.beyond(i, nearest_m(station)) for i, station in enumerate(stations))
