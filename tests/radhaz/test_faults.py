from datetime import timedelta

from axes.models import AccessAttempt
from django.db.models import F
from django.utils import timezone

from stations.jobs import housekeeping
from stations.jobs.models import Heartbeat
from tests.support.jobs import fail_every_try


def test_attempts_during_a_lockout_do_not_lengthen_it(client, engineer):
    def attempt(password, minutes_later=0):
        AccessAttempt.objects.update(
            attempt_time=F("attempt_time") - timedelta(minutes=minutes_later)
        )
        data = {"username": "engineer", "password": password}
        return client.post("/accounts/login/", data).status_code

    assert [attempt("guess") for _ in range(5)][-1] == 429
    assert attempt("guess", minutes_later=14) == 429
    assert attempt("correct horse 9", minutes_later=2) == 302


def test_the_health_check_reports_the_worker_and_passes_without_one(client, db):
    housekeeping.beat(housekeeping.WORKER + "test")
    assert client.get("/healthz").text == "ok\nworker: alive\n"
    Heartbeat.objects.update(at=timezone.now() - timedelta(minutes=1))
    for _ in range(2):  # its own write is no sign of a worker
        response = client.get("/healthz")
        assert (response.status_code, response.text) == (200, "ok\nworker: none\n")


def test_a_batch_that_can_never_be_queued_still_ends(reviewer, station):
    url = reviewer.post("/batches/").url
    fail_every_try()
    assert "0 of 1 ready, 1 left out" in reviewer.get(url).text
    assert reviewer.get(f"{url[:-1]}.zip").status_code == 200
