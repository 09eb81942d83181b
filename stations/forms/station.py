"""The station form: one page for a site, a station and its bands."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django import forms

from stations import services
from stations.changes.log import Who
from stations.exposure.antenna.inputs import APERTURE_TYPES, WIRE_TYPES
from stations.exposure.antenna.refusals import MAX_BANDS
from stations.inputs.choices import ANTENNA_TYPES, MEASURE_HINTS, MEASURE_HINTS_WITHOUT_APERTURE
from stations.inputs.validation import Note, Reading
from stations.inputs.vocabulary import (
    BAND_FIELDS,
    FIELDS,
    SITE_BOX_NAMES,
    SITE_NAMES,
    STATION_NAMES,
)
from stations.models import Site, Station
from stations.saving.sites import clashes

from .site_notes import neighbor_names, site_change
from .spellings import remember
from .typed import Typed, read_typed, site_meant
from .widgets import TextField, add_refusals, box_name, field_name

_MEASURE_GROUPS = {
    "usual": ("signs", "access_control", "training", "shutdown"),
    "devices": ("out_of_reach", "interlock", "barriers", "warning_light", "mute_zones"),
    "terminal": ("label", "professional_install", "enclosed", "blockage_shutoff"),
}
# The installations for which form.js moves a measure up among the usual ones.
_USUAL_FOR = {
    "mute_zones": "vehicle vessel aircraft",
    "enclosed": "vessel aircraft",
    "label": "blanket",
    "professional_install": "blanket",
}


@dataclass(frozen=True)
class Section:
    """Boxes under a heading that opens."""

    boxes: list[forms.BoundField]

    @property
    def is_open(self) -> bool:
        return any(box.errors or _holds_value(box) for box in self.boxes)


def _holds_value(box: forms.BoundField) -> bool:
    field = FIELDS[field_name(box.name)]
    return (box.value() or "").strip() not in ("", field.write(field.default))


@dataclass(frozen=True)
class BandBoxes:
    essentials: list[forms.BoundField]
    schedule_b: Section
    others: Section


@dataclass(frozen=True)
class MeasureBoxes:
    # Each box with its hint, its hint for an antenna without an aperture, and its _USUAL_FOR.
    boxes: list[tuple[Any, str, str, str]]

    @property
    def is_open(self) -> bool:
        return any(box.data["selected"] for box, *_ in self.boxes)


def _grouped_types() -> list[tuple[str, list[tuple[str, str]]]]:
    dishes = [each for each in APERTURE_TYPES if each != "panel"]
    groups = {"Dish": dishes, "Panel": ["panel"], "Other": WIRE_TYPES}
    return [(name, [(t, ANTENNA_TYPES[t]) for t in types]) for name, types in groups.items()]


class StationForm(forms.Form):
    reading: Reading
    site: Site | None
    site_change = ""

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
        self.fields["site"].help_text = (
            "Correct it, or name another site." if station else "Pick a site, or name a new one."
        )
        self.fields["roof_height_m"].label = "Roof or deck height"
        self.fields["antenna_type"].widget.choices = _grouped_types()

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

    @property
    def new_notes(self) -> list[Note]:
        """The notes on the boxes that the user changed. Read it before saving."""
        typed, opened = self.typed.as_texts(), {}
        if self.station and self.reading.notes:
            opened = Typed.from_record(self.station.record()).as_typed_for(self.station).as_texts()
        boxes = ((note, box_name(note.field, note.band)) for note in self.reading.notes)
        return [note for note, box in boxes if typed[box] != opened.get(box)]

    def save(self, *, by: Who, source: str) -> Station:
        """Validate the form and call this inside one writing()."""
        pk = self.station.pk if self.station else None
        record = self.reading.record
        with services.editing(by=by, source=source):
            if self.site and self.site.name != record.key[0]:
                self.site.name = record.key[0]
                self.site.save()
            pk = services.enter_station(pk=pk, record=record, by=by, source=source)
        station = Station.objects.select_related("spellings", "site__spellings").get(pk=pk)
        stored, typed = Typed.from_record(record).as_texts(), self.typed.as_texts()
        of_site = {name: stored[name] for name in SITE_BOX_NAMES}
        remember(station.site, of_site, typed)
        remember(station, stored, {box: typed[box] for box in typed.keys() - of_site})
        return station

    @property
    def neighbors(self) -> str:
        return neighbor_names(self.station.site, self.station) if self.station else ""

    @cached_property
    def sections(self) -> dict[str, Section]:
        found = defaultdict(list)
        for name in SITE_BOX_NAMES + STATION_NAMES:
            found[FIELDS[name].group].append(self[name])
        return {group: Section(boxes) for group, boxes in found.items()}

    @property
    def bands(self) -> list[BandBoxes]:
        def boxes(index: int, group: str) -> list[forms.BoundField]:
            return [self[box_name(f.name, index)] for f in BAND_FIELDS if f.group == group]

        top = [self["top_height_m"]]  # a station's field, but Schedule B gives it with the band's
        return [
            BandBoxes(
                boxes(index, "essential"),
                Section(boxes(index, "schedule_b") + top * (index == 0)),
                Section(boxes(index, "")),
            )
            for index in range(len(self.typed.bands))
        ]

    @property
    def can_add_band(self) -> bool:
        return len(self.typed.bands) < MAX_BANDS

    @cached_property
    def measure_groups(self) -> dict[str, MeasureBoxes]:
        boxes = {box.data["value"]: box for box in self["measures"].subwidgets}

        def described(code: str) -> tuple[Any, str, str, str]:
            other = MEASURE_HINTS_WITHOUT_APERTURE.get(code, "")
            return boxes[code], MEASURE_HINTS[code], other, _USUAL_FOR.get(code, "")

        return {
            group: MeasureBoxes([described(code) for code in codes])
            for group, codes in _MEASURE_GROUPS.items()
        }
