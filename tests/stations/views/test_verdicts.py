"""Conditions, the roof keep-out and the ways out of a draft show wherever the verdict does."""

import pytest
from django.core.cache import cache
from django.db import connection
from django.template.loader import render_to_string
from django.test.utils import CaptureQueriesContext

from reports.review import revisions
from tests.support.documents import text_of
from tests.support.stations import form_data, stored, studied

# On the roof: 2.4 / sin 30° + (2 − 2.5) / tan 30° = 3.934 m
ON_A_ROOF = {"center_height_m": 12.5, "roof_height_m": 10, "min_elevation_deg": 30}
# On the ground: 2.4 / sin 5° + (2 − 2.2) / tan 5° = 25.251 m
TOO_CLOSE = {"public_distance_m": 10}
# Beside the beam each gives 16 × 0.6 × 1200 W / (π × 2.4² m²) / 100 = 0.64 mW/cm²
STRONG = {"gain_dbi": "", "efficiency": 0.6, "power_w": 1200, "public_distance_m": 30}


@pytest.fixture(autouse=True)
def empty_cache():
    cache.clear()


def page(client, url):
    return text_of(client.get(url))


def live(client, **texts):
    return text_of(client.post("/stations/new/live/", form_data(**texts)))


def terminal(**texts):
    return render_to_string("radhaz/management/station.txt", {"subject": studied(**texts)})


def test_the_roof_keep_out_and_the_conditions_go_with_the_verdict(engineer, renders):
    station = stored(**ON_A_ROOF)
    revision = revisions.issue(owner=station, fingerprint=station.study.fingerprint, by="a")
    for owner in (station, station.site):
        assert "3.94" in page(engineer, owner.get_absolute_url()).split("Conditions")[1]
    for url in ("/stations/", "/sites/", revision.get_absolute_url()):
        assert "3.94" in page(engineer, url)
        assert "clear beam, roof keep-out" in page(engineer, url)
    for text in (live(engineer, **ON_A_ROOF), terminal(**ON_A_ROOF)):
        assert "roof or platform, the public stays outside the keep-out of 3.94 m" in text


def test_a_draft_names_each_way_out(engineer):
    station = stored(**TOO_CLOSE)
    pages = [page(engineer, each.get_absolute_url()) for each in (station, station.site)]
    for text in (*pages, live(engineer, **TOO_CLOSE), terminal(**TOO_CLOSE)):
        assert "public at 25.26 m (82.9 ft) or more" in text
        assert "minimum elevation of 13° or more" in text
        assert "together with a survey with a measured level of 1 mW/cm² or less" in text


def test_the_station_page_tabulates_the_headroom(engineer, station):
    # 2.2 + 100 × tan 5° − 2.4 / cos 5° = 8.5397 m
    assert "100 m 8.53 m" in page(engineer, station.get_absolute_url())


def test_a_duty_cycle_is_a_condition_with_its_percentage(engineer):
    assert "a duty cycle of no more than 12.5% in any 6 minutes." in live(
        engineer, duty_cycle="12.5%"
    )


def test_a_category_is_explained(engineer, station):
    urls = ("/stations/", station.get_absolute_url(), station.site.get_absolute_url())
    for text in (*(page(engineer, url) for url in urls), live(engineer), terminal()):
        assert "over ten times the occupational limit" in text


def test_a_tracking_antenna_has_no_front(engineer):
    text = page(engineer, stored(tracking="yes").get_absolute_url())
    assert "in every direction" in text
    assert "in front" not in text


def test_a_beam_that_complies_has_no_distance_of_zero(engineer):
    text = page(engineer, stored(power_w=1).get_absolute_url())
    assert (
        "Safe distance along the beam Any by the bulletin, the whole beam is within the limit"
        in text
    )
    assert "Safe distance (m) any any" in live(engineer, power_w=1)


def test_the_list_of_sites_takes_as_many_queries_for_more_sites(engineer):
    counts = []
    for numbers in (range(2), range(2, 8)):
        for number in numbers:
            stored(site=f"Site {number}")
        with CaptureQueriesContext(connection) as queries:
            engineer.get("/sites/")
        counts.append(len(queries))
    assert counts[0] == counts[1]
