"""The upright plane through the worst point of a slope or a building, and its antenna."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from stations.exposure.antenna.plane import Floats

from .contours import Contour, lowest_pointing_deg, section_contours, spans_along
from .scene import Scene
from .surroundings import Hit


@dataclass(frozen=True)
class Block:
    near_m: float
    far_m: float
    roof_m: float
    is_hit: bool


@dataclass(frozen=True)
class LandSection:
    """Distances are from the antenna toward the point, and heights are above its own ground."""

    across_m: tuple[float, float]
    up_m: tuple[float, float]
    ground_m: Floats  # a distance and a height in each row
    blocks: tuple[Block, ...]
    contours: tuple[Contour, ...]
    worst_m: tuple[float, float]
    center_m: float
    lowest_deg: float  # NaN if no beam points this way


def land_section(scene: Scene, hit: Hit) -> LandSection:
    land, station = scene.land, scene.stations[hit.station]
    start, base_m = scene.antennas.at[hit.station], scene.ground_m[hit.station]
    worst = land.plane.to_meters(hit.at)
    bearing = math.atan2(*(worst[0] - start))
    toward, size = np.array([math.sin(bearing), math.cos(bearing)]), station.aperture.widest_m
    end = max(1.3 * hit.distance_m + 10, 5 * size)
    across = -max(1.5 * size, end / 20), end

    along = np.linspace(*across, 240)
    ground = land.ground_at(start + along[:, None] * toward) - base_m
    line = shapely.LineString([start + each * toward for each in across])
    blocks = tuple(
        Block(*span, land.roof_m[index] - base_m, land.buildings[index].number == hit.building)
        for index in np.flatnonzero(shapely.dwithin(land.shapes, line, 0.005)).tolist()
        for span in spans_along(land.shapes[index], start, toward, across)
    )
    worst_m = float(land.ground_at(worst)[0] - base_m + hit.height_m)
    center_m = station.mounting.center_height_m
    low = float(ground.min())
    high = max(worst_m, center_m + size, ground.max(), *(each.roof_m + 2 for each in blocks))
    up = low - 0.06 * (high - low), high + 0.25 * (high - low)
    return LandSection(
        across,
        up,
        np.column_stack([along, ground]),
        blocks,
        section_contours(scene.antennas, start, toward, across, up, base_m),
        (hit.distance_m, worst_m),
        center_m,
        float(lowest_pointing_deg(station, land.plane, np.array([bearing]))[0]),
    )
