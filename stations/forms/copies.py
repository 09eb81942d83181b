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
from stations.inputs.layouts import Point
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

    @property
    def position(self) -> tuple[float, float]:
        position = self.original.as_input().position
        assert position
        return position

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
        count, spacing = values["count"] + 1, values["spacing"]
        grid = count, values["per_row"] or count, spacing, values["row_spacing"] or spacing
        points = layouts.grid(*grid, values["bearing"])[1:]  # the original is the first
        self.records = self._copies(values, points)
        if clash := next((r.key[1] for r in self.records if fold(r.key[1]) in self.taken), None):
            self.add_error("first", f"The site has “{clash}” already. Start at a higher number.")
        if overlap := next(self._overlaps(points, size), None):
            self.add_error("bearing", f"{overlap} Choose another bearing or spacing.")
        for record in self.records:
            if refused := record_refusals(record):
                self.add_error(None, f"“{record.key[1]}”: {describe(refused[0])}")
                break
        return self.cleaned_data

    def _overlaps(self, copies: list[Point], size_m: float) -> Iterator[str]:
        """A sentence for each copy that would touch one of the site's antennas."""
        plane = Plane(*self.position)
        for other in self.site.stations.exclude(status="retired"):
            if not (position := _position_of(other)):
                continue
            (there,) = plane.to_meters([position[::-1]])
            # To a centimeter. Antennas without a size must not be at the very same spot.
            apart_m = max((size_m + (other.diameter_m or other.major_m or 0)) / 2 - 0.01, 0.05)
            for record, here in zip(self.records, copies, strict=True):
                if math.dist(here, there) < apart_m:
                    yield f"“{record.key[1]}” would overlap “{other.name}”."

    def _copies(self, values: Json, points: list[Point]) -> list[Record]:
        degrees = Plane(*self.position).to_degrees(points).round(8).tolist()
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


def _position_of(station: Station) -> tuple[float, float] | None:
    latitude, longitude = station.station_latitude, station.station_longitude
    return station.site.position if latitude is None or longitude is None else (latitude, longitude)
