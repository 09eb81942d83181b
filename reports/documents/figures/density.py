"""Density on the beam's axis against distance, on logarithmic axes."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

from django.utils.safestring import SafeString

from reports.documents.polygons import Point
from stations.display import formatting
from stations.exposure.antenna.bands import BandResult
from stations.exposure.antenna.beam import on_axis_share
from stations.exposure.rules.limits import TIER_NAMES, TIERS, UNCONTROLLED
from stations.exposure.station.results import StationResult

from .drawing import DOTTED, RULE, WHITE, Box, Drawing
from .lengths import length
from .level_plot import LEFT, RIGHT, draw_axes, draw_limits, plotted_limits
from .scales import Scale

PLOT_HEIGHT, STRIP = 150, 16


def density_figure(result: StationResult) -> SafeString:
    limits = plotted_limits(result)

    def level(bands: Sequence[BandResult]) -> Callable[[float], float]:
        beams, scale = [band.beam for band in bands], limits[UNCONTROLLED]
        return lambda at: scale * on_axis_share(beams, result.simultaneous, UNCONTROLLED, at)

    shown = [result.bands, *([result.strict_bands] * any(result.strict_lengthens.values()))]
    beams = [band.beam for bands in shown for band in bands]
    nearest = min(beam.near_field_extent_m for beam in beams)
    nearest /= 6 if result.has_aperture else 2
    farthest = 4 * max(*(b.far_field_start_m for b in beams), *result.safe_distance_m.values())
    curves = [_samples(level(bands), bands, nearest, farthest) for bands in shown]
    levels = [value for curve in curves for _, value in curve] + list(limits.values())

    top = 4 + STRIP * len(result.bands) * result.has_aperture
    plot = Box(LEFT, top, RIGHT, top + PLOT_HEIGHT)
    x = Scale(nearest, farthest, LEFT, RIGHT, logarithmic=True)
    y = Scale(min(levels) / 1.5, max(levels) * 3, plot.bottom, top, logarithmic=True)
    distances = [
        f"The {TIER_NAMES[tier]} safe distance is {length(safe, to_keep=True)}."
        if (safe := result.safe_distance_m[tier])
        else f"The whole beam is within the {TIER_NAMES[tier]} limit."
        for tier in TIERS
    ]
    plotted = "Density on the beam’s axis" if result.has_aperture else "Density"
    drawing = Drawing(f"{plotted} against distance. {' '.join(distances)}", plot.bottom + 34)
    draw_axes(drawing, plot, x, y, result)
    if result.has_aperture:
        _region_strips(drawing, plot, x, result.bands)
    draw_limits(drawing, y, result)
    for curve, dash, mark in zip(curves, ("", DOTTED), ("entered", "strict"), strict=False):
        points = [(x(distance), y(value)) for distance, value in curve]
        drawing.line(*points, width=2, dash=dash, mark=mark)
        drawing.taken += [Box.around(*point, 2) for point in _along(points)]
    if len(curves) > 1:
        drawing.text("Dotted: strict calculation", RIGHT, plot.bottom + 30, "end")
    _safe_distances(drawing, plot, x, y, limits, result)
    return drawing.svg()


def _samples(
    level: Callable[[float], float], bands: Sequence[BandResult], nearest: float, farthest: float
) -> list[Point]:
    distances = {nearest, farthest}
    for beam in (band.beam for band in bands):
        start = beam.far_field_start_m
        distances |= {beam.near_field_extent_m, math.nextafter(start, 0), start}
    if len(bands) > 1:  # one band's curve is straight between its corners, a sum is not
        distances |= {nearest * (farthest / nearest) ** (step / 80) for step in range(80)}
    return [(distance, level(distance)) for distance in sorted(distances)]


def _along(points: list[Point]) -> list[Point]:
    return [
        (x0 + (x1 - x0) * step / steps, y0 + (y1 - y0) * step / steps)
        for (x0, y0), (x1, y1) in pairwise(points)
        for steps in [math.ceil(math.hypot(x1 - x0, y1 - y0) / 6)]
        for step in range(steps)
    ]


def _region_strips(drawing: Drawing, plot: Box, x: Scale, bands: Sequence[BandResult]) -> None:
    for index, band in enumerate(bands):
        top = 4 + STRIP * index
        edges = (LEFT, x(band.beam.near_field_extent_m), x(band.beam.far_field_start_m), RIGHT)
        names = ("Near field", "Transition", "Far field")
        for name, (left, right) in zip(names, pairwise(edges), strict=True):
            cell = Box(left, top, right, top + STRIP)
            drawing.rectangle(cell, WHITE, mark=name)
            spots = [((left + right) / 2, top + 12, "middle")]
            for text in (name, name.split()[0][:5].replace("Trans", "Trans."), name[0]):
                if drawing.free_spot(text, spots, cell):
                    drawing.text(text, *spots[0])
                    break
        if len(bands) > 1:
            drawing.text(f"{formatting.number(band.frequency_mhz, 7)} MHz", RIGHT + 6, top + 12)
        else:
            for edge in edges[1:3]:
                drawing.line((edge, plot.top), (edge, plot.bottom), color=RULE, width=0.5)


def _safe_distances(
    drawing: Drawing, plot: Box, x: Scale, y: Scale, limits: dict[str, float], result: StationResult
) -> None:
    marks = {
        tier: (x(distance), y(limits[tier]))
        for tier in TIERS
        if (distance := result.safe_distance_m[tier]) >= x.low
        and (result.has_aperture or result.exceeds[tier])
    }
    for tier, (across, down) in marks.items():
        drawing.line((across, down), (across, plot.bottom), width=0.7)
        drawing.dot(across, down, 3.2, WHITE, f"safe distance {tier}")
        drawing.taken.append(Box.around(across, down, 4))
    for tier, (across, down) in marks.items():
        text = length(result.safe_distance_m[tier], to_keep=True, room=130)
        spots = [
            spot
            for gap in range(7, 120, 6)
            for spot in ((across + gap, down - 5, "start"), (across - gap, down + 13, "end"))
        ] + [(across - 6, below, "end") for below in range(int(down) + 13, int(plot.bottom), 4)]
        if spot := drawing.free_spot(text, spots, plot, bold=True):
            drawing.label(text, spot, bold=True)
