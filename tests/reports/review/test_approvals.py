import pytest

from reports.review import revisions, signals
from reports.review.approvals import approved_revision, is_own_work
from reports.review.models import Decision, Review, ReviewRules, Revision
from reports.review.revisions import ReviewError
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


def test_each_event_is_announced_inside_its_transaction(station):
    def refuse(**kwargs):
        raise OSError(sorted(kwargs.keys() - {"signal", "sender"}))

    def heard(signal, act):
        signal.connect(refuse)
        try:
            with pytest.raises(OSError, match="revision") as caught:
                act()
        finally:
            signal.disconnect(refuse)
        return caught.value.args[0]

    assert heard(signals.revision_issued, lambda: issued(station)) == ["revision"]
    assert not Revision.objects.exists()
    revision = issued(station)
    assert heard(signals.revision_decided, lambda: approve(revision)) == ["decision", "revision"]
    approve(revision)
    assert heard(
        signals.approval_withdrawn,
        lambda: revisions.withdraw(revision=revision, reason="No", by="rita"),
    ) == ["revision", "withdrawal"]
    assert approved_revision(station) == revision


def test_only_an_admin_sets_the_rule(admin, reviewer):
    url = admin.get("/admin/reports/reviewrules/").url
    reviewer.post(url, {"forbid_own_approval": "on"})
    assert not ReviewRules.objects.get().forbid_own_approval
    admin.post(url, {"forbid_own_approval": "on"})
    assert ReviewRules.objects.get().forbid_own_approval
