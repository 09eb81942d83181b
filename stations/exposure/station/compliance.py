"""What must hold before an exhibit may state compliance (47 CFR 1.1307(b)(4))."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from stations.exposure.antenna.clearance import PERSON_HEIGHT_M, Mounting
from stations.exposure.antenna.inputs import StationInput
from stations.exposure.antenna.measures import GUARDS
from stations.exposure.antenna.regions import Excess
from stations.exposure.field.keep_outs import KeepOut, beam_reach_m
from stations.exposure.field.points import Source
from stations.exposure.rules.limits import CONTROLLED, UNCONTROLLED, is_over

ROOF_SUGGESTED_ABOVE_M = 3.0
TERMINAL_WITHIN_M = 1.0

# Each is worded to follow "still needed:".
REQUIREMENTS = {
    "signs": "posted signs",
    "access": "access control together with training, or a mounting that is out of reach",
    "servicing": "shutdown for servicing, or an interlock",
    "public_distance": "a distance to the public of at least the public keep-out",
    "datum": "coordinates on NAD83 or WGS84, as maps have",
    "survey_level": "a measured level that is within the public limit",
    "places": "a level within the limit at every place where people are",
    "site": "a total from all the antennas that is within the limit wherever people are",
    "surroundings": "a level within the limit on the terrain and in every building around the site",
}
_OF_A_TERMINAL = {
    "signs": "posted signs, or a warning label on the antenna",
    "access": (
        "professional installation, {guards}access control together with training, or a mounting "
        "that is out of reach"
    ),
}
MEASURE_REQUIREMENTS = ("signs", "access", "servicing")
LIMIT_REQUIREMENTS = ("public_distance", "survey_level", "places", "site", "surroundings")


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
    survey_mw_cm2: float | None
    survey_lapsed: bool
    limit_mw_cm2: float  # the lowest public limit of the station's bands
    beam_reach_m: float  # of the beam itself at head height, which no survey overrides
    is_fenced: bool = False

    @property
    def survey_is_over(self) -> bool:
        return is_over(self.survey_mw_cm2 or 0, self.limit_mw_cm2)

    @property
    def is_measured(self) -> bool:
        return self.survey_mw_cm2 is not None and not (self.survey_is_over or self.survey_lapsed)

    @property
    def survey_governs(self) -> bool:
        """Whether a valid survey exists, and the public stays beyond the beam's own reach."""
        return self.is_measured and not is_over(self.beam_reach_m, self.public_distance_m or 0)

    @property
    def is_bounded(self) -> bool:
        return self.public_distance_m is not None or self.survey_governs or self.is_fenced


def ground_of(station: StationInput, source: Source) -> Ground:
    limit = min(band.beam.limit_mw_cm2[UNCONTROLLED] for band in source.bands)
    fenced = False
    if station.places and station.position:
        from stations.exposure.antenna import outlines  # NumPy and Shapely are slow to import

        fenced = outlines.is_fenced(station.position, station.places)
    survey, reach = (
        (station.survey_mw_cm2, station.survey_lapsed),
        beam_reach_m(source, source.center_m),
    )
    return Ground(station.public_distance_m, *survey, limit, reach, fenced)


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


def is_guardable(station: StationInput, excess: dict[str, Excess]) -> bool:
    """Whether an enclosure or a blockage shutoff can count as this station's access control."""
    workers = excess[CONTROLLED]
    is_shut_off = "blockage_shutoff" in station.measures and (
        workers.is_confined or not workers.regions
    )
    return station.has_aperture and (excess[UNCONTROLLED].is_confined or is_shut_off)


def is_terminal(station: StationInput, excess: dict[str, Excess], safe_distance_m: float) -> bool:
    may_be_small = station.antenna_type == "panel" or not station.has_aperture
    is_small = may_be_small and not is_over(safe_distance_m, TERMINAL_WITHIN_M)
    return is_small or is_guardable(station, excess)


def requirements(
    station: StationInput,
    measures: Sequence[str],
    excess: dict[str, Excess],
    ground: Ground,
    keep_out_m: float,
    *,
    terminal: bool,
) -> tuple[Requirement, ...]:
    """The station's requirements, met or not. `measures` has only the measures that count."""
    guardable = is_guardable(station, excess)
    selected = set(measures) if guardable else set(measures) - GUARDS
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
        met["public_distance"] = is_clear or ground.survey_governs
    if station.places or station.has_surroundings:
        met["datum"] = station.datum != "NAD27"
    if ground.survey_mw_cm2 is not None:
        met["survey_level"] = not ground.survey_is_over
    return tuple(Requirement(code, is_met, terminal, guardable) for code, is_met in met.items())


def roof_is_in_doubt(station: StationInput, mounting: Mounting) -> bool:
    """Whether the antenna is high enough to be on a roof, but has no roof height entered."""
    return station.roof_height_m is None and mounting.rim_above_base_m > ROOF_SUGGESTED_ABOVE_M


def conditions(
    station: StationInput,
    mounting: Mounting,
    ground: Ground,
    *,
    exceeds: bool,
    on_ground: Mapping[str, KeepOut],
    on_roof: Mapping[str, KeepOut] | None,
    safe_distance_m: float,
) -> tuple[str, ...]:
    """What the inputs cannot show, and the conclusion must state."""
    workers = (each[CONTROLLED].distance_m for each in (on_ground, on_roof) if each)
    applies = {
        "clear_beam": safe_distance_m > 0 and exceeds,
        "duty_cycle": any(band.duty_cycle < 1 for band in station.bands),
        "fixed_beam": station.antenna_type == "panel" and station.max_scan_deg is None,
        "keep_out": on_ground[UNCONTROLLED].distance_m > 0 and not ground.is_bounded,
        "mounting": exceeds and (mounting.center_is_assumed or roof_is_in_doubt(station, mounting)),
        "roof_keep_out": bool(on_roof and on_roof[UNCONTROLLED].distance_m),
        "survey": ground.is_measured,
        "worker_keep_out": any(workers),
    }
    return tuple(code for code, holds in applies.items() if holds)
