"""What is found around a site, and bringing in its terrain."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from django.contrib import messages
from django.core.files.uploadedfile import TemporaryUploadedFile, UploadedFile
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe
from msgspec.structs import replace

from stations import services
from stations.display.surroundings import gap_sentences
from stations.forms.shared import posted
from stations.forms.surroundings import TerrainForm
from stations.inputs.parsers.base import ParseError
from stations.inputs.surroundings import TerrainLayer, layers_of
from stations.jobs import running
from stations.jobs.progress import progress_page
from stations.models import Site
from stations.saving import standings
from stations.studied import StudiedSite
from stations.studies import up_to_date
from stations.transactions import writing

from .places import of_a_located_site

if TYPE_CHECKING:
    from stations.surroundings.area import Area

HITS_PER_PAGE = 10


def area_of(site: Site) -> "Area":
    """Raises ParseError."""
    from stations.surroundings.area import Area  # NumPy is slow to import

    stations = up_to_date(standings.active([site.pk]))
    return Area.of(
        site.position, [each.study.result for each in stations if hasattr(each, "study")]
    )


def area_context(site: Site) -> dict[str, object]:
    """The context for the text that says which area to download."""
    try:
        return {"site": site, "area": area_of(site), "layers": layers_of(site.surroundings)}
    except ParseError as error:
        return {"site": site, "no_area": str(error), "layers": layers_of(site.surroundings)}


@contextmanager
def on_disk(files: Sequence["UploadedFile[bytes]"]) -> Iterator[list[tuple[str, Path]]]:
    """Yields each upload's name and path, after writing out any that Django kept in memory."""
    with tempfile.TemporaryDirectory() as folder:
        found = []
        for number, file in enumerate(files):
            if isinstance(file, TemporaryUploadedFile):
                path = Path(file.temporary_file_path())
            else:
                (path := Path(folder, str(number))).write_bytes(file.read())
            found.append((file.name or "", path))
        yield found


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    site = get_object_or_404(Site, pk=pk)
    is_quick = standings.is_quick(standings.active([pk]).count(), site.places, site.surroundings)
    is_waiting = not is_quick and standings.waiting().filter(site=site).exists()
    job = running.find("sums", running.EVERYTHING) if is_waiting else None
    note = "Its terrain and buildings are being searched. Until then it has no verdict."
    if waiting := progress_page(request, job, title=f"Checking {site.name}", note=note):
        return waiting
    subject = StudiedSite.from_site(site)
    context = area_context(site) | {
        "subject": subject,
        "tries_ways": is_quick or "ways" in request.GET,
    }
    if around := subject.around:
        context["gaps"] = gap_sentences(around.found, around.layers)
        context["page"] = Paginator(around.found.hits, HITS_PER_PAGE).get_page(
            request.GET.get("page")
        )
    return render(request, "stations/surroundings/page.html", context)


@of_a_located_site
def terrain(request: HttpRequest, site: Site) -> HttpResponse:
    stored = layers_of(site.surroundings).terrain
    form, files = TerrainForm(posted(request), stored), request.FILES.getlist("file")
    error = ""
    if request.POST.get("action") == "remove":
        _save(request, site.pk, None)
        messages.success(request, "Removed the terrain.")
        return redirect("surroundings", site.pk)
    if form.is_valid():
        try:
            if files:
                _bring_in(request, site, files, form)
            elif stored and form.values["unit"] in ("auto", stored.unit):
                _save(request, site.pk, replace(stored, credit=form.values["credit"]))
            else:
                raise ParseError("Choose the files.")
            return redirect("surroundings", site.pk)
        except ParseError as refusal:
            error = str(refusal)
    context = area_context(site) | {"form": form, "error": error}
    return render(request, "stations/surroundings/terrain.html", context)


def _bring_in(
    request: HttpRequest, site: Site, files: Sequence["UploadedFile[bytes]"], form: TerrainForm
) -> None:
    from stations.surroundings.terrain_files import read_terrain  # GDAL is slow to import

    with on_disk(files) as paths:
        read = read_terrain(
            paths, area_of(site), form.values["unit"].replace("auto", ""), site.ground_elevation_m
        )
    # Use a newly typed credit, else the new files' own, else the old one.
    is_typed = form.values["credit"] != form.initial["credit"]
    credit = form.values["credit"] if is_typed else read.layer.credit or form.values["credit"]
    _save(request, site.pk, replace(read.layer, credit=credit), read.content)
    messages.success(request, " ".join(["Saved the terrain.", *read.notices]))


def _save(request: HttpRequest, pk: int, layer: TerrainLayer | None, content: bytes = b"") -> None:
    with writing():
        site = get_object_or_404(Site, pk=pk)
        layers = replace(layers_of(site.surroundings), terrain=layer)
        services.save_surroundings(site, layers, content, by=request.user)
