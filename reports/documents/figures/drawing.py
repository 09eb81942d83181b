"""A sheet of SVG in plain attributes, which is all that WeasyPrint reads."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from django.utils.safestring import SafeString, mark_safe

from reports.documents.pdf.fonts import FAMILY, text_width
from reports.documents.polygons import Point

WIDTH = 660
BODY_WIDTH = 550  # of a figure in the exhibit's body, whose labels then print at 10 pt
SIZE = 11.0
INK, RULE, FAINT, WHITE = "#000", "#666", "#d9d9d9", "#fff"
# Far enough apart to tell on a black-and-white printer, and light enough to write on.
OVER_PUBLIC, OVER_BOTH = "#e3e3e3", "#ababab"
DASHED, DOTTED = "6 3", "1.5 2.5"

Attribute = str | float
Spot = tuple[float, float, str]  # x, baseline and anchor


@dataclass(frozen=True)
class Box:
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, x: float, y: float, radius: float) -> "Box":
        return cls(x - radius, y - radius, x + radius, y + radius)

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.top < other.bottom
            and other.top < self.bottom
        )

    def holds(self, other: "Box") -> bool:
        return (
            self.left <= other.left
            and other.right <= self.right
            and self.top <= other.top
            and other.bottom <= self.bottom
        )


def text_box(text: str, spot: Spot, bold: bool = False) -> Box:
    x, y, anchor = spot
    width = text_width(text, SIZE, bold)
    left = x - width * {"start": 0, "middle": 0.5, "end": 1}[anchor]
    return Box(left - 2, y - SIZE * 0.85, left + width + 2, y + SIZE * 0.3)


class Drawing:
    def __init__(self, description: str, height: float, width: float = WIDTH) -> None:
        self.description, self.height, self.width = description, height, width
        self.taken: list[Box] = []  # the boxes that a new label must not overlap
        self._parts: list[str] = []

    def add(self, tag: str, content: str = "", **attributes: Attribute) -> None:
        written = "".join(
            f' {name.replace("_", "-")}="{escape(v) if isinstance(v, str) else round(v, 2)}"'
            for name, v in attributes.items()
            if v != ""
        )
        self._parts.append(f"<{tag}{written}>{escape(content)}</{tag}>")

    def line(
        self, *points: Point, color: str = INK, width: float = 1, dash: str = "", mark: str = ""
    ) -> None:
        self.add(
            "polyline",
            points=_points(points),
            fill="none",
            stroke=color,
            stroke_width=width,
            stroke_dasharray=dash,
            stroke_linejoin="round",
            data_mark=mark,
        )

    def polygon(
        self, points: Sequence[Point], fill: str, stroke: str = RULE, dash: str = "", mark: str = ""
    ) -> None:
        if points:
            self.add(
                "polygon",
                points=_points(points),
                fill=fill,
                stroke=stroke,
                stroke_width=0.8,
                stroke_dasharray=dash,
                stroke_linejoin="round",
                data_mark=mark,
            )

    def rectangle(self, box: Box, fill: str, stroke: str = RULE, mark: str = "") -> None:
        xs, ys = (box.left, box.right, box.right, box.left), (box.top,) * 2 + (box.bottom,) * 2
        self.polygon(list(zip(xs, ys, strict=True)), fill, stroke, mark=mark)

    def dot(self, x: float, y: float, radius: float = 3, fill: str = INK, mark: str = "") -> None:
        self.add("circle", cx=x, cy=y, r=radius, fill=fill, stroke=INK, data_mark=mark)

    def text(
        self, text: str, x: float, y: float, anchor: str = "start", bold: bool = False
    ) -> None:
        self.reserve(text, (x, y, anchor), bold)
        self.add(
            "text",
            text,
            x=x,
            y=y,
            text_anchor=anchor,
            font_family=FAMILY,
            font_size=SIZE,
            font_weight="600" if bold else "",
        )

    def reserve(self, text: str, spot: Spot, bold: bool = False) -> None:
        self.taken.append(text_box(text, spot, bold))

    def upright_text(self, text: str, x: float, y: float) -> None:
        """Reads from bottom to top, centered on y."""
        turn = f"translate({x:g} {y:g}) rotate(-90)"
        self.add(
            "text", text, transform=turn, text_anchor="middle", font_family=FAMILY, font_size=SIZE
        )

    def free_spot(
        self, text: str, spots: Iterable[Spot], within: Box, bold: bool = False
    ) -> Spot | None:
        for spot in spots:
            box = text_box(text, spot, bold)
            if within.holds(box) and not any(box.overlaps(other) for other in self.taken):
                return spot
        return None

    def label(self, text: str, spot: Spot, bold: bool = False) -> None:
        """Text on a white ground, for where lines may pass."""
        self.rectangle(text_box(text, spot, bold), WHITE, "none")
        self.text(text, *spot, bold=bold)

    def swatches(self, x: float | None, y: float, entries: Sequence[tuple[str, str]]) -> None:
        """A row of a legend that starts at x, or is centered if x is None."""
        if x is None:
            x = (self.width + 21 - sum(text_width(text, SIZE) + 42 for _, text in entries)) / 2
        for fill, text in entries:
            self.rectangle(Box(x, y - 9, x + 16, y + 1), fill)
            self.text(text, x + 21, y)
            x += text_width(text, SIZE) + 42

    def svg(self) -> SafeString:
        return mark_safe(  # every text and attribute went through escape()
            '<svg xmlns="http://www.w3.org/2000/svg" '
            f'viewBox="0 0 {self.width} {self.height:g}" '
            f'role="img" aria-label="{escape(self.description)}">'
            f"<title>{escape(self.description)}</title>{''.join(self._parts)}</svg>"
        )


def _points(points: Iterable[Point]) -> str:
    return " ".join(f"{x:.2f},{y:.2f}" for x, y in points)
