import json
import math
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stations.display.summaries import station_summary
from stations.exposure import calculate
from stations.exposure.rules.limits import TIERS
from stations.inputs.vocabulary import FIELDS
from tests.support.stations import reading
from tests.support.strategies import stations


@given(stations(), st.floats(0.01, 10))
def test_densities_scale_with_power(station, factor):
    louder = replace(
        station, bands=tuple(replace(b, power_w=b.power_w * factor) for b in station.bands)
    )
    for before, after in zip(calculate(station).bands, calculate(louder).bands, strict=True):
        scaled = {region: value * factor for region, value in before.density_mw_cm2.items()}
        assert after.density_mw_cm2 == pytest.approx(scaled, rel=1e-9)


def share_on_axis(station, tier, distance):
    """From the bulletin's formulas, written out again."""
    shares = []
    for band in station.bands:
        size, wavelength = station.diameter_m, 299.792458 / band.frequency_mhz
        power = band.power_w
        gain = band.efficiency * (math.pi * size / wavelength) ** 2
        near = 16 * band.efficiency * power / (math.pi * size**2)
        if distance >= 0.6 * size**2 / wavelength:
            density = gain * power / (4 * math.pi * distance**2)
        else:
            density = near * min(1, size**2 / (4 * wavelength) / distance)
        limit = min(band.frequency_mhz, 1500) / (30 if tier == "controlled" else 150)
        shares.append(density / limit)
    return sum(shares) if station.simultaneous else max(shares)


@settings(max_examples=300)
@given(stations(), st.sampled_from(TIERS))
def test_safe_distance_is_the_last_point_over_the_limit(station, tier):
    result = calculate(station)
    safe = result.safe_distance_m[tier]
    beyond = [max(safe, 1e-3) * 1.02**step for step in range(400)]
    beyond += [b.beam.far_field_start_m for b in result.bands if b.beam.far_field_start_m > safe]
    assert max(share_on_axis(station, tier, at * (1 + 1e-9)) for at in beyond) <= 1 + 1e-9
    assert safe == 0 or share_on_axis(station, tier, safe * (1 - 1e-6)) > 1


@settings(max_examples=300)
@given(
    stations(),
    st.sampled_from([2, 4]),
    st.sampled_from(["standard", "efficiency"]),
    st.sampled_from(["by_region", "far_field"]),
    st.floats(0.981, 1.019),
)
def test_no_convention_improves_a_verdict(station, factor, far_field, distance, rounding):
    bands = tuple(
        replace(band, wavelength_m=rounding * 299.792458 / band.frequency_mhz)
        for band in station.bands
    )
    conventions = {"surface_factor": factor, "far_field_rule": far_field, "distance_rule": distance}
    standard, other = calculate(station), calculate(replace(station, bands=bands, **conventions))
    assert other.compliant <= standard.compliant
    for name, region in standard.regions.items():
        assert other.regions[name].category >= region.category
        assert all(other.regions[name].exceeds[tier] >= region.exceeds[tier] for tier in TIERS)
    for tier in TIERS:
        assert other.safe_distance_m[tier] >= standard.safe_distance_m[tier] * (1 - 1e-12)
        assert other.keep_out_m[tier] >= standard.keep_out_m[tier] * (1 - 1e-12)


UNITS = [
    "",
    " m",
    "cm",
    " ft",
    "'",
    " GHz",
    " W",
    " dBW",
    " dBm",
    "%",
    " dB",
    "°",
    " N",
    " W",
    "e999",
]
TEXTS = st.one_of(
    st.text(max_size=30),
    st.text("0123456789.,-+eE °'\"NSWd%/", max_size=14),
    st.builds(
        "{}{}".format,
        st.one_of(st.floats(), st.integers(), st.floats(0, 100)),
        st.sampled_from(UNITS),
    ),
)


@settings(max_examples=3000)
@given(st.dictionaries(st.sampled_from(sorted(FIELDS)), TEXTS, min_size=1, max_size=2))
def test_any_text_gives_a_finite_study_or_a_field_error(texts):
    read = reading(**texts)
    if read.errors:
        assert all(error.field in FIELDS and error.message for error in read.errors)
    else:
        summary = station_summary(read.record, calculate(read.record.as_input()))
        assert json.dumps(summary, allow_nan=False)
