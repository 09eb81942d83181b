from pathlib import Path

from benchmarks.inventories import one_site
from tests.support.chromium import shows
from tests.support.deployment import wait_for
from tests.support.documents import pdf_pages


def test_a_large_sites_exhibit_downloads_from_its_progress_page(shared, open_page):
    shared.load(one_site(5))
    page = open_page(shared.url, "engineer")
    wait_for(lambda: "alive" in page.request.get("/healthz").text())
    page.goto("/sites/1/")
    with page.expect_download(timeout=180_000) as download:
        page.get_by_role("link", name="Download site exhibit (PDF)").click()
        page.wait_for_selector("progress:not([value='0'])")
    shows(page, "The exhibit is ready")
    assert "5 antennas" in pdf_pages(Path(download.value.path()).read_bytes())[0]
