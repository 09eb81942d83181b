"""The summed exposure in a section through a beam and a place."""

import math

import numpy as np
from django.utils.safestring import SafeString

from reports.documents.wording import wording_for
from stations.display import formatting
from stations.exposure.antenna.clearance import PERSON_HEIGHT_M
from stations.exposure.antenna.places import Place
from stations.exposure.antenna.plane import Floats
from stations.exposure.site.contours import PlaceSection
from stations.exposure.station.results import StationResult

from .drawing import DASHED, INK, WIDTH, Box, Drawing
from .elevation import AXIS_DASH, Elevation
from .from_above import point_out
from .lengths import length, unit
from .scales import Scale
from .shading import cross, shade, shading_key

FRAME = Box(60, 6, WIDTH - 12, 176)


def section_figure(section: PlaceSection, result: StationResult, place: Place) -> SafeString:
    drawing = Drawing(
        f"Section from antenna {section.station + 1} through the worst point of {place.name}.",
        FRAME.bottom + 52,
    )
    x = Scale(*section.across_m, FRAME.left, FRAME.right)
    y = Scale(*section.up_m, FRAME.bottom, FRAME.top)

    def on_page(meters: Floats) -> Floats:
        return np.array([(x(out), y(up)) for out, up in meters.tolist()])

    shade(drawing, section.contours, on_page, FRAME)
    words = wording_for("fixed", [result])
    view = Elevation(drawing, x, y, result, words, on_roof=False, elevation_deg=section.lowest_deg)
    view.axes(10, 5)
    title = f"Distance from antenna {section.station + 1} ({unit()})"
    drawing.text(title, (x.start + x.end) / 2, y.start + 29, "middle")
    if y.low:
        drawing.line((x.start, y(0)), (x.end, y(0)), width=0.5)
    view.roof(0)
    view.antenna()
    if section.lowest_deg:
        view.along_beam(0, AXIS_DASH, "axis")

    floor, head, foot = place.floor_m, place.floor_m + PERSON_HEIGHT_M, min(place.floor_m, 0)
    for near, far in section.spans_m:
        middle, half = (x(near) + x(far)) / 2, max((x(far) - x(near)) / 2, 4)
        left, right = max(middle - half, x.start), min(middle + half, x.end)
        corners = [(left, y(foot)), (left, y(head)), (right, y(head)), (right, y(foot))]
        drawing.polygon(corners, "none", INK, DASHED, "place")
        drawing.line((left, y(floor)), (right, y(floor)), width=2.6, mark="floor")
    out, up = x(section.worst_m[0]), y(section.worst_m[1])
    view.person(out, floor, "person")
    cross(drawing, out, up, "worst")
    drawing.taken.append(Box(out - 8, y(head), out + 8, y(floor)))

    if angle := section.lowest_deg:
        slope = math.tan(math.radians(angle))
        along = min(x.high, (y.high - view.center_m) / slope)
        along *= 0.75 if section.worst_m[0] < along / 2 else 0.35  # away from the place
        text = f"Lowest beam axis, {formatting.number(angle, 3)}°"
        point_out(drawing, FRAME, text, (x(along), y(view.center_m + along * slope)), 25)
    name = place.name if len(place.name) <= 30 else f"{place.name[:29]}…"
    text = f"{name}: worst point, {length(round(section.worst_m[1], 2))} up"
    point_out(drawing, FRAME, text, (out, up), 25)
    shading_key(drawing, y.start + 47)
    return drawing.svg()
