"""The whole log as a list of entries, each with all that one save, import or bulk action did."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.db import connection, transaction
from django.db.models import (
    BooleanField,
    Count,
    ExpressionWrapper,
    Max,
    Min,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
)

from stations.listing import holding
from stations.models import Event, Site, Station

from . import log

Events = QuerySet[Event]


class Kind(NamedTuple):
    label: str
    verb: str
    is_for_admins: bool = False  # true if only admins can do it


RESTORED = "restored"
KINDS = {
    log.CREATED: Kind("Created", "created"),
    log.CHANGED: Kind("Changed", "changed"),
    log.CONTENT: Kind("Texts and files", "texts or files changed"),
    log.ISSUED: Kind("Revision issued", "issued"),
    log.APPROVED: Kind("Revision approved", "approved"),
    log.RETURNED: Kind("Revision returned", "returned"),
    log.WITHDRAWN: Kind("Approval withdrawn", "withdrawn"),
    log.DELETED: Kind("Deleted", "deleted"),
    RESTORED: Kind("Restored", "restored"),
    log.REMOVED: Kind("Removed for good", "removed for good", is_for_admins=True),
    log.LETTERHEAD: Kind("Letterhead", "changed", is_for_admins=True),
    log.TAKEN_OVER: Kind("Account takeover", "taken over", is_for_admins=True),
}
_OF_MANY = {
    "import": "Import",
    "bulk edit": "Bulk edit",
    "bulk": "Bulk action",
    "copy": "Copies",
    "examples": "Examples",
}
_MOST_IN_A_SAVE = 12


def kind_of(action: str, source: str) -> str:
    return RESTORED if (action, source) == (log.CREATED, log.RESTORING) else action


def kinds_for(*, is_admin: bool) -> dict[str, Kind]:
    return {name: kind for name, kind in KINDS.items() if is_admin or not kind.is_for_admins}


def visible(*, is_admin: bool) -> Events:
    hidden = [] if is_admin else [name for name, kind in KINDS.items() if kind.is_for_admins]
    return Event.objects.exclude(action__in=hidden)


def of_kind(name: str) -> Q:
    restored = Q(source=log.RESTORING)
    if name in (log.CREATED, RESTORED):
        return Q(action=log.CREATED) & (restored if name == RESTORED else ~restored)
    return Q(action=name)


def at_site(pk: int) -> Q:
    """The site's own events, and those of each station while it was there and as it left."""
    ever_here = Event.objects.filter(site_id=pk).values("station_id")
    earlier = Event.objects.filter(
        station_id=OuterRef("station_id"), pk__lt=OuterRef("pk"), site_id__isnull=False
    )
    was_at = Subquery(earlier.order_by("-pk").values("site_id")[:1])
    others = Event.objects.filter(station_id__in=ever_here).exclude(site_id=pk)
    return Q(site_id=pk) | Q(pk__in=others.alias(was_at=was_at).filter(was_at=pk).values("pk"))


def named(text: str) -> Q:
    """The events of the stations and sites that a search finds, or found when they were deleted."""
    deleted = Event.objects.filter(holding(text), action=log.DELETED)
    stations: QuerySet[Any, Any] = Station.objects.filter(holding(text)).values("pk")
    sites: QuerySet[Any, Any] = Site.objects.filter(holding(text)).order_by().values("pk")
    stations = stations.union(deleted.values("station_id"), all=True)
    sites = sites.union(deleted.filter(station_id=None).values("site_id"), all=True)
    return Q(station_id__in=stations) | Q(station_id=None, site_id__in=sites)


def during(period: Q) -> Q:
    """Adds the period's range of ids, so that a scan by id skips the events outside it."""
    ends = Event.objects.filter(period).aggregate(first=Min("pk"), last=Max("pk"))
    return period & Q(pk__range=(ends["first"] or 0, ends["last"] or 0))


class Tally(NamedTuple):
    action: str
    source: str
    is_of_a_site: bool
    total: int

    @property
    def words(self) -> str:
        noun, verb = "site" if self.is_of_a_site else "station", ""
        if self.action in log.REVIEWS:
            noun = "approval" if self.action == log.WITHDRAWN else "revision"
        elif self.action == log.CONTENT:
            verb = "given texts"
        verb = verb or KINDS[kind_of(self.action, self.source)].verb
        return f"{self.total:,} {noun}{'s' * (self.total != 1)} {verb}"


@dataclass
class Group:
    """The events of one save, import or bulk action, as far as the filters let them through."""

    last: Event
    tallies: list[Tally] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)  # of a single save, with the main one first

    @property
    def total(self) -> int:
        return sum(each.total for each in self.tallies)

    @property
    def title(self) -> str:
        titles = (_OF_MANY.get(each.source) for each in self.tallies)
        return next(filter(None, titles), "Several changes")


@contextmanager
def _without_compiling() -> Iterator[None]:
    """Turns off PostgreSQL's JIT, which would take longer than these queries themselves."""
    if connection.vendor != "postgresql":
        yield
        return
    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL jit = off")
        yield


@_without_compiling()
def latest_groups(events: Events, count: int, *, among: Events) -> list[Group]:
    """The newest `count` groups whose last event is in `among`.

    The cost grows with the events of these groups, not with the whole log.
    """
    # A scalar subquery, since PostgreSQL would turn NOT EXISTS into a join of the whole log.
    later = events.filter(group=OuterRef("group"), pk__gt=OuterRef("pk")).order_by("pk")
    lasts = among.alias(later=Subquery(later.values("pk")[:1])).filter(later=None)
    groups = {e.group: Group(e) for e in lasts.defer("before", "after").order_by("-pk")[:count]}

    of_a_site = ExpressionWrapper(Q(station_id=None), BooleanField())
    shown = events.filter(group__in=groups).annotate(of_a_site=of_a_site)
    counted = shown.values_list("group", "action", "source", "of_a_site").annotate(Count("pk"))
    for group, *tally in sorted(counted, key=lambda row: (row[3], list(KINDS).index(row[1]))):
        groups[group].tallies.append(Tally(*tally))

    few = defaultdict(list)
    small = [key for key, group in groups.items() if group.total <= _MOST_IN_A_SAVE]
    for event in events.filter(group__in=small).order_by("pk"):
        few[event.group].append(event)
    for key, found in few.items():
        groups[key].events = _as_one_save(found)
    return list(groups.values())


def _as_one_save(events: list[Event]) -> list[Event]:
    """The events with the main one first, or an empty list if they are not from a single save.

    One save can have several events: it can change a site, and so its other stations' dates.
    """
    of_stations = [each for each in events if each.station_id]
    of_sites = [each for each in events if not each.station_id]
    chief = [each for each in of_stations if each.action not in (log.CHANGED, log.CONTENT)]
    if len({each.site_id for each in of_sites}) > 1 or len(chief) > 1:
        return []
    # In one save, the site's events are edits of the stations' own site.
    if of_sites and len(events) > 1:
        is_edit = all(each.action in (log.CREATED, log.CHANGED, log.CONTENT) for each in of_sites)
        if not is_edit or len({each.site_id for each in events if each.site_id}) > 1:
            return []
    if len({each.station_id for each in of_stations}) <= 1:
        main = (chief or of_stations or of_sites)[0]
    elif of_sites and events[0].source not in _OF_MANY:
        main = (chief or of_sites)[0]
    else:
        return []
    return [main, *(each for each in events if each is not main)]
