"""The density at a point (points.py) for many points and antennas at once.

Arrays have a row for each point and a column for each antenna. Every share is of the public
limit. NumPy is slow to import, so this is imported only where there are places or a map.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from stations.exposure.antenna.plane import Floats, Plane
from stations.exposure.rules import envelope, formulas
from stations.exposure.rules.limits import UNCONTROLLED, W_M2_PER_MW_CM2

from .arcs import Arcs
from .points import Source

_AT_ONCE = 30_000  # points times antennas, so that the arrays stay in the processor's cache


class Cells(NamedTuple):
    """Upright cylinders. One with no radius and no height is a point."""

    east: Floats
    north: Floats
    radius: Floats
    bottom: Floats
    top: Floats


@dataclass(frozen=True)
class _Band:
    """The nth band of each antenna, in shares of its limit. Zero where one has fewer bands."""

    near_field: Floats
    near_field_extent_m: Floats
    far_field_start_m: Floats
    isotropic: Floats  # at 1 m, with a gain of 1
    gain: Floats
    ground: Floats
    highest_region: Floats
    main_lobe_deg: Floats
    shelf: Floats
    floor: Floats


def _band_row(source: Source, index: int) -> tuple[float, ...]:
    band = source.bands[min(index, len(source.bands) - 1)]
    beam = band.beam
    per_limit = (index < len(source.bands)) / beam.limit_w_m2(UNCONTROLLED)
    return (
        beam.near_field_w_m2 * per_limit,
        beam.near_field_extent_m,
        beam.far_field_start_m,
        formulas.far_field_density_w_m2(beam.radiated_w / band.basis.gain, 1) * per_limit,
        band.basis.gain,
        band.density_mw_cm2.get("ground", 0) * W_M2_PER_MW_CM2 * per_limit,
        source.highest_region_w_m2(band) * per_limit,
        source.main_lobe_deg(band),
        *map(formulas.from_db, envelope.shelf_and_floor_dbi(band.frequency_mhz)),
    )


class Antennas:
    """A site's antennas on one plane, each turned as near to a point as it can be."""

    def __init__(self, sources: Sequence[Source], plane: Plane, ground_m: ArrayLike = 0) -> None:
        """`ground_m` is the height of the ground under each antenna."""
        origin = plane.latitude, plane.longitude
        lon_lat = [(source.position or origin)[::-1] for source in sources]
        self.plane, self.at = plane, plane.to_meters(lon_lat)
        self.center_m = np.add([source.center_m for source in sources], ground_m)
        self._size = np.array([source.widest_m for source in sources])
        self._alpha = np.radians([source.elevation_deg for source in sources])
        self._guarded = np.array([source.guarded for source in sources])
        self._by_envelope = np.array([source.by_envelope for source in sources])
        self._together = np.array([source.simultaneous for source in sources])
        self._all_round = self._size == 0  # without an aperture
        self._bands = [
            _Band(*np.array([_band_row(source, index) for source in sources]).T)
            for index in range(max(len(source.bands) for source in sources))
        ]
        self._on_arc = [i for i, source in enumerate(sources) if source.arc]
        if self._on_arc:
            north = plane.north_at(lon_lat)[self._on_arc]
            self._arcs = Arcs([sources[i] for i in self._on_arc], north)

    def shares(self, east: ArrayLike, north: ArrayLike, height: ArrayLike) -> Floats:
        """Each antenna's share at each point. Heights are above the site's ground."""
        x, y, z = (
            np.ravel(each).astype(float) for each in np.broadcast_arrays(east, north, height)
        )
        return self.bounds(Cells(x, y, np.zeros_like(x), z, z))

    def farthest_m(self, cells: Cells) -> Floats:
        """From each antenna to each cell's far side, measured level."""
        east, north = cells.east[:, None] - self.at[:, 0], cells.north[:, None] - self.at[:, 1]
        return np.asarray(np.hypot(east, north) + cells.radius[:, None])

    def bounds(self, cells: Cells, nearest_m: Floats | None = None) -> Floats:
        """An upper bound on each antenna's share in each cell, at `nearest_m` or farther."""
        step = max(1, _AT_ONCE // len(self.at))
        return np.concatenate(
            [
                self._bounds(
                    Cells(*(column[start : start + step, None] for column in cells)),
                    0.0 if nearest_m is None else nearest_m[start : start + step],
                )
                for start in range(0, max(len(cells.east), 1), step)
            ]
        )

    def _bounds(self, cells: Cells, nearest_m: Floats | float) -> Floats:
        east, north = cells.east - self.at[:, 0], cells.north - self.at[:, 1]
        out = np.sqrt(east**2 + north**2)
        near = np.maximum(out - cells.radius, nearest_m)
        far = np.maximum(out + cells.radius, near)
        low, high = cells.bottom - self.center_m, cells.top - self.center_m
        least = np.maximum(np.sqrt(near**2 + np.clip(0, low, high) ** 2), 1e-9)
        most = np.sqrt(far**2 + np.maximum(low**2, high**2))
        angle = np.maximum(self._alpha - np.arctan2(high, np.where(high > 0, near, far)), 0)
        offset = near * np.sin(self._alpha) - high * np.cos(self._alpha)

        if on := self._on_arc:
            # Neither the angle nor the offset changes faster than the point moves.
            up = ((low + high) / 2)[:, on]
            extent = np.hypot(cells.radius, (cells.top - cells.bottom) / 2)
            middle = np.maximum(np.hypot(out[:, on], up), 1e-9)
            bearing = np.arctan2(east[:, on], north[:, on])
            there = self._arcs.angle(bearing, np.arctan2(up, out[:, on]))
            spread = np.where(extent < middle, np.arcsin(np.minimum(extent / middle, 1)), np.pi)
            angle[:, on] = np.maximum(angle[:, on], there - spread)
            apart = middle * np.sin(np.minimum(there, np.pi / 2)) - extent
            offset[:, on] = np.maximum(offset[:, on], apart)

        summed, greatest = np.zeros(least.shape), np.zeros(least.shape)
        for band in self._bands:
            share = self._share(band, least, angle, offset)
            # The density can step up where the far field starts.
            crosses = (least < band.far_field_start_m) & (band.far_field_start_m <= most)
            if crosses.any():
                start = np.where(crosses, band.far_field_start_m, least)
                share = np.maximum(share, self._share(band, start, angle, offset))
            summed, greatest = summed + share, np.maximum(greatest, share)
        return np.where(self._together, summed, greatest)

    def _share(self, band: _Band, distance: Floats, angle: Floats, offset: Floats) -> Floats:
        size, sine = self._size, np.sin(np.minimum(angle, np.pi / 2))
        offset = np.maximum(offset, distance * sine)
        is_far, spread = distance >= band.far_field_start_m, band.isotropic / distance**2
        on_axis = _on_axis(band, distance)

        beside = formulas.twenty_db_down(1) * band.near_field
        if self._by_envelope.any():
            across = np.maximum(distance * sine - size / 2, 0)
            gain = _gain(band, np.arctan2(across, distance * np.cos(angle)))
            from_rim = np.maximum(distance - size / 2, 1e-9)
            wide = envelope.SPILLOVER_FACTOR * np.maximum(gain, 1) * band.isotropic / from_rim**2
            beside = np.where(self._by_envelope, np.minimum(beside, wide), beside)
        if is_far.any():
            beside = np.where(is_far, _gain(band, angle) * spread, beside)
        share: Floats = np.where((offset < size) | self._all_round, on_axis, beside)

        if (is_close := distance < size).any():
            is_at = (offset < size / 2) & ~self._guarded
            close = np.where(is_at, band.highest_region, np.maximum(on_axis, band.ground))
            share = np.where(is_close, close, share)
        return share


class Beams(Antennas):
    """Only the beams themselves: no share outside the column of each aperture's own width."""

    def _share(self, band: _Band, distance: Floats, angle: Floats, offset: Floats) -> Floats:
        offset = np.maximum(offset, distance * np.sin(np.minimum(angle, np.pi / 2)))
        is_inside = (offset < self._size / 2) & (angle < np.pi / 2)
        # Any share over 1 is the answer, and a search need not look for the highest.
        return np.where(is_inside, np.minimum(_on_axis(band, distance), 2), 0)


def _on_axis(band: _Band, distance: Floats) -> Floats:
    falling = band.near_field * np.minimum(1, band.near_field_extent_m / distance)
    far = band.gain * (band.isotropic / distance**2)
    return np.where(distance >= band.far_field_start_m, far, falling)


def _gain(band: _Band, angle: Floats) -> Floats:
    degrees = np.maximum(np.degrees(angle), 1e-3)
    slope = 1 / (degrees**2 * np.sqrt(degrees))
    second = np.minimum(formulas.from_db(envelope.SECOND_SLOPE_DBI) * slope, band.shelf)
    first = formulas.from_db(envelope.FIRST_SLOPE_DBI) * slope
    sidelobe = np.maximum(np.maximum(first, second), band.floor)
    return np.where(degrees < band.main_lobe_deg, band.gain, np.minimum(band.gain, sidelobe))
