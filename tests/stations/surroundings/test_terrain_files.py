import zipfile

import numpy as np
import pytest
import rasterio

from stations.inputs.parsers.base import ParseError
from stations.surroundings.packing import terrain_of
from stations.surroundings.terrain_files import read_terrain
from tests.support import ground
from tests.support.ground import area_of, flat, terrain_file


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
        (srtm, "needs its original name"),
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
