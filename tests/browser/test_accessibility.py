from tests.support.accessibility import faults
from tests.support.chromium import fill, follow, press, shows, sign_in
from tests.support.stations import USUAL, sheet


def test_axe_finds_nothing_and_no_page_overflows(deployment, open_page):
    server, problems = deployment.serve(), []
    page = open_page(server.url)

    def check(*paths):
        problems.extend(faults(page, *paths))

    check("/accounts/login/", "/setup/", server.setup_link)
    deployment.add_accounts()
    sign_in(page, "admin")
    check()
    press(page, "Load the examples")
    shows(page, "The examples are loaded")
    check()
    check("/stations/1/")
    press(page, "Issue revision 1")
    follow(page, "Revision 1")
    check()
    press(page, "Approve")
    shows(page, "This is your own work")
    check()
    press(page, "Approve revision 1")
    shows(page, "is approved")
    check("/stations/1/", "/stations/?review=approved")
    press(page, "Download exhibits")
    shows(page, "Download approved revisions")
    check()
    check("/admin/reports/reviewrules/", "/revisions/1/withdraw/")
    fill(page, {"Reason": "The application says 80 W."})
    press(page, "Withdraw the approval")
    shows(page, "Do not file it")
    page.goto("/stations/1/")
    press(page, "Issue revision 2")
    follow(page, "Revision 2")
    check()
    check(*(f"/stations/1/{tail}" for tail in ("edit/", "history/", "delete/", "exhibit/")))
    check(*(f"/sites/1/{tail}" for tail in ("", "edit/", "exhibit/")))
    check("/sites/1/places/new/", "/sites/1/places/upload/", "/stations/1/copies/", "/letterheads/")
    check("/sites/", "/revisions/", "/accounts/password/", "/nowhere/", "/stations/new/")
    press(page, "Save")
    shows(page, "There is a problem")
    check()

    check("/accounts/")
    page.get_by_label("Name of a new token").fill("Nightly")
    press(page, "Make a token")
    shows(page, "Your new token")
    check()
    page.goto("/api/v1/docs/")
    shows(page, "Calculate Station")
    check()

    check("/audit/")
    fill(page, {"Diameter": "2.4", "Frequency": "14250", "Gain": "49", "Power": "100"})
    fill(page, {"Filed near field": "1"})
    press(page, "Audit")
    shows(page, "differs")
    check()

    check("/stations/import/")
    for power, expected in (("x", "1 error"), ("20 dBW", "1 added")):
        file = {
            "name": "a.csv",
            "mimeType": "text/csv",
            "buffer": sheet(USUAL | {"power_w": power}),
        }
        page.get_by_label("CSV or XLSX file").set_input_files(file)
        press(page, "Preview")
        shows(page, expected)
        check()
    press(page, "Import")
    shows(page, "Imported")
    check("/stations/11/signs.pdf", "/stations/?q=dish")
    press(page, "Download exhibits")
    shows(page, "Download ZIP")
    check()

    def on_all(action, path="/stations/?q=example"):
        page.goto(path)
        page.get_by_label("Select all").check()
        if action in ("Edit a field", "Approve"):
            check()
        press(page, action)
        page.wait_for_url("**/selections/*/")

    on_all("Edit a field")
    check(*(f"{page.url}?field={name}" for name in ("measures", "power_w", "model")))
    fill(page, {"Model": "Acme 240"})
    press(page, "Preview")
    shows(page, "Same standing")
    check()
    press(page, "Edit 10 stations")
    shows(page, "Edited 10")
    on_all("Approve", "/revisions/")
    check()
    on_all("Download", "/stations/?q=example")
    press(page, "Approved revisions instead")
    shows(page, "Cannot be downloaded")
    check()
    on_all("Issue", "/stations/?site=Example+C")
    press(page, "Issue 1 revision")
    page.wait_for_load_state()
    page.evaluate("() => { window.fetch = () => new Promise(() => {}) }")  # stay on the progress
    check()
    page.goto("/stations/new/")
    page.get_by_text("Start from a known antenna").click()
    page.get_by_label("Make and model").select_option(index=1)
    press(page, "Fill in")
    shows(page, "Stations of this model differ")
    check()

    check("/admin/", "/admin/auth/user/", "/admin/auth/user/add/", "/admin/auth/user/1/change/")
    check(
        "/admin/stations/station/",
        "/admin/stations/station/1/change/",
        "/admin/stations/site/1/change/",
    )
    assert problems == []
