"""The station form: one page for a site, a station and its bands."""

from dataclasses import dataclass
from typing import Any

from django import forms

from stations import services
from stations.changes.log import Who
from stations.exposure.antenna.refusals import MAX_BANDS
from stations.inputs.choices import MEASURE_HINTS, MEASURE_HINTS_WITHOUT_APERTURE
from stations.inputs.validation import Reading
from stations.inputs.vocabulary import (
    BAND_FIELDS,
    CONVENTION_NAMES,
    FIELDS,
    SITE_BOX_NAMES,
    SITE_NAMES,
    STATION_NAMES,
)
from stations.models import Site, Station
from stations.saving.sites import clashes

from .site_notes import site_change
from .spellings import remember
from .typed import BASIC_MEASURES, PRESETS, Typed, read_typed, site_meant
from .widgets import TextField, add_refusals, box_name


@dataclass(frozen=True)
class BandBoxes:
    essentials: list[forms.BoundField]
    others: list[forms.BoundField]

    @property
    def is_open(self) -> bool:
        return any(box.value() or box.errors for box in self.others)


class StationForm(forms.Form):
    reading: Reading
    site: Site | None
    site_change = ""
    presets = {name: " ".join(codes) for name, codes in PRESETS.items()}
    basic_measures = " ".join(BASIC_MEASURES)

    def __init__(self, typed: Typed, station: Station | None, *, bound: bool = False) -> None:
        data = typed.as_data()
        super().__init__(data if bound else None, initial=data)
        self.typed, self.station = typed, station
        for name in SITE_BOX_NAMES + STATION_NAMES:
            self.fields[name] = TextField(FIELDS[name])
        for index in range(len(typed.bands)):
            for field in BAND_FIELDS:
                self.fields[box_name(field.name, index)] = TextField(field)
        self.fields["site"].widget.attrs["list"] = "site-names"
        self.fields["site"].help_text = "Pick a site, or type a new name to create one."

    def clean(self) -> dict[str, Any]:
        self.site = site = site_meant(self.typed, self.station)
        self.reading = reading = read_typed(self.typed, self.station, site)
        add_refusals(self, reading.errors)
        if site:
            is_read = not any(each.field in SITE_NAMES for each in reading.errors)
            record = reading.record if is_read else reading.record.at_site(site.values)
            add_refusals(self, clashes(site, self.station, record))
            self.site_change = site_change(site, self.station, record.site_values)
        return self.cleaned_data

    def save(self, *, by: Who, source: str) -> Station:
        """Validate the form and call this inside one writing()."""
        pk = self.station.pk if self.station else None
        record = self.reading.record
        with services.editing(by=by, source=source):
            if self.site and self.site.name != record.key[0]:
                self.site.name = record.key[0]
                self.site.save()
            pk = services.enter_station(pk=pk, record=record, by=by, source=source)
        station = Station.objects.get(pk=pk)
        stored, typed = Typed.from_record(station.record()).as_texts(), self.typed.as_texts()
        of_site = {name: stored[name] for name in SITE_BOX_NAMES}
        remember(station.site, of_site, typed)
        remember(station, stored, {box: typed[box] for box in typed.keys() - of_site})
        return station

    @property
    def bands(self) -> list[BandBoxes]:
        return [
            BandBoxes(
                [self[box_name(f.name, index)] for f in BAND_FIELDS if f.group == "essential"],
                [self[box_name(f.name, index)] for f in BAND_FIELDS if f.group != "essential"],
            )
            for index in range(len(self.typed.bands))
        ]

    @property
    def can_add_band(self) -> bool:
        return len(self.typed.bands) < MAX_BANDS

    @property
    def measure_boxes(self) -> list[tuple[Any, str, str]]:
        """Each with its hint, and any other for an antenna without an aperture."""
        boxes = {box.data["value"]: box for box in self["measures"].subwidgets}
        return [
            (box, MEASURE_HINTS[code], MEASURE_HINTS_WITHOUT_APERTURE.get(code, ""))
            for code, box in boxes.items()
        ]

    @property
    def conventions_are_open(self) -> bool:
        return any(
            self[name].errors or self[name].value() not in ("", str(FIELDS[name].default))
            for name in CONVENTION_NAMES
            if name in self.fields
        )
