"""The exact scalar field on the axis of a round aperture: a second opinion for the engineer."""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass

from stations.exposure.antenna.aperture import Aperture
from stations.exposure.antenna.bands import BandResult
from stations.exposure.antenna.beam import combine
from stations.exposure.rules.limits import is_over

DISH_EDGE, PANEL_EDGE = 0.316, 1.0  # the field at the rim: a 10 dB taper, and none
_HIGHEST_OVER_NEAR_FIELD = 1.121  # no peak of either illumination is above this
_FALLS_BEYOND_RAD = 2.0  # the outermost peak is at a phase of about π
_STEP_RAD = 0.05


def on_axis_factor(edge: float, radius_m: float, wavelength_m: float, distance_m: float) -> float:
    """The density over ηP/A, for an aperture lit as edge + (1 − edge)(1 − r²/a²)."""
    k, to_rim = 2 * math.pi / wavelength_m, math.hypot(distance_m, radius_m)
    w = cmath.exp(1j * k * radius_m**2 / (to_rim + distance_m))
    taper = 2 * (1 - edge) * distance_m * (w - 1) / (1j * k * radius_m**2)
    return (2 / (1 + edge) * abs(1 - edge * distance_m / to_rim * w - taper)) ** 2


def taper_exponent(efficiency: float) -> float:
    """The p of an illumination (1 − r²/a²)^p that alone would give this efficiency."""
    loss = max(0.0, 1 - efficiency)
    return (loss + math.sqrt(loss)) / efficiency


def steep_taper_factor(exponent: float, phase_rad: float) -> float:
    """The density over P/A, where the phase is k·a²/(2R)."""
    if phase_rad < 20:  # ∫(1 − u)^p·exp(ibu) du, as its power series
        integral = term = complex(1 / (exponent + 1))
        for n in range(1, 90):
            term *= 1j * phase_rad / (exponent + n + 1)
            integral += term
    else:  # the series would cancel away its digits, and its expansion for large b is as good
        z = 1j * phase_rad
        term = -1 / z
        integral = term + cmath.exp(z) * math.gamma(exponent + 1) / z ** (exponent + 1)
        for n in range(20):
            term *= (exponent - n) / z
            integral += term
    return (2 * exponent + 1) * abs(phase_rad * integral) ** 2


@dataclass(frozen=True)
class Diffraction:
    bands: Sequence[BandResult]  # by the strict calculation
    simultaneous: bool
    aperture: Aperture
    is_panel: bool

    @property
    def edge(self) -> float:
        return PANEL_EDGE if self.is_panel else DISH_EDGE

    def share(self, tier: str, distance_m: float) -> float:
        edge, radius = self.edge, self.aperture.diameter_m / 2
        shares = [
            on_axis_factor(edge, radius, band.basis.wavelength_m, distance_m)
            * self._unit(band, tier)
            for band in self.bands
        ]
        return combine(shares, self.simultaneous)

    def steep_share(self, tier: str, distance_m: float) -> float:
        """The extreme case, in which a steep taper is the whole loss of efficiency."""
        shares = []
        for band in self.bands:
            efficiency = band.basis.efficiency
            phase = self._phase_rad(band, distance_m)
            factor = steep_taper_factor(taper_exponent(efficiency), phase)
            shares.append(factor * self._unit(band, tier) / efficiency)
        return combine(shares, self.simultaneous)

    def distance_m(self, tier: str) -> float:
        """The last distance, from one diameter on, at which the share is over 1. Or 0."""
        size = self.aperture.diameter_m
        shortest = min(band.basis.wavelength_m for band in self.bands)
        # The curve oscillates with the phase from the rim, so walk inward in steps of that.
        phase, outer = _FALLS_BEYOND_RAD, math.inf
        while outer > size and is_over(self._highest_within(tier, outer)):
            lag = phase * shortest / (2 * math.pi)
            inner = max(size, (size**2 / 4 - lag**2) / (2 * lag))
            if is_over(share := self.share(tier, inner)):
                # Beyond the last peak, the share falls faster than the distance grows.
                return self._crossing_m(tier, inner, min(outer, 2 * inner * math.sqrt(share)))
            phase, outer = phase + _STEP_RAD, inner
        return 0.0

    def _highest_within(self, tier: str, distance_m: float) -> float:
        """A bound on the share at every distance up to this."""
        edge, shares = self.edge, []
        for band in self.bands:
            phase = self._phase_rad(band, distance_m)
            swing = 1 + 2 * (1 - edge) / (1 + edge) / phase if phase else math.inf
            shares.append(4 * min(swing**2, _HIGHEST_OVER_NEAR_FIELD) * self._unit(band, tier))
        return combine(shares, self.simultaneous)

    def _crossing_m(self, tier: str, inner: float, outer: float) -> float:
        while outer - inner > 1e-5 * outer:
            middle = math.sqrt(inner * outer)
            inner, outer = (middle, outer) if self.share(tier, middle) > 1 else (inner, middle)
        return outer

    def _phase_rad(self, band: BandResult, distance_m: float) -> float:
        return math.pi * self.aperture.diameter_m**2 / (4 * band.basis.wavelength_m * distance_m)

    def _unit(self, band: BandResult, tier: str) -> float:
        """ηP/A, as a share of the limit: the beam is taken unsteered."""
        unsteered = band.beam.near_field_w_m2 * self.aperture.foreshortening
        return unsteered / 4 / band.beam.limit_w_m2(tier)
