"""A station's validated inputs as plain values, apart from any form, file or table."""

import dataclasses
import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self, cast

from stations.exposure import BandInput, StationInput
from stations.exposure.antenna.measures import GUARDS

from .geojson import places_of
from .vocabulary import (
    BAND_NAMES,
    FIELDS,
    SITE_NAMES,
    STATION_NAMES,
    BandValues,
    OwnValues,
    SiteValues,
    StationValues,
)

Values = Mapping[str, Any]  # any fields, for code that goes through them by name
Json = dict[str, Any]

_CALCULATED_FROM = tuple(
    field.name
    for field in dataclasses.fields(StationInput)
    if field.name not in ("bands", "measures", "places", "has_surroundings")
)

# The fields of the first release, which every stored fingerprint digests. Never change this list.
_FIRST_FIELDS = """
    site street city county state latitude longitude datum ground_elevation_m survey
    name applicant contact call_sign file_number manufacturer model status station_latitude
    station_longitude antenna_type shape diameter_m major_m minor_m subreflector_diameter_m
    feed_diameter_m feed_side_m min_elevation_deg arc_east_deg arc_west_deg center_height_m
    object_height_m public_distance_m measures uncontrolled_notes controlled_notes exhibit_label
    prepared_by study_date surface_factor far_field_rule distance_rule simultaneous
    frequency_mhz gain_dbi efficiency power_w line_loss_db carriers duty_cycle radome_loss_db
    wavelength_m schedule_b_power_w schedule_b_eirp_dbw
"""
FIRST_NAMES = tuple(_FIRST_FIELDS.split())
_ALWAYS_DIGESTED = frozenset(FIRST_NAMES)
LATER_NAMES = tuple(name for name in FIELDS if name not in _ALWAYS_DIGESTED)
SITE_KEYS = (*SITE_NAMES, "surroundings")


def _default(name: str) -> Any:
    return "" if name == "surroundings" else FIELDS[name].default


def _digested(values: Values) -> Json:
    """A field added after the first release counts only once set, so old fingerprints hold."""
    return {
        name: value
        for name, value in values.items()
        if name in _ALWAYS_DIGESTED or value != _default(name)
    }


def _complete(given: Values, names: tuple[str, ...]) -> Json:
    """Stored inputs outlive releases, so they may lack a field that was added since."""
    return {name: given.get(name, _default(name)) for name in names}


def site_values_of(given: Values) -> SiteValues:
    return cast(SiteValues, _complete(given, SITE_KEYS))


def digest(data: object) -> str:
    return hashlib.sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()


def site_fingerprint(stations: Iterable[str]) -> str:
    """From the fingerprint of each station that is not retired, or its name if it has no study."""
    return digest(sorted(stations))


def neighbors_key(exposure_keys: Iterable[str]) -> str:
    """A digest of the other stations in a station's site sum. Empty if there are none."""
    keys = sorted(exposure_keys)
    return digest(keys) if keys else ""


def given(values: Values) -> Json:
    return {name: value for name, value in values.items() if value != _default(name)}


@dataclass(frozen=True)
class Record:
    values: StationValues
    bands: tuple[BandValues, ...]

    @classmethod
    def of(cls, values: Values, bands: Iterable[Values] = ()) -> Self:
        """From values that were gathered by name. A field that is absent has its default."""
        return cls(
            cast(StationValues, _complete(values, SITE_KEYS + STATION_NAMES)),
            tuple(cast(BandValues, _complete(band, BAND_NAMES)) for band in bands),
        )

    @classmethod
    def from_json(cls, data: Json) -> Self:
        return cls.of(data, data["bands"])

    def at_site(self, site: SiteValues) -> Self:
        return type(self)({**self.values, **site}, self.bands)

    @property
    def site_values(self) -> SiteValues:
        return site_values_of(self.values)

    @property
    def own_values(self) -> OwnValues:
        return cast(OwnValues, _complete(self.values, STATION_NAMES))

    @property
    def key(self) -> tuple[str, str]:
        return self.values["site"], self.values["name"]

    @property
    def measures(self) -> tuple[str, ...]:
        return tuple(self.values["measures"].split())

    def expiring(self, day: str | None) -> Self:
        if day == self.values["license_expires"]:
            return self
        return type(self)({**self.values, "license_expires": day}, self.bands)

    @property
    def exhibited(self) -> Self:
        """As a study and a revision hold it: the license's date is no part of the exhibit."""
        return self.expiring(None)

    @cached_property
    def fingerprint(self) -> str:
        """A digest of every input that enters the exhibit."""
        bands = list(map(_digested, self.bands))
        return digest(_digested(self.exhibited.values) | {"bands": bands})

    @property
    def edit_tag(self) -> str:
        """A digest of all that a save can overwrite. Forms and the API's ETag carry it."""
        day = self.values["license_expires"]
        return digest([self.fingerprint, day]) if day else self.fingerprint

    @property
    def exposure_key(self) -> str:
        """A digest of the inputs that affect the site's sums. The station's name is not one."""
        own = {name: value for name, value in self.own_values.items() if name in _CALCULATED_FROM}
        guards = sorted(GUARDS.intersection(self.measures))
        return digest([given(own), guards, *map(given, self.bands)])

    @property
    def is_in_sums(self) -> bool:
        return bool(self.bands) and self.values["status"] != "retired"

    def as_json(self) -> Json:
        return {**self.values, "bands": list(self.bands)}

    def as_input(self) -> StationInput:
        return StationInput(
            bands=tuple(BandInput(**band) for band in self.bands),
            measures=self.measures,
            places=places_of(self.values["places"]),
            has_surroundings=bool(self.values["surroundings"]),
            **_complete(self.values, _CALCULATED_FROM),
        )


def differ_in_exhibit(before: Json, after: Json) -> bool:
    """Whether two sets of a station's inputs, as the log holds them, differ in the exhibit."""
    return Record.from_json(before).exhibited != Record.from_json(after).exhibited
