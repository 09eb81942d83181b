from tests.support.accessibility import faults
from tests.support.chromium import download, enter, follow, press, shows
from tests.support.stations import USUAL, sheet

SURVEYED = USUAL | {"survey": "Measured in May", "survey_mw_cm2": "0.1"}
CHANGES = """
from stations import services
with services.editing(by="engineer", source="form"):
    station = Station.objects.get(pk=1)
    station.applicant, station.name = "High Desert Uplink", "Dish 1"
    station.save()
services.delete(Station.objects.get(pk=3), by="admin", source="api")
services.delete(Site.objects.get(name="Ridge"), by="admin", source="api")
Site.objects.create(name="ridge")
print()
"""


def test_an_admin_finds_a_deletion_and_undoes_it_by_keyboard(deployment, open_page):
    deployment.add_accounts()
    page, problems = open_page(deployment.serve().url, "admin"), []

    def check(*paths):
        problems.extend(faults(page, *paths))

    check("/activity/")
    check("/trash/")
    rows = (SURVEYED | {"name": name} for name in ("Dish", "Dish 2"))
    deployment.load(sheet(*rows, USUAL | {"site": "Ridge"}))
    deployment.python(CHANGES)
    check("/stations/2/delete/")
    press(page, "Delete this station")
    follow(page, "trash")
    shows(page, "Station at Mesa")
    check()
    check("/trash/stations/3/remove/")
    check("/trash/stations/3/restore/")
    check("/activity/")
    assert b"High Desert Uplink" in download(page, "Download as CSV")[1]
    enter(page, "Import")
    shows(page, "3 stations created, 2 sites created")
    check()

    page.goto("/stations/")
    enter(page, "Activity")
    enter(page, "Restore Dish 2 at Mesa")
    shows(page, "survey will lapse")
    check()
    enter(page, "Restore this station")
    shows(page, "“Dish 2” is restored")
    shows(page, "The survey of “Mesa” has lapsed")
    assert problems == []
