from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from ninja import Query, Router

from stations import services
from stations.models import Site, Station
from stations.signals import created
from stations.transactions import writing

from . import shapes
from .access import IF_MATCH, Token, refuse_stale
from .bodies import SiteBody
from .errors import answers
from .queries import SITE_PARAMETERS, SitePage, selected_sites
from .reading import site_values
from .writing import respond, site_tag, sites_json

router = Router(tags=["Sites"])


@router.get(
    "/sites/",
    response=answers({200: shapes.SiteList}, 422),
    url_name="sites",
    openapi_extra={"parameters": SITE_PARAMETERS},
)
def list_sites(request: HttpRequest, page: Query[SitePage]) -> HttpResponse:
    """In the order of their names."""
    matching = selected_sites(request.GET)
    items = sites_json(request, list(matching[page.offset : page.offset + page.limit]))
    return respond({"count": matching.count(), "items": items})


@router.post(
    "/sites/",
    response=answers({201: shapes.Site}, 400, 403, 422),
    url_name="sites",
    auth=Token("stations.add_station"),  # whose form creates sites
)
def create_site(request: HttpRequest, body: SiteBody) -> HttpResponse:
    """Its name is the key `site`, as in a station."""
    with services.editing(by=request.user, source="api") as edit:
        site = Site(**site_values(body, Site()))
        site.save()
        created.send(Station, station_ids=[], site_ids=[site.pk], author=edit.author)
    return _one(request, site, 201)


@router.get("/sites/{int:id}/", response=answers({200: shapes.Site}, 404), url_name="site")
def read_site(request: HttpRequest, id: int) -> HttpResponse:
    """The ETag stands for the site’s own fields."""
    return _one(request, get_object_or_404(Site, pk=id))


@router.patch(
    "/sites/{int:id}/",
    response=answers({200: shapes.Site}, 400, 403, 404, 412, 422),
    url_name="site",
    auth=Token("stations.change_site"),
    openapi_extra=IF_MATCH,
)
def change_site(request: HttpRequest, id: int, body: SiteBody) -> HttpResponse:
    """An absent field stays as it is. The change enters the history of each of its stations."""
    with services.editing(by=request.user, source="api"):
        stored = get_object_or_404(Site, pk=id)
        refuse_stale(request, site_tag(stored))
        site = Site(pk=id, **site_values(body, stored))
        site.save()
    return _one(request, site)


@router.delete(
    "/sites/{int:id}/",
    response=answers({204: None}, 403, 404, 409, 412),
    url_name="site",
    auth=Token("stations.delete_site"),
    openapi_extra=IF_MATCH,
)
def delete_site(request: HttpRequest, id: int) -> HttpResponse:
    """Moves it to the trash. For admins, and only a site without stations or issued revisions."""
    with writing():
        site = get_object_or_404(Site, pk=id)
        refuse_stale(request, site_tag(site))
        services.delete(site, by=request.user, source="api")
    return HttpResponse(status=204)


def _one(request: HttpRequest, site: Site, status: int = 200) -> HttpResponse:
    return respond(sites_json(request, [site])[0], status, site_tag(site))
