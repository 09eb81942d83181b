"""Typing is never lost."""

import pytest
from playwright.sync_api import expect

from tests.support.chromium import fill, follow, press, select_fenced, shows, sign_in
from tests.support.deployment import PASSWORD
from tests.support.stations import NEVADA, USUAL, sheet

BASICS = {"Diameter": "240 cm", "Frequency": "14.25", "Gain": "49", "Power": "100"}
OFFER = "changes that were not saved"


@pytest.fixture
def page(shared, open_page):
    page = open_page(shared.url, "engineer")
    page.warnings = []
    page.on("dialog", lambda dialog: (page.warnings.append(dialog.type), dialog.accept()))
    page.goto("/stations/new/")
    return page


def leave_and_return(page):
    url = page.url
    follow(page, "Sites")
    page.wait_for_url("**/sites/")
    page.goto(url)


@pytest.mark.parametrize("scripts", [True, False])
def test_an_expired_session(shared, open_page, scripts):
    page = open_page(shared.url, "engineer", java_script_enabled=scripts)
    page.goto("/stations/new/")
    fill(page, {"Site": "Expired", "Station name": f"Scripts {scripts}"} | BASICS)
    page.context.clear_cookies()
    press(page, "Save")
    shows(page, "You were signed out")
    fill(page, {"Username": "engineer", "Password": PASSWORD})
    press(page, "Sign in")
    press(page, "Send it again")
    shows(page, f"Scripts {scripts}", "h1")
    page.goto("/stations/new/")
    expect(page.get_by_text(OFFER)).to_have_count(0)


def test_a_stray_link_warns_and_the_form_comes_back_with_its_bands(page):
    leave_and_return(page)
    assert not page.warnings
    fill(page, {"Site": "Stray", "Station name": "Link"} | BASICS)
    select_fenced(page)
    press(page, "Add a band")
    for name, text in {"frequency_mhz": "6175", "gain_dbi": "42", "power_w": "50"}.items():
        page.locator(f"[name=bands-1-{name}]").fill(text)
    leave_and_return(page)
    assert page.warnings == ["beforeunload"]
    press(page, "Restore them")
    expect(page.locator("[name=bands-1-gain_dbi]")).to_have_value("42", timeout=60_000)
    expect(page.locator("[name=measures][value=signs]")).to_be_checked()
    press(page, "Save")
    shows(page, "Compliant", "#verdict")
    assert page.warnings == ["beforeunload"]
    page.goto("/stations/new/")
    expect(page.get_by_text(OFFER)).to_have_count(0)


def test_any_form_has_a_draft_and_it_can_be_discarded(page):
    page.goto("/audit/")
    fill(page, {"Diameter": "3.8"})
    leave_and_return(page)
    press(page, "Restore them")
    expect(page.get_by_label("Diameter", exact=True)).to_have_value("3.8")
    leave_and_return(page)
    press(page, "Discard them")
    page.reload()
    expect(page.get_by_text(OFFER)).to_have_count(0)


@pytest.mark.parametrize("signs_out", [True, False])
def test_a_draft_does_not_reach_the_next_account(page, signs_out):
    fill(page, {"Site": "Private"})
    stored = "JSON.stringify(sessionStorage)"
    assert "Private" in page.evaluate(stored)
    if signs_out:
        press(page, "Sign out")
        page.wait_for_url("**/login/")
    else:
        page.context.clear_cookies()
        sign_in(page, "admin")
    assert "Private" not in page.evaluate(stored)


def test_no_page_that_was_not_touched_warns_of_leaving(shared, open_page):
    shared.load(sheet(USUAL | NEVADA | {"site": "Untouched"}))
    page = open_page(shared.url, "admin")
    page.goto("/stations/?q=untouched")
    station, site = (
        page.get_by_role("link", name=name, exact=True).first.get_attribute("href")
        for name in ("Dish", "Untouched")
    )
    paths = ["/stations/", "/stations/new/", "/audit/", "/people/", "/letterheads/new/"]
    paths += [station + tail for tail in ("", "edit/", "clone/", "copies/", "content/")]
    paths += [
        site + tail for tail in ("", "edit/", "places/new/", "places/draw/", "places/upload/")
    ]
    leave = "!dispatchEvent(new Event('beforeunload', {cancelable: true}))"
    for path in (*paths, "/accounts/preparer/", "/stations/import/"):
        assert page.goto(path).ok
        assert not page.evaluate(leave), path
    page.get_by_label("Or paste rows").fill("name")
    assert page.evaluate(leave)


def test_a_restored_tracking_outlasts_a_change_of_the_installation(page):
    page.get_by_label("Tracking").select_option("yes")
    leave_and_return(page)
    press(page, "Restore them")
    page.get_by_label("Installation", exact=True).select_option("blanket")
    expect(page.get_by_label("Tracking")).to_have_value("yes")
