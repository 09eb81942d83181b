"""A study's results as a filing would print them under known practices and known mistakes."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from stations.exposure.antenna.aperture import Aperture, aperture_of
from stations.exposure.antenna.bands import (
    REGIONS,
    BandResult,
    Basis,
    calculate_band,
    flange_power_w,
    gain_and_efficiency,
)
from stations.exposure.antenna.inputs import StationInput
from stations.exposure.antenna.look_angles import minimum_elevation
from stations.exposure.antenna.refusals import is_rounded_wavelength
from stations.exposure.rules import formulas
from stations.exposure.rules.limits import TIERS, W_M2_PER_MW_CM2

DENSITIES = tuple(f"{region}_mw_cm2" for region in REGIONS)
_DENSITY_OF = dict(zip(REGIONS, DENSITIES, strict=True))
SAFE_DISTANCES = tuple(f"safe_distance_{tier}_m" for tier in TIERS)
QUANTITIES = (
    "wavelength_m",
    "near_field_extent_m",
    "far_field_start_m",
    *DENSITIES,
    *SAFE_DISTANCES,
)
GAIN_ROUNDING_DB = 0.05
OTHER_EFFICIENCIES = (0.50, 0.55, 0.60, 0.65, 0.70, 0.75)
# Conventions that change these quantities and no other, so each can be tried on its own.
READINGS = {
    "far_field_distance": SAFE_DISTANCES,
    "transition_end": ("transition_mw_cm2",),
    "off_axis_20_db": ("off_axis_far_mw_cm2",),
    "ground_20_db": ("ground_mw_cm2",),
}
_OTHER_BEAMS = frozenset({"far_field_2d2", "longer_side", "near_field_p_over_a"})

Figures = dict[str, float]


class Practice(NamedTuple):
    """A set of conventions."""

    codes: tuple[str, ...] = ()
    wavelength_m: float | None = None  # with wavelength_rounded

    def without(self, code: str) -> "Practice":
        codes = tuple(each for each in self.codes if each != code)
        return Practice(codes, self.wavelength_m if "wavelength_rounded" in codes else None)


class Mistake(NamedTuple):
    code: str
    value: float = 0  # the efficiency used, or the factor by which a result is off
    spreads: bool = False  # whether the gain or efficiency derived from the slip is wrong too


def practices(
    station: StationInput, filed_wavelength_m: float | None, filed_names: Collection[str]
) -> list[Practice]:
    """Every combination that could apply to the filed quantities, the simplest first."""
    band = station.bands[0]
    rounded = [300 / band.frequency_mhz]
    if filed_wavelength_m:
        true = formulas.wavelength_m(band.frequency_mhz)
        filed = (filed_wavelength_m, filed_wavelength_m / 10)  # or with its point misplaced
        rounded = [each for each in filed if is_rounded_wavelength(each, true)] + rounded
    both_given = band.gain_dbi is not None and band.efficiency is not None
    oblong = station.shape != "circular"

    def if_filed(code: str, *names: str) -> tuple[str, ...]:
        return ("", code) if any(name in filed_names for name in names) else ("",)

    options = product(
        ("", "surface_factor_2", "surface_factor_1"),
        ("", "far_field_efficiency", "far_field_2d2"),
        if_filed("far_field_distance", *SAFE_DISTANCES),
        ("", "wavelength_rounded"),
        if_filed("transition_end", "transition_mw_cm2"),
        if_filed("off_axis_20_db", "off_axis_far_mw_cm2"),
        if_filed("ground_20_db", "ground_mw_cm2"),
        ("", "longer_side") if oblong else ("",),
        ("", "near_field_p_over_a") if oblong or station.antenna_type == "panel" else ("",),
        ("", "efficiency_from_gain") if both_given else ("",),
        ("", "gain_rounded") if band.gain_dbi is not None else ("",),
    )
    found = [
        Practice(tuple(filter(None, codes)), wavelength)
        for codes in options
        for wavelength in (rounded if "wavelength_rounded" in codes else [None])
    ]
    return sorted(found, key=lambda each: ("gain_rounded" in each.codes, len(each.codes)))


def slips(station: StationInput) -> Iterator[Mistake]:
    """Mistakes in an input, which reach every result that depends on it."""
    band = station.bands[0]
    one_is_derived = band.gain_dbi is None or band.efficiency is None
    for spreads in (False, True) if one_is_derived else (False,):
        yield Mistake("wavelength_times_10", spreads=spreads)
        yield Mistake("gain_db_as_ratio", spreads=spreads)
        for efficiency in OTHER_EFFICIENCIES:
            yield Mistake("other_efficiency", efficiency, spreads)


class Replay:
    """Runs the one calculation for a station's first band, on each basis only once."""

    def __init__(self, station: StationInput) -> None:
        self._band = station.bands[0]
        self._aperture = aperture_of(station)
        self._elevation, _ = minimum_elevation(station)
        self._power = flange_power_w(self._band, self.basis(Practice()).gain)
        self._results: dict[tuple[Basis, frozenset[str]], BandResult] = {}

    def band(self, basis: Basis, practice: Practice) -> BandResult:
        key = basis, _OTHER_BEAMS.intersection(practice.codes)
        if key not in self._results:
            aperture = self._aperture
            if "longer_side" in practice.codes:
                aperture = replace(aperture, diameter_m=aperture.widest_m)
            result = calculate_band(self._band, aperture, basis, self._elevation, self._power)
            self._results[key] = _with_beam(result, aperture, key[1]) if key[1] else result
        return self._results[key]

    def ranges(self, practice: Practice, slip: Mistake | None = None) -> tuple[Figures, Figures]:
        """The lowest and highest figures, which differ only where the gain may be rounded."""
        basis = self.basis(practice, slip)
        if "gain_rounded" not in practice.codes:
            figures = _figures(self.band(basis, practice), practice)
            return figures, figures
        low, high = (
            _figures(self.band(replace(basis, gain=basis.gain * factor), practice), practice)
            for factor in map(formulas.from_db, (-GAIN_ROUNDING_DB, GAIN_ROUNDING_DB))
        )
        return low, high

    def basis(self, practice: Practice, slip: Mistake | None = None) -> Basis:
        band, area, codes = self._band, self._aperture.area_m2, practice.codes
        if "efficiency_from_gain" in codes:
            band = replace(band, efficiency=None)
        wavelength = practice.wavelength_m or formulas.wavelength_m(band.frequency_mhz)
        gain, efficiency = gain_and_efficiency(band, area, wavelength)
        if slip:
            if slip.code == "wavelength_times_10":
                wavelength *= 10
            elif slip.code == "gain_db_as_ratio":
                gain = max(formulas.to_db(gain), 1e-9)
                band = replace(band, gain_dbi=formulas.to_db(gain))
            else:
                efficiency = slip.value
                band = replace(band, efficiency=efficiency)
            if slip.spreads:
                gain, efficiency = gain_and_efficiency(band, area, wavelength)
        return Basis(
            wavelength,
            gain,
            efficiency,
            2 if "surface_factor_2" in codes else 1 if "surface_factor_1" in codes else 4,
            "efficiency" if "far_field_efficiency" in codes else "standard",
        )


def _with_beam(band: BandResult, aperture: Aperture, codes: Collection[str]) -> BandResult:
    """The band's results under the practices that a station's own fields cannot express."""
    beam = band.beam
    if "far_field_2d2" in codes:
        start = formulas.far_field_start_m(aperture.diameter_m, band.basis.wavelength_m, 2)
        beam = replace(beam, far_field_start_m=start)
    if "near_field_p_over_a" in codes:
        beam = replace(beam, near_field_w_m2=band.beam_power_w / aperture.area_m2)
    near, start = beam.near_field_w_m2 / W_M2_PER_MW_CM2, beam.far_field_start_m
    spread = (band.beam.far_field_start_m / start) ** 2
    density = band.density_mw_cm2 | {
        "near_field": near,
        "transition": near,
        "off_axis_near": formulas.twenty_db_down(near),
        **{name: band.density_mw_cm2[name] * spread for name in ("far_field", "off_axis_far")},
    }
    return replace(
        band,
        beam=beam,
        density_mw_cm2=density,
        transition_end_mw_cm2=near * beam.near_field_extent_m / start,
        safe_distance_m={tier: beam.safe_distance(tier)[0] for tier in TIERS},
    )


def _figures(band: BandResult, practice: Practice) -> Figures:
    density = dict(band.density_mw_cm2)
    if "transition_end" in practice.codes:
        density["transition"] = band.transition_end_mw_cm2
    if "off_axis_20_db" in practice.codes:
        density["off_axis_far"] = formulas.twenty_db_down(density["far_field"])
    if "ground_20_db" in practice.codes:
        density["ground"] = formulas.twenty_db_down(density["ground"])
    by_formula = "far_field_distance" in practice.codes
    return {
        "wavelength_m": band.basis.wavelength_m,
        "near_field_extent_m": band.beam.near_field_extent_m,
        "far_field_start_m": band.beam.far_field_start_m,
        **{_DENSITY_OF[region]: value for region, value in density.items()},
        **{
            name: band.beam.far_field_distance_m(tier) if by_formula else band.safe_distance_m[tier]
            for name, tier in zip(SAFE_DISTANCES, TIERS, strict=True)
        },
    }
