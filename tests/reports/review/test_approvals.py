import pytest

from reports.review import revisions
from reports.review.approvals import approved_revision, is_own_work
from reports.review.models import Decision, Review, ReviewRules, Revision
from reports.review.revisions import ReviewError
from stations.signals import logged
from tests.support.review import approve, edit, issued

pytestmark = pytest.mark.usefixtures("renders")


def test_a_withdrawal_keeps_the_decision_and_lets_an_earlier_approval_stand(station):
    first = approve(issued(station))
    edit(station, 10)
    second = approve(issued(station))
    assert approved_revision(station) == second
    with pytest.raises(ReviewError, match="Say why"):
        revisions.withdraw(revision=second, reason=" ", by="rita")
    revisions.withdraw(revision=second, reason="Wrong feed", by="rita")
    assert second.state == Review.objects.get().state == "withdrawn"
    assert Decision.objects.filter(state="approved").count() == 2
    assert approved_revision(station) == first
    with pytest.raises(ReviewError, match="withdrawn"):
        revisions.withdraw(revision=second, reason="Again", by="rita")
    with pytest.raises(ReviewError, match="decided already"):
        approve(second)
    third = issued(station)  # with nothing changed
    with pytest.raises(ReviewError, match="not approved"):
        revisions.withdraw(revision=third, reason="Early", by="rita")
    revisions.withdraw(revision=first, reason="That too", by="rita")
    assert (approved_revision(station), Review.objects.get().state) == (None, "pending")


@pytest.mark.parametrize("kind", ["station", "site"])
def test_own_work_is_the_issue_and_the_edits_since_the_last_approval(station, kind):
    owner = station if kind == "station" else station.site
    edit(station, 20, by="ann")
    approve(issued(owner))
    edit(station, 10, by="bob")
    revision = issued(owner, by="cy")
    edit(station, 5, by="dee")
    assert [by for by in ("ann", "bob", "cy", "dee") if is_own_work(revision, by)] == ["bob", "cy"]
    rules = ReviewRules.objects.create(forbid_own_approval=True)
    with pytest.raises(ReviewError, match="your own work"):
        approve(revision, by="bob")
    assert Review.objects.get().state == "pending"
    rules.delete()
    assert approve(revision, by="bob").decision.is_own_work


def test_each_event_is_logged_and_announced_inside_its_transaction(station):
    def refuse(event, **kwargs):
        raise OSError(event.action)

    def heard(act):
        logged.connect(refuse)
        try:
            with pytest.raises(OSError, match=r"issued|approved|withdrawn") as caught:
                act()
        finally:
            logged.disconnect(refuse)
        return caught.value.args[0]

    assert heard(lambda: issued(station)) == "issued"
    assert not Revision.objects.exists()
    revision = issued(station)
    assert heard(lambda: approve(revision)) == "approved"
    approve(revision)
    assert heard(lambda: revisions.withdraw(revision=revision, reason="No", by="a")) == "withdrawn"
    assert approved_revision(station) == revision


def test_only_an_admin_sets_the_rule(admin, reviewer):
    url = admin.get("/admin/reports/reviewrules/").url
    reviewer.post(url, {"forbid_own_approval": "on"})
    assert not ReviewRules.objects.get().forbid_own_approval
    admin.post(url, {"forbid_own_approval": "on"})
    assert ReviewRules.objects.get().forbid_own_approval
