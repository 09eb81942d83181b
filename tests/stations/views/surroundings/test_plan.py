import io
import json

import numpy as np
import pytest
import rasterio
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image

from stations.models import Backdrop, Station
from tests.support import ground
from tests.support.ground import terrain_file
from tests.support.stations import stored
from tests.support.surroundings import DISH

pytestmark = pytest.mark.django_db


def test_moving_an_antenna_on_the_plan(engineer, station, url, surrounded):
    drawing = json.dumps(
        {"origin": [39.5, -119.8], "sketches": [], "moved": {station.pk: [-90, 0]}}
    )
    live = engineer.post(f"{url}places/draw/live/", {"drawing": drawing})
    assert ("moved-contours" in live.text, Station.objects.get().station_latitude) == (True, None)
    engineer.post(f"{url}places/draw/", {"drawing": drawing})
    moved = Station.objects.get()
    assert [moved.station_longitude, moved.station_latitude] == pytest.approx(
        ground.converted([(-90, 0)])[0], abs=1e-7
    )


def test_an_aerial_picture_keeps_its_colors_under_a_dark_fourth_band(engineer, url, tmp_path):
    with rasterio.open(
        terrain_file(tmp_path / "a.tif", ground.flat, box=(-40, -20, 60, 30))
    ) as file:
        profile = file.profile | {"count": 4, "dtype": "uint8", "nodata": None}
    with rasterio.open(
        path := tmp_path / "b.tif", "w", **profile, photometric="RGB", alpha="YES"
    ) as file:
        file.write(np.broadcast_to(np.uint8([200, 100, 50, 0])[:, None, None], (4, 25, 50)))
    engineer.post(f"{url}picture/", {"file": SimpleUploadedFile("b.tif", path.read_bytes())})
    shown = Image.open(io.BytesIO(engineer.get(f"{url}picture.jpg").content))
    assert shown.getpixel((9, 9)) == pytest.approx((200, 100, 50), abs=3)
    # UTM's north is 1.8° from true north here.
    expected = ground.converted([(-40.9, 28.7), (59, 31.8), (-39.4, -21.2)])
    assert np.array(Backdrop.objects.get().corners) == pytest.approx(np.array(expected), abs=3e-6)


@pytest.mark.parametrize(
    ("bearing", "corners"),
    [("", [(-10, 25), (90, 25), (-10, -25)]), ("180", [(25, 10), (25, -90), (-25, 10)])],
)
def test_any_picture_is_placed_by_two_points(engineer, url, bearing, corners):
    Image.new("RGBA", (200, 100)).save(file := io.BytesIO(), "PNG")
    page = engineer.post(
        f"{url}picture/", {"file": SimpleUploadedFile("a.png", file.getvalue())}, follow=True
    )
    points = {"x1": 20, "y1": 50, "x2": 120, "y2": 50, "distance": "50", "bearing": bearing}
    engineer.post(f"{url}picture/", page.context["form"].initial | points | {"action": "place"})
    assert np.array(Backdrop.objects.get().corners) == pytest.approx(
        np.array(ground.converted(corners)), abs=1e-8
    )


@pytest.mark.parametrize(
    ("address", "source"),
    [("https://{s}.tiles.example/{z}/{x}/{y}.png?key=1", " https://*.tiles.example"), ("", "")],
)
def test_only_the_plan_may_load_tiles(engineer, url, settings, address, source):
    settings.TILE_URL = address
    page = engineer.get(f"{url}places/draw/")
    (images,) = (d for d in page["Content-Security-Policy"].split("; ") if d.startswith("img-src"))
    assert set(images.split()) == set(f"img-src 'self' data:{source}".split())
    assert ("Show imagery" in page.text) == bool(address)
    assert "example" not in engineer.get(url)["Content-Security-Policy"]


def test_a_drag_does_not_undo_another_move_unseen(engineer, station, url):
    def save(page, east_m):
        drawing = {"origin": [39.5, -119.8], "sketches": [], "moved": {station.pk: [east_m, 0]}}
        data = {"drawing": json.dumps(drawing), "positions": page.context["positions"]}
        return engineer.post(f"{url}places/draw/", data)

    page = engineer.get(f"{url}places/draw/")
    assert [save(page, 20).status_code for _ in "12"] == [302, 302]  # a double click
    told = save(page, -20)
    assert "Someone else has moved" in told.text
    assert Station.objects.get().station_longitude > -119.8
    save(told, -20)
    assert Station.objects.get().station_longitude < -119.8


def test_the_plan_says_that_a_move_would_end_the_survey(engineer):
    station = stored(**DISH, survey="By the owner, May 2026", survey_mw_cm2="0.1")
    for moved in ({}, {station.pk: [20, 0]}):
        drawing = json.dumps({"origin": [39.5, -119.8], "sketches": [], "moved": moved})
        page = engineer.post(f"/sites/{station.site_id}/places/draw/live/", {"drawing": drawing})
        assert ("survey lapse" in page.text) == bool(moved)
