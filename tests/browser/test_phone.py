from tests.support.chromium import fill, follow, press, shows
from tests.support.places import BALCONY, FENCE, KANSAS, collection
from tests.support.stations import USUAL, sheet

OFF_THE_EDGE = """() => [...document.querySelectorAll(
    "main .verdict, main table:is(.listing, :has(.verdict)) > tbody > tr > *")]
  .filter((each) => each.checkVisibility())
  .filter((each) => each.getBoundingClientRect().right > document.documentElement.clientWidth)
  .map((each) => each.textContent.trim())"""
LABELS = """(cells) => cells.map((cell) => `${cell.dataset.heading}: ${cell.innerText.trim()}`)"""


def test_no_table_hides_a_verdict_off_the_edge_of_a_phone(shared, open_page):
    site = USUAL | KANSAS | {"site": "Smoky Hill teleport", "city": "Ellsworth", "state": "KS"}
    with_places = site | {"site": "Tower", "places": collection(BALCONY, FENCE)}
    shared.load(sheet(site | {"name": "North gateway", "call_sign": "E990001"}, with_places))
    page, hidden = open_page(shared.url, "admin", viewport={"width": 360, "height": 700}), {}

    def check(*paths, verdict=".verdict"):
        for path in paths or [None]:
            if path:
                page.goto(path)
            page.wait_for_load_state()
            assert page.locator("main").locator(verdict).locator("visible=true").count(), page.url
            if cells := page.evaluate(OFF_THE_EDGE):
                hidden[page.url] = cells

    check("/stations/1/")
    # Stacked, each verdict still says which limit it is against.
    regions = page.locator("[aria-labelledby=regions] tbody tr").first.locator("td:has(.verdict)")
    assert regions.evaluate_all(LABELS) == [
        "Public verdict: Exceeds",
        "Occupational verdict: Exceeds",
    ]
    press(page, "Issue revision 1")
    shows(page, "awaits review")
    check("/revisions/", verdict="td:has-text('No change')")
    check("/revisions/1/", verdict="table")
    press(page, "Approve")
    press(page, "Approve revision 1")
    shows(page, "is approved")
    check("/revisions/", "/stations/", "/sites/", "/sites/2/", "/stations/2/", "/stations/1/edit/")

    page.goto("/audit/")
    fill(page, {"Diameter": "2.4", "Frequency": "14250", "Gain": "49", "Power": "100"})
    fill(page, {"Filed near field": "1"})
    press(page, "Audit")
    shows(page, "differs")
    check()

    page.goto("/stations/")
    press(page, "Download exhibits")
    shows(page, "Download ZIP")
    check(verdict="text=ready")
    follow(page, "People")
    check(verdict="td:has-text('Active')")
    assert hidden == {}
