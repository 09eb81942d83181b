"""The inputs of an antenna and of its bands, and the values that follow from them."""

from collections.abc import Iterator
from typing import NamedTuple

from reports.documents.wording import Wording, lower_edge
from stations.display.formatting import estimate, number, size
from stations.exposure.antenna.bands import BandResult
from stations.inputs.records import Values
from stations.studied import StudiedStation

from .terms import gain_toward


class Parameter(NamedTuple):
    label: str
    formula: str  # in the equations' notation. Only the symbol, for an input
    value: str


def _in(unit: str, value: float, digits: int = 5) -> str:
    return f"{number(value, digits)}\u00a0{unit}"


def parameters_of(station: StudiedStation, index: int, words: Wording) -> Iterator[Parameter]:
    """For the band with this index, in the order in which they are worked out."""
    given, band = station.record.bands[index], station.result.bands[index]
    if band.has_aperture:
        yield from _aperture(station)
    yield Parameter("Frequency", "$f", _in("MHz", band.frequency_mhz, 8))
    wavelength = _in("m", band.basis.wavelength_m)
    yield Parameter(
        "Wavelength", "λ, rounded" if given["wavelength_m"] else "λ = $c/$f", wavelength
    )
    yield from _gain(given, band)
    yield from _power(given, band, station.result.power_taken_at)
    if band.has_aperture:
        yield from _beam(station, band)
    else:
        longest = "λ" if len(station.result.bands) == 1 else "λ_max"
        formula = f"$R_min = max(0.2, {longest}/2π)"
        yield Parameter("Least range evaluated", formula, size(station.result.nearest_m))
    yield from _heights(station, words)


def _aperture(station: StudiedStation) -> Iterator[Parameter]:
    values, aperture = station.values, station.result.aperture
    area = _in("m²", aperture.area_m2)
    if values["shape"] == "circular":
        yield Parameter("Diameter", "$D", size(aperture.diameter_m))
        yield Parameter("Aperture area", "$A = π$D^2/4", area)
    else:
        yield Parameter("Major dimension", "$D_max", size(aperture.widest_m))
        yield Parameter("Minor dimension", "$D_min", size(aperture.narrowest_m))
        formula = "π$D_max$D_min/4" if values["shape"] == "elliptical" else "$D_max$D_min"
        yield Parameter("Aperture area", f"$A = {formula}", area)
        yield Parameter("Diameter of equal area", "$D = √(4$A/π)", size(aperture.diameter_m))
    if feed_area := aperture.feed_area_m2:
        if side := values["feed_side_m"]:
            yield Parameter("Feed side", "$d", size(side))
        elif diameter := values["feed_diameter_m"]:
            yield Parameter("Feed diameter", "$d", size(diameter))
        yield Parameter("Feed area", "$a = $d^2" if side else "$a = π$d^2/4", _in("m²", feed_area))
    if (diameter := values["subreflector_diameter_m"]) and aperture.subreflector_area_m2:
        yield Parameter("Subreflector diameter", "$d_s", size(diameter))
        area = _in("m²", aperture.subreflector_area_m2)
        yield Parameter("Subreflector area", "$a_s = π$d_s^2/4", area)


def _is_gain_from_eirp(given: Values) -> bool:
    return given["gain_dbi"] is None and given["efficiency"] is None


def _flange_symbol(given: Values, band: BandResult) -> str:
    """Powers that are equal share one symbol."""
    if given["duty_cycle"] == 1 and not given["power_control_db"]:
        return "$P"
    return "$P_f" if band.has_aperture else "$P_in"


def _gain(given: Values, band: BandResult) -> Iterator[Parameter]:
    ratio, efficiency = estimate(band.basis.gain), band.basis.efficiency
    if given["gain_dbi"] is None and given["efficiency"]:
        yield Parameter("Aperture efficiency", "η", number(efficiency))
        yield Parameter("Gain ratio", "$G = 4πη$A/λ^2", ratio)
        yield Parameter("Gain", "$g = 10 log $G", _in("dBi", band.gain_dbi, 4))
        return
    from_eirp = f"$g = EIRP − 10 log {_flange_symbol(given, band)}"
    formula = from_eirp if _is_gain_from_eirp(given) else "$g"
    yield Parameter("Gain", formula, _in("dBi", band.gain_dbi))
    yield Parameter("Gain ratio", "$G = 10^{$g/10}", ratio)
    if band.has_aperture:
        formula = "η" if given["efficiency"] else "η = $Gλ^2/(4π$A)"
        yield Parameter("Aperture efficiency", formula, number(efficiency, 4))


def _power(given: Values, band: BandResult, taken_at: str) -> Iterator[Parameter]:
    symbol, label = _flange_symbol(given, band), f"Power at the {taken_at}"
    watts = _in("W", band.flange_power_w)
    filed_eirp = Parameter("Total EIRP", "from Schedule B", _in("dBW", band.eirp_dbw))
    carriers, loss_db = given["carriers"], given["line_loss_db"]
    if band.power_from == "schedule_b_eirp_dbw":
        yield filed_eirp
        yield Parameter(label, f"{symbol} = 10^{{EIRP/10}}/$G", watts)
    else:
        formula = symbol if band.power_from == "power_w" else f"{symbol}, from Schedule B"
        if carriers != 1 or loss_db:
            each = "Power per carrier" if carriers != 1 else "Amplifier power"
            yield Parameter(each, "$P_c", _in("W", given["power_w"]))
            formula = f"{symbol} = {'$n' * (carriers != 1)}$P_c{'/10^{ℓ/10}' * bool(loss_db)}"
        if carriers != 1:
            yield Parameter("Carriers", "$n", number(carriers))
        if loss_db:
            yield Parameter("Line loss", "ℓ", _in("dB", loss_db))
        yield Parameter(label, formula, watts)
        eirp = Parameter("Total EIRP", f"10 log ($G{symbol})", _in("dBW", band.eirp_dbw, 4))
        yield filed_eirp if _is_gain_from_eirp(given) else eirp
    yield from _average_power(given, band, symbol)


def _average_power(given: Values, band: BandResult, symbol: str) -> Iterator[Parameter]:
    duty, control_db = given["duty_cycle"], given["power_control_db"]
    if duty != 1:
        yield Parameter("Duty cycle", "δ", number(duty))
    if control_db:
        yield Parameter("Most power control", "$U", _in("dB", control_db))
    if duty != 1 or control_db:
        formula = f"$P = {'δ' * (duty != 1)}{symbol}{' × 10^{$U/10}' * bool(control_db)}"
        label = "Average power in a fade" if control_db else "Average power"
        yield Parameter(label, formula, _in("W", band.average_power_w))
    if given["radome_loss_db"]:
        yield Parameter("Radome loss", "ρ", _in("dB", given["radome_loss_db"]))
        yield Parameter("Radiated power", "$P_b = $P/10^{ρ/10}", _in("W", band.beam_power_w))


def _beam(station: StudiedStation, band: BandResult) -> Iterator[Parameter]:
    result, beam = station.result, band.beam
    if scan := result.aperture.scan_deg:
        yield Parameter("Scan from broadside", "$s", f"{number(scan)}°")
    formula = f"$R_nf = $D^2{' cos $s' * bool(scan)}/(4λ)"
    yield Parameter("End of the near field", formula, size(beam.near_field_extent_m))
    factor = "0.6" if station.values["far_field_rule"] == "standard" else "η"
    yield Parameter(
        "Start of the far field", f"$R_ff = {factor}$D^2/λ", size(beam.far_field_start_m)
    )
    source = {"given": "α", "assumed": "α, assumed"}.get(result.min_elevation_source, "α, derived")
    yield Parameter("Minimum elevation", source, f"{number(result.min_elevation_deg, 4)}°")
    gain = gain_toward(band, band.off_axis_gain, result.min_elevation_deg, "α")
    formula = "$G(α) = $G" if gain.source == "full" else f"$G(α): {gain.formula} dBi"
    yield Parameter("Gain toward the horizon", formula, estimate(band.off_axis_gain))


def _heights(station: StudiedStation, words: Wording) -> Iterator[Parameter]:
    result, top_m = station.result, station.values["top_height_m"]
    mounting, part = result.mounting, "center" if result.has_aperture else lower_edge(result)
    if mounting.center_is_assumed and result.has_aperture and top_m is not None:
        yield Parameter(f"Top above the {words.ground}", "", size(top_m))
    symbol = "$H, assumed" if mounting.center_is_assumed else "$H"
    label = f"{part.capitalize()} above the {words.ground}"
    yield Parameter(label, symbol, size(mounting.center_height_m))
    if mounting.roof:
        label = f"{part.capitalize()} above the {words.roof}"
        yield Parameter(label, f"$H, for the {words.roof}", size(mounting.center_above_base_m))
