"""The one validation: typed text in, a record or the reasons against it out."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from stations.exposure.antenna.aperture import size_fields
from stations.exposure.antenna.inputs import WIRE_TYPES
from stations.exposure.antenna.refusals import (
    APERTURE_ONLY,
    APERTURE_ONLY_OF_A_BAND,
    CHOICES,
    Refusal,
    place_refusals,
    refusals,
    surroundings_refusals,
    unpaired,
)

from .fields import Field
from .geojson import places_of
from .parsers.base import Context, DecimalMark, ParseError
from .parsers.words import MAX_LINES
from .records import Json, Record, Values
from .vocabulary import BAND_FIELDS, FIELDS, SITE_FIELDS, STATION_FIELDS

Texts = Mapping[str, str]

SIZE_NAMES = ("diameter_m", "major_m", "minor_m")
NOTE_NAMES = ("uncontrolled_notes", "controlled_notes")


@dataclass(frozen=True)
class Note:
    """How a value was read."""

    field: str
    message: str
    band: int | None = None

    def after(self, label: str) -> str:
        return f"{label}: {self.message[0].lower()}{self.message[1:]}"


@dataclass
class Reading:
    """Collects values, errors and notes as the parts of one station are read."""

    mark: DecimalMark = DecimalMark.POINT
    values: Json = field(default_factory=dict)
    bands: list[Json] = field(default_factory=list)
    errors: list[Refusal] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)

    @property
    def record(self) -> Record:
        return Record.of(self.values, self.bands)

    @property
    def has_aperture(self) -> bool:
        return self.values.get("antenna_type") not in WIRE_TYPES

    def read(
        self, fields: Iterable[Field], texts: Texts, base: Values, band: int | None = None
    ) -> Json:
        """A field that `texts` lacks keeps its value in `base`. An empty text resets it."""
        values: Json = {}
        for each in fields:
            name = each.name
            if name not in texts:
                values[name] = base.get(name, each.default)
                continue
            state = values.get("state") or self.values.get("state") or ""
            context = Context(self.mark, state, self.has_aperture)
            try:
                values[name], note = each.read(texts[name], context)
            except ParseError as error:
                values[name] = each.default
                self.errors.append(Refusal(name, str(error), band))
            else:
                if note:
                    self.notes.append(Note(name, note, band))
        return values

    def read_site(self, texts: Texts, base: Values) -> Json:
        return self.read(SITE_FIELDS, texts, base) | {"surroundings": base.get("surroundings", "")}

    def refuse(self, found: Iterable[Refusal]) -> None:
        """A field that could not be read is not reported again as missing."""
        failed = {(error.field, error.band) for error in self.errors}
        self.errors += [each for each in found if (each.field, each.band) not in failed]


def read_site(texts: Texts, base: Values | None = None) -> Reading:
    reading = Reading()
    reading.values = reading.read_site(texts, base or {})
    # Places are not held against coordinates that could not be read.
    unread = {"places": "", "surroundings": ""} if reading.errors else {}
    reading.refuse(site_refusals(reading.values | unread))
    return reading


def read_station(
    texts: Texts,
    band_texts: Sequence[Texts],
    base: Record | None = None,
    mark: DecimalMark = DecimalMark.POINT,
    stored_notes: Values | None = None,
) -> Reading:
    """`base` holds what is stored already: its bands are matched to `band_texts` in order.

    A note may exceed MAX_LINES only if it is no longer than in `stored_notes`, or else in `base`.
    """
    base = base or Record.of({})
    reading = Reading(mark)
    reading.values = reading.read_site(texts, base.values)
    reading.values |= reading.read(STATION_FIELDS, texts, base.values)
    reading.refuse(_overlong_notes(reading.values, stored_notes or base.values))
    for name in set(SIZE_NAMES) - set(size_fields(reading.values["shape"])) - set(texts):
        reading.values[name] = None
    for index, band in enumerate(band_texts):
        stored: Values = base.bands[index] if index < len(base.bands) else {}
        reading.bands.append(reading.read(BAND_FIELDS, band, stored, index))
    if reading.values["antenna_type"] != "panel":
        reading.values |= _defaults(["max_scan_deg"], texts)
    if not reading.has_aperture:
        # Stored dish values are dropped when the type changes. Newly typed ones are refused.
        reading.values |= _defaults(("shape", *APERTURE_ONLY), texts)
        for values, band in zip(reading.bands, band_texts, strict=True):
            values |= _defaults(APERTURE_ONLY_OF_A_BAND, band)

    reading.refuse(record_refusals(_with_unread_marked(reading)))
    return reading


def _with_unread_marked(reading: Reading) -> Record:
    """Puts NaN in each field that failed to parse, so that checks do not use its default.

    The NaN is refused in turn, but Reading.refuse() does not report a field twice.
    """
    values, bands = dict(reading.values), [dict(band) for band in reading.bands]
    for error in reading.errors:
        if FIELDS[error.field].is_numeric or error.field in (*CHOICES, "survey"):
            (values if error.band is None else bands[error.band])[error.field] = math.nan
    return Record.of(values, bands)


def _defaults(names: Iterable[str], but_for: Texts) -> Json:
    return {name: FIELDS[name].default for name in names if name not in but_for}


def _overlong_notes(values: Values, stored: Values) -> list[Refusal]:
    return [
        Refusal(name, f"This has {breaks + 1:,} lines. Shorten it to {MAX_LINES}.")
        for name in NOTE_NAMES
        if (breaks := values[name].count("\n")) >= MAX_LINES
        and breaks > stored.get(name, "").count("\n")
    ]


def site_refusals(values: Values) -> list[Refusal]:
    places = places_of(values["places"]), values["latitude"], values["longitude"]
    around = surroundings_refusals(bool(values["surroundings"]), values["latitude"])
    return [*unnamed(values, "site"), *(list(unpaired(values)) or place_refusals(*places) + around)]


def record_refusals(record: Record) -> list[Refusal]:
    return [*unnamed(record.values, "site", "name"), *refusals(record.as_input())]


def unnamed(values: Values, *names: str) -> list[Refusal]:
    messages = {"site": "Enter the name of the site.", "name": "Enter a name for the station."}
    return [Refusal(name, messages[name], missing=True) for name in names if not values[name]]


def checked_values(values: Values) -> tuple[Json, list[Refusal]]:
    """For values that a program set directly. A number stands as it is, in its field's unit."""
    checked, refused = dict(values), []
    for name, value in ((name, values[name]) for name in values if name in FIELDS):
        each = FIELDS[name]
        if isinstance(value, list | tuple):
            value = " ".join(map(str, value))
        if each.is_numeric and isinstance(value, int | float):
            if message := each.why_out_of_range(value):
                refused.append(Refusal(name, message))
            continue
        text = value if isinstance(value, str) else each.write(value)
        try:
            checked[name], _ = each.read(text, Context(state=checked.get("state", "")))
        except ParseError as error:
            refused.append(Refusal(name, str(error)))
        if name == "frequency_mhz" and value is None:
            refused.append(Refusal(name, "A band needs this."))
    return checked, refused


def describe(refusal: Refusal) -> str:
    band = "" if refusal.band is None else f"Band {refusal.band + 1}, "
    return f"{band}{FIELDS[refusal.field].label}: {refusal.message}"
