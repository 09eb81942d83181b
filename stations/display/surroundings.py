"""What a site's surroundings leave in doubt, in words."""

from collections.abc import Iterator, Sequence

from stations.exposure.site.surroundings import SurroundingsResult
from stations.exposure.station.results import StationResult
from stations.inputs.surroundings import Layers

from . import formatting

_ROOFS_AGREE_M = 0.1
_GAPS = {
    "no_terrain": "There is no terrain, so the ground is taken as level.",
    "terrain_outgrown": "The antennas have moved, or their reach of {reach} has grown, past the "
    "terrain that was kept ({terrain} m around the site). Bring the terrain in again.",
    "terrain_short": "The terrain has no value somewhere within the reach of {reach}. Bring it in "
    "again, with the tiles beside it.",
    "no_buildings": "There is no file of buildings.",
    "buildings_outgrown": "The antennas have moved, or their reach of {reach} has grown, past the "
    "buildings that were kept ({buildings} m around the site). Bring the buildings in again.",
    "statement_outgrown": "The antennas have moved, or their reach of {reach} has grown, since it "
    "was stated that there is no other building. Check that, and state it again.",
    "buildings_short": "The file of buildings ends within the reach of {reach}, or was not read "
    "whole. Bring in another, or state that there is no other building.",
}


def gap_sentences(found: SurroundingsResult, layers: Layers) -> list[str]:
    terrain, buildings = (
        f"{each.radius_m:,.0f}" if each else "" for each in (layers.terrain, layers.buildings)
    )
    reach = formatting.distance(found.reach_m)
    return [
        _GAPS[gap].format(reach=reach, terrain=terrain, buildings=buildings) for gap in found.gaps
    ]


def roof_sentences(
    found: SurroundingsResult, names: Sequence[str], results: Sequence[StationResult]
) -> Iterator[str]:
    """A warning for each antenna whose roof height differs from that of its building."""
    for on in found.buildings.stood_on if found.buildings else ():
        entered_m = results[on.station].mounting.roof_height_m or 0.0
        if abs(entered_m - on.roof_m) > _ROOFS_AGREE_M:
            entered = f"a roof height of {entered_m:.2f} m" if entered_m else "no roof height"
            yield (
                f"“{names[on.station]}” has {entered}, but it stands on or beside {on.title}. "
                f"That roof is {on.roof_m:.2f} m above the ground at the antenna, since a "
                "building’s height counts from the highest ground under it. Check the station’s "
                "roof height and center height, or correct the building’s height."
            )
