import io
import math
import random
import re
import textwrap

import docx
import pytest
from pypdf import PdfReader, PdfWriter, Transformation

from stations.audit.old_exhibits.reading import read_exhibit
from stations.sheets.cells import FileError
from tests.support import cases
from tests.support.old_exhibits import (
    C_BAND,
    KA,
    KU,
    LAYOUTS,
    LIMITS,
    as_pdf,
    as_word,
    figures,
    several,
    study,
)

FORMATS = {"txt": str.encode, "pdf": as_pdf, "docx": as_word}


def antennas(content):
    return read_exhibit(content.encode() if isinstance(content, str) else content).antennas


def values(antenna):
    filed = {n[6:]: float(t.split()[0]) for n, t in antenna.texts.items() if n.startswith("filed_")}
    return antenna.inputs | filed


def only(content):
    (antenna,) = antennas(content)
    return antenna


def choices(antenna, name):
    return [each.words for each in antenna.questions[name].choices]


@pytest.mark.parametrize("ending", FORMATS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_value_and_no_other_is_read(layout, ending):
    antenna = only(FORMATS[ending](study(layout)))
    assert values(antenna) == pytest.approx(KU)
    assert not antenna.questions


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


@pytest.mark.parametrize("seed", range(20))
def test_with_any_figures_and_lines_lost_nothing_is_read_wrongly(seed):
    pick = random.Random(seed)
    diameter, mhz = pick.randint(9, 90) / 10, pick.choice([6175, 8150, 14250, 29750])
    gain = round(20 * math.log10(3.1416 * diameter * mhz / 299.79) - 2.1, 1)
    right = figures(diameter, mhz, gain, watts=pick.randint(2, 900), factor=pick.choice([2, 4]))
    lines = study(pick.choice([*LAYOUTS]), right).split("\n")
    del lines[pick.randrange(5, len(lines))]
    found = values(only("\n".join(lines)))
    wrong = {n: v for n, v in found.items() if v != pytest.approx(right.get(n))}
    assert (wrong, len(found) > 4) == ({}, True)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.replace("\n", "\r").encode("cp1252"),
        lambda text: re.sub(r"(?m)^(.*\t.*)$", r"| \1 |", text).replace("\t", " | ").encode(),
        lambda text: re.sub(r"(?<=\d)\.(?=\d)", ",", text).encode(),
    ],
)
def test_it_reads_the_same_however_it_is_saved(save):
    assert values(only(save(study("table")))) == pytest.approx(KU)


def test_a_page_that_is_turned_is_read():
    writer = PdfWriter(clone_from=PdfReader(io.BytesIO(as_pdf(study("table")))))
    writer.pages[0].add_transformation(Transformation().rotate(90).translate(612, 0), expand=True)
    writer.pages[0].rotate(90)
    writer.write(file := io.BytesIO())
    assert values(only(file.getvalue())) == pytest.approx(KU)


def test_sentences_in_two_columns_are_read_down_each():
    text = (
        study("sentences") + "\n" + "the gate is kept locked and the dish is not to be climbed " * 6
    )
    style = (
        "@page { size: 7in 4in } body { columns: 2 } pre { white-space: normal; font: 9pt serif }"
    )
    assert values(only(as_pdf(text, style))) == pytest.approx(KU)


@pytest.mark.parametrize("width", range(50, 110, 6))
def test_sentences_read_the_same_wherever_their_lines_break(width):
    text = study("sentences").replace(
        "We propose a 2.4-meter dish", "The company now proposes to operate its (2.4 m) offset dish"
    )
    wrapped = "\n\n".join(textwrap.fill(each, width) for each in text.split("\n\n"))
    assert values(only(wrapped)) == pytest.approx(KU)


@pytest.mark.parametrize("unit", ["mW/sq cm", "mW per sq cm", "Level in milliwatts per sq. cm"])
def test_a_heading_is_read_with_its_whole_unit(unit):
    text = study("table").replace("Density (mW/cm²)", unit)
    assert values(only(text)) == pytest.approx(KU)


TABLE_OF_LIMITS = """Radiation hazard study

Tier\tFrequency (MHz)\tMPE (W/m²)\tAveraging (min)
Occupational\t1,500-100,000\t50\t6
General population\t1,500-100,000\t10\t30
"""


def test_a_table_of_limits_is_no_antenna():
    second = figures(mhz=6175, gain=41.7, watts=200)
    band = study("list", second).partition("47.3 dBi")[2]
    found = antennas(f"{TABLE_OF_LIMITS}\n{study()}\nC band{band}")
    assert [values(each) for each in found] == [pytest.approx(each) for each in (KU, second)]


@pytest.mark.parametrize("ending", FORMATS)
def test_a_list_under_a_table_does_not_have_its_headings(ending):
    text = TABLE_OF_LIMITS + LAYOUTS["list"].format(**KU)
    assert values(only(FORMATS[ending](text))) == pytest.approx(KU)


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


def test_one_result_may_follow_by_chance():
    # 60 W over a circle of 3.1 m is 0.795 mW/cm², as if between the reflector and the ground.
    antenna = only(
        "Radiation hazard study\n\nThe antenna is 3.1 meters from the wall, and sends at 6.1 GHz "
        "from an amplifier that is rated for 60 watts in all.\n\nIn front of the reflector we "
        "find 0.80 mW/cm2 at most, and between its edge and the ground 0.20 mW/cm2 or less."
    )
    assert not antenna.inputs.keys() & {"diameter_m", "power_w"}
    assert choices(antenna, "diameter_m") == ["3.1 meters"]


@pytest.mark.parametrize("words", ["It is a paraboloid 2.4 m wide", "Ours measures 2.4 m across"])
def test_the_sentence_of_the_size_does_not_name_the_antenna(words):
    text = study("sentences").replace("We propose a 2.4-meter dish", f"{words} and stands")
    assert values(only(text)) == pytest.approx(KU)


def test_a_gain_when_receiving_is_passed_over():
    text = study("sentences").replace(" It receives at 11.7 GHz with a gain of 47.2 dBi.", "")
    gains = "48.8 dBi when receiving and 49.0 dBi when transmitting"
    antenna = only(text.replace("49.0 dBi", gains))
    assert (values(antenna), antenna.questions) == (pytest.approx(KU), {})


def test_a_bullets_words_are_not_those_of_the_next():
    bullets = "• The pad is 146 m above sea level\n• Reflector, D = 2.4 m, which is set on a tower"
    text = re.sub("Reflector diameter.*", bullets, study())
    assert values(only(text)) == pytest.approx(KU)


def test_antennas_are_told_apart_though_their_densities_have_no_unit():
    text = several("sections", [KU, C_BAND]).replace(LIMITS, "Radiation hazard study\n")
    text = re.sub(r" mW/cm2|  At 500 m.*", "", text)
    first, second = (values(each) for each in antennas(text))
    assert (first, second) == (pytest.approx(KU), pytest.approx(C_BAND))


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


def test_an_aperture_efficiency_ends_no_antenna():
    more = "Aperture efficiency  0.62\nPower into the feed  80 W\nWavelength at 14.5 GHz  0.0207 m"
    text = re.sub(r"Efficiency.*\n.*\n.*", more, study())
    assert only(text).inputs == pytest.approx({name: KU[name] for name in [*KU][:6]})


def test_a_feeds_miscalculated_area_does_not_replace_its_size():
    # 452.4 cm² is the area of a circle whose radius, not diameter, is 12 cm.
    text = study("list", figures(feed=0.24) | {"feed_diameter_m": 0.12})
    antenna = only(text.replace("Rx freq", "Horn area .................. 452.4 cm2\nRx freq"))
    assert antenna.inputs["feed_diameter_m"] == 0.12
    assert values(antenna)["feed_mw_cm2"] == 707.4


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


def test_a_receive_gain_is_not_taken_as_a_ratio():
    # 47.3 dBi is 53,703, and the study's far field follows from that by mistake.
    text = study("list", figures(gain=47.3) | {"gain_dbi": 49.0})
    antenna = only(text.replace("Efficiency", "Gain as a ratio ............ 53703\nEfficiency"))
    assert antenna.inputs["gain_dbi"] == 49
    assert choices(antenna, "filed_far_field_mw_cm2")[0] == "1.267 mW/cm²"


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


def test_a_gain_that_was_rounded_is_taken():
    # An efficiency of 0.62 gives 49.011 dBi, and one of 0.625 gives 49.046.
    exact = figures(gain=49.046, efficiency=0.625) | {"gain_dbi": 49.0}
    antenna = only(study("list", exact))
    assert (values(antenna), antenna.questions) == (pytest.approx(exact), {})


def test_everyday_words_name_the_size_and_the_ground():
    text = study().replace("Reflector diameter", "Width of dish")
    assert values(only(text.replace("Reflector to ground", "Beneath the reflector"))) == (
        pytest.approx(KU)
    )


@pytest.mark.parametrize("line", ["Feed VSWR: 1.3", "Height above ground   12"])
def test_a_data_sheet_is_no_second_antenna(line):
    sheet = f"Data sheet\nAntenna diameter: 2.4 m\nFrequency: 14.5 GHz\nGain: 49.2 dBi\n{line}"
    assert values(only(f"{study()}\n{sheet}")) == pytest.approx(KU)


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


def test_a_column_may_hold_pairs_of_gains():
    text = several("rows", [KU, C_BAND]).replace("Gain (dBi)", "Gain Tx/Rx (dBi)")
    text = text.replace("\t49.0", "\t49.0 / 48.8").replace("\t47.0", "\t47.0 / 43.1")
    assert [values(each) for each in antennas(text)] == [pytest.approx(KU), pytest.approx(C_BAND)]


def test_the_level_from_the_dish_to_grade_is_the_grounds():
    text = study().replace("Reflector to ground", "Dish to grade")
    assert values(only(text)) == pytest.approx(KU)


def test_each_value_is_marked_where_it_stands():
    exhibit = read_exhibit(study().encode())
    (antenna,) = exhibit.antennas
    found = antenna.found["gain_dbi"]
    assert exhibit.text[found.start : found.end] == "49.0 dBi"
    assert "Tx gain" in study().split("\n")[found.line - 1]
    assert "".join(text for text, _ in exhibit.pieces(antenna)) == exhibit.text


def test_what_word_strikes_out_or_raises_is_no_digit():
    document = docx.Document(io.BytesIO(as_word(study().replace("Power into", "Unused"))))
    line = document.add_paragraph("Power into the feed:  ")
    line.add_run("1").font.strike = True
    line.add_run("80 W")
    line.add_run("3").font.superscript = True
    document.save(file := io.BytesIO())
    assert only(file.getvalue()).inputs["power_w"] == 80


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        # 80 W is 100.71 W less 1 dB, and 4 × 20 W.
        ("HPA power  100.71 W\nWaveguide loss  1.0 dB", {"power_w": 100.71, "line_loss_db": 1}),
        ("Power per carrier  20 W\nNumber of carriers  4", {"power_w": 20, "carriers": 4}),
        ("Transmit power  80 W\nFeed loss  0.8 dB", {"power_w": 80}),
        ("Transmit power  160 W\nDuty cycle  50%", {"power_w": 160, "duty_cycle": 0.5}),
        ("Transmit power  19.031 dBW\nEIRP  68.0 dBW", {"power_w": 80}),
    ],
)
def test_the_results_tell_what_the_power_counts(lines, expected):
    found = only(re.sub(r"Amplifier rating.*\n.*", lines, study())).inputs
    names = ("power_w", "line_loss_db", "carriers", "duty_cycle")
    assert {n: found[n] for n in names if n in found} == pytest.approx(expected, rel=1e-3)


def test_a_power_that_nothing_proves_is_asked_for():
    text = re.sub(r"Amplifier rating.*\n.*", "HPA power  300 W\nTransmit power  125 W", study())
    antenna = only(text)
    assert "power_w" not in antenna.inputs
    assert choices(antenna, "power_w") == ["300 W", "125 W"]


def test_a_study_that_computes_with_another_power_than_it_states_says_so():
    antenna = only(study("list", figures(watts=400) | {"power_w": 80}))
    assert (antenna.inputs["power_w"], choices(antenna, "power_w")) == (80, ["80 W", "400 W"])


@pytest.mark.parametrize(
    ("lines", "asked"),
    [
        ("Power per carrier  80 W\nNumber of carriers  4", {"carriers": ["4"]}),
        ("Transmit power  80 W\nPower in rain  200 W", {"power_w": ["80 W", "200 W"]}),
        ("Transmit power  400 W\nStandby amplifier  80 W", {"power_w": ["400 W", "80 W"]}),
        ("Total power  80 W\nNumber of carriers  4", {}),
        ("Transmit power  160 W\nLine loss  3.01 dB\nFlange power  80 W", {}),
    ],
)
def test_more_power_than_the_results_count_is_pointed_out(lines, asked):
    antenna = only(re.sub(r"Amplifier rating.*\n.*", lines, study()))
    assert antenna.inputs["power_w"] == 80
    assert {name: choices(antenna, name) for name in antenna.questions} == asked


def test_a_gain_that_cannot_be_the_antennas_is_not_taken():
    antenna = only(study("list", KU | {"gain_dbi": 94.0}))
    assert "gain_dbi" not in antenna.inputs
    assert choices(antenna, "gain_dbi") == ["94.0 dBi"]


def test_a_wrong_result_is_read_by_its_label_and_pointed_out():
    antenna = only(study("list", KU | {"surface_mw_cm2": 0.913}))
    assert values(antenna)["surface_mw_cm2"] == 0.913
    assert "does not follow" in antenna.questions["filed_surface_mw_cm2"].why


def test_two_sides_and_their_equal_diameter_are_the_sides():
    # 3 × 1.508 m is 4.524 m², as a circle of 2.4 m is.
    antenna = only(study().replace("Reflector diameter", "Diameter (as for 3 x 1.508 m)"))
    assert [antenna.texts.get(n) for n in ("shape", "major_m", "diameter_m")] == [
        "rectangular",
        "3",
        None,
    ]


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


def plain(diameter="2.4 m"):
    """The far field starts at 0.6 × 2.4² / 0.021038 m, and P/A is 100 W over 4.524 m²."""
    return (
        f"Radiation hazard study\nDiameter: {diameter}\nFrequency: 14250 MHz\nPower: 100 W\n"
        "Far field distance: 164.27 m\nSurface power density: 8.842 mW/cm2\n"
        "Between reflector and ground: 2.210 mW/cm2\n"
    )


def test_a_size_from_which_nothing_follows_is_questioned():
    assert "No result follows" in only(plain("3.1 m")).questions["diameter_m"].why


def test_an_efficiency_apart_from_its_label_is_taken_if_it_is_proved():
    # 0.55 × 4P/A is 4.863 mW/cm².
    text = plain() + "Near field density: 4.863 mW/cm2\n\n{}\nAperture\nefficiency"
    assert only(text.format(0.55)).inputs["efficiency"] == 0.55
    assert "efficiency" not in only(text.format(0.45)).inputs


def test_a_value_in_one_column_is_not_the_others():
    more = "\nMinimum elevation\t-\t19 deg\nObject height\t3 m"
    first, second = (each.inputs for each in antennas(several("columns", [KU, C_BAND]) + more))
    assert (first.get("min_elevation_deg"), second["min_elevation_deg"]) == (None, 19)
    assert (first["object_height_m"], second.get("object_height_m")) == (3, None)


def blank_pdf(pages):
    writer = PdfWriter()
    for _ in range(pages):
        writer.add_blank_page(612, 792)
    writer.write(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: blank_pdf(2), "probably a scan"),
        (lambda: blank_pdf(51), "51 pages, and the limit is 50"),
        (lambda: blank_pdf(1)[:200], "is damaged"),
        (lambda: as_word(study())[:3000], "Word file is damaged"),
        (lambda: b"\x89PNG\r\n", "a picture"),
        (lambda: b"", "no text"),
        (lambda: random.Random(1).randbytes(900), r"not a sound \.txt"),
        (lambda: plain() + "Near field, far field, feed: 1.234\n" * 4000, "far more results"),
        (lambda: b"x" * (20 * 2**20 + 1), "over 20 MB"),
        (lambda: b"word " * 40_001, "over 200,000 characters"),
        (
            lambda: f"{LIMITS}We enclose the study of our 2.4 m, 80 W, 14.25 GHz dish.",
            "not seem to be",
        ),
        (lambda: study("list", KU | {"power_w": -12.6}), "negative power, -12.6 W"),
    ],
)
def test_what_is_refused(content, cause):
    with pytest.raises(FileError, match=cause):
        antennas(content())


@pytest.mark.parametrize("ending", ["pdf", "docx"])
def test_the_products_own_exhibits_are_read_back(tmp_path, ending):
    (path := tmp_path / "own.csv").write_text(
        "site,name,diameter_m,major_m,minor_m,shape,frequency_mhz,gain_dbi,power_w,carriers,"
        "duty_cycle,center_height_m\n"
        "A,Bands,3.8,,,,6175,46,200,2,0.5,4\nA,Bands,3.8,,,,14250,53,150,,,4\n"
        "B,Faint,2.4,,,,14250,49.2,15,,,2.2\nC,Square,,0.6,0.6,rectangular,14250,38.8,4,,,2\n"
    )
    cases.command("report", path, "--out", tmp_path / "out", "--format", ending)
    bands, (faint,), (square,) = (antennas(f.read_bytes()) for f in sorted(tmp_path.glob("out/*")))
    first, second = (each.inputs for each in bands)
    assert first["power_w"] * first.get("carriers", 1) * first.get("duty_cycle", 1) == 200
    assert (second["power_w"], second.keys() & {"carriers", "duty_cycle"}) == (150, set())
    # Its whole beam is within the limit, and its keep-out of 2.40 m is no safe distance.
    assert "filed_safe_distance_uncontrolled_m" not in faint.found
    assert (square.shape, square.inputs["major_m"]) == ("rectangular", 0.6)
