"""Which changes to a station make a survey of its site lapse."""

import math
from dataclasses import replace

from .antenna.bands import BandResult
from .antenna.inputs import StationInput
from .antenna.measures import GUARDS
from .antenna.refusals import RefusedError
from .rules.limits import is_over
from .study import without_places

_AS_SURVEYED = (
    *("antenna_type", "shape", "diameter_m", "major_m", "minor_m"),
    *("subreflector_diameter_m", "feed_diameter_m", "feed_side_m", "simultaneous"),
    *("center_height_m", "top_height_m", "roof_height_m", "position", "public_distance_m"),
    *("min_elevation_deg", "arc_east_deg", "arc_west_deg", "tracking", "max_scan_deg"),
)


def outdates_survey(before: StationInput, after: StationInput) -> bool:
    """Whether this change makes a survey lapse. Lowering the power alone does not."""
    if any(getattr(before, name) != getattr(after, name) for name in _AS_SURVEYED):
        return True
    if GUARDS.intersection(before.measures) != GUARDS.intersection(after.measures):
        return True
    if before.bands == after.bands:
        return False
    try:
        old, new = map(_bands, (before, after))
    except RefusedError:
        return True
    return len(old) != len(new) or not all(map(_is_covered, old, new))


def _bands(station: StationInput) -> list[BandResult]:
    bands = without_places(replace(station, places=())).strict_bands
    return sorted(bands, key=lambda band: (band.frequency_mhz, band.beam_power_w))


def _is_covered(old: BandResult, new: BandResult) -> bool:
    """Whether the new band has the same beam as the old one, with no more power."""
    powers = ("flange_power_w", "average_power_w", "beam_power_w")
    return (
        old.frequency_mhz == new.frequency_mhz
        and math.isclose(old.basis.gain, new.basis.gain)
        and math.isclose(old.basis.efficiency, new.basis.efficiency)
        and not any(is_over(getattr(new, name), getattr(old, name)) for name in powers)
    )
