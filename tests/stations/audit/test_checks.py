import math
import random

import pytest
from django.core.management import CommandError

from stations.audit.checks import audit
from stations.exposure import BandInput, StationInput
from tests.support import cases
from tests.support.stations import USUAL, sheet


@pytest.fixture(scope="module")
def audited():
    files = ("reference_studies.csv", "filings.csv")
    return {
        (station["site"] if "Study" in station["site"] else station["name"].split("/")[1], name): v
        for file in files
        for station in cases.as_json("audit", cases.FOLDER / file)["stations"]
        for name, v in station["values"].items()
    }


def test_exactly_the_wrong_values_differ_each_with_its_cause(audited):
    differing = {key: v["causes"] for key, v in audited.items() if v["status"] == "differs"}
    assert differing == {key: causes for key, (_, causes) in cases.WRONG.items()}
    for key, (right, _) in cases.WRONG.items():
        assert right is None or cases.matches(right, audited[key]["standard"])


def test_changed_verdicts(audited):
    changed = {key for key, value in audited.items() if value["changes_verdict"]}
    assert {key for key in changed if "Study" in key[0]} == {
        ("Study C", "surface_mw_cm2"),
        ("Study D", "far_field_mw_cm2"),
    }
    assert audited["Study C", "surface_mw_cm2"]["causes"] == ["surface_factor_2"]
    assert audited["Study C", "surface_mw_cm2"]["understates"]
    assert not audited["Study D", "near_field_mw_cm2"]["understates"]


def test_a_rounded_gain_is_the_last_resort(audited):
    rounded = {key for key, value in audited.items() if "gain_rounded" in value["causes"]}
    assert rounded == {("782395", "far_field_mw_cm2")}


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([USUAL | {"filed_feed_mw_cm2": "300"}], "row 2, column feed_diameter_m"),
        ([USUAL | {"power_w": "-12.6"}], "row 2, column power_w"),
        ([USUAL | {"filed_surface_mw_cm2": "high"}], "row 2, column filed_surface_mw_cm2"),
        ([USUAL, USUAL], "row 3, column frequency_mhz"),
    ],
)
def test_refusals(tmp_path, capsys, rows, message):
    (path := tmp_path / "study.csv").write_bytes(sheet(*rows))
    with pytest.raises(CommandError):
        cases.call_command("audit", path)
    assert message in capsys.readouterr().err


def printed(size, mhz, dbi, eta, watts, plant=""):
    """A filing's arithmetic, written out again, with one convention or mistake planted."""
    wavelength = 299.792458 / mhz
    area, gain = math.pi * size**2 / 4, 10 ** (dbi / 10)
    if plant == "efficiency_from_gain":
        eta = gain * wavelength**2 / (4 * math.pi * area)
    wavelength *= {"wavelength_times_10": 10, "wavelength_rounded": 1.012}.get(plant, 1)
    gain = {"gain_db_as_ratio": dbi, "gain_rounded": gain * 10**0.0042}.get(plant, gain)
    eta = 0.75 if plant == "other_efficiency" else eta
    extent = size**2 / (4 * wavelength)
    start = (eta if plant == "far_field_efficiency" else 0.6) * size**2 / wavelength
    near, far = 4 * eta * watts / area / 10, gain * watts / (4 * math.pi * start**2) / 10
    by_formula = math.sqrt(gain * watts / (4 * math.pi * 50))
    by_region = by_formula if far > 5 else min(near * extent / 5, start) if near > 5 else 0
    factor = {"surface_factor_2": 2, "surface_factor_1": 1}.get(plant, 4)
    sidelobe = 10 ** ((32 - 25 * math.log10(5)) / 10)
    return {
        "wavelength_m": wavelength,
        "near_field_extent_m": extent / (math.pi if plant == "factor_pi" else 1),
        "far_field_start_m": start,
        "surface_mw_cm2": factor * watts / area / 10,
        "ground_mw_cm2": watts / area / (1 if plant == "factor_10" else 10),
        "near_field_mw_cm2": near,
        "transition_mw_cm2": near * extent / start if plant == "transition_end" else near,
        "far_field_mw_cm2": far,
        "off_axis_near_mw_cm2": near / 100,
        "safe_distance_controlled_m": by_formula if plant == "far_field_distance" else by_region,
    } | (
        {}  # these two would take the horizon into the main lobe, or under the envelope
        if plant in ("wavelength_times_10", "gain_db_as_ratio")
        else {"off_axis_far_mw_cm2": far / (100 if plant == "off_axis_20_db" else gain / sidelobe)}
    )


CONVENTIONS = [
    "surface_factor_2",
    "surface_factor_1",
    "far_field_efficiency",
    "far_field_distance",
    "wavelength_rounded",
    "transition_end",
    "off_axis_20_db",
    "efficiency_from_gain",
    "gain_rounded",
]
MISTAKES = ["wavelength_times_10", "gain_db_as_ratio", "other_efficiency", "factor_10", "factor_pi"]


@pytest.mark.parametrize("plant", CONVENTIONS + MISTAKES)
def test_a_planted_convention_or_mistake_is_recovered(plant):
    chance, recovered = random.Random(plant), 0
    for _ in range(25):
        size, mhz = chance.uniform(1.5, 9), chance.uniform(5900, 30_000)
        # The stated and the implied efficiency stay apart, and clear of 0.6 and 0.75.
        eta, implied = chance.uniform(0.51, 0.56), chance.uniform(0.63, 0.69)
        dbi = 10 * math.log10(implied * (math.pi * size * mhz / 299.792458) ** 2)
        inputs = size, mhz, dbi, eta, size**2 * chance.uniform(2, 60)
        standard, filed = printed(*inputs), printed(*inputs, plant)
        band = BandInput(frequency_mhz=mhz, gain_dbi=dbi, efficiency=eta, power_w=inputs[-1])
        found = audit(
            StationInput(diameter_m=size, bands=(band,)),
            {name: (value, value * 1e-6) for name, value in filed.items()},
        )
        for check in found.checks:
            right = standard[check.quantity]
            if abs(check.filed - right) <= 0.0025 * right:
                assert check.status == "agrees"
            elif (
                plant in MISTAKES
                and check.quantity.startswith("safe")
                and check.status == "convention"
            ):
                continue  # a safe distance has several readings, and another may explain it
            else:
                assert check.causes == [plant], (inputs, check)
                assert check.status == ("differs" if plant in MISTAKES else "convention")
                recovered += 1
    assert recovered >= 10


def test_a_mistake_that_does_not_fit_the_other_values_is_not_named():
    inputs = 3.8, 14000, 53, 0.6, 200
    band = BandInput(frequency_mhz=14000, gain_dbi=53, efficiency=0.6, power_w=200)
    right, wrong = printed(*inputs), printed(*inputs, "wavelength_times_10")
    filed = {"far_field_start_m": right, "near_field_extent_m": wrong}
    found = audit(
        StationInput(diameter_m=3.8, bands=(band,)),
        {name: (figures[name], 0.001) for name, figures in filed.items()},
    )
    assert [check.causes for check in found.checks] == [["unknown"], []]


def checks_of(**filed):
    """Against 2.4 m, 14,250 MHz, 49.2 dBi and 100 W: 8.842 at the surface, 257.3 m to be safe."""
    band = BandInput(frequency_mhz=14250, gain_dbi=49.2, power_w=100)
    station = StationInput(diameter_m=2.4, feed_diameter_m=0.1, bands=(band,))
    return {check.quantity: check for check in audit(station, filed).checks}


def test_a_distance_from_mixed_up_units_is_not_blamed_on_pi():
    found = checks_of(surface_mw_cm2=(88.42, 0.01), safe_distance_uncontrolled_m=(814, 1))
    assert [check.causes for check in found.values()] == [["factor_10"]] * 2


def test_of_two_factors_that_match_coarse_digits_the_closer_is_named():
    # P/A is 2.21: a tenth is 0.22, and over π it is 0.70.
    assert checks_of(ground_mw_cm2=(1, 1))["ground_mw_cm2"].causes == ["factor_pi"]


def test_a_convention_that_other_values_contradict_is_flagged():
    found = checks_of(surface_mw_cm2=(8.84, 0.01), feed_mw_cm2=(1273, 1))
    assert found["feed_mw_cm2"].causes == ["surface_factor_1"]
    assert [found[f"{name}_mw_cm2"].fits_the_rest for name in ("surface", "feed")] == [True, False]
