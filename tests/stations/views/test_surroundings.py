import io
import json
import pickle
import re
import subprocess
import sys

import numpy as np
import pytest
import rasterio
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image
from pypdf import PdfReader

from reports.documents.exhibits import exhibit_html
from reports.documents.signs import signs_for
from reports.review.comparison import compare
from stations import services
from stations.inputs.surroundings import layers_of
from stations.models import Backdrop, Site, Station, Trashed
from stations.saving import restoring, standings
from stations.sheets.exporting import export_rows
from stations.studied import studied_station, subject_of
from stations.studies import current_study
from tests.support import ground, jobs
from tests.support.documents import text_of
from tests.support.ground import CORNERS, block, buildings_file, terrain_file
from tests.support.review import issued
from tests.support.stations import form_data, opened, sheet, stored

pytestmark = pytest.mark.django_db

DISH = {n: str(v) for n, v in (ground.DISH | ground.BAND).items()}
DISH |= {"measures": " ".join(ground.MEASURES), "longitude": "119.8 W"}
TOWN = buildings_file(block((40, -5, 50, 5), hgt=9, stories=1), block((0, 230, 9, 239)), *CORNERS)


@pytest.fixture
def station():
    return stored(**DISH)


@pytest.fixture
def url(station):
    return f"/sites/{station.site_id}/"


def ramp(east, north):
    return 1400 + 0.03 * np.minimum(east, 45)


def add_terrain(client, url, tmp_path, height=ramp, **boxes):
    path = terrain_file(tmp_path / "hill.tif", height, cell_m=4)
    file = SimpleUploadedFile(path.name, path.read_bytes())
    return client.post(
        f"{url}terrain/", {"file": file, "credit": "The <county>"} | boxes, follow=True
    )


def add_buildings(client, url, content=TOWN, **boxes):
    page = client.post(
        f"{url}buildings/", {"file": SimpleUploadedFile("town.json", content)}, follow=True
    )
    data = page.context["form"].initial | boxes | {"action": "save"}
    return client.post(page.request["PATH_INFO"], data, follow=True)


def correct(client, url, number=1, **boxes):
    seen = layers_of(Site.objects.get().surroundings).buildings.digest
    return client.post(f"{url}buildings/{number}/", {"seen": seen} | boxes, follow=True)


def standing(station):
    return Station.objects.get(pk=station.pk).study.standing


@pytest.fixture
def surrounded(engineer, url, tmp_path):
    add_terrain(engineer, url, tmp_path)
    return add_buildings(engineer, url)


def test_from_the_files_to_an_exhibit_that_complies(engineer, station, url, surrounded):
    assert "Building 1</b>: 200.4% of the public limit" in surrounded.text
    assert "A power of 17." in surrounded.text
    assert standing(station) == "over_limit"
    assert "too high on the terrain or in a building" in engineer.get("/stations/").text.lower()
    assert "See where, and the ways out" in engineer.get(station.get_absolute_url()).text

    correct(engineer, url, why_empty="A <b>sealed</b> tank")
    study = current_study(station.pk)
    assert study.standing == "complies"
    assert study.result.conditions == ("keep_out", "surroundings", "worker_keep_out")
    text = text_of(exhibit_html(studied_station(station.pk)))
    for words in (
        "the public stays outside the keep-out of 38.",  # 25.25 m on level ground
        "The files that the study names show the ground and the buildings as they are.",
        "hill.tif, with cells of 4",
        "Credit: The <county>.",
        "No height is assumed.",
        "Building 1: A <b>sealed</b> tank.",
    ):
        assert words in text
    assert "No roof, balcony" not in text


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


@pytest.mark.parametrize(
    ("boxes", "expected"),
    [({"unit": "ft"}, "complies"), ({"height": "none"}, "over_limit"), ({}, "over_limit")],
)
def test_the_engineer_says_how_the_heights_are_read(engineer, url, station, boxes, expected):
    # At 80 m a roof of 4.8 m or less is clear. Two floors are 7 m, and 9 ft is 2.7 m.
    add_buildings(engineer, url, buildings_file(block((80, -5, 90, 5), hgt=9, stories=2)), **boxes)
    assert standing(station) == expected


def test_files_that_are_brought_in_again_are_read_as_before(engineer, url, station, tmp_path):
    town = buildings_file(block((80, -5, 90, 5), roof_agl=9))
    add_terrain(engineer, url, tmp_path, ground.flat, unit="ft")
    add_buildings(engineer, url, town, height="a0", unit="ft")
    before = Site.objects.get().surroundings
    add_terrain(
        engineer, url, tmp_path, ground.flat, unit=opened(engineer, f"{url}terrain/")["unit"]
    )
    add_buildings(engineer, url, town)
    assert (Site.objects.get().surroundings, standing(station)) == (before, "complies")


def test_they_are_inputs(engineer, station, url, tmp_path):
    before = station.record().fingerprint
    issued(station)
    add_terrain(engineer, url, tmp_path)
    add_buildings(engineer, url)
    correct(engineer, url, height_m="3 ft", why_empty="A tank")
    history = engineer.get(f"/stations/{station.pk}/history/").text
    assert ("hill.tif" in history, "Height of building 1" in history) == (True, True)
    assert Station.objects.get().study.fingerprint != before
    second = issued(Station.objects.get())
    assert "town.json" in engineer.get(second.get_absolute_url()).text
    assert layers_of(second.inputs["surroundings"]).buildings.heights_m == {1: 0.9144}

    seen = layers_of(Site.objects.get().surroundings).buildings.digest
    engineer.post(f"{url}buildings/", {"action": "remove", "seen": seen})
    engineer.post(f"{url}terrain/", {"action": "remove"})
    study = current_study(station.pk)
    assert (study.fingerprint, "clear_beam" in study.result.conditions) == (before, True)


def test_no_other_edit_loses_them(engineer, admin, station, url, surrounded):
    kept = Site.objects.get().surroundings

    def save(client, path, **changes):
        assert client.post(path, opened(client, path) | changes).status_code == 302

    edit = f"/stations/{station.pk}/edit/"
    for change in (
        lambda: save(engineer, f"{url}edit/", city="Reno"),
        lambda: engineer.post(edit, form_data(Station.objects.get(), **DISH, call_sign="E1")),
        lambda: engineer.post(
            edit, form_data(Station.objects.get(), **DISH, site="New", new_site_name="rename")
        ),
        lambda: engineer.post(
            f"{url}places/new/", {"name": "P", "shape": "point", "distance": 200, "bearing": 0}
        ),
        lambda: stored(**DISH, site="New", name="Second"),
    ):
        before = Station.objects.latest("pk").record()
        change()
        assert Station.objects.latest("pk").record() != before
        assert (Site.objects.get().surroundings, standing(station)) == (kept, "over_limit")


def test_a_sheet_and_a_preview_take_them_into_account(engineer, station, surrounded):
    file = SimpleUploadedFile(
        "a.csv", sheet({"site": station.site.name, "name": station.name, "call_sign": "E2"})
    )
    page = engineer.post("/stations/import/", {"file": file})
    assert not page.context["plan"].sheet.errors
    assert page.context["plan"].sheet.entries[0].record.values["surroundings"]
    live = f"/stations/{station.pk}/edit/live/"
    for watts, word in (("35", "Over the limit"), ("10", "Compliant")):
        assert word in engineer.post(live, form_data(station, **DISH | {"power_w": watts})).text


def test_the_coordinates_cannot_go_while_they_stay(engineer, url, surrounded):
    data = opened(engineer, f"{url}edit/") | {"latitude": "", "longitude": ""}
    assert "needs coordinates" in engineer.post(f"{url}edit/", data).text


def test_a_reach_that_outgrows_them_is_told(engineer, station, url, surrounded):
    band = station.bands.get()
    band.power_w = 200
    band.save()
    assert "past the buildings that were kept (238 m" in engineer.get(url).text
    assert "clear_beam" in current_study(station.pk).result.conditions
    text = text_of(exhibit_html(studied_station(station.pk)))
    assert "The buildings are not known over the whole reach" in text
    assert "The terrain satisfies" not in text


def test_a_long_search_is_a_job_and_gives_no_verdict_meanwhile(engineer, station, url, monkeypatch):
    monkeypatch.setattr(standings, "QUICK_SITE", 0)
    page = add_buildings(engineer, url, buildings_file(*CORNERS))
    assert (standing(station), "Checking" in page.text) == ("checking", True)
    jobs.work()
    assert standing(station) == "complies"


def test_a_correction_to_replaced_buildings_is_not_made(engineer, url, surrounded):
    assert "Someone else replaced" in correct(engineer, url, seen="other", height_m="1").text
    assert not layers_of(Site.objects.get().surroundings).buildings.heights_m


@pytest.mark.parametrize(
    ("page", "theirs", "mine", "expected"),
    [
        ("", "assumed_height_m", "credit", {"assumed_height_m": 30, "credit": "Mine"}),
        ("1/", "height_m", "why_empty", {"heights_m": {1: 30}, "empty": {1: "Mine"}}),
    ],
)
def test_crossed_edits_of_the_buildings_keep_both(engineer, url, page, theirs, mine, expected):
    add_buildings(engineer, url)
    path, seen = f"{url}buildings/{page}", layers_of(Site.objects.get().surroundings).buildings
    data = opened(engineer, path) | {"seen": seen.digest, "action": "save"}
    engineer.post(path, data | {theirs: "30"})
    crossed = engineer.post(path, data | {mine: "Mine"})
    assert (crossed.status_code, "Someone else saved this" in crossed.text) == (409, True)
    engineer.post(path, crossed.context["form"].data)
    layer = layers_of(Site.objects.get().surroundings).buildings
    assert {name: getattr(layer, name) for name in expected} == expected


def test_a_file_that_is_refused_changes_nothing(engineer, url):
    for route in ("terrain", "buildings", "picture"):
        page = engineer.post(f"{url}{route}/", {"file": SimpleUploadedFile("<a>.tif", b"Words")})
        assert ("Nothing was saved" in page.text, "<a>.tif" in page.text) == (True, False)
    assert not Site.objects.get().surroundings


def test_they_come_back_from_the_trash(engineer, station, surrounded):
    for target in (Station.objects.get(), Site.objects.get()):
        services.delete(target, by="admin", source="form")
    services.restore(restoring.plan_for(Trashed.objects.get(kind="station")), by="admin")
    assert standing(station) == "over_limit"


def test_a_subject_takes_them_along_to_another_process(
    station, surrounded, django_assert_num_queries
):
    copy = pickle.loads(pickle.dumps(studied_station(station.pk)))
    with django_assert_num_queries(0):
        assert len(copy.around.surroundings.buildings.each) == 2


def test_a_station_without_them_imports_no_raster_library(tmp_path):
    (path := tmp_path / "a.csv").write_bytes(sheet(DISH | {"site": "S", "name": "A"}))
    code = (
        "import sys; from radhaz import cli; cli.main(); import radhaz.urls; "
        "sys.exit('rasterio' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code, "calc", path], check=True, capture_output=True)


def test_moving_an_antenna_on_the_plan(engineer, station, url, surrounded):
    drawing = json.dumps(
        {"origin": [39.5, -119.8], "sketches": [], "moved": {station.pk: [-90, 0]}}
    )
    live = engineer.post(f"{url}places/draw/live/", {"drawing": drawing})
    assert ("moved-contours" in live.text, Station.objects.get().station_latitude) == (True, None)
    engineer.post(f"{url}places/draw/", {"drawing": drawing})
    moved = Station.objects.get()
    assert [moved.station_longitude, moved.station_latitude] == pytest.approx(
        ground.converted([(-90, 0)])[0], abs=1e-7
    )


def test_an_aerial_picture_keeps_its_colors_under_a_dark_fourth_band(engineer, url, tmp_path):
    with rasterio.open(
        terrain_file(tmp_path / "a.tif", ground.flat, box=(-40, -20, 60, 30))
    ) as file:
        profile = file.profile | {"count": 4, "dtype": "uint8", "nodata": None}
    with rasterio.open(
        path := tmp_path / "b.tif", "w", **profile, photometric="RGB", alpha="YES"
    ) as file:
        file.write(np.broadcast_to(np.uint8([200, 100, 50, 0])[:, None, None], (4, 25, 50)))
    engineer.post(f"{url}picture/", {"file": SimpleUploadedFile("b.tif", path.read_bytes())})
    shown = Image.open(io.BytesIO(engineer.get(f"{url}picture.jpg").content))
    assert shown.getpixel((9, 9)) == pytest.approx((200, 100, 50), abs=3)
    # UTM's north is 1.8° from true north here.
    expected = ground.converted([(-40.9, 28.7), (59, 31.8), (-39.4, -21.2)])
    assert np.array(Backdrop.objects.get().corners) == pytest.approx(np.array(expected), abs=3e-6)


@pytest.mark.parametrize(
    ("bearing", "corners"),
    [("", [(-10, 25), (90, 25), (-10, -25)]), ("180", [(25, 10), (25, -90), (-25, 10)])],
)
def test_any_picture_is_placed_by_two_points(engineer, url, bearing, corners):
    Image.new("RGBA", (200, 100)).save(file := io.BytesIO(), "PNG")
    page = engineer.post(
        f"{url}picture/", {"file": SimpleUploadedFile("a.png", file.getvalue())}, follow=True
    )
    points = {"x1": 20, "y1": 50, "x2": 120, "y2": 50, "distance": "50", "bearing": bearing}
    engineer.post(f"{url}picture/", page.context["form"].initial | points | {"action": "place"})
    assert np.array(Backdrop.objects.get().corners) == pytest.approx(
        np.array(ground.converted(corners)), abs=1e-8
    )


@pytest.mark.parametrize(
    ("address", "source"),
    [("https://{s}.tiles.example/{z}/{x}/{y}.png?key=1", " https://*.tiles.example"), ("", "")],
)
def test_only_the_plan_may_load_tiles(engineer, url, settings, address, source):
    settings.TILE_URL = address
    page = engineer.get(f"{url}places/draw/")
    (images,) = (d for d in page["Content-Security-Policy"].split("; ") if d.startswith("img-src"))
    assert set(images.split()) == set(f"img-src 'self' data:{source}".split())
    assert ("Show imagery" in page.text) == bool(address)
    assert "example" not in engineer.get(url)["Content-Security-Policy"]


def test_long_lists_have_pages(engineer, url):
    many = (
        block((x, y, x + 4, y + 4), height=20) for x in range(20, 80, 6) for y in range(0, 36, 6)
    )
    assert "1 to 10 of 60" in add_buildings(engineer, url, buildings_file(*many)).text
    assert "Building 60" in engineer.get(f"{url}buildings/?page=2").text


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
        page = correct(engineer, url, number, why_empty=f"{number} {words}"[:60])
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


def test_the_statement_that_there_is_no_other_building_holds_for_its_reach(
    engineer, station, url, tmp_path
):
    def covers():
        return "surroundings" in current_study(station.pk).result.conditions

    def set_power(watts):
        band = station.bands.get()
        band.power_w = watts
        band.save()

    add_terrain(engineer, url, tmp_path)
    add_buildings(engineer, url, buildings_file(block((60, 0, 70, 5), height=1)), are_all="yes")
    set_power(30)
    assert covers()
    set_power(40)
    assert not covers()
    assert "state it again" in engineer.get(f"{url}surroundings/").text
    page = engineer.get(f"{url}buildings/").context
    form = page["form"].initial | {"action": "save", "seen": page["layers"].buildings.digest}
    engineer.post(f"{url}buildings/", form)
    assert not covers()
    engineer.post(f"{url}buildings/", form | {"are_all": "yes"})
    assert covers()


def test_corrections_follow_their_outlines_into_a_new_file(engineer, url):
    near, tank, shed = (block((x, 0, x + 5, 5), height=9) for x in (20, 40, 60))
    add_buildings(engineer, url, buildings_file(tank, shed), credit="The city")
    correct(engineer, url, 1, why_empty="A tank", height_m="4")
    correct(engineer, url, 2, height_m="3")
    file = SimpleUploadedFile("town.json", buildings_file(near, tank))
    assert (
        "building 2 are dropped"
        in engineer.post(f"{url}buildings/", {"file": file}, follow=True).text
    )
    add_buildings(engineer, url, buildings_file(near, tank))
    layer = layers_of(Site.objects.get().surroundings).buildings
    assert (layer.empty, layer.heights_m, layer.credit) == ({2: "A tank"}, {2: 4}, "The city")


def test_a_correction_does_not_pass_to_another_building_on_the_same_outline(engineer, station, url):
    town = buildings_file(*(block((80, -5, 90, 5), height=meters) for meters in (3, 20)))
    add_buildings(engineer, url, town)
    correct(engineer, url, 1, height_m="2")
    add_buildings(engineer, url, town)
    assert layers_of(Site.objects.get().surroundings).buildings.heights_m == {}
    assert standing(station) == "over_limit"


@pytest.mark.parametrize(("roof", "is_told"), [("6", True), ("6.3", False), ("", True)])
def test_a_roof_height_is_compared_with_the_building_under_it(engineer, tmp_path, roof, is_told):
    url = f"/sites/{stored(**DISH | {'roof_height_m': roof, 'center_height_m': '9'}).site_id}/"
    add_terrain(engineer, url, tmp_path)
    # The ground rises 3% to the building's east wall, 10 m away.
    page = add_buildings(engineer, url, buildings_file(block((-10, -10, 10, 10), height=6)))
    for each in (page, engineer.get(url)):
        assert ("That roof is 6.30 m above the ground at the antenna" in each.text) == is_told


def test_a_drag_does_not_undo_another_move_unseen(engineer, station, url):
    def save(page, east_m):
        drawing = {"origin": [39.5, -119.8], "sketches": [], "moved": {station.pk: [east_m, 0]}}
        data = {"drawing": json.dumps(drawing), "positions": page.context["positions"]}
        return engineer.post(f"{url}places/draw/", data)

    page = engineer.get(f"{url}places/draw/")
    assert [save(page, 20).status_code for _ in "12"] == [302, 302]  # a double click
    told = save(page, -20)
    assert "Someone else has moved" in told.text
    assert Station.objects.get().station_longitude > -119.8
    save(told, -20)
    assert Station.objects.get().station_longitude < -119.8


def test_the_plan_says_that_a_move_would_end_the_survey(engineer):
    station = stored(**DISH, survey="By the owner, May 2026", survey_mw_cm2="0.1")
    for moved in ({}, {station.pk: [20, 0]}):
        drawing = json.dumps({"origin": [39.5, -119.8], "sketches": [], "moved": moved})
        page = engineer.post(f"/sites/{station.site_id}/places/draw/live/", {"drawing": drawing})
        assert ("survey lapse" in page.text) == bool(moved)
