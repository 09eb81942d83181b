"""What the calculation is given. Field names are those of docs/fields.md."""

from dataclasses import dataclass

from . import formulas


@dataclass(frozen=True, kw_only=True)
class BandInput:
    frequency_mhz: float
    power_w: float | None = None
    gain_dbi: float | None = None
    efficiency: float | None = None
    line_loss_db: float = 0.0
    carriers: int = 1
    duty_cycle: float = 1.0
    radome_loss_db: float = 0.0
    wavelength_m: float | None = None
    schedule_b_power_w: float | None = None
    schedule_b_eirp_dbw: float | None = None


@dataclass(frozen=True, kw_only=True)
class StationInput:
    bands: tuple[BandInput, ...]
    antenna_type: str = "reflector"
    shape: str = "circular"
    diameter_m: float | None = None
    major_m: float | None = None
    minor_m: float | None = None
    subreflector_diameter_m: float | None = None
    feed_diameter_m: float | None = None
    feed_side_m: float | None = None
    latitude: float | None = None
    longitude: float | None = None
    station_latitude: float | None = None
    station_longitude: float | None = None
    min_elevation_deg: float | None = None
    arc_east_deg: float | None = None
    arc_west_deg: float | None = None
    center_height_m: float | None = None
    roof_height_m: float | None = None
    object_height_m: float = 2.0
    public_distance_m: float | None = None
    measures: tuple[str, ...] = ()
    survey: str = ""
    survey_mw_cm2: float | None = None
    tracking: bool = False
    off_axis_rule: str = "20_db"
    surface_factor: int = formulas.STANDARD_SURFACE_FACTOR
    far_field_rule: str = "standard"
    distance_rule: str = "by_region"
    simultaneous: bool = True

    @property
    def position(self) -> tuple[float, float] | None:
        """The antenna's own latitude and longitude, or else the site's."""
        if self.station_latitude is not None and self.station_longitude is not None:
            return self.station_latitude, self.station_longitude
        if self.latitude is not None and self.longitude is not None:
            return self.latitude, self.longitude
        return None
