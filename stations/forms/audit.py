"""A filed study's inputs and results, typed or read from its exhibit."""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import QueryDict

from stations.audit.checks import Audit, audit, audit_refusals
from stations.audit.old_exhibits.reading import Antenna
from stations.audit.wording import FILED_FIELDS, read_filed, supported_conventions
from stations.inputs.validation import Reading
from stations.inputs.vocabulary import FIELDS

from .typed import Typed, read_typed
from .widgets import TextField, add_refusals, box_name, form_texts

_STATION = (
    "site",
    "name",
    "shape",
    "diameter_m",
    "major_m",
    "minor_m",
    "subreflector_diameter_m",
    "feed_diameter_m",
    "feed_side_m",
    "min_elevation_deg",
)
# No result that is checked rests on these, but the station's exhibit does.
_SETTING = (
    "state",
    "latitude",
    "longitude",
    "center_height_m",
    "object_height_m",
    "public_distance_m",
)
_BAND = (
    "frequency_mhz",
    "gain_dbi",
    "efficiency",
    "power_w",
    "line_loss_db",
    "carriers",
    "duty_cycle",
    "radome_loss_db",
)
UNNAMED = {"site": "Audited filing", "name": "Audited study"}


class AuditForm(forms.Form):
    typed: Typed
    reading: Reading
    audit: Audit

    def __init__(self, data: QueryDict | None, read: Antenna | None = None, name: str = "") -> None:
        """`read` is what the boxes start with, and `name` what the antenna is called."""
        read = read or Antenna()
        super().__init__(
            data, initial={_box(n): text for n, text in read.texts.items()} | {"name": name}
        )
        self.fields |= {n: TextField(FIELDS[n]) for n in (*_STATION, *_SETTING)}
        self.fields |= {_box(n): TextField(FIELDS[n]) for n in _BAND}
        self.fields |= {field.name: TextField(field) for field in FILED_FIELDS}
        self.fields["site"].help_text = "Leave blank to give it a site of its own."
        self.fields["name"].help_text = ""
        self.fields["name"].widget.attrs["placeholder"] = UNNAMED["name"]
        self._note("found", {n: found for n, found in read.found.items() if n in read.texts})
        self._note("question", read.questions)

    def _note(self, attribute: str, by_name: Mapping[str, object]) -> None:
        """Sets an attribute on each named box, for its template to read."""
        for name, value in by_name.items():
            setattr(self.fields[_box(name)], attribute, value)

    @property
    def setting_boxes(self) -> list[forms.BoundField]:
        return [self[name] for name in _SETTING]

    @property
    def asked(self) -> list[forms.BoundField]:
        return [box for box in self if hasattr(box.field, "question")]

    def as_station(self, site: str) -> Typed:
        """With the filing's conventions."""
        conventions = form_texts(supported_conventions(self.audit))
        band = self.typed.bands[0] | {"wavelength_m": conventions.pop("wavelength_m")}
        return Typed(self.typed.texts | conventions | {"site": site}, [band])

    @property
    def band_boxes(self) -> list[forms.BoundField]:
        return [self[box_name(name, 0)] for name in _BAND]

    @property
    def filed_boxes(self) -> list[forms.BoundField]:
        return [self[field.name] for field in FILED_FIELDS]

    def clean(self) -> dict[str, Any]:
        data = QueryDict(mutable=True)
        data.update(self.cleaned_data)
        data.update({name: data[name].strip() or text for name, text in UNNAMED.items()})  # type: ignore[union-attr]
        self.typed = Typed.from_post(data)
        self.reading = reading = read_typed(self.typed, None, None)
        filed = read_filed(self.cleaned_data, reading)
        if not reading.errors:
            reading.refuse(audit_refusals(reading.record.as_input(), filed))
        add_refusals(self, reading.errors)
        if not reading.errors and not filed:
            self.add_error(None, "Enter at least one result that the filing prints.")
        if not self.errors:
            self.audit = audit(reading.record.as_input(), filed)
        return self.cleaned_data


def _box(name: str) -> str:
    return box_name(name, 0 if name in _BAND else None)
