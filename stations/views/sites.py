from collections.abc import Iterable

from django.contrib.auth.decorators import permission_required
from django.core.paginator import Paginator
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from stations import services
from stations.filters import ACTIVE
from stations.forms.site import SiteForm
from stations.models import Site, Station
from stations.subjects import StudiedSite, site_fingerprint
from stations.vocabulary import LINE_LENGTH

from .deleting import confirm_and_delete
from .editing import report_saved
from .inventory import PAGE_SIZE


@require_safe
def site_list(request: HttpRequest) -> HttpResponse:
    text = request.GET.get("q", "").replace("\0", "").strip()[:LINE_LENGTH]
    sites = Site.objects.filter(Q(name__icontains=text) | Q(city__icontains=text))
    page = Paginator(sites, PAGE_SIZE).get_page(request.GET.get("page"))
    active = ~Q(stations__status="retired")
    rows = (
        Site.objects.filter(pk__in=[site.pk for site in page])
        .select_related("review")
        .annotate(
            station_count=Count("stations", filter=active),
            draft_count=Count("stations", filter=active & Q(stations__study__compliant=False)),
        )
        .order_by("name")
    )
    context = {"page": page, "sites": rows, "edited": _edited_since_issue(rows), "q": text}
    return render(request, "stations/sites.html", context)


def _edited_since_issue(sites: Iterable[Site]) -> list[int]:
    issued = {site.pk: site.review.fingerprint for site in sites if hasattr(site, "review")}
    parts: dict[int, list[str]] = {pk: [] for pk in issued}
    stations = Station.objects.filter(ACTIVE, site__in=issued)
    for pk, name, fingerprint in stations.values_list("site", "name", "study__fingerprint"):
        parts[pk].append(fingerprint or name)
    return [pk for pk in issued if issued[pk] != site_fingerprint(parts[pk])]


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_object_or_404(Site, pk=pk)
    context = {
        "site": site,
        "subject": StudiedSite.from_site(site),
        "retired_count": site.stations.filter(status="retired").count(),
    }
    return render(request, "stations/site.html", context)


@permission_required("stations.change_site", raise_exception=True)
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method != "POST":
        return _page(request, SiteForm(None, get_object_or_404(Site, pk=pk)))
    with services.editing(by=request.user.get_username(), source="form"):
        site = get_object_or_404(Site, pk=pk)
        form = SiteForm(request.POST, site)
        if not form.is_valid():
            return _page(request, form)
        Site(pk=pk, **form.values).save()
    report_saved(request, form.notes)
    return redirect(site)


def _page(request: HttpRequest, form: SiteForm) -> HttpResponse:
    return render(request, "stations/site_form.html", {"form": form, "site": form.site})


@permission_required("stations.delete_site", raise_exception=True)
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_object_or_404(Site, pk=pk)
    obstacle = ""
    if site.stations.exists():
        obstacle = "It has stations. Move them to another site, or delete them, first."
    elif site.revisions.exists():
        obstacle = "It has issued revisions, which are kept for good."
    return confirm_and_delete(request, site, obstacle, "sites")
