"""The density at any point near an antenna, by the strict calculation."""

import math
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, Self

from stations.exposure.antenna.bands import BandResult
from stations.exposure.antenna.beam import combine, last_distance_over_m, on_axis_share
from stations.exposure.antenna.look_angles import LookAngle
from stations.exposure.antenna.mounted import MountedAntenna
from stations.exposure.rules import envelope, formulas
from stations.exposure.rules.limits import CONTROLLED, W_M2_PER_MW_CM2

PRESUMED_FEED_TIMES_LIMIT = 10


class Sight(NamedTuple):
    """A point as the antenna sees it.

    Between far-field boundaries, reducing any of these values never lowers the density.
    """

    range_m: float  # from the antenna's center
    angle_deg: float  # off the beam's axis
    offset_m: float  # from the axis, or from the center for a point behind the antenna
    rim_angle_deg: float  # off the axis, seen from the nearer rim


@dataclass(frozen=True)
class Term:
    """One band's density at a point."""

    rule: str  # at_antenna, beside_antenna, on_axis, far_field, 20_db, wide_angle or full_gain
    density_mw_cm2: float
    share_of_limit: float
    gain: float | None = None  # toward the point, for far_field and wide_angle


@dataclass(frozen=True)
class Point:
    """A point with the arithmetic behind its level, for one tier."""

    distance_m: float  # from the antenna, measured level
    height_m: float  # above the surface in question
    range_m: float
    angle_deg: float
    rim_angle_deg: float
    terms: tuple[Term, ...]
    share_of_limit: float


@dataclass(frozen=True)
class Source:
    """All that the density at a point depends on."""

    bands: tuple[BandResult, ...]
    simultaneous: bool
    widest_m: float
    lobe_width_m: float
    elevation_deg: float
    guarded: bool
    feed_presumed: bool
    by_envelope: bool
    center_m: float  # above the site's ground
    position: tuple[float, float] | None
    arc: tuple[LookAngle, ...]  # the limits that it keeps to. Empty if it can point at any azimuth
    elevation_is_given: bool  # rather than taken from the arc, or assumed

    @classmethod
    def of(cls, antenna: MountedAntenna) -> Self:
        return cls(
            bands=antenna.strict_bands,
            simultaneous=antenna.simultaneous,
            widest_m=antenna.aperture.widest_m,
            lobe_width_m=antenna.aperture.lobe_width_m,
            elevation_deg=antenna.min_elevation_deg,
            guarded=antenna.is_guarded,
            feed_presumed=antenna.feed_presumed,
            by_envelope=antenna.off_axis_rule == "envelope",
            center_m=antenna.mounting.center_height_m,
            position=antenna.position,
            arc=antenna.arc if antenna.keeps_to_its_arc else (),
            elevation_is_given=antenna.min_elevation_source == "given",
        )

    @property
    def has_aperture(self) -> bool:
        return self.widest_m > 0

    @property
    def far_field_starts_m(self) -> list[float]:
        return sorted({band.beam.far_field_start_m for band in self.bands})

    def safe_distance_m(self, tier: str) -> float:
        beams = [band.beam for band in self.bands]
        return last_distance_over_m(partial(on_axis_share, beams, self.simultaneous, tier), beams)

    def sight(self, distance_m: float, above_center_m: float) -> Sight:
        """With the antenna turned as near to the point as its minimum elevation allows."""
        seen_at = math.degrees(math.atan2(above_center_m, distance_m))
        angle = max(0.0, self.elevation_deg - seen_at)
        return self.sight_at(math.hypot(distance_m, above_center_m), angle)

    def sight_at(self, range_m: float, angle_deg: float) -> Sight:
        theta = math.radians(angle_deg)
        across, along = range_m * math.sin(theta), range_m * math.cos(theta)
        from_rim = math.degrees(math.atan2(abs(across - self.widest_m / 2), along))
        return Sight(range_m, angle_deg, across if angle_deg < 90 else range_m, from_rim)

    def share(self, tier: str, sight: Sight) -> float:
        shares = [self.density(band, sight)[1] / band.beam.limit_w_m2(tier) for band in self.bands]
        return combine(shares, self.simultaneous)

    def density(self, band: BandResult, sight: Sight) -> tuple[str, float]:
        """The first rule that fits the point, and what it gives in W/m²."""
        beam, distance = band.beam, sight.range_m
        if not self.has_aperture:
            return "full_gain", beam.density_w_m2(distance)
        if distance < self.widest_m:
            if sight.offset_m < self.widest_m / 2 and not self.guarded:
                return "at_antenna", self.highest_region_w_m2(band)
            ground = band.density_mw_cm2["ground"] * W_M2_PER_MW_CM2
            return "beside_antenna", max(beam.density_w_m2(distance), ground)
        if sight.offset_m < self.widest_m:
            return "on_axis", beam.density_w_m2(distance)
        if distance >= beam.far_field_start_m:
            radiated = self.gain_toward(band, sight.angle_deg) * band.beam_power_w
            return "far_field", formulas.far_field_density_w_m2(radiated, distance)
        flat = formulas.twenty_db_down(beam.near_field_w_m2)
        if self.by_envelope and (estimate := self.wide_angle_w_m2(band, sight)) < flat:
            return "wide_angle", estimate
        return "20_db", flat

    def presumed_feed_w_m2(self, band: BandResult) -> float:
        """0 unless the feed is presumed."""
        return self.feed_presumed * PRESUMED_FEED_TIMES_LIMIT * band.beam.limit_w_m2(CONTROLLED)

    def highest_region_w_m2(self, band: BandResult) -> float:
        calculated = max(band.density_mw_cm2.values()) * W_M2_PER_MW_CM2
        return max(self.presumed_feed_w_m2(band), calculated)

    def main_lobe_deg(self, band: BandResult) -> float:
        if not self.has_aperture:
            return math.inf
        return envelope.main_lobe_deg(band.basis.wavelength_m, self.lobe_width_m)

    def gain_toward(self, band: BandResult, angle_deg: float) -> float:
        if angle_deg < self.main_lobe_deg(band):
            return band.basis.gain
        sidelobe = formulas.from_db(envelope.falling_envelope_dbi(band.frequency_mhz, angle_deg))
        return min(band.basis.gain, sidelobe)

    def wide_angle_gain(self, band: BandResult, sight: Sight) -> float:
        return max(self.gain_toward(band, sight.rim_angle_deg), 1.0)

    def wide_angle_w_m2(self, band: BandResult, sight: Sight) -> float:
        """The sidelobe envelope from the nearer rim, never under 0 dBi, with its spillover."""
        gain = envelope.SPILLOVER_FACTOR * self.wide_angle_gain(band, sight)
        from_rim_m = sight.range_m - self.widest_m / 2
        return formulas.far_field_density_w_m2(gain * band.beam_power_w, from_rim_m)

    def point(self, tier: str, distance_m: float, height_m: float, center_m: float) -> Point:
        """Both heights are above the same surface."""
        sight = self.sight(distance_m, height_m - center_m)
        terms = tuple(self._term(tier, band, sight) for band in self.bands)
        share = combine((term.share_of_limit for term in terms), self.simultaneous)
        return Point(
            distance_m, height_m, sight.range_m, sight.angle_deg, sight.rim_angle_deg, terms, share
        )

    def _term(self, tier: str, band: BandResult, sight: Sight) -> Term:
        rule, density = self.density(band, sight)
        gain = None
        if rule == "far_field":
            gain = self.gain_toward(band, sight.angle_deg)
        elif rule == "wide_angle":
            gain = self.wide_angle_gain(band, sight)
        return Term(rule, density / W_M2_PER_MW_CM2, density / band.beam.limit_w_m2(tier), gain)
