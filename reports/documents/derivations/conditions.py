"""The conditions of a conclusion, with the figures that each one states."""

from dataclasses import dataclass

from stations.display import formatting
from stations.exposure.rules.limits import CONTROLLED, UNCONTROLLED, is_over
from stations.exposure.site.sums import combined_distance_m
from stations.exposure.station.results import StationResult
from stations.studied import StudiedSite

from .kinds import kinds_of

# From the ground up, and the equipment last.
_ORDER = (
    *("keep_out", "roof_keep_out", "worker_keep_out", "clear_beam", "mounting"),
    *("survey", "duty_cycle", "fixed_beam"),
)


@dataclass(frozen=True)
class Condition:
    """Stations whose conditions are equal share one sentence in a site's list."""

    code: str
    distance_m: float = 0.0
    reach: str = ""  # every_direction, front_and_round, front; a beam's at_antenna or past_its_roof
    sides_m: float = 0.0
    duty_cycles: tuple[str, ...] = ()
    has_places: bool = False  # which are judged by their own levels, and not by the headroom
    has_rim: bool = True
    roof_m: float = 0.0  # for workers, beside `distance_m` on the ground
    warning_m: float = 0.0


@dataclass(frozen=True)
class SharedCondition:
    condition: Condition
    names: list[str]  # empty if it is every station's


def conditions_of(result: StationResult) -> list[Condition]:
    return [_condition(result, code) for code in sorted(result.conditions, key=_ORDER.index)]


def _condition(result: StationResult, code: str) -> Condition:
    if code in ("survey", "fixed_beam"):
        return Condition(code)
    if code == "worker_keep_out":
        ground, roof = result.keep_out_m, result.roof_keep_out_m or {CONTROLLED: 0.0}
        warning = result.warning_distance_m
        return Condition(code, ground[CONTROLLED], roof_m=roof[CONTROLLED], warning_m=warning)
    if code == "duty_cycle":
        return Condition(code, duty_cycles=_duty_cycles(result))
    if code == "mounting":
        return Condition(code, result.mounting.rim_above_base_m, has_rim=result.has_aperture)
    if code == "clear_beam" and not result.has_aperture:
        return _clear_all_round([result], result.safe_distance_m[UNCONTROLLED])
    diameter = result.aperture.widest_m
    if code == "clear_beam":
        safe = result.safe_distance_m[UNCONTROLLED]
        reach = "every_direction" if _is_all_round(result) else "front"
        return Condition(
            code, safe, reach if safe > diameter else "at_antenna", has_places=bool(result.places)
        )
    keep_outs = result.keep_out if code == "keep_out" else result.roof_keep_out
    assert keep_outs
    keep_out = keep_outs[UNCONTROLLED]
    if keep_out.in_every_direction:
        return Condition(code, keep_out.distance_m, "every_direction")
    reach = "front_and_round" if keep_out.all_round_m else "front"
    return Condition(code, keep_out.distance_m, reach, diameter)


def _clear_all_round(results: list[StationResult], distance_m: float) -> Condition:
    """Without an aperture. The roof that it stands on has a keep-out instead."""
    reach = "past_its_roof" if any(each.mounting.roof for each in results) else "at_antenna"
    return Condition("clear_beam", distance_m, reach, has_places=bool(results[0].places))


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


def combined_beam(site: StudiedSite) -> Condition | None:
    """The site's own condition on its beams."""
    safe = site.result.combined_safe_distance_m[UNCONTROLLED]
    with_beams = [station.result for station in site.stations if station.result.has_aperture]
    if len(site.stations) < 2 or not (safe and with_beams):
        return None
    all_round = any(map(_is_all_round, with_beams))
    reach = "every_direction" if all_round else "front"
    return Condition("clear_beam", safe, reach, has_places=bool(site.result.places))


def shared_conditions(site: StudiedSite) -> list[SharedCondition]:
    """The stations' conditions, less those that the site's condition on its beams covers.

    Antennas without an aperture have no beam, and share the distance at which their sum is safe.
    """
    combined = combined_beam(site)
    names: dict[Condition, list[str]] = {}
    wires = [station for station in site.stations if not station.result.has_aperture]
    results = [station.result for station in wires]
    if together := combined_distance_m(results, UNCONTROLLED):
        names[_clear_all_round(results, together)] = [each.values["name"] for each in wires]
    for kind in kinds_of(site):
        result = kind.station.result
        covered_m = (combined.distance_m if combined else 0) if result.has_aperture else together
        for each in conditions_of(result):
            if each.code != "clear_beam" or is_over(each.distance_m, covered_m):
                names.setdefault(each, []).extend(
                    one.values["name"] for one in kind.members.values()
                )
    return [
        SharedCondition(each, names[each] if len(names[each]) < len(site.stations) else [])
        for each in sorted(names, key=lambda each: _ORDER.index(each.code))
    ]
