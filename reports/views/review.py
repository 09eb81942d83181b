import hashlib

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from reports import revisions
from reports.lookups import subject_of
from reports.models import Revision, State
from stations.inputs.parsers.base import Context, ParseError
from stations.inputs.parsers.words import Text
from stations.models import Site, Station

from . import large_sites
from .downloads import attachment

PAGE_SIZE = 50
_COMMENT = Text(4000, multiline=True)


@require_POST
@permission_required("reports.add_revision", raise_exception=True)
@large_sites.may_wait
def issue(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    owner: Station | Site = get_object_or_404(Station if kind == "station" else Site, pk=pk)  # type: ignore[assignment]
    if isinstance(owner, Site) and (outcome := large_sites.issue(request, owner)):
        messages.success(request, outcome)
        return redirect(owner)
    try:
        revision = revisions.issue(
            owner=owner,
            fingerprint=request.POST.get("fingerprint", ""),
            by=request.user.get_username(),
            issuer_id=request.user.pk,
            presentation=request.POST.get("presentation"),
        )
    except revisions.ReviewError as error:
        messages.warning(request, str(error))
    else:
        messages.success(request, f"Revision {revision.number} is issued, and awaits review.")
    return redirect(owner)


@require_safe
def queue(request: HttpRequest) -> HttpResponse:
    listed = Revision.objects.brief().select_related("decision")
    waiting = listed.filter(review__state=State.PENDING).select_related("review").order_by("pk")
    context = {
        "page": Paginator(waiting, PAGE_SIZE).get_page(request.GET.get("page")),
        "decided": listed.filter(decision__isnull=False).order_by("-decision__pk")[:20],
    }
    return render(request, "reports/queue.html", context)


@require_safe
def revision(request: HttpRequest, pk: int) -> HttpResponse:
    return _page(request, get_object_or_404(Revision.objects.defer("pdf"), pk=pk))


@require_POST
@permission_required("reports.add_decision", raise_exception=True)
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Revision.objects.defer("pdf"), pk=pk)
    state, comment = request.POST.get("state", ""), request.POST.get("comment", "")
    try:
        revisions.decide(
            revision=found,
            state=state,
            comment=_COMMENT(comment, Context()),
            by=request.user.get_username(),
        )
    except (revisions.ReviewError, ParseError) as error:
        return _page(request, found, error=str(error), comment=comment)
    messages.success(request, f"{found} is {state}.")
    return redirect("queue")


def _page(request: HttpRequest, revision: Revision, **context: str) -> HttpResponse:
    owner = revision.owner
    previous = owner.revisions.filter(number=revision.number - 1).defer("pdf").first()
    subject, review = subject_of(owner), revisions.review_of(owner)
    assert review
    return render(
        request,
        "reports/revision.html",
        {
            "revision": revision,
            "previous": previous,
            "changes": revisions.changes_between(previous, revision) if previous else [],
            "latest": review.revision,
            "edited": revisions.is_edited_since(review, subject),
            "stations": revision.results.get("stations", [revision.results]),
            **context,
        },
    )


@require_safe
def revision_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Revision.objects.defer("inputs", "results"), pk=pk)
    if hashlib.sha256(found.pdf).hexdigest() != found.sha256:
        raise RuntimeError(f"The stored PDF of revision {pk} does not match its SHA-256.")
    return attachment(bytes(found.pdf), found.file_name)
