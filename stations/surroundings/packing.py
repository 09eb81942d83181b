"""Terrain and buildings as they are stored. Revisions name them, so these forms never change."""

import hashlib
import zlib
from collections.abc import Callable
from dataclasses import replace

import msgspec
import numpy as np

from stations.exposure.antenna.plane import Plane
from stations.exposure.antenna.surroundings import Building, Buildings, Surroundings
from stations.exposure.antenna.terrain import Grid, Terrain
from stations.inputs.surroundings import BuildingLayer, Layers

_VOID = -(2**30)


class _Grid(msgspec.Struct):
    shape: tuple[int, int]
    projection: list[list[float]]
    # Compressed: each cell less the one before it in its row, in millimeters, as 32-bit integers.
    steps: bytes


class _Terrain(msgspec.Struct):
    center: tuple[float, float]
    radius_m: float
    grids: list[_Grid]


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def packed_terrain(terrain: Terrain) -> bytes:
    center = terrain.plane.latitude, terrain.plane.longitude
    grids = [_packed_grid(each) for each in terrain.grids]
    return msgspec.msgpack.encode(_Terrain(center, float(terrain.radius_m), grids))


def _packed_grid(grid: Grid) -> _Grid:
    packer, pieces = zlib.compressobj(3), []
    for row in grid.elevations_m:
        millimeters = np.nan_to_num(np.round(row * 1000.0), nan=_VOID).astype("<i4")
        pieces.append(
            packer.compress(np.diff(millimeters, prepend=np.int32(0)).astype("<i4").tobytes())
        )
    rows, columns = grid.elevations_m.shape
    return _Grid((rows, columns), grid.projection.tolist(), b"".join([*pieces, packer.flush()]))


def _grid(stored: _Grid) -> Grid:
    steps = np.frombuffer(zlib.decompress(stored.steps), "<i4").reshape(stored.shape)
    heights = np.empty(stored.shape, np.float32)
    for index, row in enumerate(steps):
        millimeters = row.cumsum()
        heights[index] = np.where(millimeters == _VOID, np.nan, millimeters / 1000)
    return Grid(heights, np.array(stored.projection))


def terrain_of(content: bytes) -> Terrain:
    stored = msgspec.msgpack.decode(content, type=_Terrain)
    return Terrain(Plane(*stored.center), stored.radius_m, tuple(map(_grid, stored.grids)))


def packed_buildings(buildings: Buildings) -> bytes:
    return zlib.compress(msgspec.json.encode(buildings))


def buildings_of(content: bytes, layer: BuildingLayer) -> Buildings:
    """The stored buildings, with the engineer's corrections applied."""
    stored = msgspec.json.decode(zlib.decompress(content), type=Buildings)

    def stated(building: Building) -> Building:
        if building.number in layer.heights_m:
            building = replace(
                building, height_m=layer.heights_m[building.number], source="corrected"
            )
        elif building.source == "assumed":
            building = replace(building, height_m=layer.assumed_height_m)
        why = layer.empty.get(building.number)
        return replace(building, why_empty=why) if why else building

    return replace(stored, each=tuple(map(stated, stored.each)), all_within=layer.all_within)


def assembled(layers: Layers, content_of: Callable[[str], bytes]) -> Surroundings:
    terrain, buildings = layers.terrain, layers.buildings
    return Surroundings(
        terrain_of(content_of(terrain.digest)) if terrain else None,
        buildings_of(content_of(buildings.digest), buildings) if buildings else None,
    )
