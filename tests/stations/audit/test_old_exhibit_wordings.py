"""How old exhibits label and lay out their values, and what only looks like one."""

import re

import pytest

from stations.audit.old_exhibits.reading import read_exhibit
from tests.support.old_exhibits import (
    KU,
    LAYOUTS,
    study,
)
from tests.support.readings import FORMATS, TABLE_OF_LIMITS, choices, only, plain, values


@pytest.mark.parametrize("unit", ["mW/sq cm", "mW per sq cm", "Level in milliwatts per sq. cm"])
def test_a_heading_is_read_with_its_whole_unit(unit):
    text = study("table").replace("Density (mW/cm²)", unit)
    assert values(only(text)) == pytest.approx(KU)


@pytest.mark.parametrize("ending", FORMATS)
def test_a_list_under_a_table_does_not_have_its_headings(ending):
    text = TABLE_OF_LIMITS + LAYOUTS["list"].format(**KU)
    assert values(only(FORMATS[ending](text))) == pytest.approx(KU)


def test_a_short_sentence_heads_no_column():
    above = "Workers may have 5 mW/cm2 for 6 minutes.\n\nANTENNA 1 (program feed)\n"
    text = plain().replace("Diameter: 2.4 m", f"{above}Diameter: 2.4 m      Efficiency: 0.62")
    assert only(text).texts == only(plain()).texts | {"efficiency": "0.62"}


def test_a_pair_of_gains_may_stand_in_a_list_of_two_columns():
    lines = "ANTENNA 1 (program service)\nGain Tx/Rx: 49.0/48.8 dBi    Efficiency: 0.62"
    assert only(f"{lines}\n{plain()}").inputs["gain_dbi"] == 49


def test_a_footnotes_asterisk_is_no_times_sign():
    assert values(only(study("table").replace("4.386", "4.386*"))) == pytest.approx(KU)


def test_the_fields_may_go_by_their_initials():
    text = study("table").replace("Near field", "NF").replace("Far field", "FF")
    assert values(only(text)) == pytest.approx(KU)


@pytest.mark.parametrize("heading", ["Distance (m)", "Range"])
@pytest.mark.parametrize("to", [" to ", " - ", "-"])
def test_a_region_may_be_given_as_a_range(to, heading):
    text = study("table").replace("\t68.4", f"\t0{to}68.4").replace("\t164.3", "\tbeyond")
    text = text.replace("Far field", f"Transition\t68.4{to}164.3\t4.386\t0.614\nFar field")
    text = text.replace("Distance (m)", heading)
    assert values(only(text)) == pytest.approx(KU | {"transition_mw_cm2": 4.386})


@pytest.mark.parametrize("words", ["It is a paraboloid 2.4 m wide", "Ours measures 2.4 m across"])
def test_the_sentence_of_the_size_does_not_name_the_antenna(words):
    text = study("sentences").replace("We propose a 2.4-meter dish", f"{words} and stands")
    assert values(only(text)) == pytest.approx(KU)


@pytest.mark.parametrize(
    "sides", [("when receiving", "when transmitting"), ("on receive", "on transmit")]
)
def test_a_gain_when_receiving_is_passed_over(sides):
    text = study("sentences").replace(" It receives at 11.7 GHz with a gain of 47.2 dBi.", "")
    gains = "48.8 dBi {} and 49.0 dBi {}".format(*sides)
    antenna = only(text.replace("49.0 dBi", gains))
    assert (values(antenna), antenna.questions) == (pytest.approx(KU), {})


def test_a_bullets_words_are_not_those_of_the_next():
    bullets = "• The pad is 146 m above sea level\n• Reflector, D = 2.4 m, which is set on a tower"
    text = re.sub("Reflector diameter.*", bullets, study())
    assert values(only(text)) == pytest.approx(KU)


@pytest.mark.parametrize("rule", ["+------+-----+-----+", "|:-----|----:|----:|"])
def test_a_drawn_rule_does_not_part_headings_from_their_columns(rule):
    rows = ["| Zone | Watts per m2 | mW/cm2 |", rule, "| Reflector to ground | 22.1 | 2.21 |"]
    text = plain().replace("Between reflector and ground: 2.210 mW/cm2", "\n".join(["", *rows]))
    head, _, row = read_exhibit(text.encode()).text.split("\n")[-3:]
    assert head.index("mW/cm2") == row.index("2.21")
    assert values(only(text))["ground_mw_cm2"] == 2.21


def test_a_semicolon_ends_the_words_of_a_value():
    line = "gain = 49.0 dBi transmit (47.3 dBi receive); efficiency = 62%"
    assert values(only(re.sub(r"Tx gain.*\n.*", line, study()))) == pytest.approx(KU)


def test_one_size_is_not_both_the_subreflectors_and_the_feeds():
    said = "The dish has a 0.12 m subreflector and two feeds, which take turns."
    text = re.sub("Horn diameter.*", said, study()).replace("Mouth of the horn", "Subreflector")
    found = only(text).inputs
    assert (found["subreflector_diameter_m"], found.get("feed_diameter_m")) == (0.12, None)


def test_a_distance_is_not_the_wavelength_that_its_formula_names():
    text = study().replace("Extends to ...............", "Length  = D x D / (4 x wavelength)  =")
    text = text.replace("Begins at ................", "Start   = 0.6 x D x D / wavelength  =")
    antenna = only(text)
    assert (values(antenna), antenna.questions) == (pytest.approx(KU), {})


def test_labels_may_be_questions():
    text = study().replace("Reflector diameter ......... 2.4 m", "What is its size in meters?  2.4")
    text = re.sub("Tx frequency.*", "What is the transmit frequency in GHz?  14.25", text)
    assert values(only(text)) == pytest.approx(KU)


def test_a_sections_number_is_no_density():
    # The near field has 4.386 mW/cm², which is 4.4 to two digits.
    text = study().replace("Far zone", "4.4 Transition region\nIt falls with distance.\nFar zone")
    assert values(only(text)) == pytest.approx(KU)


@pytest.mark.parametrize(
    "line",
    [
        "Gain, Tx / Rx (dBi)    49.0 / 48.8",
        "Gain, rcv/xmt (dBi)    48.8/49.0",
        "Gain, transmit/receive: 49.0/48.8 dBi",
        "Rx/Tx gain: 48.8 dBi / 49.0 dBi",
    ],
)
def test_of_a_pair_the_transmit_value_is_read(line):
    antenna = only(f"{line}\n{plain()}")  # no result tells the two gains apart
    assert (antenna.inputs["gain_dbi"], antenna.questions) == (49, {})


def test_everyday_words_name_the_size_and_the_ground():
    text = study().replace("Reflector diameter", "Width of dish")
    assert values(only(text.replace("Reflector to ground", "Beneath the reflector"))) == (
        pytest.approx(KU)
    )


def test_a_subreflectors_level_needs_no_unit():
    text = study().replace("Horn", "Subreflector").replace("Mouth of the horn", "Subreflector")
    assert values(only(text.replace("2829.4 mW/cm2", "2829.4")))["subreflector_mw_cm2"] == 2829.4


@pytest.mark.parametrize(
    ("replaced", "line"),
    [
        ("Tx frequency", "Frequency Tx/Rx: 14.25 GHz / 11.7-12.2 GHz"),
        ("Reflector diameter", "Tx/Rx antenna diameter: 8 ft / 2.4 m"),
        ("Power into", "Tx/Rx terminal, HPA power / power at feed: 100 W / 80 W"),
        ("Tx gain", "Tx/Rx antenna gain (12/14 GHz): 47.3/49.0 dBi"),
    ],
)
def test_no_other_pair_is_split_by_its_sides(replaced, line):
    assert values(only(re.sub(f"{replaced}.*", line, study()))) == pytest.approx(KU)


@pytest.mark.parametrize(
    ("replaced", "line"),
    [
        ("Reflector face", "Reflector surface beneath the radome  7.074 mW/cm2"),
        ("Tx gain", "The transmit gain is 49.0 dBi while receive gain is 47.3 dBi."),
    ],
)
def test_a_value_is_not_what_is_named_beside_it(replaced, line):
    assert values(only(re.sub(f"{replaced}.*", line, study()))) == pytest.approx(KU)


def test_a_ratios_own_label_tells_its_side():
    text = study().replace("47.3 dBi", "49.0 dBi")
    assert only(re.sub("Tx gain.*", "Tx gain factor: 79433", text)).inputs["gain_dbi"] == 49


def test_a_position_that_may_be_anothers_is_offered():
    antenna = only(f"Antenna 1  39 30.6 N  119 45.6 W\n\n{plain()}")
    assert "latitude" not in antenna.inputs
    assert choices(antenna, "latitude") + choices(antenna, "longitude") == [
        "39 30.6 N",
        "119 45.6 W",
    ]


def test_the_level_from_the_dish_to_grade_is_the_grounds():
    text = study().replace("Reflector to ground", "Dish to grade")
    assert values(only(text)) == pytest.approx(KU)


def test_the_site_is_read_where_its_side_is_known():
    place = "Site: North Pad  State: NV\nLatitude: 39 30 0  Longitude: 119 45 0\n"
    exhibit = read_exhibit((place + study()).encode())
    assert (exhibit.site, exhibit.antennas[0].inputs["longitude"]) == ("North Pad", -119.75)
    assert "longitude" not in only(place.replace("State: NV", "") + study()).inputs


@pytest.mark.parametrize(
    ("line", "name", "expected"),
    [
        ("Object height: 6 ft 6 in", "object_height_m", 78 * 0.0254),
        ("Feed diameter: 3/4 in", "feed_diameter_m", 0.75 * 0.0254),
        ("Feed diameter: 2 1/2 in", "feed_diameter_m", 2.5 * 0.0254),
        ("Feed diameter: 1 250 mm", "feed_diameter_m", 1.25),
        ("Feed diameter: 12. 5 cm", "feed_diameter_m", 0.125),
        ("Feed diameter: 1.25 x 10^-1 m", "feed_diameter_m", 0.125),
        ("Feed diameter: 1.25×10⁻¹ m", "feed_diameter_m", 0.125),
        ("Feed diameter:\n\n12.5\n\ncm", "feed_diameter_m", 0.125),
        ("Lat: 39°30′36″N  Long: 119°45′36″W", "longitude", -119.76),
        ("Lat: 39:30:36 N  Long: 119:45:36 W", "latitude", 39.51),
        ("Lat: 39 deg 30 min 36 sec N\nLong: -119 deg 45 min 36 sec", "longitude", -119.76),
        ("Latitude (S): 14.33\nLongitude (deg W): 170.72", "latitude", -14.33),
        ("South Latitude: 14 19 48\nWest Longitude: 170 43 12", "latitude", -14.33),
        ("State: NV\nN. Lat. 13.5\nEast longitude: 144.8", "longitude", 144.8),
        ("Site coordinates: 39 30 36.0 N, 119 45 36.0 W", "longitude", -119.76),
        ("ANTENNA'S LATITUDE: 39.51\nANTENNA'S LONGITUDE: -119.76", "latitude", 39.51),
        ("Lat: 39,51 N  Long: -119,76", "longitude", -119.76),
        ("Height of the antenna center above the ground 3.5 m\nas built", "center_height_m", 3.5),
        ("Antenna centerline    8.2 m AGL", "center_height_m", 8.2),
        ("Antenna centerline = 4.1 m above grade", "center_height_m", 4.1),
        ("Height of reflector center above grade: 2.9 m", "center_height_m", 2.9),
        ("Ant C/L AGL    5.6  m", "center_height_m", 5.6),
        (
            "Height of the elevation axis (antenna center) above ground  4.9 m",
            "center_height_m",
            4.9,
        ),
        ("It stands on a tower, with its center 6.5 m above the ground.", "center_height_m", 6.5),
        ("The gateway is in Storey County (39.51° N, 119.76° W).", "longitude", -119.76),
        ("The earth station is at 39° 30' 36\"\nN / 119° 45' 36\" W.", "latitude", 39.51),
        ("Location: N 39°30′36″, W 119°45′36″, 146 m above the sea", "longitude", -119.76),
        (
            "The antenna stands at 14 degrees 19 minutes 48 seconds south latitude\n"
            "and 170 degrees 43 minutes 12 seconds west longitude.",
            "latitude",
            -14.33,
        ),
        ("It is a dish whose center will stand 16.5 m above the ground.", "center_height_m", 16.5),
        ('It stands at 39° 30′ 36" N, 119° 45′ 36" W (NAD 83).', "latitude", 39.51),
        ("Location: 39.5100, -119.7600", "longitude", -119.76),
        ("Site lat  39.51\nSite long  -119.76\nSat long  -139.0", "longitude", -119.76),
        ("Location (WGS 84)    39.5100, -119.7600", "longitude", -119.76),
        ("Ka-Sat gateway  Lat: 39.51 N  Long: 119.76 W", "latitude", 39.51),
        ("η: 0.622", "efficiency", 0.622),
        ("The center of the antenna is 2.9 meters above ground, as built.", "center_height_m", 2.9),
        ("Min El    12.4  deg", "min_elevation_deg", 12.4),
        ("Minimum elevation angle for full arc coverage: 10 deg", "min_elevation_deg", 10),
        ("Latitude (South negative): 39.51\nLongitude (deg E): -119.76", "latitude", 39.51),
        ("Site south latitude: 14.33, west longitude: 170.72", "latitude", -14.33),
        ("Site: Reno North Latitude: 39.51 Longitude: -119.76", "latitude", 39.51),
        ("Lat: 39.51  Long: -119.76\nUTM coordinates: 11 S 262000 E 4376000 N", "latitude", 39.51),
        ("Minimum elevation angle: 5 degrees 30 minutes", "min_elevation_deg", 5.5),
        ("Minimum elevation angle: 5° 45'", "min_elevation_deg", 5.75),
        ("It works at elevations down to 8 degrees.", "min_elevation_deg", 8),
        ("It is never used at look angles under 7 degrees.", "min_elevation_deg", 7),
    ],
)
def test_a_number_is_read_whole(line, name, expected):
    assert only(f"{line}\n\n{plain()}").inputs[name] == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize(
    "line",
    [
        "Maximum elevation angle: 85 deg",
        "The minimum elevation of the satellite's coverage is 20 degrees.",
        "Elevation angle, east limit: 12.5 deg",
        "Gain at the horizon for angles of at least 48 degrees is -10 dBi.",
        "Antenna centerline height (AMSL): 85 m",
        "Antenna centerline: 85 m",
        "Fence height: 2.4 m above grade",
        "The center of the antenna's beam is 9.5 meters above ground there.",
        "The terminals communicate with the hub station at 38.43° N, 79.84° W.",
        "The antenna is 12 km north of Reno (39.53° N, 119.81° W).",
        "Satellite location: 0.00 N, 101.00 W",
        "The antenna was previously located at 38.43° N, 79.84° W.",
        "Applicant's office location: 38.4300, -79.8400",
        "Location (lon, lat): -77.0365, -12.0464",
        "Location: 39.5100, -119.7600\nSite B: 13.4800, 144.7500",
        "Antenna 1 39 30.6 N 119 45.6 W",
        "Location: N39°30' W119°45' 12 m AGL",
        "At the El Segundo site the off-axis angle is at least 48 degrees.",
        "Transmit waveguide efficiency: 0.80",
        "Beneath the radome: 6.300 mW/cm2",
        "Near field test area: 40 x 68.4 m",
        "The antenna centerline height is 1620 m above MSL.",
        "The antenna centerline height is 3 m above the roof, as built.",
        "Center height: 1620 m (NAVD 88)",
        "Center height: 120 m above average terrain",
        "Data center roof: 12 m AGL",
        "The centerline is 9.5 m above the ground at the fence.",
        "Centerline at 100 m: 21.1 m AGL",
        "Minimum required centerline height: 6.2 m AGL",
        "The nearest building has its center 9 m above the ground.",
        "Receive: Ku band; gain = 48.0 dBi",
        "LNB: low noise; gain = 50 dB",
        "HPA: solid state; efficiency = 35%",
        "Heights above sea level; antenna center height: 1620 m",
        "The antenna is 12 km from the tower at 38.43° N, 79.84° W.",
        "The antenna margins are 3.125, -12.250 in the two cases.",
        "The station will not transmit within 125 km of 13° 36' 55\" N, 144° 51' 22\" E.",
        "The antenna is far from the observatory at 38.43° N, 79.84° W.",
        "The remote terminals work with a hub at 38.43° N, 79.84° W.",
        "One antenna is at 39.51° N, 119.76° W, and the other antenna at 39.61° N, 119.76° W.",
        "The station uses the satellite at 0.00° N, 101.00° W.",
        "At the fence the beam has its center 9.5 m above the ground.",
        "Beam centerline at the fence: 9.5 m above ground",
        "The dish is next to the data center, 12 m above the ground.",
        "Overall height: 15.1 m AGL",
        "Antenna centerline height: 85 m AMSL",
        "Center height  85 m  above mean sea level",
        "Minimum safe distance for public access: 215 m",
        "Distance to nearest public road: 300 m",
        "Feed efficiency: 0.80",
        "Aperture efficiency: 100 %",
        "Satellite longitude: 101.0 W\nSite latitude: 39.5 N",
        "Site: Reno South Latitude: 39.51 Longitude: -119.76",
        "Address: Highway 395 S Latitude: 39.51 Longitude: -119.76",
        "Lat: 39 d 30 m N  Long: -119 d 45 m",
        "Applicant's address\nCity: Dover  State: DE",
        "Wavelength in\n\nm\n\n1",
    ],
)
def test_what_only_looks_like_an_input_is_not_taken(line):
    assert only(f"{line}\n\n{plain()}").texts == only(plain()).texts
