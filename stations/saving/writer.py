"""Stores stations in two steps. prepare() validates, calculates and serializes, and store() writes.

Only store() needs the write lock. services.py decides whether prepare() runs under it too.
"""

import pickle
import tempfile
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from typing import IO

import msgspec
from django.core.exceptions import ValidationError
from django.db import connection
from django.db.models import Max, QuerySet
from django.utils import timezone

from stations import listing
from stations.changes import log
from stations.changes.log import Author
from stations.changes.method_changes import Fresh, note_method_changes
from stations.display.headlines import headline
from stations.exposure import METHOD_VERSION, calculate
from stations.exposure.antenna.refusals import Refusal
from stations.inputs.records import Json, Record, Values, site_values_of
from stations.inputs.validation import describe, record_refusals
from stations.models import Band, Event, Site, Station, Study, without_places
from stations.signals import created, sites_edited, studies_changed
from stations.transactions import CHUNK, chunks

from .basis import OutdatedError
from .rows import Row, Table, as_stored

Records = Sequence[tuple[int | None, Record]]  # each with its station's id, or None for a new one
Progress = Callable[[int, int], object]  # is given how many stations are ready, and of how many
Invalid = dict[str, list[Refusal]]  # by the station's title

_KEPT_IN_MEMORY = 2**22


def study_columns(record: Record) -> Json:
    result = calculate(record.as_input())
    return {
        "method_version": METHOD_VERSION,
        "fingerprint": record.fingerprint,
        "inputs": record.as_json(),
        "results": msgspec.to_builtins(result),
        **listing.indexed_columns(result),
    }


@contextmanager
def prepare(
    records: Records = (),
    *,
    author: Author,
    station_ids: Collection[int] = (),
    site_ids: Collection[int] = (),
    calculated: Mapping[str, Json] | None = None,
    invalid: Invalid | None = None,
    progress: Progress = lambda done, total: None,
) -> Iterator["Prepared"]:
    """Makes the records ready, with their sites and the other stations of a site that changes.

    The ids name rows that are written already, and whose keys, log and studies must follow.
    `calculated` holds, by fingerprint, the study_columns() of records that a preview has validated.

    An invalid station raises ValidationError. With `invalid`, it is listed there and loses its
    study, and all the others are calculated again.
    """
    with tempfile.SpooledTemporaryFile(_KEPT_IN_MEMORY) as spool:
        prepared = Prepared(spool, author, calculated or {}, invalid)
        prepared.fill(records, station_ids, site_ids, progress)
        yield prepared


def _stored(stations: QuerySet[Station]) -> Iterator[tuple[int, Record]]:
    for station in stations.select_related("site").prefetch_related("bands").iterator(CHUNK):
        yield station.pk, station.record()


@dataclass
class _Rows:
    """Those of one station."""

    pk: int | None
    key: tuple[str, str]
    station: Row
    bands: list[Row] | None = None  # None leaves them as they are
    event: Row | None = None  # None if its inputs are as they were
    changed_at: datetime | None = None  # None for the moment of the write
    study: Row | None = None
    fresh: Fresh | None = None  # the same study, if it replaces one
    keeps_study: bool = False


class Prepared:
    def __init__(
        self,
        spool: IO[bytes],
        author: Author,
        calculated: Mapping[str, Json],
        invalid: Invalid | None,
    ) -> None:
        self._spool, self._chunks = spool, 0
        self._author = author
        self._calculated, self._invalid = calculated, invalid
        self._site_table, self._stations = Table(Site), Table(Station, ["site"])
        self._bands, self._studies = Table(Band, ["station"]), Table(Study, ["inputs_changed_at"])
        self._events = Table(Event, ["at", "station_id", "site_id"])
        # Each of these is by the site's name.
        self._site_ids: dict[str, int] = {}
        self._site_rows: dict[str, Row] = {}
        self._site_events: dict[str, Row] = {}
        self._sites_changed_at: dict[str, datetime] = {}
        self._edited_sites: set[int] = set()  # ids, with those that a station leaves

    def fill(
        self,
        records: Records,
        station_ids: Collection[int],
        site_ids: Collection[int],
        progress: Progress,
    ) -> None:
        self._given = {pk for pk, _ in records}
        read: dict[int, Record] = {}
        for ids in chunks(sorted(station_ids)):
            read.update(_stored(Station.objects.filter(pk__in=ids)))
        sites = [site.values for site in Site.objects.in_bulk(site_ids).values()]
        sites += {each.key[0]: each.site_values for _, each in (*read.items(), *records)}.values()
        for ids in chunks(self._prepare_sites(sites)):
            read.update(_stored(Station.objects.filter(site__in=ids)))
        every = [*records, *(each for each in read.items() if each[0] not in self._given)]
        for chunk in chunks(every):
            progress(self._chunks * CHUNK, len(every))
            pickle.dump(list(self._prepare_stations(chunk)), self._spool)
            self._chunks += 1
        progress(len(every), len(every))

    def _prepare_sites(self, sites: Iterable[Values]) -> list[int]:
        """Gives the ids of the stored ones that change."""
        self._sites = {values["site"]: as_stored(Site, values) for values in sites}
        for names in chunks(self._sites):
            stored = Site.objects.in_bulk(names, field_name="name")
            self._site_ids |= {name: site.pk for name, site in stored.items()}
            logged = log.last_of_sites([site.pk for site in stored.values()])
            for name in names:
                values, last = self._sites[name], logged.get(self._site_ids.get(name))
                row = {**values, **listing.site_keys(values)}
                if name not in stored or stored[name].values_of(tuple(row)) != row:
                    self._site_rows[name] = self._site_table.row({**row, "name": name})
                if last and site_values_of(last.after) == values:
                    self._sites_changed_at[name] = last.at
                else:
                    self._site_events[name] = self._event(last.after if last else {}, values)
        return [self._site_ids[name] for name in self._site_events if name in self._site_ids]

    def _prepare_stations(self, records: Records) -> Iterator[_Rows]:
        ids = [pk for pk, _ in records if pk]
        logged = log.last_of_stations(ids)
        studies = Study.objects.only("fingerprint", "method_version", "inputs_changed_at")
        stored = studies.in_bulk(ids)
        for pk, given in records:
            if given.key[0] not in self._sites:  # a neighbor that has just been moved
                raise OutdatedError
            record = Record.of(
                as_stored(Station, given.values) | self._sites[given.key[0]],
                (as_stored(Band, band) for band in given.bands),
            )
            values = {**record.values, **listing.station_keys(record.values)}
            rows = _Rows(pk, record.key, self._stations.row(values))
            if self._is_valid(record):
                if pk in self._given:
                    bands = ({**band, "position": n} for n, band in enumerate(record.bands))
                    rows.bands = list(map(self._bands.row, bands))
                self._prepare_event(rows, record, logged.get(pk))
                self._prepare_study(rows, record, stored.get(pk or 0))
            yield rows

    def _is_valid(self, record: Record) -> bool:
        if record.fingerprint in self._calculated or not (refused := record_refusals(record)):
            return True
        title = "{1} at {0}".format(*record.key)
        if self._invalid is None:
            raise ValidationError([f"{title}: {describe(each)}" for each in refused])
        self._invalid[title] = refused
        return False

    def _event(self, before: Json, after: Json) -> Row:
        action = log.CHANGED if before else log.CREATED
        columns = {"action": action, "before": before, "after": after}
        return self._events.row(vars(self._author) | columns)

    def _prepare_event(self, rows: _Rows, record: Record, last: Event | None) -> None:
        """Against the log and not the table, so that a write that bypassed save() is logged too."""
        site, after = record.key[0], log.own_inputs(record)
        before = log.own_inputs(Record.from_json(last.after)) if last and last.after else {}
        stays = last and before and last.site_id == self._site_ids.get(site)
        if stays:
            before["site"] = site  # a new name is the site's own event
        if not (last and stays and before == after):
            rows.event = self._event(before, after)
        elif site in self._sites_changed_at:
            rows.changed_at = max(last.at, self._sites_changed_at[site])
        if last and last.site_id and rows.event:
            self._edited_sites.add(last.site_id)
        if site in self._site_ids and (rows.event or site in self._site_events):
            self._edited_sites.add(self._site_ids[site])

    def _prepare_study(self, rows: _Rows, record: Record, stored: Study | None) -> None:
        if stored and stored.fingerprint == record.fingerprint:
            rows.changed_at = stored.inputs_changed_at
            rows.keeps_study = stored.method_version == METHOD_VERSION and self._invalid is None
        if record.bands and not rows.keeps_study:
            columns = self._calculated.get(record.fingerprint) or study_columns(record)
            rows.study = self._studies.row(columns | {"inputs": without_places(columns["inputs"])})
            if stored:
                figures = headline(columns["compliant"], columns["results"])
                rows.fresh = Fresh(record.fingerprint, figures)

    def store(self) -> list[int]:
        """Call it under the write lock. Gives the stations' ids, those of the records first."""
        self._now = connection.ops.adapt_datetimefield_value(timezone.now())
        new_sites = self._store_sites()
        self._spool.seek(0)
        ids = []
        for _ in range(self._chunks):
            ids += self._store_stations(pickle.load(self._spool))
        for site_ids in chunks(self._edited_sites):
            sites_edited.send(Site, site_ids=site_ids)
        for site_ids in chunks(new_sites):
            created.send(Station, station_ids=[], site_ids=site_ids, author=self._author)
        return ids

    def _store_sites(self) -> list[int]:
        """Gives the ids of the new ones."""
        ids, rows = self._site_ids, self._site_rows
        new = [name for name in rows if name not in ids]
        self._site_table.write((ids.get(name), *row) for name, row in rows.items())
        for names in chunks(new):
            ids.update(Site.objects.filter(name__in=names).values_list("name", "pk"))
        events = self._site_events.items()
        self._events.write((None, self._now, None, ids[name], *row) for name, row in events)
        return [ids[name] for name in new]

    def _store_stations(self, chunk: list[_Rows]) -> list[int]:
        stored = {each.pk: each for each in chunk if each.pk}
        highest = Station.objects.aggregate(pk=Max("pk"))["pk"] or 0
        self._stations.write((r.pk, self._site_ids[r.key[0]], *r.station) for r in chunk)
        added = Station.objects.filter(pk__gt=highest).values_list("site", "name", "pk")
        new = {(site, name): pk for site, name, pk in added}
        ready = {r.pk or new[self._site_ids[r.key[0]], r.key[1]]: r for r in chunk}
        self._store_bands({pk: r.bands for pk, r in ready.items() if r.bands is not None}, stored)
        self._events.write(
            (None, self._now, pk, self._site_ids[each.key[0]], *each.event)
            for pk, each in ready.items()
            if each.event
        )

        renewed = {pk: each for pk, each in stored.items() if not each.keeps_study}
        dropped = [pk for pk, each in renewed.items() if not each.study]
        note_method_changes({pk: r.fresh for pk, r in renewed.items() if r.fresh}, dropped)
        Study.objects.filter(pk__in=dropped).delete()
        self._studies.write(
            (
                pk,
                connection.ops.adapt_datetimefield_value(each.changed_at) or self._now,
                *each.study,
            )
            for pk, each in ready.items()
            if each.study
        )
        if new:
            created.send(Station, station_ids=[*new.values()], site_ids=[], author=self._author)
        studies_changed.send(Station, station_ids=[*renewed, *new.values()])
        return list(ready)

    def _store_bands(self, wanted: dict[int, list[Row]], stored: Collection[int]) -> None:
        spare: dict[int, list[int]] = {}
        bands = Band.objects.filter(station__in=wanted.keys() & stored)
        for station_id, pk in bands.values_list("station", "pk"):
            spare.setdefault(station_id, []).append(pk)
        self._bands.write(
            (spare[pk].pop(0) if spare.get(pk) else None, pk, *band)
            for pk, rows in wanted.items()
            for band in rows
        )
        # Not delete(), whose signal would have each station calculated again.
        if dropped := [(pk,) for ids in spare.values() for pk in ids]:
            with connection.cursor() as cursor:
                cursor.executemany(f"DELETE FROM {Band._meta.db_table} WHERE id = %s", dropped)


def log_deletion(target: Site | Station, author: Author) -> None:
    """Call it under the write lock, while the rows are still there."""
    if isinstance(target, Site):
        for site in Site.objects.filter(pk=target.pk):
            log.log(author, log.DELETED, site, before=site.values)
    else:
        for station in Station.objects.filter(pk=target.pk):
            before = log.own_inputs(station.record())
            log.log(author, log.DELETED, station, site_id=station.site_id, before=before)
            sites_edited.send(Site, site_ids=[station.site_id])
