from django.shortcuts import redirect

from reports.documents.render_process import ExhibitError
from stations.models import Site
from tests.support.api import Program
from tests.support.stations import changes, stored


def test_a_site_is_created_changed_and_deleted(api):
    response = api.send("POST", "sites/", {"site": "Ridge", "ground_elevation_m": "1000 ft"})
    made = response.json()
    assert (response.status_code, made["ground_elevation_m"], made["results"]) == (201, 304.8, None)
    assert api.patch(made, **made) == made
    changed = api.patch(made, site="RIDGE", state="Nevada")
    assert (changed["site"], changed["state"], changed["ground_elevation_m"]) == (
        "RIDGE",
        "NV",
        304.8,
    )
    url = made["links"]["self"]
    assert api.send("PATCH", url, {"city": "X"}, response["ETag"]).status_code == 412
    etag = api.send("GET", url)["ETag"]
    assert Program("admin").send("DELETE", url, etag=etag).status_code == 204
    assert not Site.objects.exists()


def test_a_site_adds_up_its_stations_but_not_a_retired_one(api):
    url = api.add()["links"]["site"]
    one = api.get(url)["results"]["off_axis_share_of_limit"]["uncontrolled"]
    api.add(name="Two")
    api.add(name="Old", status="retired")
    site = api.get(url)
    assert site["results"]["off_axis_share_of_limit"]["uncontrolled"] == 2 * one
    assert [station["name"] for station in site["stations"]] == ["Dish", "Old", "Two"]
    assert api.get("sites/?q=mesa") == {"count": 1, "items": [site]}
    assert api.get("sites/?q=ridge")["count"] == 0
    assert Program("admin").send("DELETE", url).status_code == 409


def test_a_site_with_an_unstudied_station_is_not_compliant(api):
    url = api.add(bands=[{"frequency_mhz": 14250, "gain_dbi": 49, "power_w": 1}])["links"]["site"]
    assert api.get(url)["results"]["compliant"]
    stored(name="Two").bands.all().delete()
    assert not api.get(url)["results"]["compliant"]


def test_a_change_enters_the_history_and_must_fit_the_stations(api):
    url = api.add(latitude=39, longitude=-119, arc_east_deg=-60, arc_west_deg=-143)["links"]["site"]
    assert "“Dish”" in api.refused("PATCH", url, {"longitude": 100})[None]
    api.ok("PATCH", url, {"city": "Reno"})
    assert changes() == [("engineer", "api")] * 2


def test_a_bad_site_is_refused_by_field(api):
    api.add()
    for body, field in (
        ({}, "site"),
        ({"site": "mesa"}, "site"),
        ({"site": "A", "latitude": 39}, "longitude"),
        ({"site": "A", "diameter_m": 2}, "diameter_m"),
    ):
        assert list(api.refused("POST", "sites/", body)) == [field]


def test_a_site_exhibit_that_cannot_be_had_says_why_in_json(api, monkeypatch):
    def refuse(site):
        raise ExhibitError("It has too many antennas.")

    url = api.get(api.add()["links"]["site"])["links"]["pdf"]
    monkeypatch.setattr("reports.views.large_sites.refuse_oversized", refuse)
    response = api.send("GET", url)
    assert (response.status_code, response.json()["detail"]) == (422, "It has too many antennas.")
    monkeypatch.setattr("reports.views.downloads.exhibit", lambda *args, **kwargs: redirect("/"))
    response = api.send("GET", url)
    assert (response.status_code, response["Retry-After"]) == (503, "15")
