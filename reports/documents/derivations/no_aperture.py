"""The distances of an antenna without an aperture, each of which has a closed form."""

from dataclasses import dataclass

from stations.exposure.antenna.bands import BandResult
from stations.exposure.antenna.clearance import Surface
from stations.exposure.rules.limits import CONTROLLED, UNCONTROLLED
from stations.exposure.station.results import StationResult

from .bands import beam_symbol


def power_symbol(result: StationResult) -> str:
    return beam_symbol(*result.bands)


def longest_wavelength_m(result: StationResult) -> float:
    return max(band.basis.wavelength_m for band in result.bands)


@dataclass(frozen=True)
class BandReach:
    """Where the formula gives one band's limit, even if that is nearer than it is used."""

    band: BandResult
    limit_w_m2: float
    distance_m: float

    @property
    def power_symbol(self) -> str:
        return beam_symbol(self.band)


def band_reaches(result: StationResult, tier: str) -> list[BandReach]:
    return [
        BandReach(band, band.beam.limit_w_m2(tier), band.beam.far_field_distance_m(tier))
        for band in result.bands
    ]


@dataclass(frozen=True)
class RoundKeepOut:
    """`rule` is within (no excess), overhead (none), level (the safe distance) or slant."""

    tier: str
    on_roof: bool
    surface: Surface
    safe_distance_m: float
    distance_m: float
    rule: str

    @property
    def overhead_m(self) -> float:
        return -self.surface.head_above_center_m


def round_keep_outs(result: StationResult) -> list[RoundKeepOut]:
    """The roof first, where there is one: that is where people come nearest."""
    worked = []
    for on_roof, distances, surface in (
        (True, result.roof_keep_out_m, result.mounting.roof),
        (False, result.keep_out_m, result.mounting.ground),
    ):
        if not (distances and surface):
            continue
        for tier in (UNCONTROLLED, CONTROLLED):
            if not distances[tier]:
                rule = "overhead" if result.exceeds[tier] else "within"
            else:
                rule = "slant" if round(surface.head_above_center_m, 9) < 0 else "level"
            safe = result.safe_distance_m[tier]
            worked.append(RoundKeepOut(tier, on_roof, surface, safe, distances[tier], rule))
    return worked
