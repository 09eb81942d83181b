"""How far from an antenna people must stay, on the ground or on its roof."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from stations.exposure.antenna.beam import combine
from stations.exposure.antenna.clearance import PERSON_HEIGHT_M, Surface, clearance_m
from stations.exposure.antenna.regions import Excess
from stations.exposure.rules.limits import UNCONTROLLED, WARNING, is_over

from .points import Point, Source
from .search import HAIR, Spot, bisect, far_away_m, leg_m, over_beyond, spot


@dataclass(frozen=True)
class KeepOut:
    """`set_by` names the rule that gives the distance:

    none           there is no keep-out
    antenna        the standoff of one diameter
    near_antenna   without a standoff, the points within one diameter of the center
    clearance      the beam passes overhead
    safe_distance  the beam falls to the limit before it has passed overhead
    off_axis       the level beside the beam is over the limit until a far field starts
    wide_angle     the wide-angle estimate falls to the limit
    far_field      the far field, off the axis, falls to the limit or leaves the main lobe
    """

    distance_m: float
    all_round_m: float
    set_by: str
    edge: Point | None = None  # the farthest point over the limit, unless the standoff is farther
    why_all_round: str = ""  # no_aperture, tracking, off_axis or far_field

    @property
    def in_every_direction(self) -> bool:
        return self.all_round_m >= self.distance_m


def keep_out(
    source: Source, tier: str, surface: Surface, excess: Excess, *, tracking: bool
) -> KeepOut:
    standoff = source.widest_m if needs_standoff(source, tier, surface, excess) else 0.0
    distance, farthest = _farthest_over(source, tier, surface, standoff)
    set_by, edge = "antenna" if standoff else "none", None
    if farthest:
        center = surface.center_height_m
        edge = source.point(tier, farthest.distance_m, center + farthest.above_center_m, center)
        set_by = _rule_at(source, farthest, edge, surface)

    tallest = max(surface.center_height_m, surface.head_above_center_m)
    reasons = {
        "no_aperture": not source.has_aperture,
        "tracking": tracking,
        "off_axis": excess.off_axis,
        "far_field": math.hypot(distance, tallest) >= source.far_field_starts_m[0],
    }
    why = next((reason for reason, holds in reasons.items() if holds), "")
    return KeepOut(distance, distance if why else standoff, set_by, edge, why)


def warning_zone(source: Source, center_m: float) -> KeepOut:
    """Where a person on a surface this far below the center can be in Category 4."""
    surface, no_standoff = Surface(center_m, PERSON_HEIGHT_M), Excess(frozenset())
    shares = (source.highest_region_w_m2(b) / b.beam.limit_w_m2(WARNING) for b in source.bands)
    if not is_over(combine(shares, source.simultaneous)):
        return KeepOut(0.0, 0.0, "none")
    return keep_out(source, WARNING, surface, no_standoff, tracking=True)


def beam_reach_m(source: Source, center_m: float) -> float:
    """How far out a point 0 to 2 m up can be in the beam itself, measured level. 0 if none is.

    The beam itself is the column of the aperture's own width, out to the public safe distance.
    """
    head, radius = PERSON_HEIGHT_M - center_m, source.widest_m / 2
    if head <= -radius or not radius or not (safe := source.safe_distance_m(UNCONTROLLED)):
        return 0.0
    alpha, level = math.radians(source.elevation_deg), min(0.0, head)
    lower_edge = alpha - math.asin(min(1.0, radius / safe))
    corners = (
        ((radius + head * math.cos(alpha)) / math.sin(alpha), head),
        (leg_m(safe, level), level),
        (safe * math.cos(lower_edge), safe * math.sin(lower_edge)),
    )

    def is_inside(out_m: float, up_m: float) -> bool:
        range_m, angle_deg, offset_m, _ = source.sight(out_m, up_m)
        is_beyond = is_over(range_m, safe * (1 + HAIR)) or is_over(offset_m, radius * (1 + HAIR))
        return up_m <= head and angle_deg < 90 and not is_beyond

    return max((out for out, up in corners if out > 0 and is_inside(out, up)), default=0.0)


def needs_standoff(source: Source, tier: str, surface: Surface, excess: Excess) -> bool:
    if not (excess.regions and source.has_aperture):
        return False
    headroom = round(-surface.head_above_center_m, 9)
    if excess.is_confined and (source.guarded or headroom >= source.widest_m / 2):
        return False
    if headroom <= source.widest_m:
        return True
    if "ground" not in excess.regions:
        return False
    below = source.sight_at(headroom, 90)
    shares = (source.wide_angle_w_m2(b, below) / b.beam.limit_w_m2(tier) for b in source.bands)
    return is_over(combine(shares, source.simultaneous))


def _farthest_over(
    source: Source, tier: str, surface: Surface, at_least_m: float
) -> tuple[float, Spot | None]:
    """The keep-out distance, and a point just inside it (None if `at_least_m` sets it)."""
    farthest = over_beyond(source, tier, surface, at_least_m)
    if farthest is None:
        return at_least_m, None

    def is_over_at(distance_m: float, above_center_m: float) -> bool:
        return is_over(source.share(tier, source.sight(distance_m, above_center_m)))

    # Nearly every keep-out ends at a corner that has a closed form.
    for distance, up in sorted(_corners(source, tier, surface), reverse=True):
        inside = distance * (1 - 10 * HAIR)
        if inside > at_least_m and is_over_at(inside, up):
            if not (beyond := over_beyond(source, tier, surface, distance)):
                return distance, spot(source, inside, up)
            farthest = beyond
            break

    # Most others end where the level falls to the limit at one height.
    far, up = far_away_m(source, tier), farthest.above_center_m
    distance = bisect(lambda out: is_over_at(out, up), farthest.distance_m, far)
    if not (beyond := over_beyond(source, tier, surface, distance)):
        return distance, spot(source, distance * (1 - HAIR), up)

    found = [beyond]

    def reaches(distance_m: float) -> bool:
        if over := over_beyond(source, tier, surface, distance_m):
            found.append(over)
        return over is not None

    return bisect(reaches, distance, far), found[-1]


def _corners(source: Source, tier: str, surface: Surface) -> Iterator[tuple[float, float]]:
    """Likely ends of a keep-out: where a boundary between rules is farthest, up to head height."""
    size, head = source.widest_m, surface.head_above_center_m
    yield clearance_m(size, head, source.elevation_deg), head

    # The zone at the antenna, where most warning distances end, is half as wide as the beam.
    yield clearance_m(size / 2, head, source.elevation_deg), head
    if 0 < (up := size * math.sin(math.radians(source.elevation_deg - 30))) <= head:
        yield leg_m(size, up), up

    level = min(0.0, head)
    for radius in (size, source.safe_distance_m(tier), *source.far_field_starts_m):
        yield leg_m(radius, level), level
        if radius > size:
            beams_edge = math.radians(source.elevation_deg) - math.asin(size / radius)
            if level < (up := radius * math.sin(beams_edge)) <= head:
                yield leg_m(radius, up), up


def _rule_at(source: Source, farthest: Spot, edge: Point, surface: Surface) -> str:
    def is_at(one_m: float, other_m: float) -> bool:
        return math.isclose(one_m, other_m, rel_tol=1e-6)

    rules, size = {term.rule for term in edge.terms}, source.widest_m
    if "full_gain" in rules:
        return "safe_distance"
    if rules & {"at_antenna", "beside_antenna"}:
        return "near_antenna"
    if "on_axis" in rules:
        clearance = clearance_m(size, surface.head_above_center_m, source.elevation_deg)
        return "clearance" if is_at(farthest.distance_m, clearance) else "safe_distance"
    if any(is_at(edge.range_m, start) for start in source.far_field_starts_m):
        return "off_axis"
    return "wide_angle" if "wide_angle" in rules else "far_field"
