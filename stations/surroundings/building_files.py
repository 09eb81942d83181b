"""From a map file to the buildings around a site, and then to their heights."""

import math
import statistics
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

import shapely

from stations.exposure.antenna.surroundings import (
    ASSUMED_HEIGHT_M,
    FLOOR_HEIGHT_M,
    Building,
    Buildings,
    Outline,
)
from stations.inputs import heights
from stations.inputs.features import MapFile
from stations.inputs.geojson import Feature, part_of
from stations.inputs.parsers.base import Context, ParseError, quote
from stations.inputs.parsers.words import Text
from stations.inputs.surroundings import BuildingLayer

from .area import Area
from .limits import MOST_BUILDING_BYTES, MOST_BUILDINGS, MOST_CORNERS
from .packing import digest_of, packed_buildings

TALLEST_M = 1000
_MOST_ATTRIBUTES = 60
_CREDITS = {  # by an attribute that only its files have
    "sources": "Overture Maps Foundation and OpenStreetMap contributors (ODbL)",
    "building": "OpenStreetMap contributors (ODbL)",
    "confidence": "Microsoft (ODbL)",
}


@dataclass
class Footprint:
    outlines: tuple[Outline, ...]
    name: str
    numbers: dict[str, str]  # its attributes that could be a height or a number of floors


@dataclass
class BuildingFile:
    """What is kept of a file, until the engineer has confirmed how its heights are read."""

    name: str
    center: tuple[float, float]
    radius_m: float
    bounds: tuple[float, float, float, float]
    footprints: list[Footprint]  # the nearest first
    credit: str = ""
    is_in_feet: bool = False
    notices: list[str] = field(default_factory=list)

    @property
    def attributes(self) -> list[str]:
        counts = Counter(name for each in self.footprints for name in each.numbers)
        return [name for name, _ in counts.most_common(_MOST_ATTRIBUTES)]

    def guess(self) -> tuple[str, str, str]:
        """The attribute of the height, its unit, and the attribute of the floors."""
        height = next(iter(heights.height_names(self.attributes)), "")
        unit = heights.unit_of(height) or ("ft" if self.is_in_feet else "m")
        return height, unit, next(iter(heights.floor_names(self.attributes)), "")

    def buildings(self, height: str, unit: str, floors: str) -> Iterator[Building]:
        for number, each in enumerate(self.footprints, 1):
            meters = heights.height_m(each.numbers.get(height), unit)
            count = heights.floor_count(each.numbers.get(floors))
            if meters and meters <= TALLEST_M:
                yield Building(number, each.outlines, round(meters, 3), "given", each.name)
            elif count:
                yield Building(number, each.outlines, FLOOR_HEIGHT_M * count, "floors", each.name)
            else:
                yield Building(number, each.outlines, ASSUMED_HEIGHT_M, "assumed", each.name)

    def summary(self, height: str, unit: str, floors: str) -> str:
        """How the heights come out, which shows a wrong attribute or unit."""
        every = list(self.buildings(height, unit, floors))
        given = [each.height_m for each in every if each.source == "given"]
        counts = Counter(each.source for each in every)
        words = f"Of {len(every):,} buildings, {len(given):,} have a height"
        if given:
            words += (
                f" from {quote(height)} in {unit} (the median is {statistics.median(given):.1f} m, "
                f"and the tallest is {max(given):.1f} m)"
            )
        return f"{words}, {counts['floors']:,} have floors, and {counts['assumed']:,} have neither."

    def layer(self, height: str, unit: str, floors: str) -> tuple[BuildingLayer, bytes]:
        each = tuple(self.buildings(height, unit, floors))
        content = packed_buildings(Buildings(each, self.center, self.radius_m, self.bounds))
        layer = BuildingLayer(
            digest=digest_of(content),
            file=self.name[:120],
            radius_m=self.radius_m,
            count=len(each),
            height_from=height,
            unit=unit,
            credit=self.credit,
        )
        return layer, content


def read_buildings(name: str, content: bytes, area: Area) -> BuildingFile:
    """Raises ParseError."""
    file, (west, south, east, north) = MapFile(content, MOST_BUILDING_BYTES), area.bounds
    bounds = math.inf, math.inf, -math.inf, -math.inf
    near: list[tuple[float, Footprint]] = []
    credit, left_out, corner_count = "", 0, 0
    for feature in file:
        kept, outlines = {}, list(_outlines(feature))
        for outline in outlines:
            xs, ys = zip(*outline, strict=True)
            box = min(xs), min(ys), max(xs), max(ys)
            bounds = (*map(min, box[:2], bounds[:2]), *map(max, box[2:], bounds[2:]))
            if box[0] <= east and box[2] >= west and box[1] <= north and box[3] >= south:
                shape = shapely.Polygon(area.plane.to_meters(outline))
                if (apart_m := shape.distance(shapely.Point(0, 0))) <= area.radius_m:
                    kept[outline] = apart_m
        if kept:
            given = feature.properties
            near.append((min(kept.values()), Footprint(tuple(kept), _name(given), _numbers(given))))
            credit = credit or next((v for key, v in _CREDITS.items() if key in given), "")
            corner_count += sum(map(len, kept))
            if len(near) > MOST_BUILDINGS or corner_count > MOST_CORNERS:
                raise ParseError(
                    f"{quote(name)} has over {MOST_BUILDINGS:,} buildings or {MOST_CORNERS:,} "
                    "corners around the site. Simplify it."
                )
        elif not outlines:
            firsts = (part.corners[0] for part in feature.parts)
            left_out += any(west <= x <= east and south <= y <= north for x, y in firsts)
    if math.isinf(bounds[0]):
        raise ParseError(" ".join([f"{quote(name)} has no outlines of buildings.", *file.notices]))
    # In open country, none may be near a site that the file surrounds.
    if not near and not (
        bounds[0] <= east and bounds[2] >= west and bounds[1] <= north and bounds[3] >= south
    ):
        where = area.far_from((bounds[0] + bounds[2]) / 2, (bounds[1] + bounds[3]) / 2)
        raise ParseError(f"{quote(name)} does not hold the site. It {where}.")
    notices = file.notices + [
        f"{left_out:,} of its shapes near the site are points or open lines, and are left out. "
        "If people can be up on one, add it as a place."
    ] * bool(left_out)
    footprints = [each for _, each in sorted(near, key=lambda pair: pair[0])]
    center, radius_m = (area.plane.latitude, area.plane.longitude), float(area.radius_m)
    return BuildingFile(
        name, center, radius_m, bounds, footprints, credit, file.is_in_feet, notices
    )


def _outlines(feature: Feature) -> Iterator[Outline]:
    """OpenStreetMap's ways can come as closed lines."""
    for part in feature.parts:
        if part.shape == "line" and part.corners[0] == part.corners[-1]:
            part = part_of("outline", part.corners)
        if part.shape == "outline" and len(part.corners) > 2:
            yield part.corners


def _name(given: Mapping[str, object]) -> str:
    names = given.get("names")
    address = " ".join(str(given.get(f"addr:{each}") or "") for each in ("housenumber", "street"))
    primary = names.get("primary") if isinstance(names, dict) else None
    for each in (given.get("name"), primary, given.get("address"), address):
        if isinstance(each, str) and each.strip():
            with suppress(ParseError):
                return str(Text(60)(each.strip()[:60], Context()))
    return ""


def _numbers(given: Mapping[str, object]) -> dict[str, str]:
    return {
        name: str(round(value, 4) if isinstance(value, float) else value)
        for name, value in given.items()
        if len(name) <= 40 and name.isprintable() and len(str(value)) <= 24
        if heights.height_m(value, "m") or heights.floor_count(value)
    }
