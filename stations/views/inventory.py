from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.db.models import Case, F, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from stations import services
from stations.display.renewal import due_until
from stations.exposure.station.standing import CHECKING
from stations.forms.filters import ACTIVE, counts, review_counts, view_of
from stations.models import Site, Station
from stations.sheets.examples import example_records
from stations.sheets.importing import stored_at
from stations.studies import up_to_date
from stations.transactions import writing

from .attention import needing_attention
from .paging import page_of

SUGGESTED_SITES = 100
# Where a study's results hold what a list shows beside its standing.
STATED = ("conditions", "roof_keep_out__uncontrolled__distance_m")
_IN_VIEW = ("q", "site", "status")  # the other filters open under a heading
# The orders that no column's heading offers.
_OTHER_SORTS = {
    "call_sign": "Call sign",
    "status": "Status",
    "category": "Category",
    "license": "License expiry",
}


@require_safe
def inventory(request: HttpRequest) -> HttpResponse:
    selection, stations = view_of(request.GET)
    form, found = selection.form, counts()
    chosen = {name: text for name in selection.filters if (text := request.GET.get(name))}
    attention = needing_attention(request, found, chosen, status="active")
    count = next((each.count for each in attention if each.is_chosen), None)
    page = page_of(stations, request.GET.get("page", ""), count if chosen else stations.count())
    form.fields["site"].widget.attrs |= {"list": "site-names", "autocomplete": "off"}
    form.fields["q"].widget.attrs["placeholder"] = "Name, site, city, applicant, call sign…"
    # Hide `compliance`, which `standing` covers, and `method` unless an upgrade changed results.
    unused = {"compliance", *(() if found["method_changed"] else ["method"])} - chosen.keys()
    sort = request.GET.get("sort", "")
    is_narrowed = count is None and chosen.keys() - _IN_VIEW
    context = {
        "form": form,
        "filters": [form[name] for name in _IN_VIEW],
        "more_filters": [box for box in form if box.name not in (*_IN_VIEW, *unused)],
        "more_is_open": is_narrowed or sort.removeprefix("-") in _OTHER_SORTS,
        "other_sorts": _OTHER_SORTS,
        "is_filtered": bool(chosen),
        "is_empty": not (page.paginator.count or Station.objects.exists()),
        "page": page,
        "stations": _listed(list(page)),
        "shows_category": "category" in (*chosen, sort.removeprefix("-")),
        "shows_license": "renewal" in chosen or sort.removeprefix("-") == "license",
        "due_until": due_until(timezone.localdate()),
        "today": timezone.localdate(),
        "has_nad27": Site.objects.filter(datum="NAD27").exists(),
        "attention": attention,
        "of_sites": needing_attention(request, review_counts(station__isnull=True)),
        "is_checking": bool(found[CHECKING]),
        "site_names": Site.objects.values_list("name", flat=True)[:SUGGESTED_SITES],
    }
    return render(request, "stations/inventory.html", context)


def _listed(ids: list[int]) -> list[Station]:
    conditions, roof_keep_out_m = (F(f"study__results__{key}") for key in STATED)
    rows = Station.objects.filter(pk__in=ids).annotate(
        conditions=conditions,
        roof_keep_out_m=roof_keep_out_m,
        requirements=F("study__results__requirements"),
        site_conditions=Case(When(ACTIVE, "site__verdict__conditions")),
    )
    listed = up_to_date(rows.defer("study__inputs", "study__results"))
    return sorted(listed, key=lambda station: ids.index(station.pk))


@require_POST
@permission_required("stations.add_station", raise_exception=True)
def load_examples(request: HttpRequest) -> HttpResponse:
    with writing():
        if Station.objects.exists():
            messages.warning(request, "The examples load only into an empty inventory.")
            return redirect("inventory")
        records = [(None, record) for record in example_records(stored_at)]
        services.save_stations(records=records, by=request.user, source="examples")
    messages.success(request, "The examples are loaded. Their measures are samples.")
    return redirect("inventory")
