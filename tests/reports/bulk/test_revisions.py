"""Issuing, approving and downloading many."""

import io
import zipfile

import pytest
from django.contrib.auth.models import User

from reports.bulk.models import Batch, Selection
from reports.firm.models import Content, Preparer, Signing
from reports.review import revisions
from reports.review.models import Decision, ReviewRules, Revision
from stations.jobs.models import Job
from stations.jobs.running import cancel
from tests.support.jobs import fail_every_try, work, work_again
from tests.support.review import approve, edit, issued
from tests.support.selections import confirm, said, select
from tests.support.stations import stored


@pytest.fixture
def two(db, renders):
    return [stored(name=name) for name in "AB"]


def numbers():
    return list(Revision.objects.order_by("pk").values_list("station__name", "number"))


def test_a_worker_issues_all_that_can_be_once(engineer, two):
    issued(two[0])
    edit(two[0], 50)
    issued(stored(name="Same", site="Elsewhere"))
    stored(name="Draft", measures="")
    url = select(engineer, "issue")
    page = said(engineer.get(url))
    assert all(t in page for t in ("A draft cannot", "Nothing has changed", "replaces revision 1"))
    assert "Waiting to start" in confirm(engineer, url, leave_out="on").text
    work()
    work_again()
    assert numbers()[2:] == [("A", 2), ("B", 1)]
    assert Revision.objects.first().issued_by == "engineer"
    assert engineer.get(url, headers={"X-Progress": "1"}).status_code == 204
    assert "Issued 2 revisions, and left out 1." in engineer.get(url, follow=True).text


def test_only_the_preparers_own_are_signed(engineer, admin, two):
    for station, name in zip(two, ("engineer", "admin"), strict=True):
        user = User.objects.get(username=name)
        preparer = Preparer.objects.create(user=user, name=name, signing=Signing.CONFORMED)
        Content.objects.create(station=station, preparer=preparer)
    url = select(engineer, "issue")
    assert "only admin can sign it" in engineer.get(url).text
    confirm(engineer, url)
    work()
    assert [b"/s/" in bytes(each.revisions.get().pdf) for each in two] == [True, False]


def _fail():
    raise ValueError


@pytest.mark.parametrize(
    ("meanwhile", "expected"),
    [
        (lambda two: edit(two[0], 7), "Something changed after the preview"),
        (lambda two: _fail(), "The exhibit of B at Mesa could not be made."),
        (lambda two: cancel("issue", Selection.objects.all()), "is done or canceled"),
        (lambda two: User.objects.get().groups.clear(), "403"),
    ],
)
def test_trouble_at_the_last_pdf_issues_none(engineer, two, monkeypatch, meanwhile, expected):
    def render(subject, **context):
        if subject.pk == two[1].pk:
            meanwhile(two)
        return b"%PDF"

    monkeypatch.setattr("reports.review.revisions.made_pdf", render)
    url = select(engineer, "issue")
    confirm(engineer, url)
    work()
    page = engineer.get(url, follow=True)
    assert (numbers(), expected in f"{page.status_code} {page.text}") == ([], True)


def test_a_revision_that_cannot_be_stored_takes_the_others_back(engineer, two, monkeypatch):
    store = revisions.store_issue

    def second_fails(rendered, by):
        if numbers():
            raise revisions.ReviewError
        store(rendered, by=by)

    monkeypatch.setattr(revisions, "store_issue", second_fails)
    confirm(engineer, select(engineer, "issue"))
    work()
    assert (numbers(), Job.objects.get().state) == ([], "outdated")


def test_issuing_can_be_canceled_and_a_lost_task_is_reported(engineer, two):
    url = select(engineer, "issue")
    confirm(engineer, url)
    fail_every_try()
    assert "Nothing was issued." in engineer.get(url).text
    confirm(engineer, url)
    assert "Canceled." in engineer.post(url, {"step": "cancel"}, follow=True).text
    work()
    assert numbers() == []


def test_approving_the_queue_shows_what_changed_and_what_to_beware_of(reviewer, two):
    issued(two[0])
    edit(two[0], 50)
    waiting = [issued(two[0]), issued(two[1], by="reviewer"), issued(two[0].site)]
    edit(two[1], 60)
    url = select(reviewer, "approve", of="revisions")
    page = said(reviewer.get(url))
    assert all(text in page for text in ("<b>50 W</b>", "your own work", "edited since"))
    assert "Approved 3 revisions." in confirm(reviewer, url, comment="Checked").text
    decided = Decision.objects.order_by("pk").values_list("revision", "comment", "is_own_work")
    assert list(decided) == [(each.pk, "Checked", each is waiting[1]) for each in waiting]


@pytest.mark.parametrize("of", ["revisions", "stations"])
def test_a_revision_that_was_not_shown_is_never_approved(reviewer, two, of):
    for station in two:
        issued(station)
    url = select(reviewer, "approve", of=of)
    page = reviewer.get(url)
    edit(two[1], 7)
    issued(two[1])
    assert (confirm(reviewer, url, page).status_code, Decision.objects.count()) == (409, 0)


def test_own_work_is_refused_where_it_is_forbidden(reviewer, two):
    ReviewRules.objects.create(forbid_own_approval=True)
    issued(two[0], by="reviewer")
    other = issued(two[1])
    stored(name="Never issued")
    url = select(reviewer, "approve")
    assert all(text in reviewer.get(url).text for text in ("has forbidden", "has been issued"))
    confirm(reviewer, url, leave_out="on")
    assert Decision.objects.get().revision == other


def test_a_download_of_the_approved_view_holds_the_approved_bytes(reviewer, two):
    revision = approve(issued(two[0]))
    edit(two[0], 7)
    url = select(reviewer, "download", query="review=approved")
    assert "Revision 1, as approved." in reviewer.get(url).text
    confirm(reviewer, url)
    response = reviewer.get(f"/batches/{Batch.objects.get().pk}.zip")
    archive = zipfile.ZipFile(io.BytesIO(b"".join(response.streaming_content)))
    assert archive.read(revision.file_name) == bytes(revision.pdf)


def test_a_download_can_switch_and_stops_at_a_withdrawal(reviewer, two):
    revision = approve(issued(two[0]))
    edit(two[0], 7)
    url = select(reviewer, "download", *two)
    assert "This is not its approved revision 1." in reviewer.get(url).text
    page = reviewer.post(url, {"step": "holds", "holds": "approved"}, follow=True)
    assert "It has no approved revision." in page.text
    revisions.withdraw(revision=revision, reason="Wrong feed", by="rita")
    assert confirm(reviewer, url, page, leave_out="on").status_code == 409
    assert not Batch.objects.exists()
