"""Places as the drawing page holds them: in meters from the site, with their heights as typed."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Literal, Self

import msgspec
from msgspec import Meta

from stations.exposure.antenna.places import Place
from stations.exposure.antenna.plane import Plane
from stations.inputs.geojson import needs_height, places_of, stored_text
from stations.inputs.parsers.base import Context, ParseError, quote
from stations.inputs.records import Record
from stations.inputs.validation import describe, record_refusals
from stations.models import Station

from .place import ABOUT, ASK_FOR_HEIGHT, height_text

Meters = Annotated[float, Meta(ge=-1e7, le=1e7)]


@dataclass(frozen=True)
class Sketch:
    name: str
    kind: str
    height: str
    shape: Literal["point", "line", "outline"]
    corners: Annotated[list[tuple[Meters, Meters]], Meta(min_length=1)]


@dataclass(frozen=True)
class Drawing:
    # The site's position when the page opened, since it may have moved.
    origin: tuple[Annotated[float, Meta(ge=-90, le=90)], Annotated[float, Meta(ge=-180, le=180)]]
    sketches: Annotated[list[Sketch], Meta(max_length=500)]
    moved: dict[int, tuple[Meters, Meters]] = field(default_factory=dict)  # by the station's id

    @classmethod
    def of(cls, places: Sequence[Place], origin: tuple[float, float]) -> Self:
        sketches = [
            Sketch(
                place.name,
                place.kind,
                height_text(place),
                place.shape,  # type: ignore[arg-type]
                Plane(*origin).to_meters(place.corners).tolist(),
            )
            for place in places
        ]
        return cls(origin, sketches)

    @classmethod
    def from_json(cls, text: str) -> Self:
        """Raises ParseError."""
        try:
            return msgspec.json.decode(text, type=cls)
        except (msgspec.DecodeError, RecursionError):
            raise ParseError("The drawing could not be read. Reload the page.") from None

    def places(self) -> tuple[Place, ...]:
        """As they would be stored. Raises ParseError."""
        places = []
        for sketch in self.sketches:
            texts = {"name": sketch.name, "kind": sketch.kind, "height_m": sketch.height}
            try:
                about = {name: ABOUT[name].read(texts[name], Context())[0] for name in ABOUT}
            except ParseError as error:
                raise ParseError(f"{quote(sketch.name)}: {error}") from None
            if not about["name"]:
                raise ParseError("Give each place a name.")
            if needs_height(sketch.shape, about["kind"]) and not sketch.height.strip():
                raise ParseError(f"{quote(sketch.name)}: {ASK_FOR_HEIGHT}")
            degrees = Plane(*self.origin).to_degrees(sketch.corners).tolist()
            places.append(Place(shape=sketch.shape, corners=tuple(map(tuple, degrees)), **about))
        return places_of(stored_text(places))

    def moves(self, stations: Iterable[Station]) -> dict[int, Record]:
        """The stations whose antennas were moved, as they then are. Raises ParseError."""
        found = {}
        for station in (each for each in stations if each.pk in self.moved):
            there = Plane(*self.origin).to_degrees(self.moved[station.pk])[0].round(8).tolist()
            record = station.record()
            position = {"station_longitude": there[0], "station_latitude": there[1]}
            found[station.pk] = record = Record.of({**record.values, **position}, record.bands)
            for refusal in record_refusals(record):
                raise ParseError(f"{quote(station.name)}: {describe(refusal)}")
        return found


def merged_places(
    mine: Sequence[Place], opened: Sequence[Place], theirs: Sequence[Place]
) -> list[Place]:
    """Takes over what another person added, changed or removed, unless I changed that place."""
    changed = {place.name for place in mine if place not in opened} & {p.name for p in opened}
    kept = [place for place in mine if place not in opened or place in theirs]
    return kept + [p for p in theirs if p not in (*opened, *kept) and p.name not in changed]
