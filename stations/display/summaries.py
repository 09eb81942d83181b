"""Results as plain data: what `radhaz calc --json` prints and what a revision freezes."""

from collections.abc import Sequence

from stations.exposure.antenna import no_aperture
from stations.exposure.antenna.bands import EVERY_REGION, BandResult
from stations.exposure.antenna.places import PlaceResult
from stations.exposure.rules.limits import UNCONTROLLED
from stations.exposure.site.sums import SiteResult
from stations.exposure.site.surroundings import SurroundingsResult
from stations.exposure.station.results import StationResult
from stations.inputs.records import Json, Record

# These keys are null for an antenna without an aperture.
_OF_AN_APERTURE = ("min_elevation_deg", "clearance")
_OF_AN_APERTURES_BAND = (
    "efficiency",
    "near_field_extent_m",
    "far_field_start_m",
    "transition_end_mw_cm2",
    "max_power_w",
)


def station_summary(record: Record, result: StationResult) -> Json:
    latitude, longitude = result.position or (None, None)
    summary = {
        "site": record.values["site"],
        "name": record.values["name"],
        "latitude": latitude,
        "longitude": longitude,
        "bands": [_band_summary(band, result.has_aperture) for band in result.bands],
        "regions": {
            name: {
                "share_of_limit": region.entered.share_of_limit,
                "strict_share_of_limit": region.strict.share_of_limit,
                "exceeds": region.exceeds,
                "category": region.category,
            }
            for name in EVERY_REGION
            if (region := result.regions.get(name))
        },
        "safe_distance_m": result.safe_distance_m,
        "min_elevation_deg": result.min_elevation_deg,
        "keep_out_m": result.keep_out_m,
        "roof_keep_out_m": result.roof_keep_out_m,
        "diffraction_distance_m": result.diffraction_distance_m,
        "clearance": [vars(row) for row in result.clearance],
        "warning_distance_m": result.warning_distance_m,
        "standing": result.standing,
        "compliant": result.compliant,
        "conditions": list(result.conditions),
        "places": [_place_summary(place) for place in result.places],
        "findings": [
            {"code": finding.code, "field": finding.field, "message": finding.message}
            for finding in result.findings
        ],
    }
    if result.on_terrain_m:
        summary["keep_out_on_terrain_m"] = result.to_keep_m
    return summary if result.has_aperture else summary | dict.fromkeys(_OF_AN_APERTURE)


def is_without_beams(results: Json) -> bool:
    """Whether a station's summary, or each in a site's, is of an antenna without an aperture."""
    stations = results.get("stations", [results])
    return all(no_aperture.REGION in each.get("regions", ()) for each in stations)


def _band_summary(band: BandResult, has_aperture: bool) -> Json:
    summary = {
        "frequency_mhz": band.frequency_mhz,
        "wavelength_m": band.basis.wavelength_m,
        "flange_power_w": band.flange_power_w,
        "gain_dbi": band.gain_dbi,
        "efficiency": band.basis.efficiency,
        "eirp_dbw": band.eirp_dbw,
        "near_field_extent_m": band.beam.near_field_extent_m,
        "far_field_start_m": band.beam.far_field_start_m,
        "transition_end_mw_cm2": band.transition_end_mw_cm2,
        "limit_mw_cm2": band.beam.limit_mw_cm2,
        "density_mw_cm2": band.density_mw_cm2,
        "safe_distance_m": band.safe_distance_m,
        "max_power_w": band.max_power_w,
    }
    return summary if has_aperture else summary | dict.fromkeys(_OF_AN_APERTURES_BAND)


def _place_summary(place: PlaceResult) -> Json:
    return {"name": place.name, "share_of_limit": place.share_of_limit}


def site_summary(name: str, result: SiteResult, station_names: Sequence[str] = ()) -> Json:
    """The names are in the order in which the stations were added up."""
    names = dict(enumerate(station_names))
    return {
        "site": name,
        "off_axis_share_of_limit": result.off_axis_share_of_limit,
        "combined_safe_distance_m": result.combined_safe_distance_m,
        "site_keep_out_m": result.site_keep_out_m,
        "site_roof_keep_out_m": result.site_roof_keep_out_m,
        "site_worker_keep_out_m": result.site_worker_keep_out_m,
        "public_share_of_limit": result.public_share_of_limit,
        "places": [
            _place_summary(place) | {"stations": [names.get(n) for n in place.named_stations]}
            for place in result.places
        ],
        "surroundings": result.surroundings and _surroundings_summary(result.surroundings),
        "standing": result.standing,
        "compliant": result.compliant,
        "conditions": list(result.conditions),
    }


def _surroundings_summary(found: SurroundingsResult) -> Json:
    summary: Json = {"covers": found.covers}
    if found.terrain:
        summary["terrain_keep_out_m"] = found.terrain.keep_out_m[UNCONTROLLED]
    if buildings := found.buildings:
        highest = buildings.highest.share_of_limit if buildings.highest else 0.0
        summary["buildings_over"] = len(buildings.excess.hits)
        summary["highest_building_share_of_limit"] = highest
    return summary
