import logging
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.urls import Resolver404, resolve
from django.utils.deprecation import MiddlewareMixin

from stations.inputs.vocabulary import FIELDS
from stations.saving import effects
from stations.sheets.cells import MAX_FILE_BYTES
from stations.surroundings.limits import MOST_BUILDING_BYTES, MOST_RASTER_BYTES

from . import unsaved

logger = logging.getLogger(__name__)

Handler = Callable[[HttpRequest], HttpResponse]

_CHUNK = 1024 * 1024
_FILE_ROUTES = (
    "import",
    "audit",
    "places-upload",
    "station-content",
    "site-content",
    "letterhead-new",
    "letterhead",
    "preparer",
)
_LARGE_FILE_ROUTES = {
    "terrain": MOST_RASTER_BYTES,
    "backdrop": MOST_RASTER_BYTES,
    "buildings": MOST_BUILDING_BYTES,
}


def _file_bytes(request: HttpRequest) -> int:
    """The bytes of files that the request may upload. Large ones need the right to edit sites."""
    try:
        route = resolve(request.path_info).url_name if request.method == "POST" else ""
    except Resolver404:
        return 0
    if route in _LARGE_FILE_ROUTES:
        is_allowed = request.user.has_perm("stations.change_site")
        return _LARGE_FILE_ROUTES[route] if is_allowed else MAX_FILE_BYTES
    return MAX_FILE_BYTES if route in _FILE_ROUTES else 0


def limit_requests(get_response: Handler) -> Handler:
    """Django limits form data but not uploads, and explains neither to the user."""

    def middleware(request: HttpRequest) -> HttpResponse:
        declared = request.META.get("CONTENT_LENGTH") or "0"
        limit = settings.DATA_UPLOAD_MAX_MEMORY_SIZE
        if not (
            declared.isdecimal()
            and (over := int(declared) - limit) > 0
            and over > _file_bytes(request)
        ):
            return get_response(request)
        # A browser that is cut off while sending shows no page, so first read up to 100 MB.
        for _ in range(100):
            if not request.read(_CHUNK):
                break
        return HttpResponse(render_to_string("413.html"), status=413)

    return middleware


def tell_effects(get_response: Handler) -> Handler:
    """After any save, tells the user what it did to the site's survey and other stations."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.method != "POST":
            return get_response(request)
        with effects.collecting() as found:
            response = get_response(request)
        if response.status_code == 302 and found.site_ids:
            for sentence in found.sentences:
                messages.warning(request, sentence)
        return response

    return middleware


class InvalidStationMiddleware(MiddlewareMixin):
    """Explains a stored value that stops a save, as it can once a release has made it invalid."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, ValidationError) or request.method != "POST":
            return None
        logger.warning("An invalid value stopped a save", exc_info=error)
        by_field = getattr(error, "message_dict", {"": error.messages})
        refusals = [
            f"{FIELDS[name].label}: {message}" if name in FIELDS else message
            for name, each in by_field.items()
            for message in each
        ]
        return render(request, "409.html", {"refusals": refusals}, status=409)


class SignInRequiredMiddleware(LoginRequiredMiddleware):
    def handle_no_permission(self, request: HttpRequest, view_func: Any) -> Any:
        if "HX-Request" in request.headers:
            # A redirect would put the sign-in page inside the form, or lose what was typed.
            return HttpResponse(render_to_string("radhaz/accounts/signed_out.html"), status=401)
        return unsaved.signed_out(request) or super().handle_no_permission(request, view_func)
