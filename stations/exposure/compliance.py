"""What must be in place before an exhibit may state compliance (47 CFR 1.1307(b)(4))."""

import re
from dataclasses import dataclass

from .inputs import StationInput
from .limits import CONTROLLED, UNCONTROLLED, is_over

MEASURES = {
    "signs": "Signs are posted",
    "access_control": "Access is controlled",
    "training": "Workers are trained",
    "out_of_reach": "Mounted out of reach",
    "shutdown": "Shut down for servicing",
    "interlock": "Interlock",
    "barriers": "Barriers",
    "warning_light": "Warning light",
    "mute_zones": "Mute zones",
}

# Each is worded to follow "still needed:".
REQUIREMENTS = {
    "signs": "posted signs",
    "access": (
        "access control together with training, or a mounting out of reach with the height of "
        "the antenna’s center given"
    ),
    "servicing": "shutdown for servicing, or an interlock",
    "public_distance": "a distance to the public of at least the public keep-out",
    "off_axis": "the distance to the public, or a survey of the site",
}
MEASURE_REQUIREMENTS = ("signs", "access", "servicing")

# Matched against lowercase words. "No. 12" is a report's number.
_NO_SURVEY = re.compile(
    r"^(0|false|null|unknown|)$|^(no(?! [0-9])|none|not|never|nil|na|n a|without)\b"
    r"|\b(tb[acd]|pending|planned|scheduled|to be|to do|todo|not yet|(survey|measurements?) not)\b"
)


@dataclass(frozen=True)
class Requirement:
    code: str
    met: bool

    @property
    def text(self) -> str:
        return REQUIREMENTS[self.code]


def has_survey(survey: str) -> bool:
    """A placeholder such as "none", "n/a" or "not yet" refers to no measurements."""
    return not _NO_SURVEY.search(" ".join(re.findall(r"[^\W_]+", survey.casefold())))


def requirements(
    station: StationInput, exceeds: dict[str, bool], off_axis_over: bool, keep_out_m: float
) -> tuple[Requirement, ...]:
    """Those that apply to this station, met or not."""
    selected = set(station.measures)
    public_distance = station.public_distance_m
    met = {}
    if exceeds[UNCONTROLLED]:
        out_of_reach = "out_of_reach" in selected and station.center_height_m is not None
        met["signs"] = "signs" in selected
        met["access"] = out_of_reach or {"access_control", "training"} <= selected
    if exceeds[CONTROLLED]:
        met["servicing"] = bool({"shutdown", "interlock"} & selected)
    if public_distance is not None:
        met["public_distance"] = not is_over(keep_out_m, public_distance)
    if off_axis_over:
        met["off_axis"] = public_distance is not None or has_survey(station.survey)
    return tuple(Requirement(code, is_met) for code, is_met in met.items())
