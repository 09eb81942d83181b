from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.paginator import Paginator
from django.db.models import Case, F, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from stations import services
from stations.forms.filters import ACTIVE, counts, view_of
from stations.models import Site, Station
from stations.sheets.examples import example_records
from stations.sheets.importing import stored_at
from stations.studies import up_to_date
from stations.transactions import writing

PAGE_SIZE = 50
SUGGESTED_SITES = 100
# Where a study's results hold what a list shows beside its standing.
STATED = ("conditions", "roof_keep_out__uncontrolled__distance_m")


@require_safe
def inventory(request: HttpRequest) -> HttpResponse:
    selection, stations = view_of(request.GET)
    # Sorting and skipping ids alone keeps the wide rows out of the database's sorter.
    page = Paginator(stations.values_list("pk", flat=True), PAGE_SIZE).get_page(
        request.GET.get("page")
    )
    ids = list(page)
    rows = Station.objects.filter(pk__in=ids)
    conditions, roof_keep_out_m = (F(f"study__results__{key}") for key in STATED)
    rows = rows.annotate(conditions=conditions, roof_keep_out_m=roof_keep_out_m)
    rows = rows.annotate(site_conditions=Case(When(ACTIVE, "site__verdict__conditions")))
    listed = up_to_date(rows.defer("study__inputs", "study__results"))
    selection.form.fields["site"].widget.attrs |= {"list": "site-names", "autocomplete": "off"}
    selection.form.fields["q"].widget.attrs["placeholder"] = (
        "Name, site, city, applicant, call sign…"
    )
    context = {
        "form": selection.form,
        "is_filtered": any(request.GET.get(name) for name in selection.filters),
        "page": page,
        "stations": sorted(listed, key=lambda station: ids.index(station.pk)),
        "has_nad27": Site.objects.filter(datum="NAD27").exists(),
        "counts": counts(),
        "site_names": Site.objects.values_list("name", flat=True)[:SUGGESTED_SITES],
    }
    return render(request, "stations/inventory.html", context)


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
