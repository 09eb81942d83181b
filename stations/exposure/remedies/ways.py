"""Changes that an engineer could type. Each one's text has the figures that were tried."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from stations.exposure.antenna.aperture import aperture_of
from stations.exposure.antenna.bands import power_field
from stations.exposure.antenna.clearance import mounting_of
from stations.exposure.antenna.inputs import BandInput, StationInput
from stations.exposure.antenna.look_angles import arc_above, arc_limits, minimum_elevation
from stations.exposure.rules import formulas
from stations.exposure.station.findings import rounded_up

Stations = Sequence[StationInput]
_MEASURES = {
    "signs": "posted signs",
    "label": "a warning label on the antenna",
    "access_control": "access control",
    "training": "training",
    "out_of_reach": "a mounting that is out of reach",
    "professional_install": "professional installation",
    "enclosed": "an enclosure",
    "blockage_shutoff": "a blockage shutoff",
    "shutdown": "shutdown for servicing",
    "interlock": "an interlock",
}
_POWERS = {"power_w": "a power", "schedule_b_power_w": "a Schedule B power"}


@dataclass(frozen=True)
class Way:
    text: str
    change: Callable[[StationInput], StationInput]  # made to every station
    renews_survey: bool = False
    moves: bool = False  # it changes the coordinates too, by an amount that is not known here

    def __add__(self, other: "Way") -> "Way":
        return Way(
            f"{self.text} together with {other.text}",
            lambda station: other.change(self.change(station)),
            self.renews_survey or other.renews_survey,
        )


def measure(code: str) -> Way:
    return Way(_MEASURES[code], lambda each: replace(each, measures=(*each.measures, code)))


def public_at(meters: float, stations: Stations) -> Way:
    """The text has meters and feet, each rounded up, so the shorter of the two is tried."""
    feet = math.ceil(round(meters / formulas.METERS_PER_FOOT * 10, 9)) / 10
    least = min(float(rounded_up(meters).replace(",", "")), feet * formulas.METERS_PER_FOOT)
    text = f"the public at {rounded_up(meters)} m ({feet:,.1f} ft) or more"
    return Way(
        text + " from every antenna" * (len(stations) > 1),
        lambda each: replace(each, public_distance_m=least),
    )


def envelope(stations: Stations) -> Way:
    text = "the envelope rule" + " for every antenna" * (len(stations) > 1)
    return Way(text, lambda each: replace(each, off_axis_rule="envelope"))


def datum() -> Way:
    text = "the site’s coordinates converted to NAD83, with that as their datum"
    return Way(text, lambda each: replace(each, datum="NAD83"), moves=True)


def measured(limit_mw_cm2: float) -> Way:
    level = math.floor(limit_mw_cm2 * 1000) / 1000
    return Way(
        f"a survey with a measured level of {level:g} mW/cm² or less",
        lambda each: replace(each, survey="report", survey_mw_cm2=level, survey_lapsed=False),
        renews_survey=True,
    )


def vouching() -> Way:
    text = "an engineer’s word that the lapsed survey covers the site, given after any change"
    return Way(text, lambda each: replace(each, survey_lapsed=False), renews_survey=True)


def _one_text(texts: Sequence[str], or_else: str) -> str:
    if len(set(texts)) > 1:
        return or_else
    return texts[0] + " for every antenna" * (len(texts) > 1)


def raised_to(angle: int, stations: Stations) -> Way:
    """An arc that reaches lower would still set the minimum elevation, so it is narrowed."""
    texts = [_raised(each, angle)[0] for each in stations]
    general = f"every antenna kept at {angle}° or more, by its minimum elevation and its arc"
    return Way(_one_text(texts, general), lambda each: _raised(each, angle)[1])


def _raised(station: StationInput, angle: int) -> tuple[str, StationInput]:
    if not station.has_aperture or minimum_elevation(station)[0] >= angle:
        return "", station
    words, limits, given = [], arc_limits(station), station.min_elevation_deg
    if not limits or (given is not None and given < angle):
        words.append(f"a minimum elevation of {angle}° or more")
        station = replace(station, min_elevation_deg=angle)
    if any(each.elevation_deg < angle for each in limits) and (arc := arc_above(station, angle)):
        words.append(_arc_in_words(*arc))
        station = replace(station, arc_east_deg=arc[0], arc_west_deg=arc[1])
    return " with ".join(words), station


def mounted_higher(meters: int, stations: Stations) -> Way:
    def center_m(station: StationInput) -> float:
        size = aperture_of(station).widest_m if station.has_aperture else 0.0
        return math.ceil(round(mounting_of(station, size).center_height_m * 10, 9)) / 10 + meters

    texts = [f"a center height of {center_m(each):g} m" for each in stations]
    return Way(
        _one_text(texts, f"every antenna {meters} m higher"),
        lambda each: replace(each, center_height_m=center_m(each), top_height_m=None),
    )


def arc_span_deg(station: StationInput) -> float:
    return ((station.arc_east_deg or 0) - (station.arc_west_deg or 0)) % 360


def narrowed(degrees: int, at_east: int, at_west: int, stations: Stations) -> Way:
    """Moves each end whose flag is 1 inward by this many degrees of longitude."""

    def change(station: StationInput) -> StationInput:
        if station.arc_east_deg is None or station.arc_west_deg is None:
            return station
        east = math.remainder(station.arc_east_deg - degrees * at_east, 360)
        west = math.remainder(station.arc_west_deg + degrees * at_west, 360)
        return replace(station, arc_east_deg=east, arc_west_deg=west)

    texts = [_arc_in_words(s.arc_east_deg or 0, s.arc_west_deg or 0) for s in map(change, stations)]
    ends = (
        "each end" if at_east and at_west else "its eastern end" if at_east else "its western end"
    )
    return Way(_one_text(texts, f"every arc {degrees}° shorter at {ends}"), change)


def _arc_in_words(*limits: float) -> str:
    east, west = (f"{abs(each):g}° {'W' if each < 0 else 'E'}" for each in limits)
    return f"an arc from {east} to {west}"


def lowered_to(fraction: float, stations: Stations) -> Way:
    texts = [_lowered(each, fraction)[0] for each in stations]
    if len(set(texts)) == 1:
        return Way(_one_text(texts, ""), lambda each: _lowered(each, fraction)[1])
    percent = _down(100 * fraction)
    return Way(
        f"{percent:g}% or less of every antenna’s present power",
        lambda each: _lowered(each, percent / 100, exact=True)[1],
    )


def _lowered(
    station: StationInput, fraction: float, *, exact: bool = False
) -> tuple[str, StationInput]:
    texts, bands = zip(*(_band_lowered(b, fraction, exact) for b in station.bands), strict=True)
    numbered = (f"{text} in band {number}" for number, text in enumerate(texts, 1))
    return " and ".join(numbered) if len(texts) > 1 else texts[0], replace(station, bands=bands)


def _band_lowered(band: BandInput, fraction: float, exact: bool) -> tuple[str, BandInput]:
    """Lowers the field that the band's power comes from."""
    field, eirp = power_field(band), band.schedule_b_eirp_dbw or 0
    if field not in _POWERS:
        eirp += formulas.to_db(fraction)
        eirp = eirp if exact else math.floor(eirp * 100) / 100
        return f"a Schedule B EIRP of {eirp:g} dBW or less", replace(band, schedule_b_eirp_dbw=eirp)
    was: float = getattr(band, field)
    watts = was * fraction if exact else _down(was * fraction)
    text = f"{_POWERS[field]} of {Decimal(f'{watts:.6g}'):,f} W"
    lowered = replace(band, **{field: watts})  # type: ignore[arg-type]
    if not band.gain_is_from_eirp:
        return f"{text} or less", lowered
    eirp = round(eirp + formulas.to_db(watts / was), 2)  # which keeps the gain
    return f"{text} at a Schedule B EIRP of {eirp:g} dBW", replace(
        lowered, schedule_b_eirp_dbw=eirp
    )


def _down(value: float) -> float:
    """Rounds down to three significant digits."""
    places = 2 - math.floor(math.log10(value))
    return round(math.floor(value * 10.0**places) / 10.0**places, places)
