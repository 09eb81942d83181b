"""Bringing in a site's terrain and buildings through its pages."""

import numpy as np
from django.core.files.uploadedfile import SimpleUploadedFile

from stations.inputs.surroundings import layers_of
from stations.models import Site, Station
from tests.support import ground
from tests.support.ground import CORNERS, block, buildings_file, terrain_file

DISH = {n: str(v) for n, v in (ground.DISH | ground.BAND).items()}
DISH |= {"measures": " ".join(ground.MEASURES), "longitude": "119.8 W"}
TOWN = buildings_file(block((40, -5, 50, 5), hgt=9, stories=1), block((0, 230, 9, 239)), *CORNERS)


def ramp(east, north):
    return 1400 + 0.03 * np.minimum(east, 45)


def add_terrain(client, url, tmp_path, height=ramp, **boxes):
    path = terrain_file(tmp_path / "hill.tif", height, cell_m=4)
    file = SimpleUploadedFile(path.name, path.read_bytes())
    return client.post(
        f"{url}terrain/", {"file": file, "credit": "The <county>"} | boxes, follow=True
    )


def add_buildings(client, url, content=TOWN, **boxes):
    page = client.post(
        f"{url}buildings/", {"file": SimpleUploadedFile("town.json", content)}, follow=True
    )
    data = page.context["form"].initial | boxes | {"action": "save"}
    return client.post(page.request["PATH_INFO"], data, follow=True)


def correct(client, url, number=1, follow=True, **boxes):
    seen = layers_of(Site.objects.get().surroundings).buildings.digest
    return client.post(f"{url}buildings/{number}/", {"seen": seen} | boxes, follow=follow)


def standing(station):
    return Station.objects.get(pk=station.pk).study.standing
