"""The beam over the ground or the roof at the minimum elevation, with a person at the keep-out."""

import math

from django.utils.safestring import SafeString

from reports.documents.pdf.fonts import text_width
from stations.display import formatting
from stations.exposure.antenna.clearance import PERSON_HEIGHT_M
from stations.exposure.field.sections import section
from stations.exposure.rules.limits import TIER_NAMES, UNCONTROLLED
from stations.exposure.station.results import StationResult

from .drawing import DASHED, FAINT, INK, SIZE, WIDTH, Box, Drawing
from .elevation import AXIS_DASH, FILLS, OVER, Elevation, person
from .lengths import length, unit
from .scales import Scale

LEFT, RIGHT, TOP, BASE = 54, 446, 6, 122
KEY, ROW = 462, 14

Span = tuple[str, str, float]  # label, mark and meters


def side_view_figure(result: StationResult) -> SafeString:
    mounting, size = result.mounting, result.mounting.widest_m
    # Where the ground has no keep-out, the building's height would only dwarf what is on it.
    on_roof = bool(mounting.roof) and not result.keep_out_m[UNCONTROLLED]
    center = mounting.center_above_base_m if on_roof else mounting.center_height_m
    floor = 0.0 if on_roof else mounting.roof_height_m or 0.0
    spans, clearance = _spans(result, on_roof), _clearance_m(result)
    tallest = max(floor + PERSON_HEIGHT_M, 0 if on_roof else mounting.ground.head_height_m)
    ceiling = 1.2 * (max(center, tallest) + size)
    reach = 1.12 * max(*(meters for _, _, meters in spans), 3 * size, ceiling)
    x = Scale(-max(1.1 * size, reach / 25), reach, LEFT, RIGHT)
    y = Scale(0, ceiling, BASE, TOP)

    elevation = f"{formatting.number(result.min_elevation_deg, 4)}°"
    listed = " ".join(f"{label}: {_kept(meters)}." for label, _, meters in spans)
    drawing = Drawing(f"Side view at {elevation} elevation. {listed}", BASE + 22 + ROW * len(spans))
    view = Elevation(drawing, x, y, result, on_roof=on_roof)
    tolerance, within = min(ceiling / 300, size / 8), 2 * math.hypot(reach, ceiling)
    areas = {t: found for t in FILLS if (found := section(result.source, t, tolerance, within))}
    for tier, outline in areas.items():
        view.area(tier, outline)
    view.axes(8, 6)
    drawing.text(f"Distance ({unit()})", KEY + 4, BASE + 15)
    view.along_beam(0, AXIS_DASH, "axis")
    view.along_beam(size, DASHED, "one diameter")
    view.antenna()
    _people(view, result, floor)
    # An object of a person's height at the keep-out is that person.
    has_object = bool(clearance) and not (
        mounting.object_height_m == PERSON_HEIGHT_M
        and math.isclose(clearance, result.keep_out_m[UNCONTROLLED], rel_tol=0.02)
    )
    if has_object:
        box = Box(x(clearance) - 2, y(mounting.object_height_m), x(clearance) + 2, BASE)
        drawing.rectangle(box, INK, INK, "object")
    _dimensions(drawing, x, spans)
    _key(drawing, result, elevation, list(areas), has_object)
    return drawing.svg()


def _clearance_m(result: StationResult) -> float:
    """0 where an object there would stand under the antenna itself, or inside its building."""
    clearance, mounting = result.clearance[0].distance_m, result.mounting
    return clearance if clearance > mounting.widest_m / 2 and not mounting.roof else 0.0


def _spans(result: StationResult, on_roof: bool) -> list[Span]:
    surfaces = (
        [] if on_roof else [("", ", ground" if result.roof_keep_out else "", result.keep_out)]
    )
    if result.roof_keep_out:
        surfaces.append(("roof ", ", roof", result.roof_keep_out))
    spans = [
        (
            f"{TIER_NAMES[tier].capitalize()} keep-out{where}",
            f"{mark}keep-out {tier}",
            keep_outs[tier].distance_m,
        )
        for mark, where, keep_outs in surfaces
        for tier in FILLS
    ]
    clearance = _clearance_m(result)
    return [*spans, ("Clearance", "clearance", clearance)] if clearance else spans


def _kept(meters: float, room: float = WIDTH) -> str:
    return length(meters, to_keep=True, room=room) if meters else "none"


def _people(view: Elevation, result: StationResult, roof_m: float) -> None:
    def across(keep_out_m: float) -> float:
        """Without a keep-out, one may stand right by the mast."""
        return view.x(keep_out_m) if keep_out_m else view.x(0) + 14

    if not view.on_roof:
        view.person(across(result.keep_out_m[UNCONTROLLED]), 0, "person")
    if keep_outs := result.roof_keep_out_m:
        view.roof(keep_outs[UNCONTROLLED])
        view.person(across(keep_outs[UNCONTROLLED]), roof_m, "person on roof")


def _dimensions(drawing: Drawing, x: Scale, spans: list[Span]) -> None:
    room = WIDTH - KEY + 10 - max(text_width(label, SIZE) for label, _, _ in spans)
    for row, (label, mark, meters) in enumerate(spans):
        level = BASE + 27 + ROW * row
        if meters:
            start, end = x(0), x(meters)
            drawing.line((end, level), (KEY - 22, level), color=FAINT, width=0.6)
            ticked = [(at, level + up) for at in (start, end) for up in (0, -4, 4, 0)]
            drawing.line(*ticked, width=1.2, mark=mark)
        drawing.text(label, KEY - 18, level + 3.5)
        drawing.text(_kept(meters, room), WIDTH - 2, level + 3.5, "end", True)


def _key(
    drawing: Drawing, result: StationResult, elevation: str, tiers: list[str], has_object: bool
) -> None:
    levels = iter(range(TOP + 6, BASE, 17))

    def entry(text: str) -> int:
        drawing.text(text, KEY + 25, (level := next(levels)) + 4)
        return level

    for text, dash in ((f"Beam axis at {elevation}", AXIS_DASH), ("One diameter below it", DASHED)):
        level = entry(text)
        drawing.line((KEY, level), (KEY + 20, level), width=0.7, dash=dash)
    for tier in tiers:
        level = entry(OVER[tier])
        drawing.rectangle(Box(KEY, level - 5, KEY + 20, level + 5), FILLS[tier])
    level = entry(f"Person, {length(PERSON_HEIGHT_M)} tall")
    person(drawing, KEY + 10, level + 7, level - 7)
    if has_object:
        level = entry(f"Object, {length(result.mounting.object_height_m)} high")
        drawing.rectangle(Box(KEY + 8, level - 6, KEY + 12, level + 6), INK, INK)
    if roof := result.mounting.roof_height_m:
        level = entry(f"Roof, {length(roof)} above ground")
        drawing.line((KEY, level), (KEY + 20, level), width=2.6)
