"""Files are read back with fastkml and Shapely, and measured with GeographicLib."""

import io
import json

import fastkml
import pytest
from fastkml.utils import find_all
from geographiclib.geodesic import Geodesic
from shapely import Point, get_coordinates
from shapely.geometry import shape

from tests.support.stations import ARC, NEVADA, stored

pytestmark = [pytest.mark.django_db, pytest.mark.parametrize("ending", ["kml", "geojson"])]


def shapes(client, station, ending):
    """The antenna, the public zone and the occupational zone."""
    content = client.get(f"/sites/{station.site_id}/zones.{ending}").content
    if ending == "geojson":
        found = [feature["geometry"] for feature in json.loads(content)["features"]]
    else:
        document = fastkml.KML.parse(io.BytesIO(content), validate=True)
        found = [mark.geometry for mark in find_all(document, of_type=fastkml.Placemark)]
    found = [shape(each) for each in found]
    assert all(each.is_valid for each in found)
    return found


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
