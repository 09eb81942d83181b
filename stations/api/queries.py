"""A list's query: the inventory's filters and order, and the page."""

from collections.abc import Iterable

from django.db.models import QuerySet
from django.http import QueryDict
from ninja import Field, Schema

from stations.exposure.antenna.refusals import Refusal
from stations.forms.filters import SORTS, StationFilter, view_of
from stations.inputs.parsers.base import quote
from stations.inputs.records import Json
from stations.inputs.vocabulary import LINE_LENGTH
from stations.listing import holding
from stations.models import Site, Station

from .errors import InvalidError

PAGE_SIZE = 100
MAX_STATIONS = 500
MAX_SITES = 100
MAX_OFFSET = 10**9


class StationPage(Schema):
    limit: int = Field(PAGE_SIZE, ge=1, le=MAX_STATIONS)
    offset: int = Field(0, ge=0, le=MAX_OFFSET)


class SitePage(Schema):
    limit: int = Field(PAGE_SIZE, ge=1, le=MAX_SITES)
    offset: int = Field(0, ge=0, le=MAX_OFFSET)


def _parameter(name: str, description: str, choices: Iterable[str] = ()) -> Json:
    schema = {"enum": values} if (values := list(choices)) else {"maxLength": LINE_LENGTH}
    described = {"in": "query", "name": name, "description": description}
    return described | {"schema": {"type": "string", **schema}}


STATION_PARAMETERS = [
    *(
        _parameter(
            name,
            f"The inventory’s filter “{each.label}”.",
            (value for value, _ in each.extra.get("choices", ())),
        )
        for name, each in StationFilter.base_filters.items()
    ),
    _parameter("sort", "A minus reverses it.", (sign + by for by in SORTS for sign in ("", "-"))),
]
SITE_PARAMETERS = [_parameter("q", "Searches as the list of sites does.")]


def _check(query: QueryDict, parameters: list[Json]) -> None:
    """Refuses unknown or bad parameters. Ignoring one would silently give the wrong stations."""
    schemas = {each["name"]: each["schema"] for each in parameters} | {"limit": {}, "offset": {}}
    refused = []
    for name, texts in query.lists():
        text = str(texts[0])
        if name not in schemas:
            message = f"There is no such parameter. Use: {', '.join(schemas)}."
        elif len(texts) > 1:
            message = "Give this once."
        elif text and text not in (choices := schemas[name].get("enum", [text])):
            message = f"{quote(text)} is not one of: {', '.join(choices)}."
        elif "\0" in text or len(text) > LINE_LENGTH:
            message = f"Give up to {LINE_LENGTH} characters, without a NUL."
        else:
            continue
        refused.append(Refusal(name, message))
    if refused:
        raise InvalidError(refused)


def selected_stations(query: QueryDict) -> QuerySet[Station]:
    _check(query, STATION_PARAMETERS)
    selection, stations = view_of(query)
    if selection.errors:
        raise InvalidError(Refusal(name, " ".join(why)) for name, why in selection.errors.items())
    return stations


def selected_sites(query: QueryDict) -> QuerySet[Site]:
    _check(query, SITE_PARAMETERS)
    sites = Site.objects.select_related("verdict").filter(holding(query.get("q", "").strip()))
    return sites.order_by("sort_key", "pk")
