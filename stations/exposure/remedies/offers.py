"""For each unmet requirement, the changes that were tried and found to meet it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from operator import add

from stations.exposure.antenna.inputs import StationInput
from stations.exposure.antenna.look_angles import arc_above, arc_limits
from stations.exposure.antenna.places import Place, PlaceResult
from stations.exposure.antenna.refusals import RefusedError
from stations.exposure.field.search import least_clearing
from stations.exposure.rules.limits import UNCONTROLLED, is_over
from stations.exposure.site.excesses import find_excesses, totals_at
from stations.exposure.site.keep_outs import site_keep_out
from stations.exposure.site.sums import SiteResult
from stations.exposure.station.compliance import REQUIREMENTS
from stations.exposure.station.results import StationResult
from stations.exposure.study import without_places
from stations.exposure.surveys import outdates_survey

from . import ways
from .fills import Fill, fill_of
from .ways import Stations, Way

STEEPEST_ADVISED_DEG = 60
LEAST_ADVISED_POWER = 0.001  # of the present one
_MOST_TRIED = 150  # antennas times places. Each trial calculates every antenna again
_MEASURES = {
    "signs": (["signs"], ["label"]),
    "access": (
        *(["access_control", "training"], ["out_of_reach"]),
        *(["professional_install"], ["enclosed"], ["blockage_shutoff"]),
    ),
    "servicing": (["shutdown"], ["interlock"]),
}
Results = Sequence[StationResult]
Offer = Way | None  # None if the change does not meet the requirement


@dataclass(frozen=True)
class Remedy:
    """One unmet requirement, and the ways to meet it. Any one of them is enough."""

    code: str
    ways: tuple[str, ...]
    place: str = ""
    or_else: str = ""  # what is said if there is no way
    fills: tuple[Fill, ...] = ()  # the same ways, if they change one station

    @property
    def text(self) -> str:
        words = ", or ".join(self.ways) or self.or_else or REQUIREMENTS[self.code]
        return f"for “{self.place}”, {words}" if self.place else words


@dataclass(frozen=True)
class Trial:
    stations: Stations
    results: Results
    is_mended: Callable[[Results], bool]

    def _mends(self, changed: Iterable[StationInput]) -> bool:
        return self.is_mended([without_places(each) for each in changed])

    def offer(self, way: Way) -> Offer:
        words = self._words(way)
        return replace(way, text=words) if words else None

    def remedy(
        self, code: str, offers: Iterable[Offer], place: str = "", or_else: str = ""
    ) -> Remedy:
        found = {each.text: each for each in offers if each}
        station, *others = self.stations
        fills = (fill_of(text, station, way.change(station)) for text, way in found.items())
        return Remedy(code, tuple(found), place, or_else, () if others else tuple(fills))

    def _words(self, way: Way) -> str:
        """The way's text, with its effect on a survey. Empty if the way does not work."""
        try:
            changed = [way.change(each) for each in self.stations]
            has_survey = any(each.ground.is_measured for each in self.results)
            lapses = has_survey and (way.moves or any(map(outdates_survey, self.stations, changed)))
            if way.renews_survey or not lapses:
                return way.text if self._mends(changed) else ""
            if self._mends(replace(each, survey_lapsed=True) for each in changed):
                return f"{way.text} (the survey will lapse)"
            again = "together with vouching for the survey afterward, since that makes it lapse"
            return f"{way.text} {again}" if self._mends(changed) else ""
        except RefusedError:
            return ""

    def first(self, *candidates: Way) -> Offer:
        return next(filter(None, map(self.offer, candidates)), None)

    def by_elevation(self) -> Offer:
        def offer(angle: int) -> Offer:
            return self.offer(ways.raised_to(angle, self.stations))

        if not (dishes := [each for each in self.results if each.has_aperture]):
            return None
        steepest = min(STEEPEST_ADVISED_DEG, *map(_steepest_deg, self.stations))
        lowest = min(each.min_elevation_deg for each in dishes)
        angle = least_clearing(lambda each: bool(offer(each)), lowest, steepest)
        return offer(angle) if angle else None

    def by_power(self, fraction: float) -> Offer:
        if fraction < LEAST_ADVISED_POWER:
            return None
        return self.offer(ways.lowered_to(fraction, self.stations))

    def by_most_power(self) -> Offer:
        """Searches for the highest power that works, where that is no simple ratio."""
        low, high, found = LEAST_ADVISED_POWER, 1.0, self.by_power(LEAST_ADVISED_POWER)
        while found and high > low * 1.02:
            middle = (low * high) ** 0.5
            way = self.by_power(middle)
            low, high, found = (middle, high, way) if way else (low, middle, found)
        return found

    def by_survey(self, *or_with: Way) -> Iterator[Offer]:
        grounds = [each.ground for each in self.results]
        renewals = [ways.measured(min(each.limit_mw_cm2 for each in grounds))]
        if grounds[0].survey_lapsed and grounds[0].survey_mw_cm2 is not None:
            renewals.insert(0, ways.vouching())
        if not all(each.is_measured for each in grounds):
            yield from (self.first(each, *(way + each for way in or_with)) for each in renewals)


def _steepest_deg(station: StationInput) -> int:
    """No elevation above the top of its arc can be advised."""
    if not (station.has_aperture and arc_limits(station)):
        return STEEPEST_ADVISED_DEG
    return next(
        (each for each in range(STEEPEST_ADVISED_DEG, 0, -1) if arc_above(station, each)), 0
    )


def remedies(
    station: StationInput, result: StationResult, site: SiteResult | None = None
) -> tuple[Remedy, ...]:
    """Remedies take many calculations, so they are not stored with the study."""
    found: list[Remedy] = []
    for code in (lacking := [each.code for each in result.lacking]):
        if code in ("site", "surroundings"):
            found.append(Remedy(code, ()))
        elif code != "places":
            trial = Trial([station], [result], partial(_meets, code))
            found.append(trial.remedy(code, _for_requirement(code, trial, site)))
        elif "site" not in lacking:  # or else the others' levels there count too
            found += _for_places([station], [result], result.places)
    return tuple(found)


def _meets(code: str, results: Results) -> bool:
    return all(each.code != code for each in results[0].lacking)


def _for_requirement(code: str, trial: Trial, site: SiteResult | None) -> Iterator[Offer]:
    (station,), (result,) = trial.stations, trial.results
    outside = ways.public_at(result.keep_out_m[UNCONTROLLED], [station])
    # A newly entered distance replaces the site keep-out in the site's sum, so it must be as long.
    farther_m = max(result.keep_out_m[UNCONTROLLED], site.site_keep_out_m if site else 0)
    bounded = [ways.public_at(farther_m, [station])] * (result.site_excesses is not None)
    for codes in _MEASURES.get(code, ()):
        way = [ways.measure(each) for each in codes if each not in station.measures]
        tried = [way, way + bounded] if codes == ["out_of_reach"] else [way]
        yield trial.first(*(reduce(add, each) for each in tried if each))
    if code == "datum":
        yield trial.first(ways.datum())
    elif code == "survey_level":
        yield trial.first(ways.measured(result.ground.limit_mw_cm2))
    elif code == "public_distance":
        past_beam = ways.public_at(result.ground.beam_reach_m, [station])
        if result.ground.is_measured and past_beam.text != outside.text:
            yield trial.first(past_beam)
        yield trial.first(outside)
        yield _by_envelope(trial)
        yield trial.by_elevation()
        yield trial.by_most_power()
        yield from trial.by_survey(*[past_beam] * (past_beam.text != outside.text))


def _clear_of_m(results: Results) -> float:
    own = (each.keep_out_m[UNCONTROLLED] for each in results)
    return max(site_keep_out(results).distance_m, *own)


def _by_envelope(trial: Trial) -> Offer:
    """The envelope rule alone, or with the shorter distance to the public that it allows."""
    if all(not s.has_aperture or s.off_axis_rule == "envelope" for s in trial.stations):
        return None
    rule = ways.envelope(trial.stations)
    meters = _clear_of_m([without_places(rule.change(each)) for each in trial.stations])
    is_shorter = meters < 0.99 * _clear_of_m(trial.results)
    return trial.first(rule, *[rule + ways.public_at(meters, trial.stations)] * is_shorter)


def site_remedies(stations: Stations, results: Results, site: SiteResult) -> tuple[Remedy, ...]:
    """Remedies for the site as a whole, apart from those of each station."""
    at_places = _for_places(stations, results, site.places)
    if "public_share" not in site.lacking:
        return at_places
    trial, far = (
        Trial(stations, results, lambda each: not find_excesses(each)),
        _clear_of_m(results),
    )
    offers = (
        trial.first(*(ways.public_at(far + more, stations) for more in (0, 0.01))),
        _by_envelope(trial),
        trial.by_power(0.999 / site.public_share_of_limit),
        *trial.by_survey(),
    )
    return (*at_places, trial.remedy("site", offers))


def _for_places(
    stations: Stations, results: Results, found: Sequence[PlaceResult]
) -> tuple[Remedy, ...]:
    """A remedy for each place that is over its limit, the worst first."""
    pairs = zip(stations[0].places if stations else (), found, strict=True)
    over = sorted((p for p in pairs if not p[1].complies), key=lambda p: -p[1].share_of_limit)
    tried = max(1, _MOST_TRIED // max(1, len(stations)))
    return (
        *(_for_place(stations, results, *each) for each in over[:tried]),
        *(Remedy("places", (), p.name, "a level within its limit") for p, _ in over[tried:]),
    )


def _for_place(stations: Stations, results: Results, place: Place, found: PlaceResult) -> Remedy:
    from stations.exposure.field import cell_search, place_search  # NumPy is slow to import

    def is_clear(changed: Results) -> bool:
        (worst,) = place_search.worst_points([each.source for each in changed], [place])
        if not is_over(worst.share_of_limit):
            return True
        is_surveyed = place.can_be_surveyed and all(each.ground.is_measured for each in changed)
        return is_surveyed and totals_at(changed, [place])[0].complies

    trial = Trial(stations, results, is_clear)
    offers = (
        trial.by_elevation(),
        trial.by_power(1 / (found.share_of_limit * (1 + cell_search.TOLERANCE))),
        *(trial.by_survey() if place.can_be_surveyed else ()),
    )
    or_else = "more distance, since neither a higher elevation nor less power is enough"
    return trial.remedy("places", offers, place.name, or_else)
