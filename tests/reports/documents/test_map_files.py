"""Files are read back with fastkml and Shapely, and measured with GeographicLib."""

import io
import json

import fastkml
import pytest
from fastkml.utils import find_all
from geographiclib.geodesic import Geodesic
from shapely import Point, get_coordinates
from shapely.geometry import shape

from tests.support.stations import ARC, FENCED, NEVADA, stored

pytestmark = [pytest.mark.django_db, pytest.mark.parametrize("ending", ["kml", "geojson"])]


def shapes(client, station, ending):
    """The antenna, the public zone and the occupational zone."""
    content = client.get(f"/sites/{station.site_id}/zones.{ending}").content
    if ending == "geojson":
        features = json.loads(content)["features"]
        found = [each["geometry"] for each in features]
        is_contour = [each["properties"]["kind"] == "contour" for each in features]
    else:
        document = fastkml.KML.parse(io.BytesIO(content), validate=True)
        marks = list(find_all(document, of_type=fastkml.Placemark))
        found = [mark.geometry for mark in marks]
        is_contour = [mark.name.startswith("Over ") for mark in marks]
    found = [shape(each) for each in found]
    assert all(each.is_valid for each in found)
    return [each for each, skipped in zip(found, is_contour, strict=True) if not skipped]


def distances(antenna, zone):
    return [
        Geodesic.WGS84.Inverse(antenna.y, antenna.x, y, x)["s12"] for x, y in get_coordinates(zone)
    ]


def holds(zone, antenna, azimuth, meters):
    end = Geodesic.WGS84.Direct(antenna.y, antenna.x, azimuth, meters)
    return zone.intersects(Point(end["lon2"], end["lat2"]))


def test_the_sector_between_the_arc_limits(reviewer, ending):
    antenna, public, _ = shapes(reviewer, stored(**NEVADA, **ARC), ending)
    assert (antenna.x, antenna.y) == (-119.76242, 39.162)
    # 2.4/sin 14.56° − 0.2/tan 14.56° = 8.777 m
    reach = distances(antenna, public)
    assert (max(reach), min(reach)) == pytest.approx((8.777, 2.4), abs=0.005)
    assert all(holds(public, antenna, azimuth, 8.7) for azimuth in (110.21, 160, 214.21))
    assert holds(public, antenna, 110.21 - 15, 8.6)  # 2.2 m beside the eastern limit
    assert not holds(public, antenna, 110.21 - 18, 8.6)
    assert (holds(public, antenna, 340, 2.3), holds(public, antenna, 340, 2.5)) == (True, False)
    assert public.exterior.is_ccw


def test_south_of_the_equator_the_sector_passes_through_north(reviewer, ending):
    antenna, public, _ = shapes(reviewer, stored(**NEVADA | ARC | {"latitude": "39.162 S"}), ending)
    assert [holds(public, antenna, azimuth, 8) for azimuth in (330, 0, 60, 180)] == [True] * 3 + [
        False
    ]


def test_a_circle_across_the_180th_meridian_is_cut_there(reviewer, ending):
    antenna, public, _ = shapes(reviewer, stored(latitude="16.8 S", longitude="179.9999 E"), ending)
    assert distances(antenna, public) == pytest.approx(
        [25.251] * len(get_coordinates(public)), abs=0.01
    )
    assert [part.bounds[2] - part.bounds[0] < 0.001 for part in public.geoms] == [True, True]
    assert all(holds(public, antenna, azimuth, 25) for azimuth in (0, 90, 180, 270))


def test_a_zone_round_the_pole(reviewer, ending):
    antenna, public, _ = shapes(reviewer, stored(latitude="89.9999 S", longitude="10 E"), ending)
    assert all(holds(public, antenna, azimuth, 20) for azimuth in (0, 90, 181, 270))
    assert not holds(public, antenna, 181, 30)


def test_nad27_is_flagged_and_the_inventorys_view_is_kept(reviewer, ending):
    station = stored(**NEVADA, datum="NAD27", name="Old & <grid>")
    stored(site="Truck")
    assert "100 m or more" in reviewer.get(station.site.get_absolute_url()).text
    assert "100 m or more" in reviewer.get("/stations/").text
    text = reviewer.get(f"/stations/zones.{ending}?q=old").text
    assert "100 m or more" in text
    assert "Truck" not in text
    assert "no coordinates" in reviewer.get(f"/stations/zones.{ending}").text


def test_a_tracking_antenna_has_no_front(reviewer, ending):
    antenna, public, _ = shapes(reviewer, stored(**NEVADA, **ARC, tracking="yes"), ending)
    assert all(holds(public, antenna, azimuth, 8.7) for azimuth in range(0, 360, 30))


@pytest.mark.parametrize(
    ("latitude", "arc", "inside", "outside"),
    [
        ("40 N", ("100 W", "100 W"), [180], [0, 90, 140, 220, 270]),
        ("40 S", ("100 W", "100 W"), [0], [40, 90, 180, 270, 320]),
        ("0", ("40 W", "60 W"), [90], [0, 180, 270]),
        ("0", ("40 W", "160 W"), [90, 270], [0]),
        ("0 S", ("100 W", "160 W"), [270], [135]),
        ("0.5 S", ("40 W", "160 W"), [90, 0, 270], [180]),
    ],
)
def test_one_satellite_and_the_equator(reviewer, ending, latitude, arc, inside, outside):
    where = {"latitude": latitude, "longitude": "100 W", "min_elevation_deg": 10}
    station = stored(**where, arc_east_deg=arc[0], arc_west_deg=arc[1])
    antenna, public, _ = shapes(reviewer, station, ending)
    # 2.4/sin 10° − 0.2/tan 10° = 12.69 m
    assert [each for each in inside + outside if holds(public, antenna, each, 12.5)] == inside


def test_the_keep_outs_on_a_roof(reviewer, ending):
    station = stored(**NEVADA, roof_height_m=30, center_height_m=32, min_elevation_deg=30)
    antenna, public, _ = shapes(reviewer, station, ending)
    assert max(distances(antenna, public)) == pytest.approx(4.8, abs=0.005)  # 2.4/sin 30°
    text = reviewer.get(f"/stations/zones.{ending}").text
    assert ("public keep-out on the roof" if ending == "kml" else '"roof_keep_out_m": 4.8') in text
    assert '"keep_out_m"' not in text


def test_a_sites_keep_out_is_drawn_round_each_antenna(reviewer, ending):
    # Each gives 0.4 of the limit beside its beam, out to its far field at 0.6 × 1.2²/λ = 41.07 m.
    dish = {"diameter_m": 1.2, "gain_dbi": 43.2, "power_w": 160, "min_elevation_deg": 20}
    three = [stored(**NEVADA, **dish, name=name) for name in "ABC"]
    antenna, *zones = shapes(reviewer, three[0], ending)[:4]
    assert max(distances(antenna, zones[-1])) == pytest.approx(41.07, abs=0.005)
    text = reviewer.get(f"/sites/{three[0].site_id}/zones.{ending}").text
    assert text.count("keep-out, 41.07 m" if ending == "kml" else '"site_keep_out_m": 41.06') == 3


def test_a_site_whose_stations_are_retired_has_an_empty_map(reviewer, ending):
    assert shapes(reviewer, stored(**NEVADA, status="retired"), ending) == []


def test_the_sites_keep_out_for_workers_is_drawn(reviewer, ending):
    gateway = {"diameter_m": 1.85, "frequency_mhz": 28750, "gain_dbi": 52.6, "power_w": 50}
    gateway |= {"radome_loss_db": 0.5, "min_elevation_deg": 25, "center_height_m": 1.7}
    gateway |= {"tracking": "yes", "measures": f"{FENCED} enclosed"}
    first, *_ = (stored(**NEVADA, **gateway, name=name) for name in "ABCD")
    antenna, *zones = shapes(reviewer, first, ending)
    # 1.85/sin 25° + 0.3/tan 25°
    assert distances(antenna, zones[1])[0] == pytest.approx(5.021, abs=0.005)
    assert "Site keep-out, workers" in reviewer.get(first.site.get_absolute_url()).text
