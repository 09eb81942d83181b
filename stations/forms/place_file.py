"""The preview of a map file, in which each shape gets its name, kind and height."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Self

import msgspec
from django import forms

from stations.exposure.antenna.outlines import place_faults
from stations.exposure.antenna.places import SHAPES, Place
from stations.exposure.antenna.plane import Plane
from stations.inputs.geojson import Part, needs_height, part_of, place_of
from stations.inputs.map_files import MAX_CANDIDATES, Candidate
from stations.inputs.parsers.base import ParseError

from .declared import DeclaredForm
from .place import ABOUT, ASK_FOR_HEIGHT

_GAP_THAT_CLOSES = 0.05  # of a line's length


@dataclass(frozen=True)
class Row:
    candidate: Candidate
    wanted: forms.BoundField
    boxes: list[forms.BoundField]
    where: str


class PlaceFileForm(DeclaredForm):
    """The shapes travel in a hidden field, so nothing is stored before they are added."""

    places: list[Place]
    shapes = forms.CharField(widget=forms.HiddenInput)
    replace = forms.BooleanField(required=False)

    def __init__(
        self, data: Any, candidates: Sequence[Candidate], position: tuple[float, float]
    ) -> None:
        indexes = range(len(candidates))
        declared = {
            f"{name}-{n}": replace(f, hint="") for n in indexes for name, f in ABOUT.items()
        }
        super().__init__(data, declared, {})
        self.candidates, self.position = candidates, position
        for index in indexes:
            self.fields[f"height_m-{index}"].widget.attrs["placeholder"] = " "
            self.fields[f"wanted-{index}"] = forms.BooleanField(
                label=f"Shape {index + 1}", required=False
            )

    @classmethod
    def of_file(cls, candidates: Sequence[Candidate], position: tuple[float, float]) -> Self:
        """The form bound to the file's own values, so that its errors show at once."""
        data: dict[str, object] = {"shapes": json.dumps(msgspec.to_builtins(candidates))}
        for index, each in enumerate(candidates):
            texts = {"name": each.name, "kind": each.kind, "height_m": each.height}
            data |= {f"{name}-{index}": text for name, text in texts.items()}
            data[f"wanted-{index}"] = each.is_wanted
        return cls(data, candidates, position)

    @classmethod
    def of_post(cls, data: Any, position: tuple[float, float]) -> Self:
        """Raises ParseError."""
        try:
            candidates = msgspec.json.decode(data["shapes"], type=list[Candidate])
        except (msgspec.DecodeError, RecursionError):
            candidates = []
        parts = [each.part for each in candidates]
        is_sound = all(p.shape in SHAPES and part_of(p.shape, p.corners) for p in parts)
        if not (is_sound and 0 < len(parts) <= MAX_CANDIDATES):
            raise ParseError("The preview did not arrive whole. Choose the file again.")
        return cls(data, candidates, position)

    def clean(self) -> dict[str, Any]:
        self.places = []
        for index, candidate in enumerate(self.candidates):
            if not self.cleaned_data[f"wanted-{index}"]:
                continue
            boxes = [f"{name}-{index}" for name in ABOUT]
            name, kind, height = self.read(boxes, needed=boxes[:1]).values()
            part = self._closed(candidate.part) if kind == "fence" else candidate.part
            if needs_height(part.shape, kind) and self.is_left_empty(boxes[-1]):
                self.add_error(boxes[-1], ASK_FOR_HEIGHT)
            try:
                self.places.append(place_of(part, name, kind, height))
                faults = place_faults(self.places[-1:], self.position)
            except ParseError as error:
                faults = [str(error)]
            for fault in faults:
                self.add_error(f"wanted-{index}", fault)
        if not (self.places or self.errors):
            self.add_error(None, "Select at least one shape.")
        return self.cleaned_data

    def _closed(self, part: Part) -> Part:
        """Closes a line whose ends nearly meet, since a drawn fence rarely closes exactly."""
        if part.shape != "line" or len(part.corners) < 4:
            return part
        points = Plane(*self.position).to_meters(part.corners).tolist()
        length = sum(math.dist(*side) for side in pairwise(points))
        if not math.dist(points[0], points[-1]) <= _GAP_THAT_CLOSES * length:
            return part
        # Its last corner may overshoot the first, and cross the first side.
        for corners in (part.corners, part.corners[:-1]):
            closed = part_of("outline", corners)
            if not place_faults([place_of(closed, "", "fence", 0)], self.position):
                return closed
        return part_of("outline", part.corners)

    @property
    def rows(self) -> list[Row]:
        return [
            Row(
                candidate,
                self[f"wanted-{index}"],
                [self[f"{name}-{index}"] for name in ABOUT],
                self._where(candidate.part),
            )
            for index, candidate in enumerate(self.candidates)
        ]

    def _where(self, part: Part) -> str:
        shape = part.shape.capitalize()
        if part.shape == "point":
            corner = ""
        else:
            shape, corner = f"{shape} of {len(part.corners):,} corners", "the nearest "
        points = Plane(*self.position).to_meters(part.corners).tolist()
        nearest = min(math.hypot(*point) for point in points)
        return f"{shape}, {corner}{nearest:,.0f} m from the site" if nearest < 1e8 else shape
