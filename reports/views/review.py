from csp.decorators import csp_replace
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import content_disposition_header
from django.views.decorators.clickjacking import xframe_options_sameorigin
from django.views.decorators.http import require_POST, require_safe

from reports.review import approvals, revisions
from reports.review.cautions import cautions
from reports.review.comparison import compare
from reports.review.models import Revision, State
from stations.inputs.parsers.base import Context, ParseError
from stations.models import Site

from . import large_sites
from .downloads import attachment, owner_or_404

PAGE_SIZE = 50

for_reviewers = permission_required("reports.add_decision", raise_exception=True)


@require_POST
@permission_required("reports.add_revision", raise_exception=True)
@large_sites.may_wait
def issue(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    owner = owner_or_404(kind, pk)
    try:
        if isinstance(owner, Site) and (outcome := large_sites.issue(request, owner)):
            messages.success(request, outcome)
            return redirect(owner)
        revision = revisions.issue(
            owner=owner,
            fingerprint=request.POST.get("fingerprint", ""),
            by=request.user,
            issuer_id=request.user.pk,
            presentation=request.POST.get("presentation"),
        )
    except revisions.ReviewError as error:
        messages.warning(request, str(error))
    else:
        messages.success(request, revisions.ISSUED.format(revision.number))
    return redirect(owner)


@require_safe
def queue(request: HttpRequest) -> HttpResponse:
    listed = Revision.objects.for_cautions()
    waiting = listed.filter(review__state=State.PENDING).order_by("pk")
    context = {
        "page": Paginator(waiting, PAGE_SIZE).get_page(request.GET.get("page")),
        "decided": listed.filter(decision__isnull=False).order_by("-decision__pk")[:20],
    }
    return render(request, "reports/review/queue.html", context)


def _revision(pk: int) -> Revision:
    return get_object_or_404(Revision.objects.defer("pdf"), pk=pk)


@require_safe
def revision(request: HttpRequest, pk: int) -> HttpResponse:
    return _page(request, _revision(pk))


@for_reviewers
def confirm_approval(request: HttpRequest, pk: int) -> HttpResponse:
    """Changes nothing. A POST brings the comment along from the revision's page."""
    found, by = _revision(pk), request.user
    comment = request.POST.get("comment", "")
    if found.state != State.PENDING:
        return _page(request, found, error=revisions.ALREADY_DECIDED, comment=comment)
    if obstacle := approvals.obstacle_to_approval(found, by):
        return _page(request, found, error=obstacle, comment=comment)
    context = {
        "revision": found,
        "comment": comment,
        "is_own_work": approvals.is_own_work(found, by),
        "is_understated": bool(approvals.understatements(found)),
        "cautions": cautions(found),
        "approved": approvals.approved_revision(found.owner),
    }
    return render(request, "reports/review/approve.html", context)


@require_POST
@for_reviewers
def decide(request: HttpRequest, pk: int) -> HttpResponse:
    found = _revision(pk)
    state, comment = request.POST.get("state", ""), request.POST.get("comment", "")
    try:
        decision = revisions.decide(
            revision=found,
            state=state,
            comment=revisions.COMMENT(comment, Context()),
            by=request.user,
            despite_method=request.POST.get("despite_method") == "yes",
        )
    except (revisions.ReviewError, ParseError) as error:
        return _page(request, _revision(pk), error=str(error), comment=comment)
    messages.success(request, f"{found} is {state}.")
    if decision.is_own_work:
        messages.warning(request, "You approved your own work, and the record says so.")
    return redirect("queue")


@for_reviewers
def withdraw(request: HttpRequest, pk: int) -> HttpResponse:
    found, reason, problem = _revision(pk), request.POST.get("reason", ""), ""
    if request.method == "POST":
        by = request.user
        try:
            revisions.withdraw(revision=found, reason=revisions.COMMENT(reason, Context()), by=by)
        except (revisions.ReviewError, ParseError) as error:
            found, problem = _revision(pk), str(error)
        else:
            messages.success(request, f"The approval of revision {found.number} is withdrawn.")
            return redirect(found)
    if found.state != State.APPROVED:
        return _page(request, found, error=revisions.NOT_APPROVED, comment=reason)
    others = approvals.standing_approvals(found.owner).exclude(pk=pk)
    context = {
        "revision": found,
        "reason": reason,
        "error": problem,
        "remaining": others.only("number").first(),
    }
    return render(request, "reports/review/withdraw.html", context)


def _page(request: HttpRequest, revision: Revision, **context: str) -> HttpResponse:
    owner, by = revision.owner, request.user
    review = revisions.review_of(owner)
    assert review
    previous = owner.revisions.filter(number=revision.number - 1).defer("pdf").first()
    standing = approvals.standing_approvals(owner).defer("pdf")
    # What changed in a revision that nobody approved has yet to be reviewed, too.
    last_approved = standing.filter(number__lt=revision.number).first()
    earlier = dict.fromkeys(filter(None, (previous, last_approved)))
    may_decide = revision.state == State.PENDING and request.user.has_perm("reports.add_decision")
    return render(
        request,
        "reports/review/revision.html",
        {
            "revision": revision,
            "is_intact": approvals.is_intact(revision),
            "comparisons": [compare(each, revision) for each in earlier],
            "latest": review.revision,
            "approved": approvals.approved_revision(owner),
            "cautions": cautions(revision),
            "stations": revision.results.get("stations", [revision.results]),
            "may_decide": may_decide,
            "obstacle": may_decide and approvals.obstacle_to_approval(revision, by),
            "is_own_work": may_decide and approvals.is_own_work(revision, by),
            **context,
        },
    )


def _pdf(pk: int, *, is_inline: bool = False) -> HttpResponse:
    """The issued PDF never changes, so its cautions go in a response header."""
    found = get_object_or_404(Revision.objects.defer("results"), pk=pk)
    if not approvals.matches_its_hash(found, found.pdf):
        raise RuntimeError(f"The stored PDF of revision {pk} does not match its SHA-256.")
    response = attachment(bytes(found.pdf), found.file_name)
    if is_inline:
        response["Content-Disposition"] = content_disposition_header(False, found.file_name) or ""
    if codes := cautions(found).codes:
        response["RadHaz-Cautions"] = ", ".join(codes)
    return response


@require_safe
def revision_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    return _pdf(pk)


@require_safe
@xframe_options_sameorigin
@csp_replace({"frame-ancestors": ["'self'"], "object-src": ["'self'"]})  # type: ignore[arg-type]
def revision_inline(request: HttpRequest, pk: int) -> HttpResponse:
    """For our own pages to frame. A browser's PDF viewer counts as an object."""
    return _pdf(pk, is_inline=True)
