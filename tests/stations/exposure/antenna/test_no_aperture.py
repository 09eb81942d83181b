"""Antennas without an aperture, by 2.56·G·P/(4πR²)."""

from dataclasses import replace

import pytest

from stations.exposure import BandInput, RefusedError, StationInput, calculate, calculate_site
from stations.exposure.antenna.plane import Plane
from stations.exposure.field.antennas import Antennas
from stations.exposure.rules.limits import limits_mw_cm2

BAND = BandInput(frequency_mhz=148, gain_dbi=12, power_w=50)
YAGI = StationInput(antenna_type="yagi", bands=(BAND,), public_distance_m=10)


def test_the_limits_under_300_mhz():
    assert limits_mw_cm2(30) == limits_mw_cm2(299) == {"controlled": 1, "uncontrolled": 0.2}


def test_the_full_gain_holds_in_every_direction():
    # 2.56 × 15.849 × 50/(4π × 10²) = 1.6144 W/m², of 2 W/m²
    shares = Antennas([calculate(YAGI).source], Plane(0, 0)).shares(
        [10, 0, 0], [0, -6, 0], [2, 10, -8]
    )
    assert shares[:, 0] == pytest.approx([0.80718] * 3, rel=1e-4)
    assert calculate(YAGI).keep_out["uncontrolled"].in_every_direction


def test_two_of_them_add_up_at_a_site():
    site = calculate_site([calculate(YAGI)] * 2)
    assert site.off_axis_share_of_limit["uncontrolled"] == 0
    assert site.public_share_of_limit == pytest.approx(2 * 0.80718, rel=1e-3)
    assert site.site_keep_out_m == pytest.approx(8.98432 * 2**0.5, rel=1e-4)
    assert not site.compliant


def test_a_guard_does_not_count():
    patch = StationInput(
        antenna_type="patch", bands=(BandInput(frequency_mhz=1618, gain_dbi=3, power_w=2.9),)
    )
    assert calculate(replace(patch, measures=("label", "professional_install"))).compliant
    assert not calculate(replace(patch, measures=("label", "enclosed"))).compliant


@pytest.mark.parametrize(
    ("station", "field"),
    [
        (replace(YAGI, diameter_m=1), "diameter_m"),
        (replace(YAGI, feed_diameter_m=0.1), "feed_diameter_m"),
        (replace(YAGI, surface_factor=2), "surface_factor"),
        (replace(YAGI, bands=(replace(BAND, efficiency=0.6),)), "efficiency"),
        (replace(YAGI, bands=(replace(BAND, wavelength_m=1),)), "wavelength_m"),
        (replace(YAGI, bands=(replace(BAND, gain_dbi=None),)), "gain_dbi"),
        (replace(YAGI, bands=(replace(BAND, frequency_mhz=29),)), "frequency_mhz"),
        (replace(YAGI, antenna_type="reflector", diameter_m=9), "frequency_mhz"),
    ],
)
def test_refusal_names_its_field(station, field):
    with pytest.raises(RefusedError) as raised:
        calculate(station)
    assert [refusal.field for refusal in raised.value.refusals] == [field]
