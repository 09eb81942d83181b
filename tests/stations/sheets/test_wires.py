"""Antennas without an aperture, and their units, as people type them and as sheets hold them."""

import io

import pytest
from django.core.management import CommandError, call_command

from stations.inputs.validation import read_station
from stations.models import Station
from stations.sheets.reader import read_sheet
from tests.support.stations import USUAL, YAGI, reading, record, sheet, stored


def band_and_notes(**texts):
    read = reading(**YAGI | texts)
    assert not read.errors
    return read.bands[0], " ".join(note.message for note in read.notes)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Yagi", "yagi"),
        ("Crossed Yagi", "yagi"),
        ("helical", "helix"),
        ("Microstrip patch", "patch"),
        ("Omni-directional", "omni"),
        ("whip", "omni"),
        ("Dipole", "omni"),
    ],
)
def test_everyday_names_of_the_types(typed, meant):
    assert record(**YAGI | {"antenna_type": typed}).values["antenna_type"] == meant


@pytest.mark.parametrize(
    ("typed", "mhz"), [("30", 30), ("50", 50), ("50-54", 50), ("29.9", 29_900), ("50 GHz", 50_000)]
)
def test_a_bare_30_or_more_is_megahertz(typed, mhz):
    band, notes = band_and_notes(frequency_mhz=typed)
    assert band["frequency_mhz"] == mhz
    assert f"Read as {mhz} MHz" in notes


def test_a_dishs_bare_30_is_still_gigahertz():
    assert record(frequency_mhz="30", gain_dbi="55").bands[0]["frequency_mhz"] == 30_000


def test_a_gain_over_a_dipole():
    band, notes = band_and_notes(gain_dbi="13.85 dBd")
    assert (band["gain_dbi"], notes) == (16, "Read as 16 dBi: dBd + 2.15 dB.")


@pytest.mark.parametrize(
    "typed", ["30 dBW ERP", "1 kW (ERP)", "ERP 1000 W", "ERP: 60 dBm", "1,000W e.r.p. max"]
)
def test_an_erp_for_an_eirp(typed):
    band, notes = band_and_notes(power_w="", schedule_b_eirp_dbw=typed)
    assert (band["schedule_b_eirp_dbw"], notes) == (32.15, "Read as 32.15 dBW: the ERP + 2.15 dB.")


@pytest.mark.parametrize(
    ("field", "typed", "said"),
    [
        ("schedule_b_eirp_dbw", "30 ERP", "Give the ERP its unit"),
        ("schedule_b_eirp_dbw", "30 dBW EIRP (ERP)", "Keep one"),
        ("schedule_b_eirp_dbw", "ERP", ""),
        ("power_w", "500 W ERP", "Enter an ERP as Schedule B EIRP"),
        ("diameter_m", "1", "has no aperture"),
        ("antenna_type", "rhombic", "yagi, helix, patch, omni"),
    ],
)
def test_refusals(field, typed, said):
    (error,) = reading(**YAGI | {field: typed}).errors
    assert error.field == field
    assert said in error.message


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("ERP (W)", "1000"),
        ("ERP", "1 kW"),
        ("Max ERP dBW", "30"),
        ("Effective radiated power (kW)", "1"),
        ("EIRP (dBW ERP)", "30"),
        ("Schedule B EIRP (dBW ERP)", "1 kW"),
        ("ERP (dBW)", "32.15 dBW EIRP"),
    ],
)
def test_a_heading_can_say_erp_and_dbd(heading, cell):
    row = {"Site": "A", "Antenna": "1", "Type": "whip", "Freq": "50", "Gain (dBd)": "0"}
    read = read_sheet(sheet(row | {heading: cell}))
    assert not read.errors
    band = read.entries[0].record.bands[0]
    assert [band[n] for n in ("frequency_mhz", "gain_dbi", "schedule_b_eirp_dbw")] == [
        50,
        2.15,
        32.15,
    ]
    assert "dBd + 2.15 dB" in str(read.notes)
    assert ("the ERP + 2.15 dB" in str(read.notes)) == ("EIRP" not in cell)


def test_a_change_of_type_drops_the_dishs_own_values():
    dish = record(efficiency="0.6", feed_diameter_m="0.1", surface_factor="2")
    read = read_station({"antenna_type": "yagi"}, [{"frequency_mhz": "50", "gain_dbi": "9"}], dish)
    assert read.record == record(
        **YAGI | {"name": "Dish", "frequency_mhz": 50, "gain_dbi": 9, "power_w": 100}
    )


def test_an_export_imports_as_it_was(engineer):
    station = stored(**YAGI | {"frequency_mhz": "50"})
    assert station.study.band_names == " VHF "
    for ending in ("csv", "xlsx"):
        (entry,) = read_sheet(engineer.get(f"/stations/export.{ending}").getvalue()).entries
        assert entry.record == Station.objects.get().record()


def test_an_audit_is_refused(tmp_path):
    path = tmp_path / "filing.csv"
    path.write_bytes(sheet(USUAL | YAGI | {"filed_far_field_mw_cm2": "1"}))
    errors = io.StringIO()
    with pytest.raises(CommandError):
        call_command("audit", str(path), stderr=errors)
    assert "An audit checks the formulas for a dish or a panel" in errors.getvalue()
