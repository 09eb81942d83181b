"""Issues, decisions and withdrawals, and their place among a station's edits."""

from dataclasses import dataclass
from datetime import datetime

from reports.firm.history import ContentEntry, content_entries
from stations.changes.history import Entry
from stations.models import Site, Station

from .models import Revision, State


@dataclass(frozen=True)
class Event:
    kind: str  # "issued", or the state that it led to
    revision: Revision
    at: datetime
    by: str
    words: str = ""


def review_events(owner: Station | Site) -> list[Event]:
    """From the newest."""
    events = []
    for revision in owner.revisions.brief().select_related("decision__withdrawal"):
        events.append(Event("issued", revision, revision.issued_at, revision.issued_by))
        if made := getattr(revision, "decision", None):
            events.append(Event(made.state, revision, made.at, made.by, made.comment))
            if undone := getattr(made, "withdrawal", None):
                events.append(Event(State.WITHDRAWN, revision, undone.at, undone.by, undone.reason))
    return sorted(events, key=_time, reverse=True)


def whole_history(entries: list[Entry], station: Station) -> list[Entry | ContentEntry | Event]:
    """One page of a station's edits, with all else that happened to it in the same time."""
    others: list[ContentEntry | Event] = [
        *content_entries("station", station.pk),
        *review_events(station),
    ]
    if others and entries:
        newer = station.changes.filter(pk__gt=entries[0].change.pk).values_list("at").last()
        start = None if entries[-1].is_first else entries[-1].change.at
        others = [each for each in others if not newer or _time(each) < newer[0]]
        others = [each for each in others if not start or _time(each) >= start]
    # The defaults are given as a station is created, a moment before its first entry.
    first = [entry for entry in entries if entry.is_first]
    later = [*others, *(entry for entry in entries if not entry.is_first)]
    return [*sorted(later, key=_time, reverse=True), *first]


def _time(each: Entry | ContentEntry | Event) -> datetime:
    return each.at if isinstance(each, Event) else each.change.at
