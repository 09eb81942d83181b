"""Saves many stations, all or none, while other writers wait only for the write itself.

    basis = Basis.of(site_names)  # before reading what the records are made from
    save_many(records=..., basis=basis, by=..., source=...)

It stores what services.save_stations() would, but validates, calculates and serializes first.
"""

import hashlib
import json
import pickle
import tempfile
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import msgspec
from django.core.exceptions import ValidationError
from django.db import connection
from django.db.models import Max, Q
from django.utils import timezone

from stations import listing
from stations.changes.method_changes import note_method_changes
from stations.exposure import METHOD_VERSION
from stations.inputs.records import Json, Record, Values
from stations.inputs.validation import record_refusals
from stations.models import Band, Change, Site, Station, Study
from stations.services import describe
from stations.signals import created, studies_changed
from stations.studies import last_changes, study_columns
from stations.transactions import CHUNK, chunks, refresh_statistics, writing

from .rows import Row, Table, as_stored, raw, without_collection

Records = Sequence[tuple[int | None, Record]]
Progress = Callable[[int, int], object]  # is given how many stations are ready, and of how many


class OutdatedError(Exception):
    """Someone saved at one of the sites meanwhile. Nothing was stored: read again, and retry."""


@dataclass(frozen=True)
class Basis:
    """How some sites and their stations stood at one moment. A site need not exist."""

    site_names: tuple[str, ...] = ()
    digest: bytes = b""

    @classmethod
    def of(cls, site_names: Collection[str]) -> Self:
        names, digest = tuple(sorted(set(site_names))), b""
        for chunk in chunks(names):
            sites = Site.objects.filter(name__in=chunk).order_by("pk")
            stations = Station.objects.filter(site__in=sites).order_by("pk")
            bands = Band.objects.filter(station__in=stations).order_by("pk")
            # This tells of a save that another has since undone.
            last = Change.objects.filter(station__in=stations).aggregate(Max("pk"))
            read = msgspec.msgpack.encode([raw(sites), raw(stations), raw(bands), last])
            digest = hashlib.sha256(digest + read).digest()
        return cls(names, digest)

    def holds(self) -> bool:
        return self == self.of(self.site_names)


@dataclass
class _Ready:
    """One station's rows."""

    pk: int | None
    key: tuple[str, str]
    station: Row
    bands: list[Row]
    change: Row | None  # None if its inputs are as they were
    changed_at: object  # and then, since when
    study: Row | None


def save_many(
    *,
    records: Records,
    basis: Basis,
    by: str,
    source: str,
    progress: Progress = lambda done, total: None,
    with_write: Callable[[], object] = lambda: None,
    calculated: Mapping[str, Json] | None = None,
) -> None:
    """Stores each record over the station with that id, or as a new one, with its site.

    `basis` covers each site that a station is at, before and after. `with_write` runs first in the
    transaction, and may raise to stop it. Raises OutdatedError or ValidationError.

    `calculated` holds, by fingerprint, the study_columns() of records that a preview has validated.
    """
    sites = {record.key[0]: as_stored(Site, record.site_values) for _, record in records}
    if not sites.keys() <= set(basis.site_names):
        raise ValueError("The basis must cover every record's site.")
    writer = _Writer(sites, by, source, calculated or {})
    records = [*records, *writer.neighbors(records)]
    with tempfile.TemporaryFile() as spool:  # keeps memory flat
        starts = range(0, len(records), CHUNK)
        for start in starts:
            progress(start, len(records))
            pickle.dump(list(writer.prepare(records[start : start + CHUNK])), spool)
        progress(len(records), len(records))
        spool.seek(0)
        with without_collection(), writing():
            with_write()
            if not basis.holds():
                raise OutdatedError
            writer.write_sites()
            for _ in starts:
                writer.write(pickle.load(spool))
    if len(records) > CHUNK:
        refresh_statistics()


class _Writer:
    def __init__(
        self, sites: Mapping[str, Values], by: str, source: str, calculated: Mapping[str, Json]
    ) -> None:
        self.calculated = calculated
        self.sites, self.author = sites, {"by": by, "source": source}
        self.site_ids: dict[str, int] = {}
        unchanged = set()
        for names in chunks(sites):
            for site in Site.objects.filter(name__in=names):
                self.site_ids[site.name] = site.pk
                if site.values == sites[site.name]:
                    unchanged.add(site.name)
        self.site_table = Table(Site)
        self.site_rows = {
            name: self.site_table.row({**values, "name": name, **listing.site_keys(values)})
            for name, values in sites.items()
            if name not in unchanged
        }
        self.stations = Table(Station, ["site"])
        self.bands = Table(Band, ["station"])
        self.changes = Table(Change, ["station", "at"])
        self.studies = Table(Study, ["inputs_changed_at"])

    def neighbors(self, records: Records) -> Iterator[tuple[int, Record]]:
        """The other stations of the sites that change."""
        given = {pk for pk, _ in records}
        for names in chunks(self.site_rows.keys() & self.site_ids.keys()):
            stations = Station.objects.filter(site__name__in=names).select_related("site")
            for station in stations.prefetch_related("bands").iterator(CHUNK):
                if station.pk not in given:
                    yield station.pk, station.record()

    def prepare(self, records: Records) -> Iterator[_Ready]:
        last = last_changes([pk for pk, _ in records if pk])
        for pk, given in records:
            if given.key[0] not in self.sites:  # a neighbor that has just been moved
                raise OutdatedError
            record = Record.of(
                as_stored(Station, given.values) | dict(self.sites[given.key[0]]),
                (as_stored(Band, band) for band in given.bands),
            )
            if record.fingerprint not in self.calculated and (refused := record_refusals(record)):
                site, name = record.key
                raise ValidationError([f"{name} at {site}: {describe(each)}" for each in refused])
            yield self._ready(pk, record, last.get(pk or 0))

    def _ready(self, pk: int | None, record: Record, last: Change | None) -> _Ready:
        change = changed_at = study = None
        if last and last.fingerprint == record.fingerprint:
            changed_at = connection.ops.adapt_datetimefield_value(last.at)
        else:
            inputs = {"fingerprint": record.fingerprint, "inputs": record.as_json()}
            change = self.changes.row(self.author | inputs)
        if record.bands:
            columns = self.calculated.get(record.fingerprint) or study_columns(record)
            study = self.studies.row(columns)
        station = self.stations.row({**record.values, **listing.station_keys(record.values)})
        bands = [self.bands.row({**band, "position": n}) for n, band in enumerate(record.bands)]
        return _Ready(pk, record.key, station, bands, change, changed_at, study)

    def write_sites(self) -> None:
        self.now = connection.ops.adapt_datetimefield_value(timezone.now())
        self.new_sites = self.site_rows.keys() - self.site_ids.keys()
        self.site_table.write((self.site_ids.get(n), *row) for n, row in self.site_rows.items())
        for names in chunks(self.site_rows):
            self.site_ids.update(Site.objects.filter(name__in=names).values_list("name", "pk"))

    def write(self, chunk: list[_Ready]) -> None:
        stored = {each.pk: each for each in chunk if each.pk}
        new = self._write_stations(chunk)
        ready = stored | new
        self._write_bands(ready, stored)
        self.changes.write((None, pk, self.now, *r.change) for pk, r in ready.items() if r.change)
        if stored:
            dropped = [pk for pk, each in stored.items() if not each.study]
            self._note_method_changes(stored, dropped)
            Study.objects.filter(pk__in=dropped).delete()
        self.studies.write(
            (pk, each.changed_at or self.now, *each.study)
            for pk, each in ready.items()
            if each.study
        )
        new_sites = self.new_sites & {each.key[0] for each in chunk}
        self.new_sites -= new_sites
        if new or new_sites:
            site_ids = [self.site_ids[name] for name in new_sites]
            created.send(Station, station_ids=list(new), site_ids=site_ids, by=self.author["by"])
        studies_changed.send(Station, station_ids=list(ready))

    def _write_stations(self, chunk: list[_Ready]) -> dict[int, _Ready]:
        """Gives the new ones by their ids."""
        highest = Station.objects.aggregate(pk=Max("pk"))["pk"] or 0
        self.stations.write((r.pk, self.site_ids[r.key[0]], *r.station) for r in chunk)
        new = {(self.site_ids[r.key[0]], r.key[1]): r for r in chunk if not r.pk}
        added = Station.objects.filter(pk__gt=highest).values_list("site", "name", "pk")
        return {pk: new[site, name] for site, name, pk in added}

    def _write_bands(self, ready: dict[int, _Ready], stored: Collection[int]) -> None:
        spare: dict[int, list[int]] = {}
        for station_id, pk in Band.objects.filter(station__in=stored).values_list("station", "pk"):
            spare.setdefault(station_id, []).append(pk)
        self.bands.write(
            (spare[pk].pop(0) if spare.get(pk) else None, pk, *band)
            for pk, each in ready.items()
            for band in each.bands
        )
        # Not delete(), whose signal would have each station calculated again.
        if dropped := [(pk,) for ids in spare.values() for pk in ids]:
            with connection.cursor() as cursor:
                cursor.executemany(f"DELETE FROM {Band._meta.db_table} WHERE id = %s", dropped)

    def _note_method_changes(self, stored: dict[int, _Ready], dropped: list[int]) -> None:
        concerned = Q(station__method_change__isnull=False) | ~Q(method_version=METHOD_VERSION)
        fresh = []
        for pk in Study.objects.filter(concerned, pk__in=stored).values_list("pk", flat=True):
            if row := stored[pk].study:
                study = Study(pk, results=json.loads(self.studies.value(row, "results")))
                study.fingerprint = self.studies.value(row, "fingerprint")
                study.compliant = self.studies.value(row, "compliant")
                fresh.append(study)
        note_method_changes(fresh, dropped)
