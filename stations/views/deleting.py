from contextlib import suppress

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.html import format_html

from stations import services
from stations.models import Site, Station
from stations.saving.snapshots import counts_of


@permission_required("stations.delete_station", raise_exception=True)
def delete_station(request: HttpRequest, pk: int) -> HttpResponse:
    return _confirm_and_delete(request, get_object_or_404(Station, pk=pk), "inventory")


@permission_required("stations.delete_site", raise_exception=True)
def delete_site(request: HttpRequest, pk: int) -> HttpResponse:
    return _confirm_and_delete(request, get_object_or_404(Site, pk=pk), "sites")


def _confirm_and_delete(request: HttpRequest, target: Site | Station, then: str) -> HttpResponse:
    if request.method == "POST":
        with suppress(services.KeptError):  # the page says why
            services.delete(target, by=request.user, source="form")
            words = '“{}” is deleted. An admin can restore it from the <a href="{}">trash</a>.'
            messages.success(request, format_html(words, target.name, reverse("trash")))
            return redirect(then)
    obstacle = services.obstacle_to_deleting(target)
    context: dict[str, object] = {"target": target, "kind": target.kind, "obstacle": obstacle}
    context["counts"] = counts_of(target)
    status = 409 if request.method == "POST" else 200
    return render(request, "stations/delete.html", context, status=status)
