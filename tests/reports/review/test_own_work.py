import pytest
from django.contrib.auth.models import User

from reports.firm.models import Content, Preparer
from reports.review.approvals import is_own_work
from stations import services
from stations.models import Site
from tests.support.review import approve, edit, issued
from tests.support.stations import stored

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("renders")]


def move(station, site, by):
    with services.editing(by=by):
        station.site = Site.objects.get_or_create(name=site)[0]
        station.save()


@pytest.mark.parametrize("as_issuer", [False, True])
def test_it_follows_the_account_through_a_rename(station, as_issuer):
    ann = User.objects.create_user("ann")
    edit(station, 10, by="ed" if as_issuer else "ann")
    revision = issued(station, by="ann" if as_issuer else "ed")
    ann.username = "rita"
    ann.save()
    assert is_own_work(revision, ann)
    assert not is_own_work(revision, User.objects.create_user("ann"))


def test_an_event_without_an_account_goes_by_its_name(station):
    edit(station, 10, by="ann")
    assert is_own_work(issued(station), User.objects.create_user("ann"))


@pytest.mark.parametrize("was_approved", [False, True])
@pytest.mark.parametrize("way", ["deleted", "moved out"])
def test_taking_an_antenna_out_of_a_site_is_an_edit_of_it(station, way, was_approved):
    other = stored(name="Other")
    if was_approved:
        approve(issued(station.site))
    if way == "deleted":
        services.delete(other, by="ann", source="form")
    else:
        move(other, "Ridge", by="ann")
        edit(other, 10, by="bob")  # no longer of this site
    revision = issued(station.site)
    assert [by for by in ("ann", "bob") if is_own_work(revision, by)] == ["ann"]
    approve(revision)
    edit(station, 10)
    assert not is_own_work(issued(station.site), "ann")


def test_an_antenna_that_joins_a_site_brings_its_edits_along(station):
    newcomer = stored(site="Ridge", name="Newcomer")
    edit(newcomer, 10, by="ann")
    approve(issued(station.site))
    move(newcomer, "Mesa", by="bob")
    revision = issued(station.site)
    assert [is_own_work(revision, by) for by in ("ann", "bob", "cy")] == [True, True, False]


def test_a_stations_revision_holds_its_sites_edits_and_its_neighbors_levels(station):
    with services.editing(by="ann"):
        station.site.city = "Reno"
        station.site.save()
    edit(station, 10, by="bob")
    with services.editing(by="cy"):
        station.call_sign = "E123"
        station.save()
    revision = issued(stored(name="Later", city="Reno"))
    assert [by for by in ("ann", "bob", "cy") if is_own_work(revision, by)] == ["ann", "bob"]
    approve(revision)
    services.delete(station, by="dee", source="form")
    revision = issued(revision.station)
    assert [by for by in ("ann", "bob", "dee") if is_own_work(revision, by)] == ["dee"]


def test_a_revision_is_the_work_of_the_preparer_that_it_names(station):
    ann = User.objects.create_user("ann")
    Content.objects.create(station=station, preparer=Preparer.objects.create(user=ann, name="A"))
    revision = issued(station)
    assert [is_own_work(revision, by) for by in (ann, "bob")] == [True, False]


def test_an_edit_of_its_site_counts_though_the_station_was_away(station):
    mesa = station.site
    approve(issued(station))
    move(station, "Ridge", by="ed")
    with services.editing(by="ann"):
        mesa.city = "Reno"
        mesa.save()
    move(station, "Mesa", by="ed")
    assert is_own_work(issued(station), "ann")


def test_an_account_that_is_deleted_and_made_again_keeps_its_work(station):
    ann = User.objects.create_user("ann")
    edit(station, 10, by="ann")
    ann.delete()
    assert is_own_work(issued(station), User.objects.create_user("ann"))
