"""Waiting for a large site's document: a person on a page, and a program in its request."""

import threading
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from reports.documents.formats import FORMATS
from reports.documents.models import Rendering
from reports.documents.pdf_cache import cached
from reports.documents.render_process import ExhibitError, check_size, is_large
from reports.firm.presentation import presentation_of
from reports.heartbeats import a_worker_is_alive
from reports.review import renderings, revisions
from reports.tasks import queue_rendering
from stations.models import Site
from stations.studied import StudiedSite

RETRY_AFTER_SECONDS = 15
LONGEST_WAIT_SECONDS = 900
_waiting = threading.BoundedSemaphore(3)  # of the eight threads of a web process


class _AnswerError(Exception):
    """Carries what is sent in place of the document."""

    def __init__(self, response: HttpResponse) -> None:
        self.response = response


def may_wait(view: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """For each view that calls the functions below."""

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
    """Before any of its studies is read."""
    check_size(site.name, site.stations.exclude(status="retired").count())


def document(request: HttpRequest, site: StudiedSite, file_format: str) -> bytes:
    _finished(request, site, file_format)
    if (content := cached(site, file_format)) is None:
        raise _changed(request)
    return content


def issue(request: HttpRequest, owner: Site) -> str | None:
    """What came of it, or None where that takes no time: for a small site, or a refusal."""
    refuse_oversized(owner)
    site = StudiedSite.from_site(owner)
    if not is_large(site) or site.fingerprint != request.POST.get("fingerprint"):
        return None
    own = presentation_of(site)
    if request.POST.get("presentation", own.key) != own.key:
        return None
    if revisions.obstacle_to_issue(site, revisions.review_of(owner), request.user.pk):
        return None
    return _finished(request, site, renderings.REVISION).note


def _finished(request: HttpRequest, site: StudiedSite, kind: str) -> Rendering:
    job: Rendering | None = _job(site, kind, request.user.get_username(), request.user.pk)
    if job and job.is_open:
        if _is_browser(request) and a_worker_is_alive():
            raise _AnswerError(redirect(job))
        if not _waiting.acquire(blocking=False):
            raise _busy()
        try:
            job = renderings.wait_for(
                job.pk, may_do_it=lambda: not a_worker_is_alive(), seconds=LONGEST_WAIT_SECONDS
            )
        finally:
            _waiting.release()
    if job is None:
        raise _changed(request)
    if job.is_open:
        raise _busy()
    if job.state == Rendering.FAILED:
        raise ExhibitError(job.note)
    return job


def _job(site: StudiedSite, kind: str, by: str, account_id: int | None) -> Rendering:
    if job := renderings.standing_job(site, kind):
        return job
    with transaction.atomic():
        job, is_new = renderings.new_job(site, kind, by, account_id)
        if is_new:
            queue_rendering(job.pk, antennas=len(site.stations))
    return job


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
    return _AnswerError(redirect(request.path))  # which starts on the site as it now is


@require_safe
def progress(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    if kind not in (*FORMATS, renderings.REVISION):
        raise Http404
    site = get_object_or_404(Site, pk=pk)
    job = Rendering.objects.filter(site=site, kind=kind).last()
    file_format = FORMATS.get(kind)
    context = {
        "site": site,
        "job": job,
        "format": file_format,
        "url": reverse(file_format.route, args=[pk]) if file_format else site.get_absolute_url(),
        "has_worker": a_worker_is_alive(),
    }
    response = render(request, "reports/documents/rendering.html", context)
    if "HX-Request" in request.headers and not (job and job.is_open):
        response["HX-Refresh"] = "true"
    elif job and job.state == Rendering.DONE and file_format:
        response["Refresh"] = f"0; url={context['url']}"
    return response
