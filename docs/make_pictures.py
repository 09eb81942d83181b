"""`make pictures`: remakes the manual's pictures, its sample exhibit and its made-up ground.

Needs Chromium, and pdftoppm from Poppler.
"""

import subprocess
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from playwright.sync_api import Page

from tests.support import chromium, ground
from tests.support.deployment import Deployment

from .walks import SAMPLES, WALKS

DOCS = Path(__file__).parent
PICTURES = DOCS / "pictures"
SCREEN = {"width": 1200, "height": 820}


def valley(east: NDArray[np.float64], north: NDArray[np.float64]) -> NDArray[np.float64]:
    """Ground that slopes gently, with a ridge to the southwest and a knoll to the north."""
    ridge = 42 * np.exp(-(((east + north + 400) / 130) ** 2) - ((east - north) / 420) ** 2)
    knoll = 14 * np.exp(-((east - 90) ** 2 + (north - 330) ** 2) / 110**2)
    return np.round(1400 - 0.006 * east + ridge + knoll, 1)


def make_ground() -> None:
    box = (-900, -900, 900, 900)
    ground.terrain_file(SAMPLES / "terrain.tif", valley, cell_m=6, box=box, compress="deflate")
    blocks = [
        ground.block((110, -70, 150, -40), name="Hotel", height=24),
        ground.block((90, 60, 150, 95), name="Warehouse", height=7),
        ground.block((-130, 90, -110, 105), name="Farmhouse", height=6),
        ground.block((-15, 40, 10, 52), name="Control room", height=3),
        *ground.CORNERS,
    ]
    (SAMPLES / "buildings.geojson").write_bytes(ground.buildings_file(*blocks))


def take_picture(page: Page, name: str, selector: str) -> None:
    page.wait_for_load_state()
    page.locator(selector).evaluate("e => scrollBy(0, e.getBoundingClientRect().top)")
    page.screenshot(path=(path := PICTURES / f"{name}.png"))
    Image.open(path).convert("RGB").quantize().save(path)


def main() -> None:
    make_ground()
    pdf = DOCS / "sample-exhibit.pdf"
    with (
        tempfile.TemporaryDirectory() as folder,
        Deployment(Path(folder) / "data", postgresql=False) as deployment,
        chromium.chromium() as browser,
    ):
        deployment.add_accounts()
        deployment.load((DOCS / "sample.csv").read_bytes())
        page = browser.new_page(
            base_url=deployment.serve().url, viewport=SCREEN, reduced_motion="reduce"
        )
        chromium.sign_in(page, "engineer")
        pdf.write_bytes(page.request.get("/stations/1/exhibit.pdf").body())
        for walk in WALKS:
            walk(page, partial(take_picture, page))
    first_page = ["pdftoppm", "-png", "-r", "90", "-singlefile", pdf, PICTURES / "exhibit"]
    subprocess.run(first_page, check=True)


if __name__ == "__main__":
    main()
