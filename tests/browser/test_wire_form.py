import pytest
from playwright.sync_api import expect

from tests.support.chromium import fill, press, shows
from tests.support.wires import dish_words


@pytest.mark.parametrize("scripts", [True, False])
def test_a_dish_becomes_a_yagi_and_back(shared, open_page, scripts):
    page = open_page(shared.url, "engineer", java_script_enabled=scripts)
    page.goto("/stations/new/")
    fill(page, {"Site": "Campus", "Station name": f"UHF {scripts}", "Diameter": "2.4"})
    diameter, kind = (page.get_by_label(n, exact=True) for n in ("Diameter", "Antenna type"))
    kind.select_option("yagi")
    expect(diameter).to_be_hidden()
    kind.select_option("offset")
    expect(diameter).to_have_value("2.4")
    expect(diameter).to_be_visible()

    kind.select_option("yagi")
    fill(page, {"Frequency": "402", "Gain": "13.85 dBd", "Power": "50"})
    for summary in page.locator("form summary:visible").all():
        summary.click()
    if not scripts:
        press(page, "Update")
    shows(page, "12.31", "#live")
    seen = page.locator("main").inner_text().replace("Reflector\n", "")
    assert dish_words(seen) == []
    press(page, "Save")
    shows(page, "12.31 m (40.4 ft) in every direction")
