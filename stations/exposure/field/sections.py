"""The area over a limit, in a section through the beam's axis.

At one range the density never grows with the angle off the axis, so the area's edge is the widest
angle over the limit at each range. It is traced more finely only where it bends.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

from stations.exposure.rules.limits import is_over

from .points import Source

_HAIR = 1e-6
_ARC_STEP_DEG = 7.5

Polar = tuple[float, float]  # range in meters, and degrees off the axis


def reach_m(source: Source, tier: str) -> float:
    """No point farther from the antenna's center is over the limit. 0 if none is."""
    if not any(_is_over(source, tier, out, 0) for out in (0, *source.far_field_starts_m)):
        return 0.0
    at_antenna = _is_over(source, tier, source.widest_m * (1 - _HAIR), 0)
    return max(source.safe_distance_m(tier), source.widest_m * at_antenna)


def section(
    source: Source, tier: str, tolerance_m: float, within_m: float = math.inf
) -> list[tuple[float, float]]:
    """The outline at the minimum elevation, in meters out from and above the antenna's center."""
    end, size = min(reach_m(source, tier), within_m), source.widest_m
    if not end:
        return []
    steps = sorted(
        {0.0, end, *(r for r in (size / 2, size, *source.far_field_starts_m) if r < end)}
    )

    def edge_at(range_m: float) -> Polar:
        return range_m, _widest_deg(source, tier, range_m, tolerance_m)

    def between(near: Polar, far: Polar) -> list[Polar]:
        if far[0] - near[0] < tolerance_m or near[1] == far[1] == 180:
            return []
        middle = edge_at((near[0] + far[0]) / 2)
        turns = abs(near[1] - far[1]) > _ARC_STEP_DEG
        if not turns and _off_chord_m(near, middle, far) < tolerance_m:
            return []
        return [*between(near, middle), middle, *between(middle, far)]

    edge = []
    for inner, outer in pairwise(steps):
        near, far = edge_at(inner * (1 + _HAIR)), edge_at(outer * (1 - _HAIR))
        edge += [near, *between(near, far), far]
    # Where the area goes all the way round, it has no edge until the last such range.
    while len(edge) > 1 and edge[0][1] == edge[1][1] == 180:
        del edge[0]
    side = list(_with_arcs([*edge, (end, 0.0)], tolerance_m))
    both = side + [(out, -angle) for out, angle in reversed(side)]
    return [_on_plane((out, source.elevation_deg + angle)) for out, angle in both]


def _is_over(source: Source, tier: str, range_m: float, angle_deg: float) -> bool:
    return is_over(source.share(tier, source.sight_at(range_m, angle_deg)))


def _widest_deg(source: Source, tier: str, range_m: float, tolerance_m: float) -> float:
    inside, outside = 0.0, 180.0
    if _is_over(source, tier, range_m, outside):
        return outside
    if not range_m or not _is_over(source, tier, range_m, inside):
        return inside
    # Nearly always it is the side of the beam, or of the space before the reflector.
    offset = source.widest_m if range_m >= source.widest_m else source.widest_m / 2
    side = math.degrees(math.asin(min(1.0, offset / range_m)))
    guesses = [side * (1 - _HAIR), side * (1 + _HAIR)]
    while math.radians(outside - inside) * range_m > tolerance_m / 4:
        angle = guesses.pop() if guesses else (inside + outside) / 2
        if inside < angle < outside:
            over = _is_over(source, tier, range_m, angle)
            inside, outside = (angle, outside) if over else (inside, angle)
    return outside


def _on_plane(point: Polar) -> tuple[float, float]:
    angle = math.radians(point[1])
    return point[0] * math.cos(angle), point[0] * math.sin(angle)


def _off_chord_m(near: Polar, middle: Polar, far: Polar) -> float:
    (x0, y0), (x, y), (x1, y1) = map(_on_plane, (near, middle, far))
    return abs((x1 - x0) * (y - y0) - (y1 - y0) * (x - x0)) / math.hypot(x1 - x0, y1 - y0)


def _with_arcs(edge: list[Polar], tolerance_m: float) -> Iterator[Polar]:
    """Where the angle jumps at one range, the edge follows that range round."""
    for (near, first), (far, last) in pairwise(edge):
        yield near, first
        if far - near < tolerance_m < near:
            count = math.ceil(abs(last - first) / _ARC_STEP_DEG)
            yield from ((far, first + (last - first) * i / count) for i in range(1, count))
    yield edge[-1]
