"""A value comes back as it was typed."""

from stations.models import Station
from tests.support.documents import text_of
from tests.support.stations import NEVADA, changes, form_data, opened, stored

TYPED = {"diameter_m": "8 ft", "power_w": "16 dBW", "frequency_mhz": "14.25 GHz"}
TYPED |= {"latitude": "39 9 43.2 N", "longitude": "119 45 44.7 W", "ground_elevation_m": "4700 ft"}


def entered(client):
    client.post("/stations/new/", form_data(**TYPED))
    return Station.objects.get()


def holds(boxes, texts):
    return {name: boxes.get(name) or boxes[f"bands-0-{name}"] for name in texts} == texts


def test_the_forms_of_a_station_its_clone_and_its_site_show_what_was_typed(engineer):
    station = entered(engineer)
    url = f"/stations/{station.pk}/edit/"
    assert (station.diameter_m, station.site.ground_elevation_m) == (2.4384, 1432.56)
    assert engineer.post(url, opened(engineer, url)).status_code == 302
    assert len(changes(station)) == 1
    assert holds(opened(engineer, url), TYPED)
    assert opened(engineer, f"/stations/{station.pk}/clone/")["diameter_m"] == "8 ft"
    assert opened(engineer, f"/sites/{station.site_id}/edit/")["ground_elevation_m"] == "4700 ft"


def test_the_last_spelling_counts_and_a_neighbors_empty_box_does_not(engineer):
    station = entered(engineer)
    url, site_url = f"/stations/{station.pk}/edit/", f"/sites/{station.site_id}/edit/"
    engineer.post(url, opened(engineer, url) | {"diameter_m": "96 in"})
    engineer.post(site_url, opened(engineer, site_url) | {"ground_elevation_m": "4800 ft"})
    engineer.post("/stations/new/", form_data(name="Second"))
    changed = {"diameter_m": "96 in", "ground_elevation_m": "4800 ft"}
    assert holds(opened(engineer, url), TYPED | changed)


def test_a_value_that_changed_by_another_way_is_shown_as_it_is(engineer):
    station = entered(engineer)
    station.diameter_m = 2.5
    station.save()
    assert opened(engineer, f"/stations/{station.pk}/edit/")["diameter_m"] == "2.5"


def test_what_was_stored_from_decibels_or_seconds_is_shown_in_them(engineer):
    texts = {"power_w": "16 dBW", "schedule_b_power_w": "39.1234567891"}
    texts |= {"latitude": "39.123456789 N", "longitude": "119 45 44.7 W"}
    station = stored(**texts)
    assert holds(opened(engineer, f"/stations/{station.pk}/edit/"), texts)
    assert opened(engineer, f"/sites/{station.site_id}/edit/")["longitude"] == "119 45 44.7 W"


def test_a_box_in_other_units_that_was_left_alone_takes_the_other_editors_value(engineer, admin):
    url = f"/stations/{entered(engineer).pk}/edit/"
    mine = opened(engineer, url) | {"applicant": "Mine"}
    admin.post(url, opened(admin, url) | {"bands-0-power_w": "26 dBW", "diameter_m": "9 ft"})
    form = engineer.post(url, mine).context["form"]
    found = [form[name].value() for name in ("bands-0-power_w", "diameter_m", "applicant")]
    assert found == ["26 dBW", "9 ft", "Mine"]


def test_a_station_that_moves_leaves_its_old_sites_typed_coordinates_behind(engineer):
    url = f"/stations/{entered(engineer).pk}/edit/"
    stored(site="Ridge", name="Other", **NEVADA | {"latitude": "34 N"})
    assert engineer.post(url, opened(engineer, url) | {"site": "Ridge"}).status_code == 302
    assert Station.objects.get(name="Dish").site.latitude == 34


def test_the_history_rounds_a_power_unless_that_hides_the_change(engineer):
    station = entered(engineer)
    for power in ("39.8107171", "50"):
        url = f"/stations/{station.pk}/edit/"
        engineer.post(url, opened(engineer, url) | {"bands-0-power_w": power})
    page = text_of(engineer.get(f"/stations/{station.pk}/history/"))
    assert "Power 39.81072 W 50 W" in page
    assert "Power 39.8107170553 W 39.8107171 W" in page


def test_spellings_come_back_from_the_trash(admin):
    station = entered(admin)
    pk, site = station.pk, station.site
    station.delete()
    site.delete()
    admin.post(f"/trash/stations/{pk}/restore/")
    assert holds(opened(admin, f"/stations/{pk}/edit/"), TYPED)


def test_a_text_whose_meaning_rests_on_another_field_comes_back_in_full(engineer):
    texts = {"state": "NV", "latitude": "39", "longitude": "119.7", "frequency_mhz": "30"}
    engineer.post("/stations/new/", form_data(gain_dbi="55", **texts))
    boxes = opened(engineer, f"/stations/{Station.objects.get().pk}/edit/")
    assert holds(boxes, {"latitude": "39", "longitude": "119.7 W", "frequency_mhz": "30000"})
