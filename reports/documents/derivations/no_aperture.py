"""The distances of an antenna without an aperture, each of which has a closed form."""

from dataclasses import dataclass

from stations.exposure.antenna.bands import BandResult
from stations.exposure.station.results import StationResult


@dataclass(frozen=True)
class BandReach:
    """Where the formula reaches one band's limit, even if that is inside its least range."""

    band: BandResult
    limit_w_m2: float
    distance_m: float


def band_reaches(result: StationResult, tier: str) -> list[BandReach]:
    return [
        BandReach(band, band.beam.limit_w_m2(tier), band.beam.far_field_distance_m(tier))
        for band in result.bands
    ]
