"""A site's summed exposure as contours: from above, and in a section toward a place."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np
import shapely

from stations.exposure.antenna.clearance import PERSON_HEIGHT_M
from stations.exposure.antenna.outlines import where_people_are
from stations.exposure.antenna.places import NAMED_SHARE, Place, PlaceResult
from stations.exposure.antenna.plane import Floats, Plane
from stations.exposure.field.antennas import Antennas, Cells
from stations.exposure.field.arcs import Arcs
from stations.exposure.field.points import Source
from stations.exposure.field.tracing import Bound, areas_over
from stations.exposure.rules.limits import OCCUPATIONAL_TIMES_PUBLIC
from stations.exposure.station.results import StationResult

SHARES = (NAMED_SHARE, 0.2, 1.0, float(OCCUPATIONAL_TIMES_PUBLIC))
_MAP_CELLS, _SECTION_CELLS = 512, 256
_FARTHEST_M = 100_000


@dataclass(frozen=True)
class Contour:
    share: float  # of the public limit
    area: shapely.MultiPolygon  # where the total can be over it, in meters

    @property
    def rings(self) -> list[list[list[float]]]:
        """Outlines and holes alike, to be filled by the even-odd rule."""
        rings = shapely.get_rings(shapely.get_parts(self.area))
        return [shapely.get_coordinates(ring).round(3).tolist() for ring in rings]


def contours(
    stations: Sequence[StationResult], plane: Plane, floor_m: float = 0.0
) -> tuple[Contour, ...]:
    """Contours at head height above a floor, in meters east and north. Empty ones are omitted."""
    if not stations:
        return ()
    sources = [station.source for station in stations]
    return _contours(_Sources(repr(sources), sources), plane, floor_m)


def forget_contours() -> None:
    _contours.cache_clear()


@dataclass(frozen=True)
class _Sources:
    """A cache key that leaves out the places, since they do not change the contours."""

    key: str
    each: Sequence[Source] = field(compare=False)


@lru_cache(maxsize=16)
def _contours(sources: _Sources, plane: Plane, floor_m: float) -> tuple[Contour, ...]:
    antennas, head_m = Antennas(sources.each, plane), floor_m + PERSON_HEIGHT_M
    # A low antenna can exceed a limit only below head height, so its own height is checked too.
    low = [center for center in antennas.center_m.tolist() if floor_m <= center < head_m]
    heights = {head_m, min(low, default=head_m), max(low, default=head_m)}

    def bound(x0: Floats, x1: Floats, y0: Floats, y1: Floats) -> Floats:
        circles = (x0 + x1) / 2, (y0 + y1) / 2, np.hypot(x1 - x0, y1 - y0) / 2
        cells = (Cells(*circles, *np.full((2, len(x0)), height)) for height in heights)
        return np.asarray(np.max([antennas.bounds(each).sum(axis=1) for each in cells], axis=0))

    size = min(source.widest_m for source in sources.each)
    reach = _reach_m(antennas, floor_m)
    xs, ys = (_grid_lines(along, reach, max(2 * size, 0.5)) for along in antennas.at.T)
    return _traced(xs, ys, bound)


def _traced(xs: Floats, ys: Floats, bound: Bound) -> tuple[Contour, ...]:
    areas = zip(SHARES, areas_over(SHARES, xs, ys, bound), strict=True)
    return tuple(Contour(share, area) for share, area in areas if not area.is_empty)


def _reach_m(antennas: Antennas, floor_m: float) -> float:
    """Farther than this from every antenna, the total is under the lowest contour."""
    tried = np.geomspace(1, _FARTHEST_M, 60)
    everywhere = (0, 0, 100 * _FARTHEST_M, floor_m, floor_m + PERSON_HEIGHT_M)
    cells = Cells(*(np.full(len(tried), float(value)) for value in everywhere))
    is_over = antennas.bounds(cells, tried[:, None]).sum(axis=1) > SHARES[0]
    return 1.1 * float(tried[min(is_over.sum(), len(tried) - 1)])


def _grid_lines(antennas: Floats, reach_m: float, near_m: float) -> Floats:
    """Close together at each antenna, and wider apart in step with the distance from them."""
    at = np.unique(antennas)
    out = np.geomspace(near_m, near_m + reach_m, 100) - near_m
    knots = np.unique(at[:, None] + np.concatenate([-out, out]))
    middles = (knots[1:] + knots[:-1]) / 2
    nearest = at[np.searchsorted((at[1:] + at[:-1]) / 2, middles)]
    apart = abs(middles - nearest)
    lines = np.cumsum([0, *(np.diff(knots) / (apart + near_m))])
    return np.asarray(np.interp(np.linspace(0, lines[-1], _MAP_CELLS + 1), lines, knots))


@dataclass(frozen=True)
class PlaceSection:
    """The upright plane through a place's worst point and the antenna that gives the most there.

    Distances are from that antenna toward the point, and heights are above the site's ground.
    """

    station: int  # its index among the site's
    bearing_deg: int
    worst_m: tuple[float, float]
    across_m: tuple[float, float]
    up_m: tuple[float, float]
    contours: tuple[Contour, ...]
    spans_m: tuple[tuple[float, float], ...]  # where the plane cuts the place
    lowest_deg: float | None  # of the beam in this plane. None if no beam points this way


def place_section(
    stations: Sequence[StationResult], plane: Plane, place: Place, found: PlaceResult
) -> PlaceSection:
    antennas = Antennas([station.source for station in stations], plane)
    worst = plane.to_meters(found.worst_at)[0]
    index = int(antennas.shares(worst[0], worst[1], found.worst_height_m).argmax())
    station, start = stations[index], antennas.at[index]
    out, size = math.dist(start, worst), station.aperture.widest_m
    bearing = math.atan2(*(worst - start)) if out > 1e-3 else math.pi
    toward = np.array([math.sin(bearing), math.cos(bearing)])
    top = max(place.floor_m + PERSON_HEIGHT_M, station.mounting.center_height_m + size)
    up = min(0.0, place.floor_m), 1.35 * top
    end = max(1.4 * out, 5 * size, 1.5 * (up[1] - up[0]))
    across = -max(1.5 * size, end / 10), end
    spans = spans_along(where_people_are(place, plane), start, toward, across)
    lowest = float(lowest_pointing_deg(station, plane, np.array([bearing]))[0])
    return PlaceSection(
        station=index,
        bearing_deg=round(math.degrees(bearing)) % 360,
        worst_m=(out, found.worst_height_m),
        across_m=across,
        up_m=up,
        contours=section_contours(antennas, start, toward, across, up),
        spans_m=spans or ((out, out),),
        lowest_deg=None if math.isnan(lowest) else lowest,
    )


Span = tuple[float, float]


def section_contours(
    antennas: Antennas, start: Floats, toward: Floats, across: Span, up: Span, base_m: float = 0
) -> tuple[Contour, ...]:
    """The contours in an upright plane, with heights above `base_m`."""

    def bound(x0: Floats, x1: Floats, y0: Floats, y1: Floats) -> Floats:
        east, north = (start + (x0 + x1)[:, None] / 2 * toward).T
        cells = Cells(east, north, (x1 - x0) / 2, y0 + base_m, y1 + base_m)
        return np.asarray(antennas.bounds(cells).sum(axis=1))

    # A little past the ends, so that the end of the grid is not taken for a contour.
    steps = np.linspace(-0.02, 1.02, _SECTION_CELLS + 1)
    xs, ys = (low + steps * (high - low) for low, high in (across, up))
    return _traced(xs, ys, bound)


def spans_along(
    shape: shapely.Geometry, start: Floats, toward: Floats, across: Span
) -> tuple[Span, ...]:
    """Where an upright plane cuts the shape. The plane is 1 cm thick, so that it meets corners."""
    cut = shapely.LineString([start + each * toward for each in across]).buffer(0.005)
    parts = shapely.get_parts(shapely.intersection(shape, cut))
    along = [(shapely.get_coordinates(p) - start) @ toward for p in parts if not p.is_empty]
    return tuple((float(each.min()), float(each.max())) for each in along)


def lowest_pointing_deg(
    station: StationResult, plane: Plane, bearings: Floats, step_deg: float = 0.02
) -> Floats:
    """The beam's lowest elevation toward each bearing. NaN where it never points that way."""
    if not (station.keeps_to_its_arc and station.position):
        return np.full(len(bearings), station.min_elevation_deg if station.has_aperture else np.nan)
    elevations = np.arange(1, 89, step_deg)
    arcs = Arcs([station.source], plane.north_at(station.position[::-1]))
    directions = (each.reshape(-1, 1) for each in np.meshgrid(bearings, np.radians(elevations)))
    is_reached = arcs.angle(*directions).reshape(len(elevations), -1) < 1e-6
    return np.where(is_reached.any(axis=0), elevations[is_reached.argmax(axis=0)], np.nan)
