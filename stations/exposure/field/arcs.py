"""How near to a direction an antenna can point when it keeps to a geostationary arc.

Angles are in radians. Azimuths run clockwise from the direction of the equator, so that an arc
never wraps around. There is one column an antenna.
"""

from collections.abc import Sequence

import numpy as np

from stations.exposure.antenna.look_angles import EARTH_RADIUS_KM, ORBIT_RADIUS_KM
from stations.exposure.antenna.plane import Floats

from .points import Source

_EARTH = EARTH_RADIUS_KM / ORBIT_RADIUS_KM


class Arcs:
    def __init__(self, sources: Sequence[Source], north: Floats) -> None:
        positions = np.radians([source.position or (0, 0) for source in sources])
        latitude, longitude = positions.T
        is_north = latitude >= 0
        self._equator = north + np.where(is_north, np.pi, 0)
        self._sin, self._cos = np.sin(abs(latitude)), np.cos(latitude)
        satellites = np.radians([[a.satellite_longitude for a in s.arc] for s in sources]).T
        east_of = (satellites - longitude + np.pi) % (2 * np.pi) - np.pi
        # Facing the equator, clockwise is westward in the north and eastward in the south.
        ends = np.sort(np.where(is_north, -east_of, east_of), axis=0)
        self._azimuths = np.arctan2(np.sin(ends), self._sin * np.cos(ends))
        self._hours = np.arctan2(np.sin(ends), np.cos(ends) - _EARTH * self._cos)
        # An entered minimum elevation that is below both ends of the arc applies all along it.
        self._is_level = np.array([source.elevation_is_given for source in sources])
        self._lowest = np.radians([source.elevation_deg for source in sources])
        self._end_elevations = np.where(self._is_level, self._lowest, self._elevation(ends))

    def angle(self, bearing: Floats, elevation: Floats) -> Floats:
        """The smallest angle between the beam and each direction."""
        azimuth = (bearing - self._equator + np.pi) % (2 * np.pi) - np.pi
        level, up = np.cos(elevation), np.sin(elevation)
        ahead, right = level * np.cos(azimuth), level * np.sin(azimuth)
        first, last = (
            self._cosine_to_end(ahead, right, up, end, lowest)
            for end, lowest in zip(self._azimuths, self._end_elevations, strict=True)
        )
        cosine = np.maximum(first, last)
        cosine = np.where(
            self._is_level, cosine, np.maximum(cosine, self._cosine_to_belt(ahead, right, up))
        )
        nearest: Floats = np.arccos(np.minimum(cosine, 1))

        satellite = self._elevation(np.arctan2(self._sin * right, abs(ahead)))
        below = np.maximum(np.where(self._is_level, self._lowest, satellite) - elevation, 0)
        is_swept = (self._azimuths[0] <= azimuth) & (azimuth <= self._azimuths[1])
        return np.where(is_swept, np.minimum(nearest, below), nearest)

    def _elevation(self, longitude_apart: Floats) -> Floats:
        overhead = self._cos * np.cos(longitude_apart)
        elevation: Floats = np.arctan2(overhead - _EARTH, np.sqrt(1 - overhead**2))
        return elevation

    @staticmethod
    def _cosine_to_end(
        ahead: Floats, right: Floats, up: Floats, azimuth: Floats, lowest: Floats
    ) -> Floats:
        """The cosine of the angle to the quarter circle from an end's satellite to the zenith."""
        toward = ahead * np.cos(azimuth) + right * np.sin(azimuth)
        at_satellite = toward * np.cos(lowest) + up * np.sin(lowest)
        is_above = (toward >= 0) & (up * np.cos(lowest) >= toward * np.sin(lowest))
        return np.where(is_above, np.hypot(toward, up), np.maximum(at_satellite, up))

    def _cosine_to_belt(self, ahead: Floats, right: Floats, up: Floats) -> Floats:
        """The cosine to the satellite at the same hour angle: the nearest, to within 0.02%.

        Seen from the ground, the belt is very nearly a circle of constant declination.
        """
        outward, poleward = ahead * self._sin + up * self._cos, up * self._sin - ahead * self._cos
        hour = np.clip(np.arctan2(right, outward), *self._hours)
        cos, sin, off_axis = np.cos(hour), np.sin(hour), _EARTH * self._cos
        reach = np.sqrt(1 - (off_axis * sin) ** 2) - off_axis * cos
        below = _EARTH * self._sin
        cosine: Floats = (reach * (outward * cos + right * sin) - below * poleward) / np.hypot(
            reach, below
        )
        return cosine
