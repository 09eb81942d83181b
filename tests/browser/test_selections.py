import pytest
from playwright.sync_api import expect

from tests.support.chromium import fill, press, shows
from tests.support.stations import USUAL, sheet


@pytest.mark.parametrize("scripted", [True, False])
def test_editing_many_and_starting_from_a_known_antenna(shared, open_page, tmp_path, scripted):
    site = f"Farm {scripted}"
    rows = (USUAL | {"site": site, "name": f"Dish {n}", "model": site} for n in range(3))
    (tmp_path / "a.csv").write_bytes(sheet(*rows))
    shared.run("import_stations", tmp_path / "a.csv")
    page = open_page(shared.url, "engineer", java_script_enabled=scripted)

    page.goto(f"/stations/?site={site}")
    expect(page.locator("#selection")).to_be_hidden()
    page.get_by_label("Select all 3 in this view").check()
    expect(page.get_by_text("All 3 in this view", exact=True)).to_be_visible()
    if scripted:
        page.get_by_label("Select Dish 1").uncheck()
    else:
        press(page, "Select none")
        expect(page.locator("#selection")).to_be_hidden()
        for number in (0, 2):
            page.get_by_label(f"Select Dish {number}").check()
    held = []  # a field is chosen before the script that listens for it has come
    page.route("**/htmx-2.min.js", lambda route: held.append(route), times=1)
    press(page, "Edit a field")
    page.get_by_label("Field", exact=True).select_option(label="Call sign")
    if scripted:
        held[0].continue_()
    else:
        press(page, "Choose")
    fill(page, {"Call sign": "E260001"})
    press(page, "Preview")
    press(page, "Edit 2 stations")
    shows(page, "Edited 2 stations.")
    expect(page.get_by_text("E260001")).to_have_count(2)

    page.unroute_all()
    page.goto("/stations/new/")
    fill(page, {"Site": site, "Station name": "Fourth", "Power": "10"})
    page.get_by_text("Start from a known antenna").click()
    page.get_by_label("Make and model").select_option(label=site)
    press(page, "Fill in")
    shows(page, "The 3 stations of this model agree.")
    press(page, "Save")
    shows(page, "Saved.")
    shows(page, "49 dBi")
