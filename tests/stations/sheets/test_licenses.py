"""Schedule B's tables, as they are printed."""

import pytest

from stations.sheets.options import ReadOptions
from stations.sheets.reader import read_sheet

ANTENNAS = (
    "Site ID|E28. Antenna Id|E29. Quantity|E31. Model|E32. Antenna Size<meters>|"
    "E41/42. Antenna Gain Transmint and/or Recieve (____dBi at ____GHz)"
)
POWERS = (
    "E28. Antenna Id|E33/34. Diameter Minor/Major (meters)|E35. Above Ground Level (meters)|"
    "E37. Building Height Above Ground Level (meters)|"
    "E38. Total Input Power at antenna flange (Watts)|E40. Total EIRP for al carriers (dBW)"
)
BANDS = (
    "E28. Antenna Id|E43/44. Frequency Bands (MHz)|E45. T/R Mode|E47. Emission Designator|"
    "E48. Maximum EIRP per Carrier (dBW)|E49. Maximum ERIP Density per Carrier (dBW/4kHz)"
)
ARCS = (
    "E28. Antenna Id|E52/53. Frequency Limits (MHz)|"
    "E54/55. Range of Satellite Arc Eastern/Western Limit|"
    "E57. Antenna Elevation Angle Eastern Limit|E59. Antenna Elevation Angle Western Limit"
)
PRINTED = f"""E11. Latitude:|39 ° 31 ' 46.2 " N|E12. Longitude:|119 ° 48 ' 49.7 " W
{ANTENNAS}
Reno|D1|2|X46|4.6|43.9 dBi at 4.0
|||||47.5 dBi at 6.175
|||||54.7 dBi at 14.25
Reno|TV|1|X3|3.0|40.0 dBi at 4.0
{POWERS}
D1|0.0/0.0|15.2|10.0|200.0|77.7
TV|0.0/0.0|3.5|0.0|0.0|0.0
FREQUENCY
{BANDS}
D1|3700 4200|R|36M0G7W|0.0|0.0
D1|5925 6425|T|36M0G7W|68.0|28.5
E50. Modulation and Services|Digital video
D1|5925 6425|T|3M00G7W|57.0|28.5
D1|14000 14500|T|36M0G7W|75.0|35.5
TV|3700 4200|R|36M0G7W|0.0|0.0
{ARCS}
D1|5925 6425|72.0/139.0|22.7|39.9
"""
FLAT = (
    "Site ID|Antenna ID|Quantity|Model|Latitude|Longitude|Antenna Size (meters)|"
    "Total Input Power at antenna flange (Watts)|Frequency Bands (MHz)|Antenna Gain (dBi at GHz)\n"
)


def read(text, **options):
    return read_sheet(text.replace("|", "\t").encode(), options=ReadOptions(**options))


def records(text, **options):
    sheet = read(text, **options)
    assert not sheet.errors
    return [entry.record for entry in sheet.entries]


def bands(record):
    return [(each["frequency_mhz"], each["gain_dbi"], each["power_w"]) for each in record.bands]


@pytest.mark.parametrize("only_numbers", [False, True])
def test_four_tables_under_their_site(only_numbers):
    text = PRINTED
    for header in (ANTENNAS, POWERS, BANDS, ARCS) if only_numbers else ():
        text = text.replace(header, "|".join(each.split(".")[0] for each in header.split("|")))
    first, second = records(text)
    assert [first.key, second.key] == [("Reno", "D1"), ("Reno", "D1 2")]
    assert bands(first) == bands(second) == [(6175, 47.5, 200), (14250, 54.7, 200)]
    expected = {
        "simultaneous": False,
        "diameter_m": 4.6,
        "top_height_m": 15.2,
        "center_height_m": None,
        "roof_height_m": 10,
        "latitude": 39.5295,
        "arc_east_deg": -72,
        "arc_west_deg": -139,
        "min_elevation_deg": 22.7,
    }
    assert {name: first.values[name] for name in expected} == expected


def test_what_only_receives_is_named():
    table = read(PRINTED).table
    said = " ".join(table.unread + table.notices)
    assert "“TV”" in said
    assert "since this antenna only receives" in said
    assert "one power for its 2 bands" in said


def test_two_powers_for_one_antenna_are_refused():
    text = PRINTED.replace("TV|0.0/0.0|3.5|0.0|0.0|0.0", "D1|0.0/0.0|15.2|10.0|400.0|77.7")
    assert "Make them agree" in read(text).errors[0].message


def test_a_license_with_its_powers_in_lines_under_the_antenna():
    (record,) = records(
        "Frequency (MHz)|Tx/Rx Mode|Max EIRP /Carrier (dBW)|Associated Antenna\n"
        "14000.0000-14500.0000|Tx|61.0|K2\n11700.0000-12200.0000|Rx||K2\n"
        "Site ID|Antenna ID|Units|Diameter (meters)|Max Antenna Height (Meters)\n"
        "Elko|K2|1|2.4|3.1 AGL/ 1540.1 AMSL\n"
        "|Max Gain(s):|47.6 dBi @ 11.9500 GHz|49.2 dBi @ 14.2500 GHz\n"
        "|Maximum total input power at antenna flange (Watts) =|16.00\n"
    )
    assert (bands(record), record.values["top_height_m"]) == ([(14250, 49.2, 16)], 3.1)


def test_a_receive_band_without_a_mark_is_skipped():
    rows = (f"Reno|A|1||||2.4|20|{each}" for each in ("11700-12200|47.6", "14000-14500|49.2"))
    (record,) = records(FLAT + "\n".join(rows))
    assert bands(record) == [(14250, 49.2, 20)]


@pytest.mark.parametrize(
    ("quantity", "position", "count", "installation"),
    [
        (3, "39.5|-119.8", 3, "fixed"),
        (40, "39.5|-119.8", 40, "fixed"),
        (500, "39.5|-119.8", 1, "blanket"),
        (20, "0|0", 1, "blanket"),
    ],
)
def test_a_quantity(quantity, position, count, installation):
    found = records(f"{FLAT}Reno|A|{quantity}||{position}|2.4|20|14000-14500|49.2 at 14.25")
    assert (len(found), found[0].values["installation"]) == (count, installation)


@pytest.mark.parametrize(("model", "kind"), [("436CP30", "yagi"), ("UHF helix", "helix")])
def test_the_size_of_an_antenna_without_an_aperture_is_left(model, kind):
    (record,) = records(f"{FLAT}Reno|U|1|{model}|||3.0|50|449.75-450.25|15.5 at 0.45")
    assert (record.values["antenna_type"], record.values["diameter_m"]) == (kind, None)


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        ("145000|49.2 at 14.25", "145,000 MHz may be a slip for 14,500"),
        ("14000-14500|47.6 at 11.95", "The gain is given at 11,950 MHz"),
    ],
)
def test_a_gain_that_is_not_the_bands_is_refused(cells, said):
    assert said in " ".join(map(str, read(f"{FLAT}Reno|A|1||||2.4|20|{cells}").errors))


def test_a_copy_never_joins_an_antenna_that_has_its_name():
    row = "Reno|{}|{}||||2.4|20|14250|49.2\n"
    assert "“A 2” is taken" in str(read(FLAT + row.format("A", 2) + row.format("A 2", 1)).errors)


@pytest.mark.parametrize(("heading", "second"), [("at antenna flange", "40"), ("at flange", "20")])
def test_bands_add_up_unless_a_license_gives_them_one_power(heading, second):
    rows = f"Reno|A|1||||2.4|20|14250|49.2\nReno|A|1||||2.4|{second}|6175|42"
    (record,) = records(FLAT.replace("at antenna flange", heading) + rows)
    assert (len(record.bands), record.values["simultaneous"]) == (2, True)


def test_the_widest_of_the_bands_arcs_is_the_antennas():
    values = records(PRINTED + "D1|14000 14500|60.0/125.0|14.1|43.9")[0].values
    found = [values[name] for name in ("arc_east_deg", "arc_west_deg", "min_elevation_deg")]
    assert found == [-60, -139, 14.1]


def test_a_transmitter_whose_other_tables_are_missing_is_refused():
    text = PRINTED.replace("Reno|TV", "Reno|D9|1|X46|4.6|54.7 dBi at 14.25\nReno|TV")
    assert "Enter the power" in read(text).errors[0].message


@pytest.mark.parametrize(("eirp", "total"), [("75.0", 77.7), ("81.0", 81.0)])
def test_a_carrier_that_is_stronger_than_the_total_is_checked_in_its_place(eirp, total):
    record = records(PRINTED.replace("|75.0|", f"|{eirp}|"))[0]
    assert record.bands[1]["schedule_b_eirp_dbw"] == total
