"""Entering places by distance and bearing, and by drawing; and what the pages say of them."""

import json
import math
import re

import pytest

from reports.review import revisions
from stations.display.place_rows import place_key
from stations.inputs.geojson import places_of
from stations.models import Site, Station
from stations.studied import StudiedSite
from tests.support import cases
from tests.support.places import BALCONY, FENCE, KANSAS, collection, east_north, feature, lon_lat
from tests.support.stations import stored

TRUCK = {"diameter_m": 1.2, "gain_dbi": 43.2, "center_height_m": 3.5, "min_elevation_deg": 20}


@pytest.fixture
def site(db):
    return stored(**KANSAS, **TRUCK, power_w=40).site


def places():
    return places_of(Site.objects.get().places)


def corners(index=-1):
    return [pytest.approx(east_north(each), abs=0.003) for each in places()[index].corners]


def put(site, *features):
    site.places = collection(*features)
    site.save()


def add(client, site, **boxes):
    return client.post(f"/sites/{site.pk}/places/new/", {"name": "House"} | boxes)


def edit_url(site, index=0):
    return f"/sites/{site.pk}/places/{place_key(places()[index])}/edit/"


@pytest.mark.parametrize(
    ("boxes", "expected"),
    [
        ({"distance": "100 ft", "bearing": "west"}, [(-30.48, 0)]),
        ({"distance": "20", "bearing": "S 30 E"}, [(10, -17.3205)]),
        (
            {"shape": "line", "distance": 9, "bearing": 0, "end_distance": 7, "end_bearing": "E"},
            [(0, 9), (7, 0)],
        ),
        (
            {"shape": "rectangle", "kind": "fence", "length": 40, "width": 20, "along": 90},
            [(-20, 10), (20, 10), (20, -10), (-20, -10)],
        ),
        (
            {"shape": "outline", "corners": "10 m at 0\r\n\r\n20, N\r\n10 at 90°"},
            [(0, 10), (0, 20), (10, 0)],
        ),
    ],
)
def test_a_shape_is_set_out_as_typed_and_reads_back(engineer, site, boxes, expected):
    assert add(engineer, site, **boxes).status_code == 302
    assert corners() == expected
    shown = engineer.get(edit_url(site)).context["form"].initial
    assert shown["shape"] == boxes.get("shape", "point")
    assert (
        add(
            engineer, site, **shown | {"name": "Again", "kind": "public", "height_m": "0"}
        ).status_code
        == 302
    )
    assert corners() == expected


def test_a_circle_errs_on_the_safe_side(engineer, site):
    add(engineer, site, shape="circle", radius="30", kind="fence")
    add(engineer, site, shape="circle", radius="30")
    fence, lawn = ([east_north(corner) for corner in place.corners] for place in places())
    assert max(math.hypot(*corner) for corner in fence) == pytest.approx(30, abs=0.002)
    mid_side = [(a + b) / 2 for a, b in zip(*lawn[:2], strict=True)]
    assert math.hypot(*mid_side) == pytest.approx(30, abs=0.002)
    assert engineer.get(edit_url(site, 1)).context["form"].initial["radius"] == "30"


def test_a_place_is_measured_from_the_antenna_that_is_chosen(engineer, site):
    longitude, latitude = lon_lat(50, 0)
    east = stored(**KANSAS, name="East", station_latitude=latitude, station_longitude=longitude)
    add(engineer, site, origin=east.pk, distance=10, bearing="N")
    assert corners() == [(50, 10)]


@pytest.mark.parametrize(
    ("boxes", "message"),
    [
        ({"name": ""}, "Enter the name."),
        ({"distance": "9"}, "Enter the bearing."),
        ({"distance": "9", "bearing": "400"}, "outside 0 to 360°"),
        ({"distance": "9", "bearing": "left"}, "is not a bearing"),
        ({"distance": "60 km", "bearing": "0"}, "within 50 km"),
        ({"kind": "fence"}, "A fence is a circle, a rectangle or an outline."),
        ({"shape": "path", "corners": "9 at 0\n30"}, "Line 2: Write “30” as a distance and a"),
        ({"shape": "outline", "corners": "9, 0\n9, 180\n9, 90\n9, 270"}, "crosses itself"),
        ({"origin": "999", "distance": "0"}, "That antenna has left the site."),
        ({"shape": "blob"}, "is not one of"),
    ],
)
def test_a_refusal_names_its_cause_and_stores_nothing(engineer, site, boxes, message):
    assert message in add(engineer, site, **boxes).text
    assert places() == ()


def test_renaming_moves_nothing_and_the_history_says_what_changed(engineer, site):
    put(site, feature("Shed", (3.333, 7.777), (9.111, 8), (5, 20.123)))
    before = places()[0].corners
    shown = engineer.get(edit_url(site)).context["form"].initial
    engineer.post(edit_url(site), shown | {"height_m": "10 ft"})
    assert (places()[0].corners, places()[0].height_m) == (before, 3.048)
    history = engineer.get(f"/stations/{Station.objects.get().pk}/history/").text
    assert "Public outline of 3 corners, floor at 3.048 m" in history
    assert "Changed by engineer" in history


def test_edits_that_cross_touch_no_other_place(engineer, site):
    put(site, BALCONY, FENCE)
    balcony, fence = edit_url(site, 0), edit_url(site, 1)
    engineer.post(balcony, {"action": "remove"})
    engineer.post(balcony, {"action": "remove"})
    crossed = engineer.post(balcony, {"name": "Deck", "distance": "9", "bearing": "0"})
    assert (crossed.status_code, [place.name for place in places()]) == (409, ["Fence"])
    engineer.post(fence, {"action": "remove"})
    assert Site.objects.get().places == ""


def test_a_site_without_coordinates_is_asked_for_them(engineer, station):
    assert "needs coordinates first" in add(engineer, station.site, distance=0).text


@pytest.mark.parametrize(("move", "north", "note"), [("", -15, "stayed"), ("on", 85, "moved")])
def test_places_move_with_their_site_only_if_asked(engineer, site, move, north, note):
    put(site, BALCONY)
    data = {"site": "Mesa", **KANSAS, "latitude": lon_lat(0, 100)[1], "move_places": move}
    page = engineer.post(f"/sites/{site.pk}/edit/", data, follow=True).text
    assert f"Places: they {note}" in page
    assert corners() == [(0, north)]


def text_of(response):
    return " ".join(response.text.split())


def test_the_pages_give_the_share_the_worst_point_and_the_way_out(engineer, reviewer, site):
    # At 15 m the beam, 20° up from 3.5 m, is 9 m high. It gives 16ηP/πD² there: 9.2 mW/cm².
    put(site, BALCONY)
    for url in (f"/sites/{site.pk}/", f"/stations/{Station.objects.get().pk}/"):
        page = text_of(engineer.get(url))
        assert '<b>920.5%</b> <span class="verdict over">Exceeds' in page
        assert "15.0 m at 180° (S)" in page
        assert len(re.findall("“Balcony”, <a [^>]+>a minimum elevation of", page)) == 1
    assert "/places/" not in reviewer.get(f"/sites/{site.pk}/").text


def test_the_terminal_lists_them():
    out, _ = cases.command("calc", cases.FOLDER / "places.csv")
    assert "Place “Balcony”: 9,895% of the public limit, EXCEEDS; worst 15.0" in out
    assert "Place “Walkway”: 1.4% of the occupational limit; worst" in out
    assert "over 5%: 1 and 2" in out


def drawing(client, site):
    context = client.get(f"/sites/{site.pk}/places/draw/").context
    return json.loads(context["drawing"]), context["opened"]


def send(client, site, drawn, opened="", to=""):
    data = {"drawing": json.dumps(drawn), "opened": opened}
    return client.post(f"/sites/{site.pk}/places/draw/{to}", data)


DECK = {"name": "Deck", "kind": "public", "height": "26 ft", "shape": "point", "corners": [[0, 15]]}


def test_a_drawing_is_judged_without_being_stored(engineer, site):
    drawn, _ = drawing(engineer, site)
    page = send(engineer, site, drawn | {"sketches": [DECK]}, to="live/").text
    assert "920.5%" in page
    assert "floor at 7.925\u00a0m (26\u00a0ft)" in page
    assert places() == ()
    unread = send(engineer, site, drawn | {"sketches": [DECK | {"height": "tall"}]}, to="live/")
    assert "“Deck”: “tall”" in unread.text
    assert "could not be read" in send(engineer, site, {"sketches": 1}).text


def test_a_drawing_saved_as_it_opened_changes_nothing(engineer, site):
    put(site, BALCONY, FENCE, feature("Far", (40_000, 9), (30_000, 20_000)))
    assert send(engineer, site, *drawing(engineer, site)).status_code == 302
    assert Site.objects.get().places == site.places


def test_drawings_that_cross_are_merged_and_shown_first(engineer, site):
    put(site, BALCONY)
    drawn, opened = drawing(engineer, site)
    drawn["sketches"].append(DECK)
    put(site, FENCE)
    crossed = send(engineer, site, drawn, opened)
    assert (crossed.status_code, len(places())) == (409, 1)
    send(engineer, site, json.loads(crossed.context["drawing"]), crossed.context["opened"])
    assert [place.name for place in places()] == ["Deck", "Fence"]


def test_a_revision_keeps_the_shares_and_names_what_changed(engineer, site, renders):
    for features in ([FENCE], [FENCE, feature("Path", (40, 0), (40, 9))]):
        put(site, *features)
        fingerprint = StudiedSite.from_site(site).fingerprint
        revision = revisions.issue(owner=site, fingerprint=fingerprint, by="engineer")
    page = engineer.get(revision.get_absolute_url()).text
    assert "Place “Path”" in page
    assert "<dt>Path</dt><dd>9.2% of its limit" in page  # 20 dB under the beam's 9.2 mW/cm²


def test_a_site_without_places_draws_its_map_only_when_asked(engineer, site):
    caption = "The summed exposure at head height"
    assert caption not in engineer.get(f"/sites/{site.pk}/").text
    assert caption in engineer.get(f"/sites/{site.pk}/?map").text


def test_places_can_be_entered_before_any_station(engineer):
    site = Site.objects.create(name="Bare", latitude=38.5, longitude=-98.2)
    add(engineer, site, distance=9, bearing=0)
    assert "Edit House" in engineer.get(f"/sites/{site.pk}/").text
    assert "once a station here" in send(engineer, site, *drawing(engineer, site), "live/").text


def test_an_outline_gets_no_verdict_until_it_has_a_height(engineer, site):
    house = {"shape": "rectangle", "distance": "20", "bearing": "S", "length": "8", "width": "8"}
    assert "Enter the height of its highest floor" in add(engineer, site, **house, height_m="").text
    corners = [[-4, -16], [4, -16], [0, -24]]
    for height, verdict in (("", None), ("0", "Compliant"), ("12", "Over the limit")):
        sketch = {"name": "B", "kind": "public", "height": height, "shape": "outline"}
        drawing = json.dumps({"origin": site.position, "sketches": [sketch | {"corners": corners}]})
        page = engineer.post(f"/sites/{site.pk}/places/draw/live/", {"drawing": drawing}).text
        assert (verdict or "Enter the height") in page
        assert ('class="verdict' in page) == bool(verdict)
    assert not places()
