import io
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.support import ground
from tests.support.accessibility import faults
from tests.support.chromium import fill, follow, press, shows
from tests.support.deployment import Deployment
from tests.support.stations import USUAL, sheet

DISH = USUAL | {name: str(value) for name, value in (ground.DISH | ground.BAND).items()}


def png(size):
    Image.new("RGB", size, "olive").save(file := io.BytesIO(), "PNG")
    return file.getvalue()


@pytest.fixture(scope="module")
def tiles():
    """Its tiles go in only to zoom 16, as the USGS's do."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.asked.append(numbers := tuple(map(int, self.path.split("/")[1:])))
            self.send_response(200 if numbers[0] <= 16 else 404)
            self.end_headers()
            self.wfile.write(png((256, 256)) * (numbers[0] <= 16))

        def log_message(self, *args):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked = []
        threading.Thread(target=server.serve_forever).start()
        yield server
        server.shutdown()


@pytest.fixture(scope="module")
def url(browser, tiles, tmp_path_factory):
    with Deployment(tmp_path_factory.mktemp("server") / "data") as deployment:
        deployment.env["RADHAZ_TILE_URL"] = (
            f"http://127.0.0.1:{tiles.server_port}/{{z}}/{{y}}/{{x}}"
        )
        deployment.add_accounts()
        deployment.load(
            sheet(*(DISH | {"site": site} for site in ("Town", "Map", "Typed", "Boxes")))
        )
        yield deployment.serve().url


def site_page(open_page, url, name, **options):
    page = open_page(url, "engineer", **options)
    page.goto("/sites/")
    follow(page, name)
    return page


def choose(page, name, content):
    page.set_input_files("#file", {"name": name, "mimeType": "", "buffer": content})


def results_say(page, text):
    expect(page.locator("#results[aria-busy=false]")).to_contain_text(text, timeout=30_000)


def test_from_the_files_to_a_site_that_complies(open_page, url, tmp_path):
    page = site_page(open_page, url, "Town", viewport={"width": 360, "height": 700})

    def is_sound():
        assert not faults(page)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360

    follow(page, "Add terrain")
    is_sound()
    choose(page, "flat.tif", ground.terrain_file(tmp_path / "a.tif", ground.flat).read_bytes())
    press(page, "Save the terrain")
    follow(page, "Add buildings")
    town = ground.buildings_file(ground.block((40, -5, 50, 5), height=9), *ground.CORNERS)
    choose(page, "town.geojson", town)
    press(page, "Read the file")
    shows(page, "the tallest is 9.0 m")
    is_sound()
    press(page, "Save the buildings")
    shows(page, "A minimum elevation of 16° or more")
    is_sound()

    # From 150 m away, the building is out of reach.
    follow(page, "Draw on the plan")
    results_say(page, "can be exceeded at 1 building")
    page.focus("#antenna-0")
    fill(page, {"East of the site": "-110"})
    page.keyboard.press("Enter")
    results_say(page, "Each building that is assessed satisfies its limit")
    is_sound()
    press(page, "Undo")
    results_say(page, "can be exceeded at 1 building")
    follow(page, "Cancel")

    follow(page, "See what is found")
    follow(page, "Correct building 1")
    fill(page, {"Corrected height": "3 ft"})
    press(page, "Save")
    shows(page, "Within the limits, over the whole reach")


def test_tiles_load_only_when_asked_and_an_antenna_is_dragged(open_page, url, tiles):
    page = site_page(open_page, url, "Map")
    follow(page, "Draw on the plan")
    results_say(page, "Compliant")
    assert not tiles.asked
    press(page, "Show imagery")
    expect(page.locator(".leaflet-tile-loaded").first).to_be_visible()
    # 65,536 × (180 − 119.8) / 360 is 10,959.1, and the row of 39.5° N is 24,929.3.
    assert (16, 24929, 10959) in tiles.asked

    def middle(selector):
        box = page.locator(selector).first.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def drag(start, by):
        page.mouse.move(*start)
        page.mouse.down()
        page.mouse.move(start[0] + by, start[1], steps=5)
        page.mouse.up()

    x, y = middle("#antenna-0")
    drag((x, y + 150), 80)  # the ground
    assert middle("#antenna-0") == pytest.approx((x + 80, y), abs=2)
    contour = middle("path.contour")[0]
    drag((x + 80, y), -100)
    results_say(page, "Compliant")
    assert middle("path.contour")[0] == pytest.approx(contour - 100, abs=4)
    assert float(page.input_value("#at-east")) < -15
    press(page, "Save places")
    shows(page, "Saved the plan")


def test_a_fence_from_typed_coordinates_on_a_picture(open_page, url):
    page = site_page(open_page, url, "Typed")
    follow(page, "Draw on the plan")
    follow(page, "upload a picture")
    choose(page, "drawing.png", png((400, 200)))
    press(page, "Use this picture")
    box = page.locator("#scale svg").bounding_box()
    for part in (0.25, 0.75):
        page.mouse.click(box["x"] + part * box["width"], box["y"] + box["height"] / 2)
    fill(page, {"Distance to point 2": "30"})
    assert not faults(page)
    press(page, "Place the picture")
    results_say(page, "Compliant")
    picture, antenna = (page.locator(each).bounding_box() for each in ("#backdrop", "#antenna-0"))
    left = antenna["x"] + antenna["width"] / 2 - picture["x"]
    assert left / picture["width"] == pytest.approx(0.25, abs=0.01)

    press(page, "Fence")
    for longitude, latitude in ground.converted(ground.ring(-40, -30, 40, 30)[:-1]):
        for box, text in (
            ("#at-latitude", f"{latitude:.8f}"),
            ("#at-longitude", f"{-longitude:.8f} W"),
        ):
            page.fill(box, text)
            page.keyboard.press("Enter")
        press(page, "Set a corner here")
    press(page, "Finish")
    assert [float(page.input_value(f"#at-{each}")) for each in ("east", "north")] == [-40, -30]
    press(page, "Save places")
    shows(page, "30.0 m at")


def test_what_is_typed_goes_to_what_was_selected_or_is_refused(open_page, url):
    page = site_page(open_page, url, "Boxes")
    follow(page, "Draw on the plan")
    results_say(page, "Compliant")

    def position(of):
        page.focus(of)
        return [float(page.input_value(f"#at-{each}")) for each in ("east", "north")]

    press(page, "Path")
    for east in ("30 ft", "10", "10.5"):
        page.fill("#at-east", east)
        page.fill("#at-north", "20 S")
        page.hover("#plan")
        press(page, "Set a corner here")
    press(page, "Finish")
    assert [position(f"#corner-{n}") for n in range(3)] == [[9.14, -20], [10, -20], [10.5, -20]]

    page.focus("#antenna-0")
    page.fill("#at-east", "-7")
    page.click("#place-0 text", force=True)
    assert (position("#place-0"), position("#antenna-0")) == ([9.14, -20], [-7, 0])

    page.fill("#at-north", "5 W")
    press(page, "Save places")
    shows(page, "Enter it as -12.5, or as 30 ft S.")
    page.fill("#at-latitude", "39 30 1 N")
    page.keyboard.press("Enter")
    expect(page.locator("#position-error")).to_be_empty()
    assert position("#antenna-0") == pytest.approx([-7, 30.84], abs=0.02)
