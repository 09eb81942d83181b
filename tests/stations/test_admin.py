import pytest

from stations import services
from stations.forms.typed import Typed
from stations.models import Site, Station, Study
from tests.support.documents import text_of
from tests.support.review import edit
from tests.support.stations import ARC, FENCED, NEVADA, YAGI, changes, stored


def posted(station, **typed):
    band = station.bands.get()
    return {
        "site": station.site_id,
        "name": "Dish",
        "diameter_m": "2.4",
        "fingerprint": station.record().fingerprint,
        "bands-TOTAL_FORMS": 1,
        "bands-INITIAL_FORMS": 1,
        "bands-0-id": band.pk,
        "bands-0-frequency_mhz": "14250",
        "bands-0-gain_dbi": "49",
        "bands-0-power_w": "100",
    } | typed


def url(station):
    return f"/admin/stations/station/{station.pk}/change/"


def test_a_station_and_its_bands_change_together_through_the_parsers(admin, station):
    # Either change alone would imply an impossible efficiency.
    typed = {"diameter_m": "120 cm", "bands-0-gain_dbi": "43 dBi", "bands-0-power_w": "10 dBW"}
    assert admin.post(url(station), posted(station, **typed)).status_code == 302
    study = Study.objects.get()
    assert (study.diameter_m, study.eirp_dbw) == (1.2, pytest.approx(53))
    assert (changes(station)[0][0], len(changes(station))) == ("admin", 2)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"diameter_m": "235"}, "enter 235 cm"),
        ({"diameter_m": "0.5"}, "implies an efficiency"),
        ({"bands-0-power_w": ""}, "Enter the power"),
        ({"name": ""}, "Enter a name"),
        ({"name": "\u200b"}, "Enter a name"),
        ({"site": ""}, "required"),
        ({"fingerprint": "0" * 64}, "Someone else saved"),
    ],
)
def test_bad_input_is_a_form_error(admin, station, typed, message):
    assert message in text_of(admin.post(url(station), posted(station, **typed)))
    assert len(changes(station)) == 1


def test_a_yagis_low_frequency_stays_in_megahertz(admin):
    station = stored(**YAGI)
    typed = {"antenna_type": "yagi", "diameter_m": "", "bands-0-frequency_mhz": "50"}
    assert admin.post(url(station), posted(station, **typed)).status_code == 302
    assert station.bands.get().frequency_mhz == 50


def test_adding_a_station_and_deleting_its_band(admin, station):
    data = posted(station, name="Second", fingerprint="") | {
        "bands-INITIAL_FORMS": 0,
        "bands-0-id": "",
    }
    assert admin.post("/admin/stations/station/add/", data).status_code == 302
    second = Station.objects.get(name="Second")
    assert second.study.eirp_dbw == pytest.approx(69)
    admin.post(url(second), posted(second, name="Second") | {"bands-0-DELETE": "on"})
    assert not Study.objects.filter(pk=second.pk).exists()


def test_a_site_is_checked_against_its_stations(admin):
    site_url = f"/admin/stations/site/{stored(**NEVADA, **ARC).site_id}/change/"
    assert "does not fit its station" in text_of(admin.post(site_url, {"name": "Mesa"}))
    admin.post(site_url, {"name": "Mesa", "state": "Nevada", "latitude": "39", "longitude": "119"})
    assert (Site.objects.get().state, Study.objects.get().result.position) == ("NV", (39, -119))


def test_a_band_added_meanwhile_is_shown_and_checked(admin, station):
    data = posted(station, diameter_m="1.2", fingerprint="") | {"bands-0-gain_dbi": "43"}
    station.bands.create(frequency_mhz=6175, gain_dbi=42, power_w=50)
    response = admin.post(url(station), data)
    assert "Band 2, Gain: 42 dBi implies" in text_of(response)
    assert 'value="6175"' in response.text


def test_a_band_removed_meanwhile_can_still_be_saved(admin, station):
    data = posted(station, fingerprint="")
    station.bands.all().delete()
    assert admin.post(url(station), data).status_code == 302
    assert Study.objects.get().eirp_dbw == pytest.approx(69)


def test_a_post_without_the_later_boxes_keeps_them_and_an_empty_box_resets_one(admin):
    station = stored(roof_height_m=10, tracking="yes", survey="Report 7", survey_mw_cm2=0.2)
    assert admin.post(url(station), posted(station)).status_code == 302
    site_url = f"/admin/stations/site/{station.site_id}/change/"
    assert admin.post(site_url, {"name": "Mesa", "survey": "Report 8"}).status_code == 302
    station = Station.objects.get()
    assert (station.roof_height_m, station.tracking, station.site.survey_mw_cm2) == (10, True, 0.2)
    admin.post(url(station), posted(station, roof_height_m=""))
    assert Station.objects.get().roof_height_m is None


def test_a_schedule_b_figure_stands_in_for_the_power(admin, station):
    typed = {"bands-0-power_w": "", "bands-0-schedule_b_eirp_dbw": "59"}
    assert admin.post(url(station), posted(station, **typed)).status_code == 302
    assert Study.objects.get().result.bands[0].flange_power_w == pytest.approx(10)  # 59 − 49 dBW


def test_a_crossed_edit_takes_in_the_other_persons_changes(admin, station):
    mine = posted(station, call_sign="E123", measures=FENCED.split())
    edit(station, 40)
    with services.editing():
        station.model, station.measures = "X-1", "signs"
        station.save()
    page = admin.post(url(station), mine)
    assert "Someone else saved this meanwhile" in text_of(page)
    form, (band,) = page.context["adminform"].form, page.context["inline_admin_formsets"][0].formset
    shown = [form[name].value() for name in ("call_sign", "model", "measures", "site")]
    assert shown == ["E123", "X-1", ["signs"], str(station.site_id)]
    assert band["power_w"].value() == "40"
    assert form["fingerprint"].value() == Station.objects.get().record().fingerprint


def test_after_a_removal_the_bands_are_theirs_or_the_page_says_that_they_are_not(admin, station):
    second = station.bands.create(frequency_mhz=6175, gain_dbi=42, power_w=50)
    mine = Typed.from_record(station.record()).as_data() | {"site": station.site_id}
    mine |= {"fingerprint": station.record().fingerprint, "bands-TOTAL_FORMS": 2}
    mine |= {"bands-INITIAL_FORMS": 2, "bands-0-id": station.bands.first().pk}
    mine["bands-1-id"] = second.pk
    station.model = "X-1"
    station.save()
    assert "The bands could not be merged" not in text_of(admin.post(url(station), mine))
    station.bands.first().delete()
    for theirs in ([], ["8000"]):
        for mhz in theirs:
            station.bands.create(frequency_mhz=float(mhz), gain_dbi=44, power_w=20)
        for typed, own in (({}, []), ({"bands-1-power_w": "7"}, ["14250"])):
            page = admin.post(url(station), mine | typed)
            assert ("The bands could not be merged" in page.text) == bool(own)
            shown = page.context["inline_admin_formsets"][0].formset
            assert [band["frequency_mhz"].value() for band in shown] == ["6175", *theirs, *own]


def test_the_history_button_leads_to_the_whole_history(admin, station):
    page = admin.get(f"/admin/stations/station/{station.pk}/history/", follow=True)
    assert "Created by setup" in text_of(page)


def test_a_stale_form_does_not_undo_a_new_date_of_the_license(admin, station):
    stale = posted(station, license_expires="")
    assert admin.post(url(station), stale | {"license_expires": "3/15/2031"}).status_code == 302
    assert "License expires is now “2031-03-15”" in text_of(admin.post(url(station), stale))
    assert str(Station.objects.get().license_expires) == "2031-03-15"
