"""What a route asks of its caller: a role, and a copy that is not stale."""

from typing import Any

from django.http import HttpRequest
from ninja.errors import AuthorizationError, HttpError
from ninja.security import HttpBearer

from stations.saving.conflicts import is_outdated

# For a route's `openapi_extra`.
IF_MATCH = {
    "parameters": [
        {
            "in": "header",
            "name": "If-Match",
            "description": "The ETag of your copy. If that is stale, nothing is done.",
            "schema": {"type": "string"},
        }
    ]
}


class Token(HttpBearer):
    """Checks the permission before the body is parsed. radhaz/api/root.py sets `request.user`."""

    def __init__(self, permission: str = "") -> None:
        super().__init__()
        self.permission = permission

    def authenticate(self, request: HttpRequest, token: str) -> Any:
        if self.permission and not request.user.has_perm(self.permission):
            who = "an admin" if ".delete_" in self.permission else "an engineer or an admin"
            raise AuthorizationError(message=f"Only {who} may do this.")
        return request.user if request.user.is_authenticated else None


def refuse_stale(request: HttpRequest, fingerprint: str) -> None:
    if (header := request.headers.get("If-Match")) is None:
        return
    # A proxy that compresses an answer marks its ETag as weak.
    tags = {tag.strip().removeprefix("W/").strip('"') for tag in header.split(",")}
    if all(is_outdated(tag, "*", fingerprint) for tag in tags):
        raise HttpError(412, "This has changed since you read it. Get it again, for its new ETag.")
