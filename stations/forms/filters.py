"""The inventory's search, filters and order. All of them live in the URL."""

from collections import Counter
from typing import Any

import django_filters as filters
from django.db.models import Count, F, Q, QuerySet
from django.utils import timezone

from stations.display.renewal import due_until
from stations.display.standings import STANDING_NAMES
from stations.exposure.station.standing import CHECKING, INCOMPLETE, OVER_LIMIT
from stations.inputs.choices import STATUSES
from stations.inputs.parsers.states import STATES
from stations.inputs.vocabulary import LINE_LENGTH
from stations.listing import BAND_EDGES, fold, holding
from stations.models import MethodChange, Site, Station, Study
from stations.studies import of_another_method, recalculate

Stations = QuerySet[Station]

ACTIVE = ~Q(status="retired")
# A review that awaits its recheck (null) counts as changed, since a change caused the recheck.
CHANGED = Q(review__isnull=False) & (
    Q(review__has_changed__in=[True]) | Q(review__has_changed=None)
)
# Of a station or a site.
REVIEWS = {
    "none": ("Not issued", Q(review__isnull=True)),
    "pending": ("Waiting for review", Q(review__state="pending")),
    "approved": ("Approved", Q(review__state="approved")),
    "outdated": ("Approved but outdated", Q(review__state="approved") & CHANGED),
    "returned": ("Changes asked for", Q(review__state="returned")),
    "withdrawn": ("Approval withdrawn", Q(review__state="withdrawn")),
    "edited": ("Changed since issue", CHANGED),
}
LAPSED = Q(survey_lapsed__in=[True], survey_mw_cm2__isnull=False)  # of a site
SORTS = {
    "site": "site__sort_key",
    "name": "sort_key",
    "call_sign": "call_sign_key",
    "status": "status",
    "band": "study__frequency_mhz",
    "size": "study__diameter_m",
    "eirp": "study__eirp_dbw",
    "keep_out": "study__keep_out_m",
    "category": "study__category",
    "compliance": "study__compliant",
    "standing": "study__standing",
    "review": "review__state",
    "license": "license_expires",
}


def renewal_due() -> Q:
    return Q(license_expires__lte=due_until(timezone.localdate()))


def one_of(label: str, conditions: dict[str, tuple[str, Q]]) -> Any:
    return filters.ChoiceFilter(
        label=label,
        empty_label="Any",
        choices=[(value, text) for value, (text, _) in conditions.items()],
        method=lambda stations, _, value: stations.filter(conditions[value][1]),
    )


class StationFilter(filters.FilterSet):
    q = filters.CharFilter(label="Search", method="search", max_length=LINE_LENGTH)
    site = filters.CharFilter(label="Site", method="at_site", max_length=LINE_LENGTH)
    state = one_of("State", {code: (code, Q(site__state=code)) for code in sorted(STATES)})
    band = one_of("Band", {n: (n, Q(study__band_names__contains=f" {n} ")) for n in BAND_EDGES})
    status = one_of(
        "Status",
        {"active": ("Not retired", ACTIVE)} | {s: (t, Q(status=s)) for s, t in STATUSES.items()},
    )
    category = one_of("Category", {str(n): (str(n), Q(study__category=n)) for n in (1, 2, 3, 4)})
    standing = one_of("Standing", {s: (t, Q(study__standing=s)) for s, t in STANDING_NAMES.items()})
    # Django writes =True as a bare column, for which SQLite uses no index. IN gets one.
    compliance = one_of(
        "Compliance",
        {
            "compliant": ("Compliant", Q(study__compliant__in=[True])),
            "draft": ("Draft", Q(study__compliant__in=[False])),
            "none": ("No study", Q(study__isnull=True)),
        },
    )
    review = one_of("Review", REVIEWS)
    survey = one_of("Survey", {"lapsed": ("Lapsed", Q(site__in=Site.objects.filter(LAPSED)))})
    renewal = filters.ChoiceFilter(
        label="Renewal",
        empty_label="Any",
        choices=[("due", "Due")],
        method=lambda stations, *_: stations.filter(renewal_due()),
    )
    method = one_of(
        "Method",
        {
            "changed": ("Results changed", Q(method_change__isnull=False)),
            "now_draft": (
                "Became a draft",
                Q(method_change__before__compliant=True, method_change__after__compliant=False),
            ),
        },
    )

    def search(self, stations: Stations, name: str, text: str) -> Stations:
        return stations.filter(holding(text))

    def at_site(self, stations: Stations, name: str, text: str) -> Stations:
        """The site of that name, or else those whose names hold the text."""
        sites = Site.objects.values_list("pk", flat=True)
        named = sites.filter(name=text) or sites.filter(folded_name=fold(text))
        return stations.filter(site__in=named or sites.filter(folded_name__contains=fold(text)))


def view_of(query: Any) -> tuple[StationFilter, Stations]:
    """The stations that a URL's query selects, in its order. A bad filter selects none."""
    recalculate(station_ids=of_another_method())  # none, unless an upgrade was cut short
    selection = StationFilter(query, Station.objects.all())
    stations: Stations = selection.qs if selection.is_valid() else Station.objects.none()
    sort = query.get("sort", "")
    column = SORTS.get(sort.removeprefix("-"), SORTS["site"])
    if column == SORTS["site"]:
        by_site = f"-{column}" if sort == "-site" else column
        return selection, stations.order_by(by_site, "sort_key")
    first = F(column).desc if sort.startswith("-") else F(column).asc
    return selection, stations.order_by(first(nulls_last=True), "pk")


def counts() -> Counter[str]:
    """What needs attention among the stations that are not retired.

    Each table is counted from its own index, since a join to the stations would read them all.
    """
    is_active = ~Q(station__in=Station.objects.filter(status="retired").values("pk"))
    drafts = Study.objects.filter(is_active, standing__in=[OVER_LIMIT, INCOMPLETE, CHECKING])
    stations = Station.objects.filter(ACTIVE)
    found = Counter(dict(drafts.values_list("standing").annotate(n=Count("*"))))
    found["no_study"] = stations.filter(got_study=False, study__isnull=True).count()
    found["lapsed"] = stations.filter(site__in=Site.objects.filter(LAPSED)).count()
    found["renewal"] = stations.filter(renewal_due()).count()
    found["method_changed"] = MethodChange.objects.filter(is_active).count()
    return found + review_counts(is_active, station__isnull=False)


def review_counts(*conditions: Q, **whose: bool) -> Counter[str]:
    """Counts the latest revisions that need attention, by state. An approved one is "outdated"."""
    # `stations` may not import `reports`.
    model: Any = Station._meta.get_field("review").related_model
    outdated = Q(state="approved") & (Q(has_changed__in=[True]) | Q(has_changed=None))
    open_ones = Q(state__in=["pending", "returned", "withdrawn"]) | outdated
    reviews = model.objects.filter(open_ones, *conditions, **whose)
    by_state = reviews.values_list("state").annotate(n=Count("*"))
    return Counter({"outdated" if state == "approved" else state: n for state, n in by_state})
