import hashlib

import pytest

from reports.review.models import Decision, Revision
from stations.frozen import FrozenError
from stations.models import Station
from tests.support.documents import text_of
from tests.support.stations import stored

pytestmark = pytest.mark.usefixtures("renders")


def issue(client, owner, fingerprint=None):
    url = owner.get_absolute_url()
    fingerprint = fingerprint or client.get(url).context["subject"].fingerprint
    return text_of(client.post(f"{url}issue/", {"fingerprint": fingerprint}, follow=True))


def decide(client, revision, state, comment=""):
    data = {"state": state, "comment": comment}
    return text_of(client.post(f"/revisions/{revision.pk}/decide/", data, follow=True))


def set_power(station, watts):
    band = station.bands.get()
    band.power_w = watts
    band.save()


def test_a_revision_is_the_exhibit_with_its_number_and_never_changes(engineer, reviewer, station):
    downloaded = engineer.get(f"/stations/{station.pk}/exhibit.pdf").content
    issued = downloaded.replace(b'data-day="', 'data-day="Revision 1 · '.encode())
    issue(engineer, station)
    set_power(station, 10)
    revision = Revision.objects.get()
    assert reviewer.get(f"/revisions/{revision.pk}.pdf").content == issued
    assert revision.sha256 == hashlib.sha256(issued).hexdigest()
    assert (
        revision.inputs["bands"][0]["power_w"]
        == revision.results["bands"][0]["flange_power_w"]
        == 100
    )
    assert "edited since" in text_of(reviewer.get(station.get_absolute_url()))
    for attempt in (revision.save, revision.delete, Revision.objects.all().delete):
        with pytest.raises(FrozenError):
            attempt()
    with pytest.raises(FrozenError):
        Revision.objects.update(number=2)


def test_what_cannot_be_issued(engineer, station):
    assert "A draft cannot be issued" in issue(engineer, stored(name="Draft", measures=""))
    seen = station.record().fingerprint
    set_power(station, 10)
    assert "changed after this page opened" in issue(engineer, station, seen)
    assert not Revision.objects.exists()
    issue(engineer, station)
    assert "Nothing has changed" in issue(engineer, station)
    assert Revision.objects.count() == 1


def test_a_return_needs_a_comment_and_a_revision_one_decision(engineer, reviewer, station):
    issue(engineer, station)
    revision = Revision.objects.get()
    assert "Say in a comment" in decide(reviewer, revision, "returned", "  ")
    assert "Shorten it" in decide(reviewer, revision, "returned", "x" * 4001)
    assert "Choose to approve" in decide(reviewer, revision, "pending")
    decide(reviewer, revision, "approved")
    late = decide(reviewer, revision, "returned", "My words")
    assert "decided already" in late
    assert "My words" in late
    assert Decision.objects.values_list("state", "by").get() == ("approved", "reviewer")


def test_a_later_revision_replaces_one_in_the_queue(engineer, reviewer, station):
    issue(engineer, station)
    set_power(station, 10)
    issue(engineer, station)
    second, first = Revision.objects.all()
    assert list(reviewer.get("/revisions/").context["page"]) == [second]
    assert "a later one has replaced it" in decide(reviewer, first, "approved")
    assert "Band 1: Power 100 W 10 W" in text_of(reviewer.get(second.get_absolute_url()))


def test_a_site_is_issued_and_reviewed_like_a_station(engineer, reviewer, station):
    issue(engineer, station.site)
    assert "edited since" not in engineer.get("/sites/").text
    set_power(station, 10)
    assert "edited since" in engineer.get("/sites/").text
    stored(name="Second")
    assert "edited since" in text_of(engineer.get(station.site.get_absolute_url()))
    issue(engineer, station.site)
    revision = Revision.objects.first()
    page = text_of(reviewer.get(revision.get_absolute_url()))
    assert "Dish: Band 1: Power 100 W 10 W Station – Second" in page
    assert "Revision 2 of Mesa is approved" in decide(reviewer, revision, "approved")


def test_a_site_with_a_station_that_has_no_study_is_a_draft(engineer, station):
    Station.objects.create(site=station.site, name="Bare", diameter_m=1)
    assert "A draft cannot be issued" in issue(engineer, station.site)
