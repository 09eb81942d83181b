"""Contours of the summed exposure, in grays and edges that stay apart in black and white."""

from collections.abc import Callable, Iterable, Sequence

import shapely

from stations.exposure.antenna.plane import Floats
from stations.exposure.field.tracing import polygons_of
from stations.exposure.site.contours import SHARES, Contour

from .drawing import DASHED, DOTTED, INK, Attribute, Box, Drawing

OnPage = Callable[[Floats], Floats]  # from meters, one row a point

# Each has a name, a fill, and the dash and width of its edge.
_STYLES = dict(
    zip(
        SHARES,
        [
            ("Over 5% of the public limit", "#f1f1f1", DOTTED, 0.8),
            ("Over 20%", "#dadada", DASHED, 0.7),
            ("Over the public limit", "#b0b0b0", "", 0.7),
            ("Over the occupational limit", "#7d7d7d", "", 1.2),
        ],
        strict=True,
    )
)
_TOLERANCE = 0.2  # on the page


def shade(drawing: Drawing, contours: Sequence[Contour], on_page: OnPage, frame: Box) -> None:
    """The frame cuts the areas off, and is not drawn as an edge of theirs."""
    window = shapely.box(frame.left, frame.top, frame.right, frame.bottom)
    for contour in contours:
        area = shapely.make_valid(
            shapely.simplify(shapely.transform(contour.area, on_page), _TOLERANCE)
        )
        seen = polygons_of(shapely.intersection(area, window))
        if seen.is_empty:
            continue
        fill, mark = _STYLES[contour.share][1], f"over {contour.share:g}"
        outline = path(shapely.get_rings(shapely.get_parts(seen)))
        edge: dict[str, Attribute] = _edge(contour.share) if window.contains(area) else {}
        drawing.add("path", "", d=outline, fill=fill, fill_rule="evenodd", data_mark=mark, **edge)
        if not edge and (cut := path([shapely.intersection(polygons_of(area).boundary, window)])):
            drawing.add("path", "", d=cut, fill="none", **_edge(contour.share))


def path(shapes: Iterable[shapely.Geometry]) -> str:
    """Lines and rings as the data of an SVG path."""
    lines = (line for shape in shapes for line in shapely.get_parts(shape) if line.length)
    return "".join(
        "M" + " ".join(f"{x:.1f},{y:.1f}" for x, y in shapely.get_coordinates(line).tolist())
        for line in lines
    )


def shading_key(drawing: Drawing, y: float) -> None:
    for (share, (name, fill, _, _)), x in zip(_STYLES.items(), (8, 190, 300, 460), strict=True):
        drawing.add("rect", "", x=x, y=y - 9, width=22, height=10, fill=fill, **_edge(share))
        drawing.text(name, x + 28, y)


def cross(drawing: Drawing, x: float, y: float, mark: str = "") -> None:
    """Marks a worst point, on any shade."""
    strokes = f"M{x - 3.5:.1f},{y - 3.5:.1f}l7,7m-7,0l7,-7"
    drawing.add("path", d=strokes, fill="none", stroke="#fff", stroke_width=3.6)
    drawing.add("path", d=strokes, fill="none", stroke=INK, stroke_width=1.6, data_mark=mark)
    drawing.taken.append(Box.around(x, y, 4))


def _edge(share: float) -> dict[str, Attribute]:
    _, _, dash, width = _STYLES[share]
    return {
        "stroke": INK,
        "stroke_width": width,
        "stroke_dasharray": dash,
        "stroke_linejoin": "round",
    }
