"""A field of the vocabulary in JSON: its types, its description, and the text for its parser."""

import json
import math
import re
from typing import Any

from stations.inputs.fields import Field
from stations.inputs.parsers.numbers import Exact
from stations.inputs.parsers.quantities import OPTIONAL_SIZE
from stations.inputs.parsers.words import Choice, Codes, YesNo
from stations.inputs.records import Json, Values
from stations.inputs.vocabulary import FIELDS

_NOT_TEXT = re.compile("[\x00\ud800-\udfff]")
_JSON_TYPES = {
    type(None): "null",
    bool: "boolean",
    int: "number",
    float: "number",
    str: "string",
    list: "array",
    dict: "object",
}
_IN_WORDS = {"boolean": "true or false", "array": "an array", "object": "an object"}


def json_type(field: Field) -> str:
    """The JSON type that the API returns for the field. It also accepts a string or null."""
    if field.is_places:
        return "object"
    if isinstance(field.parser, YesNo):
        return "boolean"
    return "number" if field.is_numeric or isinstance(field.default, int) else "string"


def description(field: Field) -> str:
    unit = {"°": "degrees"}.get(field.unit, field.unit)
    parts = [f"{field.label}, in {unit}." if unit else f"{field.label}."]
    if field.unit == "°" and field.writer:
        parts.append("South and west are negative.")
    if isinstance(field.parser, Choice | Codes):
        codes = ", ".join(f"`{code}`" for code in field.parser.labels)
        parts.append(f"{'One' if isinstance(field.parser, Choice) else 'Any'} of {codes}.")
    more = re.sub(r" ?See \[.*", "", field.more)  # a link into the manual
    return " ".join(filter(None, [*parts, field.hint, more]))


def checked(field: Field, value: Any) -> Any:
    """Refuses what is wrong as JSON, with a ValueError. The parsers judge the rest."""
    given, own = _JSON_TYPES[type(value)], json_type(field)
    if given not in (own, "string", "null"):
        wanted = " or ".join(dict.fromkeys(_in_words(each) for each in (own, "string")))
        raise ValueError(f"This is {_in_words(given)}. Send {wanted}.")
    _check_leaves(value)
    # A parser would guess at the unit of a number that is out of range.
    is_none = value == 0 and field.parser is OPTIONAL_SIZE
    if given == "number" and not is_none and (message := field.why_out_of_range(value)):
        raise ValueError(message)
    return value


def _in_words(json_type: str) -> str:
    return _IN_WORDS.get(json_type, f"a {json_type}")


def _check_leaves(value: Any) -> None:
    level = [value]
    for _ in range(20):
        for each in level:
            if isinstance(each, str) and _NOT_TEXT.search(each):
                raise ValueError("This holds a NUL or a lone surrogate, which is not text.")
            if isinstance(each, int | float) and not (abs(each) < 1e100 and math.isfinite(each)):
                raise ValueError("This holds NaN, infinity or a number too large to be right.")
        inside = [part for each in level if isinstance(each, list | dict) for part in each]
        level = inside + [p for each in level if isinstance(each, dict) for p in each.values()]
        if not level:
            return
    raise ValueError("This is nested too deeply to be GeoJSON.")


def texts_of(given: Values) -> dict[str, str]:
    """What a person would type for these checked values. Null is an empty box."""
    return {name: _text(FIELDS[name], value) for name, value in given.items()}


def _text(field: Field, value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, dict):
        return json.dumps(value, ensure_ascii=False)
    return Exact(field.write(value))


def json_of(values: Values) -> Json:
    places = values.get("places")
    fields = {name: value for name, value in values.items() if name != "surroundings"}
    return {**fields, "places": json.loads(places) if places else None}
