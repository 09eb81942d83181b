import pytest

from docs.walks import WALKS
from tests.support.accessibility import faults
from tests.support.chromium import follow, shows
from tests.support.documents import pdf_pages


@pytest.mark.parametrize("walk", WALKS)
def test_a_walk_of_the_manual_ends_in_an_exhibit(shared, open_page, walk):
    _, pdf = walk(open_page(shared.url, "engineer"), lambda name, selector: None)
    first = pdf_pages(pdf)[0]
    assert "Sample Networks" in first
    assert "DRAFT" not in first


def test_help_opens_beside_a_form_and_can_be_searched(shared, open_page):
    page = open_page(shared.url, "engineer")
    page.goto("/stations/new/")
    with page.context.expect_page() as opened:
        follow(page, "Help on heights and pointing")
    manual = opened.value
    shows(manual, "Height and pointing", ":target")
    manual.get_by_label("Search the manual").fill("survey lapses")
    manual.keyboard.press("Enter")
    shows(manual, "“survey lapses” in the manual")
    assert not faults(manual)
    paths = ("", "first-exhibit/", "verdict/", "fields/", "deployment/")
    assert not faults(manual, *(f"/help/{path}" for path in paths))
