from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from stations import services
from stations.changes import history
from stations.changes.method_changes import end_method_change
from stations.exposure.remedies.offers import Remedy
from stations.inputs.differences import field_differences
from stations.inputs.validation import describe, record_refusals
from stations.inputs.vocabulary import BAND_NAMES, STATION_NAMES
from stations.models import Filing, Station
from stations.studied import StudiedSite, StudiedStation, studied_station
from stations.transactions import writing

CHANGES_PER_PAGE = 25
# Findings that the page gives with the standing, the survey or the file.
_SAID_ELSEWHERE = ("public_too_close", "place_over", "site_over", "survey_lapsed", "feed_unknown")


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    subject = studied_station(pk)
    station = get_object_or_404(Station.objects.select_related("site"), pk=pk)
    record = subject.record if subject else station.record()
    remedies = _remedies(station, subject) if subject else []
    findings = [f for f in subject.advice if f.code not in _SAID_ELSEWHERE] if subject else []
    in_view = 1 if len(remedies) > 3 else 3  # which keeps the page short
    context = {
        "station": station,
        "owner": station,
        "subject": subject,
        "studied_site": station.site.survey_lapsed and StudiedSite.from_site(station.site),
        "result": subject and subject.result,
        "may_edit": request.user.has_perm("stations.change_station"),
        "remedies": remedies,
        "first_findings": findings[:in_view],
        "other_findings": findings[in_view:],
        "refusals": [] if subject else [describe(r) for r in record_refusals(record)],
        "inputs": field_differences({}, record.values, STATION_NAMES[1:]),
        "band_inputs": [field_differences({}, band, BAND_NAMES) for band in record.bands],
    }
    return render(request, "stations/station.html", context)


def _remedies(station: Station, subject: StudiedStation) -> list[Remedy]:
    """The station's remedies, with its site's for any excess that it shares in."""
    own = [each for each in subject.remedies if each.code != "surroundings"]
    if not (shared := {e.place or "" for e in subject.result.shared_excesses}):
        return own
    of_site = [r for r in StudiedSite.from_site(station.site).remedies if r.place in shared]
    return [*(each for each in own if each.code != "site"), *of_site]


@require_safe
def changes(request: HttpRequest, pk: int) -> HttpResponse:
    station = get_object_or_404(Station, pk=pk)
    page = Paginator(history.history_of(pk), CHANGES_PER_PAGE).get_page(request.GET.get("page"))
    old_exhibit = Filing.objects.filter(station=pk).values_list("name", flat=True).first()
    context = {"station": station, "page": page, "old_exhibit": old_exhibit}
    return render(request, "stations/history.html", context)


@require_POST
@permission_required("stations.change_station", raise_exception=True)
def retire(request: HttpRequest, pk: int) -> HttpResponse:
    with services.editing(by=request.user, source="form"):
        station = get_object_or_404(Station, pk=pk)
        station.status = "retired"
        station.save()
    messages.success(request, "Retired, and left out of its site. To undo this, edit its status.")
    return redirect(station)


@require_POST
@permission_required("stations.change_station", raise_exception=True)
def dismiss_notice(request: HttpRequest, pk: int) -> HttpResponse:
    station = get_object_or_404(Station, pk=pk)
    with writing():
        end_method_change(station.pk)
    messages.success(request, "The notice of the new method is dismissed, for everyone.")
    return redirect(station)
