"""The one shape of every error, and what each status means."""

from collections.abc import Iterable
from typing import Any

from django.http import JsonResponse
from pydantic import BaseModel, Field

from stations.exposure.antenna.refusals import Refusal

MAX_CAUSES = 100
MEANINGS = {
    400: "The body is not JSON.",
    401: "The token is missing, unknown or revoked, or its account is not active.",
    403: "The account’s role does not allow this.",
    404: "There is nothing at this address.",
    409: "Something that is kept depends on it.",
    412: "It has changed since the copy that If-Match names.",
    413: "The body is too large.",
    422: "A value is refused. Nothing is stored.",
    429: "The account is over its rate. Wait for the seconds in Retry-After.",
    503: "The exhibit is being made. Ask again after the seconds in Retry-After.",
}


class Cause(BaseModel):
    field: str | None = Field(description="The key or query parameter, if it is about one.")
    band: int | None = Field(description="The index in `bands`, from 0, for a band’s field.")
    message: str


class Error(BaseModel):
    detail: str = Field(description="All of it, for a person to read.")
    errors: list[Cause] = Field(description="Empty unless values were refused.")


class InvalidError(Exception):
    """Answered with 422. A refusal of no one field has an empty `field`."""

    def __init__(self, refusals: Iterable[Refusal]) -> None:
        self.refusals = list(refusals)[:MAX_CAUSES]
        super().__init__(" ".join(map(_sentence, self.refusals)))


def _sentence(refusal: Refusal) -> str:
    band = [] if refusal.band is None else [f"bands[{refusal.band}]"]
    where = ".".join(filter(None, [*band, refusal.field]))
    return f"{where}: {refusal.message}" if where else refusal.message


def error_response(status: int, detail: str, refusals: Iterable[Refusal] = ()) -> JsonResponse:
    errors = [{"field": r.field or None, "band": r.band, "message": r.message} for r in refusals]
    return JsonResponse({"detail": detail, "errors": errors}, status=status)


def answers(success: dict[int, Any], *errors: int) -> dict[int, Any]:
    """For the schema: a route's own statuses, and those that any route can give."""
    return success | dict.fromkeys(sorted({401, 413, 429, *errors}), Error)
