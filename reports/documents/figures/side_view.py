"""The beam over the ground or the roof at the minimum elevation, with a person at the keep-out."""

import math

from django.utils.safestring import SafeString

from reports.documents.pdf.fonts import text_width
from reports.documents.wording import Wording, wording_for
from stations.display import formatting
from stations.exposure.antenna.clearance import PERSON_HEIGHT_M
from stations.exposure.field.sections import section
from stations.exposure.rules.limits import CONTROLLED, TIER_NAMES, UNCONTROLLED
from stations.exposure.station.results import StationResult

from . import mounts
from .drawing import BODY_WIDTH, INK, SIZE, Box, Drawing
from .elevation import AXIS_DASH, FILLS, OVER, Elevation, is_seen_from_roof
from .lengths import length, unit
from .scales import Scale

LEFT, RIGHT, TOP, BASE = 54, BODY_WIDTH - 14, 6, 156
SPAN_ROW, KEY_ROW = 21, 15

Span = tuple[str, str, float]  # label, mark and meters


def side_view_figure(result: StationResult, installation: str = "fixed") -> SafeString:
    mounting, size = result.mounting, result.mounting.widest_m
    words, on_roof = wording_for(installation, [result]), is_seen_from_roof(result, installation)
    center = mounting.center_above_base_m if on_roof else mounting.center_height_m
    floor = 0.0 if on_roof else mounting.roof_height_m or 0.0
    spans, clearance = _spans(result, on_roof, words), _clearance_m(result)
    tallest = max(floor + PERSON_HEIGHT_M, 0 if on_roof else mounting.ground.head_height_m)
    ceiling = 1.2 * (max(center, tallest) + size)
    reach = 1.12 * max(3 * size, ceiling, clearance, *(meters for _, _, meters in spans))
    behind = 20 if words.is_fixed else mounts.LENGTH + 4  # on the page
    x = Scale(-max(1.1 * size, reach * behind / (RIGHT - LEFT - behind)), reach, LEFT, RIGHT)
    y = Scale(0, ceiling, BASE, TOP)

    elevation = f"{formatting.number(result.min_elevation_deg, 4)}°"
    listed = "".join(f" {label}: {length(meters, to_keep=True)}." for label, _, meters in spans)
    drawing = Drawing(f"Side view at {elevation} elevation.{listed}", BASE + 32, BODY_WIDTH)
    view = Elevation(drawing, x, y, result, words, on_roof=on_roof)
    tolerance, within = min(ceiling / 300, size / 8), 2 * math.hypot(reach, ceiling)
    areas = {t: found for t in FILLS if (found := section(result.source, t, tolerance, within))}
    if areas and areas[UNCONTROLLED] == areas.get(CONTROLLED):
        del areas[UNCONTROLLED]  # it would be hidden
    for tier, outline in areas.items():
        view.area(tier, outline)
    view.axes(7, 5)
    drawing.text(f"Distance ({unit()})", RIGHT, BASE + 29, "end")
    view.along_beam(0, AXIS_DASH, "axis")
    view.antenna()
    # An object of a person's height at the keep-out is that person.
    public_m = result.keep_out_m[UNCONTROLLED]
    meet = bool(clearance) and math.isclose(clearance, public_m, rel_tol=0.02)
    has_object = bool(clearance) and not (meet and mounting.object_height_m == PERSON_HEIGHT_M)
    _people(view, result, floor, 14 if meet and has_object else 0)
    if has_object:
        box = Box(x(clearance) - 2, y(mounting.object_height_m), x(clearance) + 2, BASE)
        drawing.rectangle(box, INK, INK, "object")
        spans.append(("Clearance", "clearance", clearance))
    _dimensions(drawing, x, spans)
    _key(drawing, result, words, list(areas), has_object)
    return drawing.svg()


def _clearance_m(result: StationResult) -> float:
    """The clearance to draw: 0 on a roof, under the antenna, or beyond the safe distance."""
    clearance, mounting = result.clearance[0].distance_m, result.mounting
    is_seen = mounting.widest_m / 2 < clearance <= result.safe_distance_m[UNCONTROLLED]
    return clearance if is_seen and not mounting.roof else 0.0


def _spans(result: StationResult, on_roof: bool, words: Wording) -> list[Span]:
    where = f", {words.ground}" if result.roof_keep_out else ""
    surfaces = [] if on_roof else [("", where, result.keep_out)]
    if result.roof_keep_out:
        surfaces.append(("roof ", f", {words.roof}", result.roof_keep_out))
    return [
        (f"{TIER_NAMES[tier].capitalize()} keep-out{where}", f"{mark}keep-out {tier}", meters)
        for mark, where, keep_outs in surfaces
        for tier in FILLS
        if (meters := keep_outs[tier].distance_m)
    ]


def _people(view: Elevation, result: StationResult, roof_m: float, aside: float) -> None:
    def across(keep_out_m: float) -> float:
        """Without a keep-out, one may stand right by the mast."""
        return view.x(keep_out_m) if keep_out_m else view.x(0) + 30

    if not view.on_roof:
        view.person(across(result.keep_out_m[UNCONTROLLED]) + aside, 0, "person")
    if keep_outs := result.roof_keep_out_m:
        view.roof(keep_outs[UNCONTROLLED])
        view.person(across(keep_outs[UNCONTROLLED]), roof_m, "person on roof")


def _dimensions(drawing: Drawing, x: Scale, spans: list[Span]) -> None:
    """Draws each span as a dimension line under its label, and makes the drawing taller to fit."""
    for label, mark, meters in spans:
        level = drawing.height + 2
        ticked = [(at, level + up) for at in (x(0), x(meters)) for up in (0, -2, 4, 0)]
        drawing.line(*ticked, width=1.2, mark=mark)
        drawing.text(label, x(0), level - 5)
        drawing.height += SPAN_ROW


def _key(
    drawing: Drawing, result: StationResult, words: Wording, tiers: list[str], has_object: bool
) -> None:
    across = float(BODY_WIDTH)
    drawing.height = max(BASE + 30, drawing.height - 6)

    def entry(text: str) -> tuple[float, float]:
        """Writes an entry of the key, wrapping if need be, and returns where its symbol goes."""
        nonlocal across
        if across + (width := 25 + text_width(text, SIZE)) > BODY_WIDTH:
            across, drawing.height = 2, drawing.height + KEY_ROW
        drawing.text(text, across + 25, drawing.height - 3)
        across += width + 16
        return across - width - 16, drawing.height - 7

    for tier in tiers:
        left, level = entry(OVER[tier])
        drawing.rectangle(Box(left, level - 5, left + 20, level + 5), FILLS[tier])
    if has_object:
        left, level = entry(f"Object, {length(result.mounting.object_height_m)}")
        drawing.rectangle(Box(left + 12, level - 6, left + 16, level + 6), INK, INK)
    if result.mounting.roof:
        left, level = entry(words.roof.capitalize())
        drawing.line((left, level), (left + 20, level), width=2.6)
    drawing.height += 4
