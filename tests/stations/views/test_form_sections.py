"""The parts of the station form that open, and its ways out."""

import html
import re

import pytest

from reports.review import revisions
from stations.exposure.antenna.measures import MEASURES
from stations.inputs.vocabulary import BAND_NAMES, SITE_BOX_NAMES, STATION_NAMES
from tests.support.documents import text_of
from tests.support.review import issued
from tests.support.stations import form_data

NEW = "/stations/new/"


def open_sections(response):
    found = re.findall(r"<details[^>]* open>\s*<summary>(?:<span[^>]*>)?([^<]*)", response.text)
    return [heading.split()[0].rstrip(",") for heading in found]


def ways_out(response):
    found = re.findall(r'value="(fill\?[^"]*)" formaction="[^#]*#([^"]*)">([^<]*)', response.text)
    return {text: (html.unescape(action), box) for action, box, text in found}


def test_every_field_has_one_box_and_a_new_form_has_nothing_open(engineer):
    response = engineer.get(NEW)
    names = re.findall(r'<(?:input|select|textarea)[^>]* name="([^"]*)"', response.text)
    expected = [*SITE_BOX_NAMES, *STATION_NAMES, *(f"bands-0-{name}" for name in BAND_NAMES)]
    expected += ["measures"] * (len(MEASURES) - 1)
    assert sorted(n for n in names if n in expected) == sorted(expected)
    assert open_sections(response) == []


@pytest.mark.parametrize(
    ("texts", "heading"),
    [
        ({"call_sign": "E990001"}, "Call"),
        ({"controlled_notes": "Locked."}, "The"),
        ({"datum": "NAD27"}, "Address"),
        ({"survey": "Report 7"}, "A"),
        ({"subreflector_diameter_m": "wide"}, "Shape"),
        ({"surface_factor": "2"}, "Conventions"),
        ({"top_height_m": "4"}, "Figures"),
        ({"duty_cycle": "0.5"}, "Losses"),
        ({"off_axis_rule": "envelope"}, "Satellite"),
        ({"measures": "interlock"}, "Mounting"),
        ({"measures": "enclosed"}, "Measures"),
    ],
)
def test_a_section_opens_for_a_value_or_an_error(engineer, texts, heading):
    assert open_sections(engineer.post(NEW, form_data(name="", **texts))) == [heading]


def test_each_way_out_that_fills_in_the_form_mends_it(engineer):
    data = form_data(public_distance_m="10")
    # The band is the second of the form, after one that was left blank.
    data = {name.replace("bands-0", "bands-1"): text for name, text in data.items()}
    data["bands-0-power_w"] = ""
    *filling, survey = ways_out(engineer.post(NEW + "live/", data)).values()
    boxes = ["id_public_distance_m", "id_min_elevation_deg", "id_bands-1-power_w"]
    assert [box for _, box in filling] == boxes
    for action, _ in filling:
        assert engineer.post(NEW, data | {"action": action}).context["live"].result.compliant
    assert survey == ("fill?public_distance_m=11.49", "id_survey_mw_cm2")


def test_the_panel_asks_for_what_a_filing_needs(engineer):
    def asked(**texts):
        page = text_of(engineer.post(NEW + "live/", form_data(**texts)))
        return [words for words in ("the applicant", "the coordinates") if words in page]

    assert asked() == ["the applicant", "the coordinates"]
    assert asked(installation="vessel") == ["the applicant"]
    assert asked(installation="vessel", applicant="Acme") == []


def test_the_panel_of_a_ship_speaks_of_its_decks(engineer):
    data = form_data(installation="vessel", center_height_m="12", roof_height_m="10")
    page = text_of(engineer.post(NEW + "live/", data))
    assert "Keep-out, antenna’s deck" in page
    assert not re.search(r"\b(roof|ground)\b", page)


def test_a_top_height_that_is_not_used_says_so(engineer):
    def is_said(**texts):
        data = form_data(top_height_m="3.5", **texts)
        return "Top height: Not used" in text_of(engineer.post(NEW + "live/", data))

    assert (is_said(), is_said(center_height_m="10")) == (False, True)


def test_before_filing_a_longitude_in_asia_and_an_estimated_height_are_named(engineer):
    data = form_data(latitude="40.8", longitude="115.76", top_height_m="4")
    page = text_of(engineer.post(NEW, data, follow=True)).partition("Which file do I send?")[2]
    assert "The longitude is in Asia" in page
    assert "The center height is estimated from the top height" in page


def test_the_form_has_the_reviewers_comment(engineer, station, renders):
    revisions.decide(revision=issued(station), state="returned", comment="Use 80 W.", by="rita")
    assert "Use 80 W." in engineer.get(f"/stations/{station.pk}/edit/").text
