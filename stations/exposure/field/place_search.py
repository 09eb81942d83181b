"""The worst point of each place."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from stations.exposure.antenna.clearance import PERSON_HEIGHT_M
from stations.exposure.antenna.outlines import where_people_are
from stations.exposure.antenna.places import LonLat, Place
from stations.exposure.antenna.plane import Floats, Plane
from stations.exposure.rules.limits import OCCUPATIONAL_TIMES_PUBLIC, UNCONTROLLED, is_over

from .antennas import Antennas, Beams
from .cell_search import exact_within, search, total_in
from .points import Source
from .regions import Prisms


@dataclass(frozen=True)
class Worst:
    share_of_limit: float
    at: LonLat
    height_m: float


def worst_points(sources: Sequence[Source], places: Sequence[Place]) -> list[Worst]:
    """The point of each place where the total from all the sources is highest."""
    plane = Plane(*next(source.position for source in sources if source.position))
    limits = _limits(places)
    shares, at = _highest(Antennas(sources, plane), places)
    return [
        Worst(share, (longitude, latitude), height)
        for share, (longitude, latitude), height in zip(
            (shares / limits).tolist(),
            plane.to_degrees(at[:, :2]).tolist(),
            at[:, 2].tolist(),
            strict=True,
        )
    ]


def are_in_beam(source: Source, places: Sequence[Place]) -> list[bool]:
    """For each place, whether any of its points is in the beam itself."""
    assert source.position
    shares, _ = _highest(Beams([source], Plane(*source.position)), places)
    return [is_over(share) for share in shares.tolist()]


def _limits(places: Sequence[Place]) -> Floats:
    return np.array([1 if p.tier == UNCONTROLLED else OCCUPATIONAL_TIMES_PUBLIC for p in places])


def _highest(antennas: Antennas, places: Sequence[Place]) -> tuple[Floats, Floats]:
    shapes = np.array([where_people_are(place, antennas.plane) for place in places])
    floors = np.array([place.floor_m for place in places])
    apart = shapely.distance(shapes[:, None], shapely.points(antennas.at))
    region = Prisms(shapes, np.minimum(floors, 0), floors + PERSON_HEIGHT_M, antennas, apart)
    found = search(region, total_in(region, antennas), exact_within(_limits(places)))
    return found.scores, found.at
