"""What sets a safe distance on the beam's axis, for a station and for a site."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from stations.display import formatting
from stations.exposure.antenna.bands import BandResult
from stations.exposure.station.results import StationResult

from .terms import Line, on_axis_line, those_that_count

JUST_INSIDE = 1 - 1e-9


@dataclass(frozen=True)
class SumRow:
    line: Line
    antennas: list[int]  # the numbers of a site's antennas that give this same line

    @property
    def total(self) -> float:
        return round(self.line.share * len(self.antennas), 6)


@dataclass(frozen=True)
class AxisSum:
    """The shares at a safe distance. They add up to 1, unless a far field starts there."""

    distance_m: float
    rows: list[SumRow]
    total: float
    total_beyond: float

    @property
    def is_at_step(self) -> bool:
        return not math.isclose(self.total, self.total_beyond, rel_tol=1e-6)


def axis_sum(
    stations: Sequence[tuple[Sequence[BandResult], bool]], tier: str, distance_m: float
) -> AxisSum:
    """Each item of `stations` is a station's bands, and whether they transmit together."""

    def lines(range_m: float) -> Iterable[tuple[int, Line]]:
        for antenna, (bands, together) in enumerate(stations, 1):
            every = [
                on_axis_line(band, count if len(bands) > 1 else 0, tier, range_m)
                for count, band in enumerate(bands, 1)
            ]
            yield from ((antenna, line) for line in those_that_count(every, together))

    rows: dict[tuple[int, str, float, float], SumRow] = {}
    for antenna, line in lines(distance_m * JUST_INSIDE):
        key = line.band_number, line.arithmetic, line.density_w_m2, line.limit_w_m2
        rows.setdefault(key, SumRow(line, [])).antennas.append(antenna)
    total = sum(row.total for row in rows.values())
    beyond = sum(line.share for _, line in lines(distance_m / JUST_INSIDE))
    return AxisSum(distance_m, list(rows.values()), round(total, 5), beyond)


@dataclass(frozen=True)
class BandDistance:
    """One band's own safe distance."""

    band: BandResult
    tier: str
    band_number: int  # 0 if it is the station's only band

    @property
    def distance_m(self) -> float:
        return self.band.safe_distance_m[self.tier]

    @property
    def rule(self) -> str:
        """none, transition, boundary, far_field or convention."""
        by_convention = self.distance_m and self.band.basis.distance_rule == "far_field"
        return "convention" if by_convention else self.band.safe_distance_in[self.tier]

    @property
    def limit_w_m2(self) -> float:
        return self.band.beam.limit_w_m2(self.tier)


@dataclass(frozen=True)
class SafeDistance:
    """A station's safe distance for one tier, and what sets it.

    `strict` is empty if the entered figures give the distance. Otherwise it is "governs" if the
    strict calculation lengthens it by over 1%, and "slight" if by less.
    """

    tier: str
    distance_m: float
    bands: list[BandDistance]
    strict: str
    strict_band: BandDistance | None  # set if one band's strict figures give the distance
    summed: AxisSum | None  # set if only the sum of the bands gives the distance


def safe_distance(result: StationResult, tier: str) -> SafeDistance:
    distance, entered = result.safe_distance_m[tier], result.entered_safe_distance_m[tier]
    several = len(result.bands) > 1

    def own(bands: Sequence[BandResult]) -> list[BandDistance]:
        return [
            BandDistance(band, tier, count if several else 0) for count, band in enumerate(bands, 1)
        ]

    strict = "" if _prints_as(entered, distance) else "slight"
    bands, worked = result.bands, entered
    if result.strict_lengthens[tier]:
        strict, bands, worked = "governs", result.strict_bands, distance
    alone = next((each for each in own(bands) if _prints_as(each.distance_m, worked)), None)
    return SafeDistance(
        tier,
        distance,
        own(result.bands),
        strict,
        alone if strict == "governs" else None,
        None if alone else axis_sum([(bands, result.simultaneous)], tier, worked),
    )


def _prints_as(one_m: float, other_m: float) -> bool:
    return formatting.meters_up(one_m) == formatting.meters_up(other_m)
