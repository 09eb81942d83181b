"""Between a file's projection and degrees of longitude and latitude."""

import re
from collections.abc import Sequence

from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from .parsers.base import ParseError, quote

Points = Sequence[Sequence[float]]

_CODE = re.compile(r"(?:.*crs[:/])?(\w+)[:/](?:[\d.]*[:/])?(\w+)")
_NAMES_A_FILE = re.compile(r"PARAMETERFILE|PROJ4_GRIDS|\+(?:\w*grids|init|file)=(?!@null)", re.I)


class Projection:
    def __init__(self, definition: str) -> None:
        """A code such as EPSG:26918, or WKT. Raises ParseError."""
        try:
            if _NAMES_A_FILE.search(definition):
                raise ValueError
            code = _CODE.fullmatch(definition[:200])
            self.crs = CRS.from_authority(*code.groups()) if code else CRS.from_wkt(definition)
            self._transformer = Transformer.from_crs(self.crs.to_2d(), 4326, always_xy=True)
        except (ProjError, ValueError):
            raise ParseError(
                f"Its projection, {quote(definition)}, cannot be placed on the earth. Save it in "
                "another, such as EPSG:4326."
            ) from None

    @property
    def is_in_feet(self) -> bool:
        return "foot" in self.crs.axis_info[0].unit_name.lower()

    def to_degrees(self, points: Points) -> list[tuple[float, float]]:
        return self._transformed(points, "FORWARD")

    def from_degrees(self, points: Points) -> list[tuple[float, float]]:
        return self._transformed(points, "INVERSE")

    def _transformed(self, points: Points, direction: str) -> list[tuple[float, float]]:
        xs, ys = ([point[axis] for point in points] for axis in (0, 1))
        return list(zip(*self._transformer.transform(xs, ys, direction=direction), strict=True))
