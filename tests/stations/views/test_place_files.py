"""Places from KML, KMZ and GeoJSON files, through the preview."""

import io
import json
import shutil
import subprocess
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from stations.inputs.geojson import places_of
from stations.models import Site
from stations.sheets.importing import apply_import, plan_import
from tests.support import cases
from tests.support.places import BALCONY, FENCE, KANSAS, collection, feature
from tests.support.stations import USUAL, sheet, stored

EARTH = (cases.FOLDER / "maps" / "google-earth.kml").read_bytes()
IN_MAC_ROMAN = EARTH.decode().replace("UTF-8", "macintosh").encode("mac_roman")


@pytest.fixture
def url(db):
    return f"/sites/{stored(**KANSAS, ground_elevation_m=515).site_id}/places/upload/"


def preview(client, url, content):
    content = content.encode() if isinstance(content, str) else content
    return client.post(url, {"file": SimpleUploadedFile("map", content)})


def confirm(client, url, shown, **changes):
    return client.post(url, shown.context["form"].data | changes)


def saved():
    places = places_of(Site.objects.get().places)
    return [(p.name, p.kind, p.shape, len(p.corners), p.height_m) for p in places]


def zipped(**files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for stem, each in files.items():
            archive.writestr(f"{stem}.kml", each)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [EARTH, zipped(doc=EARTH), b"\r\n" + EARTH, EARTH.decode().encode("utf-16"), IN_MAC_ROMAN],
    ids=["kml", "kmz", "blank line", "utf-16", "declared"],
)
def test_folders_labels_altitudes_and_open_rings(engineer, url, content):
    shown = preview(engineer, url, content)
    assert "they have no point, line or polygon: Drive." in shown.text
    assert saved() == []
    assert confirm(engineer, url, shown, **{"height_m-3": "10 ft"}).status_code == 302
    assert saved() == [
        ("Fence", "fence", "outline", 5, 0),
        ("Café <annex>", "public", "outline", 4, 12),
        ("Balcony", "public", "point", 1, 3.048),
        ("Lookout", "public", "point", 1, 20),
    ]


@pytest.mark.skipif(not shutil.which("ogr2ogr"), reason="GDAL is not installed.")
@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("out.kml", ["-f", "KML"]),
        ("out.kmz", ["-f", "LIBKML"]),
        ("out.geojson", ["-nlt", "PROMOTE_TO_MULTI", "-dim", "XYZ", "-a_srs", "EPSG:4269"]),
    ],
)
def test_what_gdal_writes_for_qgis(engineer, url, tmp_path, name, options):
    (tmp_path / "in.geojson").write_text(collection(FENCE, BALCONY))
    subprocess.run(["ogr2ogr", *options, name, "in.geojson"], cwd=tmp_path, check=True)
    confirm(engineer, url, preview(engineer, url, (tmp_path / name).read_bytes()))
    assert saved() == [("Fence", "fence", "outline", 4, 0), ("Balcony", "public", "point", 1, 8)]


def point(coordinates):
    return (
        f"<kml><Placemark><Point><coordinates>{coordinates}</coordinates></Point></Placemark></kml>"
    )


UTM = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32614"}}
REFUSED = {
    "latitude and longitude swapped": point("38.5,-98.2"),
    "is not in degrees": point("569760,4261560"),
    "cannot be placed on the earth": collection(BALCONY, crs={"properties": {"name": "EPSG:1"}}),
    "is not a longitude, a latitude": point("-98.2;38.5"),
    "is not a longitude and a latitude": point("nan,38.5"),
    "crosses itself": collection(feature("Bow", (0, 0), (9, 9), (9, 0), (0, 9))),
    "There are 51 places": collection(*(feature(n, (n, 9)) for n in range(51))),
    "201 shapes": collection(*[BALCONY] * 201),
    "over 5 MB of shapes": zipped(doc=b" " * 6_000_000),
    "archive is damaged": zipped(doc=EARTH)[:200],
    "not well-formed KML": EARTH[:900],
    "declares XML entities": '<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>',
    "holds too much": "<kml>" + "<Folder>" * 100,
    "XML of the kind “gpx”": "<gpx/>",
    "no point, line or polygon": "<kml><NetworkLink/></kml>",
    "not KML, KMZ, GeoJSON or a zipped shapefile": b"\x89PNG",
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_fault_is_named(engineer, url, cause):
    assert cause in preview(engineer, url, REFUSED[cause]).text


def test_a_faulty_shape_stops_the_rest_until_it_is_left_out(engineer, url):
    shown = preview(engineer, url, collection(feature("Far", (60_000, 0)), BALCONY))
    assert "60.0 km from the site" in confirm(engineer, url, shown).text
    assert saved() == []
    confirm(engineer, url, shown, **{"wanted-0": ""})
    confirm(engineer, url, shown, **{"wanted-0": ""})
    assert [each[0] for each in saved()] == ["Balcony"]
    confirm(engineer, url, preview(engineer, url, collection(FENCE)), replace="on")
    assert [each[0] for each in saved()] == ["Fence"]


def test_replacing_stops_at_a_place_that_someone_added_meanwhile(engineer, admin, url):
    mine = preview(engineer, url, collection(FENCE))
    confirm(admin, url, preview(admin, url, collection(BALCONY)))
    slip = {"replace": "on", "seen": mine.context["seen"], "height_m-0": "abc"}
    again = confirm(engineer, url, mine, **slip)
    crossed = confirm(engineer, url, mine, replace="on", seen=again.context["seen"])
    assert "changed the places meanwhile, to: “Balcony”" in crossed.text
    assert [place[0] for place in saved()] == ["Balcony"]
    confirm(engineer, url, mine, replace="on", seen=crossed.context["seen"])
    assert [place[0] for place in saved()] == ["Fence"]


def test_a_sheets_outline_without_a_height_is_warned_of_once(engineer):
    tower = feature("Tower", (-5, -30), (5, -30), (5, -20), (-5, -20))
    row = USUAL | KANSAS | {"places": collection(tower)}
    apply_import(plan := plan_import(sheet(row, row | {"name": "Second"})), by="ed")
    (notice,) = plan.sheet.table.notices
    assert "“Tower” on the ground. A building needs its height_m." in notice
    assert "taken as open ground" in engineer.get(Site.objects.get().get_absolute_url()).text


def candidates(client, url, content):
    return [
        (c.name, c.kind, c.height) for c in preview(client, url, content).context["form"].candidates
    ]


@pytest.mark.parametrize(
    ("properties", "height"),
    [({"Height_ft": 26}, "26 ft"), ({"building:levels": "6"}, "21"), ({"height": -1}, "")],
)
def test_heights_in_feet_and_in_floors(engineer, url, properties, height):
    point = BALCONY | {"properties": properties}
    assert candidates(engineer, url, collection(point)) == [("Place 1", "public", height)]


def test_geojson_lines_and_nad83_2011(engineer, url):
    expected = candidates(engineer, url, collection(FENCE, BALCONY))
    lines = "\n".join(map(json.dumps, (FENCE, BALCONY)))
    named = collection(FENCE, BALCONY, crs={"properties": {"name": "urn:ogc:def:crs:EPSG::6319"}})
    assert len(expected) == 2
    assert candidates(engineer, url, lines) == candidates(engineer, url, named) == expected


def test_a_linked_layer_is_named_unless_the_archive_has_it(engineer, url):
    link = "<NetworkLink><name>Roofs</name><Link><href>roofs.kml</href></Link></NetworkLink>"
    linking = EARTH.replace(b"</Document>", f"{link}</Document>".encode())
    assert "“Roofs” is only a link" in preview(engineer, url, linking).text
    assert "only a link" not in preview(engineer, url, zipped(doc=linking, roofs=EARTH)).text


@pytest.mark.parametrize("ending", ["kml", "geojson"])
def test_the_products_own_file_comes_back_without_its_contours(engineer, url, ending):
    balcony = BALCONY | {
        "properties": {"name": "A <b> & c", "kind": "occupational", "height_m": 8.5}
    }
    confirm(engineer, url, preview(engineer, url, collection(FENCE, balcony)))
    before = saved()
    own = engineer.get(url.replace("places/upload/", f"zones.{ending}")).getvalue()
    assert confirm(engineer, url, preview(engineer, url, own), replace="on").status_code == 302
    assert (saved(), len(before)) == (before, 2)


@pytest.mark.parametrize("name", ["absolute", "relativeToGround"])
def test_an_attribute_named_like_an_altitude_is_not_one(engineer, url, name):
    point = {"type": "Point", "coordinates": [-98.2, 38.4998]}
    shape = {"type": "Feature", "properties": {"name": "Gate", name: "yes"}, "geometry": point}
    confirm(engineer, url, preview(engineer, url, json.dumps(shape)))
    assert saved() == [("Gate", "public", "point", 1, 0)]
