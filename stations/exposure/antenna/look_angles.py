"""Where a geostationary satellite stands in the sky: spherical earth, no refraction."""

import math
from dataclasses import dataclass

from .inputs import StationInput

EARTH_RADIUS_KM = 6378.137
ORBIT_RADIUS_KM = 42_164.17
ASSUMED_ELEVATION_DEG = 5.0


@dataclass(frozen=True)
class LookAngle:
    satellite_longitude: float
    azimuth_deg: float
    elevation_deg: float


def look_angle(latitude: float, longitude: float, satellite_longitude: float) -> LookAngle:
    phi, delta = math.radians(latitude), math.radians(satellite_longitude - longitude)
    east, north = math.sin(delta), -math.sin(phi) * math.cos(delta)
    up = math.cos(phi) * math.cos(delta) - EARTH_RADIUS_KM / ORBIT_RADIUS_KM
    return LookAngle(
        satellite_longitude,
        azimuth_deg=math.degrees(math.atan2(east, north)) % 360,
        elevation_deg=math.degrees(math.atan2(up, math.hypot(east, north))),
    )


def arc_limits(station: StationInput) -> tuple[LookAngle, ...]:
    """The eastern and the western limit, or nothing without an arc."""
    if station.position is None or station.arc_east_deg is None or station.arc_west_deg is None:
        return ()
    limits = (station.arc_east_deg, station.arc_west_deg)
    return tuple(look_angle(*station.position, limit) for limit in limits)


def minimum_elevation(station: StationInput) -> tuple[float, str]:
    """The lowest known elevation, and its source: given, arc or assumed."""
    known = [(limit.elevation_deg, "arc") for limit in arc_limits(station)]
    if station.min_elevation_deg is not None:
        known.append((station.min_elevation_deg, "given"))
    return min(known, default=(ASSUMED_ELEVATION_DEG, "assumed"))


def arc_above(station: StationInput, elevation_deg: float) -> tuple[float, float] | None:
    """The limits of the part of the station's arc that is at this elevation or higher.

    A limit that has to move ends on a whole degree. None if no part of the arc is high enough.
    """
    assert station.position
    (latitude, longitude), alpha = station.position, math.radians(elevation_deg)
    apart = math.acos(EARTH_RADIUS_KM / ORBIT_RADIUS_KM * math.cos(alpha)) - alpha
    if (cosine := math.cos(apart) / math.cos(math.radians(latitude))) > 1:
        return None
    half = math.degrees(math.acos(cosine))
    west, east = math.ceil(longitude - half), math.floor(longitude + half)
    limits = [each.satellite_longitude for each in arc_limits(station)]
    near = [longitude + (each - longitude + 180) % 360 - 180 for each in limits]
    if max(west, min(near)) > min(east, max(near)):
        return None
    first, second = (round((min(max(each, west), east) + 180) % 360 - 180, 3) for each in near)
    return first, second
