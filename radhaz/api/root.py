"""Puts the routes together behind the token and the rate limit, with their schema and its page."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import include, path, re_path, reverse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe
from ninja import NinjaAPI
from ninja.operation import Operation

import reports.api
from radhaz.accounts.tokens import account_of
from stations.api import sites, stations
from stations.api.access import Token
from stations.api.errors import MEANINGS, error_response

from .rates import seconds_to_wait
from .refusing import StrictParser, answer_refusals

View = Callable[..., HttpResponse]

_TOO_LONG = {
    "description": "The address is over about 4,000 bytes. The web server itself answers.",
    "content": {"text/html": {"schema": {"type": "string"}}},
}


class _Api(NinjaAPI):
    def get_openapi_operation_id(self, operation: Operation) -> str:
        """Generated clients use this id as a function name, so it leaves out our module's name."""
        return operation.view_func.__name__


api = _Api(
    title="RadHaz API",
    version="1",
    urls_namespace="api",
    openapi_url=None,
    auth=Token(),
    parser=StrictParser(),
)
for router in (stations.router, sites.router, reports.api.router):
    api.add_router("", router)
answer_refusals(api)


def _behind_a_token(view: View) -> View:
    """Requires a token and applies the rate limit.

    Sessions are ignored here, so the views need no CSRF check.
    """

    @csrf_exempt
    @login_not_required
    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponse:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() != "bearer" or not (user := account_of(secret.strip())):
            response = error_response(401, f"{MEANINGS[401]} Send Authorization: Bearer TOKEN.")
            response["WWW-Authenticate"] = "Bearer"
            return response
        if seconds := seconds_to_wait(user.pk):
            limit = f"An account can make {settings.API_RATE:,} requests a minute."
            response = error_response(429, f"{limit} Try again in {seconds} s.")
            response["Retry-After"] = seconds
            return response
        request.user = user
        return view(request, **arguments)

    return guarded


@csrf_exempt
@login_not_required
@require_safe
def schema(request: HttpRequest) -> HttpResponse:
    document = api.get_openapi_schema(path_prefix=reverse("api-schema").rpartition("/")[0] + "/")
    for operations in document["paths"].values():
        for operation in operations.values():
            for status, answer in operation["responses"].items():
                answer["description"] = MEANINGS.get(status, answer["description"])
            operation["responses"][414] = _TOO_LONG
    return JsonResponse(document)


@csrf_exempt
@login_not_required
@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    limits = {"rate": settings.API_RATE, "body": settings.DATA_UPLOAD_MAX_MEMORY_SIZE}
    return render(request, "radhaz/api/docs.html", limits)


@csrf_exempt
@login_not_required
def nowhere(request: HttpRequest) -> HttpResponse:
    """A JSON 404, also for a missing last slash, since a redirect would turn a POST into a GET."""
    routes = f"The routes are in {reverse('api-schema')}. Mind the last slash."
    return error_response(404, f"{MEANINGS[404]} {routes}")


def _routes() -> list[Any]:
    """The API's URL patterns without duplicates or Ninja's root page, each behind a token."""
    patterns: list[Any] = api.urls[0]
    routes = {route.name: route for route in patterns}
    del routes["api-root"]
    for route in routes.values():
        route.callback = _behind_a_token(route.callback)
    return list(routes.values())


urlpatterns = [
    path("v1/openapi.json", schema, name="api-schema"),
    path("v1/docs/", docs, name="api-docs"),
    path("v1/docs", docs),
    path("v1/", include((_routes(), "api"))),
    re_path(r"^", nowhere),
]
