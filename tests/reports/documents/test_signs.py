from dataclasses import replace

import pytest
from django.template.loader import render_to_string

from reports.documents.signs import signs_for
from reports.documents.wording import Wording
from stations.exposure import calculate_site
from tests.support.documents import pdf_pages, text_of
from tests.support.stations import YAGI, result, stored, studied

KU = {"diameter_m": 1.2, "feed_diameter_m": 0.06, "gain_dbi": 43.2, "min_elevation_deg": 20}


def words(template, **context):
    context["words"] = Wording("fixed", site_keep_out="site keep-out")
    return text_of(render_to_string(f"reports/documents/{template}.html", context))


def places(found, site=None):
    return [f"{s.word}: {words('body/sign_place', sign=s)}" for s in signs_for(found, site)]


def printed(station):
    return words("signs", subject=station, signs=signs_for(station.result))


def test_a_roofs_signs_go_at_each_way_onto_it_and_at_its_keep_out():
    found = result(roof_height_m=30, center_height_m=32, min_elevation_deg=30)
    notice, caution, warning = places(found)
    assert notice == "NOTICE: At each way onto the roof, and at the public keep-out there."
    assert signs_for(found)[0].keep_out.distance_m == pytest.approx(4.8)  # 2.4/sin 30°
    assert caution.endswith("at the occupational keep-out there.")
    assert warning.startswith("WARNING: At the antenna")


def test_a_low_deck_has_signs_on_the_ground_too():
    signs = signs_for(result(roof_height_m=1, center_height_m=3))
    assert [sign.place for sign in signs if sign.word == "NOTICE"] == ["ground", "roof"]


def test_a_measured_survey_moves_the_publics_sign_to_its_boundary():
    truck = KU | {"power_w": 440, "center_height_m": 3.5, "survey": "Report 26-114"}
    measured = studied(**truck, survey_mw_cm2=0.05)
    assert places(measured.result)[0] == "NOTICE: At the boundary that was surveyed."
    assert "at the occupational keep-out" in places(measured.result)[1]
    assert "Stay 4 ft (1.2 m)" in printed(measured)
    assert "41.1" not in printed(measured)
    assert "(41.1 m)" in printed(studied(**truck, survey_mw_cm2=1.3))


def test_a_tracking_antenna_has_no_front():
    station = studied(tracking="yes")
    assert "front" not in printed(station) + "".join(places(station.result))
    assert "in every direction" in printed(station)


def test_a_terminals_label_serves_for_its_signs():
    terminal = studied(**KU, power_w=2, measures="label professional_install shutdown")
    assert places(terminal.result) == ["WARNING: On the antenna itself."]
    assert "Turn the power off" in printed(terminal)
    assert not any(sign.is_label for sign in signs_for(result(measures="label")))


def test_the_publics_sign_moves_out_to_the_sites_keep_out():
    # Each gives 0.4 of the limit beside its beam, out to its far field at 0.6 × 1.2²/λ = 41.07 m.
    one = result(**KU, power_w=160)
    site = calculate_site([one] * 3)
    assert places(one, site)[0].endswith("that is 41.07 m (134.8 ft) in every direction.")
    assert signs_for(one, site)[0].keep_out.all_round_m == pytest.approx(41.07, abs=0.01)
    assert places(one, calculate_site([one])) == places(one)


def test_antennas_that_exceed_only_together_need_a_notice():
    one = result(antenna_type="panel", power_w=10)
    assert [sign.word for sign in signs_for(one)] == ["INFORMATION"]
    assert [sign.word for sign in signs_for(one, calculate_site([one] * 4))] == ["NOTICE"]


@pytest.mark.django_db
def test_the_download_gives_the_sites_distance(reviewer):
    three = [stored(**KU, power_w=160, name=name, contact="Duty desk") for name in "ABC"]
    notice = pdf_pages(reviewer.get(f"/stations/{three[0].pk}/signs.pdf").content)[0]
    assert "(41.1 m)" in notice


def test_the_information_sign_speaks_for_its_own_antenna_since_a_neighbor_can_exceed_the_limit():
    panel = studied(antenna_type="panel", power_w=1)
    signs = signs_for(panel.result, calculate_site([panel.result, result()]))
    assert [sign.word for sign in signs] == ["INFORMATION"]
    assert "energy from this antenna is within" in words("signs", subject=panel, signs=signs)


def test_a_short_site_keep_out_does_not_bring_the_sign_inside_the_beams_own():
    # 2.4/sin 5° + (2 − 2.2)/tan 5° = 25.251 m
    dish = result(power_w=400)
    notice = places(dish, calculate_site([dish, result(**YAGI | {"power_w": 2})]))[0]
    assert "that is 25.26 m (82.9 ft) wherever it can point" in notice


def test_the_publics_sign_is_never_nearer_than_the_workers():
    one = result(**KU, power_w=2)
    site = calculate_site([one, one])
    site = replace(site, worker_keep_out=replace(site.worker_keep_out, distance_m=9.0))
    assert [sign.keep_out.all_round_m for sign in signs_for(one, site)[:2]] == [9, 9]


def test_no_time_limit_is_offered_where_the_warning_forbids_entry():
    # At 80 W the beam is within 5 mW/cm², so the feed sets both distances at one diameter.
    low = {"feed_diameter_m": 0.12, "center_height_m": 2.2, "min_elevation_deg": 10}
    assert "enter only with the power locked out." in printed(studied(**low, power_w=80))
    assert "or a time limit" in printed(studied(**low, power_w=400))
