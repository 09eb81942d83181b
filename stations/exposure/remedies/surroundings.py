"""The changes that are tried to clear a site's terrain and buildings, and their outcomes."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from stations.exposure.antenna.surroundings import Surroundings
from stations.exposure.field.search import least_clearing
from stations.exposure.site.surroundings import SurroundingsResult
from stations.exposure.site.surroundings_search import is_clear

from . import ways
from .offers import STEEPEST_ADVISED_DEG, Offer, Results, Trial
from .ways import Stations, Way

HIGHEST_RAISE_M = 30


@dataclass(frozen=True)
class Tried:
    name: str
    text: str  # the change that works, or else why none does
    would_do: bool


def ways_out(
    stations: Stations, results: Results, surroundings: Surroundings, found: SurroundingsResult
) -> list[Tried]:
    places = stations[0].places
    trial = Trial(stations, results, lambda changed: is_clear(changed, places, surroundings))
    tried = [
        Tried(name, offer.text if offer else or_else, bool(offer))
        for name, offer, or_else in _offers(trial, found)
    ]
    if list(found.excesses) == ["terrain"] and any(each.kind == "fence" for each in places):
        meters = math.ceil(found.public_keep_out_m)
        text = f"the fence moved out to {meters:,} m from every antenna, wherever it is now closer"
        tried.append(Tried("A larger fence", text, would_do=True))
    return tried


def _offers(trial: Trial, found: SurroundingsResult) -> Iterator[tuple[str, Offer, str]]:
    stations, dishes = trial.stations, [each for each in trial.results if each.has_aperture]
    if dishes:
        none = f"no angle that was tried, up to {STEEPEST_ADVISED_DEG}°, is enough"
        yield "A higher minimum elevation", trial.by_elevation(), none
    yield "Less power", trial.by_most_power(), "even a thousandth of the power is too much"
    raised = partial(ways.mounted_higher, stations=stations)
    yield (
        "A higher mount",
        _least(trial, raised, HIGHEST_RAISE_M),
        f"not even {HIGHEST_RAISE_M} m higher is enough",
    )
    spans = [
        ways.arc_span_deg(s)
        for s, r in zip(stations, trial.results, strict=True)
        if r.keeps_to_its_arc
    ]
    if spans:
        yield (
            "A narrower arc",
            _by_arc(trial, math.floor(min(spans))),
            "no narrower arc that was tried is enough",
        )
    elif dishes:
        yield (
            "A narrower arc",
            None,
            "not tried: without an arc, or with tracking, the beam can point any way",
        )
    has_fence = any(each.kind == "fence" for each in stations[0].places)
    if list(found.excesses) == ["terrain"] and not has_fence:
        farther = ways.public_at(found.public_keep_out_m, stations)
        yield (
            "More distance to the public",
            trial.offer(farther),
            "more distance alone is not enough",
        )


def _least(trial: Trial, way: Callable[[int], Way], most: int) -> Offer:
    """The way with the least whole number that works, from 1 to `most`."""
    number = least_clearing(lambda each: bool(trial.offer(way(each))), 0, most)
    return trial.offer(way(number)) if number else None


def _by_arc(trial: Trial, span_deg: int) -> Offer:
    """The arc shortened at one end, or else at both."""
    for east, west in ((1, 0), (0, 1), (1, 1)):
        way = partial(ways.narrowed, at_east=east, at_west=west, stations=trial.stations)
        if offer := _least(trial, way, (span_deg - 1) // (east + west)):
            return offer
    return None
