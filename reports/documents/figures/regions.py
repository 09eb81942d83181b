"""The antenna and its regions, shaded by verdict. A schematic: its layout is fixed."""

from django.utils.safestring import SafeString

from reports.documents.polygons import Point
from stations.display.region_rows import RegionRow, region_rows
from stations.exposure.rules.limits import CONTROLLED, UNCONTROLLED
from stations.exposure.station.results import StationResult

from .drawing import DASHED, INK, OVER_BOTH, OVER_PUBLIC, RULE, WHITE, Box, Drawing
from .lengths import length

AXIS, RADIUS, GROUND = 90, 42, 178
VERTEX, RIM, NEAR_END, FAR_START, END = 44, 66, 330, 480, 652


def regions_figure(result: StationResult, antenna_type: str) -> SafeString:
    rows = {row.name: row for row in region_rows(result)}
    over = [row.phrase for row in rows.values() if row.exceeds[UNCONTROLLED]]
    drawing = Drawing(
        f"The antenna and its regions. Over the public limit: {', '.join(over) or 'none'}.", 208
    )
    _zones(drawing, rows)
    _boundaries(drawing, result)
    _antenna(drawing, rows, antenna_type)
    legend = (
        (OVER_BOTH, "Over both limits"),
        (OVER_PUBLIC, "Over the public limit only"),
        (WHITE, "Within both limits"),
    )
    drawing.swatches(8, 202, legend)
    drawing.text("Densities in mW/cm². Not to scale.", END, 202, "end")
    return drawing.svg()


def _fill(row: RegionRow) -> str:
    if row.exceeds[CONTROLLED]:
        return OVER_BOTH
    return OVER_PUBLIC if row.exceeds[UNCONTROLLED] else WHITE


def _caption(drawing: Drawing, row: RegionRow, x: float, y: float) -> None:
    figures = row.strict or row.entered
    value = f"{figures.density}{' (strict)' if row.strict else ''}" if figures else "presumed over"
    drawing.text(row.label, x, y, "middle", bold=True)
    drawing.text(value, x, y + 13, "middle")


def _zones(drawing: Drawing, rows: dict[str, RegionRow]) -> None:
    top, bottom = AXIS - RADIUS, AXIS + RADIUS

    def wedge(left: float, right: float, before: float, after: float) -> list[Point]:
        return [
            (left, top - before),
            (right, top - after),
            (right, bottom + after),
            (left, bottom + before),
        ]

    def strip(left: float, right: float) -> list[Point]:
        return [(left, GROUND - 32), (right, GROUND - 32), (right, GROUND), (left, GROUND)]

    zones = {
        "near_field": (wedge(RIM, NEAR_END, 0, 0), 258, AXIS - 21),
        "transition": (wedge(NEAR_END, FAR_START, 0, 3), (NEAR_END + FAR_START) / 2, AXIS - 21),
        "far_field": (wedge(FAR_START, END, 3, 11), (FAR_START + END) / 2, AXIS - 21),
        "ground": (strip(VERTEX, 170), 107, GROUND - 19),
        "off_axis_near": (strip(176, FAR_START), 328, GROUND - 19),
        "off_axis_far": (strip(FAR_START, END), (FAR_START + END) / 2, GROUND - 19),
    }
    for name, (points, x, y) in zones.items():
        drawing.polygon(points, _fill(rows[name]), mark=name)
        _caption(drawing, rows[name], x, y)
    drawing.line((RIM, AXIS), (END, AXIS), color=RULE, width=0.8, dash="10 3 2 3")
    drawing.text("Beam axis", END - 6, AXIS + 13, "end")
    drawing.line((8, GROUND), (END, GROUND), width=1.6)


def _boundaries(drawing: Drawing, result: StationResult) -> None:
    beams = [band.beam for band in result.bands]
    room = FAR_START - NEAR_END if len(beams) == 1 else 0
    for x, distances in (
        (NEAR_END, [beam.near_field_extent_m for beam in beams]),
        (FAR_START, [beam.far_field_start_m for beam in beams]),
    ):
        ends = dict.fromkeys(length(pick(distances), room=room) for pick in (min, max))
        drawing.line((x, 32), (x, AXIS - RADIUS), color=RULE, width=0.8, dash=DASHED)
        drawing.text(" to ".join(ends), x, 28, "middle")


def _dish(antenna_type: str) -> list[Point]:
    """The face of the antenna, from its top to its bottom."""
    steps = [step / 10 for step in range(-10, 11)]
    if antenna_type == "panel":
        return [(RIM - 7, AXIS - RADIUS), (RIM - 7, AXIS + RADIUS)]
    if antenna_type == "offset":  # one arm of a parabola whose vertex is at the lower rim
        return [
            (VERTEX - 8 + (RIM - VERTEX + 8) * ((1 - t) / 2) ** 2, AXIS + RADIUS * t) for t in steps
        ]
    return [(VERTEX + (RIM - VERTEX) * t**2, AXIS + RADIUS * t) for t in steps]


def _antenna(drawing: Drawing, rows: dict[str, RegionRow], antenna_type: str) -> None:
    face = _dish(antenna_type)
    top, bottom = AXIS - RADIUS, AXIS + RADIUS
    back = min(x for x, y in face if abs(y - AXIS) < 1 or antenna_type == "panel")
    drawing.line((back, AXIS), (26, AXIS), (26, GROUND), width=3)
    drawing.polygon(
        [*face, (RIM + 5, bottom), (RIM + 5, top)], _fill(rows["surface"]), mark="surface"
    )
    drawing.line(*face, width=3)

    has_subreflector = "subreflector" in rows or antenna_type == "cassegrain"
    focus = (132, bottom - 9 if antenna_type == "offset" else AXIS)
    if antenna_type == "offset":
        drawing.line(face[-1], (focus[0], bottom), focus, width=1.4)
    elif antenna_type != "panel":
        drawing.line(face[2], focus, face[-3], width=0.8)

    callouts: dict[str, tuple[int, Point]] = {"surface": (44, (RIM, top + 5))}
    if has_subreflector:
        x, y = focus
        hyperbola = [(x - 7 + 7 * t**2 / 16, y + 3.2 * t) for t in range(-4, 5)]
        if row := rows.get("subreflector"):
            drawing.polygon(
                [*hyperbola, (x - 14, y + 13), (x - 14, y - 13)], _fill(row), INK, mark=row.name
            )
            callouts["subreflector"] = (222, (x - 6, y - 13))
        drawing.line(*hyperbola, width=2.4)
    if row := rows.get("feed"):
        # Behind a subreflector the horn looks forward. At the focus it looks back at the dish.
        (x, y), way = (
            ((78, focus[1]), 1) if has_subreflector or antenna_type == "panel" else (focus, -1)
        )
        horn = [(x, y - 3), (x + 14 * way, y - 7), (x + 14 * way, y + 7), (x, y + 3)]
        drawing.polygon(horn, INK, INK)
        mouth = sorted((x + 14 * way, x + 24 * way))
        drawing.rectangle(Box(mouth[0], y - 7, mouth[1], y + 7), _fill(row), INK, mark="feed")
        callouts["feed"] = (136, (sum(mouth) / 2, y - 7))
    for name, (x, target) in callouts.items():
        _caption(drawing, rows[name], x + 4, 12)
        drawing.line((x + 4, 29), target, color=INK, width=0.6)
        drawing.dot(*target, radius=1)
