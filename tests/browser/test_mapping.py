from tests.support.chromium import press, shows

ROWS = "Standort\tSpiegel\tFrequenz\tGewinn\tLeistung\nBonn\t2,4\t14250\t49,2\t20\n"
FIELDS = ("site", "diameter_m", "frequency_mhz", "gain_dbi", "power_w")


def paste(page):
    page.goto("/stations/import/")
    page.get_by_label("Or paste rows").fill(ROWS)
    press(page, "Read these rows")


def test_foreign_headings_are_mapped_and_remembered(shared, open_page):
    page = open_page(shared.url, "engineer")
    paste(page)
    for index, name in enumerate(FIELDS):
        page.get_by_label(ROWS.split()[index], exact=True).select_option(name)
        page.wait_for_selector(f"[name=was-field-{index}][value={name}]", state="attached")
        page.wait_for_selector(".htmx-settling", state="detached")
    page.get_by_label("Unit of Leistung").select_option("dBW")
    page.wait_for_selector("[name=was-unit-4][value=dBW]", state="attached")

    paste(page)
    page.get_by_label("Station name, numbered").fill("Nord")
    page.keyboard.press("Tab")
    shows(page, "100 W at 14,250 MHz")
    press(page, "Import")
    shows(page, "Imported: 1 added")


def test_another_encoding_is_chosen(shared, open_page):
    page = open_page(shared.url, "engineer")
    page.goto("/stations/import/")
    rows = "site,name,diameter,frequency,gain,power\nŁódź,A1,2.4,14250,49.2,40".encode("cp1250")
    page.set_input_files("[name=file]", {"name": "a.csv", "mimeType": "text/csv", "buffer": rows})
    page.eval_on_selector("[name=file]", "input => input.form.requestSubmit()")
    page.get_by_label("Encoding").select_option("cp1250")
    shows(page, "Łódź")
