"""The schema of `results`, which stations/display/summaries.py fills."""

from typing import Annotated, Literal, NotRequired, TypeVar

from pydantic import BaseModel, Field
from typing_extensions import TypedDict

T = TypeVar("T")
OfAperture = Annotated[T | None, Field(description="Null for an antenna without an aperture.")]
Standing = Annotated[
    Literal["complies", "incomplete", "over_limit", "checking"],
    Field(description="With its site. A list can say `checking` just after a large site changed."),
]
Conditions = Annotated[list[str], Field(description="Codes of what the verdict rests on, sorted.")]


class PerTier(BaseModel):
    controlled: float
    uncontrolled: float


class Exceeds(BaseModel):
    controlled: bool
    uncontrolled: bool


class BandResults(BaseModel):
    frequency_mhz: float
    wavelength_m: float
    flange_power_w: float
    gain_dbi: float
    efficiency: OfAperture[float]
    eirp_dbw: float
    near_field_extent_m: OfAperture[float]
    far_field_start_m: OfAperture[float]
    transition_end_mw_cm2: OfAperture[float]
    limit_mw_cm2: PerTier
    density_mw_cm2: dict[str, float | None] = Field(description="By region.")
    safe_distance_m: PerTier
    max_power_w: OfAperture[PerTier]


class RegionResults(BaseModel):
    share_of_limit: PerTier
    strict_share_of_limit: PerTier
    exceeds: Exceeds
    category: int


class Clearance(BaseModel):
    elevation_deg: float
    distance_m: float


class Finding(BaseModel):
    code: str
    field: str | None
    message: str


class PlaceShare(BaseModel):
    name: str
    share_of_limit: float


class PlaceTotal(PlaceShare):
    stations: list[str] = Field(description="The names of those with over 5% of the limit.")


class StationResults(BaseModel):
    """A station of `radhaz calc --json`. The numbers are not rounded."""

    site: str
    name: str
    latitude: float | None
    longitude: float | None
    bands: list[BandResults]
    regions: dict[str, RegionResults] = Field(description="By name, those that it has.")
    safe_distance_m: PerTier
    min_elevation_deg: OfAperture[float]
    keep_out_m: PerTier
    keep_out_on_terrain_m: PerTier | None = Field(
        None, description="Only where the site’s terrain lengthens `keep_out_m`."
    )
    roof_keep_out_m: PerTier | None = Field(description="Null without a roof.")
    diffraction_distance_m: OfAperture[PerTier]
    clearance: OfAperture[list[Clearance]]
    warning_distance_m: float
    standing: Standing
    compliant: bool
    conditions: Conditions
    places: list[PlaceShare] = Field(description="Its own share at each of the site’s places.")
    findings: list[Finding]


class Surroundings(TypedDict):
    covers: bool
    terrain_keep_out_m: NotRequired[float]
    buildings_over: NotRequired[int]
    highest_building_share_of_limit: NotRequired[float]


class SiteResults(BaseModel):
    """A site of `radhaz calc --json`. Retired stations are left out."""

    site: str
    off_axis_share_of_limit: PerTier
    combined_safe_distance_m: PerTier
    site_keep_out_m: float
    site_roof_keep_out_m: float
    site_worker_keep_out_m: float
    public_share_of_limit: float
    places: list[PlaceTotal]
    surroundings: Surroundings | None = Field(description="Null without terrain or buildings.")
    standing: Standing
    compliant: bool = Field(description="False too if one of its stations has no study.")
    conditions: Conditions
