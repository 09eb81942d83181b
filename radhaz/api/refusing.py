"""Reading a body as JSON, and answering in the product's words when a request is refused."""

import json
from collections import Counter
from difflib import get_close_matches
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from ninja import NinjaAPI
from ninja.errors import HttpError, ValidationError
from ninja.parser import Parser

from stations.api.errors import MAX_CAUSES, MEANINGS, InvalidError, error_response
from stations.exposure.antenna.refusals import MAX_BANDS, Refusal
from stations.inputs.vocabulary import BAND_NAMES, FIELDS
from stations.services import KeptError

_MESSAGES = {
    "missing": "Send a JSON object as the body, with its Content-Length.",
    "model_type": "Send a JSON object.",
    "model_attributes_type": "Send a JSON object.",
    "list_type": "Send an array of objects, one for each band.",
    "too_long": f"A station can have {MAX_BANDS} bands at most.",
    "int_parsing": "Give a whole number.",
    "less_than_equal": "This can be {le:,} at most.",
    "greater_than_equal": "This must be {ge} or more.",
    "value_error": "{error}",
}


class StrictParser(Parser):
    def parse_body(self, request: HttpRequest) -> Any:
        return json.loads(request.body, object_pairs_hook=_without_repeats)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON leaves open which of two values for a key counts."""
    if len(unique := dict(pairs)) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise InvalidError([Refusal(ascii(key[:60])[1:-1], "Give this key once.")])
    return unique


def _refusal(error: dict[str, Any]) -> Refusal:
    path, band = list(error["loc"][2:] or error["loc"][1:]), None
    if error["loc"][0] == "body" and len(error["loc"]) <= 2:
        path = [""]
    elif path[0] == "bands" and len(path) > 1:
        band, path = path[1], path[2:] or [""]
    name = str(path[0])[:60]
    if error["type"] == "extra_forbidden":
        return Refusal(name, _unknown(name, in_band=band is not None), band)
    wording = _MESSAGES.get(error["type"])
    message = wording.format(**error.get("ctx", {})) if wording else f"{error['msg']}."
    return Refusal(name, message, band)


def _unknown(name: str, *, in_band: bool) -> str:
    if name in FIELDS:
        home = "a band, in `bands`" if name in BAND_NAMES else "a station"
        return f"This is a field of {home}."
    known = [each for each in FIELDS if (each in BAND_NAMES) == in_band]
    close = get_close_matches(name, known, 1)
    return "There is no such field." + (f" Did you mean {close[0]}?" if close else "")


def _invalid(request: HttpRequest, error: Any) -> HttpResponse:
    if isinstance(error, ValidationError):
        error = InvalidError(map(_refusal, error.errors[:MAX_CAUSES]))
    return error_response(422, str(error), error.refusals)


def _refused(request: HttpRequest, error: Any) -> HttpResponse:
    cause = error.__cause__  # of a body that could not be parsed
    if isinstance(cause, InvalidError):
        return _invalid(request, cause)
    if isinstance(cause, json.JSONDecodeError):
        where = f"line {cause.lineno:,}, character {cause.colno:,}"
        return error_response(400, f"The body is not JSON: it breaks off at {where}.")
    if cause:
        return error_response(400, "The body is not JSON in UTF-8, or is nested too deeply.")
    return error_response(error.status_code, str(error))


def answer_refusals(api: NinjaAPI) -> None:
    api.add_exception_handler(ValidationError, _invalid)
    api.add_exception_handler(InvalidError, _invalid)
    api.add_exception_handler(HttpError, _refused)
    api.add_exception_handler(Http404, lambda request, error: error_response(404, MEANINGS[404]))
    api.add_exception_handler(KeptError, lambda request, error: error_response(409, str(error)))
