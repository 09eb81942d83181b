"""What the page of a station or a site answers, and in which order."""

import re

import pytest

from reports.documents.wording import Wording, reworded, wording_for
from reports.review import revisions
from stations.models import Site
from tests.support.documents import text_of
from tests.support.places import BALCONY, KANSAS, collection, feature
from tests.support.review import approve, edit, issued
from tests.support.stations import YAGI, stored

pytestmark = pytest.mark.usefixtures("renders")


def html_of(client, owner):
    return client.get(owner.get_absolute_url()).text.partition("<main")[2]


def in_view(client, owner):
    """The words that show before anything is opened."""
    closed = r"</summary>(?:(?!<details).)*?</details>"
    return text_of(re.sub(closed, "", html_of(client, owner), flags=re.DOTALL))


def primary(client, owner):
    return re.findall(r'btn-primary" href="[^"]+">([^<]+)', html_of(client, owner))


def links(client, owner):
    return {
        text: url for url, text in re.findall(r'href="([^"]+)">([^<]+)', html_of(client, owner))
    }


def test_the_answers_come_in_order_with_what_is_missing_before_the_button(engineer, station):
    for owner, last in ((station, "Regions"), (station.site, "Add a station")):
        text = in_view(engineer, owner)
        expected = ["Does it comply? Compliant", "Conditions", "Which file do I send?"]
        expected += ["No applicant is named", "The signs have no contact", "Download"]
        expected += ["Issue revision 1", "How far must people stay?", last]
        assert sorted(expected, key=text.index) == expected


def test_the_details_are_closed(engineer, station):
    assert "EIRP" in html_of(engineer, station)
    assert "EIRP" not in in_view(engineer, station)


def test_a_drafts_download_says_that_it_is_not_for_filing(engineer, reviewer, station):
    approve(issued(station))
    stored(name="Neighbor", measures="")
    assert primary(engineer, station.site) == ["Download draft site exhibit (PDF, not for filing)"]
    station.measures = ""
    station.save()
    for client in (engineer, reviewer):
        assert primary(client, station) == ["Download draft exhibit (PDF, not for filing)"]
        assert "Before you send it: The station is now incomplete" in in_view(client, station)


def test_each_way_out_leads_to_its_field(engineer, reviewer):
    station = stored(bands=({}, {"frequency_mhz": 13800}), measures="", public_distance_m=10)
    form_url = f"/stations/{station.pk}/edit/"
    form = engineer.get(form_url).text
    for owner in (station, station.site):
        found = {text.lower(): url for text, url in links(engineer, owner).items()}
        for words, box in (
            ("posted signs", "measures"),
            ("the public at 25.26 m (82.9 ft) or more", "public_distance_m"),
            ("a minimum elevation of", "min_elevation_deg"),
            ("a power of", "bands-0-power_w"),
        ):
            assert next(url for text, url in found.items() if text.startswith(words)) == (
                f"{form_url}#id_{box}"
            )
            assert f'id="id_{box}"' in form
        assert "posted signs" in in_view(reviewer, owner).lower()
        assert "/edit/" not in html_of(reviewer, owner)


def test_a_cause_is_given_once_and_no_remedy_is_lost(engineer):
    houses = [feature(f"House {n}", (n, -20), height_m=25) for n in range(7)]
    station = stored(public_distance_m=10, places=collection(*houses), **KANSAS)
    text = text_of(html_of(engineer, station))
    assert text.count("The public can come within 10 m, inside the keep-out of 25.26 m") == 1
    assert len(re.findall(r"For “House \d”", text)) == 7


def test_every_finding_is_on_the_page_with_its_field(engineer):
    station = stored(measures="", public_distance_m=3, efficiency=0.85, min_elevation_deg=4)
    assert "more findings" in in_view(engineer, station)
    for box in ("min_elevation_deg", "bands-0-efficiency"):
        assert f'#id_{box}" aria-label="Change' in html_of(engineer, station)


def test_a_remedy_for_every_antenna_leads_to_the_sites_stations(engineer):
    station = stored(places=collection(BALCONY), **KANSAS)
    stored(name="Second", places=collection(BALCONY), **KANSAS)
    for owner in (station, station.site):
        found = links(engineer, owner)["Select the antennas to edit them together"]
        assert found == "/stations/?site=Mesa"


def test_the_distances_include_those_of_the_antennas_together(engineer):
    # Beside the beam each gives 16 × 0.6 × 1200 W / (π × 2.4² m²) / 100 = 0.64 mW/cm²
    strong = {"gain_dbi": "", "efficiency": 0.6, "power_w": 1200}
    station = stored(**strong)
    assert "Site keep-out" not in in_view(engineer, station)
    stored(name="Second", min_elevation_deg=30, **strong)
    for owner in (station, station.site):
        table = in_view(engineer, owner).partition("How far must people stay?")[2]
        # 2.4 / sin 5° + (2 − 2.2) / tan 5° = 25.251 m, which is longer than the second's
        assert "eep-out on the ground 25.26 m (82.9 ft)" in table
        assert re.search(r"Site keep-out on the ground [\d.]+ m", table)


def test_a_lapsed_survey_is_vouched_for_from_the_stations_page(engineer, reviewer):
    station = stored(survey="Report", survey_mw_cm2=0.2)
    edit(station, 200)
    assert "I vouch" not in html_of(reviewer, station)
    assert in_view(engineer, station).count("has lapsed") == 1
    form = html_of(engineer, station).partition("/vouch/")[2].partition("</form>")[0]
    data = dict(re.findall(r'name="(\w+)" value="([^"]*)"', form))
    url = f"/sites/{station.site_id}/vouch/"
    assert engineer.post(url, data).url == station.get_absolute_url()
    assert not Site.objects.get().survey_lapsed
    assert engineer.post(url, data | {"station": "x"}).url == station.site.get_absolute_url()


def test_each_role_sees_its_next_step_in_review(engineer, reviewer, station):
    revision = issued(station)
    assert links(reviewer, station)["Review it"] == revision.get_absolute_url()
    assert "Review it" not in links(engineer, station)
    edit(station, 10)
    assert "Revision 1 awaits review (edited since)." in in_view(engineer, station)
    revisions.decide(revision=revision, state="returned", comment="Use <80> W.", by="rita")
    assert "returned by rita: Use <80> W. Issue revision 2" in in_view(engineer, station)


def test_a_site_without_a_study_offers_to_add_a_station(engineer):
    assert primary(engineer, Site.objects.create(name="Empty")) == ["Add a station"]


def test_values_typed_in_other_units_are_brief(engineer):
    station = stored(power_w="16 dBW", schedule_b_power_w="46 dBm", diameter_m="7.77777 ft")
    text = text_of(html_of(engineer, station))
    assert text.count("39.81072 W") == 2  # 10 ** 1.6
    assert "Diameter 2.370664 m" in text  # 7.77777 × 0.3048


@pytest.mark.parametrize(("installation", "surface"), [("vessel", "deck"), ("aircraft", "ramp")])
@pytest.mark.parametrize(
    "antenna",
    [
        {"center_height_m": 12, "roof_height_m": 10, "measures": "signs out_of_reach"},
        {"center_height_m": 12, "power_w": 3000},
        YAGI,
    ],
    ids=["raised", "with findings", "no aperture"],
)
def test_a_ship_or_aircraft_has_no_ground_or_roof(engineer, installation, surface, antenna):
    text = text_of(html_of(engineer, stored(installation=installation, **antenna)))
    assert re.search(f"Keep-out on the (lowest )?{surface}", text)
    assert re.findall(r".{20}\b(?:ground(?! crew)|roofs?|fence)\b", text, re.IGNORECASE) == []


def test_rewording_leaves_quoted_names_and_a_fixed_station_alone():
    text = "At “Roof of the ground floor”, on the roof and on the ground."
    assert reworded(text, Wording("fixed")) == text
    assert reworded(text, wording_for("aircraft", [])) == (
        "At “Roof of the ground floor”, on the fuselage and on the ramp."
    )


def test_a_ships_plan_and_map_speak_of_decks(engineer):
    ship = stored(installation="vessel", center_height_m=12, roof_height_m=10)
    html = engineer.get(f"/sites/{ship.site_id}/?map").text
    figures = text_of(html[html.index("Plan of the keep-outs") :])
    assert "keep-out, antenna’s deck" in figures
    assert not re.findall(r"\b(roof|ground)\b", figures)
