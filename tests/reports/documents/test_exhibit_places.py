"""What exhibits say of places and the fence, and of antennas that are alike."""

import subprocess
import sys

import pytest

from reports.documents.derivations.kinds import kinds_of
from reports.documents.exhibits import exhibit_html, exhibit_pdf
from reports.documents.signs import signs_for
from tests.support.documents import pdf_pages, text_of
from tests.support.sites import (
    GATEWAY,
    KANSAS,
    TRUCK,
    at,
    box,
    farm,
    place,
    site_of,
    truck_site,
    with_places,
)

FENCE = box("Fence", -20, -20, 20, 20, kind="fence")
SURVEY = {"survey": "Report 12, May 2026", "survey_mw_cm2": 0.2}
PAIR = at(0, 0), at(5, 0)  # as trucks, each gives 99% of the limit out to 41 m


def words(subject):
    return text_of(exhibit_html(subject))


def test_a_balcony_in_the_beam_makes_both_exhibits_drafts():
    site = truck_site()
    of_site, of_station = words(site), words(site.stations[0])
    assert (
        "(public) 8 m 15 m at 180° from antenna 1, 10 m high 9,895% Potential hazard 1" in of_site
    )
    assert (
        "Sidewalk (public) 0 m 6 m at 0° from the antenna, 2 m high 99.0% Satisfies" in of_station
    )
    assert "The antennas together: a total that is within the limit at “Balcony”." in of_site
    assert "the distance to the public from every antenna" not in of_site
    for text in (of_site, of_station):
        assert "The limit can be exceeded at “Balcony”" in text
        assert "The search misses no excess" in text
        assert "complies with" not in text


def test_without_places_nothing_is_said_of_them():
    site = site_of(TRUCK)
    for text in (words(site), words(site.stations[0])):
        assert "laces that are assessed" not in text
        assert "Places where people are" not in text


def test_a_fence_takes_the_place_of_the_keep_out():
    site = site_of(TRUCK, status="operating", **with_places(FENCE))
    for text in (words(site), words(site.stations[0])):
        assert "takes its place" in text or "fence takes the place of the keep-outs" in text
        assert "reaches 99.0% of the public limit" in text
        assert "A fence that the public cannot enter encloses the antenna." in text
        assert "NOTICE (blue), Category 2 On the fence" in text.replace("2. On", "2 On")
        assert "the public stays outside the keep-out" not in text
        assert "Where the public can stand on the ground" not in text


def test_a_fence_that_the_total_exceeds_does_not_carry_the_sign():
    site = site_of(*PAIR, **TRUCK | with_places(FENCE))
    assert "a total that is within the limit at “Fence”" in words(site)
    assert signs_for(site.stations[0].result, site.result)[0].place == "ground"
    assert "fence takes" not in words(site) + words(site.stations[0])


def test_an_antenna_outside_the_fence_is_not_said_to_be_inside():
    site = site_of(at(0, 0), at(90, 0), **TRUCK | with_places(FENCE))
    text = words(site)
    assert "The fence does not enclose every antenna." in text
    assert text.count("A fence that the public cannot enter") == 1
    assert "stands outside the fence" in words(site.stations[1])


def test_a_survey_settles_the_ground_and_not_a_balcony():
    places = with_places(FENCE, place("Balcony", (0, -25), height_m=14))
    text = words(site_of(*PAIR, **TRUCK | places | SURVEY))
    assert "The survey settles “Fence”" in text
    assert "197.9% Settled by the survey" in text
    assert "The limit can be exceeded at “Balcony”," in text


def test_26_gateways_are_analyzed_once_in_12_pages():
    pages = pdf_pages(exhibit_pdf(farm()))
    text = " ".join(pages)
    assert len(pages) <= 12
    assert text.count("Means of compliance") == 1
    assert all(f"{n} Dish {n}, E{n - 1:06}" in text for n in range(1, 27))


@pytest.mark.parametrize(
    "other",
    [
        {"power_w": 101},
        {"status": "operating"},
        {"measures": "signs"},
        {"controlled_notes": "Locked."},
        {"model": "B"},
        {"applicant": "Another"},
        {"arc_west_deg": "134 W"},
        at(0, 20_000),  # which moves its look angles by 0.15°
    ],
)
def test_what_would_be_printed_differently_makes_another_kind(other):
    site = site_of(at(0, 0), at(9, 0) | other, at(18, 0) | {"call_sign": "E1"}, **GATEWAY | KANSAS)
    assert [kind.numbers for kind in kinds_of(site)] == [[1, 3], [2]]


def test_the_member_that_points_lowest_stands_for_its_kind():
    site = site_of(at(0, 0), at(0, 3000), at(0, -900), **GATEWAY | KANSAS, measures="signs")
    text = words(site)
    assert [kind.number for kind in kinds_of(site)] == [2]  # the farthest north
    assert "the figures are for the one that points lowest" in text
    assert text.count("Antennas 1 to 3: access control") == 1


def test_a_stations_exhibit_without_places_needs_no_numpy():
    script = (
        "import sys, django; django.setup()\n"
        "from reports.documents.exhibits import exhibit_html\n"
        "from tests.support.stations import studied\n"
        "exhibit_html(studied())\n"
        "assert not {'numpy', 'shapely', 'contourpy'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
