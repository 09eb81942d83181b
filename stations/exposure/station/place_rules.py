"""What a station, and several together, give at their places."""

from collections.abc import Sequence

from stations.exposure.antenna.places import NAMED_SHARE, Place, PlaceResult
from stations.exposure.field.place_search import are_in_beam, worst_points
from stations.exposure.rules.limits import is_over

from .results import StationResult


def own_results(station: StationResult, places: Sequence[Place]) -> tuple[PlaceResult, ...]:
    source, ground = station.source, station.ground
    found = list(zip(places, worst_points([source], places), strict=True))
    surveyed = [place for place in places if ground.is_measured and place.can_be_surveyed]
    over = [place for place, worst in found if place in surveyed and is_over(worst.share_of_limit)]
    if over and ground.beam_reach_m:
        in_beam = [p for p, is_in in zip(over, are_in_beam(source, over), strict=True) if is_in]
        surveyed = [place for place in surveyed if place not in in_beam]
    return tuple(
        PlaceResult(p.name, p.kind, worst.share_of_limit, worst.at, worst.height_m, p in surveyed)
        for p, worst in found
    )


def totals(stations: Sequence[StationResult], places: Sequence[Place]) -> tuple[PlaceResult, ...]:
    """The total at each place. Each station must already hold its own results there."""
    if len(stations) == 1:  # nothing is searched twice
        found = [(p.share_of_limit, p.worst_at, p.worst_height_m) for p in stations[0].places]
    else:
        worst = worst_points([station.source for station in stations], places)
        found = [(each.share_of_limit, each.at, each.height_m) for each in worst]
    parts = zip(*(station.places for station in stations), strict=True)
    return tuple(
        PlaceResult(
            place.name,
            place.kind,
            max(share, *(each.share_of_limit for each in own)),  # never under one of its parts
            at,
            height,
            is_surveyed=all(each.is_surveyed for each in own),
            named_stations=tuple(
                index for index, each in enumerate(own) if is_over(each.share_of_limit, NAMED_SHARE)
            ),
        )
        for place, (share, at, height), own in zip(places, found, parts, strict=True)
    )
