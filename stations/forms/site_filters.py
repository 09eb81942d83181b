"""The filters of the list of sites: one for each thing that can need attention."""

from collections import Counter

import django_filters as filters
from django.db.models import Q

from stations.display.standings import STANDING_NAMES
from stations.exposure.station.standing import CHECKING, INCOMPLETE, OVER_LIMIT
from stations.models import Site, Station

from .filters import ACTIVE, LAPSED, REVIEWS, one_of, review_counts


def _with_a_station(**which: object) -> Q:
    return Q(pk__in=Station.objects.filter(ACTIVE, **which).values("site"))


_OVER, _CHECKING, _LACKING = (
    _with_a_station(study__standing=each) for each in (OVER_LIMIT, CHECKING, INCOMPLETE)
)
# As site_standing() has it: the worst of its stations', and one without a study is incomplete.
_STANDINGS = {
    OVER_LIMIT: _OVER,
    CHECKING: _CHECKING & ~_OVER,
    INCOMPLETE: (_LACKING | _with_a_station(study__isnull=True)) & ~_OVER & ~_CHECKING,
}
_LAPSED = LAPSED & _with_a_station()


class SiteFilter(filters.FilterSet):
    standing = one_of(
        "Standing", {s: (STANDING_NAMES[s], which) for s, which in _STANDINGS.items()}
    )
    survey = one_of("Survey", {"lapsed": ("Lapsed", _LAPSED)})
    review = one_of("Review", REVIEWS)


def site_counts() -> Counter[str]:
    kinds = _STANDINGS | {"lapsed": _LAPSED}
    found = Counter({key: Site.objects.filter(which).count() for key, which in kinds.items()})
    return found + review_counts(station__isnull=True)
