"""What an exhibit says of the places where people are."""

from collections.abc import Sequence

from stations.exposure.antenna.places import PlaceResult
from stations.studied import Subject


def worst_place(places: Sequence[PlaceResult]) -> PlaceResult:
    return max(places, key=lambda place: place.share_of_limit)


def fence_of(places: Sequence[PlaceResult]) -> PlaceResult | None:
    return next((place for place in places if place.kind == "fence"), None)


def places_settled(places: Sequence[PlaceResult]) -> list[str]:
    """The names of those that are calculated to be over, where a survey found otherwise."""
    return [place.name for place in places if place.is_over and place.is_surveyed]


def bound_of(subject: Subject) -> str:
    """What takes the place of the public's keep-out on the ground: survey, fence or nothing."""
    grounds = [each.result.ground for each in subject.antennas]
    if all(each.result.survey_governs for each in subject.antennas):
        return "survey"
    fence = fence_of((subject.site_result or subject.result).places)
    return "fence" if fence and fence.complies and all(g.is_fenced for g in grounds) else ""
