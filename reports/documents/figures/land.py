"""A site's real ground and buildings: from above, as a skyline, and in a section."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from django.utils.safestring import SafeString

from reports.documents.polygons import Point
from stations.display import formatting
from stations.exposure.antenna.outlines import footprint
from stations.exposure.antenna.plane import Floats
from stations.exposure.site.land_section import land_section
from stations.exposure.site.scene import Scene
from stations.exposure.site.skyline import AZIMUTHS_DEG, skyline
from stations.exposure.site.surroundings import Hit, SurroundingsResult
from stations.exposure.site.zones import swept_azimuths_deg

from .drawing import DASHED, FAINT, INK, OVER_BOTH, RULE, WHITE, WIDTH, Box, Drawing
from .from_above import label_antennas, north_arrow, point_out, scale_bar
from .lengths import length, length_ticks, round_length, unit
from .scales import Scale
from .shading import cross, path, shade, shading_key

_SKYLINE, _SECTION = Box(46, 6, WIDTH - 14, 112), Box(60, 6, WIDTH - 12, 166)
_SECTOR, _OVER, _MOST_LABELED = "#efefef", "#333", 5
_MOST_DRAWN = 4000  # buildings. Beyond this many, the smallest are too small to see


def land_map(scene: Scene, found: SurroundingsResult) -> SafeString:
    # The map shrinks to leave room for the list of buildings where nobody can be.
    empty = [number for number, _ in found.buildings.empty] if found.buildings else []
    frame = Box(0.5, 0.5, 400, max(350 - 14 * len(empty), 170))
    drawing = Drawing(
        "Map of the buildings and of where the beams can point, north up.", frame.bottom + 2
    )
    land, at = scene.land, scene.antennas.at
    reach_m = max(found.reach_m, 10 * scene.sizes_m.max(), 10)
    middle, half = (at.max(axis=0) + at.min(axis=0)) / 2, np.array([frame.right, frame.bottom]) / 2
    scale = float(((half - 8) / (np.ptp(at, axis=0) / 2 + reach_m)).min())
    window = shapely.box(*(middle - half / scale), *(middle + half / scale))

    def on_page(meters: Floats) -> Floats:
        return np.asarray((meters - middle) * (scale, -scale) + half)

    def draw(
        shapes: Sequence[shapely.Geometry], fill: str, stroke: str, **style: str | float
    ) -> None:
        seen = shapely.transform(shapely.intersection(np.asarray(shapes), window), on_page)
        parts = shapely.get_parts(shapely.simplify(seen, 0.15))
        lines = parts if fill == "none" else shapely.get_rings(parts)
        if len(lines):
            drawing.add(
                "path",
                d=path(lines),
                fill=fill,
                fill_rule="evenodd",
                stroke=stroke,
                content="",
                **style,
            )

    sectors = shapely.union_all([*_sectors(scene, found.reach_m)])
    draw([sectors], _SECTOR, "none", data_mark="sector")
    step_m, levels = _levels(scene, window.bounds)
    draw(levels, "none", "#aaa", stroke_width=0.4, data_mark="ground")
    over = np.isin([each.number for each in land.buildings], [hit.building for hit in found.hits])
    shown = np.flatnonzero(shapely.intersects(land.shapes, window) & ~over)
    largest = shown[np.argsort(-shapely.area(land.shapes[shown]))[:_MOST_DRAWN]]
    draw([*land.shapes[largest]], OVER_BOTH, RULE, stroke_width=0.3, data_mark="buildings")
    draw([*land.shapes[over]], _OVER, INK, stroke_width=0.3, data_mark="over")
    draw([shapely.boundary(sectors)], "none", INK, stroke_width=0.8, stroke_dasharray=DASHED)
    if scene.fence:
        draw([shapely.boundary(footprint(scene.fence, land.plane))], "none", INK, stroke_width=1.4)
    drawing.rectangle(frame, "none")
    north_arrow(drawing, frame.right - 18)
    points = {n: (x, y) for n, (x, y) in enumerate(on_page(at).tolist(), 1)}
    if len(points) > 1:
        label_antennas(drawing, frame, points, (scene.sizes_m * scale).tolist())
    else:
        drawing.dot(*points[1], 3, WHITE, "antenna")
        point_out(drawing, frame, "Antenna", points[1], 18)
    for hit in (each for each in found.hits if not each.building):
        x, y = on_page(land.plane.to_meters(hit.at))[0].tolist()
        cross(drawing, x, y, "slope")
    # Label the buildings that the exhibit names, and then the worst ones.
    named = [*empty, *(np.flatnonzero(scene.stands_at.any(axis=1)) + 1).tolist()]
    worst = [hit.building for hit in found.hits if hit.building][:_MOST_LABELED]
    highest = [found.buildings.highest] if found.buildings else []
    for number in dict.fromkeys([*(h.building for h in highest if h), *named[:40], *worst]):
        inside = shapely.get_coordinates(shapely.point_on_surface(land.shapes[number - 1]))
        x, y = on_page(inside)[0].tolist()
        if frame.left < x < frame.right and frame.top < y < frame.bottom:
            point_out(drawing, frame, f"B{number}", (x, y), 18)
    _map_key(drawing, scene, found, step_m)
    scale_bar(drawing, frame.bottom - 34, scale, frame.right + 24)
    return drawing.svg()


def _sectors(scene: Scene, reach_m: float) -> Iterator[shapely.Geometry]:
    for station, at, size in zip(scene.stations, scene.antennas.at, scene.sizes_m, strict=True):
        first, last = swept_azimuths_deg(station) or (0, 360)
        angles = np.radians(np.linspace(first, last, 121))
        edge = at + reach_m * np.column_stack([np.sin(angles), np.cos(angles)])
        yield shapely.MultiPoint([at, *edge]).convex_hull.buffer(max(size, 0.2), quad_segs=2)


def _levels(scene: Scene, bounds: Sequence[float]) -> tuple[float, list[shapely.Geometry]]:
    """The ground's contour lines, and the height between them."""
    from contourpy import contour_generator

    west, south, east, north = bounds
    xs, ys = np.meshgrid(np.linspace(west, east, 140), np.linspace(south, north, 100))
    points, terrain = np.column_stack([xs.ravel(), ys.ravel()]), scene.land.terrain
    heights = np.ma.masked_invalid(terrain.at(points) if terrain else np.full(len(points), np.nan))
    if not heights.count() or heights.max() - heights.min() < 1:
        return 0, []
    step_m = round_length(float(heights.max() - heights.min()) / 6)
    traced = contour_generator(xs, ys, heights.reshape(xs.shape), line_type="Separate")
    levels = np.arange(math.ceil(heights.min() / step_m), heights.max() / step_m) * step_m
    lines = (np.asarray(line) for level in levels for line in traced.lines(level))
    return step_m, [shapely.LineString(line) for line in lines if len(line) > 3]


def _map_key(drawing: Drawing, scene: Scene, found: SurroundingsResult, step_m: float) -> None:
    left, rows = 424, iter(range(22, 240, 22))
    has_beams = any(each.has_aperture for each in scene.stations)
    area = "The beam’s sector" if has_beams else "The reach"
    areas = [(_SECTOR, f"{area}, out to {length(found.reach_m, to_keep=True)}")]
    areas += [(OVER_BOTH, "Building (B)")] * bool(found.buildings)
    areas += [(_OVER, "Building that is over its limit")] * ("buildings" in found.excesses)
    for entry in areas[not found.reach_m :]:
        drawing.swatches(left, next(rows), [entry])
    lines = [("#aaa", 0.6, f"Ground, every {length(step_m)} of height")] * bool(step_m)
    for color, width, text in lines + [(INK, 1.4, "Fence")] * bool(scene.fence):
        y = next(rows)
        drawing.line((left, y - 4), (left + 16, y - 4), color=color, width=width)
        drawing.text(text, left + 21, y)
    if "terrain" in found.excesses:
        cross(drawing, left + 8, (y := next(rows)) - 4)
        drawing.text("Worst point of ground that is over", left + 21, y)


def skyline_figure(scene: Scene, index: int, reach_m: float) -> SafeString:
    drawing = Drawing(
        "Elevation of the ground and the roofs by azimuth, with the lowest pointing.", 166
    )
    seen, frame = skyline(scene, index, reach_m), _SKYLINE
    lowest = np.fmin.reduce(seen.pointing_deg, initial=scene.stations[index].min_elevation_deg)
    highest = np.nanmax([*seen.ground_deg, *seen.roofs_deg, lowest, 5])
    x = Scale(0, 360, frame.left, frame.right)
    y = Scale(
        min(-2, np.nanmin([*seen.ground_deg, 0]) - 1),
        min(1.2 * highest, 90),
        frame.bottom,
        frame.top,
    )

    def points(degrees: Floats) -> list[Point]:
        clipped = np.clip(np.nan_to_num(degrees, nan=y.low), y.low, y.high)
        return [(x(across), y(up)) for across, up in zip(AZIMUTHS_DEG, clipped, strict=True)]

    corners = [(frame.right, frame.bottom), (frame.left, frame.bottom)]
    drawing.polygon([*points(seen.roofs_deg), *corners], OVER_BOTH, RULE, mark="roofs")
    drawing.polygon([*points(seen.ground_deg), *corners], FAINT, INK, mark="ground")
    is_shown, line = seen.pointing_deg <= y.high, points(seen.pointing_deg)
    for run in np.split(np.arange(len(line)), np.flatnonzero(np.diff(is_shown)) + 1):
        if is_shown[run[0]]:
            drawing.line(*(line[n] for n in run), width=1.6, dash=DASHED, mark="pointing")
    compass = {0: "N", 90: "E", 180: "S", 270: "W", 360: "N"}
    _axes(
        drawing,
        frame,
        {x(each): compass.get(each, f"{each}°") for each in range(0, 361, 30)},
        {y(each): f"{each:g}°".replace("-", "−") for each in y.ticks(6)},
        "True azimuth",
        "Elevation",
    )
    drawing.swatches(200, 160, [(FAINT, "Ground"), (OVER_BOTH, "Roofs")])
    if scene.stations[index].has_aperture:
        drawing.line((350, 156), (372, 156), width=1.6, dash=DASHED)
        drawing.text("Lowest pointing", 378, 160)
    return drawing.svg()


def section_figure(scene: Scene, hit: Hit) -> SafeString:
    section, frame = land_section(scene, hit), _SECTION
    drawing = Drawing(f"Section through the worst point of: {hit.title}.", frame.bottom + 52)
    x = Scale(*section.across_m, frame.left, frame.right)
    y = Scale(*section.up_m, frame.bottom, frame.top)

    def on_page(meters: Floats) -> Floats:
        return np.array([(x(out), y(up)) for out, up in meters.tolist()])

    shade(drawing, section.contours, on_page, frame)
    for block in section.blocks:
        left, right = x(block.near_m), max(x(block.far_m), x(block.near_m) + 3)
        box = Box(left, y(block.roof_m), right, frame.bottom)
        drawing.rectangle(box, _OVER if block.is_hit else WHITE, INK, "building")
    ground = [(a, b) for a, b in on_page(section.ground_m).tolist()]
    drawing.polygon(
        [*ground, (frame.right, frame.bottom), (frame.left, frame.bottom)],
        WHITE,
        INK,
        mark="ground",
    )
    drawing.line((x(0), y(0)), center := (x(0), y(section.center_m)), width=1.6)
    drawing.dot(*center, 3, WHITE, "antenna")
    worst = x(section.worst_m[0]), y(section.worst_m[1])
    cross(drawing, *worst, "worst")
    drawing.taken.append(Box.around(*worst, 6))
    if slope := math.tan(math.radians(np.nan_to_num(section.lowest_deg))):
        along = min(x.high, (y.high - section.center_m) / slope)
        drawing.line(
            center, (x(along), y(section.center_m + along * slope)), dash=DASHED, mark="axis"
        )
        text = f"Lowest beam axis, {formatting.number(section.lowest_deg, 3)}°"
        point_out(drawing, frame, text, (x(along / 4), y(section.center_m + along / 4 * slope)), 25)
    point_out(drawing, frame, "Worst point", worst, 25)
    xs = {x(each): length(each, bare=True) for each in length_ticks(x, 10)}
    ys = {y(each): length(each, bare=True) for each in length_ticks(y, 5)}
    titles = f"Distance from the antenna ({unit()})", f"Above its ground ({unit()})"
    _axes(drawing, frame, xs, ys, *titles)
    shading_key(drawing, frame.bottom + 47)
    return drawing.svg()


def _axes(
    drawing: Drawing, frame: Box, xs: dict[float, str], ys: dict[float, str], across: str, up: str
) -> None:
    drawing.rectangle(frame, "none")
    for x, text in xs.items():
        drawing.line((x, frame.bottom), (x, frame.bottom + 3), width=0.6)
        drawing.text(text, x, frame.bottom + 15, "middle")
    for y, text in ys.items():
        drawing.line((frame.left - 3, y), (frame.left, y), width=0.6)
        drawing.text(text, frame.left - 6, y + 4, "end")
    drawing.text(across, (frame.left + frame.right) / 2, frame.bottom + 29, "middle")
    drawing.upright_text(up, 12, (frame.top + frame.bottom) / 2)
