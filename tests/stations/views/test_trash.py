import msgspec
import pytest
from django.contrib.auth.models import User
from django.db import connection

from reports.firm.models import Content, Enclosure, Letterhead, Preparer
from reports.review.approvals import is_own_work
from stations import services
from stations.changes.history import history_of
from stations.models import Band, Event, Site, SiteVerdict, Station, Study, Trashed
from stations.studies import current_study
from tests.stations.changes.test_log import _by_api, _by_program, _in_bulk, edit
from tests.support.documents import text_of
from tests.support.places import BALCONY, FENCE, KANSAS, collection
from tests.support.review import approve, issued
from tests.support.stations import ARC, NEVADA, stored

pytestmark = pytest.mark.django_db

SURVEY = {"survey": "Measured in May", "survey_mw_cm2": "0.1"}


def delete(*rows):
    for row in rows:
        services.delete(type(row).objects.get(pk=row.pk), by="dora", source="form")


def url(row, action="restore"):
    return f"/trash/{row.kind}s/{row.pk}/{action}/"


def restore(client, row, query="", **names):
    return text_of(client.post(url(row) + query, names, follow=True))


def with_files(owner, **choices):
    content = Content.objects.create(**{owner.kind: owner}, introduction="Hello", **choices)
    for position, data in enumerate([b"\x89PNG\0", b"%PDF\xff"]):
        Enclosure.objects.create(content=content, position=position, size=5, data=data)


def files_of(owner):
    found = Enclosure.objects.filter(**{f"content__{owner.kind}": owner.pk})
    return [(each.content.introduction, bytes(each.data)) for each in found]


@pytest.mark.parametrize(
    "way",
    [
        lambda client, kind, pk: client.post(f"/{kind}s/{pk}/delete/"),
        lambda client, kind, pk: client.post(f"/admin/stations/{kind}/{pk}/delete/", {"post": "y"}),
        lambda client, kind, pk: {"station": Station, "site": Site}[kind].objects.get().delete(),
        *(_in_bulk, _by_api, _by_program),
    ],
)
def test_whatever_deleted_them_both_come_back_whole(admin, way):
    texts = {"places": collection(FENCE), "license_expires": "2031-05-04", **KANSAS}
    station = stored(bands=[{}, {"power_w": 7}], **texts)
    record, site = station.record(), station.site
    with_files(station)
    with_files(site)
    way(admin, "station", station.pk)
    way(admin, "site", site.pk)
    assert not any(model.objects.exists() for model in (Site, Band, Study, Content, Enclosure))
    assert admin.get(station.get_absolute_url()).status_code == 404

    assert "“Dish” is restored, with the site “Mesa”" in restore(admin, station)
    assert Station.objects.get(pk=station.pk, site=site.pk).record() == record
    assert current_study(station.pk).fingerprint == record.fingerprint
    assert files_of(station) == files_of(site) == [("Hello", b"\x89PNG\0"), ("Hello", b"%PDF\xff")]
    assert not Trashed.objects.exists()


def test_a_deletion_that_is_refused_or_undone_leaves_nothing_in_the_trash(admin, station, renders):
    assert admin.post(f"/sites/{station.site_id}/delete/").status_code == 409
    with pytest.raises(ZeroDivisionError), services.editing():
        _ = Station.objects.all().delete(), 1 / 0
    issued(station)
    assert admin.post(f"/stations/{station.pk}/delete/").status_code == 409
    assert not Trashed.objects.exists()


def test_the_confirmation_counts_what_goes_and_the_message_links_to_the_trash(admin):
    station = stored(name="<b>", bands=[{}, {}], places=collection(FENCE, BALCONY), **KANSAS)
    with_files(station)
    page = f"/stations/{station.pk}/delete/"
    assert "to the trash with 2 bands, 2 files, its history" in text_of(admin.get(page))
    assert "can restore it" in text_of(admin.get(f"/admin{page}".replace("ns/", "ns/station/")))
    after = admin.post(page, follow=True).text
    assert "“&lt;b&gt;” is deleted" in after
    assert 'from the <a href="/trash/">' in after
    assert "with 2 places" in text_of(admin.get(f"/sites/{station.site_id}/delete/"))
    assert "<b> Station at Mesa 2 bands, 2 files" in text_of(admin.get("/trash/"))
    assert "Nothing in the trash" in text_of(admin.get("/trash/?q=ridge"))


def test_restoring_adds_the_station_to_its_sites_sums_and_lapses_the_survey(admin):
    first, second = stored(**SURVEY), stored(name="Other", **SURVEY)
    services.vouch_for_survey(Site.objects.get(), by="ann")
    delete(second)
    assert not SiteVerdict.objects.exists()
    assert not Site.objects.get().survey_lapsed
    assert "survey will lapse" in text_of(admin.get(url(second)))
    assert "The survey of “Mesa” has lapsed" in restore(admin, second)
    assert Site.objects.get().survey_lapsed
    assert SiteVerdict.objects.get().site_id == first.site_id


@pytest.mark.parametrize("is_removed", [False, True])
def test_the_survey_lapses_when_the_site_comes_back_with_the_station(admin, is_removed):
    station = stored(**SURVEY)
    delete(station, station.site)
    if is_removed:
        admin.post(url(station.site, "remove"))
    assert "survey will lapse" in text_of(admin.get(url(station)))
    restore(admin, station)
    assert Site.objects.get(pk=station.site_id).survey_lapsed


@pytest.mark.parametrize("had_lapsed", [False, True])
def test_a_site_by_itself_keeps_its_survey_as_it_was(admin, had_lapsed):
    site = Site.objects.create(name="A", survey="May", survey_mw_cm2=0.1, survey_lapsed=had_lapsed)
    delete(site)
    restore(admin, site)
    assert Site.objects.get().values == site.values


def test_a_taken_name_is_asked_for_again(admin, station):
    delete(station)
    stored()
    assert "New name for the station" in text_of(admin.get(url(station)))
    assert 'value="Dish (restored)"' in admin.get(url(station)).text
    assert "has another station of this name" in restore(admin, station)
    assert "Enter a name" in restore(admin, station, name=" ")
    assert "characters" in restore(admin, station, name="x" * 300)
    assert "“Old dish” is restored" in restore(admin, station, name="Old dish")
    assert Station.objects.get(pk=station.pk).search_text == "old dish mesa"


def test_a_sites_name_is_taken_whatever_its_case_and_accents(admin, station):
    delete(station, station.site)
    stored(site="MÉSA")
    for row in (station, station.site):
        assert "Another site has this name, as “MÉSA”" in restore(admin, row, site="mesa")
    restore(admin, station, site="Old Mesa")
    assert Station.objects.get(pk=station.pk, site=station.site_id).site.name == "Old Mesa"


def test_a_station_can_join_the_site_that_took_its_sites_name(admin, station):
    delete(station, station.site)
    other = stored(city="Reno").site
    assert 'href="?join"' in admin.get(url(station)).text
    restore(admin, station, "?join", name="Second")
    assert Station.objects.get(pk=station.pk).site == other
    assert Trashed.objects.get().kind == "site"


def test_it_follows_its_renamed_site_and_not_the_name(admin, station):
    delete(station)
    edit(station.site, "ann", name="Butte", city="Reno")
    stored()
    assert "Butte, which was then called “Mesa”" in text_of(admin.get(url(station))).replace(
        " ,", ","
    )
    restore(admin, station)
    assert [(d.label, d.before, d.after) for d in history_of(station.pk)[0].differences] == [
        ("Site", "Mesa", "Butte"),
        ("City", "", "Reno"),
    ]


def test_one_that_no_longer_fits_its_site_goes_to_a_new_one(admin):
    station = stored(**NEVADA, **ARC)
    delete(station)
    edit(station.site, "ann", longitude=119.0)  # from where the arc is below the horizon
    assert "It does not fit “Mesa”" in text_of(admin.get(url(station)))
    assert "Another site has this name" in restore(admin, station)
    restore(admin, station, site="Mesa West")
    site = Station.objects.get(pk=station.pk).site
    assert (site.name, site.longitude) == ("Mesa West", -119.76242)
    assert Site.objects.get(pk=station.site_id).longitude == 119


def test_one_that_was_invalid_comes_back_to_be_corrected(admin, station):
    Station.objects.update(diameter_m=0.3)
    delete(station)
    assert "no study until you correct it" in text_of(admin.get(url(station)))
    assert "is restored" in restore(admin, station)
    assert current_study(station.pk) is None
    assert history_of(station.pk)[0].verb == "restored"


def test_stations_of_a_site_that_was_removed_meet_there_again(admin):
    first, second = (stored(name=name, places=collection(FENCE), **KANSAS) for name in "AB")
    site = first.site
    delete(first, second, site)
    assert "The trash has 2 of its stations" in text_of(admin.get(url(site, "remove")))
    admin.post(url(site, "remove"))
    restore(admin, first)
    restore(admin, second)
    assert (Site.objects.get(pk=site.pk).values, site.stations.count()) == (site.values, 2)


def test_a_deleted_letterhead_or_preparer_is_not_mistaken_for_one_with_its_id(admin, station):
    user = User.objects.create_user("pat")
    kept, gone = (Letterhead.objects.create(name=name) for name in ("Kept", "Gone"))
    preparer = Preparer.objects.create(user=user, name="Pat")
    with_files(station, letterhead=gone, preparer=preparer)
    with_files(station.site, letterhead=kept)
    delete(station, station.site)
    Letterhead.objects.filter(pk=gone.pk).delete()
    user.delete()
    Letterhead.objects.create(pk=gone.pk, name="Another")  # as after a backup is restored
    assert "The preparer “Pat (pat)” was deleted" in text_of(admin.get(url(station)))
    assert "The letterhead “Gone” was deleted" in restore(admin, station)
    chosen = Content.objects.values_list("letterhead", "preparer")
    assert (chosen.get(site=None), chosen.get(station=None)) == ((None, None), (kept.pk, None))
    connection.check_constraints()


def test_a_letterheads_defaults_do_not_replace_its_own_content(admin, station):
    delete(station, station.site)
    Letterhead.objects.create(name="Acme", is_default=True, introduction="Default")
    restore(admin, station)
    assert not Content.objects.exists()


def test_a_snapshot_from_a_release_with_other_columns_restores(admin):
    station = stored(applicant="Acme", power_control_db="3")
    delete(station)
    snapshot = msgspec.msgpack.decode(Trashed.objects.get().snapshot)
    (_, own), (_, band) = snapshot["rows"]
    own["dropped_since"] = own.pop("applicant")
    del band["power_control_db"]
    snapshot["rows"].append(["stations.droppedsince", {"id": 1}])
    Trashed.objects.update(snapshot=msgspec.msgpack.encode(snapshot))
    restore(admin, station)
    assert (Station.objects.get().applicant, Band.objects.get().power_control_db) == ("", 0)


def test_the_second_admin_is_told_what_the_first_did(admin, station):
    other = stored(name="Other")
    delete(station, other)
    restore(admin, station)
    admin.post(url(other, "remove"))
    count = Event.objects.count()
    for action in ("restore", "remove"):
        for row, words in ((station, "restored this station"), (other, "removed this station")):
            assert f"admin has already {words}" in text_of(
                admin.post(url(row, action), follow=True)
            )
    assert (Event.objects.count(), Station.objects.get()) == (count, station)
    assert admin.get("/trash/stations/99999/restore/").status_code == 404


def test_removing_for_good_asks_first_and_is_logged(admin, station):
    with_files(station)
    delete(station)
    page = text_of(admin.get(url(station, "remove")))
    assert "its 2 files are erased" in page
    assert "still keeps its name, every value" in page
    assert Trashed.objects.exists()
    admin.post(url(station, "remove"))
    event = Event.objects.latest("pk")
    assert (event.action, event.by, event.station_id) == ("removed", "admin", station.pk)
    assert not Trashed.objects.exists()
    assert stored().pk > station.pk


def test_the_history_goes_on_after_a_restore(admin, station):
    for _ in range(2):
        delete(station)
        restore(admin, station)
    edit(station, "ann", applicant="Acme")
    assert [(each.verb, each.event.by) for each in history_of(station.pk)] == [
        ("changed", "ann"),
        *[("restored", "admin"), ("deleted", "dora")] * 2,
        ("created", "setup"),
    ]
    page = text_of(admin.get(f"/stations/{station.pk}/history/"))
    assert ("Restored by admin" in page, "Deleted by dora" in page) == (True, True)


@pytest.mark.parametrize(("city", "expected"), [("", "2020-01-02"), ("Reno", None)])
def test_a_typed_date_stays_unless_the_exhibit_changed_meanwhile(admin, city, expected):
    station = stored(study_date="2020-01-02")
    delete(station)
    edit(station.site, "ann", city=city)
    assert ("today’s date replaces" in text_of(admin.get(url(station)))) == (not expected)
    assert ("study date of “Dish” is now" in restore(admin, station)) == (not expected)
    assert Station.objects.get().values["study_date"] == expected
    assert Study.objects.get().inputs_changed_at == Event.objects.latest("pk").at


def test_it_is_the_work_of_those_who_edited_it_and_of_who_restored_it(admin, station, renders):
    other = stored(name="Other")
    edit(other, "ann", diameter_m=2.5)
    delete(other)
    approve(issued(station.site))
    restore(admin, other)
    for owner in (station.site, Station.objects.get(pk=other.pk)):
        revision = issued(owner)
        assert [is_own_work(revision, by) for by in ("ann", "admin", "cy")] == [True, True, False]


def test_a_removed_site_comes_back_with_its_latest_places(admin):
    first, second = (stored(name=name, **KANSAS) for name in "AB")
    site = first.site
    delete(first)
    site.places = collection(BALCONY)
    site.save()
    delete(second, site)
    admin.post(url(site, "remove"))
    restore(admin, first)
    assert "Balcony" in Site.objects.get().places
