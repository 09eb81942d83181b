"""From a map file to the buildings around a site, and then to their heights."""

import math
import statistics
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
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

Bounds = tuple[float, float, float, float]  # west, south, east and north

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
    bounds: Bounds
    footprints: list[Footprint]  # the nearest first
    credit: str = ""
    is_in_feet: bool = False
    notices: list[str] = field(default_factory=list)

    @property
    def attributes(self) -> list[str]:
        counts = Counter(name for each in self.footprints for name in each.numbers)
        return [name for name, _ in counts.most_common(_MOST_ATTRIBUTES)]

    def guess(self, old: BuildingLayer | None = None) -> tuple[str, str, str]:
        """The attribute of the height, its unit, and the attribute of the floors.

        The choices in `old` are kept if this is the same file, or has no usual height attribute.
        """
        known = self.attributes
        height = next(iter(heights.height_names(known)), "")
        floors = next(iter(heights.floor_names(known)), "")
        unit = heights.unit_of(height) or ("ft" if self.is_in_feet else "m")
        if old and (old.file == self.name[:120] or not height):
            if old.height_from and old.height_from in known:
                height, unit = old.height_from, old.unit
            if old.floors_from and old.floors_from in known:
                floors = old.floors_from
        return height, unit, floors

    def buildings(self, height: str, unit: str, floors: str) -> Iterator[Building]:
        """If the chosen attribute has a usual name, the other usual ones are its fallbacks."""
        known = self.attributes
        height_names, floor_names = (
            [chosen, *usual] if chosen in usual else [chosen]
            for chosen, usual in (
                (height, heights.height_names(known)),
                (floors, heights.floor_names(known)),
            )
        )
        units = {n: heights.unit_of(n) or ("m" if heights.unit_of(height) else unit) for n in known}
        units[height] = unit
        for number, each in enumerate(self.footprints, 1):
            given = (heights.height_m(each.numbers.get(name), units[name]) for name in height_names)
            counts = (heights.floor_count(each.numbers.get(name)) for name in floor_names)
            meters, count = next(filter(None, given), None), next(filter(None, counts), None)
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
        words = f"Buildings: {len(every):,} in all, {len(given):,} with a height"
        if given:
            words += (
                f" from {quote(height)} in {unit} (the median is {statistics.median(given):.1f} m, "
                f"and the tallest is {max(given):.1f} m)"
            )
        words += f", {counts['floors']:,} with floors only, and {counts['assumed']:,} with neither."
        stated = [heights.height_m(each.numbers.get(height), unit) for each in self.footprints]
        pairs = zip(every, stated, strict=True)
        if filled_in := sum(each.source == "given" and not meters for each, meters in pairs):
            words += f" Heights taken from another attribute: {filled_in:,}."
        if too_tall := sum((meters or 0) > TALLEST_M for meters in stated):
            words += (
                f" Heights over {TALLEST_M:,} m, taken as unknown: {too_tall:,}. Check the unit."
            )
        if self.attributes and not height:
            words += f" No height is read from {', '.join(map(quote, self.attributes[:12]))}."
        return words

    def layer(self, height: str, unit: str, floors: str) -> tuple[BuildingLayer, bytes]:
        each = tuple(self.buildings(height, unit, floors))
        content = packed_buildings(Buildings(each, self.center, self.radius_m, self.bounds))
        layer = BuildingLayer(
            digest=digest_of(content),
            file=self.name[:120],
            radius_m=self.radius_m,
            count=len(each),
            assumed_height_m=ASSUMED_HEIGHT_M,
            height_from=height,
            unit=unit,
            floors_from=floors,
            credit=self.credit,
        )
        return layer, content


@dataclass
class _Layer:
    is_in_feet: bool
    bounds: Bounds = (math.inf, math.inf, -math.inf, -math.inf)
    near_count: int = 0
    count: int = 0


def read_buildings(name: str, content: bytes, area: Area) -> BuildingFile:
    """Raises ParseError."""
    file, wanted = MapFile(content, MOST_BUILDING_BYTES), area.bounds
    layers: dict[str, _Layer] = {}
    near: list[tuple[float, Footprint]] = []
    credit, left_out, solids, corner_count, lacks_one = "", 0, 0, 0, False
    for feature in file:
        solids += feature.is_solid
        if not (outlines := list(_outlines(feature))):
            if any(_meet(_bounds(part.corners), wanted) for part in feature.parts):
                left_out += 1
                lacks_one = lacks_one or _is_a_building(feature.properties)
            continue
        layer, boxes = (
            layers.setdefault(file.layer, _Layer(file.is_in_feet)),
            [*map(_bounds, outlines)],
        )
        layer.bounds, layer.count = _around([layer.bounds, *boxes]), layer.count + 1
        apart = {
            o: _apart_m(o, area)
            for o, box in zip(outlines, boxes, strict=True)
            if _meet(box, wanted)
        }
        if kept := tuple(each for each in apart if apart[each] <= area.radius_m):
            given = feature.properties
            near.append((min(apart.values()), Footprint(kept, _name(given), _numbers(given))))
            credit = credit or next((v for key, v in _CREDITS.items() if key in given), "")
            layer.near_count, corner_count = (
                layer.near_count + 1,
                corner_count + sum(map(len, kept)),
            )
            if len(near) > MOST_BUILDINGS or corner_count > MOST_CORNERS:
                raise ParseError(
                    f"{quote(name)} has over {MOST_BUILDINGS:,} buildings or {MOST_CORNERS:,} "
                    "corners around the site. Simplify it."
                )
    notices = [*file.notices, *_notices(left_out, solids, [*layers])]
    if not layers:
        raise ParseError(" ".join([f"{quote(name)} has no outlines of buildings.", *notices]))
    # Another layer, such as an index of tiles, says nothing of how far the buildings go.
    main = max(layers.values(), key=lambda each: (each.near_count, each.count))
    if not _meet(main.bounds, wanted):  # in open country, it need only surround the site
        west, south, east, north = main.bounds
        where = area.far_from((west + east) / 2, (south + north) / 2)
        raise ParseError(f"{quote(name)} does not hold the site. It {where}.")
    return BuildingFile(
        name,
        center=(area.plane.latitude, area.plane.longitude),
        radius_m=float(area.radius_m),
        bounds=(0, 0, 0, 0)
        if lacks_one or solids or file.notices
        else main.bounds,  # it is not read whole
        footprints=[each for _, each in sorted(near, key=lambda pair: pair[0])],
        credit=credit,
        is_in_feet=main.is_in_feet,
        notices=notices,
    )


def _notices(left_out: int, solids: int, layers: Sequence[str]) -> Iterator[str]:
    if left_out:
        yield (
            f"{left_out:,} of its shapes near the site are points or open lines, and are left out. "
            "If people can be up on one, add it as a place."
        )
    if solids:
        yield f"{solids:,} of its shapes are 3D models, which are not read. Use footprints."
    if len(layers) > 1:
        yield f"All its layers are read as buildings: {', '.join(map(quote, layers[:10]))}."


def _bounds(corners: Outline) -> Bounds:
    xs, ys = zip(*corners, strict=True)
    return min(xs), min(ys), max(xs), max(ys)


def _around(boxes: Sequence[Bounds]) -> Bounds:
    west, south, east, north = zip(*boxes, strict=True)
    return min(west), min(south), max(east), max(north)


def _meet(one: Bounds, other: Bounds) -> bool:
    return one[0] <= other[2] and one[2] >= other[0] and one[1] <= other[3] and one[3] >= other[1]


def _apart_m(outline: Outline, area: Area) -> float:
    return shapely.Polygon(area.plane.to_meters(outline)).distance(shapely.Point(0, 0))


def _outlines(feature: Feature) -> Iterator[Outline]:
    """OpenStreetMap's ways can come as closed lines."""
    for part in feature.parts:
        if part.shape == "line" and part.corners[0] == part.corners[-1]:
            part = part_of("outline", part.corners)
        if part.shape == "outline" and len(part.corners) > 2:
            yield part.corners


def _is_a_building(given: Mapping[str, object]) -> bool:
    """Whether the attributes of a point or an open line say that it is a building."""
    if given.get("building") == "no" or given.get("natural"):
        return False
    names = "building", *heights.height_names(given), *heights.floor_names(given)
    return any(given.get(name) for name in names)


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
        name.replace("relativeToGround", "extruded_height_m"): str(
            round(value, 4) if isinstance(value, float) else value
        )
        for name, value in given.items()
        if len(name) <= 40 and name.isprintable() and len(str(value)) <= 24
        if heights.height_m(value, "m") or heights.floor_count(value)
    }
