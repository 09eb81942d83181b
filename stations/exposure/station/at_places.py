"""A station's own shares at its site's places, as part of its result."""

from collections.abc import Sequence
from dataclasses import replace

from stations.exposure.antenna.places import Place

from .compliance import Requirement
from .results import StationResult


def with_places(result: StationResult, places: Sequence[Place]) -> StationResult:
    """Adds the results at the places, unless the station has them already."""
    if not places or len(result.places) == len(places):
        return result
    from .place_rules import own_results  # NumPy and Shapely are slow to import

    found = own_results(result, places)
    others = (each for each in result.requirements if each.code != "places")
    requirement = Requirement("places", all(place.complies for place in found))
    return replace(result, places=found, requirements=(*others, requirement))
