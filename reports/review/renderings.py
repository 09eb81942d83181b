"""A large site's documents as jobs: made once however many ask, and kept until the site changes.

A worker does a job. Where none is running, a request that waits for the job does it.
"""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta

from django.db import Error, close_old_connections, connection
from django.db.models import Q
from django.utils import timezone

from reports.documents.formats import FORMATS
from reports.documents.models import Rendering
from reports.documents.pdf_cache import key_of, store
from reports.documents.render_process import RENDER_FAILED, ExhibitError, watching
from stations.inputs.records import digest
from stations.models import Site
from stations.studied import StudiedSite
from stations.transactions import release_connection, writing

from . import revisions

REVISION = "revision"  # the one kind of job that is not a format
SILENT_FOR = timedelta(seconds=40)  # then whoever was doing it is taken to be gone
FAILURE_STANDS = timedelta(seconds=30)  # so that all who waited hear of it, and none starts anew
MAX_ATTEMPTS = 3

stopping = threading.Event()  # set by a web process that is to end, so that no request holds it up


class _UnwantedError(Exception):
    """The site changed, another process took the job over, or this one is to end."""


def _key(site: StudiedSite, kind: str) -> str:
    return digest([key_of(site), site.pk, kind])


def _stands(job: Rendering) -> bool:
    if job.is_open or job.kind == REVISION:
        return job.is_open
    return job.state == Rendering.DONE or job.updated_at > timezone.now() - FAILURE_STANDS


def standing_job(site: StudiedSite, kind: str) -> Rendering | None:
    """Only reads, so a document that is ready waits for no writer."""
    job = Rendering.objects.filter(key=_key(site, kind)).first()
    return job if job and _stands(job) else None


def new_job(
    site: StudiedSite, kind: str, by: str, issuer_id: int | None = None
) -> tuple[Rendering, bool]:
    """Also whether it is new after all: another request may have come first."""
    assert site.pk
    key, jobs = _key(site, kind), Rendering.objects
    for job in jobs.filter(site=site.pk, kind=kind):
        if job.key != key or not _stands(job):
            job.delete()
    new = {"site_id": site.pk, "kind": kind, "by": by, "issuer_id": issuer_id}
    return jobs.get_or_create(key=key, defaults=new)


def wait_for(job_id: int, *, may_do_it: Callable[[], bool], seconds: float) -> Rendering | None:
    """The job when it has ended or the time is up, or None if the site changed meanwhile."""
    deadline = time.monotonic() + seconds
    while True:
        job = Rendering.objects.filter(pk=job_id).first()
        if not job or not job.is_open or time.monotonic() >= deadline or stopping.is_set():
            return job
        if not (may_do_it() and _do(job)):
            release_connection()
            time.sleep(0.25)


def _do(job: Rendering) -> bool:
    """False if it is in other hands."""
    now = timezone.now()
    free = Q(state=Rendering.QUEUED) | Q(state=Rendering.RUNNING, updated_at__lt=now - SILENT_FOR)
    unclaimed = Rendering.objects.filter(free, pk=job.pk, attempts=job.attempts)
    claim = {"state": Rendering.RUNNING, "attempts": job.attempts + 1, "updated_at": now}
    if not (unclaimed.exists() and unclaimed.update(**claim)):
        return False
    ours = Rendering.objects.filter(pk=job.pk, attempts=job.attempts + 1)

    def report(percent: int, step: str) -> None:
        try:
            if stopping.is_set() or not ours.update(
                percent=percent, note=step, updated_at=timezone.now()
            ):
                raise _UnwantedError
        except Error:  # minutes of work are not given up for one dropped connection
            if not connection.in_atomic_block:
                close_old_connections()
        release_connection()

    with suppress(_UnwantedError):
        try:
            if job.attempts >= MAX_ATTEMPTS:
                raise ExhibitError(RENDER_FAILED)
            with watching(report):
                note = _make(job)
        except (ExhibitError, revisions.ReviewError) as error:
            ours.update(state=Rendering.FAILED, note=str(error), updated_at=timezone.now())
        else:
            ours.update(state=Rendering.DONE, note=note)
    return True


def _make(job: Rendering) -> str:
    owner = Site.objects.filter(pk=job.site_id).first()
    site = StudiedSite.from_site(owner) if owner else None
    if not (owner and site and site.stations and _key(site, job.kind) == job.key):
        Rendering.objects.filter(pk=job.pk).delete()
        raise _UnwantedError
    if job.kind != REVISION:
        key, content = key_of(site), FORMATS[job.kind].make(site)
        with writing():
            store(site, job.kind, key, content)
        return ""
    revision = revisions.issue(
        owner=owner, fingerprint=site.fingerprint, by=job.by, issuer_id=job.issuer_id
    )
    return f"Revision {revision.number} is issued, and awaits review."
