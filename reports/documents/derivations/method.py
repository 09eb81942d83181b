"""Which parts of the method a document's antennas call for."""

from collections.abc import Sequence
from dataclasses import dataclass

from stations.exposure.antenna.clearance import PERSON_HEIGHT_M
from stations.exposure.rules.limits import TABLE_ENDS_MHZ, UNCONTROLLED, PerTier, limits_mw_cm2
from stations.exposure.station.results import StationResult
from stations.studied import StudiedStation

from .symbols import beam_symbol


@dataclass(frozen=True)
class Method:
    # By frequency, with one entry for a range of constant limits.
    limits: list[tuple[float, PerTier]]
    is_above_table: bool
    has_apertures: bool
    has_others: bool
    has_equal_area: bool
    has_scan: bool
    has_guards: bool
    has_envelope: bool
    has_beam_over: bool  # whether a dish's or panel's beam exceeds the public limit
    has_excess: bool
    has_bands: bool  # whether any antenna has several bands
    has_presumed_feed: bool
    has_planned: bool
    has_tall_objects: bool  # which raise the height of a keep-out on the ground
    power_symbol: str


def method_of(stations: Sequence[StudiedStation]) -> Method:
    results = [station.result for station in stations]
    apertures = [result for result in results if result.has_aperture]
    every = {band.frequency_mhz for result in results for band in result.bands}
    frequencies = sorted({30 if mhz < 300 else min(mhz, 1500) for mhz in every})
    return Method(
        limits=[(mhz, limits_mw_cm2(mhz)) for mhz in frequencies],
        is_above_table=max(every) > TABLE_ENDS_MHZ,
        has_apertures=bool(apertures),
        has_others=len(apertures) < len(results),
        has_equal_area=any(r.aperture.widest_m != r.aperture.diameter_m for r in apertures),
        has_scan=any(result.aperture.scan_deg for result in apertures),
        has_guards=any(result.is_guarded for result in apertures),
        has_envelope=any(result.off_axis_rule == "envelope" for result in apertures),
        has_beam_over=any(result.safe_distance_m[UNCONTROLLED] for result in apertures),
        has_excess=any(result.exceeds[UNCONTROLLED] for result in results),
        has_bands=any(len(result.bands) > 1 for result in results),
        has_presumed_feed=any(result.feed_presumed for result in results),
        has_planned=any(station.values["status"] == "planned" for station in stations),
        has_tall_objects=any(r.mounting.object_height_m > PERSON_HEIGHT_M for r in results),
        power_symbol=beam_symbol(*(band for result in results for band in result.bands)),
    )


def shows_strict_values(result: StationResult) -> bool:
    """Whether the strict values change a verdict, a category, or a distance by over 1%."""
    changes = result.strict_changes_a_region or any(result.strict_lengthens.values())
    return result.strict_differs and (changes or result.strict_widens_keep_out)
