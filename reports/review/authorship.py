"""What the log says of a revision: whose work is in it, and whose hand may have signed it."""

from collections.abc import Iterator
from datetime import UTC, datetime

from django.db.models import QuerySet
from django.utils.formats import date_format
from django.utils.timezone import localtime

from stations.changes import log
from stations.changes.history import history_of
from stations.changes.log import Author
from stations.inputs.records import Json, Record, differ_in_exhibit
from stations.models import Event, Site

from .models import Revision

_EVER = datetime.min.replace(tzinfo=UTC)


def events_about(revision: Revision, *actions: str) -> QuerySet[Event]:
    return log.events_of(revision.owner).filter(action__in=actions, revision_id=revision.pk)


def had_a_hand_in(author: Author, revision: Revision, since: datetime | None) -> bool:
    """Whether the author issued the revision, or made an edit since `since` that affects it."""
    owner, start, end = revision.owner, since or _EVER, revision.issued_at
    edits = log.events_of(owner).filter(action=log.CONTENT, at__gt=start, at__lte=end)
    if any(map(author.made, (*events_about(revision, log.ISSUED), *edits))):
        return True
    if isinstance(owner, Site):
        own = _until(end).filter(station_id=None, site_id=owner.pk, at__gt=start)
        theirs = filter(author.made, _edits_of_antennas(owner.pk, start, end))
        return any(map(author.made, own)) or any(_enters(e.before, e.after) for e in theirs)
    events = list(_until(end).filter(station_id=owner.pk))
    then, now = (_sites_at(moment, events).get(owner.pk) for moment in (start, end))
    # If the station has changed sites, every earlier edit of its present site counts.
    arrival = start if now == then else _EVER
    of_site = _until(end).filter(station_id=None, site_id=now, at__gt=arrival)
    entries = (each for each in history_of(owner.pk) if each.is_of_inputs)
    history = (each.event for each in entries if _enters(each.before, each.after))
    if any(map(author.made, (*of_site, *(e for e in history if start < e.at <= end)))):
        return True
    neighbors = (e for e in _edits_of_antennas(now, arrival, end) if e.station_id != owner.pk)
    return any(map(_moves_the_sums, filter(author.made, neighbors)))


def _enters(before: Json, after: Json) -> bool:
    """Whether an edit affects the exhibit, as all do but one of the license's date alone."""
    if not (before and after) or before.get("license_expires") == after.get("license_expires"):
        return True
    return differ_in_exhibit(before, after)


def _moves_the_sums(event: Event) -> bool:
    """Whether a neighbor's edit changes the site's sums, and so this station's exhibit."""
    return _in_sums(event.before) != _in_sums(event.after)


def _in_sums(inputs: Json) -> tuple[str, str] | None:
    record = Record.from_json(inputs) if inputs else None
    return (record.key[0], record.exposure_key) if record and record.is_in_sums else None


def _until(end: datetime) -> QuerySet[Event]:
    inputs = Event.objects.filter(action__in=log.INPUTS, at__lte=end)
    return inputs.defer("before", "after").order_by("pk")


def _sites_at(moment: datetime, events: list[Event]) -> dict[int | None, int | None]:
    """The site of each station in these events at that moment, by station id."""
    past = (each for each in events if each.at <= moment)
    return {each.station_id: None if each.action == log.DELETED else each.site_id for each in past}


def _edits_of_antennas(site_id: int | None, start: datetime, end: datetime) -> Iterator[Event]:
    ever_here = Event.objects.filter(site_id=site_id).values("station_id")
    events = list(_until(end).filter(station_id__in=ever_here))
    then, now = _sites_at(start, events), _sites_at(end, events)
    came_from: dict[int | None, int | None] = {}
    for event in events:
        pk = event.station_id
        has_joined = now[pk] == site_id != then.get(pk)
        # A deletion names the site, but a move away names only the new one, hence `came_from`.
        concerns_it = site_id in (now[pk], event.site_id, came_from.get(pk))
        if has_joined or (concerns_it and event.at > start):
            yield event
        came_from[pk] = event.site_id


def takeovers_before(revision: Revision) -> list[Event]:
    """The takeovers of the account that signed it, of which no other reviewer was yet warned.

    Only a revision that someone else decided counts as a warning, or issuing twice would hide a
    takeover.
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
        f"Someone else had access to the account that signed this: {each.by or 'an admin'} "
        f"{each.after['how']} on {date_format(localtime(each.at), 'M j, Y')}. "
        "Ask its owner whether they issued this revision."
        for each in takeovers_before(revision)
    ]
