from benchmarks.inventories import sheet
from tests.support.chromium import press, shows
from tests.support.lingering import busy_queue


def test_a_large_import_shows_its_progress_and_ends_in_the_inventory(shared, open_page):
    page = open_page(shared.url, "engineer")
    page.goto("/stations/import/")
    file = {"name": "many.csv", "mimeType": "text/csv", "buffer": sheet(510)}
    page.locator("#file").set_input_files(file)
    press(page, "Preview")
    with busy_queue(shared, "long"):
        press(page, "Import")
        shows(page, "Importing many.csv", "h1")
    shows(page, "Imported: 510 added")
