from pathlib import Path

from benchmarks.inventories import one_site
from tests.support.chromium import follow, shows
from tests.support.documents import pdf_pages
from tests.support.lingering import busy_queue


def test_a_large_sites_exhibit_downloads_from_its_progress_page(shared, open_page):
    shared.load(one_site(5))
    page = open_page(shared.url, "engineer")
    page.goto("/sites/1/")
    with page.expect_download(timeout=180_000) as download, busy_queue(shared, "sites"):
        follow(page, "Download site exhibit (PDF)")
        shows(page, "Waiting to start")
        shared.python("print(Job.objects.filter(kind='pdf').update(step='Drawing', percent=70))")
        page.get_by_label("Drawing").and_(page.locator("progress[value='70']")).wait_for()
    shows(page, "The exhibit is ready")
    assert "5 antennas" in pdf_pages(Path(download.value.path()).read_bytes())[0]
