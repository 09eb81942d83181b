"""What changed between two sets of inputs: for history, import previews and revisions."""

from dataclasses import dataclass
from itertools import zip_longest

from .fields import Field
from .place_field import place_changes
from .records import Values
from .surroundings import surroundings_changes
from .vocabulary import BAND_NAMES, FIELDS, SITE_NAMES, STATION_NAMES


@dataclass(frozen=True)
class Difference:
    label: str
    before: str
    after: str


def field_differences(
    before: Values, after: Values, names: tuple[str, ...], prefix: str = ""
) -> list[Difference]:
    found = []
    for name in names:
        field = FIELDS[name]
        # Stored inputs outlive releases, so they may lack a field that was added since.
        old, new = before.get(name, field.default), after.get(name, field.default)
        if old != new and field.is_places:
            found += [Difference(*change) for change in place_changes(old, new)]
        elif old != new:
            found.append(Difference(prefix + field.label, *_shown(field, old, new)))
    if names[: len(SITE_NAMES)] == SITE_NAMES:
        changes = surroundings_changes(*(each.get("surroundings", "") for each in (before, after)))
        found += [Difference(*change) for change in changes]
    return found


def _shown(field: Field, *values: object) -> list[str]:
    """Rounded, unless the digits that are dropped are all that differs."""
    brief = [field.show(field.rounded(value)) for value in values]
    return brief if len(set(brief)) == len(brief) else [field.show(value) for value in values]


def differences(
    before: Values, after: Values, names: tuple[str, ...] = SITE_NAMES + STATION_NAMES
) -> list[Difference]:
    """Both are a station's inputs, as Record.as_json() gives them."""
    found = field_differences(before, after, names)
    pairs = zip_longest(before.get("bands", ()), after.get("bands", ()))
    for number, (old, new) in enumerate(pairs, 1):
        if old and new:
            found += field_differences(old, new, BAND_NAMES, f"Band {number}: ")
        else:
            found.append(Difference(f"Band {number}", _describe_band(old), _describe_band(new)))
    return found


def _describe_band(band: Values | None) -> str:
    given = field_differences({}, band or {}, BAND_NAMES)
    return ", ".join(f"{each.label} {each.after}" for each in given)
