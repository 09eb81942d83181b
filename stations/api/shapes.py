"""The schema of the stations and sites that the API gives."""

from collections.abc import Iterable
from datetime import datetime
from typing import Annotated, Any

from pydantic import BaseModel, WithJsonSchema, create_model
from pydantic import Field as Key

from stations.inputs.fields import Field
from stations.inputs.parsers.words import Choice
from stations.inputs.records import Json
from stations.inputs.vocabulary import BAND_FIELDS, SITE_FIELDS, STATION_FIELDS

from .results import SiteResults, StationResults
from .values import description, json_type


def _schema(field: Field) -> Json:
    may_be_null = field.is_places or (field.default is None and field.name != "frequency_mhz")
    own = json_type(field)
    schema = {"type": [own, "null"] if may_be_null else own, "description": description(field)}
    return schema | (
        {"enum": list(field.parser.labels)} if isinstance(field.parser, Choice) else {}
    )


def _keys(fields: Iterable[Field]) -> Json:
    return {field.name: (Annotated[Any, WithJsonSchema(_schema(field))], ...) for field in fields}


class Revision(BaseModel):
    number: int
    state: str = Key(
        description="Such as `pending`, `approved`, `returned`, `withdrawn` or `superseded`."
    )
    cautions: list[str] = Key(description="Codes of the reasons not to send it as it is.")
    issued_at: datetime
    issued_by: str
    sha256: str = Key(description="Of the PDF.")
    pdf: str = Key(description="The address of the bytes that were issued.")


class Links(BaseModel):
    self: str
    page: str = Key(description="For a person who is signed in.")
    pdf: str | None = Key(description="The current exhibit. Null without results.")


class StationLinks(Links):
    site: str


class SiteStation(BaseModel):
    id: int
    name: str
    status: str


Band: Any = create_model("Band", **_keys(BAND_FIELDS))
_REVISIONS = (list[Revision], Key(description="The newest first."))

Station: Any = create_model(
    "Station",
    id=(int, ...),
    **_keys(SITE_FIELDS + STATION_FIELDS),
    bands=(list[Band], ...),
    results=(StationResults | None, Key(description="Null without a band.")),
    links=(StationLinks, ...),
    revisions=_REVISIONS,
)
Site: Any = create_model(
    "Site",
    id=(int, ...),
    **_keys(SITE_FIELDS),
    stations=(list[SiteStation], ...),
    results=(SiteResults | None, Key(description="Null without a station to add up.")),
    links=(Links, ...),
    revisions=_REVISIONS,
)
_COUNT = (int, Key(description="Of all that match, on every page."))
StationList = create_model("StationList", count=_COUNT, items=(list[Station], ...))
SiteList = create_model("SiteList", count=_COUNT, items=(list[Site], ...))
