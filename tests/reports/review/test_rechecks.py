"""The inventory's filter on what has changed since its latest revision."""

import pytest
from django.core import serializers

from radhaz.database import recalculate_and_settle, update_studies
from reports.firm.models import Letterhead, Preparer
from reports.review import rechecks
from reports.review.models import Review
from stations import services
from stations.jobs.models import Job
from tests.stations.saving.test_standings import DISH
from tests.support.documents import text_of
from tests.support.firm import content_url, save
from tests.support.jobs import work, work_again
from tests.support.review import edit, issued
from tests.support.stations import stored

FAINT = DISH | {"power_w": 10}


@pytest.fixture
def three(db, renders):
    """A and B share a site."""
    return [stored(**FAINT, name="A"), stored(**FAINT, name="B"), stored(name="C", site="Ridge")]


@pytest.fixture
def three_are_many(monkeypatch):
    monkeypatch.setattr(rechecks, "AT_ONCE", 1)
    monkeypatch.setattr(rechecks, "_BATCH", 2)


def issue_all(stations):
    for each in stations:
        issued(each)


def listed(client):
    page = client.get("/stations/?review=edited")
    names = "".join(sorted(each.name for each in page.context["stations"]))
    assert (f"{len(names)} match" in text_of(page)) == bool(names)
    return names


def test_an_edit_and_a_neighbors_count_until_undone_or_issued(reviewer, three):
    a, b, _ = three
    issue_all(three)
    assert listed(reviewer) == ""
    edit(b, 20)
    assert listed(reviewer) == "AB"
    edit(b, 10)
    assert listed(reviewer) == ""
    edit(b, 20)
    issued(a)
    assert listed(reviewer) == "B"


def test_a_neighbor_that_comes_and_goes(reviewer, three):
    issue_all(three)
    new = stored(**FAINT, name="D")
    assert listed(reviewer) == "AB"
    new.site = three[2].site
    new.save()
    assert listed(reviewer) == "C"
    services.delete(new, by="ed", source="form")
    assert listed(reviewer) == ""


def test_a_neighbors_new_name_is_no_change(reviewer, three):
    issue_all(three)
    three[1].name = "E"
    three[1].save()
    assert listed(reviewer) == "E"


def test_its_texts_its_letterhead_and_its_preparer(admin, three, django_user_model):
    user = django_user_model.objects.create_user("pat")
    preparer = Preparer.objects.create(user=user, name="Pat")
    save(admin, content_url(three[2]), preparer=preparer.pk)
    issue_all(three)
    save(admin, content_url(three[0]), closing="Thank you.")
    assert listed(admin) == "A"
    save(admin, content_url(three[0]), closing="")
    letterhead = Letterhead.objects.create(name="Firm", is_default=True)
    assert listed(admin) == "ABC"
    letterhead.delete()
    assert listed(admin) == ""
    for phone, expected in (("555-0100", "C"), ("", "")):
        preparer.phone = phone
        preparer.save()
        assert listed(admin) == expected
    user.delete()
    assert listed(admin) == "C"


def test_many_are_listed_until_a_job_has_checked_them(reviewer, three, three_are_many):
    issue_all(three)
    edit(three[2], 20)
    Letterhead.objects.create(name="Another office")
    assert listed(reviewer) == "ABC"
    work()
    work_again()
    assert listed(reviewer) == "C"
    assert Job.objects.get(kind="rechecks").state == Job.DONE


def test_those_that_a_backup_left_unchecked_are_checked_at_the_start(reviewer, three):
    issue_all(three)
    Review.objects.update(has_changed=None)
    update_studies()
    assert listed(reviewer) == ""


def test_a_recalculation_leaves_none_to_a_worker(reviewer, three, three_are_many):
    issue_all(three)
    edit(three[2], 20)
    recalculate_and_settle([each.pk for each in three])
    assert listed(reviewer) == "C"


def test_a_letterhead_from_a_fixture_counts(reviewer, three):
    issue_all(three)
    dump = serializers.serialize("json", [Letterhead(pk=1, name="Firm", is_default=True)])
    next(serializers.deserialize("json", dump)).save()
    assert listed(reviewer) == "ABC"
