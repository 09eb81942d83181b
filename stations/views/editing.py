"""The station form: new, cloned and edited stations, and the results beside it."""

from collections.abc import Iterable
from dataclasses import replace

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from stations.forms import known_antennas
from stations.forms.live import live_results
from stations.forms.station import StationForm
from stations.forms.typed import Typed
from stations.inputs.records import Record
from stations.inputs.validation import Note
from stations.inputs.vocabulary import FIELDS, NAME_LENGTH
from stations.models import Site, Station
from stations.saving.conflicts import Since, changes_since, is_outdated, to_vouch_for
from stations.signals import defaults_wanted
from stations.transactions import writing

SUGGESTED_SITES = 2000
_SITE_CHANGED = "Its site is now “{}”, and that has replaced the name that you typed, “{}”."
_NEIGHBOR_CHANGED = "Another antenna at the site has changed meanwhile. Check it, and save again."


@permission_required("stations.add_station", raise_exception=True)
def new(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        return _submit(request, None)
    values = {"site": request.GET.get("site", "")}
    for _, defaults in defaults_wanted.send(Station):
        values |= defaults if isinstance(defaults, dict) else {}
    form = StationForm(Typed.from_record(Record.of(values)), None)
    return _page(request, form, is_blank=True)


@permission_required("stations.add_station", raise_exception=True)
def clone(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method == "POST":
        return _submit(request, None)
    source = get_object_or_404(Station, pk=pk)
    record = source.record()
    own = ("status", "station_latitude", "station_longitude", "study_date")
    values = {name: value for name, value in record.own_values.items() if name not in own}
    values["site"] = record.values["site"]
    values["name"] = f"{source.name[: NAME_LENGTH - 7]} (copy)"
    typed = Typed.from_record(Record.of(values, record.bands)).as_typed_for(source)
    return _page(request, StationForm(typed, None))


@permission_required("stations.change_station", raise_exception=True)
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    if request.method == "POST":
        return _submit(request, pk)
    station = get_object_or_404(Station, pk=pk)
    record = station.record()
    typed = replace(Typed.from_record(record).as_typed_for(station), renames_site=True)
    return _page(request, StationForm(typed, station), record.edit_tag)


@require_POST
@permission_required("stations.change_station", raise_exception=True)
def live(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    station = Station.objects.filter(pk=pk).first() if pk else None
    results = live_results(Typed.from_post(request.POST, station), station)
    context = {"live": results, "form_url": request.path.removesuffix("live/")}
    return render(request, "stations/form/live_update.html", context)


def _submit(request: HttpRequest, pk: int | None) -> HttpResponse:
    seen = request.POST.get("fingerprint", "")
    stations = Station.objects.filter(pk=pk) if pk else Station.objects.none()
    if (action := request.POST.get("action", "save")) != "save":
        station = stations.first()
        typed = Typed.from_post(request.POST, station).after(action)
        filled = None
        if action == "known_antenna":
            ids = (request.POST.get(name, "") for name in ("known_antenna", "known_source"))
            typed, filled = known_antennas.fill(typed, *ids)
        return _page(request, StationForm(typed, station), seen, filled=filled)

    with writing():
        station = stations.first()
        typed = Typed.from_post(request.POST, station)
        if pk and seen and not station:
            messages.warning(request, "This station was deleted. Save to add it as a new one.")
            return _page(request, StationForm(typed, None), status=409)
        if station and (since := changes_since(station, seen)):
            return _conflict(request, typed, station, since)
        form = StationForm(typed.without_blank_bands(), station, bound=True)
        if form.is_valid() and station and not form.reading.values["survey_lapsed"]:
            now = to_vouch_for(station.site)
            if now and is_outdated(request.POST.get("antennas", now), now):
                form.add_error("survey_lapsed", _NEIGHBOR_CHANGED)
                return _page(request, form, seen, antennas=now)
        if form.is_valid():
            notes = form.new_notes
            saved = form.save(by=request.user, source="form")
    if form.errors:
        return _page(request, form, seen)
    new_site = "" if form.site else f"“{saved.site.name}” is a new site."
    report_saved(request, notes, new_site, form.site_change)
    return redirect(saved)


def _conflict(request: HttpRequest, typed: Typed, station: Station, since: Since) -> HttpResponse:
    current, is_merged = station.record(), False
    if since.original:
        # Respell the stored versions as this form has them, so that unchanged boxes compare equal.
        stored = (
            Typed.from_record(each).as_typed_for(station) for each in (since.original, current)
        )
        versions = [each.spelled_as(typed.as_texts()) for each in stored]
        typed, is_merged = typed.merged(*versions), typed.can_merge_bands(*versions)
    is_elsewhere = not since.original or since.original.key[0] != station.site.name
    if typed.renames_site and is_elsewhere and typed.texts["site"] != station.site.name:
        # Otherwise a rename that was meant for one site would rename another.
        messages.warning(request, _SITE_CHANGED.format(station.site.name, typed.texts["site"]))
        typed = typed.with_texts(site=station.site.name)
    form = StationForm(typed, station)
    return _page(request, form, current.edit_tag, 409, conflict=since, is_merged=is_merged)


def report_saved(request: HttpRequest, notes: Iterable[Note], *more: str) -> None:
    read = (note.after(FIELDS[note.field].label) for note in notes)
    messages.success(request, " ".join(filter(None, ["Saved.", *read, *more])))


def _page(
    request: HttpRequest,
    form: StationForm,
    fingerprint: str = "",
    status: int = 200,
    **context: object,
) -> HttpResponse:
    # Keep the digest that the page opened with, until the user is told of a change.
    antennas = request.POST.get("antennas") or (form.station and to_vouch_for(form.station.site))
    context |= {
        "form": form,
        "form_url": request.path,
        "station": form.station,
        "fingerprint": fingerprint,
        "antennas": context.get("antennas", antennas),
        "live": live_results(form.typed, form.station),
        "site_names": Site.objects.values_list("name", flat=True)[:SUGGESTED_SITES],
    }
    if request.path == reverse("station-new"):
        context["known_models"] = known_antennas.known_models()
    return render(request, "stations/form.html", context, status=status)
