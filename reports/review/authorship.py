"""What the log says of a revision: whose work is in it, and whose hand may have signed it."""

from collections.abc import Iterator
from datetime import UTC, datetime

from django.db.models import QuerySet
from django.utils.formats import date_format
from django.utils.timezone import localtime

from stations.changes import log
from stations.changes.history import history_of
from stations.models import Event, Site, Station

from .models import Revision

_EVER = datetime.min.replace(tzinfo=UTC)
_EDITS = (*log.INPUTS, log.CONTENT)


def events_about(revision: Revision, *actions: str) -> QuerySet[Event]:
    return log.events_of(revision.owner).filter(action__in=actions, revision_id=revision.pk)


def events_behind(revision: Revision, since: datetime | None) -> Iterator[Event]:
    """Its issue, and each edit that enters it and did not enter one issued at `since`."""
    yield from events_about(revision, log.ISSUED)
    owner, start, end = revision.owner, since or _EVER, revision.issued_at
    if isinstance(owner, Station):
        yield from _edits_of_station(owner, start, end)
    else:
        yield from _edits_of_site(owner, start, end)


def _until(end: datetime) -> QuerySet[Event]:
    inputs = Event.objects.filter(action__in=log.INPUTS, at__lte=end)
    return inputs.defer("before", "after").order_by("pk")


def _sites_at(moment: datetime, events: list[Event]) -> dict[int | None, int | None]:
    """Where each station of these events was."""
    past = (each for each in events if each.at <= moment)
    return {each.station_id: None if each.action == log.DELETED else each.site_id for each in past}


def _edits_of_station(station: Station, start: datetime, end: datetime) -> Iterator[Event]:
    events = (entry.event for entry in history_of(station.pk))
    yield from (each for each in events if each.action in _EDITS and start < each.at <= end)
    own = list(_until(end).filter(station_id=station.pk))
    then, now = _sites_at(start, own), _sites_at(end, own)
    # Its site may have been edited before it came, or while it was away.
    of_site = _until(end).filter(station_id=None, site_id=now.get(station.pk))
    yield from of_site.filter(at__gt=start) if now == then else of_site


def _edits_of_site(site: Site, start: datetime, end: datetime) -> Iterator[Event]:
    yield from log.events_of(site).filter(action__in=_EDITS, at__gt=start, at__lte=end)
    ever_here = Event.objects.filter(site_id=site.pk).values("station_id")
    events = list(_until(end).filter(station_id__in=ever_here))
    then, now = _sites_at(start, events), _sites_at(end, events)
    came_from: dict[int | None, int | None] = {}
    for event in events:
        pk = event.station_id
        has_joined = now[pk] == site.pk != then.get(pk)
        # A deletion names the site, and a move out of it follows an event that does.
        concerns_it = site.pk in (now[pk], event.site_id, came_from.get(pk))
        if has_joined or (concerns_it and event.at > start):
            yield event
        came_from[pk] = event.site_id


def takeovers_before(revision: Revision) -> list[Event]:
    """Those of the account that signed it, which no other reviewer has yet been shown.

    A revision that nobody else decided does not count, or issuing twice would hide a takeover.
    """
    is_signed = revision.inputs.get("presentation", {}).get("signed")
    issue = events_about(revision, log.ISSUED).first() if is_signed else None
    if not (issue and issue.account_id):
        return []
    earlier = Event.objects.filter(pk__lt=issue.pk).order_by("pk")

    def was_shown(takeover: Event) -> bool:
        since = earlier.filter(pk__gt=takeover.pk)
        issued = since.filter(action=log.ISSUED, account_id=issue.account_id).values("revision_id")
        signed = Revision.objects.filter(pk__in=issued, inputs__presentation__signed__isnull=False)
        decided = since.filter(action__in=[log.APPROVED, log.RETURNED], revision_id__in=signed)
        suspects = filter(None, [takeover.account_id, issue.account_id])
        return decided.exclude(account_id__in=list(suspects)).exists()

    takeovers = earlier.filter(station_id=None, site_id=None, person_id=issue.account_id)
    return [each for each in takeovers if not was_shown(each)]


def takeover_warnings(revision: Revision) -> list[str]:
    return [
        f"The account that signed this was open to someone else: {each.by or 'an admin'} "
        f"{each.after['how']} on {date_format(localtime(each.at), 'M j, Y')}. "
        "Ask its owner whether they issued this revision."
        for each in takeovers_before(revision)
    ]
