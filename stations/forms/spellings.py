"""A number comes back as it was typed, such as 16 dBW, while that still reads as what is stored."""

from contextlib import suppress

from stations.exposure.antenna.inputs import WIRE_TYPES
from stations.exposure.rules.formulas import to_db
from stations.inputs.parsers.base import Context, ParseError
from stations.inputs.validation import Texts
from stations.inputs.vocabulary import FIELDS
from stations.models import Site, Spellings, Station

from .widgets import field_name


def context_of(texts: Texts) -> Context:
    has_aperture = texts.get("antenna_type") not in WIRE_TYPES
    return Context(state=texts.get("state", ""), has_aperture=has_aperture)


def read_alike(box: str, one: str, other: str, context: Context) -> bool:
    """Whether two texts parse to one value, as 240 cm and 2.4 do, or a default and an empty box."""
    field = FIELDS[field_name(box)]
    try:
        return one == other or bool(field.read(one, context)[0] == field.read(other, context)[0])
    except ParseError:
        return False


def spelled(texts: Texts, *spellings: Texts) -> dict[str, str]:
    """Replaces each number's text with the last of the spellings that has the same value."""
    found, context = dict(texts), context_of(texts)
    for box, text in (pair for each in spellings for pair in each.items()):
        is_number = box in texts and FIELDS[field_name(box)].is_numeric
        if is_number and read_alike(box, text, texts[box], context):
            found[box] = text
    return found


def remembered(owner: Station | Site) -> dict[str, str]:
    return dict(owner.spellings.texts) if hasattr(owner, "spellings") else {}


def guessed(texts: Texts) -> dict[str, str]:
    """Guesses how an imported number with many digits was written: in dBW, or with seconds."""
    found = {}
    for box, text in ((box, text) for box, text in texts.items() if len(text) > 11):
        if box.endswith("power_w"):
            found[box] = f"{round(to_db(float(text)), 2):g} dBW"
        elif box.endswith(("latitude", "longitude")):
            degrees, side = text.split()
            minutes, hundredths = divmod(round(float(degrees) * 360_000), 6000)
            found[box] = f"{minutes // 60} {minutes % 60} {hundredths / 100:g} {side}"
    return found


def _is_plain(box: str, text: str) -> bool:
    """Whether no other field can change its meaning, as the state does an unsigned longitude's."""
    values = set()
    for context in (Context(state="NV"), Context(has_aperture=False)):
        with suppress(ParseError):  # an unreadable text shows an error, so it cannot mislead
            values.add(FIELDS[field_name(box)].read(text, context)[0])
    return len(values) <= 1


def remember(owner: Station | Site, stored: Texts, typed: Texts) -> None:
    """`stored` is how the form would write the owner's values. Call it under the write lock."""
    best = {box: text.strip() for box, text in spelled(stored, remembered(owner), typed).items()}
    texts = {
        b: text for b, text in best.items() if text != stored[b].strip() and _is_plain(b, text)
    }
    if texts != remembered(owner):
        Spellings.objects.update_or_create({"texts": texts}, None, **{owner.kind: owner})
