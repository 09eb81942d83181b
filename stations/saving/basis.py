"""What a save that is prepared outside the lock rests on."""

import hashlib
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Self

import msgspec
from django.db.models import Max

from stations.changes.log import INPUTS
from stations.listing import fold
from stations.models import Band, Event, Station
from stations.transactions import chunks

from .rows import raw
from .sites import sites_like


class OutdatedError(Exception):
    """Someone saved at one of the sites meanwhile. Nothing was stored: read again, and retry."""


@dataclass(frozen=True)
class Basis:
    """How some sites and their stations stood at one moment. A site need not exist.

    It covers every site that one of the names could mean.
    """

    site_names: tuple[str, ...] = ()
    digest: bytes = b""

    @classmethod
    def of(cls, site_names: Collection[str]) -> Self:
        names, digest = tuple(sorted(set(site_names))), b""
        for chunk in chunks(names):
            sites = sites_like(chunk).order_by("pk")
            stations = Station.objects.filter(site__in=sites).order_by("pk")
            bands = Band.objects.filter(station__in=stations).order_by("pk")
            # The last event reveals a save that a later one has undone.
            last = Event.objects.filter(site_id__in=sites, action__in=INPUTS).aggregate(Max("pk"))
            read = msgspec.msgpack.encode([raw(sites), raw(stations), raw(bands), last])
            digest = hashlib.sha256(digest + read).digest()
        return cls(names, digest)

    def covers(self, names: Iterable[str]) -> bool:
        return set(map(fold, names)) <= set(map(fold, self.site_names))

    def holds(self) -> bool:
        return self == self.of(self.site_names)
