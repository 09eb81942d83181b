"""Copies of a station in a row or a grid."""

import math
import re
from collections.abc import Iterator
from typing import Any

from stations.exposure.antenna.plane import Plane
from stations.exposure.antenna.ranges import between
from stations.inputs import layouts
from stations.inputs.bearings import bearing
from stations.inputs.fields import Field, length, text
from stations.inputs.parsers.quantities import COUNT
from stations.inputs.records import Json, Record
from stations.inputs.validation import describe, record_refusals
from stations.inputs.vocabulary import NAME_LENGTH
from stations.listing import fold
from stations.models import Station

from .declared import DeclaredForm

MAX_COPIES = 100
_SPACING = between(0.1, 1000, " m", "Check the unit: a bare number is in meters.")
_FIELDS = {
    "count": Field(
        "Number of copies",
        COUNT,
        hint=f"Up to {MAX_COPIES} at a time.",
        range=between(1, MAX_COPIES, "", "Make more in another step."),
    ),
    "spacing": length("Spacing", hint="From center to center.", range=_SPACING),
    "bearing": bearing("Bearing of the row", "From true north, as 90 or E."),
    "per_row": Field(
        "Antennas in a row",
        COUNT,
        hint="Including this one. Leave blank for a single row.",
        range=between(1, MAX_COPIES + 1, ""),
    ),
    "row_spacing": length(
        "Spacing of the rows",
        hint="Each row is to the right of the last. Leave blank to use the spacing above.",
        range=_SPACING,
    ),
    "stem": text("Name", NAME_LENGTH - 8, hint="Each copy gets a number after it.", width=8),
    "first": Field("First number", COUNT, range=between(0, 99_999, "")),
}
_POSITION = ("station_longitude", "station_latitude")
_NUMBERED = re.compile(r"(.*?)([0-9]{1,5})")


class CopiesForm(DeclaredForm):
    records: list[Record]

    def __init__(self, data: Any, station: Station) -> None:
        self.original = station.record()
        self.site = station.site
        self.taken = set(map(fold, station.site.stations.values_list("name", flat=True)))
        # "GW-07" goes on as "GW-08", and "Gateway" as "Gateway 2".
        match = None if re.search(r"\d\.\d+$", station.name) else _NUMBERED.fullmatch(station.name)
        self.lead, number = match.groups() if match else (f"{station.name} ", "1")
        self.digits = len(number) if number.startswith("0") else 1
        first = int(number) + 1
        while fold(self._name(self.lead.strip(), first)) in self.taken:
            first += 1
        super().__init__(data, _FIELDS, {"stem": self.lead.strip(), "first": str(first)})

    def _name(self, stem: str, number: int) -> str:
        prefix = self.lead if stem == self.lead.strip() else f"{stem} "
        return f"{prefix}{number:0{self.digits}}".strip()

    def clean(self) -> dict[str, Any]:
        values = self.read(_FIELDS, needed=("count", "spacing", "bearing", "first"))
        size = self.original.values["diameter_m"] or self.original.values["major_m"] or 0
        for name in ("spacing", "row_spacing"):
            if values[name] and values[name] < size:
                self.add_error(name, f"The antennas would overlap: each is {size:g} m across.")
        if self.errors:
            return self.cleaned_data
        self.records = self._copies(values)
        if clash := next((r.key[1] for r in self.records if fold(r.key[1]) in self.taken), None):
            self.add_error("first", f"The site has “{clash}” already. Start at a higher number.")
        if overlap := next(self._overlaps(size), None):
            self.add_error("bearing", f"{overlap} Choose another bearing or spacing.")
        for record in self.records:
            if refused := record_refusals(record):
                self.add_error(None, f"“{record.key[1]}”: {describe(refused[0])}")
                break
        return self.cleaned_data

    def _overlaps(self, size_m: float) -> Iterator[str]:
        """Only an antenna with coordinates of its own has a known position to keep clear of."""
        placed = self.site.stations.exclude(status="retired").exclude(station_latitude=None)
        others = list(placed.values("name", "diameter_m", "major_m", *_POSITION))
        points = [
            [each[name] for name in _POSITION]
            for each in (*(r.values for r in self.records), *others)
        ]
        meters = Plane(*points[0][::-1]).to_meters(points).tolist()
        for record, here in zip(self.records, meters, strict=False):
            for other, there in zip(others, meters[len(self.records) :], strict=True):
                apart_m = (size_m + (other["diameter_m"] or other["major_m"] or 0)) / 2
                if math.dist(here, there) < max(apart_m - 0.01, 0.05):
                    yield f"“{record.key[1]}” would overlap “{other['name']}”."

    def _copies(self, values: Json) -> list[Record]:
        position, count = self.original.as_input().position, values["count"] + 1
        assert position
        spacings = values["spacing"], values["row_spacing"] or values["spacing"]
        points = layouts.grid(count, values["per_row"] or count, *spacings, values["bearing"])
        degrees = Plane(*position).to_degrees(points[1:]).round(8).tolist()
        return [
            Record.of(
                {
                    **self.original.values,
                    "name": self._name(values["stem"], number),
                    "station_latitude": latitude,
                    "station_longitude": longitude,
                    "status": "planned",
                    "study_date": None,
                },
                self.original.bands,
            )
            for number, (longitude, latitude) in enumerate(degrees, values["first"])
        ]
