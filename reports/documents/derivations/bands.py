"""Each band with the symbols that its formulas use."""

from dataclasses import dataclass

from stations.exposure.antenna.aperture import Aperture
from stations.exposure.antenna.bands import BandResult
from stations.inputs.records import Values
from stations.studied import StudiedStation


@dataclass(frozen=True)
class PrintedBand:
    """Powers that are equal share one symbol."""

    given: Values
    band: BandResult

    @property
    def flange_symbol(self) -> str:
        if self.given["duty_cycle"] == 1 and not self.given["power_control_db"]:
            return "$P"
        return "$P_f" if self.band.has_aperture else "$P_in"

    @property
    def is_gain_from_eirp(self) -> bool:
        return self.given["gain_dbi"] is None and self.given["efficiency"] is None

    @property
    def gain_formula(self) -> str:
        return f"EIRP − 10 log {self.flange_symbol}" if self.is_gain_from_eirp else ""

    @property
    def average_formula(self) -> str:
        """Empty if the average power is that at the flange."""
        duty, control = "δ" * (self.given["duty_cycle"] != 1), self.given["power_control_db"]
        formula = f"{duty}{self.flange_symbol}{' × 10^{$U/10}' if control else ''}"
        return formula if duty or control else ""

    @property
    def power_from(self) -> str:
        """amplifier, flange, schedule_b or eirp."""
        given = self.given
        if self.band.power_from != "power_w":
            return "eirp" if self.band.power_from == "schedule_b_eirp_dbw" else "schedule_b"
        return "amplifier" if given["carriers"] != 1 or given["line_loss_db"] else "flange"


def beam_symbol(band: BandResult, *others: BandResult) -> str:
    return "$P_b" if any(b.beam_power_w < b.average_power_w for b in (band, *others)) else "$P"


def diameter_symbol(aperture: Aperture) -> str:
    """Of the largest dimension, which clearances and keep-outs call the diameter."""
    return "$D" if aperture.widest_m == aperture.diameter_m else "$D_max"


def printed_bands(station: StudiedStation) -> list[PrintedBand]:
    pairs = zip(station.record.bands, station.result.bands, strict=True)
    return [PrintedBand(given, band) for given, band in pairs]
