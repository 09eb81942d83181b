"""What the plan and the map share: numbered antennas, north and the scale."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby

from reports.documents.polygons import Point
from stations.inputs.layouts import toward

from .drawing import INK, WHITE, Box, Drawing, Spot
from .lengths import length, round_length

MOST_LABELS = 60


def label_antennas(
    drawing: Drawing,
    frame: Box,
    points: dict[int, Point],
    sizes: Sequence[float],
) -> None:
    """Draws and numbers the antennas in `points`. Points and sizes are in page units."""
    groups: dict[Point, list[int]] = {}
    for size, number in sorted(((sizes[n - 1], n) for n in points), reverse=True):
        drawing.dot(*points[number], max(size / 2, 1.5), WHITE, f"antenna {number}")
    for number, point in points.items():
        # Antennas too close to tell apart at this scale share a label.
        shared = next((other for other in groups if math.dist(other, point) < 2.5), point)
        groups.setdefault(shared, []).append(number)
    drawing.taken += [Box.around(*point, 3) for point in groups]

    placed = []
    # Too many labels would hide the figure, so label only every nth antenna.
    every = math.ceil(len(groups) / MOST_LABELS)
    for index, (point, numbers) in enumerate(groups.items()):
        text, spots = _ranges(numbers), spots_around(point)
        if index % every == 0 and (spot := drawing.free_spot(text, spots, frame, bold=True)):
            drawing.reserve(text, spot, bold=True)
            drawing.line(point, (spot[0], spot[1] - 3), width=0.5)
            placed.append((text, spot))
        drawing.dot(*point, 1.2)
    for text, spot in placed:
        drawing.label(text, spot, bold=True)


def spots_around(point: Point, nearest: int = 11) -> Iterator[Spot]:
    for distance in range(nearest, 300, 7):
        for azimuth in (0, 45, 315, 90, 270, 20, 340, 135, 225, 70, 290, 180):
            across, up = toward(distance, azimuth)
            anchor = "middle" if abs(across) < 6 else "start" if across > 0 else "end"
            yield point[0] + across, point[1] - up + 3, anchor


def point_out(drawing: Drawing, frame: Box, text: str, point: Point, nearest: int = 11) -> bool:
    """Labels the point, with a line to it, if there is room."""
    if spot := drawing.free_spot(text, spots_around(point, nearest), frame):
        drawing.line(point, (spot[0], spot[1] - 3), width=0.5)
        drawing.label(text, spot)
    return spot is not None


def _ranges(numbers: list[int]) -> str:
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0])]
    text = ", ".join(f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in runs)
    return text if len(text) <= 60 else f"{numbers[0]} and {len(numbers) - 1} more"


def north_arrow(drawing: Drawing, x: float) -> None:
    drawing.polygon([(x, 24), (x + 7, 54), (x, 47), (x - 7, 54)], INK, INK, mark="north")
    drawing.text("N", x, 19, "middle", bold=True)
    drawing.taken.append(Box(x - 9, 22, x + 9, 56))


def scale_bar(drawing: Drawing, top: float, scale: float, left: float = 8) -> None:
    meters = round_length(140 / scale)
    long = meters * scale
    drawing.rectangle(Box(left, top + 12, left + long, top + 17), WHITE, INK, f"scale {meters:g}")
    drawing.rectangle(Box(left, top + 12, left + long / 2, top + 17), INK, INK)
    drawing.text("0", left, top + 31, "middle")
    drawing.text(length(meters), left + long, top + 31, "middle")
