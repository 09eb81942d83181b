import pytest
from playwright.sync_api import expect

from tests.support.chromium import fill, press, shows, sign_in

BASICS = {"Diameter": "240 cm", "Frequency": "14.25", "Gain": "49", "Power": "100"}


def new_form(shared, open_page, **options):
    page = open_page(shared.url, "engineer", **options)
    page.goto("/stations/new/")
    return page


def test_results_follow_the_typing(shared, open_page):
    page = new_form(shared, open_page)
    shows(page, "once you have entered", "#live")
    fill(page, BASICS)
    shows(page, "69.00 dBW", "#live")
    shows(page, "Read as 2.4 m", "[data-reading=diameter_m]")
    shows(page, "Lacking Posted signs", "#needed")
    press(page, "A fenced site")
    shows(page, "In place Posted signs", "#needed")
    shows(page, "Compliant", "#live")
    fill(page, {"Power": "20 dB"})
    shows(page, "Is it dBW or dBm?", "[data-reading=bands-0-power_w]")
    expect(page.locator("#live")).not_to_contain_text("69.00")


def test_older_results_go_when_the_server_does_not_answer(shared, open_page):
    page = new_form(shared, open_page)
    fill(page, BASICS)
    shows(page, "69.00 dBW", "#live")
    page.context.set_offline(True)
    fill(page, {"Power": "1000"})
    expect(page.get_by_text("The server did not answer")).to_be_visible(timeout=60_000)
    expect(page.locator("#live")).to_be_empty()


def test_fields_that_do_not_apply_are_hidden(shared, open_page):
    page = new_form(shared, open_page)

    def visible():
        labels = ("Diameter", "Major size", "Feed diameter", "Subreflector diameter")
        return [page.get_by_label(label, exact=True).is_visible() for label in labels]

    assert visible() == [True, False, True, True]
    page.get_by_label("Shape").select_option("rectangular")
    page.get_by_label("Antenna type").select_option("prime_focus")
    assert visible() == [False, True, True, False]
    page.get_by_label("Antenna type").select_option("panel")
    assert visible() == [False, True, False, False]


def test_without_javascript_at_phone_width(shared, open_page):
    page = new_form(
        shared, open_page, java_script_enabled=False, viewport={"width": 360, "height": 700}
    )
    fill(page, {"Site": "Plain", "Station name": "No script"} | BASICS)
    press(page, "A fenced site")
    shows(page, "Read as 2.4 m", "#live")
    press(page, "Add a band")
    press(page, "Remove band 2")
    press(page, "Update")
    shows(page, "69.00 dBW", "#live")
    assert page.locator("#results").bounding_box()["width"] <= 360
    press(page, "Save")
    shows(page, "Compliant", "#verdict")


def test_by_keyboard_alone(shared, open_page):
    page = new_form(shared, open_page)
    page.get_by_label("Site", exact=True).focus()
    for text in ("Keys", "Typed", "2.4", "", "14250", "49", "100", "", ""):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    page.keyboard.press("Space")  # on "A fenced site"
    for _ in range(3):
        page.keyboard.press("Shift+Tab")
    page.keyboard.press("Enter")
    shows(page, "Compliant", "#verdict")


def test_signing_in_again_in_another_tab_lets_the_form_be_saved_once(shared, open_page):
    page = new_form(shared, open_page)
    other = page.context.new_page()
    other.goto("/stations/")
    press(other, "Sign out")
    other.wait_for_url("**/login/")
    fill(page, {"Site": "Late", "Station name": "Double"} | BASICS)
    shows(page, "You are signed out", "#live")
    sign_in(other, "engineer")
    page.get_by_role("button", name="Save", exact=True).dblclick()
    shows(page, "Incomplete", "#verdict")


@pytest.mark.parametrize("scripts", [True, False])
def test_the_sets_and_the_roof_question_take_one_click_each(shared, open_page, scripts):
    page = new_form(shared, open_page, java_script_enabled=scripts)
    fill(page, BASICS | {"Center height": "12"})
    press(page, "A vehicle or vessel")
    expect(page.get_by_label("Tracking")).to_have_value("yes")
    expect(page.get_by_label("Mute zones")).to_be_checked()
    press(page, "A small terminal")
    expect(page.get_by_label("Warning label")).to_be_checked()
    expect(page.get_by_label("Mute zones")).not_to_be_checked()
    shows(page, "Lacking Posted signs", "#needed")
    press(page, "There is no roof")
    expect(page.get_by_label("Roof height")).to_have_value("0")
    expect(page.get_by_text("Does it stand on a roof?")).to_have_count(0, timeout=60_000)
