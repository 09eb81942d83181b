"""Drawing a site's places on its plan, with the results following. Only saving stores them."""

import json
from collections.abc import Sequence
from dataclasses import replace
from urllib.parse import urlsplit

import msgspec
from csp.decorators import csp_update
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_POST

from stations import services
from stations.exposure.antenna.places import Place
from stations.exposure.antenna.plane import Plane
from stations.forms.drawing import Drawing, merged_places
from stations.forms.place import KIND_LABELS
from stations.inputs.differences import field_differences
from stations.inputs.geojson import places_of, stored_text
from stations.inputs.parsers.base import Context, ParseError
from stations.inputs.records import Json, Record, digest
from stations.inputs.vocabulary import FIELDS
from stations.models import Backdrop, Site, Station
from stations.saving import standings
from stations.saving.conflicts import is_outdated
from stations.studied import StudiedSite
from stations.studies import up_to_date, with_inputs
from stations.transactions import writing
from stations.trials import as_saved

from .places import faults_of, of_a_located_site, save_places, saved

MOST_BUILDINGS_DRAWN = 2000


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
        faults = [] if is_crossed else _save(request, site, drawing, places)
    if is_crossed:
        merged = merged_places(places, places_of(opened), places_of(site.places))
        theirs = field_differences({"places": opened}, site.values, ("places",))
        drawing = replace(Drawing.of(merged, drawing.origin), moved=drawing.moved)
        return _page(request, site, drawing, site.places, theirs=theirs)
    if faults:
        return _page(request, site, drawing, opened, faults=faults)
    return saved(request, site, "Saved the plan." if drawing.moved else "Saved the places.")


def _save(request: HttpRequest, site: Site, drawing: Drawing, places: Sequence[Place]) -> list[str]:
    """Stores the places and moved antennas, or returns the reasons why it cannot."""
    if drawing.moved and not request.user.has_perm("stations.change_station"):
        raise PermissionDenied
    try:
        moves = drawing.moves(with_inputs(site.stations.all()))
    except ParseError as error:
        return [str(error)]
    now = _positions(site)
    is_moved = any(record != Station.objects.get(pk=pk).record() for pk, record in moves.items())
    if is_moved and is_outdated(request.POST.get("positions", now), now):
        return [
            "Someone else has moved an antenna meanwhile. Yours are shown where you left them. "
            "Save again to put them there."
        ]
    if not (faults := save_places(request, site, places)) and moves:
        site.refresh_from_db()
        records = [(pk, record.at_site(site.values)) for pk, record in moves.items()]
        services.save_stations(records=records, by=request.user, source="form")
    return faults


def _positions(site: Site) -> str:
    own = site.stations.order_by("pk").values_list("pk", "station_latitude", "station_longitude")
    return digest(str([each for each in own if each[1] is not None]))


def _page(
    request: HttpRequest, site: Site, drawing: Drawing, opened: str, **context: object
) -> HttpResponse:
    subject = StudiedSite.from_site(site)
    context |= {
        "site": site,
        "subject": subject,
        "drawing": json.dumps(msgspec.to_builtins(drawing)),
        "opened": opened,
        "positions": _positions(site),
        "antennas": _antennas(subject, Plane(*drawing.origin)),
        "buildings": _buildings(subject, Plane(*drawing.origin)),
        "backdrop": Backdrop.objects.filter(site=site).defer("jpeg").first(),
        "tiles": (tiles := _tiles()),
        "kinds": KIND_LABELS,
        "is_unsaved": request.method == "POST",
    }
    status = 409 if "theirs" in context else 200
    page = render(request, "stations/places/draw.html", context, status=status)
    if tiles:  # only this page may show pictures from there
        csp_update({"img-src": [tiles["source"]]})(lambda request: page)(request)
    return page


def _tiles() -> dict[str, str]:
    if not settings.TILE_URL:
        return {}
    parts = urlsplit(settings.TILE_URL.replace("{s}", "*"))
    host = parts.netloc.rpartition("@")[2]
    name = "the U.S. Geological Survey" if settings.TILE_URL == settings.USGS_TILE_URL else host
    source = f"{parts.scheme}://{host}" if parts.scheme else host or "'self'"
    return {
        "address": settings.TILE_URL,
        "name": name.removeprefix("*.") or "this server",
        "source": source,
    }


def _buildings(subject: StudiedSite, plane: Plane) -> list[Json]:
    """The nearest ones."""
    found = subject.around.surroundings.buildings if subject.around else None
    return [
        {"number": each.number, "corners": plane.to_meters(outline).round(2).tolist()}
        for each in (found.each[:MOST_BUILDINGS_DRAWN] if found else ())
        for outline in each.outlines
    ]


def _antennas(subject: StudiedSite, plane: Plane) -> list[Json]:
    return [
        {
            "id": station.pk,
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
        stored = up_to_date(standings.active([site.pk]).order_by("sort_key"))
        moves = drawing.moves(stored)
    except ParseError as error:
        faults = [str(error)]
    if faults:
        return render(request, "stations/places/live.html", {"faults": faults})
    subject, plane = _as_drawn(site, stored, places, moves), Plane(*drawing.origin)
    marks = [
        {"at": plane.to_meters(each.worst_at)[0].tolist(), "complies": each.complies}
        for each in (subject.result.places if subject.stations else ())
    ]
    over = [hit.building for hit in subject.around.found.hits] if subject.around else []
    context = {"subject": subject, "marks": marks, "over": over, "has_moves": bool(moves)}
    context["lapses"] = not site.survey_lapsed and any(
        each.values["survey_lapsed"] for each in subject.stations
    )
    return render(request, "stations/places/live.html", context)


def _as_drawn(
    site: Site, stored: Sequence[Station], places: Sequence[Place], moves: dict[int, Record]
) -> StudiedSite:
    if tuple(places) == places_of(site.places) and not moves:
        return StudiedSite.of(site, stored)
    values = site.values
    values["places"] = stored_text(places)
    studied = StudiedSite.together(
        values, list(as_saved(site, stored, values, dict(moves.items())).values())
    )
    return replace(studied, unstudied=tuple(s.name for s in stored if not hasattr(s, "study")))
