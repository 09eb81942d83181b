"""The stations and sites that a program sends. Their keys follow from the vocabulary."""

from collections.abc import Iterable
from functools import partial
from typing import Annotated, Any, ClassVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    WithJsonSchema,
    create_model,
    model_validator,
)
from pydantic import Field as Key

from stations.exposure.antenna.refusals import MAX_BANDS
from stations.inputs.fields import Field
from stations.inputs.records import Json
from stations.inputs.vocabulary import BAND_FIELDS, SITE_FIELDS, STATION_FIELDS

from .values import checked, description, json_type

EXAMPLE: Json = {
    "site": "Mesa",
    "name": "2.4 m Ku-band",
    "diameter_m": "240 cm",
    "measures": "signs access_control training shutdown",
    "bands": [{"frequency_mhz": "14.25 GHz", "gain_dbi": 49, "power_w": 100}],
}


class Body(BaseModel):
    model_config = ConfigDict(extra="forbid")
    read_only: ClassVar[tuple[str, ...]] = ("id", "results", "links", "revisions", "stations")

    @model_validator(mode="before")
    @classmethod
    def printable_keys(cls, data: Any) -> Any:
        """Escapes unprintable keys, so that an error message can name them."""
        if not isinstance(data, dict):
            return data
        return {key if key.isprintable() else ascii(key): value for key, value in data.items()}

    def given(self) -> Json:
        """The fields that were sent, less `bands` and what is read-only."""
        names = self.model_fields_set - {"bands", *self.read_only}
        return {name: getattr(self, name) for name in names}


def _no_default(schema: Json) -> None:
    """Keeps `default: null` out of the schema, since omitting a key differs from sending null."""
    schema.pop("default", None)


def _key(annotation: Any, schema: Json) -> tuple[Any, Any]:
    return Annotated[annotation, WithJsonSchema(schema)], Key(None, json_schema_extra=_no_default)


def _keys(fields: Iterable[Field]) -> Json:
    return {
        field.name: _key(
            Annotated[Any, AfterValidator(partial(checked, field))],
            {
                "type": list(dict.fromkeys([json_type(field), "string", "null"])),
                "description": description(field),
            },
        )
        for field in fields
    }


def _ignored(*names: str) -> Json:
    """Keys that are accepted and ignored, so that a GET's answer can be sent back."""
    return {name: _key(Any, {"description": "Read-only, and ignored here."}) for name in names}


BandBody = create_model("BandBody", __base__=Body, **_keys(BAND_FIELDS))
_Bands: Any = list[BandBody]  # type: ignore[valid-type]


class SiteBody(
    create_model(  # type: ignore[misc]
        "SiteKeys", __base__=Body, **_keys(SITE_FIELDS), **_ignored(*Body.read_only)
    )
):
    """A number is in its field’s unit, a string is read as the form reads it, and null resets."""

    model_config = ConfigDict(
        json_schema_extra={
            "examples": [{"site": "Ridge", "latitude": "39 9 43.2 N", "longitude": -119.7624}]
        }
    )


class StationBody(
    create_model(  # type: ignore[misc]
        "StationKeys",
        __base__=Body,
        **_keys(SITE_FIELDS + STATION_FIELDS),
        **_ignored("id", "results", "links", "revisions"),
    )
):
    """A number is in its field’s unit, a string is read as the form reads it, and null resets."""

    model_config = ConfigDict(json_schema_extra={"examples": [EXAMPLE]})

    bands: _Bands = Key(
        default_factory=list,
        max_length=MAX_BANDS,
        description="Every band, each one whole. In a PATCH they replace the stored ones.",
    )

    def given_bands(self) -> list[Json] | None:
        return [band.given() for band in self.bands] if "bands" in self.model_fields_set else None
