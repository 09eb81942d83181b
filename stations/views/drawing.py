"""Drawing a site's places on its plan, with the results following. Only saving stores them."""

import json
from collections.abc import Sequence
from dataclasses import replace

import msgspec
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST

from stations.exposure.antenna.places import Place
from stations.exposure.antenna.plane import Plane
from stations.forms.drawing import Drawing, merged_places
from stations.forms.place import KIND_LABELS
from stations.inputs.differences import field_differences
from stations.inputs.geojson import places_of, stored_text
from stations.inputs.parsers.base import Context, ParseError
from stations.inputs.records import Json
from stations.inputs.vocabulary import FIELDS
from stations.models import Site
from stations.saving import standings
from stations.saving.conflicts import is_outdated
from stations.studied import StudiedSite
from stations.studies import up_to_date
from stations.transactions import writing
from stations.trials import as_saved

from .places import faults_of, of_a_located_site, save_places, saved


@of_a_located_site
def draw(request: HttpRequest, site: Site) -> HttpResponse:
    assert site.position
    drawing, opened = Drawing.of(places_of(site.places), site.position), site.places
    if request.method != "POST":
        return _page(request, site, drawing, opened)
    try:
        drawing = Drawing.from_json(request.POST.get("drawing", ""))
        opened, _ = FIELDS["places"].read(request.POST.get("opened", ""), Context())
        places = drawing.places()
    except ParseError as error:
        return _page(request, site, drawing, opened, faults=[str(error)])
    with writing():
        site = get_object_or_404(Site, pk=site.pk)
        is_crossed = is_outdated(opened, site.places) and stored_text(places) != site.places
        faults = [] if is_crossed else save_places(request, site, places)
    if is_crossed:
        merged = merged_places(places, places_of(opened), places_of(site.places))
        theirs = field_differences({"places": opened}, site.values, ("places",))
        return _page(request, site, Drawing.of(merged, drawing.origin), site.places, theirs=theirs)
    if faults:
        return _page(request, site, drawing, opened, faults=faults)
    return saved(request, site, "Saved the places.")


def _page(
    request: HttpRequest, site: Site, drawing: Drawing, opened: str, **context: object
) -> HttpResponse:
    subject = StudiedSite.from_site(site)
    context |= {
        "site": site,
        "subject": subject,
        "drawing": json.dumps(msgspec.to_builtins(drawing)),
        "opened": opened,
        "antennas": _antennas(subject, Plane(*drawing.origin)),
        "kinds": KIND_LABELS,
        "is_unsaved": request.method == "POST",
    }
    status = 409 if "theirs" in context else 200
    return render(request, "stations/places/draw.html", context, status=status)


def _antennas(subject: StudiedSite, plane: Plane) -> list[Json]:
    return [
        {
            "name": station.values["name"],
            "at": plane.to_meters(position[::-1])[0].tolist(),
            "diameter_m": station.values["diameter_m"] or station.values["major_m"] or 0,
            "azimuths": [limit.azimuth_deg for limit in result.arc if result.keeps_to_its_arc],
        }
        for station in subject.stations
        if (position := (result := station.result).position)
    ]


@require_POST
@of_a_located_site
def live(request: HttpRequest, site: Site) -> HttpResponse:
    try:
        drawing = Drawing.from_json(request.POST.get("drawing", ""))
        faults = faults_of(site, places := drawing.places())
    except ParseError as error:
        faults = [str(error)]
    if faults:
        return render(request, "stations/places/live.html", {"faults": faults})
    subject, plane = _with_places(site, places), Plane(*drawing.origin)
    marks = [
        {"at": plane.to_meters(each.worst_at)[0].tolist(), "complies": each.complies}
        for each in (subject.result.places if subject.stations else ())
    ]
    return render(request, "stations/places/live.html", {"subject": subject, "marks": marks})


def _with_places(site: Site, places: Sequence[Place]) -> StudiedSite:
    stored = up_to_date(standings.active([site.pk]).order_by("sort_key"))
    if tuple(places) == places_of(site.places):
        return StudiedSite.of(site, stored)
    values = site.values
    values["places"] = stored_text(places)
    studied = StudiedSite.together(values, list(as_saved(site, stored, values, {}).values()))
    return replace(studied, unstudied=tuple(s.name for s in stored if not hasattr(s, "study")))
