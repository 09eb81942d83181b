"""The PDFs that the API links to. They are the pages' own, for a token in place of a session."""

from django.http import HttpRequest, HttpResponse
from ninja import Router

from stations.api.errors import answers

from .views import downloads, review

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
    "/sites/{int:id}/exhibit.pdf", response=_ANSWERS, url_name="site-exhibit", openapi_extra=_PDF
)
def site_exhibit(request: HttpRequest, id: int) -> HttpResponse:
    """The current exhibit, which may have changed since a revision was approved."""
    return downloads.exhibit(request, kind="site", pk=id)


@router.get(
    "/revisions/{int:id}.pdf", response=_ANSWERS, url_name="revision-pdf", openapi_extra=_PDF
)
def issued_revision(request: HttpRequest, id: int) -> HttpResponse:
    """The bytes that were issued. A station’s or site’s `revisions` link here."""
    return review.revision_pdf(request, pk=id)
