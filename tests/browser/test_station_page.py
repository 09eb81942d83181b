"""The pages of a station and a site, and those of review, as they are laid out."""

import datetime
import json

import pytest
from playwright.sync_api import expect

from tests.support.accessibility import faults
from tests.support.chromium import enter, press, shows
from tests.support.places import BALCONY, FENCE, KANSAS, collection, feature
from tests.support.sites import GATEWAY, at
from tests.support.stations import ARC, USUAL, sheet

DESKTOP = {"width": 1366, "height": 768}

HOUSES = [feature(f"House {n}", (4 * n - 12, -20), height_m=25) for n in range(7)]
ROOF = USUAL | KANSAS | ARC | {"center_height_m": 12, "roof_height_m": 10, "power_w": 900}
NEIGHBORS = ROOF | {"site": "Roof", "places": collection(BALCONY, FENCE), "duty_cycle": 0.9}
DRAFT = USUAL | KANSAS | {"measures": "", "public_distance_m": 3, "efficiency": 0.85}
DUE = {"license_expires": datetime.date.today() + datetime.timedelta(days=90)}
WORST = DRAFT | DUE | {"site": "Worst", "power_w": 3000, "survey": "Report", "survey_mw_cm2": 0.2}
HARD = [
    *(NEIGHBORS | {"name": name} | at(8 * n, 0) for n, name in enumerate(["Roof", "B", "C"])),
    *(
        USUAL | {"site": "Bands", "name": "Bands", "frequency_mhz": mhz, "surface_factor": 2}
        for mhz in (14250, 13800)
    ),
    DRAFT | {"site": "Draft", "name": "Draft", "places": collection(*HOUSES), "power_w": 3000},
    *(ROOF | DUE | {"site": name, "name": name} for name in ("Outdated", "Returned", "Method")),
    ROOF | {"site": "Lapsed", "name": "Lapsed", "survey": "Report", "survey_mw_cm2": 0.2},
    *(NEIGHBORS | WORST | {"name": name} for name in ("Worst", "Beside it")),
    USUAL | {"site": "Ship", "name": "Ship", "installation": "vessel", "roof_height_m": 9},
    *(
        USUAL | KANSAS | GATEWAY | at(12 * (n % 10), 14 * (n // 10)) | {"site": "Farm", "name": n}
        for n in range(50)
    ),
]
SET_UP = """
import json
from reports.review import revisions
from stations import services
from stations.exposure import METHOD_VERSION
from stations.sheets.examples import example_records
from tests.support.review import approve, edit, issued

def named(name):
    return Station.objects.get(name=name)

services.save_stations(records=[(None, r) for r in example_records()], by="ed", source="form")
approve(issued(named("Outdated")))
edit(named("Outdated"), 800)
issued(named("Outdated"))
comment = "The application says 80 W, and gives another height. " * 40
revisions.decide(revision=issued(named("Returned")), state="returned", comment=comment, by="rita")
edit(named("Lapsed"), 1500)
edit(named("Worst"), 3100)
before, after = (
    {"compliant": True}
    | {key: {"uncontrolled": m, "controlled": m / 2} for key in ("keep_out_m", "roof_keep_out_m")}
    for m in (2, 9)
)
MethodChange.objects.create(
    station=named("Method"), from_version=1, to_version=METHOD_VERSION, before=before, after=after
)
Site.objects.create(name="Empty")
urls = {f"{s.site.name}: {s.name}": s.get_absolute_url() for s in Station.objects.all()}
print(json.dumps(urls | {site.name: site.get_absolute_url() for site in Site.objects.all()}))
"""


@pytest.fixture(scope="module")
def urls(shared):
    """Of each site by its name, and each station as “site: name”."""
    shared.load(sheet(*HARD))
    return json.loads(shared.python(SET_UP))


def test_a_stations_page_is_short_and_has_one_primary_button(shared, urls, open_page):
    page, heights = open_page(shared.url, "admin", viewport=DESKTOP), {}
    for name in (each for each in urls if ": " in each and each[:4] != "Farm"):
        page.goto(urls[name])
        page.evaluate("document.fonts.ready")
        heights[name] = page.evaluate("document.documentElement.scrollHeight")
        assert page.locator(".btn-primary").count() == 1, name
        expect(page.locator(".btn-primary")).to_be_in_viewport()
    assert len(heights) == 22
    assert {name: height for name, height in heights.items() if height > 1600} == {}


def test_a_site_of_fifty_keeps_its_places_and_plan_near(shared, urls, open_page):
    page = open_page(shared.url, "engineer", viewport=DESKTOP)
    page.goto(urls["Farm"])
    assert page.locator(".antennas tbody tr").count() == 50
    assert page.evaluate("document.documentElement.scrollHeight") <= 1600
    page.get_by_role("link", name="Plan", exact=True).click()
    expect(page.locator("#plan-view svg")).to_be_in_viewport()


def test_by_keyboard_alone(shared, urls, open_page):
    page = open_page(shared.url, "engineer", viewport=DESKTOP)

    page.goto(urls["Draft: Draft"])
    enter(page, "More")
    expect(page.get_by_role("link", name="Clone")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.get_by_role("link", name="Clone")).to_be_hidden()
    enter(page, "See the headroom")
    expect(page.locator("#headroom table")).to_be_in_viewport()
    page.goto(urls["Draft: Draft"])
    enter(page, "The public at")
    page.wait_for_url("**/edit/#id_public_distance_m")
    expect(page.locator("#id_public_distance_m")).to_be_in_viewport()


def test_the_menu_and_the_sections_need_no_script(shared, urls, open_page):
    page = open_page(shared.url, "engineer", java_script_enabled=False)
    page.goto(urls["Farm: 49"] + "#inputs")
    expect(page.locator("#inputs")).to_be_visible()
    page.get_by_text("More", exact=True).click()
    press(page, "Retire")
    shows(page, "Retired")


def test_axe_finds_nothing_and_nothing_overflows(shared, urls, open_page):
    page, problems = open_page(shared.url, "admin"), []
    names = ("Draft: Draft", "Outdated: Outdated", "Method: Method", "Roof", "Empty")
    review = ("", "2/", "2/approve/", "1/withdraw/")
    for path in (*(urls[name] for name in names), *(f"/revisions/{tail}" for tail in review)):
        page.goto(path)
        page.evaluate("document.querySelectorAll('details').forEach((d) => (d.open = true))")
        problems += faults(page)
    assert problems == []
