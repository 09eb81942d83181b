"""Bringing in the buildings around a site, and correcting them."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import nullcontext, suppress
from typing import TYPE_CHECKING, Any

import msgspec
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from msgspec.structs import replace

from stations import services
from stations.exposure.antenna.surroundings import Building
from stations.forms.shared import posted, writing_if_posted
from stations.forms.surroundings import BuildingFileForm, BuildingForm, BuildingsForm
from stations.inputs.parsers.base import ParseError
from stations.inputs.records import Json
from stations.inputs.surroundings import BuildingLayer, layers_of
from stations.models import Site, Upload
from stations.saving.conflicts import is_outdated
from stations.saving.layers import surroundings_of
from stations.surroundings.limits import MOST_BUILDING_BYTES, MOST_EMPTY
from stations.transactions import writing

from .places import of_a_located_site
from .surroundings import area_context, area_of

if TYPE_CHECKING:
    from stations.surroundings.area import Area
    from stations.surroundings.building_files import BuildingFile

PER_PAGE = 50
_REPLACED = "Someone else replaced or removed the buildings meanwhile, so nothing was saved."


def _save(
    request: HttpRequest, site: Site, layer: BuildingLayer | None, content: bytes = b""
) -> None:
    """Read the site and call this inside one writing()."""
    layers = replace(layers_of(site.surroundings), buildings=layer)
    services.save_surroundings(site, layers, content, by=request.user)


def _is_replaced(request: HttpRequest, layer: BuildingLayer | None) -> bool:
    """Whether the page showed other buildings, with other numbers. If so, the user is told."""
    if layer and not is_outdated(request.POST.get("seen"), layer.digest):
        return False
    messages.warning(request, _REPLACED)
    return True


def _with(by_number: dict[int, Any], number: int, value: Any) -> dict[int, Any]:
    """An empty value takes that building out."""
    return {n: each for n, each in (by_number | {number: value}).items() if each}


def _kept(site: Site) -> Sequence[Building]:
    found = surroundings_of(site.surroundings)
    return found.buildings.each if found and found.buildings else ()


def _area(site: Site) -> "Area | None":
    with suppress(ParseError):
        return area_of(site)
    return None


def _said(site: Site, layer: BuildingLayer | None) -> Json:
    """The form's initial values. `are_all` is cleared if the reach has outgrown that statement."""
    if not layer:
        return {}
    are_all = bool((area := _area(site)) and area.is_within(layer.all_within))
    return {"assumed_height_m": layer.assumed_height_m, "are_all": are_all, "credit": layer.credit}


def _stated(
    site: Site, layer: BuildingLayer, form: BuildingsForm | BuildingFileForm
) -> BuildingLayer:
    circles = layer.all_within
    if not (form.values["are_all"] and (area := _area(site))):
        circles = ()
    elif not area.is_within(circles):
        circles = area.circles
    height_m, credit = form.values["assumed_height_m"], form.values["credit"]
    return replace(layer, assumed_height_m=height_m, credit=credit, all_within=circles)


def _new_numbers(site: Site, old: BuildingLayer | None, file: "BuildingFile") -> dict[int, int]:
    """Maps each corrected building's number to its number in the new file, or to 0.

    Buildings are matched by outline. Two that share one, as a tower and its podium may, get 0.
    """
    if not (corrected := sorted({*old.heights_m, *old.empty}) if old else []):
        return {}
    before, after = [each.outlines for each in _kept(site)], [e.outlines for e in file.footprints]
    shared = {key for each in (before, after) for key, count in Counter(each).items() if count > 1}
    numbers = {key: number for number, key in enumerate(after, 1) if key not in shared}
    return {number: numbers.get(before[number - 1], 0) for number in corrected}


def _located(
    site: Site, some: Sequence[Building]
) -> Iterator[tuple[Building, float, int, tuple[float, float]]]:
    """Each with the distance and bearing of its middle from the site, and its position."""
    from stations.exposure.antenna.plane import Plane  # NumPy is slow to import

    assert site.position
    for each in some:
        longitude, latitude = (
            sum(axis) / len(axis) for axis in zip(*each.outlines[0], strict=True)
        )
        east, north = Plane(*site.position).to_meters((longitude, latitude))[0]
        bearing = round(math.degrees(math.atan2(east, north))) % 360
        yield each, math.hypot(east, north), bearing, (latitude, longitude)


@of_a_located_site
def buildings(request: HttpRequest, site: Site) -> HttpResponse:
    action, error = request.POST.get("action"), ""
    with writing() if action else nullcontext():
        site = get_object_or_404(Site, pk=site.pk)
        layer = layers_of(site.surroundings).buildings
        if action and _is_replaced(request, layer):
            return redirect("surroundings", site.pk)
        form = BuildingsForm(request.POST if action == "save" else None, _said(site, layer))
        if layer and (action == "remove" or form.is_valid()):
            _save(request, site, None if action == "remove" else _stated(site, layer, form))
            messages.success(request, "Removed the buildings." if action == "remove" else "Saved.")
            return redirect("surroundings", site.pk)
    if request.method == "POST" and not action:
        try:
            return redirect("buildings-confirm", site.pk, _read(request, site).pk)
        except ParseError as refusal:
            error = str(refusal)
    page = Paginator(_kept(site), PER_PAGE).get_page(request.GET.get("page"))
    context = {"form": form, "error": error, "page": page, "rows": _located(site, page)}
    context |= area_context(site)
    return render(request, "stations/surroundings/buildings.html", context, status=form.status)


def _read(request: HttpRequest, site: Site) -> Upload:
    from stations.surroundings.building_files import read_buildings  # Shapely is slow to import

    if not (file := request.FILES.get("file")):
        raise ParseError("Choose a file.")
    read = read_buildings(file.name or "", file.read(MOST_BUILDING_BYTES + 1), area_of(site))
    own = {"user_id": request.user.pk, "options": {"buildings": site.pk}}
    with writing():
        Upload.objects.filter(user=request.user.pk or 0, options__buildings=site.pk).only(
            "pk"
        ).delete()
        return Upload.objects.create(**own, name=read.name, content=msgspec.msgpack.encode(read))


def _uploaded(request: HttpRequest, site: Site, pk: int) -> "BuildingFile | None":
    from stations.surroundings.building_files import BuildingFile

    uploads = Upload.objects.filter(user=request.user.pk or 0, options__buildings=site.pk)
    upload = uploads.filter(pk=pk).first()
    return msgspec.msgpack.decode(upload.content, type=BuildingFile) if upload else None


@of_a_located_site
def confirm(request: HttpRequest, site: Site, upload: int) -> HttpResponse:
    if not (file := _uploaded(request, site, upload)):
        messages.warning(request, "That file is no longer kept. Choose it again.")
        return redirect("buildings", site.pk)
    old = layers_of(site.surroundings).buildings
    said = _said(site, old)
    if not (old and old.file == file.name[:120]):  # the stored answers were about another file
        said |= {"are_all": False, "credit": file.credit or said.get("credit", "")}
    form = BuildingFileForm(posted(request), file, old, said)
    if form.is_valid() and request.POST.get("action") == "save":
        layer, content = file.layer(*form.chosen)
        with writing():
            site = get_object_or_404(Site, pk=site.pk)
            if old := layers_of(site.surroundings).buildings:
                new = _new_numbers(site, old, file)
                heights = {new[n]: meters for n, meters in old.heights_m.items() if new[n]}
                empty = {new[n]: why for n, why in old.empty.items() if new[n]}
                layer = replace(layer, heights_m=heights, empty=empty, all_within=old.all_within)
            _save(request, site, _stated(site, layer, form), content)
        messages.success(request, f"Saved the buildings. {file.summary(*form.chosen)}")
        return redirect("surroundings", site.pk)
    names = [*dict.fromkeys(filter(None, [*form.chosen[::2], *file.attributes]))][:8]
    context = {
        "site": site,
        "file": file,
        "form": form,
        "dropped": [str(n) for n, new in _new_numbers(site, old, file).items() if not new],
        "summary": file.summary(*form.chosen),
        "names": names,
        "samples": [[each.numbers.get(name, "") for name in names] for each in file.footprints[:5]],
    }
    return render(request, "stations/surroundings/confirm.html", context)


@of_a_located_site
def correct(request: HttpRequest, site: Site, number: int) -> HttpResponse:
    with writing_if_posted(request) as data:
        site = get_object_or_404(Site, pk=site.pk)
        layer = layers_of(site.surroundings).buildings
        if data is not None and _is_replaced(request, layer):
            return redirect("surroundings", site.pk)
        if not (layer and 0 < number <= layer.count):
            messages.warning(request, "The site has no such building.")
            return redirect("surroundings", site.pk)
        form = BuildingForm(data, layer.heights_m.get(number), layer.empty.get(number, ""))
        if form.is_valid():
            heights = _with(layer.heights_m, number, form.values["height_m"])
            empty = _with(layer.empty, number, form.values["why_empty"])
            if len(empty) <= MOST_EMPTY:
                _save(request, site, replace(layer, heights_m=heights, empty=empty))
                messages.success(request, " ".join([f"Saved building {number}.", *form.notes]))
                return redirect("surroundings", site.pk)
            form.add_error(
                "why_empty",
                f"An exhibit can list {MOST_EMPTY} such buildings. Take the others out of the "
                "file.",
            )
    (row,) = _located(site, _kept(site)[number - 1 : number])
    context = {"site": site, "form": form, "layer": layer, "row": row}
    return render(request, "stations/surroundings/building.html", context, status=form.status)
