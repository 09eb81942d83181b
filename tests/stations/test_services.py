import pytest
from django.core.exceptions import ValidationError

from stations.models import Band, Site, Station, Study
from stations.studies import current_study
from tests.support import cases
from tests.support.stations import ARC, NEVADA, stored

pytestmark = pytest.mark.django_db


def eirp(station):
    return Study.objects.get(pk=station.pk).eirp_dbw


def test_plain_saves_build_a_study_step_by_step():
    site = Site.objects.create(name="Mesa")
    station = Station.objects.create(site=site, name="Dish", diameter_m=2.4)
    assert not Study.objects.exists()
    band = Band.objects.create(station=station, frequency_mhz=14250, gain_dbi=49, power_w=100)
    assert eirp(station) == pytest.approx(69)
    band.power_w = 10
    band.save()
    assert eirp(station) == pytest.approx(59)
    station.diameter_m = 2.5
    station.save()
    assert Study.objects.get().diameter_m == 2.5
    band.delete()
    assert not Study.objects.exists()


def test_deleting_bands_in_bulk_recalculates():
    station = stored(bands=[{}, {"power_w": 1000}])
    Band.objects.filter(power_w=1000).delete()
    assert eirp(station) == pytest.approx(69)


def test_moving_the_site_recalculates_its_stations():
    station = stored(**NEVADA, arc_east_deg="120 W", arc_west_deg="120 W")
    station.site.latitude, station.site.longitude = 0.0, -120.0
    station.site.save()
    assert Study.objects.get().result.min_elevation_deg == pytest.approx(90)


def test_a_save_that_would_leave_a_station_invalid_stores_nothing():
    station = stored(**NEVADA, **ARC)
    station.diameter_m = 0.3
    with pytest.raises(ValidationError, match="efficiency"):
        station.save()
    station.site.longitude = 119.0
    with pytest.raises(ValidationError, match="elevation"):
        station.site.save()
    assert (Station.objects.get().diameter_m, Site.objects.get().longitude) == (2.4, -119.76242)


@pytest.mark.parametrize("power", [float("nan"), float("inf"), -1, None])
def test_a_plain_save_is_validated(station, power):
    band = station.bands.get()
    band.power_w = power
    with pytest.raises(ValidationError):
        band.save()


def test_a_write_that_bypasses_save_is_noticed_before_anything_is_shown(station, engineer):
    Band.objects.update(power_w=10)
    assert ">59.0<" in engineer.get("/stations/").text
    Band.objects.update(power_w=1)
    assert "49.00 dBW" in engineer.get(station.get_absolute_url()).text


def test_a_study_of_an_older_method_is_redone(station):
    Study.objects.update(method_version=0, results={})
    assert current_study(station.pk).result.highest_eirp_dbw == pytest.approx(69)


def test_the_exhibit_keeps_its_date_until_an_input_changes(station):
    before = Study.objects.get().inputs_changed_at
    station.save()
    assert Study.objects.get().inputs_changed_at == before
    station.applicant = "Example"
    station.save()
    assert Study.objects.get().inputs_changed_at > before


def test_recalculate_names_a_station_that_is_no_longer_valid(station, monkeypatch, capsys):
    monkeypatch.setattr("radhaz.management.commands.recalculate.prepare_database", lambda: None)
    Station.objects.update(diameter_m=0.3)
    with pytest.raises(Exception, match="no study"):
        cases.call_command("recalculate")
    assert "Dish at Mesa: Band 1, Gain" in capsys.readouterr().err
    assert not Study.objects.exists()
