"""The closed forms against sums over the aperture, and against the values in the literature."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stations.exposure import calculate
from stations.exposure.field.diffraction import on_axis_factor, steep_taper_factor, taper_exponent
from stations.exposure.rules.limits import TIERS
from tests.support.stations import result
from tests.support.strategies import stations

U = (np.arange(20_000) + 0.5) / 20_000  # r²/a², so that each ring has the same area


def by_integration(edge, radius, wavelength, distance):
    """The Rayleigh-Sommerfeld integral, over ηP/A: the mean field then stands for √(ηP/A)."""
    k, field = 2 * math.pi / wavelength, edge + (1 - edge) * (1 - U)
    path = np.sqrt(distance**2 + radius**2 * U)
    kernel = distance / path**2 * (1 / path - 1j * k) * np.exp(1j * k * path) / (2 * math.pi)
    return abs((field * kernel).mean() * math.pi * radius**2 / field.mean()) ** 2


@pytest.mark.parametrize("edge", [0, 0.316, 1])
@pytest.mark.parametrize(("radius", "wavelength"), [(0.3, 0.19), (0.6, 0.021), (1.9, 0.021)])
def test_the_closed_form_is_the_integral_over_the_aperture(edge, radius, wavelength):
    for distance in np.geomspace(2 * radius, 40 * radius**2 / wavelength, 12):
        expected = by_integration(edge, radius, wavelength, distance)
        found = on_axis_factor(edge, radius, wavelength, distance)
        assert found == pytest.approx(expected, rel=1e-4, abs=1e-5)


def peak(edge):
    """For D = 2 m and λ = 1 mm, where the near field ends at 1,000 m."""
    return max((on_axis_factor(edge, 1, 0.001, at), at) for at in range(500, 2000))


def test_bickmore_and_hansens_tapered_aperture():
    assert peak(0)[0] / on_axis_factor(0, 1, 0.001, 8000) == pytest.approx(41.5, abs=0.05)


def test_a_uniform_aperture_peaks_at_the_bulletins_near_field():
    assert peak(1) == (pytest.approx(4, rel=1e-5), 1000)


def test_a_ten_decibel_taper_peaks_twelve_percent_higher():
    assert peak(0.316)[0] / 4 == pytest.approx(1.12, abs=0.001)


@pytest.mark.parametrize("exponent", [0, 0.4, 1.449, 2, 6.3, 18.5])
def test_the_steep_taper_is_its_integral(exponent):
    for phase in (0.01, 1, 4.2, 19.9, 20.1, 55, 300):
        integral = ((1 - U) ** exponent * np.exp(1j * phase * U)).mean()
        expected = (2 * exponent + 1) * abs(phase * integral) ** 2
        assert steep_taper_factor(exponent, phase) == pytest.approx(expected, rel=2e-3, abs=1e-4)


@pytest.mark.parametrize(("exponent", "highest"), [(taper_exponent(0.65), 5.12), (2, 5.65)])
def test_the_peak_of_a_steep_taper(exponent, highest):
    found = max(steep_taper_factor(exponent, step / 50) for step in range(1, 900))
    assert found == pytest.approx(highest, abs=0.005)


def test_both_curves_meet_the_far_field():
    found = result()
    # 10^4.9 × 100 W/(4π × 5,000² m²) over 10 W/m²
    assert found.diffraction.share("uncontrolled", 5000) == pytest.approx(0.0025284, rel=1e-3)
    assert found.diffraction.steep_share("uncontrolled", 5000) == pytest.approx(0.0025284, rel=1e-3)


@settings(max_examples=100)
@given(stations(), st.sampled_from(TIERS))
def test_the_distance_is_the_last_one_over_the_limit(station, tier):
    found = calculate(station)
    distance, share = found.diffraction_distance_m[tier], found.diffraction.share
    start = max(distance, station.diameter_m)
    assert max(share(tier, start * 1.015**step) for step in range(500)) <= 1.002
    assert distance == 0 or share(tier, distance * (1 - 2e-5)) > 1
