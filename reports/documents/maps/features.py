from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from reports.documents.polygons import Point

from .outlines import Ring


@dataclass(frozen=True)
class Feature:
    """One thing in a map file. It has a point, a line or polygons, or no place on the map."""

    title: str
    properties: dict[str, Any]
    point: Point | None = None
    line: Sequence[Point] = ()
    polygons: Sequence[list[Ring]] = ()  # each is its outline, and then its holes
    style: str = ""
