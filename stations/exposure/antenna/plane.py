"""Meters east and north of an origin, true in distance and bearing from it on WGS84."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pyproj import Geod

Floats = NDArray[np.float64]

ELLIPSOID = Geod(ellps="WGS84")


@dataclass(frozen=True)
class Plane:
    latitude: float
    longitude: float

    def to_meters(self, lon_lat: ArrayLike) -> Floats:
        """Both the argument and the result have one row for each point."""
        azimuth, _, meters = self._sights(lon_lat)
        return np.column_stack([np.sin(azimuth), np.cos(azimuth)]) * meters[:, None]

    def to_degrees(self, east_north: ArrayLike) -> Floats:
        east, north = np.asarray(east_north, float).reshape(-1, 2).T
        azimuth, meters = np.degrees(np.arctan2(east, north)), np.hypot(east, north)
        found = ELLIPSOID.fwd(*self._origins(len(east)), azimuth.tolist(), meters.tolist())
        return np.column_stack(found[:2])

    def north_at(self, lon_lat: ArrayLike) -> Floats:
        """The bearing of true north on this plane, in radians: meridians converge."""
        azimuth, back, meters = self._sights(lon_lat)
        return np.where(meters > 0, azimuth - back + np.pi, 0.0)

    def are_within(self, east_north: ArrayLike, radius_m: float, circles: ArrayLike) -> bool:
        """Whether the disk of `radius_m` around each point lies inside one of the `Circle`s."""
        outer, points = np.reshape(circles, (-1, 3)), np.reshape(east_north, (-1, 1, 2))
        apart = np.linalg.norm(points - self.to_meters(outer[:, :2]), axis=2)
        return bool((apart + radius_m <= outer[:, 2]).any(axis=1).all())

    def _sights(self, lon_lat: ArrayLike) -> tuple[Floats, Floats, Floats]:
        longitudes, latitudes = np.asarray(lon_lat, float).reshape(-1, 2).T.tolist()
        azimuth, back, meters = ELLIPSOID.inv(*self._origins(len(latitudes)), longitudes, latitudes)
        return np.radians(azimuth), np.radians(back), np.asarray(meters)

    def _origins(self, count: int) -> tuple[list[float], list[float]]:
        return [self.longitude] * count, [self.latitude] * count
