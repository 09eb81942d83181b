"""The sums over a site, with antennas that are alike on one row."""

import math
from bisect import insort
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from stations.display import formatting
from stations.exposure.antenna.clearance import PERSON_HEIGHT_M, Surface
from stations.exposure.field.search import peak_beyond
from stations.exposure.rules.limits import UNCONTROLLED
from stations.exposure.site.keep_outs import Level, SiteKeepOut, total
from stations.exposure.station.results import StationResult
from stations.studied import StudiedSite, StudiedStation

from .axis import AxisSum, SumRow, axis_sum
from .edges import Edge, edge_at
from .kinds import kinds_of
from .terms import Line, lines_at


@dataclass(frozen=True)
class LevelRow:
    level: Level
    lines: list[Line]
    antennas: list[int]
    shares: list[float]  # one for each antenna. `level` is that of the highest

    @property
    def total(self) -> float:
        return round(sum(self.shares), 8)

    @property
    def shares_differ(self) -> bool:
        return len(set(map(formatting.percent, self.shares))) > 1


@dataclass(frozen=True)
class LevelSum:
    rows: list[LevelRow]
    total: float


@dataclass(frozen=True)
class WorkedSiteKeepOut:
    """Either the levels add up to the limit at the distance, or one of them steps down there."""

    keep_out: SiteKeepOut
    levels: LevelSum
    step: Edge | None = None
    step_antenna: int = 0


def level_sum(site: StudiedSite, levels: Sequence[Level], tier: str = UNCONTROLLED) -> LevelSum:
    """Antennas of one kind share a row if their levels are taken at the same distance, to 1%."""
    kinds = {number: kind.number for kind in kinds_of(site) for number in kind.numbers}
    rows: dict[object, LevelRow] = {}
    leading: dict[int, LevelRow] = {}
    for level in sorted(levels, key=lambda each: -each.share_of_limit):
        row = leading.get(kind := kinds[level.station + 1])
        if not (row and math.isclose(row.level.beyond_m, level.beyond_m, rel_tol=0.01)):
            lines = lines_at(site.stations[level.station].result.source, tier, level.point)
            key = level.beyond_m, level.point, *(line.arithmetic for line in lines)
            row = leading[kind] = rows.setdefault(key, LevelRow(level, lines, [], []))
        insort(row.antennas, level.station + 1)
        row.shares.append(level.share_of_limit)
    return LevelSum(sorted(rows.values(), key=lambda row: row.antennas), round(total(levels), 8))


def has_groups(rows: Iterable[LevelRow | SumRow]) -> bool:
    return any(len(row.antennas) > 1 for row in rows)


def drafts_alike(site: StudiedSite) -> list[tuple[list[int], StudiedStation, list[str]]]:
    """Groups the drafts that lack the same requirements of their own.

    Each group has its antennas' numbers, its first station, and the texts of what they lack.
    """
    alike: dict[object, tuple[list[int], StudiedStation, list[str]]] = {}
    for number, station in enumerate(site.stations, 1):
        if lacking := tuple(each for each in station.result.requirements if not each.met):
            alike.setdefault(lacking, ([], station, [each.text for each in lacking]))[0].append(
                number
            )
    return list(alike.values())


def combined_distance(site: StudiedSite, tier: str) -> AxisSum | None:
    distance = site.result.combined_safe_distance_m[tier]
    stations = [(each.result.strict_bands, each.result.simultaneous) for each in site.stations]
    return axis_sum(stations, tier, distance) if distance else None


def worked_site_keep_out(site: StudiedSite, keep_out: SiteKeepOut) -> WorkedSiteKeepOut:
    levels = level_sum(site, keep_out.levels, keep_out.tier)
    if not keep_out.distance_m or keep_out.share_inside - levels.total < 1e-3:
        return WorkedSiteKeepOut(keep_out, levels)
    steps = [
        (_just_inside(site.stations[row.level.station].result, keep_out), row)
        for row in levels.rows
        if row.level.beyond_m == keep_out.distance_m
    ]
    edge, row = max(steps, key=lambda step: step[0].share - step[1].level.share_of_limit)
    return WorkedSiteKeepOut(keep_out, levels, edge, row.level.station + 1)


def _just_inside(result: StationResult, keep_out: SiteKeepOut) -> Edge:
    source, mounting, tier = result.source, result.mounting, keep_out.tier
    center = mounting.center_above_base_m if keep_out.on_roof else mounting.center_height_m
    surface = Surface(center, PERSON_HEIGHT_M)
    spot = peak_beyond(source, tier, surface, keep_out.distance_m * (1 - 1e-6)).spot
    point = source.point(tier, spot.distance_m, center + spot.above_center_m, center)
    return edge_at(result, tier, point, center)


def runs(numbers: Iterable[int]) -> str:
    """Writes numbers with their runs shortened, as "1, 2, 4 to 8"."""
    spans: list[list[int]] = []
    for number in numbers:
        if spans and spans[-1][-1] == number - 1:
            spans[-1].append(number)
        else:
            spans.append([number])
    return ", ".join(
        f"{span[0]} to {span[-1]}" if len(span) > 2 else ", ".join(map(str, span)) for span in spans
    )


def antennas_by_envelope(site: StudiedSite) -> list[int]:
    numbered = enumerate(site.stations, 1)
    return [number for number, each in numbered if each.result.off_axis_rule == "envelope"]


def antennas_over_five_percent(site: StudiedSite) -> list[int]:
    return [number for number, part in enumerate(site.result.parts, 1) if part.named]
