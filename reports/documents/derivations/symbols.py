"""The symbols that an antenna's formulas use. Quantities that are equal share one."""

from stations.exposure.antenna.aperture import Aperture
from stations.exposure.antenna.bands import BandResult
from stations.exposure.station.results import StationResult


def beam_symbol(band: BandResult, *others: BandResult) -> str:
    return "$P_b" if any(b.beam_power_w < b.average_power_w for b in (band, *others)) else "$P"


def power_symbol(result: StationResult) -> str:
    return beam_symbol(*result.bands)


def diameter_symbol(aperture: Aperture) -> str:
    """The symbol of the largest dimension, which clearances and keep-outs call the diameter."""
    return "$D" if aperture.widest_m == aperture.diameter_m else "$D_max"
