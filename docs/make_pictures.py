"""`make pictures`: remakes the sample exhibit and the README's pictures from sample.csv.

Needs Chromium, and pdftoppm from Poppler.
"""

import subprocess
import tempfile
from pathlib import Path

from playwright.sync_api import expect

from tests.support import chromium
from tests.support.deployment import Deployment

DOCS = Path(__file__).parent


def main() -> None:
    pdf = DOCS / "sample-exhibit.pdf"
    with (
        tempfile.TemporaryDirectory() as folder,
        Deployment(Path(folder) / "data", postgresql=False) as deployment,
        chromium.chromium() as browser,
    ):
        deployment.add_accounts()
        deployment.load((DOCS / "sample.csv").read_bytes())
        url, size = deployment.serve().url, {"width": 1240, "height": 852}
        page = browser.new_page(base_url=url, viewport=size)
        chromium.sign_in(page, "engineer")
        pdf.write_bytes(page.request.get("/stations/1/exhibit.pdf").body())
        page.goto("/stations/new/")
        chromium.fill(page, {"Site": "Sample Ridge", "Station name": "2.4 m Ku-band"})
        chromium.fill(page, {"Diameter": "8 ft", "Frequency": "14.25 GHz", "Gain": "49.2"})
        chromium.fill(page, {"Power": "19 dBW"})
        chromium.fill(page, {"Applicant": "Sample Networks", "Center height": "2.2"})
        chromium.fill(page, {"Latitude": "39.162 N", "Longitude": "119.762 W"})
        chromium.fill(page, {"Minimum elevation": "10", "Distance to the public": "10"})
        chromium.select_fenced(page)
        expect(page.locator(".ways li")).to_have_count(1, timeout=60_000)
        chromium.shows(page, "Read as", "[data-reading=bands-0-power_w]")
        page.get_by_label("Diameter", exact=True).evaluate(
            "e => scrollBy(0, e.labels[0].getBoundingClientRect().top - 44)"
        )
        page.screenshot(path=DOCS / "form.png")
    subprocess.run(
        ["pdftoppm", "-png", "-r", "90", "-singlefile", pdf, DOCS / "exhibit"], check=True
    )


if __name__ == "__main__":
    main()
