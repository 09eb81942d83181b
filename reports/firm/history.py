"""Who changed an exhibit's own content, and from what to what."""

from dataclasses import dataclass
from datetime import datetime

from stations.history import Entry
from stations.inputs.differences import Difference
from stations.models import Station

from .models import ContentChange
from .snapshots import content_differences


@dataclass(frozen=True)
class ContentEntry:
    change: ContentChange
    differences: list[Difference]
    is_first = False


def content_entries(kind: str, pk: int) -> list[ContentEntry]:
    """From the newest."""
    changes = list(ContentChange.objects.filter(**{f"content__{kind}": pk}))
    older = [*(change.values for change in changes[1:]), {}]
    return [
        ContentEntry(change, content_differences(before, change.values))
        for change, before in zip(changes, older, strict=False)
    ]


def with_content_entries(entries: list[Entry], station: Station) -> list[Entry | ContentEntry]:
    """One page of a station's history, with the changes to its content of the same time."""
    own = content_entries("station", station.pk)
    if own and entries:
        newer = station.changes.filter(pk__gt=entries[0].change.pk).values_list("at").last()
        start: datetime | None = None if entries[-1].is_first else entries[-1].change.at
        own = [each for each in own if not newer or each.change.at < newer[0]]
        own = [each for each in own if not start or each.change.at >= start]
    merged: list[Entry | ContentEntry] = [*own, *entries]
    # The defaults are given as a station is created, a moment before its first entry.
    return sorted(merged, key=lambda each: (not each.is_first, each.change.at), reverse=True)
