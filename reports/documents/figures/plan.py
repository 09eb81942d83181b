"""A site from above, to scale: its antennas and their keep-out zones."""

import math
from collections.abc import Sequence

from django.utils.safestring import SafeString

from reports.documents.polygons import Point
from reports.documents.wording import Wording, reworded, wording_of_all
from stations.exposure.rules.limits import CONTROLLED, UNCONTROLLED
from stations.exposure.site.sums import SiteResult, calculate_site
from stations.exposure.site.zones import Zone, zones_of
from stations.inputs.layouts import toward
from stations.studied import StudiedStation

from .drawing import (
    DASHED,
    DOTTED,
    INK,
    OVER_BOTH,
    OVER_PUBLIC,
    WHITE,
    WIDTH,
    Attribute,
    Box,
    Drawing,
)
from .from_above import label_antennas, north_arrow, scale_bar

TALLEST, MARGIN, FOOT, ROW = 300, 22, 36, 16
Shape = dict[str, Attribute]
_ROOF_DASH = "8 2.5 1.5 2.5"
# From the bottom up, each with its name, fill, and the dash and width of its edge.
_STYLES = {
    ("site_keep_out", UNCONTROLLED): ("Site keep-out", "none", DASHED, 1.8),
    ("site_roof_keep_out", UNCONTROLLED): ("Site keep-out, roof", "none", DOTTED, 1.8),
    ("keep_out", UNCONTROLLED): ("Public keep-out", OVER_PUBLIC, DASHED, 0.8),
    ("roof_keep_out", UNCONTROLLED): ("Public keep-out, roof", OVER_PUBLIC, DOTTED, 0.8),
    ("site_worker_keep_out", CONTROLLED): ("Site keep-out, workers", "none", "", 1.8),
    ("keep_out", CONTROLLED): ("Occupational keep-out", OVER_BOTH, "", 0.8),
    ("roof_keep_out", CONTROLLED): ("Occupational keep-out, roof", OVER_BOTH, _ROOF_DASH, 0.8),
}


def plan_figure(stations: Sequence[StudiedStation], site: SiteResult | None = None) -> SafeString:
    """`site` is the stations' result together, which is worked out if it is not given."""
    site = site or calculate_site([station.result for station in stations])
    places = _places(stations)
    zones = [
        (number, place, zone)
        for number, (station, place) in enumerate(zip(stations, places, strict=True), 1)
        for zone in zones_of(station.result, site)
    ]
    corners = [
        toward(meters, azimuth, place)
        for _, place, zone in zones
        for azimuth, meters in zone.sector or [(each, zone.reach_m) for each in (0, 90, 180, 270)]
    ]
    rims = [
        toward(station.result.aperture.widest_m or station.result.nearest_m, azimuth, place)
        for station, place in zip(stations, places, strict=True)
        for azimuth in (0, 90, 180, 270)
    ]
    easts, norths = zip(*rims, *corners, strict=True)
    wide, tall = max(easts) - min(easts), max(norths) - min(norths)
    scale = min((WIDTH - 4 * MARGIN) / wide, (TALLEST - 2 * MARGIN) / tall)
    frame = Box(0.5, 0.5, WIDTH - 0.5, round(max(tall * scale + 2 * MARGIN, 200)))

    middle = min(easts) + wide / 2, min(norths) + tall / 2

    def on_page(point: Point) -> Point:
        east, north = point[0] - middle[0], point[1] - middle[1]
        return WIDTH / 2 + east * scale, frame.bottom / 2 - north * scale

    shown = [key for key in _STYLES if any((z.kind, z.tier) == key for _, _, z in zones)]
    drawing = Drawing(
        "Plan of the site, north up, with each antenna’s keep-out zones.",
        frame.bottom + max(FOOT, 8 + ROW * math.ceil((len(shown) + 1) / 3)),
    )
    drawing.rectangle(frame, WHITE)
    _zones(drawing, [(n, on_page(place), zone) for n, place, zone in zones], scale)
    north_arrow(drawing, WIDTH - 24)
    sizes = [station.result.aperture.widest_m * scale for station in stations]
    label_antennas(drawing, frame, dict(enumerate(map(on_page, places), 1)), sizes)
    scale_bar(drawing, frame.bottom, scale)
    _legend(drawing, frame.bottom, shown, wording_of_all(stations))
    return drawing.svg()


def _zones(drawing: Drawing, zones: list[tuple[int, Point, Zone]], scale: float) -> None:
    """Draws all fills before any edge, so no zone hides another's. Equal zones are drawn once."""
    shapes: dict[tuple[str, str], dict[str, tuple[int, Shape]]] = {key: {} for key in _STYLES}
    for number, (x, y), zone in zones:
        shape: Shape = {"cx": x, "cy": y, "r": zone.reach_m * scale}
        if zone.sector:
            moves = (toward(meters * scale, azimuth) for azimuth, meters in zone.sector)
            shape = {"points": " ".join(f"{x + east:.2f},{y - north:.2f}" for east, north in moves)}
        shapes[zone.kind, zone.tier].setdefault(repr(shape), (number, shape))
    for key, alike in shapes.items():
        if _STYLES[key][1] == "none" and len(alike) > 1:
            shapes[key] = {"": (1, _union([shape for _, shape in alike.values()]))}
    ordered = [(key, *each) for key, alike in shapes.items() for each in alike.values()]
    for key, _, shape in ordered:
        if (fill := _STYLES[key][1]) != "none":
            drawing.add(_tag(shape), "", **shape, fill=fill)
    for key, number, shape in ordered:
        mark = f"{key[0]} {key[1]} {number}"
        drawing.add(_tag(shape), "", **shape, **_edge(key), fill="none", data_mark=mark)


def _tag(shape: Shape) -> str:
    return "circle" if "r" in shape else "path" if "d" in shape else "polygon"


def _union(circles: list[Shape]) -> Shape:
    """The site's keep-out is one area. A circle for each antenna would bury the rest."""
    import shapely  # slow to import

    from .shading import path

    discs = (shapely.Point(float(c["cx"]), float(c["cy"])).buffer(float(c["r"])) for c in circles)
    return {"d": path([shapely.union_all(list(discs)).boundary])}


def _edge(key: tuple[str, str]) -> Shape:
    _, _, dash, width = _STYLES[key]
    return {"stroke": INK, "stroke_width": width, "stroke_dasharray": dash}


def _places(stations: Sequence[StudiedStation]) -> list[Point]:
    """Meters east and north of the first station that has a position."""
    from stations.exposure.antenna.plane import Plane  # NumPy is slow to import

    positions = [station.result.position for station in stations]
    origin = next(filter(None, positions), (0.0, 0.0))
    meters = Plane(*origin).to_meters([(each or origin)[::-1] for each in positions])
    return [(east, north) for east, north in meters.tolist()]


def _legend(drawing: Drawing, top: float, shown: list[tuple[str, str]], words: Wording) -> None:
    cells = ((x, top + 18 + ROW * row) for row in range(3) for x in (182, 338, 494))
    x, y = next(cells)
    drawing.dot(x + 11, y - 4, 5, WHITE)
    drawing.dot(x + 11, y - 4, 1.2)
    drawing.text("Antenna", x + 28, y)
    for key, (x, y) in zip(
        sorted(shown, key=lambda key: key[1] == CONTROLLED), cells, strict=False
    ):
        name, fill, _, _ = _STYLES[key]
        drawing.add("rect", "", x=x, y=y - 9, width=22, height=10, fill=fill, **_edge(key))
        drawing.text(reworded(name, words), x + 28, y)
