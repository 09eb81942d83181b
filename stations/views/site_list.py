from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from stations.inputs.vocabulary import LINE_LENGTH
from stations.jobs import running
from stations.jobs.models import Job
from stations.jobs.progress import progress_page
from stations.listing import holding
from stations.models import Site
from stations.site_verdicts import site_verdicts
from stations.studies import of_another_method, recalculate

from .inventory import PAGE_SIZE


@require_safe
def site_list(request: HttpRequest) -> HttpResponse:
    text = request.GET.get("q", "").replace("\0", "").strip()[:LINE_LENGTH]
    ids = Site.objects.filter(holding(text)).values_list("pk", flat=True)
    page = Paginator(ids, PAGE_SIZE).get_page(request.GET.get("page"))
    active = ~Q(stations__status="retired")
    rows = (
        Site.objects.filter(pk__in=list(page))
        .select_related("review")
        .annotate(
            station_count=Count("stations", filter=active),
            aperture_count=Count("stations", filter=active & Q(stations__study__diameter_m__gt=0)),
            draft_count=Count("stations", filter=active & Q(stations__study__compliant=False)),
        )
        .order_by("sort_key")
    )
    recalculate(station_ids=of_another_method())  # none, unless an upgrade was cut short
    verdicts = site_verdicts([site.pk for site in rows])
    context = {
        "page": page,
        "sites": [(site, verdicts.get(site.pk)) for site in rows],
        "q": text,
    }
    return render(request, "stations/sites.html", context)


@require_safe
def sums_progress(request: HttpRequest, pk: int) -> HttpResponse:
    title = f"Adding up {get_object_or_404(Site, pk=pk)}"
    note = "The list of sites then shows its verdict."
    job = running.find("sums", pk)
    if page := progress_page(request, job, title=title, note=note):
        return page
    if job and job.state == Job.FAILED:
        messages.error(request, f"The site could not be added up. {job.step}")
    return redirect("sites")
