"""The conditions of a conclusion, with the figures that each one states."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from reports.documents.wording import Wording, lower_edge, wording_of
from stations.display import formatting
from stations.exposure.rules.limits import CONTROLLED, UNCONTROLLED, is_over
from stations.exposure.site.sums import SiteResult, combined_distance_m
from stations.exposure.station.results import StationResult
from stations.studied import Around, StudiedSite, StudiedStation, Subject

# From the ground up, and the equipment last.
_ORDER = (
    *("keep_out", "site_keep_out", "roof_keep_out", "site_roof_keep_out"),
    *("worker_keep_out", "site_worker_keep_out", "on_building"),
    *("surroundings", "clear_beam", "mounting"),
    *("survey", "duty_cycle", "fixed_beam"),
)
_OF_EQUIPMENT, _ANY = _ORDER[-3:], Wording("fixed")  # these read the same for every installation
_ON_THE_GROUND = dict.fromkeys(("keep_out", "site_keep_out"), UNCONTROLLED) | dict.fromkeys(
    ("worker_keep_out", "site_worker_keep_out"), CONTROLLED
)
# At a site, more variants of a condition are merged into one, with the greatest figures.
MOST_VARIANTS = 3


@dataclass(frozen=True)
class Condition:
    """Stations whose conditions print alike share one sentence in a site's list.

    `reach` is where a clear beam is needed:

    front, every_direction       above the headroom
    at_antenna, past_its_roof    within the distance of the antenna
    beams, beams_all_round       in a beam of a site's
    together                     where the levels of a site's antennas add up to the limit
    """

    code: str
    words: Wording
    distance_m: float = 0.0
    reach: str = ""
    has_places: bool = False  # places are judged by their own levels, not by the headroom
    has_headroom: bool = False  # whether any antenna of the site has a headroom table
    site_m: float = 0.0  # how far the clear beam must reach with the station's neighbors
    roof_m: float = 0.0  # for workers, beside `distance_m` on the ground
    warning_m: float = 0.0
    lower_edge: str = ""
    duty_cycles: tuple[str, ...] = ()
    building: str = ""  # the one that an antenna stands on or beside
    varies: bool = False  # it stands for several antennas, and has the greatest of their figures

    @property
    def as_printed(self) -> tuple[object, ...]:
        """A key for merging conditions that differ only in digits that are never printed."""
        show = formatting.size if self.code == "mounting" else formatting.distance
        return tuple(show(v) if isinstance(v, float) else v for v in vars(self).values())

    @property
    def allows_no_time(self) -> bool:
        """Whether the warning distance takes in all of the workers' keep-out."""
        keep_out_m = max(self.distance_m, self.roof_m)
        prints_alike = formatting.distance(keep_out_m) == formatting.distance(self.warning_m)
        return not self.varies and (prints_alike or self.warning_m >= keep_out_m)


@dataclass(frozen=True)
class SharedCondition:
    condition: Condition
    names: dict[int, str]  # of its antennas, by number. Empty if it is the whole site's


def own_conditions(station: StudiedStation) -> list[Condition]:
    """The station's own conditions.

    If the surroundings cover the site, `clear_beam` applies to whatever their files do not show.
    """
    words, result, around = wording_of(station), station.result, station.around
    codes = {*result.conditions} - {"surroundings"}
    if around and around.found.covers and result.safe_distance_m[UNCONTROLLED]:
        codes.add("clear_beam")
    bare = (Condition(code, _ANY if code in _OF_EQUIPMENT else words) for code in sorted(codes))
    return [
        *(_on_terrain(_condition(result, each), around) for each in bare),
        *_on_buildings(station),
    ]


def _on_terrain(condition: Condition, around: Around | None) -> Condition:
    if around and (tier := _ON_THE_GROUND.get(condition.code)):
        return replace(condition, distance_m=around.found.past(condition.distance_m, tier))
    return condition


def farther_on_terrain(subject: Subject) -> dict[str, float]:
    """Each tier whose keep-out the terrain lengthens for some antenna, with the longest of any."""
    results = [each.result for each in subject.antennas]
    return {
        tier: max(each.to_keep_m[tier] for each in results)
        for tier in (UNCONTROLLED, CONTROLLED)
        if any(tier in each.on_terrain_m for each in results)
    }


def _on_buildings(station: StudiedStation) -> Iterator[Condition]:
    around, result = station.around, station.result
    buildings = around.found.buildings if around else None
    for on in buildings.stood_on if buildings else ():
        if around and on.station == around.index:
            meters, roof_m = result.aperture.widest_m, 0.0
            if on.is_on_its_roof:
                meters = max((result.roof_keep_out_m or {}).get(on.tier, 0.0), meters)
                roof_m = result.mounting.roof_height_m or 0.0
            yield Condition("on_building", _ANY, meters, roof_m=roof_m, building=on.title)


def _of_the_site(
    site: SiteResult | None, around: Around | None, words: Wording
) -> Iterator[Condition]:
    for each in _site_keep_outs(site, words) if site else ():
        yield _on_terrain(each, around)
    if around and around.found.covers:
        yield Condition("surroundings", _ANY)


def conditions_of(station: StudiedStation) -> list[Condition]:
    """The station's conditions and its site's, with their two `clear_beam` merged into one."""
    site, words = station.site_result, wording_of(station)
    found = [*own_conditions(station), *_of_the_site(site, station.around, words)]
    if site and (safe := site.combined_safe_distance_m[UNCONTROLLED]):
        if own := next((each for each in found if each.code == "clear_beam"), None):
            found[found.index(own)] = replace(own, site_m=safe)
        else:
            reach = "beams" if station.result.has_aperture else "together"
            found.append(Condition("clear_beam", words, safe, reach, bool(site.places)))
    return sorted(found, key=lambda each: _ORDER.index(each.code))


def _condition(result: StationResult, bare: Condition) -> Condition:
    on_roof = result.roof_keep_out_m or {CONTROLLED: 0.0}
    match bare.code:
        case "keep_out":
            return replace(bare, distance_m=result.keep_out_m[UNCONTROLLED])
        case "roof_keep_out":
            return replace(bare, distance_m=on_roof[UNCONTROLLED])
        case "worker_keep_out":
            ground, warning = result.keep_out_m[CONTROLLED], result.warning_distance_m
            return replace(bare, distance_m=ground, roof_m=on_roof[CONTROLLED], warning_m=warning)
        case "clear_beam":
            safe, has_places = result.safe_distance_m[UNCONTROLLED], bool(result.places)
            return replace(bare, distance_m=safe, reach=_reach(result), has_places=has_places)
        case "mounting":
            height = result.mounting.rim_above_base_m
            return replace(bare, distance_m=height, lower_edge=lower_edge(result))
        case "duty_cycle":
            return replace(bare, duty_cycles=_duty_cycles(result))
    return bare


def _reach(result: StationResult) -> str:
    if not result.has_aperture:  # its own roof has a keep-out instead
        return "past_its_roof" if result.mounting.roof else "at_antenna"
    if not _has_headroom(result):
        return "at_antenna"
    return "every_direction" if _is_all_round(result) else "front"


def _has_headroom(result: StationResult) -> bool:
    return result.has_aperture and result.safe_distance_m[UNCONTROLLED] > result.aperture.widest_m


def _is_all_round(result: StationResult) -> bool:
    surfaces = filter(None, (result.keep_out, result.roof_keep_out))
    return any(keep_outs[UNCONTROLLED].why_all_round for keep_outs in surfaces)


def _duty_cycles(result: StationResult) -> tuple[str, ...]:
    texts = []
    for band in result.bands:
        if band.duty_cycle < 1:
            text = f"{formatting.number(100 * band.duty_cycle, 6)}%"
            frequency = f" at {formatting.number(band.frequency_mhz, 8)}\u00a0MHz"
            texts.append(text + frequency if len(result.bands) > 1 else text)
    return tuple(texts)


def _site_keep_outs(site: SiteResult, words: Wording) -> Iterator[Condition]:
    for code, distance_m in (
        ("site_keep_out", site.site_keep_out_m),
        ("site_roof_keep_out", site.site_roof_keep_out_m),
        ("site_worker_keep_out", site.site_worker_keep_out_m),
    ):
        if code in site.joint_conditions:
            yield Condition(code, words, distance_m)


def shared_conditions(site: StudiedSite, most: int = MOST_VARIANTS) -> list[SharedCondition]:
    """The site's own conditions, and any of its stations' that they do not already cover."""
    words, stations = wording_of(site), dict(enumerate(site.stations, 1))
    numbers: dict[Condition, list[int]] = {
        c: [] for c in _of_the_site(site.result, site.around, words)
    }
    covered_m = {True: 0.0, False: 0.0}  # for antennas with an aperture, and without
    for has_aperture in covered_m:
        group = {n: s for n, s in stations.items() if s.result.has_aperture == has_aperture}
        if len(stations) > 1 and (beam := _clear_together(site, list(group.values()), words)):
            covered_m[has_aperture] = beam.distance_m
            numbers[beam] = [] if has_aperture and len(group) == len(stations) else list(group)
    printed: dict[object, Condition] = {}
    for number, station in stations.items():
        covered = covered_m[station.result.has_aperture]
        for each in own_conditions(station):
            if each.code != "clear_beam" or is_over(each.distance_m, covered):
                numbers.setdefault(printed.setdefault(each.as_printed, each), []).append(number)
    return [
        SharedCondition(each, {n: stations[n].values["name"] for n in sorted(of)})
        for each, of in sorted(_merged(numbers, most), key=lambda pair: _ORDER.index(pair[0].code))
    ]


def _clear_together(
    site: StudiedSite, group: list[StudiedStation], words: Wording
) -> Condition | None:
    """The `clear_beam` condition that a group of antennas shares.

    Antennas without an aperture have no beam, so their group has its own combined distance.
    """
    results = [each.result for each in group]
    if results and results[0].has_aperture:
        safe = site.result.combined_safe_distance_m[UNCONTROLLED]
        reach = "beams_all_round" if any(map(_is_all_round, results)) else "beams"
    else:
        safe = combined_distance_m(results, UNCONTROLLED)
        reach = "past_its_roof" if any(each.mounting.roof for each in results) else "at_antenna"
    has_places, has_headroom = bool(site.result.places), any(map(_has_headroom, results))
    return Condition("clear_beam", words, safe, reach, has_places, has_headroom) if safe else None


def _merged(
    numbers: dict[Condition, list[int]], most: int
) -> Iterator[tuple[Condition, list[int]]]:
    variants: dict[tuple[str, str, Wording], list[Condition]] = {}
    for each in numbers:
        variants.setdefault((each.code, each.reach, each.words), []).append(each)
    for alike in variants.values():
        if len(alike) <= most or alike[0].building:
            yield from ((each, numbers[each]) for each in alike)
            continue
        greatest = replace(
            alike[0],
            distance_m=max(max(each.distance_m, each.roof_m) for each in alike),
            warning_m=max(each.warning_m for each in alike),
            varies=True,
        )
        yield greatest, [number for each in alike for number in numbers[each]]
