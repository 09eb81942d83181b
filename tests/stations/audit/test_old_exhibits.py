"""Reading an old exhibit: its formats, what arithmetic decides, and what is refused."""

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
    KU,
    LAYOUTS,
    LIMITS,
    as_pdf,
    as_word,
    figures,
    study,
)
from tests.support.readings import FORMATS, antennas, choices, only, plain, values


@pytest.mark.parametrize("ending", FORMATS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_value_and_no_other_is_read(layout, ending):
    antenna = only(FORMATS[ending](study(layout)))
    assert values(antenna) == pytest.approx(KU)
    assert not antenna.questions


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


def test_one_result_may_follow_by_chance():
    # 60 W over a circle of 3.1 m is 0.795 mW/cm², as if between the reflector and the ground.
    antenna = only(
        "Radiation hazard study\n\nThe antenna is 3.1 meters from the wall, and sends at 6.1 GHz "
        "from an amplifier that is rated for 60 watts in all.\n\nIn front of the reflector we "
        "find 0.80 mW/cm2 at most, and between its edge and the ground 0.20 mW/cm2 or less."
    )
    assert not antenna.inputs.keys() & {"diameter_m", "power_w"}
    assert choices(antenna, "diameter_m") == ["3.1 meters"]


def test_a_feeds_miscalculated_area_does_not_replace_its_size():
    # 452.4 cm² is the area of a circle whose radius, not diameter, is 12 cm.
    text = study("list", figures(feed=0.24) | {"feed_diameter_m": 0.12})
    antenna = only(text.replace("Rx freq", "Horn area .................. 452.4 cm2\nRx freq"))
    assert antenna.inputs["feed_diameter_m"] == 0.12
    assert values(antenna)["feed_mw_cm2"] == 707.4


def test_a_receive_gain_is_not_taken_as_a_ratio():
    # 47.3 dBi is 53,703, and the study's far field follows from that by mistake.
    text = study("list", figures(gain=47.3) | {"gain_dbi": 49.0})
    antenna = only(text.replace("Efficiency", "Gain as a ratio ............ 53703\nEfficiency"))
    assert antenna.inputs["gain_dbi"] == 49
    assert choices(antenna, "filed_far_field_mw_cm2")[0] == "1.267 mW/cm²"


def test_a_gain_that_was_rounded_is_taken():
    # An efficiency of 0.62 gives 49.011 dBi, and one of 0.625 gives 49.046.
    exact = figures(gain=49.046, efficiency=0.625) | {"gain_dbi": 49.0}
    antenna = only(study("list", exact))
    assert (values(antenna), antenna.questions) == (pytest.approx(exact), {})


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


def test_a_size_from_which_nothing_follows_is_questioned():
    assert "No result follows" in only(plain("3.1 m")).questions["diameter_m"].why


def test_an_efficiency_apart_from_its_label_is_taken_if_it_is_proved():
    # 0.55 × 4P/A is 4.863 mW/cm².
    text = plain() + "Near field density: 4.863 mW/cm2\n\n{}\nAperture\nefficiency"
    assert only(text.format(0.55)).inputs["efficiency"] == 0.55
    assert "efficiency" not in only(text.format(0.45)).inputs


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
        (lambda: random.Random(1).randbytes(900), r"not a readable \.txt"),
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
