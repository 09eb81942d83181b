from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.cache import add_never_cache_headers

from stations.api.errors import error_response

Handler = Callable[[HttpRequest], HttpResponse]


def _detail(response: HttpResponse) -> str:
    return {
        400: "The request cannot be read, or is for a host name that this server does not have.",
        405: f"This address takes only {response.get('Allow')}.",
        413: f"A body can have {settings.DATA_UPLOAD_MAX_MEMORY_SIZE:,} bytes at most.",
        500: "The server failed. Its log says why.",
    }.get(response.status_code, f"{response.reason_phrase}.")


def json_errors(get_response: Handler) -> Handler:
    """Under /api/, what Django or other middleware refuses is JSON too."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if not request.path_info.startswith("/api/"):
            return response
        if response.status_code >= 400 and "json" not in response.get("Content-Type", ""):
            response.content = error_response(response.status_code, _detail(response)).content
            response["Content-Type"] = "application/json"
            response["Content-Length"] = len(response.content)
        add_never_cache_headers(response)
        return response

    return middleware
