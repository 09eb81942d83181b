"""A reader with a calculator gets each printed result from the figures printed before it."""

import html
import math
import re
from itertools import pairwise

import pytest

from reports.documents.exhibits import exhibit_html
from stations.sheets.reader import read_sheet
from stations.studied import StudiedStation, sites_of
from tests.support import cases
from tests.support.documents import text_of
from tests.support.stations import studied

NUMBER = r"\d+(?:\.\d+)?"
ARITHMETIC = r"(?:sqrt|sin|cos|tan|max|pi|[-+*/()., 0-9])+"
FRACTION = r'<span class="fraction"><span>(.*?)</span><span>(.*?)</span></span>'
AS_PYTHON = (
    (r"<svg.*?</svg>" + FRACTION, r"sqrt((\1)/(\2))"),
    (FRACTION, r"((\1)/(\2))"),
    (r"<sup>2</sup>|(?<!m)²", "**2"),
    (r"<[^>]+>", ""),
    (r"(?<=\d),(?=\d{3})", ""),
    (rf"(sin|cos|tan) ({NUMBER}°)", r"\1(\2)"),
    (r"(?<=\d) tan", "*tan"),
    (r"(?<=\d)π", "*π"),
)
SYMBOLS = str.maketrans({"×": "*", "−": "-", "°": "*pi/180", "π": "pi", "√": "sqrt", "\u00a0": " "})
NAMES = {name: getattr(math, name) for name in ("sqrt", "sin", "cos", "tan", "pi")} | {"max": max}
TWO_BANDS = [{}, {"frequency_mhz": 6175, "gain_dbi": 42, "power_w": 50}]


def as_python(markup):
    for pattern, replacement in AS_PYTHON:
        markup = re.sub(pattern, replacement, markup)
    return html.unescape(markup).translate(SYMBOLS).strip()


def worked_out(expression):
    return eval(expression, {"__builtins__": {}}, NAMES)


def sums_in(page):
    """Wherever numbers alone are said to equal a number: those, the result and its unit."""
    for block in re.split(r"</?(?:p|td|li)\b[^>]*>", re.sub(r"<figure.*?</figure>", "", page)):
        steps = re.split(" ?= |: ", as_python(block))
        for numbers, following in pairwise(steps):
            is_a_sum = re.fullmatch(ARITHMETIC, numbers) and re.search(r"[-*/]|max", numbers)
            if is_a_sum and (result := re.match(rf"({NUMBER})( m\b| W/m|$)", following)):
                yield numbers, result[1], result[2].strip()


def subjects():
    def read(name):
        entries = read_sheet((cases.FOLDER / name).read_bytes()).entries
        return [StudiedStation.from_record(entry.record) for entry in entries]

    return [*read("worked.csv"), *read("wires.csv"), *sites_of(read("sites.csv"))]


def test_every_printed_sum_gives_its_printed_result():
    checked = 0
    for subject in subjects():
        for expression, printed, unit in set(sums_in(exhibit_html(subject))):
            last_digit = 10 ** -len(printed.partition(".")[2])
            slack = 0.0125 if unit == "m" else last_digit
            assert worked_out(expression) == pytest.approx(float(printed), rel=5e-4, abs=slack)
            checked += 1
    assert checked > 400


def test_the_headroom_follows_from_the_printed_inputs_and_notes():
    checked = 0
    for subject in subjects():
        text = text_of(exhibit_html(subject)).replace(",", "")
        if subject.kind == "site" or not subject.headroom or "(in" in text:
            continue
        result = subject.result
        center, size = result.mounting.center_height_m, result.aperture.widest_m
        alpha = math.radians(result.min_elevation_deg)
        printed = re.search(r"Headroom m (.*?) Headroom ft", text)[1].split()
        notes = re.findall(
            r"At ((?:[\d.]+ m (?:and )?)+)(.*?)\.(?: |$)", text.split("Headroom ft")[1]
        )
        for row, height in zip(subject.headroom, printed, strict=True):
            out = row.distance_m
            note = next((n for at, n in notes if out in map(float, re.findall(NUMBER, at))), "")
            if angle := re.match(f"θ = ({NUMBER})°", note):
                expected = center + out * math.tan(alpha - math.radians(float(angle[1])))
            elif not note:
                expected = center + out * math.tan(alpha) - size / math.cos(alpha)
            else:
                continue
            assert float(height) == pytest.approx(max(0, expected), rel=1e-3, abs=0.0125)
            checked += 1
    assert checked > 100


def test_the_distance_for_several_bands_shows_each_share():
    # G·P is 7,943,300 W and 792,450 W, so the sum is 10 W/m² at 263.661 m.
    text = text_of(exhibit_html(studied(bands=TWO_BANDS)))
    assert "falls to the public limit at 263.67 m" in text
    assert "Band 1. Far field: 79,433×100/(4π×263.66²) = 9.093 W/m². That is 90.9%" in text
    assert "Band 2. Far field: 15,849×50/(4π×263.66²) = 0.9071 W/m². That is 9.1%" in text


def test_a_strict_distance_has_its_own_equation():
    # With η = 0.5 the near field is 4.42 mW/cm², but 49 dBi implies 5.47, out to 68.45 m.
    text = text_of(exhibit_html(studied(efficiency=0.5)))
    assert "Occupational safe distance, strict calculation." in text
    assert "54.681×68.4550 = 74.86 m" in text


def test_a_sites_distances_show_their_sums():
    truck = {"diameter_m": 1.2, "gain_dbi": "", "efficiency": 0.65, "min_elevation_deg": 20}
    site = sites_of([studied(name=name, **truck, power_w=250) for name in "AB"])[0]
    text = text_of(exhibit_html(site))
    # Each is at 57.5% beside the beam until the far field starts, at 0.6 × 1.2²/λ = 41.07 m.
    assert "Just inside 41.07 m (134.8 ft), the levels add up to 114.9% of the limit" in text
    assert "√(41.072 − (1.6−1.6)2) = 41.07 m" in text
    assert re.search(r"1, 2 Far field: [\d,]+×250/\(4π×[\d.]+²\) = 5 W/m². 10 W/m² 50.0%", text)


def test_a_presumed_feeds_level_is_not_given_as_a_calculated_one():
    dish = {"diameter_m": 4.5, "gain_dbi": 54, "center_height_m": 3.5, "min_elevation_deg": 20}
    presumed = "The feed, presumed at ten times the occupational limit: 10×50 = 500 W/m²"
    assert presumed in text_of(exhibit_html(studied(**dish, bands=TWO_BANDS)))
    # At 2,500 W the surface is higher still: 4 × 2,500 W/15.904 m².
    surface = "Highest region, at the antenna: Smax = 628.8 W/m²"
    assert surface in text_of(exhibit_html(studied(**dish, power_w=2500)))


@pytest.mark.parametrize(("power_w", "headings"), [(250, "Each Share"), (260, "Share")])
def test_each_antennas_share_has_a_column_only_where_antennas_share_a_row(power_w, headings):
    truck = {"diameter_m": 1.2, "gain_dbi": "", "efficiency": 0.65, "min_elevation_deg": 20}
    pair = [studied(name="A", **truck, power_w=250), studied(name="B", **truck, power_w=power_w)]
    text = text_of(exhibit_html(sites_of(pair)[0]))
    found = re.findall(r"of each (?:Limit )?((?:Each )?Share)", text)
    assert set(found) == {headings}
