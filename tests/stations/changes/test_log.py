import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile

from radhaz.accounts.tokens import new_token
from stations import services
from stations.changes.history import history_of, record_at
from stations.frozen import FrozenError
from stations.models import Event, Site, Station, Study
from stations.studies import current_study
from tests.support.places import BALCONY, KANSAS, collection
from tests.support.stations import USUAL, changes, form_data, sheet, stored

pytestmark = pytest.mark.django_db


def edit(row, by, **values):
    with services.editing(by=by, source="form"):
        row.refresh_from_db()
        for name, value in values.items():
            setattr(row, name, value)
        row.save()


def told(station):
    return [[(d.label, d.before, d.after) for d in e.differences] for e in history_of(station.pk)]


def test_an_event_keeps_the_account_its_name_then_and_both_states(engineer, station):
    engineer.post(f"/stations/{station.pk}/edit/", form_data(station, power_w="50"))
    user = User.objects.get()
    account_id = user.pk
    user.delete()
    event = Event.objects.latest("pk")
    assert (event.account_id, event.by, event.source) == (account_id, "engineer", "form")
    assert [each["bands"][0]["power_w"] for each in (event.before, event.after)] == [100, 50]


def test_the_log_is_only_added_to(station):
    event = Event.objects.first()
    for change in (event.save, event.delete, Event.objects.all().delete):
        with pytest.raises(FrozenError):
            change()
    with pytest.raises(FrozenError):
        Event.objects.update(by="another")


def test_one_import_shares_a_group_and_two_do_not(engineer):
    for names in ("AB", "C"):
        file = SimpleUploadedFile("a.csv", sheet(*(USUAL | {"name": name} for name in names)))
        seen = engineer.post("/stations/import/", {"file": file}).context
        engineer.post(f"/stations/import/{seen['upload'].pk}/", {"plan": seen["plan"].digest})
    site, a, b, c = Event.objects.order_by("pk").values_list("group", flat=True)
    assert site == a == b != c


def test_places_are_stored_once_and_show_in_each_stations_history():
    stations = [stored(name=name, **KANSAS) for name in "ABC"]
    edit(stations[0].site, "ann", places=collection(BALCONY))
    assert sum("Balcony" in str(row) for row in Event.objects.values_list("before", "after")) == 1
    assert "Balcony" not in str(list(Study.objects.values_list("inputs")))
    for station in stations:
        assert told(station)[0][0][0] == "Place “Balcony”"
        study = current_study(station.pk)
        assert study.inputs["places"] == Site.objects.get().places
        assert study.record.fingerprint == study.fingerprint
        assert study.inputs_changed_at == Event.objects.latest("pk").at


def test_a_station_sees_its_sites_changes_only_while_it_is_there():
    mesa, ridge = stored(name="Stays").site, stored(site="Ridge").site
    edit(mesa, "early", city="Reno")
    mover = stored(name="Mover", city="Reno")
    opened = mover.record()
    edit(mesa, "ann", name="Butte")
    edit(ridge, "elsewhere", city="Elko")
    edit(mover, "bob", site=ridge)
    edit(mesa, "late", city="Sparks")
    assert [by for by, _ in changes(mover)] == ["bob", "ann", "setup"]
    assert told(mover)[:2] == [
        [("Site", "Butte", "Ridge"), ("City", "Reno", "Elko")],
        [("Site", "Mesa", "Butte")],
    ]
    assert record_at(mover.pk, opened.fingerprint) == opened


def test_a_write_that_bypasses_save_is_logged_when_it_is_noticed(station):
    other = stored(name="Other")
    Site.objects.update(city="Reno")
    current_study(station.pk)
    assert changes(other) == [("", ""), ("setup", "form")]
    assert Study.objects.get(pk=other.pk).inputs["city"] == "Reno"


def test_a_study_that_is_made_again_takes_its_date_from_the_log(station):
    edit(station.site, "ann", city="Reno")
    before = Study.objects.get().inputs_changed_at
    Study.objects.all().delete()
    assert current_study(station.pk).inputs_changed_at == before


def _in_bulk(client, kind, pk):
    data = {"action": "delete_selected", "_selected_action": pk, "post": "yes"}
    client.post(f"/admin/stations/{kind}/", data)


def _by_api(client, kind, pk):
    token = new_token(User.objects.get(), "Test")
    client.delete(f"/api/v1/{kind}s/{pk}/", headers={"Authorization": f"Bearer {token}"})


def _by_program(client, kind, pk):
    with services.editing(by="admin"):
        {"station": Station, "site": Site}[kind].objects.filter(pk=pk).delete()


@pytest.mark.parametrize(
    "delete",
    [
        lambda client, kind, pk: client.post(f"/{kind}s/{pk}/delete/"),
        lambda client, kind, pk: client.post(f"/admin/stations/{kind}/{pk}/delete/", {"post": "y"}),
        *(_in_bulk, _by_api, _by_program),
    ],
)
def test_every_way_of_deleting_leaves_a_record(admin, station, delete):
    delete(admin, "station", station.pk)
    delete(admin, "site", station.site_id)
    assert not Site.objects.exists()
    of_station, of_site = Event.objects.filter(action="deleted").order_by("pk")
    assert (of_station.station_id, of_station.before["bands"][0]["power_w"]) == (station.pk, 100)
    assert (of_site.site_id, of_site.before["site"]) == (station.site_id, "Mesa")
    assert {of_station.account_id, of_site.account_id} == {User.objects.get().pk}
    assert changes(station) == [("setup", "form")]


def test_a_study_without_places_needs_nothing_of_its_site(station, django_assert_num_queries):
    with django_assert_num_queries(1):
        assert Study.objects.get().inputs["places"] == ""
