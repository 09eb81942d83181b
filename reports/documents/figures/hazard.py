"""The station's own area over each limit, to scale, in a section through its beam."""

from dataclasses import replace

from django.utils.safestring import SafeString

from reports.documents.wording import wording_for
from stations.display import formatting
from stations.exposure.antenna.clearance import PERSON_HEIGHT_M
from stations.exposure.field.sections import reach_m, section
from stations.exposure.rules.limits import CONTROLLED, TIER_NAMES, UNCONTROLLED
from stations.exposure.station.results import StationResult

from .drawing import WIDTH, Drawing
from .elevation import AXIS_DASH, FILLS, OVER, Elevation, is_seen_from_roof
from .lengths import length, unit
from .scales import Scale

TOP, TALLEST, LOWEST, WIDEST, NARROWEST = 6, 124, 84, 520, 240


def hazard_figure(result: StationResult, installation: str = "fixed") -> SafeString:
    """Empty if no point is over a limit, as when a cover encloses all that is."""
    source, mounting = result.source, result.mounting
    reach, size = reach_m(source, UNCONTROLLED), mounting.widest_m
    if not reach:
        return SafeString("")
    tolerance = min(reach / 500, size / 8)
    areas = {tier: found for tier in FILLS if (found := section(source, tier, tolerance))}
    outs, ups = zip(*areas[UNCONTROLLED], (-size, -size / 2), (size, size / 2), strict=True)
    if areas[UNCONTROLLED] == areas.get(CONTROLLED):
        del areas[UNCONTROLLED]  # it would be hidden

    on_roof = is_seen_from_roof(result, installation)
    center = mounting.center_above_base_m if on_roof else mounting.center_height_m
    bottom, top = center + min(ups), max(center + max(ups), PERSON_HEIGHT_M)
    # A small area on a tall mast would be a speck, so then the ground is left out.
    low = bottom - (top - bottom) / 5 if bottom > 3 * (top - bottom) else 0.0
    wide, tall = 1.06 * (max(outs) - min(outs)), 1.06 * (top - low)
    scale = min(WIDEST / wide, TALLEST / tall)
    width, height = max(wide * scale, NARROWEST), round(max(tall * scale, LOWEST))
    left, nearest = (WIDTH - width) / 2 - 16, min(outs) - 0.03 * wide
    x = Scale(nearest, nearest + width / scale, left, left + width)
    y = Scale(low, low + height / scale, TOP + height, TOP)

    drawing = Drawing(
        f"Section through the beam at {formatting.number(result.min_elevation_deg, 4)}° elevation, "
        f"to scale, with the area over the {' and the '.join(TIER_NAMES[t] for t in areas)} limit.",
        y.start + 38,
    )
    # At this scale a vehicle or a ship would be a speck, so only their words are used.
    words = replace(wording_for(installation, [result]), installation="fixed")
    view = Elevation(drawing, x, y, result, words, on_roof=on_roof)
    for tier, outline in areas.items():
        view.area(tier, outline)
    view.axes(round(width / 50), 5)
    drawing.text(f"Distance ({unit()})", x.end + 18, y.start + 15)
    if size * scale > 5:  # in a thinner beam it would hide the shading
        view.along_beam(0, AXIS_DASH, "axis")
    view.roof((result.roof_keep_out_m or {}).get(UNCONTROLLED, 0))
    view.antenna()
    drawing.swatches(None, y.start + 33, [(FILLS[t], _legend(result, t)) for t in areas])
    return drawing.svg()


def _legend(result: StationResult, tier: str) -> str:
    if safe := result.safe_distance_m[tier]:
        return f"{OVER[tier]}: safe distance {length(safe, to_keep=True, room=115)}"
    return f"{OVER[tier]}: at the antenna only"
