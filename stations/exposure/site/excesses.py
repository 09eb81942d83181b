"""Where several stations together are over a limit, and which of them share in that."""

from collections.abc import Sequence
from dataclasses import dataclass

from stations.exposure.antenna.places import NAMED_SHARE, Place, PlaceResult
from stations.exposure.rules.limits import is_over
from stations.exposure.station.at_places import with_places
from stations.exposure.station.findings import at_site
from stations.exposure.station.results import StationResult
from stations.exposure.station.standing import SharedExcess

from .keep_outs import Level, public_levels, site_keep_out, total
from .surroundings import SurroundingsResult, added_conditions, lengthened


@dataclass(frozen=True)
class SiteExcess:
    place: str | None  # None on the ground, wherever the public can stand
    total: float
    parts: dict[int, float]  # of the stations that share in it, by their index at the site
    around: str = ""  # terrain or buildings, for one in the surroundings


def _excess(
    place: str | None, share_of_limit: float, parts: Sequence[float], around: str = ""
) -> SiteExcess:
    """Stations that give 5% or less are left out, unless they are over the limit together.

    They also count if no station gives more than 5%.
    """
    every = dict(enumerate(parts))
    large = {index: part for index, part in every.items() if is_over(part, NAMED_SHARE)}
    small_ones_count = not large or is_over(sum(parts) - sum(large.values()))
    return SiteExcess(place, share_of_limit, every if small_ones_count else large, around)


def totals_at(
    stations: Sequence[StationResult], places: Sequence[Place]
) -> tuple[PlaceResult, ...]:
    if not (stations and places):
        return ()
    from stations.exposure.station import place_rules  # NumPy and Shapely are slow to import

    return place_rules.totals([with_places(each, places) for each in stations], places)


def _is_settled(stations: Sequence[StationResult]) -> bool:
    grounds = [station.ground for station in stations]
    return all(each.is_fenced for each in grounds) or all(each.is_measured for each in grounds)


def excesses_of(
    stations: Sequence[StationResult], levels: Sequence[Level], totals: Sequence[PlaceResult]
) -> tuple[SiteExcess, ...]:
    """Each station must already hold its own results at the places of `totals`."""
    if len(stations) < 2:
        return ()
    found = [
        _excess(place.name, place.share_of_limit, [s.places[n].share_of_limit for s in stations])
        for n, place in enumerate(totals)
        if not place.complies
    ]
    if is_over(total(levels)) and not _is_settled(stations):
        found.append(_excess(None, total(levels), [level.share_of_limit for level in levels]))
    return tuple(found)


def excesses_around(found: SurroundingsResult | None) -> tuple[SiteExcess, ...]:
    """One for the terrain, and one for all the buildings that are over."""
    return tuple(
        _excess(each.hits[0].title, each.hits[0].share_of_limit, each.parts, kind)
        for kind, each in (found.excesses if found else {}).items()
    )


def find_excesses(
    stations: Sequence[StationResult], places: Sequence[Place] = ()
) -> tuple[SiteExcess, ...]:
    """The excesses that calculate_site() would find, apart from those in the surroundings."""
    distances = [station.ground.public_distance_m for station in stations]
    levels: tuple[Level, ...] = ()
    # Where no distance is given, the site keep-out holds the total within the limit.
    if any(each is not None for each in distances) and not _is_settled(stations):
        keep_out_m = site_keep_out(stations).distance_m if None in distances else 0.0
        levels = public_levels(stations, keep_out_m)
    stations = [with_places(each, places) for each in stations]
    return excesses_of(stations, levels, totals_at(stations, places))


def judged_one(
    station: StationResult,
    index: int,
    excesses: Sequence[SiteExcess],
    around: SurroundingsResult | None = None,
) -> StationResult:
    """The station's result, with the site's verdict added."""
    shared = [
        SharedExcess(e.place, e.total, e.parts[index], e.around)
        for e in excesses
        if index in e.parts
    ]
    if not around:
        return at_site(station, shared)
    return at_site(station, shared, added_conditions(station, around), lengthened(station, around))


def judged(
    stations: Sequence[StationResult],
    excesses: Sequence[SiteExcess],
    around: SurroundingsResult | None = None,
) -> list[StationResult]:
    return [judged_one(each, index, excesses, around) for index, each in enumerate(stations)]
