"""The one log. It is only ever added to, in the transaction of the change that it records."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any, Self
from uuid import UUID, uuid4

from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.auth.models import AnonymousUser, User
from django.db.models import Max, Q, QuerySet

from stations.inputs.records import Json, Record, given
from stations.models import Event, Site, Station
from stations.signals import logged

# For these, `before` and `after` hold a site's values or a station's own_inputs(). They are {}
# before a creation and after a deletion.
CREATED, CHANGED, DELETED = INPUTS = "created", "changed", "deleted"
RESTORING = "trash"  # the source of a creation that brings one back from the trash
REMOVED = "removed"  # from the trash, for good
CONTENT = "content"  # `before` and `after` hold the exhibit's own texts and files
ISSUED, APPROVED, RETURNED, WITHDRAWN = REVIEWS = "issued", "approved", "returned", "withdrawn"
TAKEN_OVER = "taken over"  # `after` holds the account's name, and how
LETTERHEAD = "letterhead"  # `before` and `after` hold its values, as text


@dataclass(frozen=True)
class Author:
    """Who makes a change, and through what source. All its events share one group."""

    account_id: int | None = None
    by: str = ""
    source: str = ""
    group: UUID = field(default_factory=uuid4)

    @classmethod
    def of(cls, who: "Self | AbstractBaseUser | AnonymousUser | str", source: str = "") -> Self:
        """A name stands for the account that has it now, if any does."""
        if isinstance(who, str):
            named = User.objects.filter(username=who).values_list("pk", flat=True)
            return cls(named.first() if who else None, who, source)
        if isinstance(who, AbstractBaseUser | AnonymousUser):
            return cls(who.pk, who.get_username(), source)
        return who

    def event(self, action: str, **columns: Any) -> Event:
        """Builds an event without saving it."""
        return Event(action=action, **vars(self), **columns)

    def made(self, event: Event) -> bool:
        """Whether this author made the event. Compares names if the event has no live account."""
        if self.account_id and event.account_id == self.account_id:
            return True
        return event.by == self.by and not User.objects.filter(pk=event.account_id or 0).exists()


Who = Author | AbstractBaseUser | AnonymousUser | str


def log(author: Author, action: str, owner: Station | Site, **columns: Any) -> None:
    event = author.event(action, **_about(owner), **columns)
    event.save()
    logged.send(Event, event=event)


def events_of(owner: Station | Site) -> QuerySet[Event]:
    """The owner's events, oldest first. A station's do not include its site's."""
    return Event.objects.filter(**_about(owner)).order_by("pk")


def _about(owner: Station | Site) -> Json:
    if isinstance(owner, Station):
        return {"station_id": owner.pk}
    return {"station_id": None, "site_id": owner.pk}


def own_inputs(record: Record) -> Json:
    """The station's non-default values and its site's name. Record.from_json() adds the rest."""
    return {"site": record.key[0], **given(record.own_values), "bands": [*map(given, record.bands)]}


def last_of_stations(ids: Collection[int]) -> dict[int | None, Event]:
    return _last("station_id", Q(station_id__in=ids))


def last_of_sites(ids: Collection[int]) -> dict[int | None, Event]:
    return _last("site_id", Q(station_id=None, site_id__in=ids))


def _last(column: str, whose: Q) -> dict[int | None, Event]:
    """The event that holds the inputs of each as they were last logged."""
    latest = Event.objects.filter(whose, action__in=INPUTS).values(column).annotate(last=Max("pk"))
    events = Event.objects.filter(pk__in=latest.values("last")).defer("before")
    return {getattr(event, column): event for event in events}
