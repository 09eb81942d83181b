"""What the calculation is given, under the names of docs/fields.md, and each number's range."""

from dataclasses import dataclass
from typing import Annotated, get_type_hints

from stations.exposure.rules import formulas

from . import ranges
from .places import Place

APERTURE_TYPES = ("reflector", "cassegrain", "prime_focus", "offset", "panel")
WIRE_TYPES = ("yagi", "helix", "patch", "omni")  # those without an aperture


@dataclass(frozen=True, kw_only=True)
class BandInput:
    frequency_mhz: Annotated[float, ranges.FREQUENCY]
    power_w: Annotated[float | None, ranges.POWER] = None
    gain_dbi: Annotated[float | None, ranges.GAIN] = None
    efficiency: Annotated[float | None, ranges.EFFICIENCY] = None
    line_loss_db: Annotated[float, ranges.LINE_LOSS] = 0.0
    carriers: Annotated[int, ranges.CARRIERS] = 1
    duty_cycle: Annotated[float, ranges.DUTY_CYCLE] = 1.0
    radome_loss_db: Annotated[float, ranges.RADOME_LOSS] = 0.0
    wavelength_m: Annotated[float | None, ranges.WAVELENGTH] = None
    schedule_b_power_w: Annotated[float | None, ranges.POWER] = None
    schedule_b_eirp_dbw: Annotated[float | None, ranges.EIRP] = None
    power_control_db: Annotated[float, ranges.POWER_CONTROL] = 0.0

    @property
    def gain_is_from_eirp(self) -> bool:
        """With neither a gain nor an efficiency, a power and an EIRP give the gain."""
        has_power = self.power_w is not None or self.schedule_b_power_w is not None
        has_gain = self.gain_dbi is not None or self.efficiency is not None
        return has_power and self.schedule_b_eirp_dbw is not None and not has_gain


@dataclass(frozen=True, kw_only=True)
class StationInput:
    bands: tuple[BandInput, ...]
    antenna_type: str = "reflector"
    shape: str = "circular"
    diameter_m: Annotated[float | None, ranges.APERTURE] = None
    major_m: Annotated[float | None, ranges.APERTURE] = None
    minor_m: Annotated[float | None, ranges.APERTURE] = None
    subreflector_diameter_m: Annotated[float | None, ranges.FEED] = None
    feed_diameter_m: Annotated[float | None, ranges.FEED] = None
    feed_side_m: Annotated[float | None, ranges.FEED] = None
    latitude: Annotated[float | None, ranges.LATITUDE] = None
    longitude: Annotated[float | None, ranges.LONGITUDE] = None
    station_latitude: Annotated[float | None, ranges.LATITUDE] = None
    station_longitude: Annotated[float | None, ranges.LONGITUDE] = None
    min_elevation_deg: Annotated[float | None, ranges.ELEVATION] = None
    arc_east_deg: Annotated[float | None, ranges.LONGITUDE] = None
    arc_west_deg: Annotated[float | None, ranges.LONGITUDE] = None
    center_height_m: Annotated[float | None, ranges.LENGTH] = None
    roof_height_m: Annotated[float | None, ranges.LENGTH] = None
    object_height_m: Annotated[float, ranges.LENGTH] = 2.0
    public_distance_m: Annotated[float | None, ranges.LENGTH] = None
    measures: tuple[str, ...] = ()
    survey: str = ""
    survey_mw_cm2: Annotated[float | None, ranges.MEASURED_LEVEL] = None
    places: tuple[Place, ...] = ()
    tracking: bool = False
    off_axis_rule: str = "20_db"
    surface_factor: int = formulas.STANDARD_SURFACE_FACTOR
    far_field_rule: str = "standard"
    distance_rule: str = "by_region"
    simultaneous: bool = True
    top_height_m: Annotated[float | None, ranges.LENGTH] = None
    max_scan_deg: Annotated[float | None, ranges.SCAN] = None
    survey_lapsed: bool = False
    datum: str = "NAD83"
    has_surroundings: bool = False  # whether its site has terrain or buildings

    @property
    def has_aperture(self) -> bool:
        return self.antenna_type not in WIRE_TYPES

    @property
    def position(self) -> tuple[float, float] | None:
        """The antenna's own latitude and longitude, or else the site's."""
        if self.station_latitude is not None and self.station_longitude is not None:
            return self.station_latitude, self.station_longitude
        if self.latitude is not None and self.longitude is not None:
            return self.latitude, self.longitude
        return None


RANGES: dict[str, ranges.Range] = {
    name: each
    for part in (StationInput, BandInput)
    for name, hint in get_type_hints(part, include_extras=True).items()
    for each in getattr(hint, "__metadata__", ())
}
