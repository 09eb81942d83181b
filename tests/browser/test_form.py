import pytest
from playwright.sync_api import expect

from stations.inputs.choices import INSTALLATIONS
from tests.support.accessibility import faults
from tests.support.chromium import (
    enter,
    fill,
    follow,
    press,
    select_fenced,
    shows,
    sign_in,
    unfold,
)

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
    shows(page, "Incomplete", "#live")
    assert faults(page) == []
    select_fenced(page)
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

    assert visible() == [True, False, True, False]
    unfold(page, "Shape")
    assert visible() == [True, False, True, True]
    page.get_by_label("Shape").select_option("rectangular")
    page.get_by_label("Antenna type").select_option("prime_focus")
    assert visible() == [False, True, True, False]
    page.get_by_label("Antenna type").select_option("panel")
    assert visible() == [False, True, False, False]


def test_a_new_station_has_25_controls_in_1600_pixels(shared, open_page):
    page = new_form(shared, open_page, viewport={"width": 1366, "height": 768})
    controls = page.locator("main :is(input, select, textarea, button):not([aria-hidden]):visible")
    for installation in INSTALLATIONS:
        page.get_by_label("Installation", exact=True).select_option(installation)
        assert controls.count() <= 25, installation
        assert page.evaluate("document.documentElement.scrollHeight") <= 1600, installation


@pytest.mark.parametrize("width", [1366, 390])
def test_the_verdict_and_save_stay_in_view(shared, open_page, width):
    page = new_form(shared, open_page, viewport={"width": width, "height": 768})
    fill(page, BASICS)
    shows(page, "Incomplete", "#live")
    for label in ("Applicant", "Power", "Distance to the public"):
        page.get_by_label(label, exact=True).focus()
        verdict = "#live h2" if width > 1000 else "#live-standing .verdict"
        expect(page.locator(verdict)).to_be_in_viewport()
        expect(page.get_by_role("button", name="Save", exact=True)).to_be_in_viewport()


def test_the_installation_decides_what_is_asked(shared, open_page):
    page = new_form(shared, open_page)

    def after(installation):
        page.get_by_label("Installation", exact=True).select_option(installation)
        labels = ("Latitude", "Mute zones", "Enclosed", "Warning label")
        seen = [label for label in labels if page.get_by_label(label, exact=True).is_visible()]
        return seen, page.get_by_label("Tracking").input_value()

    assert after("vessel") == (["Mute zones", "Enclosed"], "yes")
    assert after("blanket") == (["Warning label"], "no")
    assert after("fixed") == (["Latitude"], "no")
    fill(page, {"Latitude": "39 N"})
    assert after("vehicle") == (["Latitude", "Mute zones"], "yes")


def test_a_link_to_a_box_opens_its_section(shared, open_page):
    page = open_page(shared.url, "engineer")
    page.goto("/stations/new/#id_call_sign")
    expect(page.get_by_label("Call sign", exact=True)).to_be_focused()


def test_a_new_name_for_the_site_is_a_correction_unless_it_is_said_to_be_a_move(shared, open_page):
    page = new_form(shared, open_page)
    fill(page, {"Site": "Tpyo", "Station name": "Renamed"} | BASICS)
    press(page, "Save")
    follow(page, "Edit")
    expect(page.get_by_label("Rename “Tpyo”")).to_be_hidden()
    fill(page, {"Site": "Typo"})
    expect(page.get_by_label("Rename “Tpyo”")).to_be_checked()
    shows(page, "This renames the site", "[data-reading=site]")
    page.get_by_label("Move this station").check()
    shows(page, "moves to a new site", "[data-reading=site]")


def test_without_javascript_at_phone_width(shared, open_page):
    page = new_form(
        shared, open_page, java_script_enabled=False, viewport={"width": 360, "height": 700}
    )
    fill(page, {"Site": "Plain", "Station name": "No script"} | BASICS)
    select_fenced(page)
    press(page, "Add a band")
    shows(page, "Read as 2.4 m", "#live")
    press(page, "Remove band 2")
    press(page, "Update")
    shows(page, "69.00 dBW", "#live")
    assert page.locator("#results").bounding_box()["width"] <= 360
    press(page, "Save")
    shows(page, "Compliant", "#verdict")


def test_by_keyboard_alone(shared, open_page):
    page = new_form(shared, open_page)
    page.get_by_label("Installation", exact=True).focus()
    texts = {"name": "Typed", "site": "Keys", "diameter_m": "2.4", "bands-0-gain_dbi": "49"}
    texts |= {"bands-0-frequency_mhz": "14250", "bands-0-power_w": "100"}
    texts |= dict.fromkeys(("signs", "access_control", "training"), " ")
    focused = "(e => e.type == 'checkbox' ? e.value : e.name)(document.activeElement)"
    while texts:
        page.keyboard.press("Tab")
        assert page.evaluate("!!document.activeElement.closest('form')")
        page.keyboard.type(texts.pop(page.evaluate(focused), ""))
    expect(page.locator(".ways li")).to_have_count(1, timeout=60_000)
    enter(page, "Shutdown for servicing")
    expect(page.get_by_label("Shut down for servicing")).to_be_focused()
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
def test_each_way_out_takes_one_click(shared, open_page, scripts):
    page = new_form(shared, open_page, java_script_enabled=scripts)
    fill(page, BASICS | {"Center height": "2", "Distance to the public": "10"})
    if not scripts:
        press(page, "Update")
    for way in ("Posted signs", "Access control together with training", "An interlock"):
        press(page, way)
        expect(page.get_by_role("button", name=way)).to_have_count(0, timeout=60_000)
    expect(page.get_by_label("Interlock", exact=True)).to_be_visible()
    # 2.4 m/sin α is 10.67 m at 13°, and 9.92 m at 14°.
    press(page, "A minimum elevation of 14° or more")
    expect(page.get_by_label("Minimum elevation")).to_have_value("14")
    shows(page, "Compliant", "#live")

    fill(page, {"Center height": "12"})
    if not scripts:
        press(page, "Update")
    press(page, "There is no roof")
    expect(page.get_by_label("Roof or deck height")).to_have_value("0")
    expect(page.get_by_text("Does it stand on a roof")).to_have_count(0, timeout=60_000)
