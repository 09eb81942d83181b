"""The diffraction curves over the bulletin's, for the station's page."""

from collections.abc import Callable
from functools import partial

from django.utils.safestring import SafeString

from stations.exposure.antenna.beam import on_axis_share
from stations.exposure.rules.limits import CONTROLLED, UNCONTROLLED
from stations.exposure.station.results import StationResult

from .drawing import DOTTED, INK, Box, Drawing
from .level_plot import LEFT, RIGHT, draw_axes, draw_limits, plotted_limits
from .scales import Scale

PLOT = Box(LEFT, 4, RIGHT, 194)
SAMPLES = 240
_BULLETIN = "#a6a6a6"


def diffraction_figure(result: StationResult) -> SafeString:
    assert result.diffraction_distance_m
    beams, check = [band.beam for band in result.strict_bands], result.diffraction
    # Closer in, the curve swings faster than a plot can show.
    nearest = max(result.aperture.diameter_m, max(b.near_field_extent_m for b in beams) / 8)
    ends = (*result.safe_distance_m.values(), *result.diffraction_distance_m.values())
    farthest = 2 * max(2 * nearest, *ends, *(beam.far_field_start_m for beam in beams))
    distances = [nearest * (farthest / nearest) ** (n / SAMPLES) for n in range(SAMPLES + 1)]

    shown: list[tuple[str, Callable[[str, float], float], str, float, str]] = [
        ("OET Bulletin 65", partial(on_axis_share, beams, result.simultaneous), _BULLETIN, 4, ""),
        (
            "Diffraction, " + ("even" if result.is_panel else "10 dB taper"),
            check.share,
            INK,
            1.5,
            "",
        ),
    ]
    if not result.is_panel:
        shown.append(("Diffraction, steep taper", check.steep_share, INK, 1.5, DOTTED))
    limits = plotted_limits(result)
    curves = [
        [limits[UNCONTROLLED] * share(UNCONTROLLED, at) for at in distances]
        for _, share, *_ in shown
    ]
    lowest = min(curves[0][-1], limits[UNCONTROLLED]) / 1.5
    highest = 1.6 * max(limits[CONTROLLED], *map(max, curves))
    x = Scale(nearest, farthest, LEFT, RIGHT, logarithmic=True)
    y = Scale(lowest, highest, PLOT.bottom, PLOT.top, logarithmic=True)

    drawing = Drawing("Density on the axis by diffraction, over the bulletin’s.", PLOT.bottom + 54)
    draw_axes(drawing, PLOT, x, y, result)
    draw_limits(drawing, y, result)
    for index, ((label, _, color, width, dash), curve) in enumerate(
        zip(shown, curves, strict=True)
    ):
        points = [
            (x(at), y(max(level, lowest))) for at, level in zip(distances, curve, strict=True)
        ]
        drawing.line(*points, color=color, width=width, dash=dash, mark=label)
        left, level = LEFT + 175 * index, PLOT.bottom + 45
        drawing.line((left, level), (left + 24, level), color=color, width=width, dash=dash)
        drawing.text(label, left + 30, level + 4)
    return drawing.svg()
