"""One change to make to many stations, and the form that asks for it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django import forms

from stations.inputs.parsers.base import Context
from stations.inputs.records import Json, Record, Values
from stations.inputs.validation import Reading, read_station
from stations.inputs.vocabulary import BAND_FIELDS, BAND_NAMES, FIELDS, STATION_FIELDS
from stations.listing import BAND_EDGES, band_name

from .declared import DeclaredForm

MODES = {"add": "Add these", "remove": "Remove these", "replace": "Replace all with these"}

# What can be chosen: its label, and its fields. A station has both arc limits or neither.
_OWN = {f.name: (f.label, (f.name,)) for f in STATION_FIELDS if f.name != "name"} | {
    "arc": ("Arc, both limits", ("arc_east_deg", "arc_west_deg")),
    "position": ("Antenna latitude and longitude", ("station_latitude", "station_longitude")),
}
_OF_A_BAND = {f.name: (f.label, (f.name,)) for f in BAND_FIELDS}
EDITABLE: dict[str, tuple[str, tuple[str, ...]]] = {**_OWN, **_OF_A_BAND}
FIELD_CHOICES = {
    group: sorted(((key, label) for key, (label, _) in each.items()), key=lambda pair: pair[1])
    for group, each in (("Of the station", _OWN), ("Of a band", _OF_A_BAND))
}


@dataclass(frozen=True)
class FieldEdit:
    texts: Mapping[str, str]  # by field: all of a station, or all of a band
    band: str = ""  # such as "Ku". Empty for every band
    mode: str = "replace"  # for the measures

    @property
    def is_of_a_band(self) -> bool:
        return next(iter(self.texts)) in BAND_NAMES

    def reaches(self, band: Values) -> bool:
        return self.is_of_a_band and self.band in ("", band_name(band["frequency_mhz"]))

    def applied_to(self, record: Record) -> Reading:
        texts = {} if self.is_of_a_band else dict(self.texts)
        if self.mode != "replace":
            named = set(FIELDS["measures"].read(texts["measures"], Context())[0].split())
            own = set(record.measures)
            texts["measures"] = " ".join(own | named if self.mode == "add" else own - named)
        bands = [self.texts if self.reaches(band) else {} for band in record.bands]
        return read_station(texts, bands, record)


class FieldEditForm(DeclaredForm):
    """`chosen` is a key of EDITABLE. `earlier` is an edit of it to start from."""

    edit: FieldEdit

    def __init__(self, data: Any, chosen: str, earlier: Json | None = None) -> None:
        self.chosen, (self.label, self.names) = chosen, EDITABLE[chosen]
        initial = earlier | earlier["texts"] if earlier else {"mode": "add"}
        super().__init__(data, {name: FIELDS[name] for name in self.names}, initial)
        if chosen in _OF_A_BAND:
            self.fields["band"] = forms.ChoiceField(
                label="Bands to change",
                help_text="Where a station has several that match, each gets this value.",
                choices=[("", "Every band"), *((n, f"Only {n} bands") for n in BAND_EDGES)],
                required=False,
            )
        if chosen == "measures":
            self.fields["mode"] = forms.ChoiceField(label="Change", choices=list(MODES.items()))

    @property
    def value_boxes(self) -> list[forms.BoundField]:
        return [self[name] for name in self.names]

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        values = self.read(self.names, needed={"frequency_mhz"} & set(self.names))
        mode = given.get("mode", "replace")
        if mode != "replace" and not values["measures"] and not self.errors:
            self.add_error("measures", f"Select the measures to {mode}.")
        # These texts are stored and parsed again for each station, so strip what the parser drops.
        texts = {
            name: values[name] if FIELDS[name].is_text else given[name].replace("\0", "").strip()
            for name in self.names
            if name in given
        }
        self.edit = FieldEdit(texts, given.get("band", ""), mode)
        return given
