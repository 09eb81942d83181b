import io
import json
import re

import numpy as np
import pytest
from pypdf import PdfReader

from reports.documents.derivations.conditions import farther_on_terrain
from reports.documents.exhibits import exhibit_html
from reports.documents.signs import signs_for
from reports.review.comparison import compare
from stations.models import Site, Station
from stations.sheets.exporting import export_rows
from stations.studied import studied_station, subject_of
from stations.studies import current_study
from tests.support import ground
from tests.support.documents import text_of
from tests.support.ground import block, buildings_file
from tests.support.review import issued
from tests.support.stations import form_data, stored
from tests.support.surroundings import DISH, add_buildings, add_terrain, correct

pytestmark = pytest.mark.django_db


def test_the_exhibit_gains_one_page(engineer, station, url, tmp_path):
    def pages():
        return len(
            PdfReader(
                io.BytesIO(engineer.get(f"/stations/{station.pk}/exhibit.pdf").getvalue())
            ).pages
        )

    before = pages()
    add_terrain(engineer, url, tmp_path)
    add_buildings(engineer, url)
    assert pages() == before + 1
    assert engineer.get(f"{url}exhibit.docx").status_code == 200


def test_signs_and_map_files_reach_as_far_as_the_terrain_is_over(
    engineer, station, url, surrounded
):
    subject = studied_station(station.pk)
    expected = pytest.approx(ground.ramp_keep_out_m(0.03), rel=0.005)
    assert signs_for(subject.result)[0].keep_out.all_round_m == expected
    features = json.loads(engineer.get(f"{url}zones.geojson").getvalue())["features"]
    assert max(each["properties"].get("keep_out_m", 0) for each in features) == expected


def test_two_revisions_differ_by_the_keep_out_on_the_terrain(engineer, station, url, tmp_path):
    level = issued(station)
    add_terrain(engineer, url, tmp_path)
    differences = compare(level, issued(Station.objects.get())).results
    (found,) = (each for each in differences if each.label == "Public keep-out on the terrain")
    assert float(found.after.split()[0]) == pytest.approx(ground.ramp_keep_out_m(0.03), rel=0.005)


def test_a_terminals_label_gives_the_keep_out_on_the_terrain(engineer, tmp_path):
    panel = {"antenna_type": "panel", "diameter_m": "0.5", "gain_dbi": "34", "power_w": "2"}
    measures = "label professional_install shutdown blockage_shutoff"
    station = stored(**DISH | panel | {"measures": measures}, public_distance_m="10")
    add_terrain(engineer, f"/sites/{station.site_id}/", tmp_path, lambda e, n: 1400 + 0.02 * e)
    (label,) = signs_for(studied_station(station.pk).result)
    # Where a head, 2 m above the slope, is one diameter from the axis.
    meters = (0.5 / ground.COS + 2 - 2.2) / (ground.TAN - 0.02)
    assert (label.place, label.keep_out.all_round_m) == ("label", pytest.approx(meters, rel=0.01))


def test_no_surveyed_boundary_replaces_the_keep_out_where_the_beam_reaches_the_terrain(
    engineer, tmp_path
):
    def mound(east, north):
        return 1400 + 1.5 * (np.hypot(east - 6, north - 2) < 2.5)

    def said():
        subject = studied_station(station.pk)
        words = engineer.get(station.get_absolute_url()).text + text_of(exhibit_html(subject))
        claims = [each in words for each in ("surveyed boundary takes", "rests on measurement")]
        return signs_for(subject.result)[0].place, claims

    station = stored(**DISH | {"center_height_m": "4"}, survey="May 2026", survey_mw_cm2="0.1")
    assert said() == ("surveyed", [True, True])
    add_terrain(engineer, f"/sites/{station.site_id}/", tmp_path, mound)
    assert said() == ("ground", [False, False])


def test_the_sites_statement_gives_the_keep_out_on_the_terrain(engineer, tmp_path):
    station = stored(**DISH, public_distance_m="45")
    stored(**DISH | {"power_w": "1"}, name="B", site=station.site.name, public_distance_m="45")
    add_terrain(engineer, url := f"/sites/{station.site_id}/", tmp_path)
    page = PdfReader(io.BytesIO(engineer.get(f"{url}statement.pdf").getvalue())).pages[0]
    row = next(line for line in page.extract_text().splitlines() if "dBW" in line)
    assert float(re.findall(r"([\d.]+)\sm\b", row)[-1]) == pytest.approx(
        ground.ramp_keep_out_m(0.03), rel=0.005
    )


def test_the_longest_texts_still_take_one_page(engineer, station, url, tmp_path):
    def pages():
        pdf = engineer.get(f"/stations/{station.pk}/exhibit.pdf").getvalue()
        return len(PdfReader(io.BytesIO(pdf)).pages)

    before, words = pages(), "Some long words " * 13
    add_terrain(engineer, url, tmp_path, credit=words[:200])
    town = buildings_file(*(block((x, 30, x + 3, 33)) for x in range(0, 110, 5)))
    add_buildings(engineer, url, town, credit=words[:200])
    for number in range(1, 22):
        why = f"{number} {words}"[:60]
        page = correct(engineer, url, number, follow=number == 21, why_empty=why)
    assert "An exhibit can list 20" in page.text
    assert pages() == before + 1


def test_every_list_gives_the_keep_out_on_the_terrain(engineer, station, url, tmp_path):
    add_terrain(engineer, url, tmp_path)
    meters = current_study(station.pk).result.to_keep_m["uncontrolled"]
    assert meters == pytest.approx(ground.ramp_keep_out_m(0.03), rel=0.005)
    revision = issued(Station.objects.get())
    assert revision.results["keep_out_on_terrain_m"]["uncontrolled"] == meters
    for page in (
        engineer.get("/stations/"),
        engineer.get(url),
        engineer.get(revision.get_absolute_url()),
        engineer.post(f"/stations/{station.pk}/edit/live/", form_data(station, **DISH)),
    ):
        assert re.search(r">(terrain )?38\.\d\d<", page.text)
    header, row = export_rows(Station.objects.all())
    assert row[header.index("result_keep_out_uncontrolled_m")] == pytest.approx(meters)
    assert "all around each antenna 38." in text_of(exhibit_html(subject_of(Site.objects.get())))

    engineer.post(f"/stations/{station.pk}/retire/")
    assert not current_study(station.pk).result.on_terrain_m
    assert "its terrain and buildings" in engineer.get(station.get_absolute_url()).text


def test_a_retired_stations_exhibit_says_what_it_leaves_out(station, surrounded):
    def text():
        return text_of(exhibit_html(studied_station(station.pk)))

    assert "retired" not in text()
    station.status = "retired"
    station.save()
    assert "is retired, so it is evaluated without its neighbors or surroundings" in text()


def test_a_sites_keep_out_on_the_terrain_is_not_shorter_than_a_large_antennas(engineer, tmp_path):
    small = stored(**DISH | {"name": "Small", "min_elevation_deg": "40"})
    # The feed of 9 m is presumed over both limits, which keeps workers one diameter away.
    large = {"diameter_m": "9", "gain_dbi": "60", "center_height_m": "5", "min_elevation_deg": "40"}
    stored(
        **DISH
        | large
        | {"name": "Large", "station_latitude": "39.501", "station_longitude": "119.8 W"}
    )
    add_terrain(engineer, f"/sites/{small.site_id}/", tmp_path, lambda e, n: 1400 + 0.03 * e)
    site = subject_of(Site.objects.get())
    assert any(each.result.on_terrain_m.get("controlled") for each in site.stations)
    assert farther_on_terrain(site)["controlled"] >= 9


def test_a_sites_conclusion_says_which_total_is_for_level_ground(surrounded):
    text = text_of(exhibit_html(subject_of(Site.objects.get())))
    assert "of the public limit. That total is for level ground." in text
