"""The manual's three walks, step by step in a browser.

`make pictures` takes its pictures along the way, and a test runs the same steps without any.
`picture(name, selector)` is given the element that the picture must show. Each walk
returns the name and the bytes of its exhibit.
"""

from collections.abc import Callable
from pathlib import Path

from playwright.sync_api import Page

from tests.support.chromium import download, fill, follow, press, select_fenced, shows, unfold

Picture = Callable[[str, str], None]
SAMPLES = Path(__file__).with_name("samples")
FILING = {
    "Applicant": "Sample Networks",
    "Contact": "Duty desk, 202-555-0100",
    "Prepared by": "Sample Networks RF engineering",
}


def first_exhibit(page: Page, picture: Picture) -> tuple[str, bytes]:
    follow(page, "New station")
    fill(page, {"Station name": "2.4 m Ku-band", **FILING})
    fill(page, {"Site": "Sample Ridge", "Latitude": "39.162 N", "Longitude": "119.762 W"})
    fill(page, {"Diameter": "2.4 m", "Feed diameter": "12 cm"})
    fill(page, {"Frequency": "14.25 GHz", "Gain": "49.2 dBi", "Power": "19 dBW"})
    fill(page, {"Center height": "2.2 m", "Minimum elevation": "10°"})
    shows(page, "Incomplete", "#live")
    select_fenced(page)
    fill(page, {"Distance to the public": "10"})
    shows(page, "Over the limit", "#live")
    picture("form", ".of-site + fieldset")
    fill(page, {"Distance to the public": "15"})
    shows(page, "Compliant", "#live")
    press(page, "Save")
    shows(page, "Compliant", "#verdict")
    picture("station", "body")
    return download(page, "Download exhibit (PDF)")


def renewal(page: Page, picture: Picture) -> tuple[str, bytes]:
    follow(page, "Audit a filing")
    page.get_by_label("Old exhibit").set_input_files(SAMPLES / "old-exhibit.txt")
    press(page, "Read it")
    shows(page, "Check what was read")
    picture("old-exhibit", "body")
    fill(page, {"Site": "Sample Mesa", "Station name": "3.7 m Ku-band"})
    press(page, "Confirm and audit")
    shows(page, "Changes a verdict")
    picture("audit", "body")
    press(page, "Save as a station")
    shows(page, "Incomplete", "#verdict")
    follow(page, "Edit")
    fill(page, FILING)
    fill(page, {"Center height": "2.8 m"})
    select_fenced(page)
    page.get_by_label("Surface factor").select_option(label="4P/A (standard)")
    unfold(page, "Call sign")
    fill(page, {"Call sign": "E000000", "License expires": "2041-05-04"})
    page.get_by_label("Status", exact=True).select_option(label="Operating")
    press(page, "Save")
    shows(page, "Compliant", "#verdict")
    return download(page, "Download exhibit (PDF)")


def teleport(page: Page, picture: Picture) -> tuple[str, bytes]:
    follow(page, "Stations")
    follow(page, "Import a sheet")
    page.get_by_label("CSV or XLSX file").set_input_files(SAMPLES / "teleport.csv")
    press(page, "Preview")
    press(page, "Import")
    follow(page, "Sites")
    follow(page, "Sample Valley")
    follow(page, "Add the fence")
    page.get_by_label("Shape").select_option(label="A circle")
    fill(page, {"Radius": "70"})
    press(page, "Save place")
    shows(page, "Compliant", "#verdict")

    follow(page, "Add terrain")
    page.get_by_label("Terrain files").set_input_files(SAMPLES / "terrain.tif")
    fill(page, {"Credit": "Made-up sample"})
    press(page, "Save the terrain")
    shows(page, "Over the limit", "#found")
    shows(page, "1,399.9 m above sea level")
    follow(page, "Add buildings")
    page.get_by_label("File of buildings").set_input_files(SAMPLES / "buildings.geojson")
    press(page, "Read the file")
    fill(page, {"Credit": "Made-up sample"})
    press(page, "Save the buildings")
    follow(page, "Try the ways out")
    shows(page, "A minimum elevation of 15° or more")
    picture("surroundings", "body")

    follow(page, "Select the antennas to edit them together")
    page.get_by_label("Select all").check()
    press(page, "Edit a field")
    page.get_by_label("Field", exact=True).select_option(label="Minimum elevation")
    fill(page, {"Minimum elevation": "15"})
    press(page, "Preview")
    press(page, "Edit 3 stations")
    follow(page, "Sites")
    follow(page, "Sample Valley")
    shows(page, "Compliant", "#verdict")
    picture("site", "body")
    return download(page, "Download site exhibit (PDF)")


WALKS = first_exhibit, renewal, teleport
