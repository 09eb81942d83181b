"""Every input field. Models, forms, sheets and JSON share these names."""

from functools import partial
from typing import Any

from .fields import Field
from .parsers import coordinates, words
from .parsers import quantities as q
from .parsers.base import Parser
from .parsers.states import parse_state

NAME_LENGTH = 120
LINE_LENGTH = 200
CODE_LENGTH = 60
NOTES_LENGTH = 10_000

DATUMS = {"NAD83": "NAD83", "WGS84": "WGS84", "NAD27": "NAD27"}
STATUSES = {"planned": "Planned", "operating": "Operating", "retired": "Retired"}
ANTENNA_TYPES = {
    "reflector": "Reflector",
    "cassegrain": "Cassegrain",
    "prime_focus": "Prime focus",
    "offset": "Offset",
    "panel": "Flat panel",
}
SHAPES = {"circular": "Circular", "elliptical": "Elliptical", "rectangular": "Rectangular"}
SURFACE_FACTORS = {4: "4P/A (standard)", 2: "2P/A"}
FAR_FIELD_RULES = {"standard": "0.6 D²/λ (standard)", "efficiency": "η D²/λ"}
DISTANCE_RULES = {"by_region": "By region (standard)", "far_field": "Far-field formula"}
OFF_AXIS_RULES = {"20_db": "20 dB below the beam (standard)", "envelope": "Sidelobe envelope"}

MEASURE_HINTS = {
    "signs": "At each boundary where a limit is exceeded.",
    "access_control": "A locked fence, door or hatch keeps the public out.",
    "training": "In RF safety, and visitors are supervised.",
    "out_of_reach": "Nobody can enter a region over the limit. Needs the center height.",
    "shutdown": "The transmitter is off during work on the antenna.",
    "interlock": "Holds the transmitter off during work.",
    "barriers": "Around the area over the occupational limit.",
    "warning_light": "Lit while the station transmits.",
    "mute_zones": "No transmission toward places that people can reach.",
    "label": "A warning on the antenna itself. On a small terminal it serves for signs.",
    "professional_install": "A trained installer puts it where the public cannot readily reach it.",
    "enclosed": "A radome or cover keeps people from the feed and the surface.",
    "blockage_shutoff": "Transmission stops when something enters the path.",
}


def _text(name: str, label: str, length: int = LINE_LENGTH, hint: str = "") -> Field:
    return Field(name, label, words.Text(length, length == NOTES_LENGTH), hint=hint, default="")


def _choice(name: str, label: str, labels: dict[Any, str], hint: str = "") -> Field:
    return Field(name, label, words.Choice(labels), hint=hint, default=next(iter(labels)))


def _length(name: str, label: str, hint: str = "", default: float | None = None) -> Field:
    return Field(name, label, q.LENGTH, "m", hint, default)


def _yes_no(name: str, label: str, hint: str, *, default: bool) -> Field:
    return Field(name, label, words.parse_yes_no, "", hint, default, words.write_yes_no)


def _latitude(name: str, label: str, hint: str) -> Field:
    return Field(
        name, label, coordinates.parse_latitude, "°", hint, None, coordinates.write_latitude
    )


def _longitude(name: str, label: str, hint: str, *, parser: Parser) -> Field:
    return Field(name, label, parser, "°", hint, None, coordinates.write_longitude)


_ground_longitude = partial(_longitude, parser=coordinates.parse_longitude)
_arc_longitude = partial(_longitude, parser=coordinates.parse_satellite_longitude)

SITE_FIELDS = (
    _text("site", "Site", NAME_LENGTH),
    _text("street", "Street"),
    _text("city", "City", NAME_LENGTH),
    _text("county", "County", NAME_LENGTH),
    Field("state", "State", parse_state, hint="Name or two-letter code.", default=""),
    _latitude("latitude", "Latitude", "39.162 N or 39 9 43.2 N. Empty for a truck."),
    _ground_longitude("longitude", "Longitude", "119.7624 W or 119 45 44.7 W."),
    _choice("datum", "Datum", DATUMS, "Of the coordinates."),
    _length("ground_elevation_m", "Ground elevation", "Above mean sea level."),
    _text("survey", "Survey", LINE_LENGTH, "A report of measurements on site, if there is one."),
    Field(
        "survey_mw_cm2",
        "Measured level",
        q.DENSITY,
        "mW/cm²",
        "The survey’s highest where the public can go, with every antenna at full power.",
    ),
)

STATION_FIELDS = (
    _text("name", "Station name", NAME_LENGTH, "One antenna, such as “2.4 m Ku-band”."),
    _text("applicant", "Applicant", hint="The licensee, as on the application."),
    _text("contact", "Contact", hint="Name and phone number, printed on the signs."),
    _text("call_sign", "Call sign", CODE_LENGTH),
    _text("file_number", "File number", CODE_LENGTH),
    _text("manufacturer", "Manufacturer", NAME_LENGTH),
    _text("model", "Model", NAME_LENGTH),
    _choice("status", "Status", STATUSES),
    _latitude("station_latitude", "Antenna latitude", "Empty: the site’s."),
    _ground_longitude("station_longitude", "Antenna longitude", "Empty: the site’s."),
    _choice("antenna_type", "Antenna type", ANTENNA_TYPES),
    _choice("shape", "Shape", SHAPES),
    _length("diameter_m", "Diameter"),
    _length("major_m", "Major size"),
    _length("minor_m", "Minor size"),
    Field("subreflector_diameter_m", "Subreflector diameter", q.OPTIONAL_SIZE, "m", "If any."),
    Field("feed_diameter_m", "Feed diameter", q.OPTIONAL_SIZE, "m", "Of a round feed aperture."),
    Field("feed_side_m", "Feed side", q.OPTIONAL_SIZE, "m", "Of a square one, instead."),
    Field("min_elevation_deg", "Minimum elevation", q.ANGLE, "°", "Empty: from the arc, or 5°."),
    _arc_longitude("arc_east_deg", "Eastern arc limit", "Satellite longitude, such as 60 W."),
    _arc_longitude("arc_west_deg", "Western arc limit", "Satellite longitude, such as 143 W."),
    _yes_no(
        "tracking",
        "Tracking",
        "It follows moving satellites, or turns with a vehicle or vessel.",
        default=False,
    ),
    _length(
        "center_height_m", "Center height", "Above ground. Empty: rim 1 m over roof or ground."
    ),
    _length("roof_height_m", "Roof height", "Of the roof or deck that it stands on. 0: none."),
    _length("object_height_m", "Object height", "What the beam must clear.", 2.0),
    _length("public_distance_m", "Distance to the public", "Nearest point that they can reach."),
    _choice(
        "off_axis_rule",
        "Off-axis rule",
        OFF_AXIS_RULES,
        "The envelope gives credit for distance. Only for an antenna that meets it.",
    ),
    Field("measures", "Safety measures", words.parse_measures, default=""),
    _text("uncontrolled_notes", "Notes on uncontrolled areas", NOTES_LENGTH, "Printed as typed."),
    _text("controlled_notes", "Notes on controlled areas", NOTES_LENGTH, "Printed as typed."),
    _text("exhibit_label", "Exhibit label", CODE_LENGTH, "Such as “Exhibit B”."),
    _text("prepared_by", "Prepared by", hint="Name, title and firm."),
    Field("study_date", "Study date", words.parse_date, hint="Empty: day of the last change."),
    _choice("surface_factor", "Surface factor", SURFACE_FACTORS),
    _choice("far_field_rule", "Far-field rule", FAR_FIELD_RULES),
    _choice("distance_rule", "Distance rule", DISTANCE_RULES),
    _yes_no(
        "simultaneous", "Simultaneous", "Whether the bands transmit at the same time.", default=True
    ),
)

BAND_FIELDS = (
    Field("frequency_mhz", "Frequency", q.FREQUENCY, "MHz", "Or type 14.25 GHz."),
    Field("gain_dbi", "Gain", q.GAIN, "dBi", "At this frequency."),
    Field("efficiency", "Efficiency", q.EFFICIENCY, hint="Empty: from the gain."),
    Field(
        "power_w", "Power", q.POWER, "W", "Per carrier, before line loss. Empty: from Schedule B."
    ),
    Field("line_loss_db", "Line loss", q.LOSS, "dB", "Amplifier to flange.", 0.0),
    Field("carriers", "Carriers", q.COUNT, hint="Each at the power above.", default=1),
    Field("duty_cycle", "Duty cycle", q.FRACTION, "", "Only if inherent in the equipment.", 1.0),
    Field("radome_loss_db", "Radome loss", q.LOSS, "dB", "Lowers the beam only.", 0.0),
    _length("wavelength_m", "Wavelength", "Only to reproduce a rounded one."),
    Field(
        "schedule_b_power_w",
        "Schedule B power",
        q.POWER,
        "W",
        "Total of all carriers, at the flange. Stands in for an empty power.",
    ),
    Field(
        "schedule_b_eirp_dbw",
        "Schedule B EIRP",
        q.EIRP,
        "dBW",
        "Total of all carriers. Stands in for an empty power.",
    ),
)

FIELDS = {field.name: field for field in (*SITE_FIELDS, *STATION_FIELDS, *BAND_FIELDS)}
SITE_NAMES = tuple(field.name for field in SITE_FIELDS)
STATION_NAMES = tuple(field.name for field in STATION_FIELDS)
BAND_NAMES = tuple(field.name for field in BAND_FIELDS)
CONVENTION_NAMES = ("surface_factor", "far_field_rule", "distance_rule", "wavelength_m")

REGION_LABELS = {
    "feed": "Feed aperture",
    "subreflector": "Subreflector",
    "surface": "Antenna surface",
    "ground": "Antenna to ground",
    "near_field": "Near field",
    "transition": "Transition region",
    "far_field": "Far field",
    "off_axis_near": "Off axis, near field",
    "off_axis_far": "Off axis, far field",
}
