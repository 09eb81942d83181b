from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from stations import services
from stations.forms.site import SiteForm
from stations.models import Site
from stations.studied import StudiedSite

from .editing import report_saved


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_object_or_404(Site, pk=pk)
    context = {
        "site": site,
        "subject": StudiedSite.from_site(site),
        "shows_map": bool(site.places) or "map" in request.GET,
        "retired_count": site.stations.filter(status="retired").count(),
    }
    return render(request, "stations/site.html", context)


@permission_required("stations.change_site", raise_exception=True)
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method != "POST":
        return _page(request, SiteForm(None, get_object_or_404(Site, pk=pk)))
    with services.editing(by=request.user, source="form"):
        site = get_object_or_404(Site, pk=pk)
        form = SiteForm(request.POST, site)
        if not form.is_valid():
            return _page(request, form)
        Site(pk=pk, **form.values).save()
    report_saved(request, form.notes)
    return redirect(site)


def _page(request: HttpRequest, form: SiteForm) -> HttpResponse:
    return render(request, "stations/site_form.html", {"form": form, "site": form.site})
