"""The pages of antennas without an aperture."""

import json
import re

import pytest

from reports.documents.statement import statement_html
from stations.models import Station
from stations.studied import StudiedSite, StudiedStation
from tests.support import cases
from tests.support.documents import text_of
from tests.support.review import issued
from tests.support.stations import NEVADA, YAGI, form_data, stored
from tests.support.wires import dish_words

BALCONY = {
    "type": "Feature",
    "properties": {"name": "Balcony", "kind": "public", "height_m": 6},
    "geometry": {"type": "Point", "coordinates": [-119.76242, 39.16214]},
}
PLACES = json.dumps({"type": "FeatureCollection", "features": [BALCONY]})


def shown(response):
    """Less scripts, and what the stylesheet hides."""
    assert response.status_code == 200
    page = re.sub(
        r'<(span|p) class="[^"]*with-aperture">.*?</\1>', "", response.getvalue().decode()
    )
    return text_of(re.sub(r"(?s)<script.*?</script>", "", page))


@pytest.mark.parametrize("power_w", [50, 500])
def test_no_page_or_document_says_anything_of_a_dish(engineer, renders, power_w):
    both = YAGI | NEVADA | {"places": PLACES, "contact": "555 0100", "power_w": power_w}
    station = stored(**both, center_height_m=13, roof_height_m=10)
    stored(**both | {"name": "Whip", "antenna_type": "omni", "gain_dbi": 2, "power_w": 5})
    at_station, at_site = f"/stations/{station.pk}/", f"/sites/{station.site_id}/"
    endings = ["", "exhibit/"]
    pages = [start + ending for start in (at_station, at_site) for ending in endings]
    pages += [f"{at_station}history/", f"{at_station}copies/", f"{at_site}?map", "/sites/"]
    pages += [f"{at_site}places/new/", f"{at_site}places/draw/"]
    pages += [f"{at_site}zones.kml", f"{at_site}zones.geojson", "/stations/zones.kml"]
    for page in pages:
        assert dish_words(shown(engineer.get(page))) == [], page
    engineer.get(f"{at_station}signs.pdf")
    assert dish_words(text_of(renders[0])) == []


def test_the_statement_and_a_revision_say_nothing_of_a_dish(engineer, renders):
    station = stored(**YAGI)
    for subject in (StudiedStation.from_study(station.study), StudiedSite.from_site(station.site)):
        text = text_of(statement_html(subject))
        assert "12.31 m (40.4 ft)" in text
        assert dish_words(text) == []
    for owner in (station, station.site):
        text = shown(engineer.get(f"/revisions/{issued(owner).pk}/"))
        assert "clear surroundings" in text
        assert dish_words(text) == []


def test_the_terminal_says_nothing_of_a_dish():
    printed, _ = cases.command("calc", cases.FOLDER / "wires.csv")
    assert re.search(r"Safe distance \(m\) +12.31 +5.51", printed)
    assert dish_words(printed) == []


def test_the_inventory_has_the_type_for_a_size(engineer):
    stored(**YAGI | {"name": "Uplink", "frequency_mhz": "148"})
    text = shown(engineer.get("/stations/?band=VHF"))
    assert "VHF Yagi 33.0" in text
    assert "clear surroundings" in text


def test_live_results_need_no_size(engineer):
    text = shown(engineer.post("/stations/new/live/", form_data(**YAGI)))
    assert "Safe distance (m) 12.31 5.51" in text
    assert dish_words(text) == []


def test_what_the_hidden_boxes_hold_is_passed_over(engineer, station):
    of_a_dish = {"diameter_m": "2.4", "major_m": "?", "shape": "elliptical", "efficiency": "0.6"}
    data = form_data(station, **YAGI | of_a_dish, feed_diameter_m="0.1", surface_factor="2")
    assert engineer.post(f"/stations/{station.pk}/edit/", data).status_code == 302
    saved = Station.objects.get()
    assert (saved.diameter_m, saved.shape, saved.surface_factor) == (None, "circular", 4)
    assert saved.study.result.safe_distance_m["uncontrolled"] == pytest.approx(12.3008, rel=1e-5)
