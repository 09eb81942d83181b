import re

from playwright.sync_api import expect

from tests.support.accessibility import faults
from tests.support.chromium import download, follow, press, shows
from tests.support.old_exhibits import as_pdf, study

DROP = """(bytes) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([new Uint8Array(bytes)], "Pad 7.pdf"));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def test_a_dropped_exhibit_becomes_a_station(shared, open_page):
    powers = "HPA power  300 W\nTransmit power  125 W"
    content = as_pdf(re.sub(r"Amplifier rating.*\n.*", powers, study()))
    page = open_page(shared.url, "engineer")
    page.goto("/audit/")
    page.evaluate(DROP, list(content))
    shows(page, "Confirm these values: power,")
    page.get_by_label("Gain", exact=True).focus()
    expect(page.locator("mark.shown")).to_have_text("49.0 dBi")
    assert not faults(page)
    unit = page.locator("[data-box$=frequency_mhz] .input-group-text")
    for text, is_shown in (("14.25 GHz", False), ("14250", True)):
        page.get_by_label("Frequency", exact=True).fill(text)
        expect(unit).to_be_visible(visible=is_shown)

    press(page, "Use 125 W")
    press(page, "Confirm and audit")
    shows(page, "printed values differ.")
    press(page, "Save as a station")
    shows(page, "The old exhibit is in its history")
    follow(page, "History")
    assert download(page, "Pad 7.pdf") == ("Pad 7.pdf", content)
