"""Each kind of installation has its own words, side view and signs, and the same numbers."""

import re

import pytest

from reports.documents.exhibits import exhibit_html, signs_pdf
from reports.documents.statement import statement_html
from stations.exposure.antenna.measures import MEASURES
from stations.studied import sites_of
from tests.support.documents import text_of
from tests.support.sites import KANSAS, box, place, with_places
from tests.support.stations import ARC, YAGI, studied

SPEAKS_OF = {
    "fixed": ("Site Mesa", "on the ground", "No roof"),
    "vehicle": ("wherever it is parked or deployed", "Before each transmission, the operator"),
    "vessel": ("deck", "crew", "Blanked sectors", "rolls"),
    "aircraft": ("fuselage", "ramp", "ground crew", "transmitting on the ground"),
    "blanket": ("type of terminal", "each installation", "installer", "label"),
}
NEVER = {
    "vehicle": r"coordinates|\d′|fence|\bsite|sea level",
    "vessel": r"ground|roof|\bsite|coordinates|balcony",
    "aircraft": r"(?<!transmitting on the )ground(?! crew)|roof|\bsite|coordinates",
    "blanket": r"\bsite|neighbor|coordinates|\d′",
}
EVERY_MEASURE = " ".join(MEASURES)
PANEL = {"antenna_type": "panel", "diameter_m": 0.6, "gain_dbi": 36, "power_w": 40}
ANTENNAS = {"dish": {}, "panel": PANEL, "yagi": YAGI}
PLACES = with_places(box("Edge", -60, -60, 60, 60, kind="fence"), place("Stand", (0, 70)))
CIRCUMSTANCES = [
    {},
    {"measures": "", "top_height_m": 4, "ground_elevation_m": 500, "public_distance_m": 0},
    {"measures": EVERY_MEASURE, "roof_height_m": 1, "center_height_m": 3, "status": "operating"},
    {"measures": EVERY_MEASURE, "roof_height_m": 30, "center_height_m": 36, "duty_cycle": 0.5},
    {"survey": "Report", "survey_mw_cm2": 0.01, "center_height_m": 9, "tracking": "yes"},
    {"survey": "Report", "survey_mw_cm2": 0.01, "survey_lapsed": "yes", "public_distance_m": 500},
    {"power_w": 3000, "off_axis_rule": "envelope", "min_elevation_deg": 15, "units": "us"},
    {"power_w": 0.001},
    ARC | PLACES,
]


def documents(renders, **texts):
    """All that is printed for the station alone, and beside another."""
    texts = KANSAS | {"contact": "Desk"} | texts
    alone = studied(**texts)
    (site,) = sites_of([alone, studied(**texts | {"name": "Twin", "model": "B"})])
    subjects = alone, site.stations[0], site
    renders.clear()
    for station in subjects[:2]:
        signs_pdf(station)
    statements = [statement_html(each) for each in subjects if each.compliant]
    return text_of(" ".join([*map(exhibit_html, subjects), *statements, *renders]))


def found(pattern, text):
    hits = re.finditer(pattern, text, re.IGNORECASE)
    return {text[max(0, hit.start() - 40) : hit.end() + 20] for hit in hits}


@pytest.mark.parametrize("antenna", ANTENNAS)
@pytest.mark.parametrize("installation", NEVER)
def test_no_kind_prints_a_word_that_is_untrue_of_it(installation, antenna, renders):
    never = NEVER[installation] + (r"|reflector|\brim\b|\bfeed" if antenna == "panel" else "")
    for texts in CIRCUMSTANCES:
        text = documents(renders, **ANTENNAS[antenna] | texts, installation=installation)
        assert found(never, text) == set()


@pytest.mark.parametrize("installation", SPEAKS_OF)
def test_each_kind_speaks_of_its_own(installation):
    text = text_of(exhibit_html(studied(installation=installation)))
    assert [words for words in SPEAKS_OF[installation] if words not in text] == []


def test_a_panel_has_a_face():
    text = text_of(exhibit_html(studied(**PANEL, measures="enclosed")))
    assert "Panel face 4P/A" in text
    assert "keep people from the panel’s face" in text
    assert "lower edge is at least 1 m above" in text


def test_the_kinds_differ_in_their_side_view_and_signs_but_in_no_figure(renders):
    stations = [studied(installation=each, contact="Desk") for each in SPEAKS_OF]
    pages = [exhibit_html(each) for each in stations]
    for station in stations:
        signs_pdf(station)
    assert len({re.search("<figure>.*?</svg>", page)[0] for page in pages}) == 5
    assert len({re.search("<ul>.*?</ul>", signs, re.DOTALL)[0] for signs in renders}) == 5
    texts = [text_of(re.sub("<svg.*?</svg>", "", page)) for page in pages]
    assert len({tuple(re.findall(r"\d[\d,.]*\d", text)) for text in texts}) == 1


def test_at_a_mixed_site_each_antenna_keeps_its_own_conditions():
    site = sites_of([studied(), studied(name="Truck", installation="vehicle")])[0]
    text = text_of(exhibit_html(site))
    assert "Antenna “Dish”: On the ground, the public stays" in text
    assert "Antenna “Truck”: Wherever the vehicle is parked or deployed" in text
    assert "Before each transmission, the operator" in text
