"""What the antenna stands on, as an outline. Its height is to scale, and its length a symbol."""

from .drawing import RULE, WHITE, Drawing
from .scales import Scale

LENGTH = 96  # on the page, behind the antenna
_CAB_M, _RAIL_M, _EAVES_M = 2.2, 1.1, 2.8


def draw_mount(drawing: Drawing, installation: str, x: Scale, y: Scale, top_m: float) -> None:
    """`top_m` is the height of the surface under the antenna. A fixed one has its mast alone."""
    draw = {"vehicle": _truck, "vessel": _ship, "aircraft": _aircraft, "blanket": _house}
    if installation in draw and not y.low:
        draw[installation](drawing, x, y, y(top_m))


def _outline(drawing: Drawing, *points: tuple[float, float], mark: str = "") -> None:
    drawing.line(*points, color=RULE, width=1.3, mark=mark)


def _wheels(drawing: Drawing, base: float, radius: float, *across: float) -> None:
    for each in across:
        drawing.dot(each, base - radius, radius, WHITE)


def _truck(drawing: Drawing, x: Scale, y: Scale, top: float) -> None:
    front, back, base = x(0) - LENGTH + 6, x(0) + 16, y.start
    wheel = max(2.0, min(9.0, (base - top) / 3))
    floor, cab = base - wheel, max(y(_CAB_M), y.end + 8)
    hood = (floor + cab) / 2
    cabin = (front, floor), (front, hood), (front + 8, hood), (front + 16, cab), (front + 34, cab)
    body = (front + 34, top), (back, top), (back, floor), (front, floor)
    _outline(drawing, *cabin, *body, mark="vehicle")
    _wheels(drawing, base, wheel, front + 18, back - 22)


def _ship(drawing: Drawing, x: Scale, y: Scale, top: float) -> None:
    left, right, base = x(0) - LENGTH + 6, x(0) + 12, y.start
    rail = max(y(_RAIL_M), base - 26)
    posts = [x.start + (x.end - x.start) * step / 16 for step in range(17)]
    line = [point for post in posts for point in ((post, rail), (post, base), (post, rail))]
    drawing.line(*line, color=RULE, width=0.5, mark="vessel")
    if base - top > 24:  # a deckhouse, with portholes
        _outline(drawing, (left, base), (left + 10, top), (right, top), (right, base))
        for step in range(4):
            drawing.dot(left + 26 + 16 * step, top + 10, 3, WHITE)


def _aircraft(drawing: Drawing, x: Scale, y: Scale, top: float) -> None:
    tail, nose, base = x(0) - LENGTH + 2, x(0) + 110, y.start
    depth = min(0.55 * (base - top), 44)
    belly, fin = top + depth, max(top - 0.8 * depth, y.end)
    back = (tail + 4, top + depth / 5), (tail, fin), (tail + 12, fin), (tail + 38, top)
    front = (nose - 40, top), (nose - 22, top + depth / 4), (nose, top + depth * 0.65)
    under = (nose - 8, belly - depth / 10), (nose - 34, belly), (tail + 56, belly)
    _outline(drawing, *back, *front, *under, back[0], mark="aircraft")
    for leg in (x(0) - 16, nose - 36):
        _outline(drawing, (leg, belly), (leg, base))
        _wheels(drawing, base, min(5, depth / 4), leg)


def _house(drawing: Drawing, x: Scale, y: Scale, top: float) -> None:
    left, right, base = x(0) - LENGTH + 2, x(0) - 28, y.start
    eaves = max(y(_EAVES_M), y.end + 30)
    gable = (left, eaves), ((left + right) / 2, eaves - 18), (right, eaves)
    _outline(drawing, (left, base), *gable, (right, base), mark="blanket")
