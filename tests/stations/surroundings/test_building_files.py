import gzip
import io
import json
import zipfile

import numpy as np
import pytest
import shapefile
from pyproj import CRS

from stations.inputs.parsers.base import ParseError
from stations.surroundings.building_files import read_buildings
from tests.support import ground
from tests.support.ground import CORNERS, area_of, block, buildings_file

BOX = (100, -5, 110, 5)


def buildings(content):
    file = read_buildings("town", content, area_of())
    return file, list(file.buildings(*file.guess()))


def kml(value):
    corners = " ".join(f"{x},{y}" for x, y in ground.converted(ground.ring(*BOX)))
    return (
        f'<kml><Placemark><ExtendedData><Data name="Height_ft"><value>{value}</value></Data>'
        "</ExtendedData><Polygon><outerBoundaryIs><LinearRing><coordinates>"
        f"{corners}</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark></kml>"
    ).encode()


LINES = "\n".join(map(json.dumps, [block(BOX, height=7.62), *CORNERS])).encode()
IN_UTM = {"properties": {"name": "urn:ogc:def:crs:EPSG::26911"}}


@pytest.mark.parametrize(
    "content",
    [
        lambda: buildings_file(block(BOX, HEIGHT="25 ft")),
        lambda: buildings_file(block(BOX, ground.UTM, height=7.62), crs=IN_UTM),
        lambda: LINES,
        lambda: b"\x1e" + LINES.replace(b"\n", b"\r\n\x1e"),
        lambda: gzip.compress(LINES),
        lambda: kml(25),
        lambda: ground.zipped_shapefile({BOX: 7.62}, ground.STATE_PLANE_FEET, "HeightM", "shx"),
        lambda: ground.zipped_shapefile({BOX: 25}, ground.STATE_PLANE_FEET, "BLDG_HT"),
    ],
)
def test_one_building_in_each_format(content):
    _, (building,) = buildings(content())
    expected = np.array(sorted(ground.converted(ground.ring(*BOX)[:-1])))
    assert building.height_m == 7.62
    assert np.array(sorted(building.outlines[0])) == pytest.approx(expected, abs=2e-7)


@pytest.mark.parametrize(
    ("properties", "expected"),
    [
        ({"height": -1, "confidence": 0.9}, (10, "assumed")),
        ({"height": None, "num_floors": 4}, (14, "floors")),
        ({"building:levels": "2;3", "ele": "1400"}, (10.5, "floors")),
        ({"height": "12,5", "building:levels": "9"}, (12.5, "given")),
        ({"min_height": 4, "area": 100}, (10, "assumed")),
        ({"roof:height": 2, "maxheight": 3, "building:levels": 9}, (31.5, "floors")),
        ({"avg_height": 4, "max_height": 12}, (12, "given")),
        ({"height_mean": 4, "height": 12}, (12, "given")),
        ({"tags": {"height": "30"}}, (30, "given")),
        ({"other_tags": '"building:levels"=>"4"'}, (14, "floors")),
        ({"HEIGHT_FT": "1,050"}, (320.04, "given")),
    ],
)
def test_heights(properties, expected):
    _, (building,) = buildings(buildings_file(block(BOX, **properties)))
    assert (building.height_m, building.source) == expected


def test_an_attribute_that_a_file_has_gained_is_read():
    def again(before, after):
        old, new = (buildings(buildings_file(block(BOX, **each)))[0] for each in (before, after))
        return next(new.buildings(*new.guess(old.layer(*old.guess())[0]))).height_m

    assert again({"levels": 1}, {"levels": 1, "height": 40}) == 40
    assert again({"height": 4}, {"height": -1, "levels": 10}) == 35


def test_a_height_that_is_too_great_is_pointed_out():
    file, _ = buildings(buildings_file(block(BOX, height=1200)))
    assert "over 1,000 m, taken as unknown: 1." in file.summary("height", "m", "")
    assert "unknown" not in file.summary("height", "ft", "")


def test_those_within_the_reach_and_a_margin_are_kept_from_the_nearest():
    blocks = [block((x, 0, x + 9, 9), name=f"At {x}") for x in (239, 237, 20)]
    point = {"type": "Point", "coordinates": ground.converted([(5, 5)])[0]}
    file, kept = buildings(buildings_file(*blocks, {"type": "Feature", "geometry": point}))
    assert [each.title for each in kept] == ["Building 1 (At 20)", "Building 2 (At 237)"]
    assert file.notices[0].startswith("1 of its shapes near the site")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: buildings_file(block((7000, 0, 7010, 9))), r"7\.0 km from the site"),
        (lambda: buildings_file(block(BOX, ground.UTM)), "not in degrees"),
        (lambda: buildings_file(), "no outlines"),
        (lambda: LINES[:-9], "breaks off at line 3"),
        (lambda: ground.zipped_shapefile({BOX: 9}, ground.UTM, "H", leave_out="prj"), "no .prj"),
        (lambda: b"<kml><NetworkLink><name>All</name></NetworkLink></kml>", "“All” is only a link"),
        (lambda: buildings_file(crs={"properties": {"name": "+init=other:1"}}), "cannot be placed"),
    ],
)
def test_buildings_that_are_refused(content, cause):
    with pytest.raises(ParseError, match=cause):
        buildings(content())


def test_each_building_gives_the_height_that_it_has():
    blocks = [
        block((x, 0, x + 9, 9), **each)
        for x, each in ((20, {"height_ft": 10}), (40, {"height": 30}), (60, {"height": 9}))
    ]
    assert [each.height_m for each in buildings(buildings_file(*blocks))[1]] == [3.048, 30, 9]


def zipped(**files):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, each in files.items():
            archive.writestr(name.replace("_", "."), each)
    return content.getvalue()


def test_only_the_layer_of_buildings_that_is_read_whole_says_how_far_they_go():
    town, index = buildings_file(block(BOX)), buildings_file(*CORNERS)
    file, _ = buildings(zipped(town_geojson=town, index_geojson=index))
    assert file.bounds[2] - file.bounds[0] < 0.001
    assert "“town.geojson”, “index.geojson”" in file.notices[0]
    model = b"<kml><Placemark><Model/></Placemark></kml>"
    file, _ = buildings(zipped(a_kml=model, town_json=buildings_file(block(BOX), *CORNERS)))
    assert (file.bounds, "3D models" in file.notices[0]) == ((0, 0, 0, 0), True)


@pytest.mark.parametrize(
    ("tags", "is_whole"),
    [
        ({"height": 40}, False),
        ({"building": "yes"}, False),
        ({"highway": "x"}, True),
        ({"building": "no"}, True),
        ({"natural": "tree_row", "height": 12}, True),
    ],
)
def test_a_building_that_is_an_open_line_leaves_the_file_incomplete(tags, is_whole):
    line = {"type": "LineString", "coordinates": ground.converted(ground.ring(*BOX)[:-1])}
    feature = {"type": "Feature", "properties": tags, "geometry": line}
    file, _ = buildings(buildings_file(feature, *CORNERS))
    assert any(file.bounds) == is_whole


def test_a_ring_of_two_points_does_not_spoil_a_shapefile():
    files = {ending: io.BytesIO() for ending in ("shp", "dbf")}
    corners = ground.converted([*ground.ring(*BOX), (60, 0), (61, 1)], ground.UTM)
    with shapefile.Writer(**files) as writer:
        writer.field("height", "N")
        writer.shape(shapefile.Shape(shapefile.POLYGON, corners, [0, 5]))
        writer.record(9)
    parts = {f"a_{ending}": each.getvalue() for ending, each in files.items()}
    _, (building,) = buildings(zipped(**parts, a_prj=CRS(ground.UTM).to_wkt("WKT1_ESRI")))
    assert (building.height_m, len(building.outlines[0])) == (9, 4)


def test_a_shapefile_with_too_few_records_is_refused():
    one, two = (
        zipfile.ZipFile(io.BytesIO(ground.zipped_shapefile(boxes, ground.UTM, "H")))
        for boxes in ({BOX: 9}, {BOX: 9, (0, 30, 9, 39): 9})
    )
    files = {
        f"a_{e}": (one if e == "dbf" else two).read(f"County/Footprints.{e}")
        for e in ("shp", "dbf", "prj")
    }
    with pytest.raises(ParseError, match="is damaged"):
        buildings(zipped(**files))


def test_the_summary_counts_the_heights_from_another_attribute():
    file, _ = buildings(buildings_file(block(BOX, height=9), block((60, 0, 70, 9), height_ft=30)))
    assert "Heights taken from another attribute: 1." in file.summary("height", "m", "")
