"""The space over each limit round an antenna without an aperture, to scale, from the side."""

import math

from django.utils.safestring import SafeString

from reports.documents.wording import wording_for
from stations.exposure.antenna.clearance import PERSON_HEIGHT_M
from stations.exposure.rules.limits import UNCONTROLLED
from stations.exposure.station.results import StationResult

from .drawing import BODY_WIDTH, Drawing
from .elevation import FILLS, OVER, Elevation, is_seen_from_roof
from .lengths import length, unit
from .scales import Scale

TOP, TALLEST, WIDEST, NARROWEST = 6, 170, 420, 260
_CIRCLE = [(math.cos(math.radians(deg)), math.sin(math.radians(deg))) for deg in range(0, 360, 3)]


def surroundings_figure(result: StationResult, installation: str = "fixed") -> SafeString:
    """Empty if no limit is exceeded."""
    radii = {tier: result.safe_distance_m[tier] for tier in FILLS if result.exceeds[tier]}
    if not radii:
        return SafeString("")
    mounting, reach = result.mounting, radii[UNCONTROLLED]
    keep_out, on_the_roof = result.keep_out_m[UNCONTROLLED], result.roof_keep_out_m or {}
    on_roof = is_seen_from_roof(result, installation)
    center = mounting.center_above_base_m if on_roof else mounting.center_height_m
    # A small space on a tall mast would be a speck, so then the ground is left out.
    low = center - 2 * reach if center > 10 * max(reach, PERSON_HEIGHT_M / 4) else 0.0
    tall = 1.06 * (max(center + reach, PERSON_HEIGHT_M) - low)
    scale = min(WIDEST / (2.3 * reach), TALLEST / tall)
    width, height = max(2.3 * reach * scale, NARROWEST), round(tall * scale)
    left = (BODY_WIDTH - width) / 2
    x = Scale(-width / scale / 2, width / scale / 2, left, left + width)
    y = Scale(low, low + height / scale, TOP + height, TOP)

    legend = [
        (FILLS[tier], f"{OVER[tier]}, to {length(radius, to_keep=True)}")
        for tier, radius in radii.items()
    ]
    described = " ".join(f"{text}." for _, text in legend)
    description = f"Section through the antenna, to scale. {described}"
    drawing = Drawing(description, y.start + 52, BODY_WIDTH)
    view = Elevation(drawing, x, y, result, wording_for(installation, [result]), on_roof=on_roof)
    for tier, radius in radii.items():
        view.area(tier, [(radius * out, radius * up) for out, up in _CIRCLE])
    view.axes(round(width / 40), 5)
    drawing.text(f"Distance ({unit()})", BODY_WIDTH / 2, y.start + 29, "middle")
    view.roof(on_the_roof.get(UNCONTROLLED, 0))
    view.antenna()
    if not low:
        people = {0.0: on_the_roof[UNCONTROLLED] if on_roof else keep_out}
        if mounting.roof_height_m and not on_roof:
            people[mounting.roof_height_m] = on_the_roof[UNCONTROLLED]
        for floor_m, distance_m in people.items():
            view.person(x(distance_m) if distance_m else x(0) + 30, floor_m, "person")
    drawing.swatches(None, y.start + 47, legend)
    return drawing.svg()
