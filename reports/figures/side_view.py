"""The beam over the ground at the minimum elevation."""

import math

from django.utils.safestring import SafeString

from reports.polygons import Point, clip
from stations import formatting
from stations.exposure.limits import CONTROLLED, TIER_NAMES, UNCONTROLLED
from stations.exposure.results import StationResult

from .drawing import DASHED, FAINT, INK, OVER_PUBLIC, RULE, WHITE, WIDTH, Box, Drawing
from .scales import Scale

LEFT, RIGHT, TOP, GROUND = 50, 462, 6, 140
KEY = 478
_AXIS_DASH = "10 3 2 3"


def side_view_figure(result: StationResult) -> SafeString:
    mounting, clearance = result.mounting, result.clearance[0].distance_m
    size, center, height = mounting.widest_m, mounting.center_height_m, mounting.object_height_m
    ceiling = 1.25 * max(center + size, height + size)
    reach = 1.12 * max(clearance, *result.keep_out_m.values(), 2 * ceiling)
    x = Scale(-max(size / 2, reach / 30), reach, LEFT, RIGHT)
    y = Scale(0, ceiling, GROUND, TOP)
    elevation = f"{formatting.number(result.min_elevation_deg, 4)}°"
    drawing = Drawing(
        f"Side view at {elevation} elevation. An object {formatting.number(height)} m high is one "
        f"diameter below the beam’s axis from {formatting.meters_up(clearance)} m on.",
        GROUND + 70,
    )
    _axes(drawing, x, y)
    _beam(drawing, x, y, result)
    drawing.rectangle(
        Box(x(clearance) - 2, y(height), x(clearance) + 2, GROUND), INK, INK, "object"
    )
    drawing.line((LEFT, GROUND), (RIGHT, GROUND), width=1.6, mark="ground")

    spans = [("Clearance", "clearance", clearance)] + [
        (f"{TIER_NAMES[tier].capitalize()} keep-out", f"keep-out {tier}", result.keep_out_m[tier])
        for tier in (UNCONTROLLED, CONTROLLED)
    ]
    for row, (label, mark, distance) in enumerate(spans):
        level = GROUND + 33 + 15 * row
        drawing.line((x(distance), level), (KEY - 4, level), color=FAINT, width=0.6)
        drawing.line((x(0), level), (x(distance), level), width=1.6, mark=mark)
        for end in (x(0), x(distance)):
            drawing.line((end, level - 4), (end, level + 4))
        drawing.text(label, KEY, level + 3.5)
        drawing.text(f"{formatting.meters_up(distance)} m", WIDTH - 2, level + 3.5, "end", True)
    _key(drawing, elevation, height)
    return drawing.svg()


def _axes(drawing: Drawing, x: Scale, y: Scale) -> None:
    for tick in x.ticks(9):
        drawing.line((x(tick), GROUND), (x(tick), GROUND + 4), mark=f"x {tick:g}")
        drawing.text(formatting.number(tick), x(tick), GROUND + 16, "middle")
    for tick in y.ticks(7):
        drawing.line((LEFT - 4, y(tick)), (LEFT, y(tick)), color=RULE, mark=f"y {tick:g}")
        drawing.text(formatting.number(tick), LEFT - 7, max(min(y(tick) + 4, GROUND), 10), "end")
    drawing.line((LEFT, TOP), (LEFT, GROUND), color=RULE)
    drawing.upright_text("Height (m)", 11, (TOP + GROUND) / 2)
    drawing.text("Distance (m)", KEY + 14, GROUND + 16)


def _beam(drawing: Drawing, x: Scale, y: Scale, result: StationResult) -> None:
    size, center = result.mounting.widest_m, result.mounting.center_height_m
    alpha = math.radians(result.min_elevation_deg)
    length = 2 * (x.high + y.high)

    def point(along: float, below: float) -> Point:
        return (
            along * math.cos(alpha) + below * math.sin(alpha),
            center + along * math.sin(alpha) - below * math.cos(alpha),
        )

    def in_view(*points: Point) -> list[Point]:
        kept = clip(clip(points, 0, x.low, x.high), 1, 0, y.high)
        return [(x(across), y(up)) for across, up in kept]

    def parallel(below: float, dash: str, mark: str) -> None:
        if seen := in_view(point(0, below), point(length, below)):
            ends = sorted(seen, key=lambda each: each[0] - each[1])
            drawing.line(ends[0], ends[-1], dash=dash, mark=mark)

    rims = (point(0, -size / 2), point(0, size / 2))
    column = in_view(*rims, point(length, size / 2), point(length, -size / 2))
    drawing.polygon(column, OVER_PUBLIC, "none")
    parallel(0, _AXIS_DASH, "axis")
    parallel(size, DASHED, "one diameter")

    # The dish's depth is only a symbol, so it is measured on the page.
    (x0, y0), (x1, y1) = ((x(across), y(max(up, 0))) for across, up in rims)
    bulge = 0.16 * (y1 - y0), 0.16 * (x1 - x0)
    dish = [
        (
            x0 + (x1 - x0) * t - 4 * t * (1 - t) * min(bulge[0], 10),
            y0 + (y1 - y0) * t + 4 * t * (1 - t) * min(bulge[1], 10),
        )
        for t in (step / 12 for step in range(13))
    ]
    drawing.line(dish[6], (dish[6][0], GROUND), color=RULE, width=2)
    drawing.polygon(dish, WHITE, INK)
    drawing.line(*dish, width=2.2)


def _key(drawing: Drawing, elevation: str, height: float) -> None:
    texts = (
        f"Beam axis at {elevation}",
        "Beam",
        "One diameter below axis",
        f"Object, {formatting.number(height, 4)} m high",
    )
    axis, beam, below, thing = (TOP + 14 + 19 * row for row in range(4))
    drawing.line((KEY, axis), (KEY + 20, axis), dash=_AXIS_DASH)
    drawing.rectangle(Box(KEY, beam - 5, KEY + 20, beam + 5), OVER_PUBLIC, "none")
    drawing.line((KEY, below), (KEY + 20, below), dash=DASHED)
    drawing.rectangle(Box(KEY + 8, thing - 6, KEY + 12, thing + 6), INK, INK)
    for text, level in zip(texts, (axis, beam, below, thing), strict=True):
        drawing.text(text, KEY + 25, level + 4)
