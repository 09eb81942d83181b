"""What the two views from the side share: the axes, the antenna, its beam and people."""

import math
from collections.abc import Sequence

from reports.documents.polygons import Point, clip
from reports.documents.wording import Wording
from stations.exposure.antenna.clearance import PERSON_HEIGHT_M
from stations.exposure.rules.limits import CONTROLLED, UNCONTROLLED
from stations.exposure.station.results import StationResult

from .drawing import INK, OVER_BOTH, OVER_PUBLIC, RULE, WHITE, Drawing
from .lengths import length, length_ticks, unit
from .mounts import draw_mount
from .scales import Scale

AXIS_DASH = "10 3 2 3"
FILLS = {UNCONTROLLED: OVER_PUBLIC, CONTROLLED: OVER_BOTH}
OVER = {UNCONTROLLED: "Over the public limit", CONTROLLED: "Over both limits"}
_CARRIERS = ("vehicle", "aircraft")  # drawn as tall as the antenna's foot, if it has no roof


def is_seen_from_roof(result: StationResult, installation: str) -> bool:
    """Whether heights start at the roof: with no keep-out below, the building only wastes room."""
    is_clear_below = bool(result.mounting.roof) and not result.keep_out_m[UNCONTROLLED]
    return is_clear_below and installation not in _CARRIERS


class Elevation:
    """Heights are above the base: the ground, or the roof if `on_roof`."""

    def __init__(
        self,
        drawing: Drawing,
        x: Scale,
        y: Scale,
        result: StationResult,
        words: Wording,
        *,
        on_roof: bool,
        elevation_deg: float | None = None,
    ) -> None:
        self.drawing, self.x, self.y, self.on_roof = drawing, x, y, on_roof
        self.words, self._is_panel = words, result.is_panel
        self.mounting = mounting = result.mounting
        self.center_m = mounting.center_above_base_m if on_roof else mounting.center_height_m
        self._alpha = math.radians(elevation_deg or result.min_elevation_deg)

    def axes(self, across: int, up: int) -> None:
        """`across` and `up` are the most ticks on each axis."""
        drawing, x, y = self.drawing, self.x, self.y
        for tick in length_ticks(x, across):
            drawing.line((x(tick), y.start), (x(tick), y.start + 4), mark=f"x {tick:g}")
            drawing.text(length(abs(tick), bare=True), x(tick), y.start + 15, "middle")
        for tick in length_ticks(y, up):
            drawing.line((x.start - 4, y(tick)), (x.start, y(tick)), mark=f"y {tick:g}")
            level = max(min(y(tick) + 4, y.start + 1), 10)
            drawing.text(length(tick, bare=True), x.start - 7, level, "end")
        drawing.line((x.start, y.end), (x.start, y.start), (x.end, y.start), color=RULE)
        title = f"Above {self.words.roof if self.on_roof else self.words.ground} ({unit()})"
        drawing.upright_text(title, x.start - 44, (y.start + y.end) / 2)
        if not y.low:
            base = "roof" if self.on_roof else "ground"
            drawing.line(
                (x.start, y.start), (x.end, y.start), width=2.6 if self.on_roof else 1.6, mark=base
            )

    def area(self, tier: str, outline: Sequence[Point]) -> None:
        seen = self._in_view([(out, self.center_m + up) for out, up in outline])
        stroke = INK if tier == CONTROLLED else RULE
        self.drawing.polygon(seen, FILLS[tier], stroke, mark=f"over {tier}")

    def along_beam(self, below_m: float, dash: str, mark: str) -> None:
        far = 2 * (self.x.high + self.y.high)
        if seen := self._in_view([self._point(0, below_m), self._point(far, below_m)]):
            ends = sorted(seen, key=lambda each: each[0] - each[1])
            self.drawing.line(ends[0], ends[-1], width=0.7, dash=dash, mark=mark)

    def roof(self, reach_m: float) -> None:
        """Draws the roof, seen from the ground. Its size is unknown, so it ends past `reach_m`."""
        height = self.mounting.roof_height_m
        if height and not self.on_roof and height >= self.y.low:
            start, end = max(self.x.start, self.x(0) - 20), min(self.x.end, self.x(reach_m) + 20)
            self.drawing.line(
                (start, self.y(height)), (end, self.y(height)), width=2.6, mark="roof"
            )

    def antenna(self) -> None:
        x, y, radius = self.x, self.y, self.mounting.widest_m / 2
        foot_m = self.center_m - self.mounting.center_above_base_m
        if self.words.installation in _CARRIERS and not self.mounting.roof:
            foot_m = 0.9 * max(0.0, self.mounting.rim_above_base_m)
        draw_mount(self.drawing, self.words.installation, x, y, foot_m)
        foot = y(max(y.low, foot_m))
        if not radius:
            at = x(0), y(self.center_m)
            self.drawing.line(at, (at[0], foot), color=RULE, width=2, mark="mast")
            self.drawing.dot(*at, 2.5, mark="antenna")
            return
        rims = (self._point(0, -radius), self._point(0, radius))
        (x0, y0), (x1, y1) = ((x(out), y(max(up, y.low))) for out, up in rims)
        # The dish's depth is only a symbol, so it is measured on the page.
        back, down = min(0.16 * (y1 - y0), 10), min(0.16 * (x1 - x0), 10)
        if self._is_panel:
            back = down = 0
        dish = [
            (
                x0 + (x1 - x0) * t - 4 * t * (1 - t) * back,
                y0 + (y1 - y0) * t + 4 * t * (1 - t) * down,
            )
            for t in (step / 8 for step in range(9))
        ]
        self.drawing.line(dish[4], (dish[4][0], foot), color=RULE, width=2, mark="mast")
        self.drawing.line(*dish, width=2.2)

    def person(self, across: float, floor_m: float, mark: str) -> None:
        person(self.drawing, across, self.y(floor_m), self.y(floor_m + PERSON_HEIGHT_M), mark)

    def _point(self, along_m: float, below_m: float) -> Point:
        cos, sin = math.cos(self._alpha), math.sin(self._alpha)
        return along_m * cos + below_m * sin, self.center_m + along_m * sin - below_m * cos

    def _in_view(self, points: Sequence[Point]) -> list[Point]:
        x, y = self.x, self.y
        kept = clip(clip(points, 0, x.low, x.high), 1, y.low, y.high)
        return [(x(out), y(up)) for out, up in kept]


def person(drawing: Drawing, x: float, feet: float, top: float, mark: str = "") -> None:
    unit = (feet - top) / 12
    hip, neck = (x, feet - 5 * unit), (x, top + 3 * unit)
    hands = [(x + side * 1.8 * unit, top + 6.5 * unit) for side in (-1, 1)]
    left, right = ((x + side * 1.4 * unit, feet) for side in (-1, 1))
    limbs = (left, hip, right, hip, neck, hands[0], neck, hands[1], neck, (x, top))
    drawing.line(*limbs, width=min(1.6, max(0.8, unit)), mark=mark)
    drawing.dot(x, top + 1.1 * unit, 1.1 * unit, WHITE)
