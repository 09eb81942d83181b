from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from stations import services
from stations.forms.shared import writing_if_posted
from stations.forms.site import SiteForm
from stations.models import Site
from stations.saving.conflicts import is_outdated
from stations.studied import StudiedSite
from stations.transactions import writing

from .editing import report_saved


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_object_or_404(Site, pk=pk)
    studied = StudiedSite.from_site(site)
    context = {
        "site": site,
        "owner": site,
        "studied_site": studied,
        "subject": studied if studied.stations else None,
        "may_edit": request.user.has_perm("stations.change_station"),
        "shows_map": bool(site.places) or "map" in request.GET,
        "retired_count": site.stations.filter(status="retired").count(),
    }
    return render(request, "stations/site.html", context)


@permission_required("stations.change_site", raise_exception=True)
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    with writing_if_posted(request) as posted:
        site = get_object_or_404(Site, pk=pk)
        form = SiteForm(posted, site)
        if not form.is_valid():
            return render(request, "stations/site_form.html", {"form": form, "site": site})
        form.save(by=request.user)
    report_saved(request, form.notes)
    return redirect(site)


@require_POST
@permission_required("stations.change_site", raise_exception=True)
def vouch(request: HttpRequest, pk: int) -> HttpResponse:
    """Vouches for the survey, unless the site has changed since the engineer's page opened."""
    with writing():
        site = get_object_or_404(Site, pk=pk)
        if is_outdated(request.POST.get("fingerprint"), StudiedSite.from_site(site).fingerprint):
            messages.warning(request, "The site changed after this page opened. Check it again.")
        elif site.survey_lapsed:
            services.vouch_for_survey(site, by=request.user)
            messages.success(request, "The survey counts again, and the history has your name.")
    came_from = (s for s in site.stations.only("site") if str(s.pk) == request.POST.get("station"))
    return redirect(next(came_from, site))
