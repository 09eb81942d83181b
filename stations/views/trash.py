"""Deleted stations and sites, for admins."""

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from stations import services
from stations.changes import log
from stations.forms.restore import RestoreForm
from stations.forms.shared import writing_if_posted
from stations.inputs.vocabulary import LINE_LENGTH
from stations.listing import holding
from stations.models import Event, Site, Station, Trashed
from stations.saving.restoring import Plan

ITEMS_PER_PAGE = 50

for_admins = permission_required("stations.delete_trashed", raise_exception=True)


@require_safe
@for_admins
def trash(request: HttpRequest) -> HttpResponse:
    search = request.GET.get("q", "")[:LINE_LENGTH]
    items = Trashed.objects.filter(holding(search)).defer("snapshot").order_by("-pk")
    page = Paginator(items, ITEMS_PER_PAGE).get_page(request.GET.get("page"))
    return render(request, "stations/trash/list.html", {"page": page, "search": search})


@for_admins
def restore(request: HttpRequest, kind: str, pk: str) -> HttpResponse:
    with writing_if_posted(request) as posted:
        if not (item := Trashed.objects.filter(kind=kind, object_id=pk).first()):
            return _no_longer_there(request, kind, int(pk))
        form = RestoreForm(posted, item, join="join" in request.GET)
        if form.is_valid():
            restored = services.restore(form.plan, by=request.user)
            _report(request, form.plan, restored)
            return redirect(restored)
    context = {"item": item, "form": form, "plan": form.shown}
    return render(request, "stations/trash/restore.html", context)


def _report(request: HttpRequest, plan: Plan, restored: Site | Station) -> None:
    """The middleware adds what this did to the survey and to the other stations."""
    also = ""
    if plan.station and not plan.site_is_there:
        also = f", with the site “{plan.site.own.name}”"
    messages.success(request, f"“{restored.name}” is restored{also}.")
    for each in plan.lost:
        messages.warning(request, f"The {each} was deleted, so the exhibit no longer names it.")


@for_admins
def remove(request: HttpRequest, kind: str, pk: str) -> HttpResponse:
    with writing_if_posted(request) as posted:
        if not (item := Trashed.objects.filter(kind=kind, object_id=pk).defer("snapshot").first()):
            return _no_longer_there(request, kind, int(pk))
        if posted is not None:
            services.remove_for_good(item, by=request.user)
            messages.success(request, f"“{item.name}” is removed for good.")
            return redirect("trash")
    stations = Trashed.objects.filter(kind="station", site_id=pk).count() if kind == "site" else 0
    return render(request, "stations/trash/remove.html", {"item": item, "stations": stations})


def _no_longer_there(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    """Another admin came first, or this one pressed twice."""
    owner = Station(pk=pk) if kind == "station" else Site(pk=pk)
    events = log.events_of(owner).filter(action__in=[log.CREATED, log.REMOVED])
    last = get_object_or_404(Event.objects.filter(pk__in=events.reverse().values("pk")[:1]))
    if last.action == log.REMOVED:
        messages.warning(request, f"{last.by} has already removed this {kind} for good.")
        return redirect("trash")
    if last.source == log.RESTORING:
        messages.warning(request, f"{last.by} has already restored this {kind}.")
    return redirect(owner)
