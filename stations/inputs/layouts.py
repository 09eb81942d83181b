"""Shapes from the figures that a person can pace out, and those figures from a shape.

Points are meters east and north of an antenna, and bearings are degrees from true north.
"""

import math
from collections.abc import Sequence

Point = tuple[float, float]

CIRCLE_CORNERS = 48
_ALIKE_M = 0.005  # corners are stored to a millimeter


def toward(distance_m: float, bearing_deg: float, start: Point = (0, 0)) -> Point:
    angle = math.radians(bearing_deg)
    return start[0] + distance_m * math.sin(angle), start[1] + distance_m * math.cos(angle)


def sight(point: Point, start: Point = (0, 0)) -> tuple[float, float]:
    """The point's distance and bearing from `start`."""
    east, north = point[0] - start[0], point[1] - start[1]
    return math.hypot(east, north), math.degrees(math.atan2(east, north)) % 360


def middle(corners: Sequence[Point]) -> Point:
    east, north = zip(*corners, strict=True)
    return sum(east) / len(east), sum(north) / len(north)


def _reach(is_fence: bool) -> float:
    """Scales the radius to err safely: a fence lies inside its circle, and a place outside."""
    return 1 if is_fence else 1 / math.cos(math.pi / CIRCLE_CORNERS)


def circle(center: Point, radius_m: float, is_fence: bool) -> list[Point]:
    angles = (360 * index / CIRCLE_CORNERS for index in range(CIRCLE_CORNERS))
    return [toward(radius_m * _reach(is_fence), angle, center) for angle in angles]


def radius_of(corners: Sequence[Point], is_fence: bool) -> float | None:
    """The radius of these corners, or None if circle() could not have made them."""
    if len(corners) != CIRCLE_CORNERS:
        return None
    center = middle(corners)
    radii = [math.dist(corner, center) for corner in corners]
    is_round = max(radii) - min(radii) < _ALIKE_M
    return sum(radii) / len(radii) / _reach(is_fence) if is_round else None


def rectangle(center: Point, length_m: float, width_m: float, along_deg: float) -> list[Point]:
    return [
        toward(right * width_m / 2, along_deg + 90, toward(ahead * length_m / 2, along_deg, center))
        for ahead, right in ((-1, -1), (1, -1), (1, 1), (-1, 1))
    ]


def sides_of(corners: Sequence[Point]) -> tuple[float, float, float] | None:
    """A rectangle's length, its width and the bearing of its length. None for another shape."""
    if len(corners) != 4:
        return None
    center = middle(corners)
    radii = [math.dist(corner, center) for corner in corners]
    if max(radii) - min(radii) > _ALIKE_M:  # only a rectangle has its corners equally far out
        return None
    length, along = sight(corners[1], corners[0])
    return length, math.dist(corners[1], corners[2]), along


def grid(
    count: int, per_row: int, spacing_m: float, rows_m: float, along_deg: float
) -> list[Point]:
    """The first is at the origin. Each row starts to the right of the one before it."""
    return [
        toward(column * spacing_m, along_deg, toward(row * rows_m, along_deg + 90))
        for row, column in (divmod(index, per_row) for index in range(count))
    ]
