"""The map and the section as figures, and the contours and places in the map files."""

import json
import math
import os
import re
import shutil
import subprocess

import pytest
import shapely
from shapely.geometry import shape

from reports.documents.maps.files import FORMATS
from reports.templatetags.maps import map_contours, site_maps, worst_section
from tests.reports.documents.test_figures import Figure, meters_per_unit
from tests.support.sites import (
    KANSAS,
    TRUCK,
    at,
    box,
    farm,
    lon_lat,
    place,
    site_of,
    truck_site,
    with_places,
)

LOW = TRUCK | {"center_height_m": 2}  # its beam clears a head at 1.2/sin 20° = 3.509 m


def maps(site):
    return [Figure(floor["figure"]) for floor in site_maps(site)["floors"]]


def closer(figure):
    """A mark that both views have is then the closer view's."""
    figure.marks = {
        each.get("data-mark"): each for each in figure.root[::-1] if each.get("data-mark")
    }
    scales = [each for each in figure.root if each.get("data-mark", "").startswith("scale")]
    for other in scales[1:]:
        if other.get("data-mark") != scales[0].get("data-mark"):
            del figure.marks[other.get("data-mark")]
    return figure


def drawn(figure, mark):
    pairs = re.findall(r"([-0-9.]+),([-0-9.]+)", figure.marks[mark].get("d"))
    return [(float(x), float(y)) for x, y in pairs]


def test_the_map_is_to_scale_with_north_up():
    (figure,) = map(closer, maps(site_of(LOW, **with_places(place("Porch", (6, -8))))))
    ((x, y),), scale = figure.points("antenna 1"), meters_per_unit(figure)
    porch = shapely.Polygon(figure.points("place Porch")).centroid
    assert ((porch.x - x) * scale, (y - porch.y) * scale) == pytest.approx((6, -8), abs=0.02)
    reach = [math.dist(point, (x, y)) * scale for point in drawn(figure, "over 5")]
    assert (min(reach), max(reach)) == pytest.approx((3.509, 3.509), rel=0.03)
    figure.assert_labels_are_apart()


def test_a_far_place_does_not_shrink_the_zone_at_the_antenna():
    (figure,) = map(closer, maps(site_of(LOW, **with_places(place("Ridge", (30_000, 0))))))
    xs = [x for x, _ in drawn(figure, "over 5")]
    assert max(xs) - min(xs) > 200
    assert {"place Ridge", "closer view"} <= figure.marks.keys()


def test_antennas_without_coordinates_share_a_spot_and_a_label():
    (figure,) = maps(site_of(LOW, LOW, LOW))
    assert "1–3" in [each.text for each in figure.root]
    assert "over 1" in figure.marks


def test_each_roof_level_has_a_map_and_a_harmless_one_says_so():
    roofs = [
        at(9 * n, 0) | {"roof_height_m": n * 60, "center_height_m": n * 60 + 2} for n in (1, 2)
    ]
    site = site_of(*roofs, **TRUCK | KANSAS)
    floors = site_maps(site)["floors"]
    assert [(each["height_m"], each["is_blank"]) for each in floors] == [
        (0, True),
        (60, False),
        (120, False),
    ]
    assert {each["surface"] for each in map_contours(site)} == {"roof"}


def test_a_farms_map_is_compact_and_numbers_every_antenna():
    (svg,) = (floor["figure"] for floor in site_maps(farm())["floors"])
    figure = Figure(svg)
    assert len(svg) < 100_000
    assert "All in view is over 20% of the public limit" in svg  # 26 × 2.4%
    assert set(map(str, range(1, 27))) <= {each.text for each in figure.root}
    assert {f"pointing {n}" for n in range(1, 27)} <= figure.marks.keys()
    figure.assert_labels_are_apart()


def test_the_section_shows_the_balconys_floor_under_the_beam():
    figure = Figure(worst_section(truck_site())["figure"])
    (near, floor), (far, _) = figure.read("floor")
    assert ((near + far) / 2, floor) == pytest.approx((15, 8), abs=0.02)
    (x0, y0), (x1, y1) = figure.read("axis")
    assert (y1 - y0) / (x1 - x0) == pytest.approx(math.tan(math.radians(20)), rel=0.01)


def test_a_places_name_stays_text():
    site = site_of(LOW, **with_places(place("<b>A & B</b>", (9, 0))))
    assert "<b>A & B</b>" in [each.text for each in maps(site)[0].root]
    assert "<b>" not in worst_section(site)["figure"]


def exported(site, ending):
    return FORMATS[ending][0]("Mesa", site.stations, site.result)


def with_every_shape():
    places = place("Porch", (0, -15), height_m=8), place("Path", (-10, 6), (10, 6))
    return site_of(LOW, **with_places(*places, box("Fence", -9, -9, 9, 5, kind="fence")))


def test_contours_and_places_follow_the_stations_features():
    features = json.loads(exported(with_every_shape(), "geojson"))["features"]
    kinds = [each["properties"]["kind"] for each in features]
    assert kinds == ["antenna", *["keep_out"] * 2, *["contour"] * 4, *["place", "worst_point"] * 3]
    assert all(
        features[1]["properties"].keys() - each["properties"].keys() <= {"keep_out_m"}
        for each in features[3:]
    )
    assert features[6]["properties"]["share_of_public_limit"] == 5
    zone = shape(features[6]["geometry"])
    assert zone.exterior.is_ccw
    assert [zone.contains(shapely.Point(lon_lat(east, 0))) for east in (3.45, 3.65)] == [
        True,
        False,
    ]
    assert [each["geometry"]["type"] for each in features[7::2]] == [
        "Point",
        "LineString",
        "Polygon",
    ]


def test_no_contours_are_written_if_an_antenna_could_be_anywhere():
    assert b"contour" not in exported(site_of(LOW | at(0, 0), LOW), "geojson")


def test_a_contour_across_the_180th_meridian_is_cut_there():
    site = site_of(LOW, latitude="16.8 S", longitude="179.9999 E")
    parts = shape(json.loads(exported(site, "geojson"))["features"][3]["geometry"]).geoms
    assert sorted(round(part.centroid.x) for part in parts) == [-180, 180]


@pytest.mark.skipif(not shutil.which("ogrinfo") and "CI" not in os.environ, reason="needs GDAL")
@pytest.mark.parametrize("ending", ["kml", "geojson"])
def test_gdal_reads_the_files(tmp_path, ending):
    (path := tmp_path / f"site.{ending}").write_bytes(exported(with_every_shape(), ending))
    run = subprocess.run(
        ["ogrinfo", "-ro", "-al", path], capture_output=True, text=True, check=True
    )
    assert not run.stderr
    found = re.findall(r"^  ((?:POINT|LINESTRING|POLYGON).*)", run.stdout, re.MULTILINE)
    assert len(found) == 13
    assert all(shapely.from_wkt(each).is_valid for each in found)
    assert shapely.from_wkt(found[7]).coords[0][:2] == pytest.approx(lon_lat(0, -15), abs=1e-7)
