from django.core.paginator import Paginator
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from stations.inputs.vocabulary import LINE_LENGTH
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
