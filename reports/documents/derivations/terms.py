"""The arithmetic behind one band's density at a point, in the notation of the equations."""

import math
from dataclasses import dataclass

from stations.display.formatting import estimate, in_meters, number
from stations.exposure.antenna.bands import BandResult
from stations.exposure.antenna.no_aperture import GROUND_REFLECTION_FACTOR
from stations.exposure.field.points import PRESUMED_FEED_TIMES_LIMIT, Point, Source, Term
from stations.exposure.rules import envelope, formulas
from stations.exposure.rules.limits import CONTROLLED, W_M2_PER_MW_CM2


@dataclass(frozen=True)
class Gain:
    """The gain toward a point. `source` is full, floor (0 dBi) or envelope."""

    ratio: float
    angle_deg: float
    source: str
    formula: str = ""  # of the envelope, in dBi


@dataclass(frozen=True)
class Line:
    """`rule` is that of the point's term, or on the axis near_field, transition or on_axis_far.

    Without an aperture it is full_gain, or nearest where the formula's least range stands in.
    At the antenna it is presumed_feed, if no calculated region is higher.
    """

    band: BandResult
    band_number: int  # 0 if it is the station's only band
    rule: str
    arithmetic: str  # gives W/m²
    density_w_m2: float
    limit_w_m2: float
    gain: Gain | None = None

    @property
    def share(self) -> float:
        return self.density_w_m2 / self.limit_w_m2


def _far_field(gain: float, band: BandResult, range_text: str) -> str:
    return f"{estimate(gain)} × {number(band.beam_power_w)}/(4π × {range_text}^2)"


def on_axis_line(band: BandResult, band_number: int, tier: str, range_m: float) -> Line:
    beam = band.beam
    rule, arithmetic = "near_field", "$S_nf"
    if not band.has_aperture:
        rule = "full_gain" if range_m >= beam.far_field_start_m else "nearest"
        formula = _far_field(band.basis.gain, band, in_meters(max(range_m, beam.far_field_start_m)))
        arithmetic = f"{GROUND_REFLECTION_FACTOR} × {formula}"
    elif range_m >= beam.far_field_start_m:
        rule, arithmetic = "on_axis_far", _far_field(band.basis.gain, band, in_meters(range_m))
    elif range_m > beam.near_field_extent_m:
        rule = "transition"
        extent = in_meters(beam.near_field_extent_m)
        arithmetic = f"{estimate(beam.near_field_w_m2)} × {extent}/{in_meters(range_m)}"
    density = beam.density_w_m2(range_m)
    return Line(band, band_number, rule, arithmetic, density, beam.limit_w_m2(tier))


def those_that_count(lines: list[Line], simultaneous: bool) -> list[Line]:
    return lines if simultaneous else [max(lines, key=lambda line: line.share)]


def lines_at(source: Source, tier: str, point: Point) -> list[Line]:
    several = len(source.bands) > 1
    lines = [
        _line(source, tier, point, band, term, count if several else 0)
        for count, (band, term) in enumerate(zip(source.bands, point.terms, strict=True), 1)
    ]
    return those_that_count(lines, source.simultaneous)


def _line(
    source: Source, tier: str, point: Point, band: BandResult, term: Term, band_number: int
) -> Line:
    rule, density, gain = term.rule, term.density_mw_cm2 * W_M2_PER_MW_CM2, None
    on_axis = on_axis_line(band, band_number, tier, point.range_m)
    if term.rule in ("on_axis", "full_gain"):
        return on_axis
    if term.rule == "beside_antenna":
        arithmetic = on_axis.arithmetic if math.isclose(density, on_axis.density_w_m2) else "$P/$A"
    elif term.rule == "at_antenna" and math.isclose(density, source.presumed_feed_w_m2(band)):
        rule = "presumed_feed"
        arithmetic = f"{PRESUMED_FEED_TIMES_LIMIT} × {estimate(band.beam.limit_w_m2(CONTROLLED))}"
    elif term.rule == "at_antenna":
        arithmetic = "$S_max"
    elif term.gain is None:
        arithmetic = f"{estimate(band.beam.near_field_w_m2)}/100"
    elif term.rule == "far_field":
        gain = gain_toward(band, term.gain, point.angle_deg)
        arithmetic = _far_field(term.gain, band, in_meters(point.range_m))
    else:
        gain = gain_toward(band, term.gain, point.rim_angle_deg)
        from_rim = f"({in_meters(point.range_m)} − {in_meters(source.widest_m / 2)})"
        arithmetic = f"{envelope.SPILLOVER_FACTOR} × {_far_field(term.gain, band, from_rim)}"
    return Line(band, band_number, rule, arithmetic, density, on_axis.limit_w_m2, gain)


def gain_toward(band: BandResult, ratio: float, angle_deg: float, symbol: str = "") -> Gain:
    """The formula shows the angle as `symbol`, or by its value if there is no symbol."""
    if ratio == band.basis.gain:
        return Gain(ratio, angle_deg, "full")
    if ratio == 1 and envelope.envelope_dbi(band.frequency_mhz, angle_deg) < 0:
        return Gain(ratio, angle_deg, "floor", "0")
    dbi = formulas.to_db(ratio)
    formula = number(round(dbi, 3), 4)
    for _, at_one_degree, slope in envelope.ranges_of(band.frequency_mhz):
        if slope and math.isclose(dbi, at_one_degree - slope * math.log10(angle_deg), abs_tol=1e-6):
            rule = f"{at_one_degree} − {slope} log"
            formula = f"{rule} {symbol}" if symbol else f"{rule} {number(angle_deg, 4)} = {formula}"
    return Gain(ratio, angle_deg, "envelope", formula)
