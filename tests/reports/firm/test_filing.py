"""What stands beside the download: the checklist and the one-page statement."""

import io
import re

import pytest
from pypdf import PdfReader

from reports.documents.statement import statement_html, statement_pdf
from reports.firm.checklist import checklist
from reports.firm.models import Letterhead, Preparer
from stations.studied import subject_of
from tests.support.documents import pdf_pages, text_of
from tests.support.firm import content_url, save
from tests.support.stations import NEVADA, stored, studied

COMPLETE = NEVADA | {
    "applicant": "Acme",
    "contact": "Desk",
    "prepared_by": "Us",
    "feed_diameter_m": "0.1",
    "min_elevation_deg": "20",
    "center_height_m": "3",
    "schedule_b_power_w": "100",
}
WITHIN = {"power_w": "1 mW"}  # 0.05 mW/cm² at the feed


def gaps(owner):
    found = checklist(subject_of(owner))
    return [item.code for item in (*found.missing, *found.assumed)]


def test_all_that_is_assumed_is_listed(station):
    expected = ["applicant", "coordinates", "preparer", "contact"]
    expected += ["feed", "elevation", "height", "schedule_b"]
    assert gaps(station) == gaps(station.site) == expected
    assert gaps(stored(site="Whole", **COMPLETE)) == []
    assert "coordinates" not in gaps(stored(site="Fleet", installation="vehicle"))
    assert "contact" not in gaps(stored(site="No signs", **COMPLETE | WITHIN | {"contact": ""}))
    wrong = stored(site="Wrong", **COMPLETE | {"schedule_b_power_w": "200"})
    assert gaps(wrong) == ["schedule_b_mismatch"]


def test_each_item_links_to_its_box(engineer, reviewer):
    station = stored(duty_cycle="0.5", center_height_m="12", roof_height_m="9")
    save(engineer, "/accounts/preparer/", name="The Preparer")
    for owner in (station, station.site):
        page = engineer.get(owner.get_absolute_url()).text
        links = re.findall(r'href="([^"]+)#(id_[^"]+)"', page)
        assert len(links) >= (9 if owner == station else 7)
        forms = {url: engineer.get(url).text for url in dict(links)}
        assert all(f'id="{box}"' in forms[url] for url, box in links)
        page = reviewer.get(owner.get_absolute_url()).text
        assert ("No applicant is named" in page, "#id_applicant" in page) == (True, False)


def test_the_statement_is_one_page_with_the_conditions(engineer):
    bands = [{"frequency_mhz": mhz, "power_w": 20} for mhz in (13800, 14000, 14250, 14500)]
    station = stored(
        bands=bands, controlled_notes="Long. " * 1000, **COMPLETE | {"schedule_b_power_w": ""}
    )
    save(engineer, content_url(station), closing="Not here.")
    response = engineer.get(f"/stations/{station.pk}/statement.pdf")
    (page,) = pdf_pages(response.content)
    assert "statement-mesa-dish.pdf" in response["Content-Disposition"]
    for words in ("13,800 MHz", "Signs will be posted", "the station complies", "No roof, balcony"):
        assert words in page
    assert "Not here." not in page


def test_a_sites_statement_has_each_antenna(station):
    stored(name="Second", power_w="10", status="operating")
    words = text_of(statement_html(subject_of(station.site)))
    assert "1. Dish 14,250 MHz 69.00 dBW" in words  # 49 dBi and 20 dBW
    assert "At every antenna: signs are posted; access is controlled" in words
    assert "the site complies" in words


def test_the_statement_is_one_page_for_any_site_and_letterhead(engineer):
    Letterhead.objects.create(name="F" * 100, address="A street\n" * 6, is_default=True)
    save(engineer, "/accounts/preparer/", name="The Preparer", certification="I certify. " * 150)
    for n in range(12):
        mounting = {"roof_height_m": n % 2 * (3 + n), "min_elevation_deg": 10 + n}
        name = f"Antenna {n} with a long name " * 3
        station = stored(name=name, applicant=name, power_w=50 + n, duty_cycle=0.5, **mounting)
    save(engineer, content_url(station.site), preparer=Preparer.objects.get().pk)
    (page,) = (pdf := PdfReader(io.BytesIO(statement_pdf(subject_of(station.site))))).pages
    assert [round(side) for side in page.mediabox] == [0, 0, 612, 792]
    text = " ".join(pdf.pages[0].extract_text().split())
    for words in ("the site complies", "On the roof", "duty cycle", "A street", "The Preparer"):
        assert words in text


def test_a_draft_has_no_statement(engineer):
    draft = stored(measures="")
    for owner in (draft, draft.site):
        assert "statement.pdf" not in engineer.get(owner.get_absolute_url()).text
        response = engineer.get(f"{owner.get_absolute_url()}statement.pdf")
        assert (response.status_code, "A draft has no statement" in response.text) == (409, True)
    with pytest.raises(ValueError, match="draft"):
        statement_html(studied(measures=""))


def test_a_stations_page_says_each_thing_once_and_briefly(engineer):
    text = text_of(engineer.get(stored(power_w="19 dBW").get_absolute_url()))
    assert text.lower().count("no feed size") == text.count("the signer vouches") == 1
    assert "Power 79.43282 W" in text  # 10 ** 1.9


@pytest.mark.parametrize(
    ("texts", "box"),
    [
        ({"surface_factor": "2"}, "surface_factor"),
        ({"distance_rule": "far_field"}, "distance_rule"),
        ({"wavelength_m": "0.021"}, "bands-0-wavelength_m"),
    ],
)
def test_conventions_are_named_before_filing(engineer, texts, box):
    said = "The figures follow an earlier filing’s conventions"
    assert f'#id_{box}">{said}' in engineer.get(stored(**texts).get_absolute_url()).text
    assert said not in engineer.get(stored(site="Standard").get_absolute_url()).text
