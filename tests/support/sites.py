"""Sites with places, laid out in meters east and north of 38.5° N, 98.2° W."""

import json

from geographiclib.geodesic import Geodesic
from numpy import arctan2, degrees, hypot

from stations.studied import sites_of

from .stations import studied

KANSAS = {"latitude": "38.5 N", "longitude": "98.2 W"}
# 4 × 0.651 × 430 W ÷ 1.131 m² is 99 times the public limit in the beam, and 0.99 of it beside.
TRUCK = {
    "diameter_m": 1.2,
    "feed_diameter_m": 0.06,
    "gain_dbi": 43.2,
    "power_w": 430,
    "center_height_m": 3.5,
    "min_elevation_deg": 20,
}
GATEWAY = {
    "diameter_m": 3.8,
    "feed_diameter_m": 0.12,
    "gain_dbi": 53.4,
    "power_w": 100,
    "center_height_m": 2.9,
    "arc_east_deg": "60 W",
    "arc_west_deg": "135 W",
}


def lon_lat(east, north):
    end = Geodesic.WGS84.Direct(38.5, -98.2, degrees(arctan2(east, north)), hypot(east, north))
    return [round(end["lon2"], 9), round(end["lat2"], 9)]


def at(east, north):
    longitude, latitude = lon_lat(east, north)
    return {"station_latitude": latitude, "station_longitude": longitude}


def place(name, *corners, **properties):
    """One corner is a point, two are a line, and more an outline."""
    points = [lon_lat(*corner) for corner in corners]
    kind, coordinates = {1: ("Point", points[0]), 2: ("LineString", points)}.get(
        len(points), ("Polygon", [[*points, points[0]]])
    )
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "properties": {"name": name, **properties}, "geometry": geometry}


def box(name, west, south, east, north, **properties):
    return place(name, (west, south), (east, south), (east, north), (west, north), **properties)


def with_places(*places):
    return KANSAS | {"places": json.dumps({"type": "FeatureCollection", "features": places})}


def site_of(*stations, **shared):
    named = ({"name": f"Dish {n}"} | shared | each for n, each in enumerate(stations, 1))
    return sites_of(studied(**each) for each in named)[0]


def truck_site():
    places = place("Balcony", (0, -15), height_m=8), place("Sidewalk", (-10, 6), (10, 6))
    return site_of(TRUCK, **with_places(*places))


def farm(count=26, **shared):
    """In rows of 13, 12 m apart, inside a fence, with an office to the north."""
    places = (
        box("Fence", -20, -25, 165, 30, kind="fence"),
        box("Office", 20, 45, 60, 65, height_m=9),
    )
    members = (at(12 * (n % 13), 14 * (n // 13)) | {"call_sign": f"E{n:06}"} for n in range(count))
    return site_of(*members, **GATEWAY | with_places(*places) | shared)
