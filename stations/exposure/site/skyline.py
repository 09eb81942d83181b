"""How high the ground and the roofs stand around an antenna, against its lowest pointing."""

from dataclasses import dataclass

import numpy as np
import shapely

from stations.exposure.antenna.plane import Floats

from .contours import lowest_pointing_deg
from .scene import Scene

AZIMUTHS_DEG = np.arange(361.0)
_STEPS = 400  # along each azimuth


@dataclass(frozen=True)
class Skyline:
    """Elevations in degrees, seen from its center, at each of AZIMUTHS_DEG. NaN for none."""

    ground_deg: Floats
    roofs_deg: Floats
    pointing_deg: Floats


def skyline(scene: Scene, index: int, reach_m: float) -> Skyline:
    """From one diameter out to the reach, and without a building that the antenna stands on."""
    land, bearings = scene.land, np.radians(AZIMUTHS_DEG)
    at, center_m = scene.antennas.at[index], scene.antennas.center_m[index]
    nearest_m = max(scene.sizes_m[index], 1.0)
    out = np.geomspace(nearest_m, max(reach_m, 2 * nearest_m), _STEPS)[:, None]
    points = at + np.stack([out * np.sin(bearings), out * np.cos(bearings)], -1).reshape(-1, 2)
    heights = land.terrain.at(points) if land.terrain else np.zeros(len(points))
    ground = np.fmax.reduce(np.arctan2(heights.reshape(_STEPS, -1) - center_m, out))

    apart = scene.apart_m[:, index]
    near = np.flatnonzero((apart <= reach_m) & ~scene.stands_on[:, index])
    # Half a degree apart or less.
    dense = shapely.segmentize(land.shapes[near], np.maximum(apart[near], 1) / 115)
    corners, owner = shapely.get_coordinates(dense, return_index=True)
    east, north = (corners - at).T
    roofs = np.full(len(bearings), np.nan)
    seen_at = np.arctan2(land.roof_m[near][owner] - center_m, np.hypot(east, north))
    np.fmax.at(roofs, np.round(np.degrees(np.arctan2(east, north))).astype(int) % 360, seen_at)
    roofs[-1] = roofs[0]
    pointing = lowest_pointing_deg(scene.stations[index], land.plane, bearings, step_deg=0.2)
    return Skyline(np.degrees(ground), np.degrees(roofs), pointing)
