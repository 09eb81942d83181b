"""From a KML, KMZ or GeoJSON file to the places that it may hold. The content decides which."""

import codecs
import io
import math
import re
import zipfile
import zlib
from contextlib import suppress
from dataclasses import dataclass

from stations.exposure.antenna.places import KINDS

from .geojson import PLACE_NAME_LENGTH, Feature, Part, read_features
from .kml import read_placemarks
from .parsers.base import Context, ParseError, quote
from .parsers.words import Text

MAX_FILE_BYTES = 20 * 1024 * 1024  # a KMZ may hold pictures
MAX_TEXT_BYTES = 5 * 1024 * 1024
# More than a site can have, so that the places that matter can be picked from a larger file.
MAX_CANDIDATES, MAX_CANDIDATE_CORNERS = 200, 10_000
_TOO_LARGE = "The file holds over 5 MB of shapes. Save only those near the site."


@dataclass(frozen=True)
class Candidate:
    """A shape of the file, with what the preview's boxes start from."""

    part: Part
    name: str
    kind: str
    height: str
    notes: tuple[str, ...]
    is_wanted: bool


def read_map_file(
    content: bytes, ground_elevation_m: float | None = None
) -> tuple[list[Candidate], list[str]]:
    """The candidates, and the names of what has no shape that can be read. Raises ParseError."""
    if len(content) > MAX_FILE_BYTES:
        raise ParseError("The file is over 20 MB. Save only the shapes near the site.")
    documents = _unpacked(content) if content.startswith(b"PK\x03\x04") else [content]
    features = [feature for document in documents for feature in _features(document)]
    parts = [part for feature in features for part in feature.parts]
    if not parts:
        raise ParseError(
            "The file has no point, line or polygon. Links to other files, pictures, tracks and "
            "3D models are not read."
        )
    corners = sum(len(part.corners) for part in parts)
    if len(parts) > MAX_CANDIDATES or corners > MAX_CANDIDATE_CORNERS:
        raise ParseError(
            f"The file has {len(parts):,} shapes with {corners:,} corners, and a site can have 50 "
            "places with 1,000. Save only those near the site, and simplify them."
        )
    candidates, skipped = [], []
    for number, feature in enumerate(features, 1):
        name = feature.name(number)[:PLACE_NAME_LENGTH]
        skipped += [] if feature.parts else [name]
        candidates += _candidates(feature, name, ground_elevation_m)
    return candidates, skipped


def _unpacked(content: bytes) -> list[bytes]:
    """Every KML in it: GDAL puts each layer in a file of its own, beside doc.kml."""
    documents: list[bytes] = []
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            names = (each for each in archive.infolist() if "__MACOSX/" not in each.filename)
            members = [each for each in names if each.filename.lower().endswith(".kml")]
            if len(members) > MAX_CANDIDATES or sum(m.file_size for m in members) > MAX_TEXT_BYTES:
                raise ParseError(_TOO_LARGE)
            for member in members:
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise zipfile.BadZipFile  # the others unpack without a bound
                with archive.open(member) as file:  # no further than the size that it states
                    documents.append(file.read(member.file_size))
    except ParseError:
        raise
    except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError, ValueError, OverflowError):
        raise ParseError("This KMZ is damaged or has a password. Save it again as KML.") from None
    if not documents:
        raise ParseError(
            "This archive has no KML in it. From QGIS, export the layer as GeoJSON or KML."
        )
    return documents


def _features(content: bytes) -> list[Feature]:
    if len(content) > MAX_TEXT_BYTES:
        raise ParseError(_TOO_LARGE)
    text = _decoded(content).strip("\ufeff\0\x1a \t\r\n")
    if text.startswith("<"):
        return read_placemarks(text)
    if text.startswith("{"):
        return read_features(text)
    raise ParseError("This is not KML, KMZ or GeoJSON." if text else "The file is empty.")


def _decoded(content: bytes) -> str:
    """A wrong guess can only misspell a name, which the preview shows."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']([\w-]+)""", content[:200])
    for encoding in ("utf-8", declared[1].decode() if declared else "cp1252"):
        with suppress(ValueError, LookupError):
            return content.decode(encoding).encode().decode()  # which no half character passes
    return content.decode(errors="replace")


def _candidates(feature: Feature, name: str, ground_m: float | None) -> list[Candidate]:
    # A polygon shows no name in Google Earth, so programs pair it with a point that does.
    is_labeled = len(feature.parts) == 2 and [p.shape for p in feature.parts].count("point") == 1
    height, height_note = _height(feature, ground_m)
    found = []
    for numbered, part in feature.named_parts(name):
        if is_labeled and part.shape == "point":
            note = "Taken for the label of a shape, and left out."
            found.append(Candidate(part, numbered, KINDS[0], height, (note,), is_wanted=False))
            continue
        kind, kind_note = _kind(feature, name, part)
        notes = [kind_note, height_note * (kind != "fence")]
        if part.has_holes:
            notes.append("Its holes are filled: an outline covers all that is inside it.")
        if part.shape == "line" and part.corners[0] == part.corners[-1] and kind != "fence":
            notes.append("This is a closed line, so what is inside it is not covered.")
        label = name if is_labeled else numbered
        found.append(Candidate(part, label, kind, height, tuple(filter(None, notes)), True))
    return found


def _kind(feature: Feature, name: str, part: Part) -> tuple[str, str]:
    given = str(feature.properties.get("kind") or "").strip()
    if given.casefold() in KINDS:
        return given.casefold(), ""
    if len(part.corners) > 2 and re.fullmatch(r"(\w+ )?(fence|perimeter)( ?line)?", name.lower()):
        return "fence", "Taken for the fence, by its name."
    return KINDS[0], f"Its kind, {quote(given)}, is taken as public." if given else ""


def _height(feature: Feature, ground_m: float | None) -> tuple[str, str]:
    given = feature.properties
    for key, note in (("height_m", ""), ("height", "The height is its “height”. Check the unit.")):
        if given.get(key) not in (None, ""):
            return Text(200)(str(given[key])[:40], Context()), note
    if (above := given.get("relativeToGround")) and math.isfinite(above):
        return f"{above:.6g}", "The height is its altitude above the ground."
    if (altitude := given.get("absolute")) is None or not math.isfinite(altitude):
        return "", ""
    if ground_m is None:
        return "", (
            f"It is {altitude:,.6g} m above sea level, and the site has no ground elevation. "
            "Enter its height."
        )
    return f"{altitude - ground_m:.1f}", "The height is its altitude less the site’s elevation."
