"""The PDFs that the API links to. They come from the pages' views, with a token to sign in."""

from django.http import HttpRequest, HttpResponse
from ninja import Router

from stations.api.errors import MEANINGS, answers, error_response

from .views import downloads, review
from .views.large_sites import RETRY_AFTER_SECONDS

router = Router(tags=["PDFs"])

_CONTENT = {"application/pdf": {"schema": {"type": "string", "format": "binary"}}}
_PDF = {"responses": {200: {"content": _CONTENT}}}
_ANSWERS = answers({200: None}, 404)


@router.get(
    "/stations/{int:id}/exhibit.pdf",
    response=_ANSWERS,
    url_name="station-exhibit",
    openapi_extra=_PDF,
)
def station_exhibit(request: HttpRequest, id: int) -> HttpResponse:
    """The current exhibit, which may have changed since a revision was approved."""
    return downloads.exhibit(request, kind="station", pk=id)


@router.get(
    "/sites/{int:id}/exhibit.pdf",
    response=answers({200: None}, 404, 422, 503),
    url_name="site-exhibit",
    openapi_extra=_PDF,
)
def site_exhibit(request: HttpRequest, id: int) -> HttpResponse:
    """The current exhibit. A large site’s can take minutes, and one that is too large gives 422."""
    response = downloads.exhibit(request, kind="site", pk=id)
    if response.status_code == 200:
        return response
    if response.status_code == 302:  # a redirect to the progress page, or to retry after a change
        response = error_response(503, MEANINGS[503])
    else:
        response = error_response(response.status_code, response.text.strip())
    if response.status_code == 503:
        response["Retry-After"] = RETRY_AFTER_SECONDS
    return response


@router.get(
    "/revisions/{int:id}.pdf", response=_ANSWERS, url_name="revision-pdf", openapi_extra=_PDF
)
def issued_revision(request: HttpRequest, id: int) -> HttpResponse:
    """The bytes that were issued. A station’s or site’s `revisions` link here.

    The header `RadHaz-Cautions` has the codes of any reasons not to send it as it is.
    """
    return review.revision_pdf(request, pk=id)
