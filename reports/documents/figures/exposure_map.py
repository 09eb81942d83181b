"""A site's summed exposure from above, with its antennas and places.

Where the whole would leave the antennas too small to read, it goes beside a closer view.
"""

import math
from collections.abc import Sequence

import numpy as np
import shapely
from django.utils.safestring import SafeString

from reports.documents.maps.exposure_maps import SiteMap, level_name
from reports.documents.polygons import Point
from stations.exposure.antenna.clearance import PERSON_HEIGHT_M
from stations.exposure.antenna.outlines import footprint
from stations.exposure.antenna.places import Place, PlaceResult
from stations.exposure.antenna.plane import Floats
from stations.exposure.site.contours import Contour
from stations.exposure.site.zones import swept_azimuths_deg
from stations.inputs import layouts

from .drawing import DASHED, INK, RULE, WHITE, WIDTH, Box, Drawing
from .from_above import label_antennas, north_arrow, point_out, scale_bar
from .lengths import length
from .shading import cross, path, shade, shading_key

HEIGHT, SPLIT, MARGIN = 330, 440, 24
# The closer view spans at most 150 m, or five times the antennas' span if that is more.
_NEAR_M, _NEAR_TIMES = 150, 5


def map_figure(site: SiteMap, floor_m: float, found: Sequence[PlaceResult]) -> SafeString:
    level = f", on the level that is {length(floor_m)} high" if floor_m else ""
    drawing = Drawing(f"Map of the summed exposure at head height{level}, north up.", HEIGHT + 72)
    origin = site.plane.latitude, site.plane.longitude
    antennas = site.plane.to_meters([(each.position or origin)[::-1] for each in site.results])
    sizes = [max(2 * each.aperture.widest_m, 0.5) for each in site.results]
    core = list(shapely.buffer(shapely.points(antennas), sizes, quad_segs=1))
    contours, shapes = site.contours(floor_m), [footprint(p, site.plane) for p in site.places]
    # On a roof, the closer view is of what stands at that level.
    near = [
        around
        for around, result in zip(core, site.results, strict=True)
        if floor_m in (0, result.mounting.roof_height_m)
    ]
    wanted = [
        shape
        for shape, place in zip(shapes, site.places, strict=True)
        if not floor_m or abs(place.floor_m - floor_m) <= PERSON_HEIGHT_M
    ] + [contour.area for contour in contours if contour.share >= 1]
    widest = max(_NEAR_M, _NEAR_TIMES * _span(near))
    near += [shape for shape in wanted if _span([*near, shape]) <= widest]
    whole = [*core, *shapes, *(contour.area for contour in contours)]

    views = [_View(drawing, Box(0.5, 0.5, WIDTH - 0.5, HEIGHT), whole)]
    closer = _View(drawing, Box(0.5, 0.5, SPLIT, HEIGHT), near)
    if closer.scale > 1.6 * views[0].scale:
        views = [closer, _View(drawing, Box(SPLIT + 8, 0.5, WIDTH - 0.5, HEIGHT), whole)]
    for view in views:
        shade(drawing, contours, view.on_page, view.frame)
        drawing.rectangle(view.frame, "none")
        north_arrow(drawing, view.frame.right - 18)
        scale_bar(drawing, HEIGHT - 4, view.scale, view.frame.left + 8)
        for place, shape in zip(site.places, shapes, strict=True):
            view.place(place, shape, 1 if view is views[0] else 0.45)
    main, *overview = views
    for each in found:
        if main.shows(worst := main.on_page(site.plane.to_meters(each.worst_at))[0]):
            cross(drawing, worst[0], worst[1], f"worst {each.name}")
    main.name_the_background(contours)
    main.antennas(site, antennas)
    for view in overview:
        view.outline_of(main)
    for place, shape in zip(site.places, shapes, strict=True):
        any(view.name(place, shape) for view in views)
    _key(drawing, site.places)
    return drawing.svg()


def _span(shapes: Sequence[shapely.Geometry]) -> float:
    west, south, east, north = shapely.total_bounds(shapes)
    return float(max(east - west, north - south))


class _View:
    def __init__(self, drawing: Drawing, frame: Box, shapes: Sequence[shapely.Geometry]) -> None:
        self.drawing, self.frame = drawing, frame
        west, south, east, north = shapely.total_bounds(shapes).tolist()
        self._half = np.array([frame.right - frame.left, frame.bottom - frame.top]) / 2
        self.scale = float(min((2 * self._half - 2 * MARGIN) / (east - west, north - south)))
        self._middle = np.array([west + east, south + north]) / 2
        self._window = shapely.box(frame.left, frame.top, frame.right, frame.bottom)

    def on_page(self, meters: Floats) -> Floats:
        from_middle = (meters - self._middle) * (self.scale, -self.scale)
        return np.asarray(from_middle + self._half + (self.frame.left, self.frame.top))

    def shows(self, point: Floats) -> bool:
        return self.frame.holds(Box.around(point[0], point[1], 4))

    def name_the_background(self, contours: Sequence[Contour]) -> None:
        """Labels a shade that fills the view, since a gray without an edge is hard to identify."""
        for contour in reversed(contours):
            if shapely.transform(contour.area, self.on_page).contains(self._window):
                text = f"All in view is over {level_name(contour.share)}"
                self.drawing.label(text, (self.frame.left + 6, self.frame.bottom - 6, "start"))
                return

    def outline_of(self, closer: "_View") -> None:
        x, y = self.on_page(closer._middle)
        across, down = np.maximum(closer._half / closer.scale * self.scale, 2)
        box = shapely.box(x - across, y - down, x + across, y + down).exterior
        seen = path([shapely.intersection(box, self._window)])
        self.drawing.add("path", d=seen, fill="none", stroke=RULE, data_mark="closer view")
        self.drawing.taken.append(Box(x - across, y - down, x + across, y + down))

    def _seen(self, shape: shapely.Geometry) -> shapely.Geometry:
        """The shape's edge within this view, or a point if the shape is too small to draw."""
        edge = shape.exterior if isinstance(shape, shapely.Polygon) else shape
        drawn = shapely.simplify(shapely.transform(edge, self.on_page), 0.2)
        return shapely.intersection(
            drawn if _span([drawn]) > 3 else shapely.centroid(drawn), self._window
        )

    def place(self, place: Place, shape: shapely.Geometry, weight: float) -> None:
        seen, mark = self._seen(shape), f"place {place.name}"
        if isinstance(seen, shapely.Point) and not seen.is_empty:
            fill = WHITE if place.kind == "occupational" else INK
            self.drawing.rectangle(Box.around(seen.x, seen.y, 2.5), fill, INK, mark)
            self.drawing.taken.append(Box.around(seen.x, seen.y, 3))
        elif line := path([seen]):
            _place_line(self.drawing, line, place.kind, mark, weight)

    def name(self, place: Place, shape: shapely.Geometry) -> bool:
        """Labels the place. Returns False if it is out of view, or its name does not fit."""
        corners = shapely.get_coordinates(seen := self._seen(shape))
        if not len(corners):
            return False
        text = place.name if len(place.name) <= 24 else f"{place.name[:23]}…"
        if place.floor_m:
            text += f", {length(place.floor_m)}"
        top = shapely.Point(shapely.centroid(seen).x, corners[:, 1].min())
        x, y = shapely.get_coordinates(shapely.shortest_line(seen, top))[0].tolist()
        return point_out(self.drawing, self.frame, text, (x, y))

    def antennas(self, site: SiteMap, meters: Floats) -> None:
        at = self.on_page(meters)
        apart = np.hypot(*(at[:, None] - at).T)
        room = float(np.clip(0.45 * apart[apart > 2.5].min(initial=100), 5, 24))
        points = {n: (xy[0], xy[1]) for n, xy in enumerate(at.tolist(), 1) if self.shows(xy)}
        pointings = {
            (point, swept_azimuths_deg(site.results[number - 1])): number
            for number, point in points.items()
        }
        sizes = [result.aperture.widest_m * self.scale for result in site.results]
        for (point, swept), number in pointings.items():
            radius = max(room, sizes[number - 1] / 2 + 6 * (room > 12))
            _pointing(self.drawing, point, swept, radius, f"pointing {number}")
        label_antennas(self.drawing, self.frame, points, sizes)


def _pointing(
    drawing: Drawing, at: Point, swept: tuple[float, float] | None, radius: float, mark: str = ""
) -> None:
    """A fan over the azimuths of its arc, or four arrows if it can point anywhere."""

    def toward(azimuth: float, distance: float, start: Point = at) -> Point:
        east, north = layouts.toward(distance, azimuth)
        return start[0] + east, start[1] - north

    def written(*points: Point) -> str:
        return "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in points)

    strokes, barb = "", min(4.0, radius / 3)
    for azimuth in swept or (45, 135, 225, 315):
        tip = toward(azimuth, radius)
        left, right = (toward(azimuth + turn, barb, tip) for turn in (150, 210))
        strokes += written(at, tip) + written(left, tip, right)
    if swept:
        steps = np.linspace(*swept, 2 + math.ceil((swept[1] - swept[0]) / 15))
        strokes += written(*(toward(azimuth, 0.7 * radius) for azimuth in steps))
    drawing.add("path", d=strokes, fill="none", stroke=INK, stroke_width=0.8, data_mark=mark)


def _place_line(drawing: Drawing, line: str, kind: str, mark: str = "", weight: float = 1) -> None:
    def stroke(color: str, width: float, dash: str = "", mark: str = "") -> None:
        drawing.add(
            "path",
            d=line,
            fill="none",
            stroke=color,
            stroke_width=width * weight,
            stroke_dasharray=dash,
            stroke_linecap="" if dash else "square",
            data_mark=mark,
        )

    stroke(WHITE, 3.6)
    if kind == "fence":
        stroke(INK, 6, "1 7")
    stroke(INK, 1 if kind == "fence" else 2.2, DASHED if kind == "occupational" else "", mark)


def _key(drawing: Drawing, places: Sequence[Place]) -> None:
    shading_key(drawing, HEIGHT + 48)
    y = HEIGHT + 66
    _pointing(drawing, (19, y - 10), (125, 235), 13)
    drawing.dot(19, y - 10, 2, WHITE)
    drawing.text("Antenna, and where it points", 36, y)
    names = {"fence": "Fence", "public": "Public place", "occupational": "Work area"}
    columns = iter((190, 300, 410, 520))
    for kind in (kind for kind in names if any(place.kind == kind for place in places)):
        x = next(columns)
        _place_line(drawing, f"M{x},{y - 4}h22", kind)
        drawing.text(names[kind], x + 28, y)
    if places:
        x = next(columns)
        cross(drawing, x + 11, y - 4)
        drawing.text("Worst point of a place", x + 24, y)
