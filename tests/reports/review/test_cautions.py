"""The reasons not to send a revision as it is."""

import pytest
from django.db.models import QuerySet

from reports.review import revisions
from reports.review.cautions import cautions
from reports.review.models import Revision
from stations.models import Station
from tests.stations.saving.test_standings import DISH
from tests.support.documents import text_of
from tests.support.review import approve, edit, issued, of_first_method
from tests.support.stations import stored


@pytest.fixture
def pair(db, renders):
    return [stored(**DISH, name="A"), stored(**DISH | {"power_w": 10}, name="B")]


def codes(revision):
    return cautions(Revision.objects.get(pk=revision.pk)).codes


def change(owner, **values):
    owner.refresh_from_db()
    vars(owner).update(values)
    owner.save()


def test_its_review(pair):
    first = issued(pair[0])
    assert codes(first) == ["not_approved"]
    edit(pair[0], 200)
    second = approve(issued(pair[0]))
    assert (codes(first), codes(second)) == (["not_approved", "superseded", "edited"], [])
    edit(pair[0], 100)
    third = approve(issued(pair[0]))
    assert codes(second) == ["superseded", "edited"]
    revisions.withdraw(revision=third, reason="No", by="rita")
    assert (codes(second), codes(third)) == (["edited"], ["withdrawn"])


def test_its_neighbors_and_its_site(reviewer, pair):
    a, b = pair
    revision, of_site = approve(issued(a)), approve(issued(a.site))
    change(b, name="Renamed", contact="Night desk")
    assert (codes(revision), codes(of_site)) == ([], ["edited"])
    edit(b, 250)
    assert (codes(revision), codes(of_site)) == (["draft", "site_changed"], ["draft", "edited"])
    page = text_of(reviewer.get(a.get_absolute_url()))
    assert "The station is now over the limit" in page
    assert "Nothing has changed" not in page
    response = reviewer.get(f"/revisions/{revision.pk}.pdf")
    assert (response.content, response["RadHaz-Cautions"]) == (revision.pdf, "draft, site_changed")
    edit(b, 10)
    assert codes(revision) == []
    change(a.site, city="Reno")
    assert codes(revision) == ["site_changed"]
    change(a, status="retired")
    assert codes(revision) == ["retired", "edited", "site_changed"]


def test_a_neighbors_change_is_reason_for_a_new_revision_or_bars_approval(pair):
    a, b = pair
    issued(a)
    edit(b, 20)
    second = issued(a)
    edit(b, 250)
    with pytest.raises(revisions.ReviewError, match="has made it a draft"):
        approve(second)


def test_a_site_that_a_new_antenna_puts_over_the_limit_cannot_be_approved(pair):
    revision = issued(pair[0].site)
    stored(**DISH, name="C")
    assert codes(revision) == ["not_approved", "draft", "edited", "site_changed"]
    with pytest.raises(revisions.ReviewError, match="has made it a draft"):
        approve(revision)


def test_a_neighbor_that_changes_during_the_rendering_stops_the_issue(pair):
    a, b = pair
    seen = Station.objects.get(pk=a.pk).study.fingerprint
    rendered = revisions.render_issue(owner=a, fingerprint=seen, issuer_id=None, presentation=None)
    edit(b, 20)
    with pytest.raises(revisions.ReviewError, match="Another antenna"):
        revisions.store_issue(rendered, by="ed")


def test_the_method(pair):
    revision = of_first_method(approve(issued(pair[0])), public_keep_out_m=1)
    assert codes(revision) == ["method_changed"]


def test_a_survey_that_no_longer_bounds_the_ground(db, renders):
    """The beam passes at head height. The keep-out is 2.4/sin 10° + 0.2/tan 10°."""
    low = {"gain_dbi": 49.2, "power_w": 750, "min_elevation_deg": 10, "center_height_m": 1.8}
    revision = approve(issued(stored(**low, survey="Report", survey_mw_cm2=0.02)))
    as_released = revision.results | {"conditions": ["clear_beam"]}
    QuerySet.update(Revision.objects.all(), method_version=2, results=as_released)
    assert codes(revision) == ["method_changed"]
    (shift,) = Revision.objects.get().method_shifts
    assert (shift.before, shift.after) == (0, pytest.approx(14.955, abs=0.005))
