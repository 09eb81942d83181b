"""Events in words, for the activity's page and its CSV. A list takes a fixed number of queries."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field, replace

from django.db.models import Q
from django.urls import reverse
from django.utils.timezone import localtime

from reports.firm.letterhead_log import letterhead_differences
from reports.firm.snapshots import content_differences
from stations.changes import log
from stations.changes.activity import KINDS, Events, kind_of
from stations.changes.history import Entry
from stations.inputs.differences import Difference
from stations.models import Event, Site, Station, Trashed
from stations.transactions import CHUNK, chunks

from .models import Revision

Key = tuple[str, int]  # "station" or "site", and its id


@dataclass(frozen=True)
class Subject:
    """What an event is about, under its latest name."""

    kind: str
    name: str
    site_name: str = ""  # a station's
    url: str = ""
    is_deleted: bool = False
    restore_url: str = ""

    def __str__(self) -> str:
        if self.kind == "station":
            return f"{self.name} at {self.site_name}" if self.site_name else self.name
        return f"{self.kind.capitalize()} {self.name}"


def subjects(keys: Collection[Key]) -> dict[Key, Subject]:
    found = {}
    stations = Station.objects.filter(pk__in=_ids("station", keys))
    for pk, name, at in stations.values_list("pk", "name", "site__name"):
        found["station", pk] = Subject("station", name, at, Station(pk=pk).get_absolute_url())
    for pk, name in Site.objects.filter(pk__in=_ids("site", keys)).values_list("pk", "name"):
        found["site", pk] = Subject("site", name, "", Site(pk=pk).get_absolute_url())
    return found | _deleted({*keys} - {*found})


def _deleted(keys: Collection[Key]) -> dict[Key, Subject]:
    """Names deleted stations and sites from the log, or by id if the log has no deletion."""
    found = {(kind, pk): Subject(kind, f"No. {pk}", is_deleted=True) for kind, pk in keys}
    stations, sites = _ids("station", keys), _ids("site", keys)
    trashed = Trashed.objects.filter(kind__in=["station", "site"], object_id__in=stations + sites)
    urls = {(t.kind, t.object_id): t.get_absolute_url() for t in trashed.only("kind", "object_id")}
    whose = Q(station_id__in=stations) | Q(station_id=None, site_id__in=sites)
    for event in Event.objects.filter(whose, action=log.DELETED).order_by("pk"):
        kind, pk = key = _key(event)
        was = event.before
        name, at = (was["name"], was["site"]) if kind == "station" else (was["site"], "")
        url = f"{reverse('activity')}?{kind}={pk}"
        found[key] = Subject(kind, name, at, url, True, urls.get(key, ""))
    return found


def _ids(kind: str, keys: Collection[Key]) -> list[int]:
    return [pk for each, pk in keys if each == kind]


def _key(event: Event) -> Key:
    return ("station", event.station_id) if event.station_id else ("site", event.site_id or 0)


@dataclass(frozen=True)
class Told:
    event: Event
    subject: Subject
    verb: str
    differences: list[Difference] = field(default_factory=list)
    revision: Revision | None = None

    @property
    def is_folded(self) -> bool:
        """Whether its details start collapsed, as the many values of a creation or deletion do."""
        return not (self.event.before and self.event.after) and self.event.action != log.CONTENT

    @property
    def words(self) -> str:
        """What changed, or what was said of a revision, as one text."""
        if self.revision and self.event.action != log.ISSUED:
            decision = self.revision.decision
            is_withdrawal = self.event.action == log.WITHDRAWN
            return decision.withdrawal.reason if is_withdrawal else decision.comment
        return "\n".join(
            f"{each.label}: {each.before or '–'} → {each.after or '–'}" for each in self.differences
        )


def tell(events: Sequence[Event], *, is_admin: bool) -> list[Told]:
    known = subjects({_key(each) for each in events if each.station_id or each.site_id})
    ids = [each.revision_id for each in events if each.revision_id]
    revisions = Revision.objects.brief().select_related("decision__withdrawal").in_bulk(ids)
    told = []
    for event in events:
        if not (subject := known.get(_key(event))):
            told.append(_of_no_station(event))
            continue
        verb = KINDS[kind_of(event.action, event.source)].verb
        # Only admins can see a deleted station or site, so others get the event without values.
        differences = _differences(event) if is_admin or not subject.is_deleted else []
        told.append(Told(event, subject, verb, differences, revisions.get(event.revision_id)))
    return told


def _differences(event: Event) -> list[Difference]:
    if event.action == log.CONTENT:
        return content_differences(event.before, event.after)
    return Entry(event, event.before, event.after).differences


def _of_no_station(event: Event) -> Told:
    before, after = event.before, event.after
    subject_name = (after or before)["name"]
    if event.action == log.TAKEN_OVER:
        how = Difference("How", "", f"{event.by or 'A command'} {after['how']}")
        return Told(event, Subject("account", subject_name), KINDS[log.TAKEN_OVER].verb, [how])
    verb = log.CHANGED if before and after else log.CREATED if after else log.DELETED
    return Told(
        event, Subject("letterhead", subject_name), verb, letterhead_differences(before, after)
    )


def as_one(save: Sequence[Told]) -> Told:
    """Merges one save's events into the first. A field of another subject gets that one's name."""
    main = save[0]
    differences = [
        each
        if told.subject == main.subject
        else replace(each, label=f"{told.subject}: {each.label}")
        for told in save
        for each in told.differences
    ]
    return replace(main, differences=differences)


COLUMNS = (
    *("at", "person", "kind", "object", "name", "site", "station_id", "site_id", "revision"),
    *("details", "source", "group"),
)


def csv_rows(events: Events, *, is_admin: bool) -> Iterator[list[list[str | float | None]]]:
    """A few hundred at a time, from the newest. No cursor stays open while a client reads."""
    for ids in chunks(list(events.order_by("-pk").values_list("pk", flat=True)), CHUNK):
        chunk = list(Event.objects.filter(pk__in=ids).order_by("-pk"))
        yield [_row(each) for each in tell(chunk, is_admin=is_admin)]


def _row(told: Told) -> list[str | float | None]:
    event, subject = told.event, told.subject
    return [
        localtime(event.at).isoformat(timespec="seconds"),
        event.by,
        kind_of(event.action, event.source),
        subject.kind,
        subject.name,
        subject.name if subject.kind == "site" else subject.site_name,
        event.station_id,
        event.site_id,
        told.revision.number if told.revision else None,
        told.words,
        event.source,
        str(event.group),
    ]
