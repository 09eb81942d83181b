"""What must hold before an exhibit may state compliance (47 CFR 1.1307(b)(4))."""

from collections.abc import Sequence
from dataclasses import dataclass

from stations.exposure.antenna.bands import BandResult
from stations.exposure.antenna.clearance import PERSON_HEIGHT_M, Mounting
from stations.exposure.antenna.inputs import StationInput
from stations.exposure.antenna.measures import GUARDS
from stations.exposure.antenna.no_aperture import TERMINAL_WITHIN_M
from stations.exposure.antenna.regions import Excess
from stations.exposure.antenna.surveys import has_survey
from stations.exposure.rules.limits import CONTROLLED, UNCONTROLLED, is_over

ROOF_SUGGESTED_ABOVE_M = 3.0

# Each is worded to follow "still needed:".
REQUIREMENTS = {
    "signs": "posted signs",
    "access": "access control together with training, or a mounting that is out of reach",
    "servicing": "shutdown for servicing, or an interlock",
    "public_distance": "a distance to the public of at least the public keep-out",
    "off_axis": "the distance to the public, a fence, or a survey of the site",
    "survey_level": "a measured level that is within the public limit",
    "places": "a level within the limit at every place where people are",
}
_OF_A_TERMINAL = {
    "signs": "posted signs, or a warning label on the antenna",
    "access": (
        "professional installation, {guards}access control together with training, or a mounting "
        "that is out of reach"
    ),
}
MEASURE_REQUIREMENTS = ("signs", "access", "servicing")


@dataclass(frozen=True)
class Requirement:
    code: str
    met: bool
    of_a_terminal: bool = False
    can_be_guarded: bool = True

    @property
    def text(self) -> str:
        if not (self.of_a_terminal and self.code in _OF_A_TERMINAL):
            return REQUIREMENTS[self.code]
        guards = "an enclosure, a blockage shutoff, " if self.can_be_guarded else ""
        return _OF_A_TERMINAL[self.code].format(guards=guards)


@dataclass(frozen=True)
class Ground:
    """What is known of where the public can be on the ground."""

    public_distance_m: float | None
    has_survey: bool
    survey_mw_cm2: float | None
    limit_mw_cm2: float  # the lowest public limit of the station's bands
    is_fenced: bool = False

    @property
    def is_measured(self) -> bool:
        level = self.survey_mw_cm2
        return self.has_survey and level is not None and not is_over(level, self.limit_mw_cm2)

    @property
    def is_bounded(self) -> bool:
        return self.public_distance_m is not None or self.is_measured or self.is_fenced


def ground_of(station: StationInput, bands: Sequence[BandResult]) -> Ground:
    limit = min(band.beam.limit_mw_cm2[UNCONTROLLED] for band in bands)
    fenced = False
    if station.places and station.position:
        from stations.exposure.antenna.outlines import (
            is_fenced,  # NumPy and Shapely are slow to import
        )

        fenced = is_fenced(station.position, station.places)
    surveyed = has_survey(station.survey)
    return Ground(station.public_distance_m, surveyed, station.survey_mw_cm2, limit, fenced)


def why_within_reach(
    mounting: Mounting, ground: Ground, keep_out_m: float, roof_keep_out_m: float
) -> str:
    """What keeps `out_of_reach` from counting: height, rim, roof or ground. Empty if nothing."""
    if mounting.center_is_assumed:
        return "height"
    if mounting.rim_above_base_m < PERSON_HEIGHT_M:
        return "rim"
    if is_over(roof_keep_out_m, mounting.widest_m):
        return "roof"
    return "ground" if is_over(keep_out_m, mounting.widest_m) and not ground.is_bounded else ""


def is_terminal(station: StationInput, excess: dict[str, Excess], safe_distance_m: float) -> bool:
    if not station.has_aperture:
        return not is_over(safe_distance_m, TERMINAL_WITHIN_M)
    workers = excess[CONTROLLED]
    return excess[UNCONTROLLED].is_confined or (
        "blockage_shutoff" in station.measures and (workers.is_confined or not workers.regions)
    )


def requirements(
    measures: Sequence[str],
    excess: dict[str, Excess],
    ground: Ground,
    keep_out_m: float,
    *,
    terminal: bool,
    has_aperture: bool,
) -> tuple[Requirement, ...]:
    """Those that apply to this station, met or not. `measures` are those that count."""
    selected = set(measures) if has_aperture else set(measures) - GUARDS
    met = {}
    if excess[UNCONTROLLED].regions:
        met["signs"] = "signs" in selected or (terminal and "label" in selected)
        met["access"] = (
            "out_of_reach" in selected
            or {"access_control", "training"} <= selected
            or (terminal and bool(selected & {*GUARDS, "professional_install"}))
        )
    if excess[CONTROLLED].regions:
        met["servicing"] = bool({"shutdown", "interlock"} & selected)
    if ground.public_distance_m is not None:
        is_clear = not is_over(keep_out_m, ground.public_distance_m)
        met["public_distance"] = is_clear or ground.is_measured
    if excess[UNCONTROLLED].off_axis:
        met["off_axis"] = ground.is_bounded or ground.has_survey
    if ground.survey_mw_cm2 is not None:
        met["survey_level"] = ground.is_measured
    return tuple(Requirement(code, is_met, terminal, has_aperture) for code, is_met in met.items())


def roof_is_in_doubt(station: StationInput, mounting: Mounting) -> bool:
    """It is high enough to be on a roof, and nothing says whether it is."""
    return station.roof_height_m is None and mounting.rim_above_base_m > ROOF_SUGGESTED_ABOVE_M


def conditions(
    station: StationInput,
    mounting: Mounting,
    ground: Ground,
    *,
    exceeds: bool,
    keep_out_m: float,
    roof_keep_out_m: float,
    safe_distance_m: float,
) -> tuple[str, ...]:
    """What the inputs cannot show, and the conclusion must state. All is of the public limit."""
    applies = {
        "clear_beam": safe_distance_m > 0 and exceeds,
        "duty_cycle": any(band.duty_cycle < 1 for band in station.bands),
        "keep_out": keep_out_m > 0 and not ground.is_bounded,
        "mounting": exceeds and (mounting.center_is_assumed or roof_is_in_doubt(station, mounting)),
        "roof_keep_out": roof_keep_out_m > 0,
    }
    return tuple(code for code, holds in applies.items() if holds)
