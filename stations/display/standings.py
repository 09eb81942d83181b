"""The name of each standing, wherever one is shown, and the reason for a draft's."""

from collections.abc import Collection

from stations.exposure.station.standing import CHECKING, COMPLIES, INCOMPLETE, OVER_LIMIT

from .formatting import listed

STANDING_NAMES = {
    COMPLIES: "Compliant",
    INCOMPLETE: "Incomplete",
    OVER_LIMIT: "Over the limit",
    CHECKING: "Being checked",
}

# Each requirement that is not met, in a few words. What overexposes people comes first.
_LACKS = {
    "public_distance": "the public can enter the keep-out",
    "survey_level": "the measured level is too high",
    "places": "too high where people are",
    "site": "too high with the site’s other antennas",
    "surroundings": "too high on the terrain or in a building",
}
_NEEDS = {
    "signs": "signs",
    "access": "a way to keep people away",
    "servicing": "shutdown for servicing",
    "datum": "coordinates on NAD83 or WGS84",
}


def why_a_draft(lacking: Collection[str]) -> str:
    """Why the exhibit is a draft, in words, from the codes of the unmet requirements."""
    reasons = [words for code, words in _LACKS.items() if code in lacking]
    if needs := [words for code, words in _NEEDS.items() if code in lacking]:
        reasons.append(f"needs {listed(needs)}")
    return "; ".join(reasons)
