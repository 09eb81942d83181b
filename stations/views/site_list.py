from dataclasses import dataclass, field

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from stations.exposure.station.standing import CHECKING, COMPLIES
from stations.forms.site_filters import SiteFilter, site_counts
from stations.inputs.vocabulary import LINE_LENGTH
from stations.jobs import running
from stations.jobs.models import Job
from stations.jobs.progress import progress_page
from stations.listing import holding
from stations.models import Site
from stations.saving import standings
from stations.studied import site_standing
from stations.studies import of_another_method, recalculate

from .attention import needing_attention
from .inventory import STATED
from .paging import PAGE_SIZE


@dataclass
class Row:
    site: Site
    standings: list[str | None] = field(default_factory=list)  # of its active stations
    has_beams: bool = False
    conditions: list[str] = field(default_factory=list)
    roof_keep_out_m: float = 0.0

    def __post_init__(self) -> None:
        if verdict := getattr(self.site, "verdict", None):
            self.conditions, self.roof_keep_out_m = verdict.conditions, verdict.roof_keep_out_m

    @property
    def standing(self) -> str:
        return site_standing(self.standings) if self.standings else ""

    @property
    def draft_count(self) -> int:
        return sum(each not in (COMPLIES, CHECKING, None) for each in self.standings)


@require_safe
def site_list(request: HttpRequest) -> HttpResponse:
    text = request.GET.get("q", "").replace("\0", "").strip()[:LINE_LENGTH]
    recalculate(station_ids=of_another_method())  # none, unless an upgrade was cut short
    selection = SiteFilter(request.GET, Site.objects.filter(holding(text)))
    matching = selection.qs if selection.is_valid() else Site.objects.none()
    page = Paginator(matching.values_list("pk", flat=True), PAGE_SIZE).get_page(
        request.GET.get("page")
    )
    chosen = {name: value for name in selection.filters if (value := request.GET.get(name))}
    sites = Site.objects.filter(pk__in=list(page)).select_related("verdict")
    rows = {site.pk: Row(site) for site in sites.defer("verdict__results").order_by("sort_key")}
    stations = standings.active(rows)
    for pk, standing, size in stations.values_list("site", "study__standing", "study__diameter_m"):
        rows[pk].standings.append(standing)
        rows[pk].has_beams |= bool(size)
    # A site with one station has no sums, and that station's conditions are its own.
    unsummed = (pk for pk, r in rows.items() if len(r.standings) == 1 and not r.conditions)
    alone = stations.filter(site__in=list(unsummed))
    for pk, *stated in alone.values_list("site", *(f"study__results__{key}" for key in STATED)):
        rows[pk].conditions, rows[pk].roof_keep_out_m = stated
    context = {
        "page": page,
        "rows": rows.values(),
        "sites": [row.site for row in rows.values()],
        "q": text,
        "form": selection.form,
        "is_filtered": bool(text or chosen),
        "attention": needing_attention(request, site_counts(), None if text else chosen),
    }
    return render(request, "stations/sites.html", context)


@require_safe
def sums_progress(request: HttpRequest) -> HttpResponse:
    title, note = "Checking stations", "The antennas of each changed site are being added up."
    job = running.find("sums", running.EVERYTHING)
    if page := progress_page(request, job, title=title, note=note):
        return page
    if job and job.state == Job.FAILED:
        messages.error(request, job.step)
    return redirect("inventory")
