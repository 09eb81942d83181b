"""The shapes of a map file, in longitude and latitude on the WGS84 ellipsoid."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from reports.documents.polygons import Point, clip
from stations.exposure.site.zones import Zone

Ring = list[Point]  # (longitude, latitude), counterclockwise and closed, as RFC 7946 asks


@dataclass(frozen=True)
class Feature:
    """One thing in a map file. It has a point, a line or polygons, or no place on the map."""

    title: str
    properties: dict[str, Any]
    point: Point | None = None
    line: Sequence[Point] = ()
    polygons: Sequence[list[Ring]] = ()  # each is its outline, and then its holes
    style: str = ""


def zone_rings(position: tuple[float, float], zone: Zone) -> list[Ring]:
    """One ring, or two where the zone crosses the 180° meridian."""
    from stations.exposure.antenna.plane import ELLIPSOID  # NumPy is slow to import

    outline = zone.outline[::-1]
    latitude, longitude = position
    azimuths, distances = zip(*outline, strict=True)
    count = len(outline)
    xs, ys, _ = ELLIPSOID.fwd([longitude] * count, [latitude] * count, azimuths, distances)

    # Follow the outline without a jump at 180°.
    points, last = [], longitude
    for x, y in zip([*xs, xs[0]], [*ys, ys[0]], strict=True):
        last += (x - last + 180) % 360 - 180
        points.append((last, y))
    span = points.pop()[0] - points[0][0]
    copies = [[(x + turn, y) for x, y in points] for turn in (-720, -360, 0, 360, 720)]
    if abs(span) > 180:  # it went round a pole, so the copies join up into one cap
        edge = [point for copy in (copies if span > 0 else copies[::-1]) for point in copy]
        pole = 90.0 if latitude > 0 else -90.0
        copies = [[*edge, (edge[-1][0], pole), (edge[0][0], pole)]]

    rings = []
    for copy in copies:
        part = clip(copy, 0, -180, 180)
        if len({x for x, _ in part}) > 1:
            rings.append([(round(x, 9), round(y, 9)) for x, y in (*part, part[0])])
    return rings
