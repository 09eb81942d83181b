from playwright.sync_api import expect

from benchmarks.inventories import in_service
from tests.support.accessibility import faults
from tests.support.chromium import shows, tab_to


def test_the_lists_empty_and_full_and_by_keyboard(shared, open_page, tmp_path):
    page = open_page(shared.url, "engineer")
    assert faults(page, "/stations/", "/sites/") == []
    (tmp_path / "a.csv").write_bytes(in_service(10))
    shared.run("import_stations", tmp_path / "a.csv")
    assert (
        faults(page, "/stations/?status=active&survey=lapsed", "/stations/?sort=license", "/sites/")
        == []
    )

    page.goto("/stations/")
    lapsed = page.get_by_role("link", name="with a lapsed survey")
    tab_to(page, "9 with a lapsed survey")
    page.keyboard.press("Enter")
    expect(lapsed).to_have_attribute("aria-current", "true")
    tab_to(page, "More filters")
    page.keyboard.press("Enter")
    tab_to(page, "State")
    page.keyboard.type("TX")
    tab_to(page, "Apply")
    page.keyboard.press("Enter")
    shows(page, "No station matches.")
    expect(page.get_by_label("Survey", exact=True)).to_be_visible()
