from tests.support.accessibility import faults
from tests.support.chromium import download, fill, follow, press, shows
from tests.support.documents import pdf_pages
from tests.support.stations import USUAL, sheet
from tests.support.uploads import document, picture


def test_a_firm_signs_an_exhibit_as_its_own_on_a_phone(deployment, open_page, tmp_path):
    def choose(label, content):
        (path := tmp_path / f"{label}-{len(content)}.png").write_bytes(content)
        page.get_by_label(label, exact=True).set_input_files(path)

    deployment.add_accounts()
    deployment.load(sheet(USUAL))
    page = open_page(deployment.serve().url, "admin", viewport={"width": 360, "height": 700})
    follow(page, "Letterheads")
    follow(page, "New letterhead")
    choose("Logo", picture())
    press(page, "Save letterhead")
    shows(page, "which you chose before")
    fill(page, {"Firm": "Acme Engineering"})
    assert faults(page) == []
    press(page, "Save letterhead")

    follow(page, "Account")
    follow(page, "Signature")
    fill(page, {"Name": "The Signer"})
    page.get_by_label("Sign with").select_option("conformed")
    choose("Picture of your signature", picture())
    choose("Seal", picture())
    press(page, "Save block")
    shows(page, "Your block is saved")
    assert faults(page) == []

    page.goto("/stations/1/")
    follow(page, "No preparer is named")
    page.get_by_label("Preparer", exact=True).select_option(label="The Signer (admin)")
    fill(page, {"Introduction": "Our own words."})
    choose("File", bytes(21 * 2**20))
    assert "up to 20 MB" in page.locator("#id_file").evaluate("box => box.validationMessage")
    for caption, content in (("The gate", picture()), ("Survey report", document())):
        choose("File", content)
        fill(page, {"Caption or title": caption})
        page.locator(".btn-primary").click()
        shows(page, "Figures" if caption == "The gate" else "PDF, 1 page")
    assert faults(page) == []

    follow(page, "Back to the station")
    press(page, "Issue revision 1")
    follow(page, "Revision 1")
    words = " ".join(pdf_pages(download(page, "Download this revision (PDF)")[1]))
    for expected in (
        "Acme Engineering",
        "Our own words.",
        "/s/ The Signer",
        "Attachment A, page 1",
    ):
        assert expected in words
