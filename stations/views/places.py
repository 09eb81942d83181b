"""Entering a site's places: one by distance and bearing, or many from a file."""

from collections.abc import Callable, Iterable, Sequence
from functools import wraps
from typing import Any

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from stations import services
from stations.display.place_rows import place_key
from stations.exposure.antenna.places import Place
from stations.exposure.antenna.refusals import place_refusals
from stations.forms.place import PlaceForm
from stations.forms.place_file import PlaceFileForm
from stations.inputs.geojson import places_of, stored_text
from stations.inputs.map_files import MAX_FILE_BYTES, read_map_file
from stations.inputs.parsers.base import ParseError
from stations.inputs.records import digest
from stations.models import Site
from stations.saving.conflicts import is_outdated
from stations.saving.sites import misfits
from stations.transactions import writing

View = Callable[..., HttpResponse]


def of_a_located_site(view: View) -> View:
    """For those who may edit the site. The view is given the site, which has coordinates."""

    @permission_required("stations.change_site", raise_exception=True)
    @wraps(view)
    def checked(request: HttpRequest, pk: int, **kwargs: Any) -> HttpResponse:
        site = get_object_or_404(Site, pk=pk)
        if site.position is None:
            return render(request, "stations/places/unlocated.html", {"site": site})
        return view(request, site, **kwargs)

    return checked


def faults_of(site: Site, places: Sequence[Place]) -> list[str]:
    refused = place_refusals(places_of(stored_text(places)), site.latitude, site.longitude)
    return [refusal.message for refusal in refused]


def save_places(request: HttpRequest, site: Site, places: Sequence[Place]) -> list[str]:
    """Stores them, or says why not. Read the site and call this inside one writing()."""
    values = site.values
    values["places"] = stored_text(places)
    if faults := faults_of(site, places) or misfits(values, site.stations.all()):
        return faults
    with services.editing(by=request.user, source="form"):
        Site(pk=site.pk, **values).save()
    return []


def saved(request: HttpRequest, site: Site, what: str, notes: Iterable[str] = ()) -> HttpResponse:
    messages.success(request, " ".join([what, *notes]))
    return redirect(site)


@of_a_located_site
def edit(request: HttpRequest, site: Site, key: str = "") -> HttpResponse:
    """Without a key, a new place."""
    if request.method == "POST":
        with writing():
            return _submit(request, get_object_or_404(Site, pk=site.pk), key)
    edited = _find(site, key)
    if key and not edited:
        messages.warning(request, "That place was changed or removed meanwhile.")
        return redirect(site)
    return _page(request, site, PlaceForm(None, site, edited, request.GET.get("kind") == "fence"))


def _find(site: Site, key: str) -> Place | None:
    return next((place for place in places_of(site.places) if place_key(place) == key), None)


def _submit(request: HttpRequest, site: Site, key: str) -> HttpResponse:
    places, edited = list(places_of(site.places)), _find(site, key)
    # A place's address holds a digest of it.
    is_crossed = key and is_outdated(key, *map(place_key, places))
    is_removal = request.POST.get("action") == "remove"
    if is_removal and not edited:
        messages.warning(
            request, "Nothing was removed: that place was edited or removed meanwhile."
        )
        return redirect(site)
    form = PlaceForm(request.POST, site, edited)
    if is_crossed:
        form.add_error(
            None,
            "Someone else changed or removed this place meanwhile. Save again to add yours "
            "as a new place.",
        )
        return _page(request, site, form, 409)
    if not (is_removal or form.is_valid()):
        return _page(request, site, form)
    if edited:
        at = places.index(edited)
        places[at : at + 1] = [] if is_removal else [form.place]
    elif not _find(site, place_key(form.place)):  # a double click sends it twice
        places.append(form.place)
    for fault in (faults := save_places(request, site, places)):
        form.add_error(None, fault)
    if faults:
        return _page(request, site, form)
    if edited and is_removal:
        return saved(request, site, f"Removed “{edited.name}”.")
    return saved(request, site, f"Saved “{form.place.name}”.", form.notes)


def _page(request: HttpRequest, site: Site, form: PlaceForm, status: int = 200) -> HttpResponse:
    context = {"site": site, "form": form, "key": form.edited and place_key(form.edited)}
    return render(request, "stations/places/form.html", context, status=status)


@of_a_located_site
def upload(request: HttpRequest, site: Site) -> HttpResponse:
    assert site.position
    context: dict[str, object] = {"site": site, "present": len(places_of(site.places))}
    # Keep the digest that the preview opened with, until the user is told of a change.
    context["seen"] = request.POST.get("seen") or digest(site.places)
    try:
        if file := request.FILES.get("file"):
            content = file.read(MAX_FILE_BYTES + 1)
            candidates, context["notices"] = read_map_file(content, site.ground_elevation_m)
            context["form"] = form = PlaceFileForm.of_file(candidates, site.position)
            if form.is_valid():
                for fault in faults_of(site, _with_present(site, form)):
                    form.add_error(None, fault)
        elif "shapes" in request.POST:
            context["form"] = form = PlaceFileForm.of_post(request.POST, site.position)
            if form.is_valid() and _add(request, site.pk, form, context):
                count = len(form.places)
                return saved(request, site, f"Added {count} place{'s' * (count > 1)}.", form.notes)
        elif request.method == "POST":
            context["error"] = "Choose a file."
    except ParseError as error:
        context["error"] = str(error)
    return render(request, "stations/places/upload.html", context)


def _with_present(site: Site, form: PlaceFileForm) -> list[Place]:
    present = () if form.cleaned_data["replace"] else places_of(site.places)
    return [*present, *(p for p in places_of(stored_text(form.places)) if p not in present)]


def _add(request: HttpRequest, pk: int, form: PlaceFileForm, context: dict[str, object]) -> bool:
    with writing():
        site = get_object_or_404(Site, pk=pk)
        now, places = digest(site.places), _with_present(site, form)
        is_new = stored_text(places) != site.places  # a double click sends it twice
        is_crossed = is_outdated(request.POST.get("seen", now), now)
        if form.cleaned_data["replace"] and is_new and is_crossed:
            names = ", ".join(f"“{each.name}”" for each in places_of(site.places))
            message = f"Someone else changed the places meanwhile, to: {names or 'none'}."
            form.add_error(None, f"{message} Add yours again to replace them.")
            context["seen"] = now
        else:
            for fault in save_places(request, site, places):
                form.add_error(None, fault)
    return not form.errors
