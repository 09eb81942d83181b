"""The site's `places` as a field: its parser, and the places in words."""

import json
from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from stations.exposure.antenna.places import Place

from .geojson import MAX_TEXT_LENGTH, places_of, read_places, stored_text
from .parsers.base import Context, ParseError, quote


@lru_cache(maxsize=8)  # a sheet repeats a site's cell for each station
def parse_places(text: str, context: Context) -> tuple[str, str]:
    """The stored form, and how it was read unless that is plain."""
    if len(text) > MAX_TEXT_LENGTH:
        raise ParseError(
            f"This has {len(text):,} characters, over {MAX_TEXT_LENGTH:,}. A site can have 50 "
            "places with 1,000 corners in all."
        )
    places, *listed = read_places(text, context)
    filled, flat = (", ".join(map(quote, names[:5])) for names in listed)
    notes = (
        filled and f"Read without the holes in {filled}: an outline covers all that is inside it.",
        flat and f"Read with {flat} on the ground. A building needs its height_m.",
    )
    return stored_text(places), " ".join(filter(None, notes))


def write_places(value: str | Mapping[str, Any]) -> str:
    """A program may give the FeatureCollection itself."""
    return value if isinstance(value, str) else json.dumps(value, default=str)


def show_places(stored: str) -> str:
    return "; ".join(place.name for place in places_of(stored))


def describe(place: Place) -> str:
    """Such as “Public outline of 4 corners, floor at 8 m”."""
    shape = f"{place.shape} of {len(place.corners)} corners" if place.shape != "point" else "point"
    if place.kind == "fence":
        return f"Fence, {shape}"
    floor = f"floor at {place.height_m:g} m" if place.height_m else "on the ground"
    return f"{place.kind.capitalize()} {shape}, {floor}"


def place_changes(before: str, after: str) -> list[tuple[str, str, str]]:
    """For each place that differs: its label, and what it was and is."""
    old, new = _by_name(before), _by_name(after)
    found = []
    for key in old | new:
        was, now = old.get(key), new.get(key)
        if was == now:
            continue
        texts = [describe(place) if place else "" for place in (was, now)]
        if was and now and was.corners != now.corners:
            texts[1] += f", {_how_moved(was, now)}"
        elif texts[0] == texts[1]:  # a fence's height, which does not count
            texts = [f"{place.height_m:g} m high" for place in (was, now) if place]
        found.append((f"Place “{key[0]}”", texts[0], texts[1]))
    return found or [("Order of the places", show_places(before), show_places(after))]


def _by_name(stored: str) -> dict[tuple[str, int], Place]:
    seen: Counter[str] = Counter()
    named = {}
    for place in places_of(stored):
        seen[place.name] += 1
        named[place.name, seen[place.name]] = place
    return named


def _how_moved(was: Place, now: Place) -> str:
    if len(was.corners) != len(now.corners):
        return "redrawn"
    from stations.exposure.antenna.plane import ELLIPSOID  # NumPy is slow to import

    pairs = zip(was.corners, now.corners, strict=True)
    meters = max(ELLIPSOID.inv(*first, *second)[2] for first, second in pairs)
    return f"moved {'by up to ' * (len(now.corners) > 1)}{meters:,.2f} m"
