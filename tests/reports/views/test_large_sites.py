"""The jobs behind a large site's documents. tests/processes has them with real processes."""

import threading
from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from reports.documents import render_process
from reports.documents.models import CachedFile
from reports.firm.models import Content, Preparer
from reports.review.models import Revision
from reports.views import large_sites
from stations.jobs import housekeeping
from stations.jobs.models import Heartbeat, Job
from stations.jobs.progress import wait_for
from stations.models import Site
from stations.studied import StudiedSite
from tests.support.documents import text_of
from tests.support.jobs import work
from tests.support.stations import USUAL, sheet, stored

BROWSER = {"Accept": "text/html,application/xhtml+xml,*/*;q=0.8"}


@pytest.fixture
def site(db, renders, monkeypatch):
    """Counts as large, though it is rendered in this process."""
    monkeypatch.setattr(render_process, "SMALL_SITE", 1)
    monkeypatch.setattr(
        "reports.documents.formats.made", lambda maker, *args, **kw: maker(*args, **kw)
    )
    stored(name="A")
    return stored(name="B").site


@pytest.fixture
def worker(db):
    housekeeping.beat(housekeeping.WORKER + "test")
    return work


def test_people_wait_on_a_page_for_one_rendering(engineer, reviewer, site, worker, renders):
    url = f"/sites/{site.pk}/exhibit.pdf"
    (page,) = {each.get(url, headers=BROWSER).url for each in (engineer, reviewer)}
    assert "Waiting to start" in text_of(engineer.get(page))
    assert not renders
    worker()
    assert engineer.get(page, headers={"X-Progress": "1"}).status_code == 204
    assert engineer.get(page)["Refresh"] == f"0; url={url}"
    assert reviewer.get(url, headers=BROWSER).content == b"%PDF " + renders[0].encode()
    assert len(renders) == 1


def test_a_program_gets_the_pdf_without_a_worker_and_never_an_old_one(engineer, site, renders):
    url = f"/sites/{site.pk}/exhibit.pdf"
    assert engineer.get(url).content == engineer.get(url).content
    Site.objects.update(city="Behind the service")
    assert "Behind the service" in engineer.get(url).text
    assert (len(renders), CachedFile.objects.count()) == (2, 1)


def test_a_program_is_told_to_come_back_when_enough_are_waiting(engineer, site, monkeypatch):
    monkeypatch.setattr(large_sites, "_waiting", threading.Semaphore(0))
    response = engineer.get(f"/sites/{site.pk}/exhibit.pdf")
    assert (response.status_code, response["Retry-After"]) == (503, "15")
    assert Job.objects.get().is_open


def test_an_edit_stops_the_job(engineer, site, worker, renders):
    page = engineer.get(f"/sites/{site.pk}/exhibit.pdf", headers=BROWSER).url
    stored(name="C")
    worker()
    assert "The site has changed" in text_of(engineer.get(page))
    assert not renders


def test_a_revision_is_issued_once_though_its_engineer_has_left(engineer, site, worker):
    data = {"fingerprint": StudiedSite.from_site(site).fingerprint}
    for _ in range(2):
        page = engineer.post(f"/sites/{site.pk}/issue/", data, headers=BROWSER).url
    assert not Revision.objects.exists()
    worker()
    assert Revision.objects.get().issued_by == "engineer"
    stored(name="C")
    assert "Revision 1 is issued" in text_of(engineer.get(page))


def test_nobody_joins_the_revision_of_another_account(engineer, admin, site, worker):
    data = {"fingerprint": StudiedSite.from_site(site).fingerprint}
    admin.post(f"/sites/{site.pk}/issue/", data, headers=BROWSER)
    page = engineer.post(f"/sites/{site.pk}/issue/", data, headers=BROWSER, follow=True)
    assert "admin is issuing this revision already" in text_of(page)


def test_a_job_is_taken_over_only_when_it_falls_silent(engineer, site, worker):
    engineer.get(f"/sites/{site.pk}/exhibit.pdf", headers=BROWSER)
    DBTaskResult.objects.get().claim("another request")
    Heartbeat.objects.all().delete()
    assert wait_for(Job.objects.get(), seconds=0.1).state == "open"
    DBTaskResult.objects.update(started_at=timezone.now() - timedelta(minutes=1))
    assert wait_for(Job.objects.get(), seconds=60).state == "done"


@pytest.mark.parametrize("change", [{"is_active": False}, {"username": "renamed"}])
def test_a_revision_is_issued_by_the_account_as_it_is_at_the_end(
    engineer, site, worker, monkeypatch, change
):
    data = {"fingerprint": StudiedSite.from_site(site).fingerprint}
    engineer.post(f"/sites/{site.pk}/issue/", data, headers=BROWSER)

    def render(subject, **context):
        User.objects.update(**change)
        return b"%PDF"

    monkeypatch.setattr("reports.review.revisions.made_pdf", render)
    worker()
    issuers = list(Revision.objects.values_list("issued_by", flat=True))
    expected = (["renamed"], "done") if "username" in change else ([], "failed")
    assert (issuers, Job.objects.get().state) == expected


@pytest.mark.parametrize("is_carried_over", [False, True])
def test_a_revision_is_signed_only_if_its_job_knows_what_was_seen(
    engineer, site, worker, is_carried_over
):
    block = Preparer.objects.create(user=User.objects.get(), name="A", signing="conformed")
    Content.objects.create(site=site, preparer=block)
    seen = {"fingerprint": StudiedSite.from_site(site).fingerprint}
    engineer.post(f"/sites/{site.pk}/issue/", seen, headers=BROWSER)
    if is_carried_over:
        Job.objects.update(arguments=seen | {"presentation": None})
    worker()
    assert (b"/s/" in bytes(Revision.objects.get().pdf)) != is_carried_over


def test_a_long_task_goes_stale_only_without_its_worker(engineer, site, worker):
    engineer.get(f"/sites/{site.pk}/exhibit.pdf", headers=BROWSER)
    task = DBTaskResult.objects.filter(queue_name="sites")
    task.get().claim("ours")
    for living, status in ((["ours"], "RUNNING"), (["another"], "READY")):
        task.update(started_at=timezone.now() - timedelta(minutes=5))
        housekeeping.vouch_for(living)
        housekeeping.requeue_stale_tasks()
        assert task.get().status == status


def test_a_site_past_the_limit_is_refused_everywhere(engineer, site, monkeypatch, tmp_path):
    monkeypatch.setattr(render_process, "MAX_ANTENNAS", 1)
    words, url = "has 2 antennas, and a site exhibit holds up to 1", f"/sites/{site.pk}/"
    for route in ("exhibit.pdf", "exhibit/"):
        response = engineer.get(url + route)
        assert (response.status_code, words in response.text) == (422, True)
    assert words in engineer.get(url + "exhibit.pdf", headers=BROWSER, follow=True).text
    assert words in engineer.post(url + "issue/", follow=True).text
    (file := tmp_path / "two.csv").write_bytes(sheet(USUAL, USUAL | {"name": "B"}))
    with pytest.raises(CommandError, match=words):
        call_command("report", file, "--by-site", "--out", tmp_path / "out")
    assert not Job.objects.exists()
    assert not (tmp_path / "out").exists()
