"""Bulk actions: from selected rows to a preview, and from the preview to carrying it out."""

from dataclasses import asdict

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST

from reports.bulk.actions import ACTIONS, UsedUpError, carry_out, idle, preview
from reports.bulk.batches import implied_by
from reports.bulk.models import Holds, Selection
from reports.bulk.plans import Plan
from reports.review.models import Revision, State
from reports.review.revisions import COMMENT
from stations.forms.field_edit import EDITABLE, FIELD_CHOICES, FieldEditForm
from stations.forms.filters import view_of
from stations.forms.shared import posted
from stations.inputs.parsers.base import Context, ParseError
from stations.jobs import running
from stations.jobs.models import Job
from stations.jobs.progress import progress_page
from stations.models import Station
from stations.saving.basis import OutdatedError

PAGE_SIZE = 100
_CHANGED = "Something changed after the preview, so nothing was done. Check this new preview."


def _check_role(request: HttpRequest, action: str) -> None:
    if (needed := ACTIONS[action].permission) and not request.user.has_perm(needed):
        raise PermissionDenied


def _selected(request: HttpRequest, of_revisions: bool, most: int) -> list[int]:
    """The selected ids in the list's order. For a whole view, it stops at `most` + 1."""
    if "whole" in request.POST:
        waiting = Revision.objects.filter(review__state=State.PENDING).order_by("pk")
        listed = waiting if of_revisions else view_of(request.GET)[1]
        return list(listed.values_list("pk", flat=True)[: most + 1])
    given = [int(pk) for pk in request.POST.getlist("row") if pk.isdecimal() and len(pk) < 19]
    known = (Revision if of_revisions else Station).objects.filter(pk__in=given)
    found = set(known.values_list("pk", flat=True))
    return [pk for pk in dict.fromkeys(given) if pk in found]


@require_POST
def start(request: HttpRequest, action: str) -> HttpResponse:
    """The query string holds the list's filters, and posting `whole` selects every match."""
    _check_role(request, action)
    assert request.user.pk
    selection = Selection(
        user_id=request.user.pk,
        action=action,
        of_revisions=action == "approve" and request.POST.get("of") == "revisions",
        query=request.GET.urlencode(),
        options={"holds": implied_by(request.GET)} if action == "download" else {},
    )
    most, noun = ACTIONS[action].most, ACTIONS[action].noun
    selection.ids = _selected(request, selection.of_revisions, most)
    if not selection.ids:
        messages.warning(request, "Nothing is selected.")
        return redirect(selection.list_url)
    if len(selection.ids) > most:
        limit = f"You can {action} up to {most:,} {noun}s at once, and more are selected."
        messages.warning(request, f"{limit} Narrow the view, or select rows.")
        return redirect(selection.list_url)
    selection.save()
    if action != "edit":
        preview(selection)
    return redirect(selection)


def detail(request: HttpRequest, pk: int) -> HttpResponse:
    own = Selection.objects.filter(pk=pk, user__username=request.user.get_username())
    try:
        step = request.POST.get("step")
        if (selection := (own if step == "confirm" else own.defer("work")).first()) is None:
            raise UsedUpError
        _check_role(request, selection.action)
        if step == "cancel" and running.cancel("issue", own):
            messages.success(request, "Canceled. Nothing was changed.")
            return redirect(selection.list_url)
        if job := running.find("issue", pk):
            return _progress(request, selection, job)
        if step == "confirm":
            return _confirm(request, selection)
        if step == "holds" and request.POST.get("holds") in Holds.values:
            selection.options["holds"] = request.POST["holds"]
            preview(selection)
            return redirect(selection)
        if selection.action == "edit" and (step or "field" in request.GET or not selection.key):
            return _choose_edit(request, selection)
        if not selection.key:
            preview(selection)
        return _preview_page(request, selection)
    except UsedUpError:
        messages.warning(request, "That selection is done or canceled, or is over a day old.")
        return redirect("inventory")


def _choose_edit(request: HttpRequest, selection: Selection) -> HttpResponse:
    form, data = None, posted(request)
    if (chosen := (request.GET if data is None else data).get("field", "")) in EDITABLE:
        earlier = selection.options["edit"] if selection.options.get("field") == chosen else None
        form = FieldEditForm(data, chosen, earlier)
        if form.is_valid():
            selection.options = {"field": chosen, "edit": asdict(form.edit), "notes": form.notes}
            preview(selection)
            return redirect(selection)
    context = {"selection": selection, "form": form, "choices": FIELD_CHOICES}
    return render(request, "reports/bulk/edit.html", context)


def _preview_page(
    request: HttpRequest, selection: Selection, status: int = 200, **context: object
) -> HttpResponse:
    plan = Plan.shown_for(selection)
    # A reviewer is shown every revision on the page that has the button.
    size = len(plan.rows) if selection.action == "approve" else PAGE_SIZE
    context |= {
        "selection": selection,
        "action": ACTIONS[selection.action],
        "plan": plan,
        "page": Paginator(plan.by_urgency, size).get_page(request.GET.get("page")),
        "field": EDITABLE[selection.options["field"]][0] if selection.action == "edit" else "",
        "comment": request.POST.get("comment", ""),
    }
    return render(request, "reports/bulk/preview.html", context, status=status)


def _confirm(request: HttpRequest, selection: Selection) -> HttpResponse:
    if not selection.key:
        return redirect(selection)
    if request.POST.get("key") != selection.key:
        return _preview_page(request, selection, 409, error=_CHANGED)
    plan, action = Plan.shown_for(selection), ACTIONS[selection.action]
    if not plan.doing:
        return redirect(selection)
    if plan.refused and "leave_out" not in request.POST:
        error = f"Nothing was done. To go on, agree to leave out the {len(plan.refused):,} below."
        return _preview_page(request, selection, error=error)
    if action.do is None:
        with transaction.atomic():
            if idle(selection).filter(key=selection.key).update(at=timezone.now()):
                by = selection.user_id
                running.start(
                    "issue", selection.pk, queue=running.LONG, user_id=by, key=selection.key
                )
        return redirect(selection)
    try:
        selection.options["comment"] = COMMENT(request.POST.get("comment", ""), Context())
        result_url = carry_out(selection)
    except ParseError as error:
        return _preview_page(request, selection, error=f"Comment: {error}")
    except OutdatedError:
        return _preview_page(request, selection, 409, error=_CHANGED)
    if not result_url:
        messages.success(request, plan.summary(action.past, action.noun))
    return redirect(result_url or selection.list_url)


def _progress(request: HttpRequest, selection: Selection, job: Job) -> HttpResponse:
    if request.method == "POST":
        return redirect(selection)
    title = "Issuing revisions"
    note = "All are issued at the end, or none: an edit to one of the stations stops it."
    if page := progress_page(request, job, title=title, note=note, cancel_url=request.path):
        return page
    if job.state == Job.DONE:
        messages.success(request, job.step)
        return redirect(selection.list_url)
    error = _CHANGED if job.state == Job.OUTDATED else f"Nothing was issued. {job.step}"
    job.delete()
    preview(selection)
    return _preview_page(request, selection, error=error)
