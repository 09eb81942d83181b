import pytest

from stations.models import Site, Station
from tests.support.documents import text_of
from tests.support.stations import ARC, NEVADA, changes, form_data, stored

NEW = "/stations/new/"
SECOND_BAND = {"bands-1-frequency_mhz": "6175", "bands-1-gain_dbi": "42", "bands-1-power_w": "50"}


def edit_url(station):
    return f"/stations/{station.pk}/edit/"


def shown(response):
    form = response.context["form"]
    return {name: form[name].value() for name in form.fields}


def test_six_fields_make_a_site_a_station_and_a_study(engineer):
    page = text_of(engineer.post(NEW, form_data(frequency_mhz="14.25", measures=""), follow=True))
    assert "read as 14250 MHz" in page
    assert "Draft: not ready to file" in page
    assert Station.objects.get(site__name="Mesa").study.eirp_dbw == pytest.approx(69)


def test_errors_keep_what_was_typed_and_link_to_each_field(engineer):
    response = engineer.post(NEW, form_data(diameter_m="235", power_w="20 dB", applicant="A & B"))
    assert 'href="#id_diameter_m"' in response.text
    assert 'href="#id_bands-0-power_w"' in response.text
    assert 'value="A &amp; B"' in response.text
    assert 'value="20 dB"' in response.text
    assert not Site.objects.exists()


def test_saving_the_form_as_it_opened_changes_nothing(engineer):
    station = stored(
        **NEVADA, **ARC, study_date="8/18/2026", duty_cycle="12.345%", simultaneous="no"
    )
    response = engineer.get(edit_url(station))
    data = shown(response) | {"fingerprint": response.context["fingerprint"]}
    assert engineer.post(edit_url(station), data).status_code == 302
    assert len(changes(station)) == 1


def test_bands_are_added_and_removed_without_saving(engineer):
    assert "bands-1-power_w" in shown(engineer.post(NEW, form_data(action="add_band")))
    left = shown(engineer.post(NEW, form_data(action="remove_band_0") | SECOND_BAND))
    assert (left["bands-0-frequency_mhz"], "bands-1-power_w" in left) == ("6175", False)
    assert not Station.objects.exists()


def test_a_removed_band_leaves_the_study(engineer):
    station = stored(bands=[{}, {"power_w": 1000}])
    engineer.post(edit_url(station), form_data(station))
    assert Station.objects.get().study.eirp_dbw == pytest.approx(69)


def test_a_preset_replaces_the_other_and_keeps_extras(engineer):
    data = form_data(action="out_of_reach", measures="access_control warning_light")
    assert set(shown(engineer.post(NEW, data))["measures"]) == {
        "signs",
        "out_of_reach",
        "shutdown",
        "warning_light",
    }


def test_a_size_hidden_by_the_shape_is_dropped(engineer):
    engineer.post(NEW, form_data(shape="elliptical", major_m="2.6", minor_m="2.2"))
    assert Station.objects.values_list("diameter_m", "major_m").get() == (None, 2.6)


def test_a_new_station_at_a_known_site_keeps_the_sites_details(engineer):
    stored(**NEVADA, datum="NAD27")
    engineer.post(NEW, form_data(name="Second", datum="NAD83", **ARC))
    second = Station.objects.get(name="Second")
    assert (second.site.datum, round(second.study.result.min_elevation_deg, 2)) == ("NAD27", 14.56)
    clash = engineer.post(NEW, form_data(name="Third", latitude="10 N", longitude="10 E"))
    assert "has 39.162 N here" in text_of(clash)


def test_moving_a_station_does_not_carry_its_old_sites_details_along(engineer):
    station = stored(**NEVADA)
    stored(site="Ridge", latitude="34 N", longitude="118 W")
    engineer.post(edit_url(station), form_data(station, site="Ridge", name="Moved", **NEVADA))
    assert Station.objects.get(name="Moved").study.result.position == (34, -118)


def test_a_taken_name_is_refused(engineer, station):
    assert "has a station of that name" in text_of(engineer.post(NEW, form_data()))


def test_a_site_change_that_breaks_a_neighbor_is_refused(engineer):
    station = stored(**NEVADA)
    stored(name="Neighbor", **NEVADA, **ARC)
    assert "its station “Neighbor”" in text_of(engineer.post(edit_url(station), form_data(station)))


def test_the_second_editor_is_told_and_loses_nothing(engineer, admin, station):
    mine, theirs = form_data(station, applicant="Mine"), form_data(station, power_w="50")
    admin.post(edit_url(station), theirs)
    response = engineer.post(edit_url(station), mine)
    assert response.status_code == 409
    assert "admin changed this station" in text_of(response)
    assert "Band 1: Power 100 W 50 W" in text_of(response)
    engineer.post(
        edit_url(station), shown(response) | {"fingerprint": response.context["fingerprint"]}
    )
    station = Station.objects.get()
    assert (station.applicant, station.bands.get().power_w) == ("Mine", 50)


def test_editing_a_station_that_was_deleted_keeps_what_was_typed(engineer, station):
    url, data = edit_url(station), form_data(station, applicant="Mine")
    station.delete()
    response = engineer.post(url, data)
    assert "was deleted" in text_of(response)
    engineer.post(url, shown(response))
    assert Station.objects.get().applicant == "Mine"


def test_a_clone_is_a_new_station(engineer):
    url = f"/stations/{stored(bands=[{}, {'power_w': 5}], **NEVADA).pk}/clone/"
    engineer.post(url, shown(engineer.get(url)))
    assert [band.power_w for band in Station.objects.get(name="Dish (copy)").bands.all()] == [
        100,
        5,
    ]
    assert Site.objects.get().latitude == 39.162


def test_live_results_count_every_band_and_save_nothing(engineer):
    # Each band: 16 × 0.5 × 100 W / (π × 2.4² m²) = 4.421 mW/cm², so 100 W / 8.842 = 11.31 W
    band = {"frequency_mhz": "14250", "gain_dbi": "", "efficiency": "50%", "power_w": "100"}
    data = form_data(site="", name="", **band) | {f"bands-1-{k}": v for k, v in band.items()}
    page = text_of(engineer.post(NEW + "live/", data))
    assert "11.3 W public" in page.replace("11.30", "11.3")
    assert "Band 1, Efficiency: Read as 0.5" in page
    assert not Site.objects.exists()


def test_history_shows_who_changed_what(engineer, station):
    engineer.post(edit_url(station), form_data(station, diameter_m="2.5") | SECOND_BAND)
    page = text_of(engineer.get(f"/stations/{station.pk}/history/"))
    assert "Changed by engineer" in page
    assert "Diameter 2.4 m 2.5 m" in page
    assert "Band 2 – Frequency 6175 MHz, Gain 42 dBi, Power 50 W" in page


@pytest.mark.parametrize("url", ["/sites/{}/edit/", "/admin/stations/site/{}/change/"])
def test_two_people_editing_a_site_both_keep_their_changes(admin, station, url):
    def boxes(response):
        form = response.context["adminform"].form if "admin" in url else response.context["form"]
        return {name: form[name].value() for name in form.fields}

    url = url.format(station.site_id)
    mine = boxes(admin.get(url)) | {"city": "Reno"}
    station.site.survey = "Report 7"
    station.site.save()
    told = admin.post(url, mine)
    assert "meanwhile: Survey is now “Report 7”." in text_of(told)
    assert admin.post(url, boxes(told)).status_code == 302
    values = Station.objects.get().study.record.values
    assert (values["city"], values["survey"]) == ("Reno", "Report 7")


def test_their_change_to_a_band_survives_my_adding_one(engineer, admin, station):
    mine = form_data(station) | SECOND_BAND
    admin.post(edit_url(station), form_data(station, power_w="400"))
    boxes = shown(engineer.post(edit_url(station), mine))
    assert (boxes["bands-0-power_w"], boxes["bands-1-power_w"]) == ("400", "50")


def test_bands_that_cannot_be_merged_are_called_out(engineer, admin):
    station = stored(bands=[{}, {"power_w": 5}])
    mine = form_data(station)
    admin.post(edit_url(station), form_data(station, power_w="400") | SECOND_BAND)
    assert "could not be merged" in text_of(engineer.post(edit_url(station), mine))


def test_a_new_site_does_not_inherit_a_survey(engineer):
    station = stored(**NEVADA, survey="Report 7")
    data = form_data(station, site="Miami", survey="Report 7", **NEVADA)
    assert "takes its coordinates from “Mesa”" in text_of(
        engineer.post(edit_url(station), data, follow=True)
    )
    assert Site.objects.get(name="Miami").survey == ""


def test_a_site_typed_in_another_case_is_the_same_site(engineer, station):
    engineer.post(NEW, form_data(site="MESA", name="Second"))
    assert Site.objects.get(name="Mesa").stations.count() == 2


def test_crossed_edits_of_the_measures_are_merged_one_by_one(engineer, db):
    station = stored(measures="signs training barriers")
    mine = form_data(station, measures="signs barriers mute_zones")
    station.measures = "signs training interlock"
    station.save()
    page = engineer.post(edit_url(station), mine)
    assert page.context["form"]["measures"].value() == ["signs", "interlock", "mute_zones"]
