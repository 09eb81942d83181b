from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from benchmarks.inventories import in_service
from tests.support.chromium import shows

OPTIONS = {"preload": False, "resultTypes": ["violations"]}


def check(page, *paths):
    for path in paths:
        page.goto(path)
        for width, height in ((390, 800), (1366, 768)):
            page.set_viewport_size({"width": width, "height": height})
            violations = Axe().run(page, options=OPTIONS).response["violations"]
            assert [(each["id"], each["nodes"][0]["html"]) for each in violations] == [], path
            assert page.evaluate("document.documentElement.scrollWidth") <= width, path


def tab_to(page, target):
    for _ in range(40):
        page.keyboard.press("Tab")
        if target.evaluate("element => element === document.activeElement"):
            return
    raise AssertionError(f"The keyboard does not reach {target}.")


def test_the_lists_empty_and_full_and_by_keyboard(shared, open_page, tmp_path):
    page = open_page(shared.url, "engineer")
    check(page, "/stations/", "/sites/")
    (tmp_path / "a.csv").write_bytes(in_service(10))
    shared.run("import_stations", tmp_path / "a.csv")
    check(page, "/stations/?status=active&survey=lapsed", "/stations/?sort=license", "/sites/")

    page.goto("/stations/")
    lapsed = page.get_by_role("link", name="with a lapsed survey")
    tab_to(page, lapsed)
    page.keyboard.press("Enter")
    expect(lapsed).to_have_attribute("aria-current", "true")
    tab_to(page, page.get_by_text("More filters"))
    page.keyboard.press("Enter")
    tab_to(page, page.get_by_label("State", exact=True))
    page.keyboard.type("TX")
    tab_to(page, page.get_by_role("button", name="Apply"))
    page.keyboard.press("Enter")
    shows(page, "No station matches.")
    expect(page.get_by_label("Survey", exact=True)).to_be_visible()
