"""What sets a keep-out or a headroom: the edge at which the level stops being over the limit."""

import math
from dataclasses import dataclass

from stations.exposure.antenna.clearance import Surface, clearance_m
from stations.exposure.field.keep_outs import KeepOut
from stations.exposure.field.points import Point, Source
from stations.exposure.rules.limits import CONTROLLED, UNCONTROLLED, WARNING, is_over
from stations.exposure.station.compliance import Ground
from stations.exposure.station.results import StationResult
from stations.studied import StudiedStation

from .symbols import beam_symbol, diameter_symbol
from .terms import Line, lines_at


@dataclass(frozen=True)
class Edge:
    """`ends_at` says why the level is over the limit no farther than this point:

    clearance        the beam passes overhead
    safe_distance    the beam itself falls to the limit
    limit            the level falls to the limit
    far_field_start  a far field starts, and another formula with it
    diameter         the point is one diameter from the antenna's center
    aperture         the point leaves the space in front of the aperture, half a diameter off axis
    main_lobe        the point leaves the main lobe
    step             another rule takes over, such as the next range of the envelope
    """

    ends_at: str
    point: Point
    center_m: float  # above the same surface as the point
    source: Source
    lines: list[Line]
    diameter_symbol: str

    @property
    def rise_m(self) -> float:
        """How far the point is above or below the antenna's center."""
        return round(abs(self.point.height_m - self.center_m), 6)

    @property
    def share(self) -> float:
        return round(self.point.share_of_limit, 6)

    @property
    def solved(self) -> Line | None:
        """The one line whose formula, solved for the range, gives the edge."""
        line = self.lines[0]
        solvable = len(self.lines) == 1 and self.ends_at == "limit"
        return line if solvable and line.rule in ("far_field", "wide_angle") else None

    @property
    def range_symbol(self) -> str:
        named = {"safe_distance": "$R_s", "far_field_start": "$R_ff"}
        return (named | {"diameter": self.diameter_symbol}).get(self.ends_at, "$R")

    @property
    def power_symbol(self) -> str:
        return beam_symbol(*self.source.bands)


def _is_at(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=2e-5)


def edge_at(result: StationResult, tier: str, point: Point, center_m: float) -> Edge:
    source = result.source
    clearance, past_aperture = (
        clearance_m(width, point.height_m - center_m, source.elevation_deg)
        for width in (source.widest_m, source.widest_m / 2)
    )
    at_antenna = any(term.rule == "at_antenna" for term in point.terms)
    in_beam = any(term.rule == "on_axis" for term in point.terms)
    lobes = map(source.main_lobe_deg, source.bands)
    reasons = {
        "safe_distance": in_beam and _is_at(point.range_m, result.safe_distance_m.get(tier, 0)),
        "limit": math.isclose(point.share_of_limit, 1, rel_tol=1e-4),
        "far_field_start": any(_is_at(point.range_m, start) for start in source.far_field_starts_m),
        "diameter": _is_at(point.range_m, source.widest_m),
        "clearance": in_beam and _is_at(point.distance_m, clearance),
        "aperture": at_antenna and _is_at(point.distance_m, past_aperture),
        "main_lobe": any(_is_at(point.angle_deg, lobe) for lobe in lobes),
    }
    ends_at = next((reason for reason, holds in reasons.items() if holds), "step")
    lines = lines_at(source, tier, point)
    return Edge(ends_at, point, center_m, source, lines, diameter_symbol(result.aperture))


@dataclass(frozen=True)
class WorkedKeepOut:
    """`rule` is none, antenna, tabulated (the clearance as printed), as_public or edge.

    Without an aperture it is within (no excess), overhead (none), level (safe distance) or slant.
    """

    tier: str
    keep_out: KeepOut
    surface: Surface
    on_roof: bool
    rule: str
    edge: Edge | None
    ground: Ground | None  # set only for the public keep-out on the ground

    @property
    def is_cleared(self) -> bool:
        """Whether the stated distance to the public is at least the keep-out."""
        public_m = self.ground.public_distance_m if self.ground else None
        return public_m is not None and not is_over(self.keep_out.distance_m, public_m)

    @property
    def overhead_m(self) -> float:
        return -self.surface.head_above_center_m


def worked_keep_outs(result: StationResult) -> list[WorkedKeepOut]:
    """The roof first, where there is one: that is where people come nearest."""
    mounting, worked = result.mounting, []
    for on_roof, keep_outs, surface in (
        (True, result.roof_keep_out, mounting.roof),
        (False, result.keep_out, mounting.ground),
    ):
        if keep_outs and surface:
            worked += [
                _worked(result, tier, keep_outs, surface, on_roof)
                for tier in (UNCONTROLLED, CONTROLLED)
            ]
    return worked


def _worked(
    result: StationResult, tier: str, keep_outs: dict[str, KeepOut], surface: Surface, on_roof: bool
) -> WorkedKeepOut:
    keep_out, public = keep_outs[tier], keep_outs[UNCONTROLLED]
    rule, edge = keep_out.set_by, None
    if not result.has_aperture:
        if keep_out.distance_m:
            rule = "slant" if round(surface.head_above_center_m, 9) < 0 else "level"
        else:
            rule = "overhead" if result.exceeds[tier] else "within"
    elif keep_out.edge:
        rule, edge = "edge", edge_at(result, tier, keep_out.edge, surface.center_height_m)
        is_clearance = edge.ends_at == "clearance" and not on_roof
        if is_clearance and _is_at(keep_out.distance_m, result.clearance[0].distance_m):
            rule = "tabulated"
        elif tier == CONTROLLED and _is_at(keep_out.distance_m, public.distance_m):
            rule = "as_public"
    ground = result.ground if tier == UNCONTROLLED and not on_roof else None
    return WorkedKeepOut(tier, keep_out, surface, on_roof, rule, edge, ground)


def has_keep_outs(result: StationResult) -> bool:
    """Whether there is a keep-out to derive, or an antenna overhead to explain why not."""
    return any(each.rule not in ("none", "within") for each in worked_keep_outs(result))


def needs_point_rules(station: StudiedStation) -> bool:
    """Whether a distance follows from the level at a point, and not from the clearance alone."""
    rules = {each.rule for each in worked_keep_outs(station.result)}
    has_levels = any(row.set_by == "level" for row in station.headroom)
    return "edge" in rules or has_levels or bool(station.result.warning.edge)


def why_all_round(result: StationResult) -> str:
    """Why a keep-out extends all round, past its standoff: off_axis, far_field, both or empty."""
    reasons = {each.keep_out.why_all_round for each in worked_keep_outs(result) if each.edge}
    reasons &= {"off_axis", "far_field"}
    return "both" if len(reasons) > 1 else "".join(reasons)


def warning_is_at_a_keep_out(result: StationResult) -> bool:
    """Whether the warning distance equals a workers' keep-out, and so shares its derivation."""
    keep_outs = (each[CONTROLLED] for each in (result.keep_out_m, result.roof_keep_out_m) if each)
    distance_m = result.warning_distance_m
    return bool(distance_m) and any(abs(each - distance_m) < 0.001 for each in keep_outs)


def worked_warning(result: StationResult) -> Edge | None:
    """The farthest point in Category 4, on the ground or the roof."""
    if not (point := result.warning.edge):
        return None
    centers = result.mounting.center_height_m, result.mounting.center_above_base_m

    def misses_by(center_m: float) -> float:
        return abs(math.hypot(point.distance_m, point.height_m - center_m) - point.range_m)

    return edge_at(result, WARNING, point, min(centers, key=misses_by))


def clearance_case(result: StationResult) -> str:
    """How the clearance varies with the elevation.

    It is overhead (0 at every elevation), rising (it grows at steep ones) or falling.
    """
    mounting, distances = result.mounting, [row.distance_m for row in result.clearance]
    if round(mounting.center_height_m - mounting.object_height_m - mounting.widest_m, 9) >= 0:
        return "overhead"
    return "falling" if distances == sorted(distances, reverse=True) else "rising"
