from typing import Any

from django import forms
from django.http import QueryDict

from stations.audit.checks import Audit, audit, audit_refusals
from stations.audit.wording import FILED_FIELDS, read_filed
from stations.inputs.validation import Reading
from stations.inputs.vocabulary import FIELDS

from .typed import Typed, read_typed
from .widgets import TextField, add_refusals, box_name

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
UNNAMED = {"site": "Audited filings", "name": "Audited study"}


class AuditForm(forms.Form):
    typed: Typed
    reading: Reading
    audit: Audit

    def __init__(self, data: QueryDict | None) -> None:
        super().__init__(data)
        self.fields |= {name: TextField(FIELDS[name]) for name in _STATION}
        self.fields |= {box_name(name, 0): TextField(FIELDS[name]) for name in _BAND}
        self.fields |= {field.name: TextField(field) for field in FILED_FIELDS}
        for name, text in UNNAMED.items():
            self.fields[name].widget.attrs["placeholder"] = text
            self.fields[name].help_text = "Used only if you save it."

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
