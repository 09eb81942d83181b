"""What is found on a site's terrain and in the buildings around it."""

from dataclasses import dataclass

from stations.exposure.antenna.places import LonLat
from stations.exposure.rules.limits import CONTROLLED, UNCONTROLLED, PerTier
from stations.exposure.station.results import StationResult


@dataclass(frozen=True)
class Hit:
    """The worst point of a slope or a building."""

    share_of_limit: float
    at: LonLat
    height_m: float  # above the ground there
    station: int  # the index of the antenna that gives the most there
    distance_m: float  # from that antenna, measured level
    bearing_deg: int
    building: int = 0  # its number
    title: str = "Ground"
    tier: str = UNCONTROLLED


@dataclass(frozen=True)
class Excess:
    """The excess on the terrain, or one for all the buildings that are over their limit."""

    hits: tuple[Hit, ...] = ()  # the worst first
    parts: tuple[float, ...] = ()  # each station's highest share at the points that are over


@dataclass(frozen=True)
class StoodOn:
    """A building that an antenna stands on or beside."""

    station: int
    title: str
    tier: str
    roof_m: float  # above the ground at the antenna
    is_on_its_roof: bool


@dataclass(frozen=True)
class BuildingsFound:
    excess: Excess
    highest: Hit | None
    count: int  # of buildings within the reach. The next three cover only those too
    assumed_count: int
    floors_count: int
    empty: tuple[tuple[int, str], ...]  # the number of each where nobody can be, and why
    are_all: bool  # the engineer has stated that there is no other within this reach
    stood_on: tuple[StoodOn, ...]


@dataclass(frozen=True)
class TerrainFound:
    excess: Excess
    keep_out_m: PerTier
    is_in_a_beam: bool  # whether any point of the terrain is. Checked only with a survey
    buried_places: tuple[str, ...]  # whose floor is under the terrain


@dataclass(frozen=True)
class SurroundingsResult:
    reach_m: float
    terrain: TerrainFound | None
    buildings: BuildingsFound | None
    # Why they do not cover the site: no_terrain, terrain_outgrown, terrain_short, no_buildings,
    # buildings_outgrown, buildings_short or statement_outgrown.
    gaps: tuple[str, ...]

    @property
    def covers(self) -> bool:
        return not self.gaps

    @property
    def has_all_terrain(self) -> bool:
        return not any("terrain" in gap for gap in self.gaps)

    @property
    def has_all_buildings(self) -> bool:
        return all("terrain" in gap for gap in self.gaps)

    @property
    def excesses(self) -> dict[str, Excess]:
        both = {"terrain": self.terrain, "buildings": self.buildings}
        return {kind: each.excess for kind, each in both.items() if each and each.excess.hits}

    @property
    def hits(self) -> list[Hit]:
        """The slopes and buildings that are over, the worst first."""
        every = (hit for excess in self.excesses.values() for hit in excess.hits)
        return sorted(every, key=lambda hit: (-round(hit.share_of_limit, 3), hit.distance_m))

    @property
    def public_keep_out_m(self) -> float:
        return self.past(0, UNCONTROLLED)

    def past(self, level_m: float, tier: str) -> float:
        """A keep-out on level ground, lengthened past all the terrain that is over its limit."""
        found_m = self.terrain.keep_out_m[tier] if self.terrain else 0.0
        return surely_past_m(found_m) if found_m > level_m + 1e-3 else level_m


def lengthened(result: StationResult, found: SurroundingsResult) -> PerTier:
    """The station's keep-outs on the ground that the terrain lengthens, at their new lengths."""
    past = {tier: found.past(level_m, tier) for tier, level_m in result.keep_out_m.items()}
    return {tier: meters for tier, meters in past.items() if meters > result.keep_out_m[tier]}


def added_conditions(result: StationResult, found: SurroundingsResult) -> list[str]:
    ground, own = result.ground, {*result.conditions} - {*result.added_conditions}
    is_open = ground.public_distance_m is None and not ground.is_fenced
    applies = {
        # A survey does not bound ground that the beam itself reaches.
        "keep_out": is_open and bool(found.terrain and found.terrain.is_in_a_beam),
        "surroundings": found.covers,
        "worker_keep_out": CONTROLLED in lengthened(result, found),
    }
    return [code for code, holds in applies.items() if holds and code not in own]


def surely_past_m(keep_out_m: float) -> float:
    """Adds the margin by which the search for a keep-out on the terrain can fall short."""
    return keep_out_m * 1.002 + 0.004 if keep_out_m else 0.0
