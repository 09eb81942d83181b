"""Stations and sites as JSON. Any number of them takes the same few queries."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest, JsonResponse
from django.urls import reverse

from stations.display.summaries import site_summary, station_summary
from stations.inputs.records import Json, digest
from stations.models import Site, Station
from stations.signals import cautions_wanted
from stations.studied import StudiedSite
from stations.studies import up_to_date

from .values import json_of


def respond(data: Json, status: int = 200, fingerprint: str = "") -> JsonResponse:
    response = JsonResponse(data, status=status, json_dumps_params={"allow_nan": False})
    if fingerprint:
        response["ETag"] = f'"{fingerprint}"'
    if status == 201:
        response["Location"] = data["links"]["self"]
    return response


def site_tag(site: Site) -> str:
    """The site's ETag. It covers only the site's own fields, which are all that a PATCH changes."""
    return digest(site.values)


def stations_json(request: HttpRequest, stations: Sequence[Station]) -> list[Json]:
    """The stations come from up_to_date()."""
    revisions = _revisions(request, "station", stations)
    items = []
    for station in stations:
        record, study = station.record(), getattr(station, "study", None)
        links = _links(request, "station", station.pk, has_exhibit=study is not None)
        items.append(
            {
                "id": station.pk,
                **json_of(record.values),
                "bands": record.bands,
                "results": station_summary(record, study.result) if study else None,
                "links": links | {"site": _url(request, "api:site", station.site_id)},
                "revisions": revisions[station.pk],
            }
        )
    return items


def sites_json(request: HttpRequest, sites: Sequence[Site]) -> list[Json]:
    revisions, stations = _revisions(request, "site", sites), defaultdict(list)
    for station in up_to_date(Station.objects.filter(site__in=sites).order_by("sort_key")):
        stations[station.site_id].append(station)
    items = []
    for site in sites:
        own = stations[site.pk]
        results = _site_results(StudiedSite.of(site, own))
        items.append(
            {
                "id": site.pk,
                **json_of(site.values),
                "stations": [{"id": s.pk, "name": s.name, "status": s.status} for s in own],
                "results": results,
                "links": _links(request, "site", site.pk, has_exhibit=results is not None),
                "revisions": revisions[site.pk],
            }
        )
    return items


def _site_results(subject: StudiedSite) -> Json | None:
    if not subject.stations:
        return None
    summary = site_summary(subject.values["site"], subject.result, subject.station_names)
    return summary | {"compliant": subject.compliant, "standing": subject.standing}


def _url(request: HttpRequest, route: str, pk: int) -> str:
    return request.build_absolute_uri(reverse(route, args=[pk]))


def _links(request: HttpRequest, kind: str, pk: int, *, has_exhibit: bool) -> Json:
    return {
        "self": _url(request, f"api:{kind}", pk),
        "page": _url(request, kind, pk),
        "pdf": _url(request, f"api:{kind}-exhibit", pk) if has_exhibit else None,
    }


def _revisions(request: HttpRequest, kind: str, owners: Sequence[Any]) -> dict[int, list[Json]]:
    # `stations` may not import `reports`.
    model: Any = Station._meta.get_field("revisions").related_model
    issued = model.objects.for_cautions().filter(**{f"{kind}__in": owners})
    cautions: Any = cautions_wanted.send(model, revisions=issued)[0][1]
    found = defaultdict(list)
    for revision in issued:
        found[getattr(revision, f"{kind}_id")].append(
            {
                "number": revision.number,
                "state": revision.state,
                "cautions": cautions[revision.pk].codes,
                "issued_at": revision.issued_at,
                "issued_by": revision.issued_by,
                "sha256": revision.sha256,
                "pdf": _url(request, "api:revision-pdf", revision.pk),
            }
        )
    return found
