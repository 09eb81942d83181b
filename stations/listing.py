"""The values that the inventory searches, filters and sorts on."""

import unicodedata

from .exposure.results import StationResult
from .inputs.records import Json, Record, Values

# Upper edges in MHz, placed so that each uplink band falls under the name its users give it.
BAND_EDGES = {
    "UHF": 1_000,
    "L": 2_000,
    "S": 4_000,
    "C": 7_100,
    "X": 12_000,
    "Ku": 18_400,
    "Ka": 40_000,
    "Q/V": 75_000,
    "W": 100_000,
}
_SEARCHED = ("name", "site", "call_sign", "model", "file_number")
_SEARCH_LENGTH = 600  # PostgreSQL limits the size of an index entry


def band_name(frequency_mhz: float) -> str:
    return next((name for name, edge in BAND_EDGES.items() if frequency_mhz < edge), "W")


def fold(text: str) -> str:
    """Without case or accents. SQLite's own matching ignores case only in ASCII."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(char for char in letters if not unicodedata.combining(char))


def search_text(record: Record) -> str:
    values: Values = record.values
    return fold(" ".join(values[name] for name in _SEARCHED))[:_SEARCH_LENGTH]


def indexed_columns(result: StationResult) -> Json:
    names = dict.fromkeys(band_name(band.frequency_mhz) for band in result.bands)
    return {
        "compliant": result.compliant,
        "category": result.category,
        "band_names": f" {' '.join(names)} ",  # spaced, so that " Ku " is a whole word
        "frequency_mhz": result.bands[0].frequency_mhz,
        "diameter_m": result.aperture.diameter_m,
        "eirp_dbw": result.highest_eirp_dbw,
        "keep_out_m": result.keep_out_m["uncontrolled"],
    }
