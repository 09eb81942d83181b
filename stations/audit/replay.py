"""A study's results as a filing would print them under known practices and known mistakes."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from stations.exposure import formulas
from stations.exposure.aperture import aperture_of
from stations.exposure.bands import (
    REGIONS,
    BandResult,
    Basis,
    calculate_band,
    flange_power_w,
    gain_and_efficiency,
)
from stations.exposure.inputs import StationInput
from stations.exposure.limits import TIERS
from stations.exposure.look_angles import minimum_elevation
from stations.exposure.refusals import is_rounded_wavelength

DENSITIES = tuple(f"{region}_mw_cm2" for region in REGIONS)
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
}

Figures = dict[str, float]


@dataclass(frozen=True)
class Practice:
    """A set of conventions."""

    codes: tuple[str, ...] = ()
    wavelength_m: float | None = None  # with wavelength_rounded

    def without(self, code: str) -> "Practice":
        codes = tuple(each for each in self.codes if each != code)
        return Practice(codes, self.wavelength_m if "wavelength_rounded" in codes else None)


@dataclass(frozen=True)
class Mistake:
    code: str
    value: float = 0  # the efficiency used, or the factor by which a result is off
    spreads: bool = False  # whether the gain or efficiency derived from the slip is wrong too


def practices(station: StationInput, filed_wavelength_m: float | None) -> list[Practice]:
    """Every combination that could apply, the simplest first."""
    band = station.bands[0]
    rounded = [300 / band.frequency_mhz]
    if filed_wavelength_m:
        true = formulas.wavelength_m(band.frequency_mhz)
        filed = (filed_wavelength_m, filed_wavelength_m / 10)  # or with its point misplaced
        rounded = [each for each in filed if is_rounded_wavelength(each, true)] + rounded
    both_given = band.gain_dbi is not None and band.efficiency is not None
    options = product(
        ("", "surface_factor_2", "surface_factor_1"),
        ("", "far_field_efficiency"),
        ("", "far_field_distance"),
        ("", "wavelength_rounded"),
        ("", "transition_end"),
        ("", "off_axis_20_db"),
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
        self._results: dict[Basis, BandResult] = {}

    def band(self, basis: Basis) -> BandResult:
        if basis not in self._results:
            result = calculate_band(self._band, self._aperture, basis, self._elevation, self._power)
            self._results[basis] = result
        return self._results[basis]

    def ranges(self, practice: Practice, slip: Mistake | None = None) -> tuple[Figures, Figures]:
        """The lowest and highest figures, which differ only where the gain may be rounded."""
        basis = self.basis(practice, slip)
        if "gain_rounded" not in practice.codes:
            figures = _figures(self.band(basis), practice)
            return figures, figures
        low, high = (
            _figures(self.band(replace(basis, gain=basis.gain * formulas.from_db(db))), practice)
            for db in (-GAIN_ROUNDING_DB, GAIN_ROUNDING_DB)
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


def _figures(band: BandResult, practice: Practice) -> Figures:
    density = dict(band.density_mw_cm2)
    if "transition_end" in practice.codes:
        density["transition"] = band.transition_end_mw_cm2
    if "off_axis_20_db" in practice.codes:
        density["off_axis_far"] = formulas.twenty_db_down(density["far_field"])
    by_formula = "far_field_distance" in practice.codes
    return {
        "wavelength_m": band.basis.wavelength_m,
        "near_field_extent_m": band.beam.near_field_extent_m,
        "far_field_start_m": band.beam.far_field_start_m,
        **{f"{region}_mw_cm2": value for region, value in density.items()},
        **{
            name: band.beam.far_field_distance_m(tier) if by_formula else band.safe_distance_m[tier]
            for name, tier in zip(SAFE_DISTANCES, TIERS, strict=True)
        },
    }
