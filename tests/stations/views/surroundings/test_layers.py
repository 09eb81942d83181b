import pickle
import subprocess
import sys

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from reports.documents.exhibits import exhibit_html
from stations import services
from stations.inputs.surroundings import layers_of
from stations.models import Site, Station, Trashed
from stations.saving import restoring, standings
from stations.studied import studied_station
from stations.studies import current_study
from tests.support import ground, jobs
from tests.support.documents import text_of
from tests.support.ground import CORNERS, block, buildings_file
from tests.support.review import issued
from tests.support.selections import select
from tests.support.stations import form_data, opened, sheet, stored
from tests.support.surroundings import DISH, add_buildings, add_terrain, correct, standing

pytestmark = pytest.mark.django_db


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
        "The terrain and building files named in the study are accurate.",
        "hill.tif, with cells of 4",
        "Credit: The <county>.",
        "No height is assumed.",
        "Building 1: A <b>sealed</b> tank.",
    ):
        assert words in text
    assert "No roof, balcony" not in text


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
    assert "need coordinates" in engineer.post(f"{url}edit/", data).text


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


def test_long_lists_have_pages(engineer, url):
    many = (
        block((x, y, x + 4, y + 4), height=20) for x in range(20, 80, 6) for y in range(0, 36, 6)
    )
    assert "1 to 10 of 60" in add_buildings(engineer, url, buildings_file(*many)).text
    second = engineer.get(f"{url}buildings/?page=2").text
    assert "Building 60" in second
    assert 'aria-current="page">2</a>' in second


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


def test_the_terrains_elevation_outlasts_the_progress_page(engineer, url, tmp_path, monkeypatch):
    monkeypatch.setattr("stations.saving.standings.is_quick", lambda *args: False)
    said = "The ground at the antenna is 1,400.0 m"
    assert "<progress" in add_terrain(engineer, url, tmp_path).text
    standings.settle_all()
    assert engineer.get(f"{url}surroundings/", headers={"X-Progress": "1"}).status_code == 204
    assert said in engineer.get(f"{url}surroundings/").text
    assert said not in engineer.get(url).text


@pytest.mark.parametrize(("copies", "said"), [(1, "Saved the terrain"), (5, "over 16 tiles")])
def test_the_page_takes_several_tiles_at_once(engineer, url, tmp_path, copies, said):
    quarters = [(x, y, x + 300, y + 300) for x in (-300, 0) for y in (-300, 0)]
    tiles = [
        ground.terrain_file(tmp_path / f"{number}.tif", ground.flat, cell_m=10, box=box)
        for number, box in enumerate(quarters * copies)
    ]
    files = [SimpleUploadedFile(each.name, each.read_bytes()) for each in tiles]
    assert said in engineer.post(f"{url}terrain/", {"file": files}, follow=True).text


def test_results_that_are_for_level_ground_say_so(engineer, station, surrounded, monkeypatch):
    monkeypatch.setattr(standings, "QUICK_SITE", 0)
    live = engineer.post(f"/stations/{station.pk}/edit/live/", form_data(station, **DISH))
    assert "for this antenna alone, on level ground" in live.text
    edit = {"step": "edit", "field": "min_elevation_deg", "min_elevation_deg": "20"}
    preview = engineer.post(select(engineer, "edit", station), edit, follow=True)
    assert "These keep-outs are for level ground" in preview.text
