from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Query, Router

from stations import services
from stations.display.summaries import station_summary
from stations.models import Station, Study
from stations.saving.sites import named_site
from stations.studies import current_study, each_up_to_date, up_to_date
from stations.transactions import writing
from stations.trials import trial

from . import shapes
from .access import IF_MATCH, Token, refuse_stale
from .bodies import StationBody
from .errors import answers
from .queries import STATION_PARAMETERS, StationPage, selected_stations
from .reading import station_record, trial_record
from .results import StationResults
from .writing import respond, stations_json

router = Router(tags=["Stations"])


@router.get(
    "/stations/",
    response=answers({200: shapes.StationList}, 422),
    url_name="stations",
    openapi_extra={"parameters": STATION_PARAMETERS},
)
def list_stations(request: HttpRequest, page: Query[StationPage]) -> HttpResponse:
    """With the filters and the order of the inventory. An unknown one is an error."""
    matching = selected_stations(request.GET)
    listed = each_up_to_date(matching[page.offset : page.offset + page.limit])
    items = stations_json(request, list(listed))
    return respond({"count": matching.count(), "items": items})


@router.post(
    "/stations/",
    response=answers({201: shapes.Station}, 400, 403, 422),
    url_name="stations",
    auth=Token("stations.add_station"),
)
def create_station(request: HttpRequest, body: StationBody) -> HttpResponse:
    """A new name in `site` creates the site. A known site keeps the details that it has."""
    with writing():
        return _one(request, _save(request, body, None), 201)


@router.get("/stations/{int:id}/", response=answers({200: shapes.Station}, 404), url_name="station")
def read_station(request: HttpRequest, id: int) -> HttpResponse:
    """The ETag stands for its fields, its site’s and its bands."""
    return _one(request, id, study=current_study(id))  # which adds its site up, if need be


@router.patch(
    "/stations/{int:id}/",
    response=answers({200: shapes.Station}, 400, 403, 404, 412, 422),
    url_name="station",
    auth=Token("stations.change_station"),
    openapi_extra=IF_MATCH,
)
def change_station(request: HttpRequest, id: int, body: StationBody) -> HttpResponse:
    """An absent field stays as it is, and `bands` replaces every band.

    A field of the site changes it for all its stations. Another name in `site` moves the station.
    """
    with writing():
        station = get_object_or_404(Station, pk=id)
        refuse_stale(request, station.record().edit_tag)
        return _one(request, _save(request, body, station))


@router.delete(
    "/stations/{int:id}/",
    response=answers({204: None}, 403, 404, 409, 412),
    url_name="station",
    auth=Token("stations.delete_station"),
    openapi_extra=IF_MATCH,
)
def delete_station(request: HttpRequest, id: int) -> HttpResponse:
    """For admins. A station with issued revisions can only be retired."""
    with writing():
        station = get_object_or_404(Station, pk=id)
        refuse_stale(request, station.record().edit_tag)
        services.delete(station, by=request.user, source="api")
    return HttpResponse(status=204)


@router.post("/calculate/", response=answers({200: StationResults}, 400, 422), url_name="calculate")
def calculate_station(request: HttpRequest, body: StationBody) -> HttpResponse:
    """Stores nothing, and needs no names.

    A known site supplies the site fields left out, and the station is judged as if saved there.
    """
    record = trial_record(body)
    site = named_site(record.key[0])
    pk = Station.objects.filter(site=site, name=record.key[1]).values_list("pk", flat=True).first()
    return respond(station_summary(record, trial(site, pk, record, quick=False).result))


def _save(request: HttpRequest, body: StationBody, station: Station | None) -> int:
    # Unlike the form, this queues no PDF: a program may enter thousands, and want none.
    records = [(station.pk if station else None, station_record(body, station))]
    (pk,) = services.save_stations(records=records, by=request.user, source="api")
    return pk


def _one(
    request: HttpRequest, pk: int, status: int = 200, study: Study | None = None
) -> HttpResponse:
    if not (found := up_to_date(Station.objects.filter(pk=pk))):
        raise Http404
    if study and study.fingerprint == found[0].record().fingerprint:
        found[0].study = study
    return respond(stations_json(request, found)[0], status, found[0].record().edit_tag)
