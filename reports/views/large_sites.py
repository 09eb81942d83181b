"""Waiting for a large site's document: a person on a page, and a program in its request."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

from django.contrib import messages
from django.db import OperationalError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from reports.documents.formats import FORMATS
from reports.documents.large_sites import queue_of
from reports.documents.pdf_cache import cached, key_of
from reports.documents.render_process import ExhibitError, check_size, is_large
from reports.firm.presentation import presentation_of
from reports.review import revisions
from reports.review.large_sites import KINDS
from stations.jobs import running
from stations.jobs.housekeeping import a_worker_is_alive
from stations.jobs.models import Job
from stations.jobs.progress import progress_page, wait_for
from stations.models import Site
from stations.studied import StudiedSite
from stations.transactions import without_waiting

RETRY_AFTER_SECONDS = 15
LONGEST_WAIT_SECONDS = 900
_LONGEST_WRITE_MS = 2000  # about that of a large import
_waiting = threading.BoundedSemaphore(3)  # of the eight threads of a web process


class _AnswerError(Exception):
    """Carries what is sent in place of the document."""

    def __init__(self, response: HttpResponse) -> None:
        self.response = response


def may_wait(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """Turns this module's exceptions into responses. Put it on every view that calls into it."""

    @wraps(view)
    def guarded(request: HttpRequest, *, pk: int, **kwargs: Any) -> HttpResponse:
        try:
            return view(request, pk=pk, **kwargs)
        except _AnswerError as answer:
            return answer.response
        except ExhibitError as error:
            if request.method != "POST" and not _is_browser(request):
                return _plain(str(error), 422)
            messages.warning(request, str(error))
            return redirect("site", pk)

    return guarded


def refuse_oversized(site: Site) -> None:
    """Refuses a site with too many antennas, before loading any of its studies."""
    check_size(site.name, site.stations.exclude(status="retired").count())


def document(request: HttpRequest, site: StudiedSite, file_format: str) -> bytes:
    """Returns the document, through a job unless it is cached. A cached one needs no write."""
    assert site.pk
    if content := cached(site, file_format):
        return content
    key = key_of(site)
    job = running.standing(file_format).filter(subject_id=site.pk, arguments={"key": key}).first()
    try:
        with without_waiting(_LONGEST_WRITE_MS):
            job = job or running.start(file_format, site.pk, queue=queue_of(site), key=key)
    except OperationalError:
        # The database is busy, so render in this request, unless the site is among the largest.
        if queue_of(site) == running.LARGEST_SITES:
            raise _busy() from None
        with _a_turn():
            return FORMATS[file_format].make(site)
    _finished(request, job)
    if content := cached(site, file_format):
        return content
    raise _changed(request)


def issue(request: HttpRequest, owner: Site) -> str | None:
    """Issues by a job and returns its message, or None for a small site. Raises ReviewError."""
    refuse_oversized(owner)
    site = revisions.issuable(owner, request.POST.get("fingerprint", ""), request.user.pk)
    if not is_large(site):
        return None
    seen = {"fingerprint": site.fingerprint, "presentation": presentation_of(site).key}
    if request.POST.get("presentation") not in (None, seen["presentation"]):
        raise revisions.ReviewError(revisions.CONTENT_CHANGED)
    job = running.start("revision", owner.pk, queue=queue_of(site), user_id=request.user.pk, **seen)
    if job.user_id != request.user.pk:  # the other account's job would not use this one's signature
        raise ExhibitError(
            f"{job.user} is issuing this revision already. Check it when it is done."
        )
    return _finished(request, job).step


def _finished(request: HttpRequest, started: Job) -> Job:
    job: Job | None = started
    if started.is_open:
        if _is_browser(request) and a_worker_is_alive():
            raise _AnswerError(redirect("site-progress", started.subject_id, started.kind))
        with _a_turn():
            job = wait_for(started, LONGEST_WAIT_SECONDS)
    if job is None:
        raise _changed(request)
    if job.is_open:
        raise _busy()
    if job.state == Job.FAILED:
        raise ExhibitError(job.step)
    return job


@contextmanager
def _a_turn() -> Iterator[None]:
    if not _waiting.acquire(blocking=False):
        raise _busy()
    try:
        yield
    finally:
        _waiting.release()


def _is_browser(request: HttpRequest) -> bool:
    """Some programs ask for text/html first, too, and still want the file."""
    return "application/xhtml+xml" in request.headers.get("Accept", "")


def _plain(text: str, status: int) -> HttpResponse:
    return HttpResponse(f"{text}\n", "text/plain; charset=utf-8", status=status)


def _busy() -> _AnswerError:
    response = _plain(f"The exhibit is being made. Ask again in {RETRY_AFTER_SECONDS} s.", 503)
    response["Retry-After"] = RETRY_AFTER_SECONDS
    return _AnswerError(response)


def _changed(request: HttpRequest) -> Exception:
    if request.method == "POST":
        return ExhibitError("The inputs changed before the revision was made. Check them again.")
    return _AnswerError(redirect(request.path))  # the redirect starts over with the changed site


@require_safe
def progress(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    if kind not in KINDS:
        raise Http404
    site = get_object_or_404(Site, pk=pk)
    job, file_format = running.find(kind, pk), FORMATS.get(kind)
    title = f"{'Exhibit' if file_format else 'New revision'} of {site}"
    note = "A site takes about a second for each antenna."
    if page := progress_page(request, job, title=title, note=note):
        return page
    url = reverse(f"site-{file_format.route}", args=[pk]) if file_format else ""
    context = {"title": title, "site": site, "job": job, "format": file_format, "url": url}
    response = render(request, "reports/documents/outcome.html", context)
    if job and job.state == Job.DONE and file_format:
        response["Refresh"] = f"0; url={url}"
    return response
