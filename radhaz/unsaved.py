"""Gives a form back to its sender when it could not be taken in.

The page that does so carries all of the form, ready to be sent again. Nothing is stored on the
server, so it works with the disk full, and no other browser can come by it. Any form gets this.
"""

import errno
import re
import sys
from dataclasses import dataclass
from typing import Any, Self

import msgspec
from django.contrib.auth.views import LoginView
from django.core.exceptions import SuspiciousOperation
from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.http.multipartparser import MultiPartParserError
from django.middleware.csrf import get_token
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django.utils.http import url_has_allowed_host_and_scheme
from django.views import csrf, defaults

from stations.forms.widgets import BAND_BOX
from stations.inputs.vocabulary import FIELDS

_TOKEN = "csrfmiddlewaretoken"
_SECRET = re.compile("password|secret|token", re.IGNORECASE)
_NOT_TYPED = ("action", "fingerprint", "opened", "plan")


@dataclass(frozen=True)
class Unsaved:
    url: str
    fields: list[tuple[str, str]]
    files: list[str]  # only their names, since a page cannot carry the files

    @classmethod
    def of(cls, request: HttpRequest) -> Self | None:
        """None unless a person sent a form from one of our pages, and it holds no secret."""
        is_page = "text/html" in request.headers.get("Accept", "")
        if request.method != "POST" or not is_page or not _is_from_our_page(request):
            return None
        try:
            if request.path == reverse("resume"):
                carried = msgspec.json.decode(request.POST.get("unsaved", ""), type=cls)
                return carried if _is_local(carried.url) else None
            sent = [(name, text) for name, texts in request.POST.lists() for text in texts]
            files = [file.name or "" for _, each in request.FILES.lists() for file in each]
        except (msgspec.DecodeError, MultiPartParserError, SuspiciousOperation, OSError):
            return None
        fields = [(name, text) for name, text in sent if name != _TOKEN]
        url = request.get_full_path()
        if not fields or any(_SECRET.search(name) for name, _ in fields) or not _is_local(url):
            return None
        return cls(url, fields, files)

    @property
    def as_json(self) -> str:
        return msgspec.json.encode(self).decode()

    @property
    def typed(self) -> list[tuple[str, str]]:
        """For the user to read or copy."""
        return [(_label(n), text) for n, text in self.fields if text and n not in _NOT_TYPED]

    def page(self, cause: str, status: int, token: str, **context: object) -> HttpResponse:
        """Rendered without the request, since loading its user needs the database."""
        context |= {"unsaved": self, "cause": cause, "csrf_token": token}
        response = HttpResponse(render_to_string("unsaved.html", context), status=status)
        add_never_cache_headers(response)
        return response


def _label(name: str) -> str:
    if band := BAND_BOX.fullmatch(name):
        return f"Band {int(band[1]) + 1}: {_label(band[2])}"
    return FIELDS[name].label if name in FIELDS else name.replace("_", " ").capitalize()


def _is_local(url: str) -> bool:
    return url.startswith("/") and url_has_allowed_host_and_scheme(url, None)


def _is_from_our_page(request: HttpRequest) -> bool:
    """Another site's form must never be handed a valid token and a button."""
    return (
        getattr(request, "csrf_processing_done", False)
        or request.headers.get("Sec-Fetch-Site") == "same-origin"
        or request.headers.get("Origin") == f"{request.scheme}://{request.headers.get('Host')}"
    )


def signed_out(request: HttpRequest) -> HttpResponse | None:
    unsaved = Unsaved.of(request)
    return unsaved.page("signed_out", 403, get_token(request)) if unsaved else None


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Signing in changes the token, so this is how a form that outlived its session arrives."""
    # A fresh token does not cure a wrong origin, as behind a proxy that is set up badly.
    if reason.startswith(("Origin", "Referer")) or not (unsaved := Unsaved.of(request)):
        return csrf.csrf_failure(request, reason)
    cause = "expired" if request.user.is_authenticated else "signed_out"
    return unsaved.page(cause, 403, get_token(request))


def server_error(request: HttpRequest) -> HttpResponse:
    error = sys.exc_info()[1]
    if not (unsaved := Unsaved.of(request)):
        return defaults.server_error(request)
    cause = _cause(error)
    return unsaved.page(cause, 500 if cause == "fault" else 503, request.POST.get(_TOKEN, ""))


def _cause(error: BaseException | None) -> str:
    if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "disk"
    if isinstance(error, OperationalError | InterfaceError):
        return "disk" if re.search("disk|No space|readonly", str(error)) else "database"
    return "fault"


class Resume(LoginView):
    """Signs in, and keeps the form that was waiting."""

    http_method_names = ["get", "post"]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return redirect("login")

    def form_valid(self, form: Any) -> HttpResponse:
        onward = super().form_valid(form)
        unsaved = Unsaved.of(self.request)
        return unsaved.page("signed_in", 200, get_token(self.request)) if unsaved else onward

    def form_invalid(self, form: Any) -> HttpResponse:
        if not (unsaved := Unsaved.of(self.request)):
            return redirect("login")
        # Keep axes from replacing this page with its own. The lockout still applies.
        is_locked_out = vars(self.request).pop("axes_locked_out", False)
        return unsaved.page(
            "signed_out",
            429 if is_locked_out else 403,
            get_token(self.request),
            refusal="locked_out" if is_locked_out else "wrong",
        )
