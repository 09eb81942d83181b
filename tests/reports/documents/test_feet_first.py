"""An exhibit in US units. The 2.4 m dish's keep-out is 2.4/sin 5° − 0.2/tan 5° = 25.251 m."""

import re
from functools import cache
from xml.etree import ElementTree

import pytest

from reports.documents.exhibits import exhibit_html
from stations.studied import sites_of
from tests.support.documents import text_of
from tests.support.places import BALCONY, FENCE, KANSAS, collection
from tests.support.stations import studied

SVG = r"(?s)<svg.*?</svg>"
EQUATION = r'(?s)<p class="equation">.*?</p>'


@cache
def station(units):
    return exhibit_html(studied(units=units, feed_diameter_m="4 in"))


@cache
def site(*units):
    shared = KANSAS | {"places": collection(BALCONY, FENCE), "ground_elevation_m": 500}
    dishes = [
        studied(name=f"Dish {n}", units=each, roof_height_m=6 * n, **shared)
        for n, each in enumerate(units)
    ]
    return exhibit_html(sites_of(dishes)[0])


def test_prose_and_tables_have_feet_first_and_inches_for_small_sizes():
    text = text_of(station("us"))
    assert "outside the keep-out of 82.9 ft (25.26 m)." in text
    assert "4 in (0.1016 m)" in text
    assert text.index("Clearance, ft") < text.index("Clearance, m")
    assert "outside the keep-out of 25.26 m (82.9 ft)." in text_of(station("metric"))


def test_the_equations_stay_metric():
    equations = re.findall(EQUATION, station("us"))
    assert equations == re.findall(EQUATION, station("metric"))
    assert "= 25.26 m" in text_of("".join(equations))


@pytest.mark.parametrize("page", [lambda: station("us"), lambda: site("us", "us")])
def test_no_other_length_has_meters_first(page):
    worked = rf'{EQUATION}|<p>[CKR](<sub>s</sub>)? = .*?</p>|<tr><th scope="row">Wavelength.*?</tr>'
    text = text_of(re.sub(worked, "", page()))
    assert re.findall(r".{20}[0-9] m\b(?![)²])", text) == []
    assert "(m)" not in text


def test_a_site_whose_stations_differ_has_meters_first_throughout():
    assert site("us", "metric") == site("metric", "metric")


def test_ticks_and_scale_bars_are_at_round_feet():
    found = set()
    for svg in re.findall(SVG, site("us", "us")):
        drawing = ElementTree.fromstring(svg)
        labels = {text.removesuffix(" ft").replace(",", "") for text in drawing.itertext()}
        for kind, meters in re.findall(r'data-mark="(x|scale) -?([0-9.]+)"', svg):
            feet = float(meters) / 0.3048
            assert feet == pytest.approx(float(f"{feet:.2g}"), rel=1e-4)
            assert f"{float(f'{feet:.2g}'):g}" in labels
            found.add(kind)
    assert found == {"x", "scale"}
