"""The site's fields on a station's form."""

import pytest

from stations.models import Site, Station
from tests.support.documents import text_of
from tests.support.places import FENCE, KANSAS, collection
from tests.support.stations import ARC, NEVADA, form_data, opened, stored

SITE = KANSAS | {"survey": "Report 7", "survey_mw_cm2": "0.2", "places": collection(FENCE)}


@pytest.fixture
def url(db):
    own = {"station_latitude": "39.1621 N", "station_longitude": "119.7624 W"}
    station, *_ = (stored(**NEVADA, **each) for each in ({}, {"name": "B"}, {"name": "C"} | own))
    return f"/stations/{station.pk}/edit/"


def post(client, url, route="", **texts):
    data = opened(client, url) | {"new_site_name": "rename"} | texts
    return text_of(client.post(url + route, data, follow=True))


@pytest.mark.parametrize("name", ["Mesa Teleport", "MESA"])
def test_a_corrected_name_keeps_the_site_with_its_survey_and_places(engineer, name):
    station = stored(**SITE)
    url = f"/stations/{station.pk}/edit/"
    assert 'value="rename" checked' in engineer.get(url).text
    assert "This renames the site “Mesa”." in post(engineer, url, "live/", site=name)
    post(engineer, url, site=name, city="Reno")
    assert Site.objects.get().values == station.site.values | {"site": name, "city": "Reno"}
    assert Station.objects.get().study.record.key == (name, "Dish")


def test_a_rename_names_the_other_stations_and_reaches_their_studies(engineer, url):
    assert "The site’s name also changes for “B” and “C”." in post(engineer, url, site="Butte")
    assert {each.study.record.key[0] for each in Station.objects.all()} == {"Butte"}


def test_a_station_can_still_move_to_a_new_or_a_known_site(engineer, url):
    post(engineer, url, site="Butte", new_site_name="move")
    assert [(s.name, s.stations.count()) for s in Site.objects.all()] == [("Butte", 1), ("Mesa", 2)]
    post(engineer, url, site="mesa")
    assert [(s.name, s.stations.count()) for s in Site.objects.all()] == [("Butte", 0), ("Mesa", 3)]


def test_an_empty_name_renames_nothing(engineer, url):
    assert "Enter the name of the site." in post(engineer, url, site=" ")
    assert Site.objects.get().name == "Mesa"


@pytest.mark.parametrize("route", ["live/", ""])
def test_new_coordinates_say_which_stations_they_move(engineer, url, route):
    assert "also changes" not in post(engineer, url, route, applicant="Acme")
    said = "The site’s latitude also changes for “B” and “C”. That moves “B”."
    assert said in post(engineer, url, route, latitude="39.163 N")


def test_a_new_station_is_told_what_it_takes_from_a_known_site(engineer):
    stored(**SITE)
    page = text_of(engineer.post("/stations/new/live/", form_data(name="Second")))
    assert "its coordinates (38.5 N, 98.2 W), its survey “Report 7” and its places" in page
    assert "It shares the site with “Dish”." in page


def test_a_taken_name_and_a_misfit_come_with_the_other_errors(engineer, url):
    stored(name="D", **NEVADA, **ARC)
    page = post(engineer, url, name="B", longitude="100 E", diameter_m="wide")
    assert all(said in page for said in ("a station of that name", "its station “D”", "“wide”"))


def test_a_correction_never_renames_the_site_that_another_editor_moved_it_to(engineer, admin, url):
    stored(site="Butte", name="Other")
    mine = opened(engineer, url) | {"new_site_name": "rename", "site": "Mesa Teleport"}
    post(admin, url, site="Butte")
    told = engineer.post(url, mine)
    assert "has replaced the name that you typed, “Mesa Teleport”" in text_of(told)
    assert told.context["form"]["site"].value() == "Butte"


def test_a_save_names_a_new_site_and_how_it_read_only_what_is_new(engineer):
    page = text_of(engineer.post("/stations/new/", form_data(diameter_m="8 ft"), follow=True))
    assert "Saved. Diameter: read as 2.4384 m. “Mesa” is a new site." in page
    url = f"/stations/{Station.objects.get().pk}/edit/"
    page = post(engineer, url, **{"bands-0-power_w": "20 dBW"})
    assert "Saved. Power: read as 100 W. Dish" in page


def test_the_panel_says_which_neighbors_a_change_puts_over_the_limit(engineer):
    # Each has 0.55 of the limit beside its beam: 4 × 0.62 × 1,000 W ÷ 4.52 m² ÷ 100.
    strong = {"power_w": "1000", "public_distance_m": "26"}
    stored(name="B", **strong)
    url = f"/stations/{stored(public_distance_m=26).pk}/edit/"
    assert "over the limit" not in post(engineer, url, "live/")
    page = post(engineer, url, "live/", **{"bands-0-power_w": "1000"})
    assert "Saving this puts “B” over the limit." in page
    assert "Site keep-out (m)" in page
    assert ("its page lists the ways out" in page, "Each button" in page) == (True, False)
