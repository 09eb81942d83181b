import pytest
from playwright.sync_api import expect

from tests.support.accessibility import faults
from tests.support.chromium import fill, follow, press, shows
from tests.support.places import KANSAS
from tests.support.stations import USUAL, sheet

# “Out of reach” counts for it only once a fence keeps the public away.
HUB = USUAL | KANSAS | {"power_w": "2500", "center_height_m": "3.25", "min_elevation_deg": "20"}
HUB |= {"off_axis_rule": "envelope", "measures": "signs out_of_reach shutdown"}
SITES = ("Mouse", "Keys", "Touch", "Plain")


@pytest.fixture(scope="module")
def url(shared):
    shared.load(sheet(*(HUB | {"site": site} for site in SITES)))
    return shared.url


def site_page(open_page, url, name, **options):
    page = open_page(url, "engineer", **options)
    page.goto("/sites/")
    follow(page, name)
    return page


def at(page, east, north):
    """Where a point is on the screen. With no places, the plan shows 112.5 m across its least."""
    box = page.locator("#plan").bounding_box()
    scale = (min(box["width"], box["height"]) - 2) / 112.5
    return box["x"] + box["width"] / 2 + east * scale, box["y"] + box["height"] / 2 - north * scale


def drag(page, start, end):
    page.mouse.move(*at(page, *start))
    page.mouse.down()
    page.mouse.move(*at(page, *end), steps=4)
    page.mouse.up()


def verdict_is(page, word):
    expect(page.locator("#results[aria-busy=false] > p").first).to_contain_text(
        word, timeout=30_000
    )


def test_a_fence_and_a_building_change_the_verdict(open_page, url):
    page = site_page(open_page, url, "Mouse", viewport={"width": 1280, "height": 900})
    follow(page, "Draw on the plan")
    verdict_is(page, "Incomplete")
    press(page, "Fence")
    drag(page, (-40, -40), (40, 40))
    verdict_is(page, "Compliant")
    press(page, "Building")
    for corner in ((45, 0), (52, 0), (52, 10), (45, 10), (45, 0)):
        page.mouse.click(*at(page, *corner))
    shows(page, "Enter the height of its highest floor", "#results")
    fill(page, {"Name": "Flats", "Floor height": "60 ft"})
    verdict_is(page, "Over the limit")
    shows(page, "For “Flats”, a minimum elevation of", "#results")
    fill(page, {"Floor height": "3"})
    verdict_is(page, "Compliant")
    drag(page, (48, 5), (6, 5))
    verdict_is(page, "Over the limit")
    press(page, "Undo")
    verdict_is(page, "Compliant")
    press(page, "Save places")
    shows(page, "Compliant", "#verdict")
    shows(page, "Public outline, floor at 3 m", ".places")
    page.get_by_role("link", name="Edit Fence").click()
    assert float(page.get_by_label("Length", exact=True).input_value()) == pytest.approx(80, abs=1)


def test_with_the_keyboard_alone(open_page, url):
    page = site_page(open_page, url, "Keys", viewport={"width": 1280, "height": 900})
    follow(page, "Draw on the plan")
    page.get_by_role("button", name="Path").press("Enter")
    for key in ("Shift+ArrowUp", "Space", "Shift+ArrowRight", "Space", "Enter"):
        page.keyboard.press(key)
    for key in ("Tab", "Shift+ArrowUp"):
        page.keyboard.press(key)
    shows(page, "10 m at 0° from Dish", "#pointer")
    for key in ("Space", "Enter", "End", "s"):
        page.keyboard.press(key)
    page.get_by_role("button", name="Save places").press("Enter")
    page.get_by_role("link", name="Edit Paths").click()
    lines = page.get_by_label("Corners").input_value().splitlines()
    figures = [float(each) for line in lines for each in line.split(" m at ")]
    assert figures == pytest.approx([10, 0, 7.906, 18.435, 7.071, 45], abs=0.02)


def test_with_a_finger(open_page, url):
    phone = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
    page = site_page(open_page, url, "Touch", **phone)
    follow(page, "Draw on the plan")
    verdict_is(page, "Incomplete")
    page.get_by_role("button", name="Fence").tap()
    for corner in ((-45, -45), (45, -45), (45, 45), (-45, 45), (-45, -45)):
        page.touchscreen.tap(*at(page, *corner))
    verdict_is(page, "Compliant")
    screen = page.context.new_cdp_session(page)  # Playwright itself can only tap
    for kind, point in (
        ("touchStart", (-45, 20)),
        ("touchMove", (-20, 20)),
        ("touchMove", (5, 20)),
    ):
        touches = [dict(zip("xy", at(page, *point), strict=True))]
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    shows(page, "The fence does not enclose every antenna.", "#results")
    assert faults(page) == []
    press(page, "Save places")
    shows(page, "Saved the places.")
    assert faults(page) == []
    page.get_by_role("link", name="Edit Fence").tap()
    shows(page, "Where it is")
    assert faults(page) == []


def test_a_fence_without_scripts(open_page, url):
    page = site_page(open_page, url, "Plain", java_script_enabled=False)
    shows(page, "Incomplete", "#verdict")
    follow(page, "Add the fence")
    expect(page.get_by_label("Length", exact=True)).to_be_hidden()
    fill(page, {"Radius": "130 ft"})
    press(page, "Save place")
    shows(page, "Compliant", "#verdict")
