"""A station's validated inputs as plain values, apart from any form, file or table."""

import dataclasses
import hashlib
import json
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

from .exposure import BandInput, StationInput
from .vocabulary import SITE_NAMES

Values = dict[str, Any]

_CALCULATED_FROM = [
    field.name
    for field in dataclasses.fields(StationInput)
    if field.name not in ("bands", "measures")
]


def digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()


@dataclass(frozen=True)
class Record:
    values: Values  # the site's fields and the station's
    bands: tuple[Values, ...]

    @property
    def site_values(self) -> Values:
        return {name: self.values[name] for name in SITE_NAMES}

    @property
    def key(self) -> tuple[str, str]:
        return self.values["site"], self.values["name"]

    @property
    def measures(self) -> tuple[str, ...]:
        return tuple(self.values["measures"].split())

    @cached_property
    def fingerprint(self) -> str:
        return digest(self.as_json())

    def as_json(self) -> Values:
        return {**self.values, "bands": list(self.bands)}

    @classmethod
    def from_json(cls, data: Values) -> Self:
        return cls({key: data[key] for key in data if key != "bands"}, tuple(data["bands"]))

    def as_input(self) -> StationInput:
        return StationInput(
            bands=tuple(BandInput(**band) for band in self.bands),
            measures=self.measures,
            **{name: self.values[name] for name in _CALCULATED_FROM},
        )
