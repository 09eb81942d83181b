"""Why a site's surroundings do not cover it, in words."""

from stations.exposure.site.surroundings import SurroundingsResult
from stations.inputs.surroundings import Layers

from . import formatting

_GAPS = {
    "no_terrain": "There is no terrain, so the ground is taken as level.",
    "terrain_outgrown": "The reach of {reach} now goes past the terrain that was kept, {terrain} m "
    "around the site as it then was. Bring the terrain in again.",
    "terrain_short": "The terrain has no value somewhere within the reach of {reach}. Bring it in "
    "again, with the tiles beside it.",
    "no_buildings": "There is no file of buildings.",
    "buildings_outgrown": "The reach of {reach} now goes past the buildings that were kept, "
    "{buildings} m around the site as it then was. Bring the buildings in again.",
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
