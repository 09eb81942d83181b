"""The values that the inventory searches, filters and sorts on."""

import re
import unicodedata
from typing import Any

from django.db.models import Index, Q

from .exposure.station.results import StationResult
from .inputs.records import Json, Values

# Upper edges in MHz, placed so that each uplink band falls under the name its users give it.
BAND_EDGES = {
    "VHF": 300,
    "UHF": 1_000,
    "L": 2_000,
    "S": 4_000,
    "C": 7_100,
    "X": 12_000,
    "Ku": 18_400,
    "Ka": 40_000,
    "Q/V": 75_000,
    "W": 300_000,
}
_SEARCHED = ("name", "site", "call_sign", "model", "file_number", "applicant", "city")
_KEY_BYTES = 1500  # PostgreSQL limits the size of an index entry
_ACCENTS = re.compile("[\u0300-\u036f]")
# Letters that Unicode does not take apart, and marks that a keyboard lacks.
_PLAIN = str.maketrans("øłđðħıŧ’‘–—", "olddhit''--", "ʻʼ") | str.maketrans(
    {"æ": "ae", "œ": "oe", "þ": "th"}
)


def band_name(frequency_mhz: float) -> str:
    return next((name for name, edge in BAND_EDGES.items() if frequency_mhz < edge), "W")


def fold(text: str) -> str:
    """The text without case or accents, which SQLite and PostgreSQL would treat differently."""
    if text.isascii():
        return text.lower()
    # Decomposing can give capitals, as of №, and folding their case can give accents.
    letters = unicodedata.normalize("NFKD", unicodedata.normalize("NFKD", text).casefold())
    return _ACCENTS.sub("", letters).translate(_PLAIN)


def sort_key(text: str) -> bytes:
    """Puts "Site 2" before "site 10". Bytes have one order, whatever the database's collation."""

    def by_size(number: re.Match[str]) -> str:
        digits = number[0].lstrip("0")
        return f"0{chr(len(digits) + 1)}{digits}"

    natural = re.sub("[0-9]+", by_size, fold(text)).encode()
    return natural[:_KEY_BYTES] + b"\0" + text.encode()  # the text itself settles a tie


def site_keys(values: Values) -> Json:
    return {
        "sort_key": sort_key(values["site"]),
        "folded_name": fold(values["site"]),
        "search_text": fold(f"{values['site']} {values['city']}"),
    }


def station_keys(values: Values) -> Json:
    """From the values of a station and of its site."""
    return {
        "sort_key": sort_key(values["name"]),
        "call_sign_key": sort_key(values["call_sign"]),
        "search_text": fold(" ".join(filter(None, map(values.get, _SEARCHED)))),
    }


def holding(text: str) -> Q:
    """The sites or stations that have every word of the text."""
    words = fold(text).replace("\0", " ").split()
    return Q(*(Q(search_text__contains=word) for word in dict.fromkeys(words)))


class SearchIndex(Index):
    """Lets SQLite search without reading the wide rows.

    PostgreSQL refuses an index entry over 2,700 bytes, so there the text is left out.
    """

    def create_sql(self, model: Any, schema_editor: Any, using: str = "", **kwargs: Any) -> Any:
        left_out = "search_text" if schema_editor.connection.vendor == "postgresql" else ""
        fields = [each for each in self.fields if each != left_out]
        index = Index(fields=fields, name=self.name)
        return index.create_sql(model, schema_editor, using, **kwargs)


def indexed_columns(result: StationResult) -> Json:
    names = dict.fromkeys(band_name(band.frequency_mhz) for band in result.bands)
    return {
        "standing": result.standing,
        "own_standing": result.standing,
        "compliant": result.compliant,
        "category": result.category,
        "band_names": f" {' '.join(names)} ",  # spaced, so that " Ku " is a whole word
        "frequency_mhz": result.bands[0].frequency_mhz,
        "diameter_m": result.aperture.diameter_m,
        "eirp_dbw": result.highest_eirp_dbw,
        "keep_out_m": result.keep_out_m["uncontrolled"],
    }
