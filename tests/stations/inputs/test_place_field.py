"""The site's places as an input: read, stored, compared, and kept through every other edit."""

import cmath
import json

import pytest
from django.core.exceptions import ValidationError

from stations.inputs.differences import differences
from stations.inputs.geojson import places_of
from stations.models import Site, Station
from stations.sheets.importing import plan_import
from stations.sheets.reader import read_sheet
from tests.support import cases
from tests.support.places import BALCONY, FENCE, KANSAS, collection, feature
from tests.support.stations import USUAL, form_data, reading, record, sheet, stored

WORKED = json.loads((cases.FOLDER / "places.json").read_text())


@pytest.fixture(scope="module")
def calculated():
    return cases.as_json("calc", cases.FOLDER / "places.csv")


@pytest.mark.parametrize("name", WORKED)
def test_worked_site(name):
    site = cases.sites_with_standings("places.csv")[name]
    expected = dict(WORKED[name])
    assert [(p["name"], p["share_of_limit"]) for p in site["places"]] == [
        (p["name"], pytest.approx(p["share_of_limit"], rel=0.02)) for p in expected.pop("places")
    ]
    for key, value in expected.items():
        assert site[key] == (
            value if isinstance(value, list | str) else pytest.approx(value, rel=1e-4)
        ), key


def test_a_station_lists_its_own_shares_and_a_site_those_over_five_percent(calculated):
    tower = calculated["sites"][-1]["places"][1]
    assert (tower["name"], tower["stations"]) == ("Tower", ["1", "2"])
    assert calculated["sites"][-1]["places"][0]["stations"] == []
    own = calculated["stations"][-1]["places"][1]
    assert own == {"name": "Tower", "share_of_limit": pytest.approx(7.18901 / 2, rel=0.02)}


def test_every_spelling_has_one_fingerprint_and_none_changes_nothing():
    ring = [[*corner, 120] for corner in FENCE["geometry"]["coordinates"][0][:-1]]
    respelled = {
        "geometry": {"coordinates": [[[ring[0], *ring]]], "type": "MultiPolygon"},
        "properties": {"KIND": "Fence", "Name": " Fence ", "height_m": "0 ft", "fid": 7},
        "type": "Feature",
    }
    plain = record(**KANSAS, places=collection(FENCE))
    assert record(**KANSAS, places=json.dumps(respelled, indent=2)) == plain
    assert record(**KANSAS, places=plain.values["places"]) == plain
    assert record(places=collection()).fingerprint == record().fingerprint


def with_geometry(shape, coordinates, **properties):
    geometry = {"type": shape, "coordinates": coordinates}
    return collection({"type": "Feature", "properties": properties, "geometry": geometry})


RING = FENCE["geometry"]["coordinates"][0]
UTM = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32614"}}
REFUSED = {
    "not GeoJSON": "a house",
    "FeatureCollection": "[1, 2]",
    "nested too deeply": "[" * 100_000,
    "over 500,000": "x" * 500_001,
    "another projection, “EPSG:32614”": collection(BALCONY, crs=UTM),
    "swapped": with_geometry("Point", [38.5, -98.2]),
    "not in degrees": with_geometry("Point", [569_760, 4_261_560]),
    "not a longitude and a latitude": with_geometry("Point", [float("nan"), 38.5]),
    "too long to be a coordinate": with_geometry("Point", [10**400, 38.5]),
    "not nested": with_geometry("Polygon", [1, 2]),
    "not a Point": with_geometry("Circle", [1, 2]),
    "fence with a hole": with_geometry("Polygon", [RING, RING], kind="fence"),
    "crosses itself": collection(feature("Bow", (0, 0), (9, 9), (9, 0), (0, 9))),
    "of the kind “house”": collection(feature("A", (9, 9), kind="house")),
    "The height of “A”": collection(feature("A", (9, 9), height_m="tall")),
    "Name that property height_m": collection(feature("A", (9, 9), height=8)),
    "second fence": collection(FENCE, FENCE),
    "51 places": collection(*[BALCONY] * 51),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(cause):
    (error,) = reading(**KANSAS, places=REFUSED[cause]).errors
    assert error.field == "places"
    assert cause in error.message


def test_a_hole_is_filled_with_a_note():
    read = reading(**KANSAS, places=with_geometry("Polygon", [RING, RING], name="Court"))
    assert [note.message for note in read.notes if note.field == "places"] == [
        "Read without the holes in “Court”: an outline covers all that is inside it. "
        "Read with “Court” on the ground. A building needs its height_m."
    ]


def test_differences_name_each_place():
    before = record(**KANSAS, places=collection(BALCONY, FENCE))
    moved, path = feature("Balcony", (0, -18), height_m=5), feature("Path", (9, 9), (20, 9))
    after = record(**KANSAS, places=collection(moved, path))
    assert [tuple(vars(d).values()) for d in differences(before.as_json(), after.as_json())] == [
        (
            "Place “Balcony”",
            "Public point, floor at 8 m",
            "Public point, floor at 5 m, moved 3.00 m",
        ),
        ("Place “Fence”", "Fence, outline of 4 corners", ""),
        ("Place “Path”", "", "Public line of 2 corners, on the ground"),
    ]


@pytest.fixture
def placed(db):
    return stored(**KANSAS, places=collection(BALCONY))


def names(site="Mesa"):
    return [place.name for place in places_of(Site.objects.get(name=site).places)]


def test_a_program_may_set_the_collection_itself_and_is_refused_as_others_are(placed):
    site = placed.site
    site.places = json.loads(collection(FENCE))
    site.save()
    assert [place.name for place in Station.objects.get().study.result.places] == ["Fence"]
    site.latitude = site.longitude = None
    with pytest.raises(ValidationError, match="needs coordinates"):
        site.save()


def test_the_station_form_leaves_the_places_alone(engineer, placed):
    edited = form_data(placed, **KANSAS, power_w="50", places="")
    assert engineer.post(f"/stations/{placed.pk}/edit/", edited).status_code == 302
    assert engineer.post("/stations/new/", form_data(name="Second")).status_code == 302
    assert names() == ["Balcony"]
    cleared = engineer.post(f"/stations/{placed.pk}/edit/", form_data(Station.objects.first()))
    assert "A site with places needs coordinates" in cleared.text


def test_a_station_that_moves_leaves_the_places_behind(engineer, placed):
    data = form_data(placed, **KANSAS, site="Butte")
    page = engineer.post(f"/stations/{placed.pk}/edit/", data, follow=True).text
    assert "places stay with “Mesa”" in page
    assert (names(), names("Butte")) == (["Balcony"], [])


def test_an_edit_that_crosses_one_of_the_places_keeps_both(engineer, placed):
    url, data = f"/stations/{placed.pk}/edit/", form_data(placed, **KANSAS, power_w="50")
    opened = engineer.get(f"/sites/{placed.site.pk}/edit/").context["form"].initial
    placed.site.places = collection(BALCONY, FENCE)
    placed.site.save()
    crossed = engineer.post(url, data)
    assert crossed.status_code == 409
    assert "Place “Fence”" in crossed.text
    assert "FeatureCollection" not in crossed.text
    data["fingerprint"] = crossed.context["fingerprint"]
    assert engineer.post(url, data).status_code == 302
    saved = engineer.post(f"/sites/{placed.site.pk}/edit/", opened | {"city": "Lyons"})
    assert saved.status_code == 302
    assert names() == ["Balcony", "Fence"]


def test_the_admin_edits_them_and_an_older_program_leaves_them(admin, placed):
    url, data = f"/admin/stations/site/{placed.site.pk}/change/", {"name": "Mesa", **KANSAS}
    assert admin.post(url, data).status_code == 302
    assert names() == ["Balcony"]
    opened = admin.get(url).context["adminform"].form.initial["opened"]
    assert admin.post(url, data | {"places": collection(FENCE)}).status_code == 302
    crossed = admin.post(url, data | {"places": collection(BALCONY), "opened": opened})
    assert "the places have changed, and are now “Fence”" in crossed.text
    assert names() == ["Fence"]


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_more_than_a_cell_can_hold_is_exported_and_imported_unchanged(engineer, file_format):
    def house(number):
        ring = [cmath.rect(4, corner * cmath.tau / 20) + 10 * number + 900j for corner in range(20)]
        return feature(f"=“{number}” é, " + "x" * 100, *((z.real, z.imag) for z in ring))

    text = stored(**KANSAS, places=collection(*map(house, range(50)))).site.places
    assert len(text) > 32_767
    content = b"".join(engineer.get(f"/stations/export.{file_format}").streaming_content)
    assert [entry.record.values["places"] for entry in read_sheet(content).entries] == [text]


def test_an_import_previews_them_by_name_and_a_sheet_without_them_keeps_them(placed):
    assert not plan_import(sheet(USUAL)).has_work
    (site,) = plan_import(sheet(USUAL | {"places": collection(FENCE)})).changed_sites
    assert [each.label for each in site.differences] == ["Place “Balcony”", "Place “Fence”"]
