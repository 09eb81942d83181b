"""The everyday words for each field, in any order and however they are shortened."""

import re
from functools import lru_cache

from stations.inputs.vocabulary import FIELDS

TRANSMIT, RECEIVE = "tx", "rx"

_SPELLINGS = {
    TRANSMIT: "transmit transmitting transmitted transmission xmit xmt uplink ul transmint "
    "transmits sends",
    RECEIVE: "receive receiving received receiver reception rcv recv downlink dl lna lnb lnc tvro "
    "recieve receives",
    "antenna": "ant antennas dish aerial",
    "diameter": "dia diam ø",
    "frequency": "freq frequencies frq",
    "power": "pwr",
    "amplifier": "hpa hpas buc bucs amplifiers transmitters "
    "sspa sspb twta twt pa amp transmitter xmtr klystron kpa",
    "output": "out",
    "efficiency": "eff effic η",
    "latitude": "lat",
    "longitude": "lon long lng",
    "elevation": "elev el",
    "height": "ht hgt",
    "center": "centre centerline centreline ctr cl",
    "loss": "losses attenuation",
    "waveguide": "wg",
    "min": "minimum lowest",
    "max": "maximum",
    "number": "no nr num",
    "quantity": "qty qnty count",
    "band": "bands",
    "limit": "limits",
    "angle": "angles",
    "all": "al",
    "total": "aggregate",
    "eirp": "erip",
    "coordinates": "coords coord",
    "id": "identifier designation designator tag",
    "manufacturer": "mfr mfg make maker",
    "amsl": "msl asl",
    "license": "licence lic",
    "east": "eastern",
    "west": "western",
    "carriers": "cxrs",
}
_WORDS = {word: usual for usual, words in _SPELLINGS.items() for word in words.split()}
_PHRASES = {
    r"\b(up|down|wave|sub|center|centre|call|feed|mid) "
    r"(link|guide|reflector|line|sign|horn|band)\b": (r"\1\2"),
    r"\babove (mean )?sea level\b": "amsl",
    r"\babove (the )?(ground|grade)( level)?\b": "agl",
    r"\b(per|each) (carrier|cxr)\b|\bon axis\b|\b(l|s|c|x|k|ku|ka|q|v|uhf|vhf) band\b": "",
    r"\b(gain|wavelength) at (the )?(frequency|earth (site|station))\b": r"\1",
    r"\b([ud]) (l)\b": r"\1\2",
    r"\bw g\b": "wg",
    r"\bc l\b": "center",
    r"\b(lat|long?)(deg|min|sec|dir|hem)\b": r"\1 \2",
    r"\bearth station\b": "station",
    r"\b(number|no|nr|num) (of )?(antennas|dishes|terminals|units|stations)\b": "quantity",
    r"\b(transmitter|xmtr) (?=freq)": "",
}
# These say nothing of which field it is.
_IDLE = {TRANSMIT, "of", "the", "at", "to", "into", "max", "nominal", "rated", "value", "rf"}
_IDLE |= {"ku", "ka", "operating", "midband", "isotropic"}
# These are dropped one by one, until the remaining words match an alias.
_BACKGROUND = ("antenna", "station", "site", "main", "reflector")

# What a heading can mean besides a field. The other columns, or its cells, decide which it is.
FLANGE_POWER, TOTAL_POWER, LOWER_FREQUENCY = "flange power", "total power", "lower frequency"
LICENSED_POWER, LICENSED_EIRP, LICENSED_ARC = "licensed power", "licensed EIRP", "licensed arc"
COORDINATES, ARC, CARRIER_NUMBER, ARC_ELEVATION = "position", "arc", "carrier", "arc’s elevation"
_ALIASES = {
    "site": "location, teleport, facility, gateway, location name, teleport name, facility name, "
    "site id, site location, gateway name, station site, station location, site code",
    "name": "antenna, antenna id, antenna name, antenna number, station, station id, id, terminal, "
    "terminal id, terminal name, station name, station number, antenna ref, asset id, "
    "associated antenna",
    "street": "street address",
    "city": "town",
    "latitude": "latitude d, latitude deg",
    "longitude": "longitude d, longitude deg",
    "state": "state territory, st",
    "ground_elevation_m": "site elevation, elevation amsl, ground elevation amsl, altitude, "
    "ground level, ground height amsl, altitude amsl",
    "diameter_m": "size, aperture, aperture diameter, aperture size",
    "major_m": "major axis, major diameter, major dimension, major axis diameter",
    "minor_m": "minor axis, minor diameter, minor dimension, minor axis diameter",
    "shape": "aperture shape",
    "center_height_m": "center height agl, center agl, radiation center, radiation center height, "
    "rad center, radiation center agl",
    "top_height_m": "top height agl, max height agl, max height, above ground level",
    "max_scan_deg": "max scan angle, scan angle",
    "power_control_db": "uplink power control, upc, upc range, power control range",
    "roof_height_m": "rooftop height, roof height agl, building height agl",
    "antenna_type": "type",
    "model": "model number",
    "feed_diameter_m": "feedhorn diameter, horn diameter, feed size, feed aperture diameter, "
    "feed flange diameter, feed aperture",
    "subreflector_diameter_m": "subreflector, subreflector size, sub diameter",
    "min_elevation_deg": "min elevation angle, elevation angle, min look angle",
    ARC_ELEVATION: "elevation angle east limit, elevation angle west limit, elevation east limit, "
    "elevation west limit, elevation angle east, elevation angle west, "
    "corresponding elevation angle",
    COORDINATES: "coordinates, geographic coordinates, gps, gps coordinates, gps position",
    ARC: "arc, satellite arc, satellite arc range, orbital arc",
    LICENSED_ARC: "range of satellite arc east west limit, satellite arc east west limit, "
    "range of satellite arc e w limit",
    "arc_east_deg": "east arc, east limit, satellite arc east limit",
    "arc_west_deg": "west arc, west limit, satellite arc west limit",
    "object_height_m": "obstacle height, obstruction height, object height be cleared, "
    "object height be cleared by main beam",
    "applicant": "licensee, applicant name",
    "call_sign": "callsign, fcc callsign",
    "license_expires": "expires, expiry, expiration, expiry date, expiration date, expire date, "
    "exp date, expires on, license expiry, license expiration, license expiry date, "
    "license expiration date, license exp, license exp date, license end date, "
    "license expires on, fcc license expiration, fcc expiration date, authorization expires, "
    "authorization expiration date",
    "file_number": "fcc file number",
    "frequency_mhz": "center frequency, carrier frequency, frequency range, frequency band, "
    "operation frequency, frequency high, frequency upper, frequency end, frequency stop",
    LOWER_FREQUENCY: "frequency low, frequency lower, frequency min, frequency start, "
    "frequency from",
    "gain_dbi": "peak gain, boresight gain, main beam gain",
    "efficiency": "aperture efficiency, efficiency factor",
    "power_w": "amplifier, amplifier power, amplifier output, amplifier output power, "
    "output power, amplifier size, amplifier rating, carrier power, power level, "
    "amplifier power rating",
    FLANGE_POWER: "input power, feed power, feed input power, total input power",
    LICENSED_POWER: "total input power at flange",
    TOTAL_POWER: "total power, total output power, total amplifier power",
    "line_loss_db": "waveguide loss, feed loss, feedline loss, feeder loss, cable loss, ifl loss, "
    "coax loss, insertion loss, output loss, feed system loss, waveguide feed loss, loss, "
    "post amplifier loss, loss between amplifier and feed, loss amplifier to feed, "
    "loss amplifier to flange, loss amplifier to antenna",
    "carriers": "number carriers, carriers quantity, carrier quantity",
    CARRIER_NUMBER: "carrier number, carrier",
    "quantity": "quantity, quantity of antennas, terminal quantity",
    "duty_cycle": "duty, duty factor",
    "schedule_b_eirp_dbw": "eirp, total eirp, erp, total erp, erp power, effective radiated power",
    LICENSED_EIRP: "total eirp all carriers, total eirp for all carriers, "
    "total output eirp for all carriers",
    "eirp_per_carrier": "carrier eirp",
}
_OF_A_FLANGE_POWER = {"power", "flange", "antenna", "feed", "input", "output", "total"}
_OF_A_FLANGE_POWER |= {"amplifier", "carrier"}
# Headings whose field only their unit can decide.
BY_UNIT: dict[tuple[str, ...], tuple[str, ...]] = {
    ("elevation",): ("ground_elevation_m", "min_elevation_deg"),
    ("antenna",): ("diameter_m",),
    ("reflector",): ("diameter_m",),
    ("output",): ("power_w",),
    ("band",): ("frequency_mhz",),
    (): ("frequency_mhz", "power_w"),  # as “Uplink (MHz)”
}
# Headings that are too ambiguous to be taken for the field, so it is only suggested.
_PERHAPS = {
    "center_height_m": "height, height agl, mounting height",
    "line_loss_db": "total loss, system loss",
    "ground_elevation_m": "elevation",
}
# Schedule B's headings, for a table that has only their numbers.
_NUMBERED = {
    "28": "Antenna ID",
    "29": "Quantity",
    "30": "Manufacturer",
    "31": "Model",
    "32": "Antenna size",
    "33/34": "Diameter minor/major",
    "35": "Above ground level",
    "37": "Building height above ground level",
    "38": "Total input power at antenna flange",
    "40": "Total EIRP for all carriers",
    "41/42": "Antenna gain transmit and/or receive",
    "43/44": "Frequency bands",
    "45": "T/R mode",
    "48": "EIRP per carrier",
    "54/55": "Range of satellite arc eastern/western limit",
    "57": "Elevation angle eastern limit",
    "59": "Elevation angle western limit",
}
_NUMBER = re.compile(r"E([0-9]{1,2}(?:/[0-9]{1,2})?)(?:[.:)]\s*|\s+|$)")

Words = tuple[str, ...]


def unnumbered(heading: str) -> str:
    """Without Schedule B's item number, as in “E29. Quantity”."""
    found = _NUMBER.match(heading)
    return heading[found.end() :] or _NUMBERED.get(found[1], "") if found else heading


@lru_cache(maxsize=1024)  # many rules ask about the same heading
def words_of(text: str) -> Words:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text).replace("#", " number ")
    spaced = " ".join(re.findall(r"[^\W_]+", spaced.casefold()))
    for pattern, joined in _PHRASES.items():
        spaced = re.sub(pattern, joined, spaced)
    return tuple(_WORDS.get(word, word) for word in spaced.split())


def key_of(text: str) -> Words:
    return tuple(sorted(set(words_of(text)) - _IDLE))


def direction_of(text: str) -> str:
    """TRANSMIT, RECEIVE, both with a space between, or nothing."""
    return " ".join(each for each in (TRANSMIT, RECEIVE) if each in words_of(text[:100]))


def _keyed(phrases: dict[str, str]) -> dict[Words, str]:
    return {key_of(each): name for name, listed in phrases.items() for each in listed.split(",")}


_KEYS = {key_of(field.label): field.name for field in FIELDS.values()} | _keyed(_ALIASES)
# “Antenna latitude” alone is the field's label. With more words, it is just the latitude.
_KEYS = {key: name for key, name in _KEYS.items() if not name.startswith("station_")}
_KEYS[key_of("site name")] = "site"
_PERHAPS_KEYS = _keyed(_PERHAPS)


def _find(key: Words, table: dict[Words, str]) -> str | None:
    for word in _BACKGROUND:
        if key in table:
            break
        key = tuple(each for each in key if each != word)
    return table.get(key)


def alias(text: str) -> str | None:
    """A field's name, or one of the constants above."""
    key = key_of(text)
    found = _find(key, _KEYS)
    if not found and {"power", "flange"} <= set(key) <= _OF_A_FLANGE_POWER:
        return FLANGE_POWER
    if found == "schedule_b_eirp_dbw" and re.search("carrier|cxr", text, re.I):
        return "eirp_per_carrier"
    # A height without “max” or “top” may be the center's.
    if found == "top_height_m" and "height" in key and not {"max", "top"} & set(words_of(text)):
        return None
    # “Site power” is the mains supply, and a site's size or type is not the antenna's.
    if "site" in key and found in ("power_w", "diameter_m", "antenna_type"):
        return None
    return None if "station" in key and found == "antenna_type" else found


def perhaps(text: str) -> str | None:
    return _find(key_of(text), _PERHAPS_KEYS)
