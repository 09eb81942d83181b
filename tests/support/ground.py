"""Made-up terrain and buildings around one site. Positions are meters east and north of it."""

import io
import json
import math
import zipfile
from functools import cache

import numpy as np
import rasterio
import shapefile
from pyproj import CRS, Transformer

from stations.exposure import BandInput, StationInput, calculate, calculate_site
from stations.exposure.antenna.places import Place
from stations.inputs.surroundings import Layers
from stations.surroundings.area import Area
from stations.surroundings.building_files import read_buildings
from stations.surroundings.packing import assembled
from stations.surroundings.terrain_files import read_terrain

LATITUDE, LONGITUDE = 39.5, -119.8
LOCAL = f"+proj=aeqd +lat_0={LATITUDE} +lon_0={LONGITUDE} +datum=WGS84"
UTM, STATE_PLANE_FEET = "EPSG:26911", "EPSG:3423"
DISH = {
    "latitude": LATITUDE,
    "longitude": LONGITUDE,
    "diameter_m": 2.4,
    "center_height_m": 2.2,
    "min_elevation_deg": 5,
}
BAND = {"frequency_mhz": 14250, "gain_dbi": 49.2, "power_w": 35}
MEASURES = ("signs", "access_control", "training", "shutdown")
# With λ = 0.021038 m and G = 83,176: η = Gλ²/(πD)² = 0.6476, and 16ηP/(πD²) is 20.04 W/m².
NEAR_FIELD_SHARE, NEAR_FIELD_M, REACH_M = 2.004, 68.45, 137.18
TAN, COS = math.tan(math.radians(5)), math.cos(math.radians(5))


def ramp_keep_out_m(slope):
    """Where a head, 2 m above a ramp, is one diameter from the axis."""
    return (2.4 / COS + 2 - 2.2) / (TAN - slope)


@cache
def _from_local(crs):
    return Transformer.from_crs(LOCAL, crs, always_xy=True)


def converted(points, crs="EPSG:4326"):
    return [list(_from_local(crs).transform(*point)) for point in points]


def dish(at=None, band=(), **values):
    if at:
        values["station_longitude"], values["station_latitude"] = converted([at])[0]
    bands = (BandInput(**BAND | dict(band)),)
    return StationInput(bands=bands, **{"measures": MEASURES} | DISH | values)


@cache
def _cells(crs, cell_m, box):
    """A raster's transform, and how far east and north the center of each of its cells is."""
    (x, y), (east, _), (_, north) = converted([(0, 0), (cell_m, 0), (0, cell_m)], crs)
    steps = east - x, north - y
    west, south, right, top = (round(each / cell_m) for each in box)
    transform = rasterio.Affine(steps[0], 0, x + west * steps[0], 0, -steps[1], y + top * steps[1])
    columns, rows = np.meshgrid(np.arange(right - west) + 0.5, np.arange(top - south) + 0.5)
    to_local = Transformer.from_crs(CRS(crs).to_2d(), LOCAL, always_xy=True)
    centers = np.array(to_local.transform(*transform @ (columns, rows)))
    centers.flags.writeable = False  # tests share them
    return transform, centers


def terrain_file(path, height, *, crs=UTM, cell_m=2.0, box=(-300, -300, 300, 300), **options):
    """`height(east, north)` is in the file's own unit, and NaN in a void."""
    transform, (east, north) = _cells(crs, cell_m, box)
    heights = height(east, north) + np.zeros(east.shape)
    layout = {"height": len(east), "width": east.shape[1], "count": 1, "dtype": "float32"}
    unit = options.pop("unit", None)
    with rasterio.open(
        path, "w", "GTiff", crs=crs, transform=transform, **layout | {"nodata": -9999} | options
    ) as file:
        file.write(np.nan_to_num(heights, nan=-9999).astype("float32"), 1)
        if unit:
            file.units = [unit]
    return path


def flat(east, north):
    return 1400.0


def ring(west, south, east, north):
    return [(west, south), (west, north), (east, north), (east, south), (west, south)]


def block(box, crs="EPSG:4326", **properties):
    geometry = {"type": "Polygon", "coordinates": [converted(ring(*box), crs)]}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


# Far outside the reach, so that the file's bounds enclose it.
CORNERS = [block((-900, -900, -890, -890), height=3), block((890, 890, 900, 900), height=3)]


def buildings_file(*blocks, **more):
    return json.dumps({"type": "FeatureCollection", "features": blocks, **more}).encode()


def zipped_shapefile(boxes, crs, field, leave_out=""):
    """`boxes` holds each one's value of the field."""
    files = {ending: io.BytesIO() for ending in ("shp", "shx", "dbf")}
    with shapefile.Writer(**files) as writer:
        writer.field(field, "N", decimal=2)
        for box, value in boxes.items():
            writer.poly([converted(ring(*box), crs)])
            writer.record(value)
    files["prj"] = io.BytesIO(CRS(crs).to_wkt("WKT1_ESRI").encode())
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for ending in files.keys() - {leave_out}:
            archive.writestr(f"County/Footprints.{ending}", files[ending].getvalue())
    return content.getvalue()


def fence(half_m):
    corners = converted(ring(-half_m, -half_m, half_m, half_m)[:-1])
    return Place(name="Fence", shape="outline", kind="fence", corners=tuple(map(tuple, corners)))


def area_of(*stations):
    return Area.of((LATITUDE, LONGITUDE), [calculate(each) for each in stations or [dish()]])


def surroundings(stations, terrain=(), buildings=None):
    area, contents, layers = area_of(*stations), {}, [None, None]
    if terrain:
        read = read_terrain([(path.name, path) for path in terrain], area)
        layers[0], contents[read.layer.digest] = read.layer, read.content
    if buildings:
        file = read_buildings("town.geojson", buildings, area)
        layers[1], content = file.layer(*file.guess())
        contents[layers[1].digest] = content
    return assembled(Layers(*layers), contents.get)


def judged(*stations, terrain=(), buildings=None):
    stations = stations or [dish()]
    around = surroundings(stations, terrain, buildings)
    return calculate_site([*map(calculate, stations)], "", stations[0].places, around)
