"""Inputs that cannot be right, each with the field and the likely cause."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass, replace
from functools import lru_cache

from stations.exposure.rules import formulas

from . import ranges
from .aperture import Aperture, aperture_of, size_fields
from .bands import entered_basis, flange_power_w, known_gain_dbi, power_field, power_taken_at
from .inputs import APERTURE_TYPES, RANGES, WIRE_TYPES, BandInput, StationInput
from .look_angles import arc_limits
from .measures import MEASURES
from .places import Place

MAX_BANDS = 12
LOWEST_APERTURE_MHZ = 300
WAVELENGTH_TOLERANCE = 0.02
LEAST_EFFICIENCY_FROM_EIRP = 0.4

CHOICES: dict[str, tuple[str | int, ...]] = {
    "antenna_type": APERTURE_TYPES + WIRE_TYPES,
    "shape": ("circular", "elliptical", "rectangular"),
    "surface_factor": (4, 2),
    "far_field_rule": ("standard", "efficiency"),
    "distance_rule": ("by_region", "far_field"),
    "off_axis_rule": ("20_db", "envelope"),
    "datum": ("NAD83", "WGS84", "NAD27"),
}
_NO_APERTURE = "This type of antenna has no aperture. Leave this {}, or choose a dish or a panel."
_FEEDS = ("subreflector_diameter_m", "feed_diameter_m", "feed_side_m")
_SIZES = ("shape", "diameter_m", "major_m", "minor_m")
APERTURE_ONLY = (*_SIZES[1:], *_FEEDS, "surface_factor", "far_field_rule", "distance_rule")
APERTURE_ONLY_OF_A_BAND = ("efficiency", "wavelength_m")
_PAIRS = (
    ("latitude", "longitude", "Enter both latitude and longitude, or neither."),
    ("station_latitude", "station_longitude", "Enter both latitude and longitude, or neither."),
    ("arc_east_deg", "arc_west_deg", "Enter both arc limits. For one satellite, enter it twice."),
)
_POSITIONS = tuple(name for *pair, _ in _PAIRS for name in pair)


@dataclass(frozen=True)
class Refusal:
    field: str
    message: str
    band: int | None = None
    missing: bool = False  # as opposed to wrong


class RefusedError(ValueError):
    def __init__(self, refusals: Sequence[Refusal]) -> None:
        super().__init__(" ".join(f"{each.field}: {each.message}" for each in refusals))
        self.refusals = tuple(refusals)


def refusals(station: StationInput) -> list[Refusal]:
    """Every refusal of the station. A check across fields is skipped if one of them is refused."""
    found = [*_each_value(station), *_missing(station), *_two_feeds(station)]
    refused = {each.field for each in found if each.band is None}
    if refused.isdisjoint(("roof_height_m", "center_height_m")):
        found += _roof(station)
    if refused.isdisjoint(("antenna_type", "max_scan_deg")):
        found += _scan(station)
    if refused.isdisjoint(_POSITIONS):
        found += _arc(station)
    if refused.isdisjoint(("latitude", "longitude")):
        found += place_refusals(station.places, station.latitude, station.longitude)
        found += surroundings_refusals(station.has_surroundings, station.latitude)
    if "antenna_type" in refused:
        return found

    aperture = None
    if not station.has_aperture:
        found += (each for each in _of_an_aperture(station) if each.field not in refused)
    elif refused.isdisjoint(_SIZES):
        sound = replace(station, **dict.fromkeys(refused.intersection(_FEEDS)))  # type: ignore[arg-type]
        found += _antenna(sound, aperture := aperture_of(sound))
    for index, band in enumerate(station.bands[:MAX_BANDS]):
        of_band = {each.field for each in found if each.band == index}
        if wrong := _band(station, band, aperture, of_band):
            field, message = wrong
            found.append(Refusal(field, message, index if hasattr(band, field) else None))
    return list(dict.fromkeys(found))


def unpaired(values: Mapping[str, object]) -> Iterator[Refusal]:
    for first, second, message in _PAIRS:
        if (values.get(first) is None) != (values.get(second) is None):
            yield Refusal(first if values.get(first) is None else second, message)
    if values.get("survey_mw_cm2") is not None and not str(values.get("survey", "")).strip():
        message = "A measured level needs its survey. Name the report, or leave the level empty."
        yield Refusal("survey_mw_cm2", message)


def place_refusals(
    places: tuple[Place, ...], latitude: float | None, longitude: float | None
) -> list[Refusal]:
    """`latitude` and `longitude` are the site's, not the antenna's."""
    position = None if latitude is None or longitude is None else (latitude, longitude)
    return [Refusal("places", fault) for fault in _place_faults(places, position)] if places else []


def surroundings_refusals(has_surroundings: bool, latitude: float | None) -> list[Refusal]:
    message = "Terrain and buildings need coordinates. Enter them, or remove the surroundings."
    return [Refusal("latitude", message)] * (has_surroundings and latitude is None)


@lru_cache(maxsize=16)  # each of a site's stations asks the same
def _place_faults(places: tuple[Place, ...], position: tuple[float, float] | None) -> list[str]:
    from .outlines import place_faults  # NumPy and Shapely are slow to import

    return place_faults(places, position)


def _each_value(station: StationInput) -> Iterator[Refusal]:
    parts: list[tuple[int | None, object]] = [(None, station), *enumerate(station.bands)]
    for index, part in parts:
        for field, value in vars(part).items():
            if field in RANGES and (message := RANGES[field].why_not(value)):
                yield Refusal(field, message, index)
    for field, choices in CHOICES.items():
        if getattr(station, field) not in choices:
            yield Refusal(field, f"Choose one of: {', '.join(map(str, choices))}.")
    if not set(station.measures) <= MEASURES.keys():
        yield Refusal("measures", f"Choose from: {', '.join(MEASURES)}.")
    if len(station.bands) > MAX_BANDS:
        yield Refusal("frequency_mhz", f"A station can have {MAX_BANDS} bands at most.", MAX_BANDS)


def _missing(station: StationInput) -> Iterator[Refusal]:
    yield from unpaired(vars(station))
    if station.antenna_type in APERTURE_TYPES and station.shape in CHOICES["shape"]:
        yield from _missing_size(station)
    for index, band in enumerate(station.bands):
        if band.frequency_mhz is None:
            message = "Enter the frequency, such as 14.25 GHz."
            yield Refusal("frequency_mhz", message, index, missing=True)
        lacks_gain = band.gain_dbi is None and not band.gain_is_from_eirp
        if lacks_gain and not station.has_aperture:
            yield Refusal("gain_dbi", "Enter the gain, in dBi or dBd.", index, missing=True)
        elif lacks_gain and band.efficiency is None:
            message = "Enter the gain, the efficiency, or both a power and the Schedule B EIRP."
            yield Refusal("gain_dbi", message, index, missing=True)
        if band.power_w is None:
            yield from _without_power(band, index)


def _two_feeds(station: StationInput) -> Iterator[Refusal]:
    if station.has_aperture and station.feed_diameter_m and station.feed_side_m:
        yield Refusal(
            "feed_side_m", "Enter a round feed’s diameter or a square one’s side, not both."
        )


def _missing_size(station: StationInput) -> Iterator[Refusal]:
    if station.shape == "circular":
        if station.major_m is not None or station.minor_m is not None:
            yield Refusal(
                "shape", "Major and minor sizes need the shape elliptical or rectangular."
            )
        elif station.diameter_m is None:
            yield Refusal(
                "diameter_m", "Enter the antenna’s diameter, such as 2.4 m.", missing=True
            )
    elif station.diameter_m is not None:
        yield Refusal(
            "diameter_m", f"Leave this empty: {station.shape} needs major and minor sizes."
        )
    else:
        for field in size_fields(station.shape):
            if getattr(station, field) is None:
                yield Refusal(
                    field, f"Enter both sizes of the {station.shape} aperture.", missing=True
                )


def _without_power(band: BandInput, index: int) -> Iterator[Refusal]:
    if band.schedule_b_power_w is None and band.schedule_b_eirp_dbw is None:
        message = "Enter the power per carrier, such as 100 W, or the Schedule B power or EIRP."
        yield Refusal("power_w", message, index, missing=True)
        return
    for field, is_given in (("carriers", band.carriers != 1), ("line_loss_db", band.line_loss_db)):
        if is_given:
            yield Refusal(
                field,
                "Schedule B states the total of all carriers, after line loss. Leave this empty, "
                "or enter the power per carrier.",
                index,
            )


def _of_an_aperture(station: StationInput) -> Iterator[Refusal]:
    for field in APERTURE_ONLY:
        if (value := getattr(station, field)) and value != getattr(StationInput, field):
            yield Refusal(field, _NO_APERTURE.format("standard" if field in CHOICES else "empty"))


def _wire_band(band: BandInput, refused: Set[str]) -> tuple[str, str] | None:
    for field in APERTURE_ONLY_OF_A_BAND:
        if getattr(band, field) is not None and field not in refused:
            return field, _NO_APERTURE.format("empty")
    if refused:
        return None
    if ranges.GAIN.why_not(gain_dbi := known_gain_dbi(band) or 0):
        return "schedule_b_eirp_dbw", (
            f"This EIRP over the power is a gain of {gain_dbi:.1f} dBi, outside "
            f"{ranges.GAIN.text}. Check both, or enter the gain."
        )
    return _derived_power(band, formulas.from_db(gain_dbi), has_aperture=False)


def _derived_power(band: BandInput, gain: float, *, has_aperture: bool) -> tuple[str, str] | None:
    if band.power_w is None and ranges.POWER.why_not(watts := flange_power_w(band, gain)):
        return power_field(band), (
            f"With this gain, that takes {watts:.3g} W at the {power_taken_at(has_aperture)}, "
            "outside 1 nW to 1 MW. Enter the total EIRP in dBW."
        )
    return None


def _roof(station: StationInput) -> Iterator[Refusal]:
    roof, center = station.roof_height_m, station.center_height_m
    if roof and center is not None and roof >= center:
        yield Refusal(
            "roof_height_m",
            f"A roof at {roof:g} m is not below the antenna’s center at {center:g} m. Both are "
            f"measured from the ground: for a center {center:g} m above the roof, enter a center "
            f"height of {roof + center:g} m.",
        )


def _scan(station: StationInput) -> Iterator[Refusal]:
    if station.max_scan_deg and station.antenna_type != "panel":
        message = "Only a flat panel scans. Leave this empty, or choose that antenna type."
        yield Refusal("max_scan_deg", message)


def _antenna(station: StationInput, aperture: Aperture) -> Iterator[Refusal]:
    if aperture.narrowest_m > aperture.widest_m:
        yield Refusal("minor_m", "The minor size is over the major size. Swap them.")
    for field, area in (
        ("feed_side_m" if station.feed_side_m else "feed_diameter_m", aperture.feed_area_m2),
        ("subreflector_diameter_m", aperture.subreflector_area_m2),
    ):
        if area and area >= aperture.area_m2:
            size = getattr(station, field)
            yield Refusal(
                field,
                f"At {size:g} m this is no smaller than the antenna. If you meant centimeters, "
                f"enter {size:g} cm.",
            )


def _arc(station: StationInput) -> Iterator[Refusal]:
    if station.arc_east_deg is not None and station.position is None:
        yield Refusal("arc_east_deg", "An arc needs coordinates. Enter them, or clear the arc.")
    for field, limit in zip(("arc_east_deg", "arc_west_deg"), arc_limits(station), strict=False):
        if limit.elevation_deg < 1:
            yield Refusal(
                field,
                f"From the station this satellite is at an elevation of {limit.elevation_deg:.2f}°,"
                " under 1°. Check E and W here and in the coordinates.",
            )


def _band(
    station: StationInput, band: BandInput, aperture: Aperture | None, refused: Set[str]
) -> tuple[str, str] | None:
    """The band's first fault, since each check relies on the earlier ones.

    `refused` names the fields of this band that are already refused.
    """
    if not station.has_aperture:
        return _wire_band(band, refused)
    if "frequency_mhz" in refused:
        return None
    if (mhz := band.frequency_mhz) < LOWEST_APERTURE_MHZ:
        advice = f"If you meant gigahertz, enter {mhz:g} GHz. " * (mhz <= 100)
        return "frequency_mhz", (
            f"{mhz:g} MHz is under 300 MHz, where the aperture method ends. {advice}For a Yagi, "
            "helix, patch or whip, choose that antenna type."
        )
    if aperture is None:
        return None
    wavelength = formulas.wavelength_m(band.frequency_mhz)
    if aperture.diameter_m < wavelength:
        return size_fields(station.shape)[0], (
            f"The antenna is smaller than one wavelength ({wavelength:.3g} m), so the aperture "
            "method does not apply. Check the diameter and the frequency."
        )
    if refused & {"wavelength_m", "gain_dbi", "efficiency"} or (refused and band.gain_is_from_eirp):
        return None
    if band.wavelength_m and not is_rounded_wavelength(band.wavelength_m, wavelength):
        return "wavelength_m", (
            f"{band.wavelength_m:g} m is more than 2% from the true wavelength, "
            f"{wavelength:.5g} m. Correct it, or leave it empty."
        )
    basis = entered_basis(station, band, aperture)
    implied = formulas.efficiency(basis.gain, aperture.area_m2, basis.wavelength_m)
    if band.gain_is_from_eirp and not _is_within(implied, LEAST_EFFICIENCY_FROM_EIRP):
        cause = "The EIRP is probably one carrier’s" if implied < 1 else "The power is too low"
        return "schedule_b_eirp_dbw", (
            f"This EIRP over the power is a gain of {formulas.to_db(basis.gain):.1f} dBi, and an "
            f"efficiency of {implied:.3g}, outside 0.4 to 1. {cause}: check both."
        )
    if band.gain_dbi is not None and not _is_within(implied, 0.1, band.gain_dbi):
        typical = formulas.to_db(formulas.gain(0.6, aperture.area_m2, wavelength))
        advice = (
            f"An antenna of this size has about {typical:.1f} dBi at this frequency: check "
            "the gain, the size and the frequency."
        )
        for factor in (0.1, 10):
            if 0.4 <= implied / factor**2 <= 0.8:
                advice += (
                    f" The gain would fit {mhz * factor:,.8g} MHz, so {mhz:,.8g} may be a slip."
                )
        return "gain_dbi", (
            f"{band.gain_dbi:g} dBi implies an efficiency of {implied:.3g}, outside 0.1 to 1. "
            + advice
        )
    if station.far_field_rule == "efficiency" and basis.efficiency <= 0.25:
        return "far_field_rule", (
            "The far-field rule η D²/λ needs an efficiency over 0.25, or the far field would start "
            "inside the near field. Use the standard rule."
        )
    return None if refused else _derived_power(band, basis.gain, has_aperture=True)


def _is_within(efficiency: float, least: float, gain_dbi: float | None = None) -> bool:
    """Whether the efficiency is from `least` to 1, allowing for the rounding of the gain."""
    is_whole = gain_dbi is not None and gain_dbi == round(gain_dbi)
    rounding = formulas.from_db(0.5 if is_whole else 0.05)
    return least / rounding <= efficiency <= rounding


def is_rounded_wavelength(given_m: float, true_m: float) -> bool:
    return abs(given_m - true_m) <= WAVELENGTH_TOLERANCE * true_m
