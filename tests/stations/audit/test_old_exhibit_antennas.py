"""Which numbers of an old exhibit are of which antenna or band."""

import re

import pytest

from tests.support.old_exhibits import (
    C_BAND,
    KA,
    KU,
    LIMITS,
    figures,
    several,
    study,
)
from tests.support.readings import FORMATS, TABLE_OF_LIMITS, antennas, choices, only, values


@pytest.mark.parametrize("ending", FORMATS)
@pytest.mark.parametrize("how", ["sections", "columns", "rows"])
def test_each_of_several_antennas_is_read(how, ending):
    found = antennas(FORMATS[ending](several(how, [KU, C_BAND, KA])))
    assert [values(each) for each in found] == [pytest.approx(each) for each in (KU, C_BAND, KA)]


@pytest.mark.parametrize("label", ["Power into the feed", "Antenna 2 power"])
def test_a_second_antenna_may_give_only_what_differs(label):
    second = figures(watts=200)
    results = study("list", second).partition("Power into the feed")[2]
    found = antennas(f"{study()}\nAntenna 2, the same but for:\n{label}{results}")
    # The gain gives the same near field, so nothing shows that the efficiency is the first one's.
    del second["efficiency"]
    assert [values(each) for each in found] == [pytest.approx(each) for each in (KU, second)]
    assert choices(found[1], "efficiency") == ["0.62"]


@pytest.mark.parametrize(
    "line",
    [
        "Average power .............. 40 W",
        "Maximum safe power ......... 40 W",
        "Power through the radome ... 40 W",
        "Antenna gain at 1 deg ...... 46.0 dBi",
    ],
)
def test_more_results_under_another_label_are_of_the_same_antenna(line):
    results = study("list", figures(watts=40)).partition("Near zone")[2]
    found = only(f"{study()}\n{line}\n\nNear zone{results}")
    assert (found.inputs.get("power_w", 80), found.inputs["gain_dbi"]) == (80, 49)
    assert "power_w" in found.inputs or "80 W" in choices(found, "power_w")


def test_a_table_of_limits_is_no_antenna():
    second = figures(mhz=6175, gain=41.7, watts=200)
    band = study("list", second).partition("47.3 dBi")[2]
    found = antennas(f"{TABLE_OF_LIMITS}\n{study()}\nC band{band}")
    assert [values(each) for each in found] == [pytest.approx(each) for each in (KU, second)]


def test_antennas_are_told_apart_though_their_densities_have_no_unit():
    text = several("sections", [KU, C_BAND]).replace(LIMITS, "Radiation hazard study\n")
    text = re.sub(r" mW/cm2|  At 500 m.*", "", text)
    first, second = (values(each) for each in antennas(text))
    assert (first, second) == (pytest.approx(KU), pytest.approx(C_BAND))


def test_an_aperture_efficiency_ends_no_antenna():
    more = "Aperture efficiency  0.62\nPower into the feed  80 W\nWavelength at 14.5 GHz  0.0207 m"
    text = re.sub(r"Efficiency.*\n.*\n.*", more, study())
    assert only(text).inputs == pytest.approx({name: KU[name] for name in [*KU][:6]})


@pytest.mark.parametrize("line", ["Feed VSWR: 1.3", "Height above ground   12"])
def test_a_data_sheet_is_no_second_antenna(line):
    sheet = f"Data sheet\nAntenna diameter: 2.4 m\nFrequency: 14.5 GHz\nGain: 49.2 dBi\n{line}"
    assert values(only(f"{study()}\n{sheet}")) == pytest.approx(KU)


def test_a_column_may_hold_pairs_of_gains():
    text = several("rows", [KU, C_BAND]).replace("Gain (dBi)", "Gain Tx/Rx (dBi)")
    text = text.replace("\t49.0", "\t49.0 / 48.8").replace("\t47.0", "\t47.0 / 43.1")
    assert [values(each) for each in antennas(text)] == [pytest.approx(KU), pytest.approx(C_BAND)]


def test_a_value_in_one_column_is_not_the_others():
    more = "\nMinimum elevation\t-\t19 deg\nObject height\t3 m"
    first, second = (each.inputs for each in antennas(several("columns", [KU, C_BAND]) + more))
    assert (first.get("min_elevation_deg"), second["min_elevation_deg"]) == (None, 19)
    assert (first["object_height_m"], second.get("object_height_m")) == (3, None)
