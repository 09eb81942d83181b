"""Cutting a convex polygon along a line of constant x or y."""

from collections.abc import Sequence

Point = tuple[float, float]


def clip(polygon: Sequence[Point], axis: int, low: float, high: float) -> list[Point]:
    """The part whose coordinate on that axis (0 for x, 1 for y) is from `low` to `high`."""
    return _cut(_cut(polygon, axis, low, 1), axis, high, -1)


def _cut(polygon: Sequence[Point], axis: int, edge: float, side: int) -> list[Point]:
    kept = []
    for start, end in zip(polygon, [*polygon[1:], *polygon[:1]], strict=True):
        before, after = side * (start[axis] - edge), side * (end[axis] - edge)
        if before >= 0:
            kept.append(start)
        if before * after < 0:
            other = start[1 - axis] + (end[1 - axis] - start[1 - axis]) * before / (before - after)
            kept.append((other, edge) if axis else (edge, other))
    return kept
