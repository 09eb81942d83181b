"""From a map file to the places that it may hold."""

import html
import math
import re
from dataclasses import dataclass

from stations.exposure.antenna.places import KINDS
from stations.exposure.antenna.surroundings import FLOOR_HEIGHT_M

from . import heights
from .features import MapFile
from .geojson import PLACE_NAME_LENGTH, Feature, Part
from .parsers.base import Context, ParseError, quote
from .parsers.words import Text

MAX_FILE_BYTES = 20 * 1024 * 1024  # a KMZ may hold pictures
MAX_TEXT_BYTES = 5 * 1024 * 1024
# More than a site can have, so that the places that matter can be picked from a larger file.
MAX_CANDIDATES, MAX_CANDIDATE_CORNERS = 200, 10_000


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
    """The candidates, and notices of what is left out. Raises ParseError."""
    if len(content) > MAX_FILE_BYTES:
        raise ParseError("The file is over 20 MB. Save only the shapes near the site.")
    file = MapFile(content, MAX_TEXT_BYTES)
    every = list(file)
    features, notices = [*filter(None, map(_unless_a_result, every))], file.notices
    if len(features) < len(every):
        notices.append("Its antennas, keep-outs and contours are left out: they are not places.")
    parts = [part for feature in features for part in feature.parts]
    if not parts:
        unread = "Links to other files, pictures, tracks and 3D models are not read."
        raise ParseError(
            " ".join(["The file has no point, line or polygon.", *(notices or [unread])])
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
    if skipped:
        names = "; ".join(skipped[:10]) + f"; and {len(skipped) - 10:,} more" * (len(skipped) > 10)
        notices.append(f"Left out, since they have no point, line or polygon: {names}.")
    return candidates, notices


def _unless_a_result(feature: Feature) -> Feature | None:
    """Drops the results from a map file that RadHaz wrote, and restores its places as entered."""
    given = feature.properties
    if not ({"site", "datum"} <= given.keys() and given.get("kind") not in (None, *KINDS)):
        return feature
    name = html.unescape(str(given["place_name"])) if "place_name" in given else given.get("name")
    own = {"kind": given.get("place_kind"), "name": name}
    return Feature({**given, **own}, feature.parts) if given["kind"] == "place" else None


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


def _altitude(feature: Feature, mode: str) -> float | None:
    """The KML reader stores it under its mode. Another file may have any value of that name."""
    altitude = feature.properties.get(mode)
    return altitude if isinstance(altitude, float) and math.isfinite(altitude) else None


def _height(feature: Feature, ground_m: float | None) -> tuple[str, str]:
    given = feature.properties
    if given.get("height_m") not in (None, ""):
        return Text(200)(str(given["height_m"])[:40], Context()), ""
    names = heights.height_names(given)
    for name in sorted(names, key=lambda n: (heights.is_average(n), not heights.unit_of(n))):
        if heights.height_m(given[name], unit := heights.unit_of(name) or "m"):
            is_bare = heights.number_of(given[name]) is not None
            text = Text(200)(str(given[name])[:40], Context()) + " ft" * (is_bare and unit == "ft")
            check = " Check the unit." * (is_bare and not heights.unit_of(name))
            return text, f"The height is its {quote(name)}.{check}"
    for name in heights.floor_names(given):
        if count := heights.floor_count(given[name]):
            note = f"The height is its roof’s: {count:g} floors of {FLOOR_HEIGHT_M:g} m."
            return f"{count * FLOOR_HEIGHT_M:g}", note
    if above := _altitude(feature, "relativeToGround"):
        return f"{above:.6g}", "The height is its altitude above the ground."
    if (altitude := _altitude(feature, "absolute")) is None:
        is_unknown = any(given[name] for name in names)
        return "", "The file says that its height is not known. Enter it." * is_unknown
    if ground_m is None:
        return "", (
            f"It is {altitude:,.6g} m above sea level, and the site has no ground elevation. "
            "Enter its height."
        )
    return f"{altitude - ground_m:.1f}", "The height is its altitude less the site’s elevation."
