"""Places for tests, set out in meters east and north of a site in Kansas."""

import json
import math

from geographiclib.geodesic import Geodesic

KANSAS = {"latitude": "38.5 N", "longitude": "98.2 W"}


def lon_lat(east, north):
    bearing = math.degrees(math.atan2(east, north))
    there = Geodesic.WGS84.Direct(38.5, -98.2, bearing, math.hypot(east, north))
    return [there["lon2"], there["lat2"]]


def east_north(corner):
    sight = Geodesic.WGS84.Inverse(38.5, -98.2, corner[1], corner[0])
    bearing = math.radians(sight["azi1"])
    return sight["s12"] * math.sin(bearing), sight["s12"] * math.cos(bearing)


def feature(name, *corners, **properties):
    points = [lon_lat(*corner) for corner in corners]
    shapes = {1: ("Point", points[0]), 2: ("LineString", points)}
    kind, coordinates = shapes.get(len(points), ("Polygon", [[*points, points[0]]]))
    return {
        "type": "Feature",
        "properties": {"name": name, **properties},
        "geometry": {"type": kind, "coordinates": coordinates},
    }


def collection(*features, **more):
    return json.dumps({"type": "FeatureCollection", "features": features, **more})


BALCONY = feature("Balcony", (0, -15), height_m=8)
FENCE = feature("Fence", (-30, -30), (30, -30), (30, 30), (-30, 30), kind="fence")
