from itertools import count

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from stations.audit import wording as auditing
from stations.forms.audit import AuditForm
from stations.forms.shared import posted
from stations.forms.station import StationForm
from stations.forms.typed import Typed
from stations.forms.widgets import form_texts
from stations.models import Station
from stations.saving.sites import named_site
from stations.transactions import writing


def audit(request: HttpRequest) -> HttpResponse:
    return _page(request, AuditForm(posted(request)))


@require_POST
@permission_required("stations.add_station", raise_exception=True)
def save(request: HttpRequest) -> HttpResponse:
    form = AuditForm(request.POST)
    if not form.is_valid():
        return _page(request, form)
    conventions = form_texts(auditing.supported_conventions(form.audit))
    band = form.typed.bands[0] | {"wavelength_m": conventions.pop("wavelength_m")}
    typed = Typed(form.typed.texts | conventions, [band])
    with writing():
        if not request.POST.get("name", "").strip():
            typed = typed.with_texts(name=_unused_name(*form.reading.record.key))
        station_form = StationForm(typed, None, bound=True)
        if station_form.is_valid():
            station = station_form.save(by=request.user, source="audit")
            messages.success(request, "Saved with the filing’s conventions, and calculated anew.")
            return redirect(station)
    for name, errors in station_form.errors.items():
        form.add_error(name if name in form.fields else None, errors.as_data())
    return _page(request, form)


def _unused_name(site: str, stem: str) -> str:
    taken = set(Station.objects.filter(site=named_site(site)).values_list("name", flat=True))
    return next(name for number in count(1) if (name := f"{stem} {number}") not in taken)


def _page(request: HttpRequest, form: AuditForm) -> HttpResponse:
    context: dict[str, object] = {"form": form}
    if form.is_valid():
        context |= {"lines": auditing.lines(form.audit), "headline": auditing.headline(form.audit)}
    return render(request, "stations/audit.html", context)
