"""A site from above, to scale: its antennas and their keep-out zones."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from django.utils.safestring import SafeString

from reports.geography.outlines import ellipsoid
from reports.polygons import Point
from stations import formatting
from stations.exposure.limits import CONTROLLED, UNCONTROLLED
from stations.exposure.zones import zone_outline
from stations.subjects import StudiedStation

from .drawing import DASHED, INK, OVER_BOTH, OVER_PUBLIC, RULE, WHITE, WIDTH, Box, Drawing, Spot
from .scales import round_number

TALLEST, MARGIN, FOOT = 300, 22, 36
_FILLS = {UNCONTROLLED: OVER_PUBLIC, CONTROLLED: OVER_BOTH}


def plan_figure(stations: Sequence[StudiedStation]) -> SafeString:
    places = _places(stations)
    zones = {
        (tier, number): [_moved(place, *corner) for corner in zone_outline(station.result, tier)]
        for tier in _FILLS
        for number, (station, place) in enumerate(zip(stations, places, strict=True), 1)
    }
    rims = [
        _moved(place, azimuth, station.result.aperture.widest_m)
        for station, place in zip(stations, places, strict=True)
        for azimuth in (0, 90, 180, 270)
    ]
    easts, norths = zip(*rims, *(point for zone in zones.values() for point in zone), strict=True)
    wide, tall = max(easts) - min(easts), max(norths) - min(norths)
    scale = min((WIDTH - 4 * MARGIN) / wide, (TALLEST - 2 * MARGIN) / tall)
    frame = Box(0.5, 0.5, WIDTH - 0.5, round(max(tall * scale + 2 * MARGIN, 200)))

    middle = min(easts) + wide / 2, min(norths) + tall / 2

    def on_page(point: Point) -> Point:
        east, north = point[0] - middle[0], point[1] - middle[1]
        return WIDTH / 2 + east * scale, frame.bottom / 2 - north * scale

    drawing = Drawing(
        "Plan of the site, north up, with each antenna’s keep-out zones.", frame.bottom + FOOT
    )
    drawing.rectangle(frame, WHITE)
    outlines = {key: [on_page(point) for point in zone] for key, zone in zones.items()}
    for (tier, number), points in outlines.items():
        drawing.polygon(points, _FILLS[tier], "none", mark=f"zone {tier} {number}")
    for (tier, _), points in outlines.items():
        drawing.polygon(points, "none", *((RULE, DASHED) if tier == UNCONTROLLED else (INK, "")))
    _north_arrow(drawing)
    _antennas(drawing, frame, stations, [on_page(place) for place in places], scale)
    _foot(drawing, frame.bottom, scale)
    return drawing.svg()


def _moved(start: Point, azimuth_deg: float, meters: float) -> Point:
    azimuth = math.radians(azimuth_deg)
    return start[0] + meters * math.sin(azimuth), start[1] + meters * math.cos(azimuth)


def _places(stations: Sequence[StudiedStation]) -> list[Point]:
    """Meters east and north of the first station that has a position."""
    positions = [station.result.position for station in stations]
    origin = next(filter(None, positions), (0.0, 0.0))
    places = []
    for position in positions:
        latitude, longitude = position or origin
        azimuth, _, meters = ellipsoid().inv(origin[1], origin[0], longitude, latitude)
        places.append(_moved((0, 0), azimuth, meters))
    return places


def _antennas(
    drawing: Drawing,
    frame: Box,
    stations: Sequence[StudiedStation],
    points: list[Point],
    scale: float,
) -> None:
    groups: dict[Point, list[int]] = {}
    sized = [(s.result.aperture.widest_m, n) for n, s in enumerate(stations, 1)]
    for size, number in sorted(sized, reverse=True):
        point = points[number - 1]
        drawing.dot(*point, max(size / 2 * scale, 1.5), WHITE, f"antenna {number}")
    for number, point in enumerate(points, 1):
        # Antennas too close to tell apart at this scale share a label.
        shared = next((other for other in groups if math.dist(other, point) < 2.5), point)
        groups.setdefault(shared, []).append(number)
    drawing.taken += [Box.around(*point, 3) for point in groups]

    placed = []
    for point, numbers in groups.items():
        text = _ranges(numbers)
        if spot := drawing.free_spot(text, _spots(point), frame, bold=True):
            drawing.reserve(text, spot, bold=True)
            drawing.line(point, (spot[0], spot[1] - 3), width=0.5)
            placed.append((text, spot))
        drawing.dot(*point, 1.2)
    for text, spot in placed:
        drawing.label(text, spot, bold=True)


def _spots(point: Point) -> Iterator[Spot]:
    for distance in range(11, 300, 7):
        for azimuth in (0, 45, 315, 90, 270, 20, 340, 135, 225, 70, 290, 180):
            across, up = _moved((0, 0), azimuth, distance)
            anchor = "middle" if abs(across) < 6 else "start" if across > 0 else "end"
            yield point[0] + across, point[1] - up + 3, anchor


def _ranges(numbers: list[int]) -> str:
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0])]
    text = ", ".join(f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return text if len(text) <= 60 else f"{numbers[0]} and {len(numbers) - 1} more"


def _north_arrow(drawing: Drawing) -> None:
    x = WIDTH - 24
    drawing.polygon([(x, 24), (x + 7, 54), (x, 47), (x - 7, 54)], INK, INK, mark="north")
    drawing.text("N", x, 19, "middle", bold=True)
    drawing.taken.append(Box(x - 9, 22, x + 9, 56))


def _foot(drawing: Drawing, top: float, scale: float) -> None:
    meters = round_number(190 / scale)
    left, length = 8, meters * scale
    drawing.rectangle(Box(left, top + 12, left + length, top + 17), WHITE, INK, f"scale {meters:g}")
    drawing.rectangle(Box(left, top + 12, left + length / 2, top + 17), INK, INK)
    drawing.text("0", left, top + 31, "middle")
    drawing.text(f"{formatting.number(meters)} m", left + length, top + 31, "middle")
    legend = ((OVER_PUBLIC, "Public keep-out"), (OVER_BOTH, "Occupational keep-out"))
    drawing.swatches(300, top + 20, legend)
    drawing.dot(596, top + 16, 5, WHITE)
    drawing.dot(596, top + 16, 1.2)
    drawing.text("Antenna", 606, top + 20)
