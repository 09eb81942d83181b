"""Places where people are, and what is found at them."""

from dataclasses import dataclass

from stations.exposure.rules.limits import CONTROLLED, UNCONTROLLED, is_over

KINDS = ("public", "occupational", "fence")
SHAPES = ("point", "line", "outline")
NAMED_SHARE = 0.05

LonLat = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Place:
    """An outline includes all that is inside it. A fence stands for all that is outside it."""

    name: str
    shape: str
    corners: tuple[LonLat, ...]  # longitude first, as in GeoJSON. An outline need not be closed
    kind: str = "public"
    height_m: float = 0.0  # of its highest floor above the site's ground

    @property
    def tier(self) -> str:
        return CONTROLLED if self.kind == "occupational" else UNCONTROLLED

    @property
    def floor_m(self) -> float:
        """A fence's own height does not count: the public stands on the ground beside it."""
        return 0.0 if self.kind == "fence" else self.height_m

    @property
    def can_be_surveyed(self) -> bool:
        """A survey is of the ground where the public can go."""
        return self.tier == UNCONTROLLED and self.floor_m <= 0


@dataclass(frozen=True)
class PlaceResult:
    """The highest share of the place's own limit, and where that is."""

    name: str
    kind: str
    share_of_limit: float
    worst_at: LonLat
    worst_height_m: float  # above the site's ground
    is_surveyed: bool  # a measured survey governs there, and no beam itself reaches it
    named_stations: tuple[int, ...] = ()  # at a site, the indexes of those with over 5% alone

    @property
    def is_over(self) -> bool:
        return is_over(self.share_of_limit)

    @property
    def complies(self) -> bool:
        return self.is_surveyed or not self.is_over
