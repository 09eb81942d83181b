"""The sizes and areas of an antenna."""

import math
from dataclasses import dataclass

from stations.exposure.rules import formulas

from .inputs import StationInput


@dataclass(frozen=True)
class Aperture:
    area_m2: float
    diameter_m: float
    widest_m: float
    narrowest_m: float
    feed_area_m2: float | None
    subreflector_area_m2: float | None
    scan_deg: float = 0.0  # the most that a panel steers its beam from its face

    @property
    def foreshortening(self) -> float:
        """The fraction of the area that the beam leaves through at full scan."""
        return math.cos(math.radians(self.scan_deg))

    @property
    def lobe_width_m(self) -> float:
        """The size that gives the widest main lobe."""
        return self.narrowest_m * self.foreshortening


def size_fields(shape: str) -> tuple[str, ...]:
    return ("diameter_m",) if shape == "circular" else ("major_m", "minor_m")


def aperture_of(station: StationInput) -> Aperture:
    sizes: list[float] = [getattr(station, field) for field in size_fields(station.shape)]
    major, minor = sizes[0], sizes[-1]
    rectangular = station.shape == "rectangular"
    area = major * minor if rectangular else formulas.ellipse_area_m2(major, minor)
    side = station.feed_side_m
    return Aperture(
        area_m2=area,
        diameter_m=major if station.shape == "circular" else formulas.equal_area_diameter_m(area),
        widest_m=major,
        narrowest_m=minor,
        feed_area_m2=side**2 if side else _circle_area_m2(station.feed_diameter_m),
        subreflector_area_m2=_circle_area_m2(station.subreflector_diameter_m),
        scan_deg=station.max_scan_deg or 0.0,
    )


def _circle_area_m2(diameter_m: float | None) -> float | None:
    return formulas.ellipse_area_m2(diameter_m, diameter_m) if diameter_m else None
