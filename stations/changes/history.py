"""A station's history: its own events, with those of its site while it was there."""

from dataclasses import dataclass, replace
from itertools import groupby

from django.db.models import Q

from stations.inputs.differences import Difference, differences
from stations.inputs.records import Json, Record
from stations.models import Event

from .log import CREATED, DELETED, INPUTS, RESTORING


@dataclass(frozen=True)
class Entry:
    """For a change of inputs, `before` and `after` are the station's and its site's together."""

    event: Event
    before: Json
    after: Json

    @property
    def is_of_inputs(self) -> bool:
        return self.event.action in INPUTS and bool(self.after)

    @property
    def verb(self) -> str:
        if self.event.action == DELETED:
            return "deleted"
        if (self.event.action, self.event.source) == (CREATED, RESTORING):
            return "restored"
        return "created" if self.is_of_inputs and not self.before else "changed"

    @property
    def differences(self) -> list[Difference]:
        found = differences(self.before, self.after)
        if not self.after:
            return [replace(each, after="") for each in found]
        # A new station never had the defaults: a Yagi was no reflector before.
        return found if self.before else [replace(each, before="") for each in found]


def history_of(station_id: int) -> list[Entry]:
    """From the newest. A save that changed both the station and its site is one entry."""
    own = Q(station_id=station_id)
    site_ids = set(Event.objects.filter(own).values_list("site_id", flat=True))
    events = Event.objects.filter(own | Q(station_id=None, site_id__in=site_ids, action__in=INPUTS))
    entries: list[Entry] = []
    sites: dict[int | None, Json] = {}
    latest, inputs, is_deleted = None, dict[str, object](), False
    runs = groupby(events.order_by("pk"), lambda event: (event.action in INPUTS, event.group))
    for (is_of_inputs, _), run in runs:
        for event in run:
            if not is_of_inputs:
                entries.append(Entry(event, event.before, event.after))
            elif event.station_id:
                latest = event
                if event.action == DELETED:
                    entries.append(Entry(event, {}, {}))
                    is_deleted = True
            else:
                sites[event.site_id] = event.after
        if is_of_inputs and latest and latest.after:
            after = Record.from_json(latest.after | sites.get(latest.site_id, {})).as_json()
            if after != inputs or is_deleted:
                # A letterhead's defaults may be logged a moment before their station is.
                entries.insert(len(entries) if inputs else 0, Entry(event, inputs, after))
                inputs, is_deleted = after, False
    return entries[::-1]


def record_at(station_id: int, fingerprint: str) -> Record | None:
    """The station's inputs when they had this fingerprint."""
    records = (Record.from_json(each.after) for each in history_of(station_id) if each.is_of_inputs)
    return next((record for record in records if record.fingerprint == fingerprint), None)
