"""A site's `surroundings` value: which layers it has, and what the engineer says of them.

The layers themselves are large, and are stored apart under their digests. So this text stands for
all of them, in fingerprints, the history and revisions.
"""

from functools import lru_cache

import msgspec

from stations.exposure.antenna.surroundings import Circle


# Fingerprints digest the JSON of these, so a field can be added, and never renamed or redefaulted.
class TerrainLayer(msgspec.Struct, frozen=True, omit_defaults=True):
    digest: str
    files: tuple[str, ...]
    radius_m: float  # that was kept around the site
    cell_m: float
    cell_count: int
    unit: str  # that the elevations were read in: m or ft
    far_cell_m: float = 0  # if it is coarser far from the site
    credit: str = ""
    warnings: tuple[str, ...] = ()
    is_unit_chosen: bool = False  # by the engineer


class BuildingLayer(msgspec.Struct, frozen=True, omit_defaults=True):
    digest: str
    file: str
    radius_m: float
    count: int
    assumed_height_m: float  # no default: msgspec would write an equal float, and omit the same one
    height_from: str = ""  # the attribute
    unit: str = "m"
    floors_from: str = ""
    credit: str = ""
    all_within: tuple[Circle, ...] = ()
    # As corrected, by the building's number.
    heights_m: dict[int, float] = msgspec.field(default_factory=dict)
    empty: dict[int, str] = msgspec.field(default_factory=dict)  # why nobody can be there


class Layers(msgspec.Struct, frozen=True, omit_defaults=True):
    terrain: TerrainLayer | None = None
    buildings: BuildingLayer | None = None

    @property
    def text(self) -> str:
        """Empty if it has none."""
        data = msgspec.to_builtins(self, str_keys=True)
        return msgspec.json.encode(data, order="sorted").decode() if data else ""


@lru_cache(maxsize=32)  # each of a site's stations holds the same text
def layers_of(stored: str) -> Layers:
    return msgspec.json.decode(stored, type=Layers) if stored else Layers()


def surroundings_changes(before: str, after: str) -> list[tuple[str, str, str]]:
    """For each fact that differs: its label, and what it was and is."""
    old, new = _facts(layers_of(before)), _facts(layers_of(after))
    both = ((label, old.get(label, ""), new.get(label, "")) for label in old | new)
    return [(label, was, now) for label, was, now in both if was != now]


def _facts(layers: Layers) -> dict[str, str]:
    facts = {}
    if terrain := layers.terrain:
        facts["Terrain"] = (
            f"{', '.join(terrain.files)}, in {terrain.unit}, kept to {terrain.radius_m:,.0f} m "
            f"({terrain.digest[:8]})"
        )
        facts["Credit for the terrain"] = terrain.credit
    if found := layers.buildings:
        kept = f"kept to {found.radius_m:,.0f} m ({found.digest[:8]})"
        facts["Buildings"] = f"{found.count:,} from {found.file}, {kept}"
        facts["Credit for the buildings"] = found.credit
        facts["Height of a building without one"] = f"{found.assumed_height_m:g} m"
        facts["No other building is within"] = "; ".join(
            f"{meters:,.0f} m of {north:.6f}, {east:.6f}"
            for east, north, meters in found.all_within
        )
        facts |= {f"Height of building {n}": f"{m:g} m" for n, m in found.heights_m.items()}
        facts |= {f"Nobody can be at building {n}": why for n, why in found.empty.items()}
    return {label: text for label, text in facts.items() if text}
