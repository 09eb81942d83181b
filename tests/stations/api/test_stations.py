import hashlib
import json
import math

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from reports.review import revisions
from stations.changes.history import history_of
from stations.inputs.vocabulary import BAND_NAMES, SITE_NAMES, STATION_NAMES
from stations.models import Site, Station
from tests.support.api import BAND, DISH, Program
from tests.support.stations import changes, stored

NEVADA = {"latitude": 39.162, "longitude": -119.76242}
PLACES = {
    "type": "FeatureCollection",
    "features": [
        {
            "type": "Feature",
            "properties": {"name": "School", "kind": "public", "height_m": 3.0},
            "geometry": {"type": "Point", "coordinates": [-119.76, 39.16]},
        }
    ],
}


def issue(item):
    station = Station.objects.get(pk=item["id"])
    return revisions.issue(owner=station, fingerprint=station.record().fingerprint, by="x")


def test_a_station_is_created_with_units_and_enters_the_history(api):
    band = {"frequency_mhz": "14.25 GHz", "gain_dbi": 49, "power_w": "20 dBW"}
    body = DISH | {"diameter_m": "240 cm", "tracking": True, "bands": [band]}
    response = api.send("POST", "stations/", body)
    made = response.json()
    assert (response.status_code, response["Location"]) == (201, made["links"]["self"])
    assert made == api.get(response["Location"])
    assert made.keys() >= {*SITE_NAMES, *STATION_NAMES}
    assert tuple(made["bands"][0]) == BAND_NAMES
    assert (made["diameter_m"], made["tracking"], made["places"]) == (2.4, True, None)
    surface = made["results"]["bands"][0]["density_mw_cm2"]["surface"]
    assert surface == pytest.approx(4 * 100 / (math.pi * 1.2**2) / 10)
    assert changes() == [("engineer", "api")]


def test_what_a_get_gives_can_be_sent_back(api):
    made = api.add(
        **NEVADA,
        state="NV",
        places=PLACES,
        arc_east_deg=-60,
        arc_west_deg="143 W",
        study_date="8/18/2026",
        surface_factor=2,
        controlled_notes="One\nTwo",
        bands=[BAND, {"frequency_mhz": 6175.125, "efficiency": "65%", "power_w": 1.234}],
    )
    assert (made["places"], made["results"]["places"][0]["name"]) == (PLACES, "School")
    assert api.patch(made, **made) == made
    assert len(changes()) == 1
    for site in ("Mesa", "Ridge"):
        copy = api.ok("POST", "stations/", made | {"site": site, "name": "Copy"})
        names = {*SITE_NAMES, *STATION_NAMES, "bands"} - {"site", "name"}
        assert {name: copy[name] for name in names} == {name: made[name] for name in names}


def test_a_number_is_in_its_unit_and_only_a_string_is_guessed_at(api):
    guam = api.add(state="NV", latitude=13.4, longitude=144.8, feed_diameter_m=0)
    assert (guam["longitude"], guam["feed_diameter_m"]) == (144.8, None)
    assert api.patch(guam, longitude="119.8")["longitude"] == -119.8
    band = {"frequency_mhz": 14250, "power_w": 1}
    assert api.patch(guam, bands=[band | {"efficiency": "65"}])["bands"][0]["efficiency"] == 0.65
    body = DISH | {"bands": [band | {"efficiency": 65}]}
    assert list(api.refused("POST", "calculate/", body)) == ["efficiency"]


@pytest.mark.parametrize(
    ("change", "field", "words"),
    [
        ({"diameter": 2}, "diameter", "Did you mean diameter_m?"),
        ({"power_w": 2}, "power_w", "of a band"),
        ({"\ud800": 2}, r"'\ud800'", "no such field"),
        ({"diameter_m": True}, "diameter_m", "Send a number or a string"),
        ({"diameter_m": math.nan}, "diameter_m", "NaN"),
        ({"diameter_m": 10**400}, "diameter_m", "too large"),
        ({"diameter_m": "wide"}, "diameter_m", "not a number"),
        ({"name": 7}, "name", "Send a string"),
        ({"name": "a\0b"}, "name", "NUL"),
        ({"name": "a\udc00"}, "name", "surrogate"),
        ({"name": None}, "name", "Enter a name"),
        ({"measures": ["signs"]}, "measures", "an array"),
        ({"tracking": 1}, "tracking", "true or false"),
        ({"places": {"features": [{"a": "\0"}]}}, "places", "NUL"),
        ({"places": {"type": "Cat"}}, "places", "not a GeoJSON"),
        ({"bands": []}, "bands", "needs a band"),
        ({"bands": None}, "bands", "an array"),
        ({"bands": [BAND] * 99}, "bands", "at most"),
        ({"bands": [BAND | {"id": 1}]}, "id", "no such field"),
        ({"bands": [BAND | {"carriers": 1.5}]}, "carriers", "whole number"),
        ({"bands": [{"power_w": 5}]}, "frequency_mhz", ""),
    ],
)
def test_an_error_names_its_field_and_nothing_changes(api, change, field, words):
    made = api.add()
    assert words in api.refused("POST", "stations/", DISH | {"site": "New"} | change)[field]
    assert words in api.refused("PATCH", made["links"]["self"], change)[field]
    assert (len(changes()), Site.objects.count()) == (1, 1)


def test_an_error_in_a_band_says_which(api):
    for bad in ("lots", []):
        answer = api.send("POST", "stations/", DISH | {"bands": [BAND, BAND | {"power_w": bad}]})
        (error,) = answer.json()["errors"]
        assert (error["field"], error["band"]) == ("power_w", 1)
        assert answer.json()["detail"].startswith("bands[1].power_w: ")


def test_a_patch_leaves_absent_fields_resets_null_and_replaces_the_bands(api):
    made = api.add(call_sign="E1", object_height_m=3, bands=[BAND | {"line_loss_db": 3}, BAND])
    changed = api.patch(made, object_height_m=None)
    assert (changed["call_sign"], changed["object_height_m"]) == ("E1", 2)
    assert changed["bands"] == made["bands"]
    (band,) = api.patch(made, bands=[BAND])["bands"]
    assert band["line_loss_db"] == 0
    oval = api.patch(made, shape="elliptical", major_m=2.6, minor_m=2.2)
    assert oval["diameter_m"] is None


def test_a_known_site_keeps_its_details(api):
    api.add(**NEVADA, city="Reno")
    second = api.add(site="mesa", name="Two", city="", county="Washoe")
    assert (second["site"], second["city"], second["latitude"]) == ("Mesa", "Reno", 39.162)
    assert Site.objects.get().county == "Washoe"
    assert "has Reno" in api.refused("POST", "stations/", DISH | {"name": "3", "city": "X"})["city"]
    assert "of that name" in api.refused("POST", "stations/", DISH)["name"]
    assert "of that name" in api.refused("PATCH", second["links"]["self"], {"name": "Dish"})["name"]


def test_a_change_to_the_site_must_fit_its_other_stations(api):
    api.add(**NEVADA, arc_east_deg=-60, arc_west_deg=-143)
    second = api.add(name="Two")
    assert "“Dish”" in api.refused("PATCH", second["links"]["self"], {"longitude": 100})["site"]
    api.patch(second, city="Reno")
    assert history_of(Station.objects.get(name="Dish").pk)[0].after["city"] == "Reno"


def test_a_station_that_moves_leaves_the_survey_and_the_places_behind(api):
    made = api.add(**NEVADA, survey="Report 12 of 2025", survey_mw_cm2=0.1, places=PLACES)
    moved = api.patch(made, **made | {"site": "Ridge"})
    assert [moved[name] for name in ("survey", "survey_mw_cm2", "places")] == ["", None, None]
    api.add(site="Lake", name="Two", latitude=40, longitude=-100)
    assert api.patch(moved, **moved | {"site": "Lake"})["latitude"] == 40


def test_a_stale_copy_is_refused(api):
    url = api.add()["links"]["self"]
    first = api.send("GET", url)["ETag"]
    second = api.send("PATCH", url, {"call_sign": "E1"}, first)["ETag"]
    assert first != second == api.send("GET", url)["ETag"]
    assert api.send("PATCH", url, {"call_sign": "E2"}, first).status_code == 412
    assert Program("admin").send("DELETE", url, etag=first).status_code == 412
    assert api.get(url)["call_sign"] == "E1"
    for etag in ("*", f'"x", W/{second}'):
        api.ok("PATCH", url, {}, etag)


def test_a_station_with_revisions_is_not_deleted(api, renders):
    kept, dropped, admin = api.add(), api.add(name="Two"), Program("admin")
    issue(kept)
    refused = admin.send("DELETE", kept["links"]["self"])
    assert (refused.status_code, "Retire it" in refused.json()["detail"]) == (409, True)
    statuses = [admin.send("DELETE", dropped["links"]["self"]).status_code for _ in range(2)]
    assert statuses == [204, 404]


def test_each_pdf_is_fetched_with_the_token(api, renders):
    made = api.add()
    issue(made)
    changed = api.patch(made, call_sign="E990001")
    (revision,) = changed["revisions"]
    issued, current = (api.send("GET", each["pdf"]) for each in (revision, changed["links"]))
    assert hashlib.sha256(issued.content).hexdigest() == revision["sha256"]
    assert (b"E990001" in issued.content, b"E990001" in current.content) == (False, True)
    assert (revision["number"], revision["state"]) == (1, "pending")


def test_a_station_without_a_band_has_no_results(api):
    station = stored()
    station.bands.all().delete()
    item = api.get(f"stations/{station.pk}/")
    assert (item["results"], item["links"]["pdf"]) == (None, None)
    assert api.patch(item, **item) == item


def test_calculate_needs_no_names_and_stores_nothing(api):
    with CaptureQueriesContext(connection) as queries:
        results = api.ok("POST", "calculate/", {"diameter_m": "2.4 m", "bands": [BAND]})
    assert not [q for q in queries if "stations_" in q["sql"] and q["sql"][:6] != "SELECT"]
    assert (results["name"], results["compliant"]) == ("", False)
    made = api.add(**NEVADA)
    assert api.ok("POST", "calculate/", DISH) == api.ok("POST", "calculate/", made)
    assert api.ok("POST", "calculate/", DISH) == made["results"]


def test_a_list_is_filtered_sorted_and_paged_as_the_inventory(api):
    for name, size in (("B", 2.4), ("A", 3.8), ("C", 3)):
        stored(name=name, diameter_m=size, status="retired" if name == "C" else "planned")

    def names(query):
        page = api.get(f"stations/?{query}")
        return page["count"], "".join(item["name"] for item in page["items"])

    assert names("") == (3, "ABC")
    assert names("sort=-size&limit=2&offset=1") == (3, "CB")
    assert names("status=active&band=Ku&q=mesa") == (2, "AB")
    assert names("offset=9") == (3, "")
    bad = "status=gone sort=age colour=red limit=0 limit=501 offset=-1 limit=x q=%00 q=a&q=b"
    for query in bad.split():
        assert list(api.refused("GET", f"stations/?{query}")) == [query.partition("=")[0]]


@pytest.mark.parametrize("path", ["stations/", "sites/"])
def test_a_list_takes_as_many_queries_for_more_rows(api, renders, path):
    counts = []
    for sites in ("A", "BCD"):
        for site in sites:
            issue(api.add(site=site))
        with CaptureQueriesContext(connection) as queries:
            api.get(path)
        counts.append(len(queries))
    assert counts[0] == counts[1] <= 14


@pytest.mark.parametrize(
    ("body", "status", "words"),
    [
        ('{"site": ', 400, "line 1, character 10"),
        (b'{"site": "\xff"}', 400, "UTF-8"),
        ("[" * 100_000, 400, "nested"),
        ("[]", 422, "a JSON object"),
        ("null", 422, "a JSON object"),
        ("", 422, "a JSON object"),
        ('{"name": "a", "name": "b"}', 422, "name: Give this key once"),
        (json.dumps({"bands": [3]}), 422, "bands[0]: Send a JSON object"),
        (" " * (2**20 + 1), 413, "1,048,576 bytes"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_body_that_is_not_a_station_is_refused(api, body, status, words):
    response = api.send("POST", "stations/", body)
    assert response.status_code == status
    assert words in response.json()["detail"]


def test_what_needs_an_aperture_is_null_without_one(api):
    band = {"frequency_mhz": 50, "gain_dbi": 10, "power_w": 20}
    made = api.add(antenna_type="yagi", diameter_m=None, bands=[band])
    results = made["results"]
    assert made["bands"][0]["frequency_mhz"] == 50
    assert (results["diffraction_distance_m"], list(results["regions"])) == (None, ["near_antenna"])
    assert api.get(made["links"]["site"])["results"]["site"] == "Mesa"
    assert api.patch(made, **made) == made
