"""A page of a view whose matches need not all be counted or sorted."""

from django.core.paginator import Page, Paginator
from django.db.models import Exists, OuterRef, QuerySet

from stations.forms.filters import SORTS
from stations.models import Site, Station

PAGE_SIZE = 50
MOST_COUNTED = 1000
_LAST_PAGE = 10**9  # keeps a page's offset within the database's integers


class Ids(Paginator[int]):
    is_exact = True  # or else there are more than `count`


def page_of(stations: QuerySet[Station], asked: str, total: int | None) -> Page[int]:
    """Without a known `total`, counting stops at MOST_COUNTED or a page past the one asked for."""
    number = max(1, min(int(asked[:20]), _LAST_PAGE)) if asked.isdecimal() else 1
    is_exact = True
    if total is None:
        most = max(MOST_COUNTED, (number + 1) * PAGE_SIZE)
        total = stations.order_by().values("pk")[: most + 1].count()
        if total > most:
            is_exact, total, stations = False, most, _leading(stations, number * PAGE_SIZE)
    # Sorting and skipping ids alone keeps the wide rows out of the database's sorter.
    ids = Ids(stations.values_list("pk", flat=True), PAGE_SIZE)
    ids.count, ids.is_exact = total, is_exact
    return ids.get_page(number)


def _leading(stations: QuerySet[Station], wanted: int) -> QuerySet[Station]:
    """Narrows the stations to the first `wanted` sites, or SQLite would sort every match."""
    if stations.query.order_by[0] != SORTS["site"]:
        return stations
    sites = Site.objects.filter(Exists(stations.filter(site=OuterRef("pk")))).order_by("sort_key")
    return stations.filter(site__in=sites.values("pk")[:wanted])
