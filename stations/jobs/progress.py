"""Waiting for a job: a person on the progress page, or a program in its request."""

import logging
import secrets
import time

from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from stations.transactions import release_connection

from .housekeeping import a_worker_is_alive, requeue_stale_tasks
from .models import Job
from .running import run_job, stopping, tasks_of

logger = logging.getLogger(__name__)


def progress_page(
    request: HttpRequest, job: Job | None, *, title: str, note: str, cancel_url: str = ""
) -> HttpResponse | None:
    """None once the job is over: the caller then shows what came of it."""
    if job and job.is_open:
        context = {"job": job, "title": title, "note": note, "cancel_url": cancel_url}
        context["has_worker"] = a_worker_is_alive()
        # This page soon gives way by itself, so any message is left for the next one.
        return render(request, "stations/jobs/progress.html", context | {"messages": ()})
    # For the polling script, answer 204, so that its reload of the page gets the message.
    return HttpResponse(status=204) if "X-Progress" in request.headers else None


def wait_for(job: Job, seconds: float) -> Job | None:
    """The job when it has ended or the time is up, or None if it was canceled.

    Where no worker is running, this does the work.
    """
    deadline = time.monotonic() + seconds
    while True:
        now = Job.objects.filter(pk=job.pk).first()
        if not (now and now.is_open) or time.monotonic() >= deadline or stopping.is_set():
            return now
        if a_worker_is_alive() or not _run_here(job):
            release_connection()
            time.sleep(0.25)


def _run_here(job: Job) -> bool:
    """Runs the job's task in this process. Returns False if the task is not free to claim."""
    requeue_stale_tasks()
    with transaction.atomic():
        if (task := tasks_of(job).ready().get_locked()) is None:
            return False
        task.claim(secrets.token_hex(16))
    try:
        task.set_successful(run_job.call(job.pk))
    except Exception as error:
        logger.warning("The job “%s” failed", job, exc_info=not stopping.is_set())
        task.set_failed(error)
    return True
