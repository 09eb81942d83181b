"""Every input field, declared once. Forms, the admin, sheets, history and docs follow from it.

Each key is a field's name, and its type is that of the validated value. A box with a `group`
is shown there, in this order. The form's templates name the others.
A field that the calculation uses has its range on StationInput, which must refuse on its own.
"""

from typing import Annotated, TypedDict

from stations.exposure.antenna import ranges
from stations.exposure.antenna.measures import MEASURES

from . import choices
from .fields import Field, choice, fields_of, latitude, length, longitude, text, yes_no
from .parsers import coordinates, words
from .parsers import quantities as q
from .parsers.states import parse_state
from .place_field import parse_places, write_places

NAME_LENGTH = 120
LINE_LENGTH = 200
CODE_LENGTH = 60
NOTES_LENGTH = 10_000

Number = float | None


class SiteValues(TypedDict):
    site: Annotated[str, text("Site", NAME_LENGTH, more="Its unique name.")]
    street: Annotated[str, text("Street", LINE_LENGTH, group="location", width=12)]
    city: Annotated[str, text("City", NAME_LENGTH, group="location")]
    county: Annotated[str, text("County", NAME_LENGTH, group="location")]
    state: Annotated[
        str,
        Field(
            "State",
            parse_state,
            default="",
            hint="Name or two-letter code.",
            more="Empty outside the US and its territories.",
            group="location",
        ),
    ]
    latitude: Annotated[
        Number,
        latitude("Latitude", hint="39.162 N or 39 9 43.2 N.", group="coordinates"),
    ]
    longitude: Annotated[
        Number,
        longitude(
            "Longitude",
            hint="119.762 W or 119 45 44 W.",
            more="Both coordinates or neither.",
            group="coordinates",
        ),
    ]
    datum: Annotated[
        str, choice("Datum", choices.DATUMS, hint="Of the coordinates.", group="location")
    ]
    ground_elevation_m: Annotated[
        Number,
        length(
            "Ground elevation",
            parser=q.ELEVATION,
            hint="Above mean sea level.",
            range=ranges.between(-500, 9000, " m", "If you meant feet, add ft."),
            group="location",
        ),
    ]
    survey: Annotated[
        str,
        text(
            "Survey",
            LINE_LENGTH,
            hint="The name of a report of measurements on site.",
            more="It counts only with its measured level.",
            group="survey",
        ),
    ]
    survey_mw_cm2: Annotated[
        Number,
        Field(
            "Measured level",
            q.DENSITY,
            "mW/cm²",
            hint="The highest level where the public can go, with every antenna at full power.",
            more="On the ground, at the worst pointing. Needs `survey`.",
            group="survey",
        ),
    ]
    survey_lapsed: Annotated[
        bool,
        yes_no(
            "Survey lapsed",
            default=False,
            hint="Set when the site changes. Choose No only if the survey is still valid.",
            more="See [Surveys](sites.md#surveys).",
            group="survey",
        ),
    ]
    places: Annotated[
        str,
        Field(
            "Places",
            parse_places,
            default="",
            hint="Where people are: a GeoJSON FeatureCollection of points, lines and polygons, "
            "with the properties name, kind and height_m.",
            more="Up to 50 places and 1,000 corners in all, within 50 km of the site. Needs the "
            "coordinates. See [Sites](sites.md#places).",
            writer=write_places,
        ),
    ]
    surroundings: str  # no field, since nobody types it: see surroundings.py


class OwnValues(TypedDict):
    """A station's own fields."""

    name: Annotated[
        str,
        text(
            "Station name",
            NAME_LENGTH,
            hint="One antenna, such as “2.4 m Ku-band”.",
            more="Unique within the site.",
        ),
    ]
    diameter_m: Annotated[
        Number,
        length(
            "Diameter", hint="Or type 8 ft, or 120 cm.", more="A wavelength or more.", group="size"
        ),
    ]
    major_m: Annotated[
        Number,
        length("Major size", more="With `minor_m`, for any shape but a circle.", group="size"),
    ]
    minor_m: Annotated[Number, length("Minor size", group="size")]
    shape: Annotated[str, choice("Shape", choices.SHAPES, group="antenna")]

    measures: Annotated[
        str,
        Field(
            "Safety measures",
            words.Codes(MEASURES, "measure"),
            default="",
            more="Separated by spaces.",
        ),
    ]
    center_height_m: Annotated[
        Number,
        length(
            "Center height",
            parser=q.HEIGHT,
            hint="Of the antenna’s center, above the ground.",
            hint_without_aperture="Of its lowest part, above the ground.",
            more="If empty, it follows from the top height, or the lower rim is taken as 1 m up. "
            "For a Yagi or the like, enter the height of its lowest part (default 2 m).",
        ),
    ]
    top_height_m: Annotated[
        Number,
        length(
            "Top height",
            parser=q.HEIGHT,
            hint="Schedule B’s maximum height above ground. Used only without a center height.",
            more="Not used without an aperture.",
        ),
    ]
    roof_height_m: Annotated[
        Number,
        length(
            "Roof height",
            parser=q.HEIGHT,
            hint="If the antenna is on a roof, the roof’s height above the ground.",
            more="Count only a roof or deck that people can stand on. Enter 0 for none.",
        ),
    ]
    public_distance_m: Annotated[
        Number,
        length(
            "Distance to the public",
            hint="How near they can come on the ground, as at a fence. Optional.",
            more="Measure it in the keep-out’s directions. At a site with several antennas, use "
            "the nearest in any direction.",
        ),
    ]

    antenna_type: Annotated[
        str,
        choice(
            "Antenna type",
            choices.ANTENNA_TYPES,
            hint="Reflector serves for any dish.",
            hint_without_aperture="Its full gain is taken in every direction.",
            more="The last four have no aperture, and take no size, feed or efficiency.",
        ),
    ]
    installation: Annotated[
        str,
        choice(
            "Installation",
            choices.INSTALLATIONS,
            hint="Blanket is one type of terminal for many sites.",
            more="It sets wording, not figures.",
        ),
    ]
    manufacturer: Annotated[str, text("Manufacturer", NAME_LENGTH, group="antenna")]
    model: Annotated[str, text("Model", NAME_LENGTH, group="antenna")]
    feed_diameter_m: Annotated[
        Number,
        Field(
            "Feed diameter",
            q.OPTIONAL_SIZE,
            "m",
            hint="Of a round feed’s opening, if you know it.",
            more="Smaller in area than the antenna. 0 or “n/a” is none.",
        ),
    ]
    feed_side_m: Annotated[
        Number,
        Field(
            "Feed side",
            q.OPTIONAL_SIZE,
            "m",
            hint="Of a square feed, in place of a diameter.",
            group="antenna",
        ),
    ]
    subreflector_diameter_m: Annotated[
        Number,
        Field("Subreflector diameter", q.OPTIONAL_SIZE, "m", hint="If any.", group="antenna"),
    ]

    min_elevation_deg: Annotated[
        Number,
        Field(
            "Minimum elevation",
            q.ANGLE,
            "°",
            hint="The lowest at which it transmits.",
            more="If empty, it follows from the arc, or is 5°.",
        ),
    ]
    arc_east_deg: Annotated[
        Number,
        longitude(
            "Eastern arc limit",
            coordinates.parse_satellite_longitude,
            hint="Satellite longitude, such as 60 W.",
            more="With E, W or a sign, and 1° or more above the horizon.",
            group="pointing",
        ),
    ]
    arc_west_deg: Annotated[
        Number,
        longitude(
            "Western arc limit",
            coordinates.parse_satellite_longitude,
            hint="Satellite longitude, such as 143 W.",
            more="Both limits or neither.",
            group="pointing",
        ),
    ]
    tracking: Annotated[
        bool,
        yes_no(
            "Tracking",
            default=False,
            hint="Follows a satellite, or turns with its mount.",
        ),
    ]
    max_scan_deg: Annotated[
        Number,
        Field(
            "Maximum scan",
            q.SCAN,
            "°",
            hint="How far a panel steers its beam from straight ahead. 0: it does not.",
            more="Only for a `panel`. Enter the gain of the unsteered beam.",
        ),
    ]
    station_latitude: Annotated[
        Number,
        latitude("Antenna latitude", hint="Leave blank to use the site’s.", group="pointing"),
    ]
    station_longitude: Annotated[
        Number,
        longitude("Antenna longitude", hint="Leave blank to use the site’s.", group="pointing"),
    ]
    object_height_m: Annotated[
        float,
        length(
            "Object height",
            2.0,
            parser=q.HEIGHT,
            hint="What the beam must clear.",
            hint_without_aperture="The keep-out holds up to this height.",
            more="The keep-out takes 2 m at least.",
            group="pointing",
        ),
    ]
    off_axis_rule: Annotated[
        str,
        choice(
            "Off-axis rule",
            choices.OFF_AXIS_RULES,
            hint="The envelope can shorten the keep-out. Use it only if the antenna meets it.",
            group="pointing",
            width=8,
        ),
    ]

    applicant: Annotated[
        str,
        text(
            "Applicant",
            LINE_LENGTH,
            hint="The licensee, as on the application.",
        ),
    ]
    contact: Annotated[
        str,
        text(
            "Contact",
            LINE_LENGTH,
            hint="Name and phone number, for the signs.",
        ),
    ]
    call_sign: Annotated[str, text("Call sign", CODE_LENGTH, group="filing")]
    file_number: Annotated[str, text("File number", CODE_LENGTH, group="filing")]
    license_expires: Annotated[
        str | None,
        Field(
            "License expires",
            words.parse_date,
            hint="Such as 2031-05-04. Not in the exhibit.",
            more="Changing it outdates no revision.",
            group="filing",
        ),
    ]
    status: Annotated[str, choice("Status", choices.STATUSES, group="filing")]
    exhibit_label: Annotated[
        str, text("Exhibit label", CODE_LENGTH, hint="Such as “Exhibit B”.", group="exhibit")
    ]
    prepared_by: Annotated[str, text("Prepared by", LINE_LENGTH, hint="Name, title and firm.")]
    study_date: Annotated[
        str | None,
        Field(
            "Study date",
            words.parse_date,
            hint="Leave blank for the day of the last change.",
            more="Editing the station clears a date that is past.",
            group="exhibit",
        ),
    ]
    units: Annotated[
        str,
        choice(
            "Units",
            choices.UNITS,
            hint="Which comes first in the exhibit.",
            more="The equations stay metric, and so does a bare number in any other field.",
            group="exhibit",
        ),
    ]
    uncontrolled_notes: Annotated[
        str,
        text(
            "Notes on uncontrolled areas",
            NOTES_LENGTH,
            multiline=True,
            hint="Printed as typed.",
            group="exhibit",
            width=6,
        ),
    ]
    controlled_notes: Annotated[
        str,
        text(
            "Notes on controlled areas",
            NOTES_LENGTH,
            multiline=True,
            hint="Printed as typed.",
            group="exhibit",
            width=6,
        ),
    ]

    surface_factor: Annotated[
        int, choice("Surface factor", choices.SURFACE_FACTORS, group="conventions")
    ]
    far_field_rule: Annotated[
        str, choice("Far-field rule", choices.FAR_FIELD_RULES, group="conventions")
    ]
    distance_rule: Annotated[
        str, choice("Distance rule", choices.DISTANCE_RULES, group="conventions")
    ]
    simultaneous: Annotated[
        bool,
        yes_no(
            "Simultaneous",
            default=True,
            no="No, in turn",
            hint="Whether the bands transmit at the same time.",
        ),
    ]


class StationValues(SiteValues, OwnValues):
    """A station's fields with those of its site."""


class BandValues(TypedDict):
    frequency_mhz: Annotated[
        float,
        Field(
            "Frequency",
            q.FREQUENCY,
            "MHz",
            hint="Of the transmitter. Or type 14.25 GHz.",
            hint_without_aperture="From 30 MHz up.",
            group="essential",
        ),
    ]
    gain_dbi: Annotated[
        Number,
        Field(
            "Gain",
            q.GAIN,
            "dBi",
            hint="At this frequency.",
            hint_without_aperture="Its peak. Or type 14 dBd.",
            more="With an aperture, the efficiency that it implies is 0.1 to 1, give or take its "
            "rounding. If gain and efficiency are blank, the gain is the Schedule B EIRP ÷ the "
            "power.",
            group="essential",
        ),
    ]
    efficiency: Annotated[
        Number, Field("Efficiency", q.EFFICIENCY, hint="Leave blank to derive it from the gain.")
    ]
    power_w: Annotated[
        Number,
        Field(
            "Power",
            q.POWER,
            "W",
            hint="Per carrier, at the amplifier.",
            more="If empty, it follows from the Schedule B power or EIRP.",
            group="essential",
        ),
    ]
    line_loss_db: Annotated[
        float,
        Field(
            "Line loss",
            q.LOSS,
            "dB",
            0.0,
            hint="Amplifier to flange.",
            hint_without_aperture="Amplifier to antenna.",
            more="Needs `power_w`.",
        ),
    ]
    carriers: Annotated[
        int,
        Field(
            "Carriers", q.COUNT, default=1, hint="Each at the power above.", more="Needs `power_w`."
        ),
    ]
    duty_cycle: Annotated[
        float,
        Field(
            "Duty cycle",
            q.FRACTION,
            default=1.0,
            hint="Only if the equipment enforces it in any 6 minutes.",
        ),
    ]
    power_control_db: Annotated[
        float,
        Field(
            "Power control",
            q.MARGIN,
            "dB",
            0.0,
            hint="The most that uplink power control adds in a fade.",
        ),
    ]
    radome_loss_db: Annotated[
        float,
        Field(
            "Radome loss",
            q.LOSS,
            "dB",
            0.0,
            hint="Lowers the beam only.",
            hint_without_aperture="Of any cover.",
        ),
    ]
    wavelength_m: Annotated[
        Number,
        length(
            "Wavelength",
            hint="Only to match a filing’s rounded wavelength.",
            more="Within 2% of the true one.",
        ),
    ]
    schedule_b_power_w: Annotated[
        Number,
        Field(
            "Schedule B power",
            q.POWER,
            "W",
            hint="Total input power at the antenna’s flange.",
            hint_without_aperture="Total input power at the antenna.",
            more="Stands in for an empty power, and is otherwise checked against the study.",
            group="schedule_b",
        ),
    ]
    schedule_b_eirp_dbw: Annotated[
        Number,
        Field(
            "Schedule B EIRP",
            q.EIRP,
            "dBW",
            hint="Total EIRP of all carriers.",
            hint_without_aperture="Total EIRP, or type 500 W ERP.",
            more="Stands in for an empty power, and is otherwise checked against the study.",
            group="schedule_b",
        ),
    ]


SITE_FIELDS, STATION_FIELDS, BAND_FIELDS = map(fields_of, (SiteValues, OwnValues, BandValues))
FIELDS = {field.name: field for field in (*SITE_FIELDS, *STATION_FIELDS, *BAND_FIELDS)}
SITE_NAMES = tuple(field.name for field in SITE_FIELDS)
STATION_NAMES = tuple(field.name for field in STATION_FIELDS)
# Places have pages of their own, and no box on the station's form or the site's.
SITE_BOX_NAMES = tuple(name for name in SITE_NAMES if name != "places")
BAND_NAMES = tuple(field.name for field in BAND_FIELDS)
CONVENTION_NAMES = (*(f.name for f in STATION_FIELDS if f.group == "conventions"), "wavelength_m")
