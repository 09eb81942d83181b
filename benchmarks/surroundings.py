"""One dish with a reach of 1 km, on a tile of 400 MB with cells of 1 m, among many buildings."""

import io
import json
import math
import random
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from time import process_time

import numpy as np
import rasterio
from django.core.management import call_command
from pyproj import Transformer

from reports.documents.models import CachedFile
from reports.documents.pdf.render import warm_up
from stations.exposure.antenna.plane import Plane

from .measuring import Row, medians, ratio, use_database

_PLANE, _SIDE, _UTM = Plane(38.5, -98.2), 10_000, "EPSG:26914"
_SHEET = (
    "site,name,latitude,longitude,diameter_m,frequency_mhz,gain_dbi,power_w,center_height_m,"
    "min_elevation_deg,public_distance_m\nHills,A,38.5,-98.2,9,6175,53.7,536,5.5,5,80\n"
)
# A process's own peak: the usual count starts from that of the process that started it.
_PEAK = (
    "from radhaz import cli; cli.main(); import re; "
    "print(re.search(r'VmHWM:\\s+(\\d+)', open('/proc/self/status').read())[1])"
)


def searches(folder: Path) -> Iterator[Row]:
    client = use_database(folder, 1)
    (sheet := folder / "site.csv").write_text(_SHEET)
    calc = ["calc", str(sheet), "--json", "--terrain", str(_tile(folder / "hills.tif"))]
    few, many = ([*calc, "--buildings", str(_town(folder, count))] for count in (2000, 20_000))
    warm_up()

    def first_pdf() -> None:
        CachedFile.objects.all().delete()
        assert client.get("/stations/1/exhibit.pdf").status_code == 200

    works = first_pdf, partial(_run, few), partial(_run, many)
    pdf, of_few, of_many = medians(3, *works, clock=process_time)
    yield ratio(
        "A reach of 1 km on a 1 m grid with 2,000 buildings, against a first PDF", of_few, pdf, 10
    )
    yield ratio("The same with 20,000 buildings, against 2,000", of_many, of_few, 10)
    if sys.platform == "linux":
        done = subprocess.run([sys.executable, "-c", _PEAK, *few], capture_output=True, check=True)
        megabytes = int(done.stdout.split()[-1]) * 1024 / 1e6
        yield Row("Memory of that command", "a tile of 400 MB", megabytes, 300, unit=" MB")


def _run(arguments: list[str]) -> None:
    call_command(*arguments, stdout=(out := io.StringIO()), stderr=io.StringIO())
    found = json.loads(out.getvalue())["sites"][0]["surroundings"]
    assert all([found["covers"], found["buildings_over"], found["terrain_keep_out_m"] > 200])


def _tile(path: Path) -> Path:
    """Rolling hills with rough ground, and a few voids."""
    x, y = Transformer.from_crs(4326, _UTM).transform(_PLANE.latitude, _PLANE.longitude)
    transform = rasterio.Affine(1, 0, x - _SIDE / 2, 0, -1, y + _SIDE / 2)
    layout = {"width": _SIDE, "height": _SIDE, "count": 1, "dtype": "float32", "tiled": True}
    east, noise = np.arange(_SIDE) - _SIDE / 2, np.random.default_rng(1)
    with rasterio.open(
        path, "w", "GTiff", crs=_UTM, transform=transform, nodata=-9999, **layout
    ) as file:
        for top in range(0, _SIDE, 500):
            north = _SIDE / 2 - np.arange(top, top + 500)[:, None]
            heights = 500 - 22 * np.cos(east / 170) * np.cos(north / 230) + east / 50
            heights += noise.normal(0, 0.05, heights.shape)
            heights[100:110, ::700] = -9999
            file.write(heights.astype("float32"), 1, window=((top, top + 500), (0, _SIDE)))
    return path


def _town(folder: Path, count: int) -> Path:
    pick, features = random.Random(1), []
    for _ in range(count):
        out, angle = math.sqrt(pick.uniform(100**2, 1200**2)), pick.uniform(0, math.tau)
        x, y, wide, deep = out * math.sin(angle), out * math.cos(angle), pick.uniform(6, 20), 9
        ring = [(x, y), (x + wide, y), (x + wide, y + deep), (x, y + deep), (x, y)]
        geometry = {"type": "Polygon", "coordinates": [_PLANE.to_degrees(ring).tolist()]}
        properties = {"height": round(pick.uniform(3, 25), 1)}
        features.append({"type": "Feature", "properties": properties, "geometry": geometry})
    path = folder / f"{count}.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path
