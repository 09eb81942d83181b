import gzip
import io
import json
import zipfile

import numpy as np
import pytest
import rasterio
import shapefile
from django.core.management import CommandError
from pyproj import CRS

from stations.inputs.parsers.base import ParseError
from stations.surroundings.building_files import read_buildings
from stations.surroundings.packing import terrain_of
from stations.surroundings.terrain_files import read_terrain
from tests.support import cases, ground
from tests.support.ground import CORNERS, area_of, block, buildings_file, flat, terrain_file

BOX = (100, -5, 110, 5)


def read(path, unit=""):
    return read_terrain([(path.name, path)], area_of(), unit)


def srtm(path):
    """It rises by 1 m a cell toward the east, and the site is 240 cells from its western edge."""
    heights = np.tile(np.arange(1201) + 1000, (1201, 1))
    heights[599, 241] = -32768
    path.write_bytes(heights.astype(">i2").tobytes())
    return path


def test_an_srtm_tile_zipped_or_not(tmp_path):
    tile = srtm(tmp_path / "N39W120.hgt")
    with zipfile.ZipFile(tmp_path / "tile.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(tile, "data/n39w120.hgt")
    plain, zipped = read(tile), read(tmp_path / "tile.zip")
    assert (plain.ground_m, plain.content) == (pytest.approx(1240, abs=0.01), zipped.content)
    assert "coarse" in plain.layer.warnings[0]
    assert terrain_of(plain.content).is_whole(np.zeros((1, 2)), 200)  # its void is filled


@pytest.mark.parametrize(
    ("options", "unit", "meters", "is_told"),
    [
        ({}, "", 1400, True),
        ({}, "ft", 426.72, True),
        ({"unit": "US survey foot"}, "", 426.72, False),
        ({"crs": "EPSG:26911+6360"}, "", 426.72, False),
        ({"crs": ground.STATE_PLANE_FEET}, "", 426.72, True),
        ({"crs": "EPSG:3423+5703"}, "", 1400, False),
    ],
)
def test_the_unit_of_the_elevations(tmp_path, options, unit, meters, is_told):
    found = read(terrain_file(tmp_path / "a.tif", flat, cell_m=3, **options), unit)
    assert (found.ground_m, len(found.notices) > 1) == (pytest.approx(meters), is_told)


def test_a_chosen_unit_that_the_file_contradicts_is_pointed_out(tmp_path):
    found = read(terrain_file(tmp_path / "a.tif", flat, unit="metre"), "ft")
    assert "says that it is in m, and is read in ft" in found.layer.warnings[0]


def test_only_the_window_is_kept(tmp_path):
    layer = read(terrain_file(tmp_path / "a.tif", flat, box=(-900, -900, 900, 900))).layer
    assert (layer.radius_m, layer.cell_m, layer.warnings) == (238, 2, ())
    assert 238**2 < layer.cell_count < 250**2


def test_a_surface_with_roofs_is_pointed_out(tmp_path):
    def roofs(east, north):
        return 1400 + 8 * ((east % 40 < 15) & (north % 40 < 15))

    assert "trees and roofs" in read(terrain_file(tmp_path / "a.tif", roofs)).layer.warnings[0]


def picture(path):
    with rasterio.open(terrain_file(path, flat)) as file:
        profile = file.profile | {"count": 3, "dtype": "uint8", "nodata": None}
    rasterio.open(path, "w", **profile).close()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (picture, "is a picture"),
        (lambda p: p.write_bytes(b"\x89PNG\r\n"), "is a picture"),
        (lambda p: p.write_text("<VRTDataset><SourceFilename>b.tif"), "no GeoTIFF or .hgt"),
        (lambda p: p.write_bytes(terrain_file(p, flat).read_bytes()[:9000]), "damaged or cut"),
        (lambda p: p.write_bytes(b""), "no GeoTIFF"),
        (srtm, "needs its own name"),
        (lambda p: terrain_file(p, flat, box=(4900, -100, 5100, 100)), r"W, 5\.0 km from the site"),
        (
            lambda p: terrain_file(p, flat, box=(50, -100, 250, 100)),
            "no elevation under an antenna",
        ),
        (lambda p: terrain_file(p, lambda e, n: 25 * (e > 60)), "zeros are taken for voids"),
        (lambda p: terrain_file(p, flat, unit="cm"), "is in “cm”"),
        (lambda p: terrain_file(p, lambda e, n: np.nan), "no elevation under an antenna"),
    ],
)
def test_terrain_that_is_refused(tmp_path, make, cause):
    make(tmp_path / "a.tif")
    with pytest.raises(ParseError, match=cause):
        read(tmp_path / "a.tif")


def test_no_file_beside_it_is_read(tmp_path):
    path = terrain_file(tmp_path / "a.tif", flat)
    scaled = '<PAMDataset><PAMRasterBand band="1"><Scale>2</Scale></PAMRasterBand></PAMDataset>'
    (tmp_path / "a.tif.aux.xml").write_text(scaled)
    assert read(path).ground_m == 1400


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


@pytest.mark.parametrize("void", [0, -99])
def test_a_void_that_the_file_does_not_declare(tmp_path, void):
    path = terrain_file(tmp_path / "a.tif", lambda e, n: np.where(e > 60, void, 1400), nodata=None)
    assert not terrain_of(read(path).content).is_whole(np.zeros((1, 2)), 100)


def merged(*paths, area=None):
    read = read_terrain([(each.name, each) for each in paths], area or area_of())
    return terrain_of(read.content)


def test_a_collar_of_zeros_hides_no_other_tile_and_is_not_resampled(tmp_path):
    def collared(name, **options):
        return terrain_file(tmp_path / name, lambda e, n: 1400 * (e < 60), nodata=None, **options)

    far = np.array([[110.0, 0]])
    hill = terrain_file(tmp_path / "hill.tif", lambda e, n: 1408, box=(40, -300, 300, 300))
    assert merged(collared("a.tif"), hill).at(far) == 1408
    fine = terrain_file(tmp_path / "fine.tif", flat, box=(-300, -300, 30, 300))
    assert np.isnan(merged(fine, collared("b.tif", cell_m=10, crs=4326)).at(far))


@pytest.mark.parametrize("slope", [0, 0.3])
def test_zero_is_ground_beside_a_shore(tmp_path, slope):
    terrain = merged(terrain_file(tmp_path / "a.tif", lambda e, n: np.maximum(slope * (60 - e), 0)))
    assert terrain.at(np.array([[110.0, 0]])) == 0
    assert terrain.is_whole(np.zeros((1, 2)), 200)


@pytest.mark.parametrize("slope", [0.1, 0.8])
def test_a_collar_of_zeros_near_a_shore_hides_no_other_tile(tmp_path, slope):
    def hill(east, north):
        return np.maximum(slope * (east + 50), 0)

    west = terrain_file(
        tmp_path / "a.tif",
        lambda e, n: hill(e, n) * (e < 60),
        nodata=None,
        box=(-300, -300, 80, 300),
    )
    east = terrain_file(tmp_path / "b.tif", hill, box=(40, -300, 300, 300))
    found = merged(west, east).at(np.array([[-100.0, 0], [70, 0]]))
    assert found == pytest.approx([0, 120 * slope], abs=0.05)


@pytest.mark.parametrize("cell_m", [5, 10])
def test_resampling_does_not_raise_the_ground_under_an_antenna(tmp_path, cell_m):
    def slope(east, north):
        return 1400 + 0.25 * east

    own = terrain_file(tmp_path / "a.tif", slope, cell_m=cell_m, crs=4326)
    finer = terrain_file(tmp_path / "b.tif", slope, cell_m=3, box=(150, -300, 300, 300))
    area = area_of(ground.dish(), ground.dish(at=(40, 7)))
    at_antennas = merged(own, finer, area=area).at(np.array(area.antennas))
    assert at_antennas == pytest.approx([1400, 1410], abs=0.02)


@pytest.mark.parametrize("seam", [2600, 2601, 2602])
def test_the_coarser_grid_keeps_a_bank_at_the_seam_of_two_tiles(tmp_path, seam):
    def tile(west, east):
        return terrain_file(
            tmp_path / f"{east}.tif",
            lambda e, n: 1400 + 8 * (abs(e - seam - 1) < 1),
            box=(west, -50, east, 50),
            cell_m=1,
            crs=ground.LOCAL,
        )

    area = area_of(ground.dish(diameter_m=9, band={"gain_dbi": 60.5, "power_w": 750}))
    terrain = merged(tile(-50, seam), tile(seam, 3400), area=area)
    assert terrain.at(np.array([[seam + 1.0, 0]])) == 1408


def test_a_second_tile_keeps_its_crests_and_is_checked_against_the_first(tmp_path):
    def tiles(*made):
        return read_terrain([(each.name, each) for each in made], area_of(), stated_m=427)

    near = terrain_file(tmp_path / "near.tif", flat, box=(-40, -40, 40, 40))
    ridge = terrain_file(tmp_path / "b.tif", lambda e, n: 1400 + 6 * (abs(e - 101) < 1), crs=4326)
    along = np.column_stack([np.linspace(90, 110, 2000), np.zeros(2000)])
    assert terrain_of(tiles(ridge, near).content).at(along).max() == pytest.approx(1406, abs=0.03)
    layer = tiles(near, terrain_file(tmp_path / "c.tif", lambda e, n: 1376, cell_m=30)).layer
    assert (layer.cell_m, layer.far_cell_m) == (2, 30)
    for words in (
        "the site’s elevation is 427 m",
        "“c.tif” is 24 m lower",
        "Cells of 30 m are coarse",
    ):
        assert words in " ".join(layer.warnings)


def test_tiles_side_by_side_in_two_units_are_refused(tmp_path):
    west = terrain_file(tmp_path / "a.tif", lambda e, n: 1400 / 0.3048, box=(-300, -300, 20, 300))
    east = terrain_file(tmp_path / "b.tif", flat, box=(20, -300, 300, 300))
    with pytest.raises(ParseError, match="is 3,193 m lower than the tile that it meets"):
        merged(west, east)


@pytest.mark.parametrize(("cell_m", "step_m"), [(2, 4), (10, 10), (30, 30)])
def test_tiles_that_overlap_are_held_to_one_datum(tmp_path, cell_m, step_m):
    west = terrain_file(tmp_path / "a.tif", flat, cell_m=cell_m, box=(-300, -300, 120, 300))
    east = terrain_file(
        tmp_path / "b.tif", lambda e, n: 1400 + step_m, cell_m=cell_m, box=(30, -300, 300, 300)
    )
    layer = read_terrain([("a.tif", west), ("b.tif", east)], area_of()).layer
    assert f"“b.tif” is {step_m} m higher" in layer.warnings[0]


def test_a_steep_slope_across_a_seam_is_no_step(tmp_path):
    tiles = [
        (name, terrain_file(tmp_path / name, lambda e, n: 1400 + 0.8 * e, cell_m=10, box=box))
        for name, box in (("a.tif", (-300, -300, 20, 300)), ("b.tif", (20, -300, 300, 300)))
    ]
    assert "it meets" not in " ".join(read_terrain(tiles, area_of()).layer.warnings)


@pytest.fixture
def arguments(tmp_path):
    row = (
        {"site": "S", "name": "A", "measures": " ".join(ground.MEASURES)}
        | ground.DISH
        | ground.BAND
    )
    (sheet := tmp_path / "a.csv").write_text(f"{','.join(row)}\n{','.join(map(str, row.values()))}")
    (town := tmp_path / "town.json").write_bytes(buildings_file(block(BOX, height=4), *CORNERS))
    tiles = (
        terrain_file(
            tmp_path / f"{n}.tif", lambda east, north: 1400 + 0.03 * np.minimum(east, 50), box=box
        )
        for n, box in enumerate([(-300, -300, 20, 300), (20, -300, 300, 300)])
    )
    return [sheet, "--buildings", town, *(each for path in tiles for each in ("--terrain", path))]


def test_the_command_gives_the_sites_surroundings(arguments):
    found = json.loads(cases.command("calc", *arguments, "--json")[0])
    (site,), (station,) = found["sites"], found["stations"]
    assert site["surroundings"] == {
        "covers": True,
        "terrain_keep_out_m": pytest.approx(ground.ramp_keep_out_m(0.03), rel=0.004),
        "buildings_over": 0,
        "highest_building_share_of_limit": pytest.approx(0.02004, rel=1e-3),
    }
    assert (
        site["conditions"]
        == station["conditions"]
        == ["keep_out", "surroundings", "worker_keep_out"]
    )
    assert station["keep_out_m"]["uncontrolled"] == pytest.approx(ground.ramp_keep_out_m(0))
    assert cases.as_json("calc", arguments[0])["sites"][0]["surroundings"] is None
    # The condition's keep-out reaches as far as the ramp is over the limit, 38.43 m.
    assert "outside the keep-out of 38." in cases.command("calc", *arguments)[0]


def test_the_command_on_nad27_and_without_coordinates(arguments):
    header, row = arguments[0].read_text().split("\n")
    arguments[0].write_text(f"{header},datum\n{row},NAD27")
    (station,) = json.loads(cases.command("calc", *arguments, "--json")[0])["stations"]
    assert (station["standing"], station["findings"][0]["code"]) == ("incomplete", "datum_mismatch")
    arguments[0].write_text(f"{header}\n{row.replace('39.5,-119.8', ',')}")
    with pytest.raises(CommandError, match="S: Terrain and buildings need the site’s coordinates"):
        cases.command("calc", *arguments)
