import hashlib
import io
import zipfile

from tests.support.chromium import (
    download,
    enter,
    fill,
    follow,
    press,
    select_fenced,
    shows,
    tab_to,
    unfold,
)
from tests.support.deployment import PASSWORD
from tests.support.documents import pdf_pages
from tests.support.stations import USUAL, sheet


def test_from_first_run_to_study_cs_exhibit(deployment, open_page):
    server = deployment.serve()
    page = open_page(server.url)
    page.goto(server.setup_link)
    page.get_by_label("Username").fill("first")
    for box in page.get_by_label("Password").all():
        box.fill(PASSWORD)
    press(page, "Create administrator")
    follow(page, "New station")
    fill(page, {"Site": "Study C", "Station name": "2.4 m", "Diameter": "235 cm"})
    fill(page, {"Frequency": "13.75 GHz", "Gain": "48.50 dB", "Power": "100 Watts"})
    select_fenced(page)
    for heading in ("Losses", "Shape", "Satellite arc", "Conventions"):
        unfold(page, heading)
    fill(page, {"Efficiency": "61.8%", "Subreflector diameter": "20 in", "Object height": "3"})
    page.get_by_label("Surface factor").select_option("2")
    page.get_by_label("Distance rule").select_option("far_field")
    press(page, "Save")
    shows(page, "Compliant", "#verdict")

    name, pdf = download(page, "Download exhibit (PDF)")
    text = " ".join(pdf_pages(pdf))
    assert name == "radhaz-study-c-2.4-m.pdf"
    assert "DRAFT" not in text
    for figure in ("5.70", "2.44", "98.68", "4.61", "2.31", "106.15", "237.36", "36.4", "9.22"):
        assert figure in text


def test_import_with_an_error_and_its_correction_then_a_batch(shared, open_page):
    page = open_page(shared.url, "engineer")
    follow(page, "Import a sheet")
    for diameter, expected in (("235", "enter 235 cm"), ("235 cm", "2 added")):
        rows = [USUAL | {"site": "Imported", "name": n, "diameter_m": diameter} for n in "AB"]
        file = {"name": "stations.csv", "mimeType": "text/csv", "buffer": sheet(*rows)}
        page.get_by_label("CSV or XLSX file").set_input_files(file)
        press(page, "Preview")
        shows(page, expected)
    press(page, "Import")
    shows(page, "Imported: 2 added")
    fill(page, {"Search": "imported"})
    press(page, "Filter")
    shows(page, "2 matches")
    press(page, "Download exhibits")
    _, content = download(page, "Download ZIP")
    assert len(zipfile.ZipFile(io.BytesIO(content)).namelist()) == 4


def test_issue_return_edit_reissue_and_approve(shared, open_page):
    shared.load(sheet(USUAL))
    engineer, reviewer = open_page(shared.url, "engineer"), open_page(shared.url, "reviewer")
    follow(engineer, "Dish")
    press(engineer, "Issue revision 1")
    shows(engineer, "awaits review")

    reviewer.goto("/revisions/")
    follow(reviewer, "Dish at Mesa")
    fill(reviewer, {"Comment": "The application says 80 W."})
    press(reviewer, "Return")
    shows(reviewer, "is returned")

    engineer.reload()
    shows(engineer, "The application says 80 W.")
    follow(engineer, "Edit")
    fill(engineer, {"Power": "80"})
    press(engineer, "Save")
    shows(engineer, "edited since")
    press(engineer, "Issue revision 2")
    shows(engineer, "awaits review")

    reviewer.reload()
    reviewer.get_by_role("link", name="Dish at Mesa").first.click()
    shows(reviewer, "100 W80 W", ".differences >> nth=0")
    _, pdf = download(reviewer, "Download this revision (PDF)")
    shows(reviewer, hashlib.sha256(pdf).hexdigest())
    assert "flange P 80 W" in pdf_pages(pdf)[1]
    press(reviewer, "Approve")
    press(reviewer, "Approve revision 2")
    shows(reviewer, "Revision 2 of Dish at Mesa is approved")


def test_auditing_study_d(shared, open_page):
    page = open_page(shared.url, "reviewer")
    follow(page, "Audit a filing")
    fill(page, {"Diameter": "3.8 Meters", "Frequency": "14", "Gain": "53.0 db", "Power": "200w."})
    fill(page, {"Efficiency": ".6", "Filed near field": "4.59", "Filed far field": ".00"})
    fill(page, {"Filed antenna surface": "7.06", "Filed transition region": "1.91"})
    press(page, "Audit")
    shows(page, "3 of 4 printed values differ. 1 changes a verdict.")
    worst = ".audit tbody tr:first-child"
    shows(page, "1.94", worst)
    shows(page, "gain in decibels as if it were a ratio", worst)
    assert not page.get_by_text("Save as a station").count()


def test_a_study_is_made_issued_and_approved_by_keyboard_alone(shared, open_page):
    engineer, reviewer = open_page(shared.url, "engineer"), open_page(shared.url, "reviewer")
    enter(engineer, "New station")
    typed = {"Station name": "Keyed", "Applicant": "Basin Uplink", "Site": "Keys"}
    typed |= {"Diameter": "2.4", "Frequency": "14250", "Gain": "49", "Power": "100"}
    typed |= dict.fromkeys(("Signs", "Access", "Workers", "Shut down"), " ")
    for label, text in typed.items():
        tab_to(engineer, label)
        engineer.keyboard.type(text)
    enter(engineer, "Save")
    shows(engineer, "Compliant", "#verdict")
    enter(engineer, "Issue revision 1")
    shows(engineer, "awaits review")

    reviewer.reload()
    for step in ("1 waiting for review", "Keyed", "Review it", "Approve", "Approve revision 1"):
        enter(reviewer, step)
    shows(reviewer, "Revision 1 of Keyed at Keys is approved")
    reviewer.goto("/stations/?q=keyed")
    enter(reviewer, "Keyed")
    with reviewer.expect_download() as started:
        enter(reviewer, "Download approved revision 1")
    assert "Basin Uplink" in pdf_pages(started.value.path().read_bytes())[0]
