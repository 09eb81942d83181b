"""Stores stations in two steps. prepare() validates, calculates and serializes, and store() writes.

Only store() needs the write lock. services.py decides whether prepare() runs under it too.
"""

import pickle
import tempfile
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

import msgspec
from django.core.exceptions import ValidationError
from django.db import connection
from django.utils import timezone

from stations import listing
from stations.changes import log
from stations.changes.log import Author
from stations.changes.method_changes import Fresh, note_method_changes
from stations.display.headlines import headline
from stations.exposure import METHOD_VERSION, calculate
from stations.exposure.antenna.refusals import Refusal
from stations.exposure.station.findings import at_site
from stations.exposure.station.results import StationResult
from stations.exposure.station.standing import CHECKING
from stations.inputs.records import Json, Record, Values, differ_in_exhibit, site_values_of
from stations.inputs.validation import describe, record_refusals
from stations.models import Band, Event, MethodChange, Site, Station, Study
from stations.models.studies import without_places
from stations.signals import created, studies_changed, written
from stations.transactions import CHUNK, chunks

from . import effects, lapses, standings
from .basis import OutdatedError
from .rows import Row, Table, as_stored

Records = Sequence[tuple[int | None, Record]]  # each with its station's id, or None for a new one
Progress = Callable[[int, int], object]  # is given how many stations are ready, and of how many
Invalid = dict[str, list[Refusal]]  # by the station's title

_KEPT_IN_MEMORY = 2**22
_SITES, _STATIONS, _BANDS = Table(Site), Table(Station, ["site"]), Table(Band, ["station"])
_EVENTS = Table(Event, ["at", "station_id", "site_id"])
_STUDIES = Table(Study, ["inputs_changed_at"])


def study_columns(record: Record, result: StationResult | None = None) -> Json:
    """The columns of the station's study, without its site's verdict."""
    result = at_site(result, ()) if result else calculate(record.as_input())
    return {
        "method_version": METHOD_VERSION,
        "fingerprint": record.fingerprint,
        "exposure_key": record.exposure_key,
        "inputs": record.as_json(),
        "results": msgspec.to_builtins(result),
        **listing.indexed_columns(result),
    }


@dataclass
class _SiteRows:
    pk: int | None
    values: Json
    site: Row | None = None  # None leaves it as it is
    event: Row | None = None  # None if its values are as they were
    changed_at: datetime | None = None  # if they are unchanged, when they last changed
    is_edited: bool = False  # as opposed to new, or as it was
    lapses: bool = False  # its survey lapses, by this save or in spite of it


@dataclass
class _Rows:
    """The rows to write for one station."""

    pk: int | None
    key: tuple[str, str]
    station: Row
    bands: list[Row] | None = None  # None leaves them as they are
    event: Row | None = None  # None if its inputs are as they were
    left_site_id: int | None = None
    changed_at: object = None  # as the database takes it. None for the moment of the write
    study: Row | None = None
    fresh: Fresh | None = None  # the same study, if a note on the method may follow from it
    keeps_study: bool = False
    is_redated: bool = False
    is_license_only: bool = False  # its license's date changes, and nothing of its exhibit


class Prepared(NamedTuple):
    sites: dict[str, _SiteRows]
    stations: Iterator[list[_Rows]]  # a chunk at a time, which keeps memory flat
    author: Author
    site_ids: Collection[int]  # the sites that were saved themselves, or have lost a station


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
) -> Iterator[Prepared]:
    """Makes the records ready, with their sites and the other stations of a site that changes.

    The ids name rows that are written already, and whose keys, log and studies must follow.
    `calculated` holds, by fingerprint, the study_columns() of records that a preview has validated.

    An invalid station raises ValidationError. With `invalid`, it is listed there and loses its
    study, and all the others are calculated again.
    """
    read = dict(_stored("pk", sorted(station_ids)))
    values = {site.name: site.values for site in Site.objects.in_bulk(site_ids).values()}
    values |= {each.key[0]: each.site_values for _, each in (*read.items(), *records)}
    sites = dict(_site_rows(values, [*read.items(), *records], author))
    read.update(_stored("site", [site.pk for site in sites.values() if site.pk and site.event]))
    given = {pk for pk, _ in records}
    every = [*records, *(each for each in read.items() if each[0] not in given)]
    counts = Counter(record.key[0] for _, record in every if record.is_in_sums)
    maker = _RowMaker(sites, author, given, counts, calculated or {}, invalid)
    with tempfile.SpooledTemporaryFile(_KEPT_IN_MEMORY) as spool:
        starts = range(0, len(every), CHUNK)
        for start in starts:
            progress(start, len(every))
            pickle.dump(list(maker.rows(every[start : start + CHUNK])), spool)
        progress(len(every), len(every))
        spool.seek(0)
        yield Prepared(sites, (pickle.load(spool) for _ in starts), author, site_ids)


def _stored(column: str, ids: Iterable[int]) -> Iterator[tuple[int, Record]]:
    stations = Station.objects.select_related("site").prefetch_related("bands")
    for chunk in chunks(ids):
        for station in stations.filter(**{f"{column}__in": chunk}).iterator(CHUNK):
            yield station.pk, station.record()


def _time(moment: datetime) -> object:
    return connection.ops.adapt_datetimefield_value(moment)


def _event(author: Author, before: Json, after: Json) -> Row:
    action = log.CHANGED if before else log.CREATED
    return _EVENTS.row(vars(author) | {"action": action, "before": before, "after": after})


def _has_lapsed(last: Event, values: Values, records: Records, author: Author) -> bool:
    """`last` holds the site's values as they were, and `records` are of its stations."""

    def changes() -> Iterator[lapses.Change]:
        for chunk in chunks(records):
            logged = log.last_of_stations([pk for pk, _ in chunk if pk])
            for pk, record in chunk:
                was = logged.get(pk)
                was_here = was and was.after and was.site_id == last.site_id
                yield Record.from_json(was.after) if was and was_here else None, record

    before = site_values_of(last.after)
    # An import has set the flag already. Only a named user can vouch, and not by an import.
    says = values["survey_lapsed"] if author.source == "import" else lapses.said_by(before, values)
    if author.source == "import" or not author.by:
        says = says or None
    return lapses.has_lapsed(before, values, changes(), says=says)


def _site_rows(
    sites: Mapping[str, Values], records: Records, author: Author
) -> Iterator[tuple[str, _SiteRows]]:
    members = defaultdict(list)
    for each in records:
        members[each[1].key[0]].append(each)
    for names in chunks(sites):
        stored = Site.objects.in_bulk(names, field_name="name")
        logged = log.last_of_sites([site.pk for site in stored.values()])
        for name in names:
            site, values = stored.get(name), as_stored(Site, sites[name])
            values["surroundings"] = site.surroundings if site else ""  # no record changes them
            rows = _SiteRows(site.pk if site else None, values)
            if (last := logged.get(rows.pk)) and values["survey_mw_cm2"] is not None:
                is_known = values["survey_lapsed"] and last.after.get("survey_lapsed")
                values["survey_lapsed"] = _has_lapsed(last, values, members[name], author)
                rows.lapses = values["survey_lapsed"] and not is_known
            columns = {**values, "name": name, **listing.site_keys(values)}
            if not site or site.values_of(tuple(columns)) != columns:
                rows.site = _SITES.row(columns)
            if last and site_values_of(last.after) == values:
                rows.changed_at = last.at
            else:
                rows.event = _event(author, last.after if last else {}, values)
                rows.is_edited = bool(last)
            yield name, rows


def _as_logged(last: Event | None, site: _SiteRows) -> Json:
    if not (last and last.after):
        return {}
    before = log.own_inputs(Record.from_json(last.after))
    # Renaming a site is logged as the site's event, not as a change of each station.
    return before | {"site": site.values["site"]} if last.site_id == site.pk else before


def _dated(record: Record, site: _SiteRows, last: Event | None) -> Record:
    before = _as_logged(last, site) if record.values["study_date"] else {}
    if before and (site.is_edited or differ_in_exhibit(before, log.own_inputs(record))):
        return lapses.redated(record, before.get("study_date"))
    return record


@dataclass
class _RowMaker:
    """A change is judged against the log, so that a write that bypassed save() is logged too."""

    sites: Mapping[str, _SiteRows]
    author: Author
    given: Collection[int | None]  # the stations whose bands are not written yet
    counts: Mapping[str, int]  # by site: how many of these stations are in its sums
    calculated: Mapping[str, Json]
    invalid: Invalid | None

    def rows(self, records: Records) -> Iterator[_Rows]:
        ids = [pk for pk, _ in records if pk]
        logged = log.last_of_stations(ids)
        studies = Study.objects.only("fingerprint", "method_version", "inputs_changed_at")
        stored, noted = studies.in_bulk(ids), MethodChange.objects.only("pk").in_bulk(ids)
        for pk, given in records:
            if not (site := self.sites.get(given.key[0])):  # a neighbor that has just been moved
                raise OutdatedError
            bands = (as_stored(Band, band) for band in given.bands)
            record = Record.of(as_stored(Station, given.values) | site.values, bands)
            record = _dated(record, site, last := logged.get(pk))
            is_valid = self._is_valid(record)
            values = {**record.values, **listing.station_keys(record.values)}
            values["got_study"] = is_valid and bool(record.bands)
            rows = _Rows(pk, record.key, _STATIONS.row(values))
            rows.is_redated = bool(
                last and last.after.get("study_date") and not values["study_date"]
            )
            if is_valid:
                if pk in self.given:
                    numbered = enumerate(record.bands)
                    rows.bands = [_BANDS.row({**band, "position": n}) for n, band in numbered]
                self._add_event(rows, record, site, last)
                self._add_study(rows, record, stored.get(pk or 0), pk in noted)
            yield rows

    def _is_valid(self, record: Record) -> bool:
        if record.fingerprint in self.calculated or not (refused := record_refusals(record)):
            return True
        title = "{1} at {0}".format(*record.key)
        if self.invalid is None:
            raise ValidationError([f"{title}: {describe(each)}" for each in refused])
        self.invalid[title] = refused
        return False

    def _add_event(self, rows: _Rows, record: Record, site: _SiteRows, last: Event | None) -> None:
        before, after = _as_logged(last, site), log.own_inputs(record)
        if last and before and last.site_id != site.pk:
            rows.left_site_id = last.site_id
        if not last or rows.left_site_id or before != after:
            rows.event = _event(self.author, before, after)
            if before and before.get("license_expires") != after.get("license_expires"):
                rows.is_license_only = not (rows.left_site_id or differ_in_exhibit(before, after))
        elif site.changed_at:
            rows.changed_at = _time(max(last.at, site.changed_at))

    def _add_study(self, rows: _Rows, record: Record, stored: Study | None, noted: bool) -> None:
        if stored and stored.fingerprint == record.fingerprint:
            rows.changed_at = _time(stored.inputs_changed_at)
            rows.keeps_study = stored.method_version == METHOD_VERSION and self.invalid is None
        if record.bands and not rows.keeps_study:
            columns = self.calculated.get(record.fingerprint) or study_columns(record)
            inputs = without_places(columns["inputs"]) | {"license_expires": None}
            row, rows.is_license_only = columns | {"inputs": inputs}, False
            count, around = self.counts[record.key[0]], record.values["surroundings"]
            if record.is_in_sums and standings.needs_sum(count, around):
                row |= {"standing": CHECKING, "compliant": False}  # saves writing the row twice
            rows.study = _STUDIES.row(row)
            if stored and (noted or stored.method_version != METHOD_VERSION):
                figures = headline(columns["compliant"], columns["results"])
                rows.fresh = Fresh(record.fingerprint, figures)


class Stored(NamedTuple):
    station_ids: list[int]  # those of the records first
    site_ids: set[int]  # that a station is at, or has left


def store(prepared: Prepared, *, settle: bool = True) -> Stored:
    """Call it under the write lock. With `settle`, small sites are added up under it too."""
    sites, now, ids = prepared.sites, _time(timezone.now()), []
    known = {each.pk for each in sites.values() if each.pk}
    effects.watch(known)
    effects.current().lapsed.extend(name for name, each in sites.items() if each.lapses)
    _SITES.write((each.pk, *each.site) for each in sites.values() if each.site)
    for names in chunks(name for name, each in sites.items() if not each.pk):
        added = dict(Site.objects.filter(name__in=names).values_list("name", "pk"))
        for name in names:
            sites[name].pk = added[name]
        created.send(Station, station_ids=[], site_ids=[*added.values()], author=prepared.author)
    _EVENTS.write((None, now, None, s.pk, *s.event) for s in sites.values() if s.event)
    # A site where only license dates change keeps its sum, and its reviews need no recheck.
    dated: set[int | None] = set()
    changed = {*prepared.site_ids, *(s.pk for s in sites.values() if s.event)}
    for chunk in prepared.stations:
        dated |= {sites[each.key[0]].pk for each in chunk if each.is_license_only}
        changed |= {sites[each.key[0]].pk for each in chunk if not each.is_license_only}
        changed |= {each.left_site_id for each in chunk}
        ids += _store_stations(chunk, prepared, now, known)
        for moved in (each for each in chunk if each.left_site_id):
            known.update(filter(None, [moved.left_site_id, sites[moved.key[0]].pk]))
        effects.current().redated.extend(each.key[1] for each in chunk if each.is_redated)
    site_ids = (known | {each.pk for each in sites.values() if each.pk}) - (dated - changed)
    standings.mark(known & site_ids)  # a new site's new stations were marked as they were prepared
    effects.watch(site_ids)
    if settle:
        standings.settle_quick_ones(site_ids)
    standings.start_job()
    written.send(Station, site_ids=site_ids)
    return Stored(ids, site_ids)


def _store_stations(
    chunk: list[_Rows], prepared: Prepared, now: object, known: set[int]
) -> list[int]:
    def site_of(rows: _Rows) -> _SiteRows:
        return prepared.sites[rows.key[0]]

    _STATIONS.write((each.pk, site_of(each).pk, *each.station) for each in chunk)
    added = [(site_of(each).pk or 0, each.key[1]) for each in chunk if not each.pk]
    alike = Station.objects.filter(site__in={pk for pk, _ in added}, name__in={n for _, n in added})
    ids = {(site, name): pk for site, name, pk in alike.values_list("site", "name", "pk")}
    ready = {each.pk or ids[site_of(each).pk or 0, each.key[1]]: each for each in chunk}
    _store_bands({pk: each for pk, each in ready.items() if each.bands is not None})
    _EVENTS.write((None, now, pk, site_of(r).pk, *r.event) for pk, r in ready.items() if r.event)

    renewed = {each.pk: each for each in chunk if each.pk and not each.keeps_study}
    dropped = [pk for pk, each in renewed.items() if not each.study]
    if (fresh := {pk: each.fresh for pk, each in renewed.items() if each.fresh}) or dropped:
        note_method_changes(fresh, dropped)
        Study.objects.filter(pk__in=dropped).delete()
    _STUDIES.write((pk, r.changed_at or now, *r.study) for pk, r in ready.items() if r.study)

    if new := [ids[key] for key in added]:
        created.send(Station, station_ids=new, site_ids=[], author=prepared.author)
    logged = (r for r in chunk if (r.event and not r.is_license_only) or site_of(r).event)
    edited = {site_of(each).pk for each in logged} & known
    edited |= {each.left_site_id for each in chunk if each.left_site_id}
    studies_changed.send(Station, station_ids=list(renewed), site_ids=edited)
    return list(ready)


def _store_bands(ready: dict[int, _Rows]) -> None:
    spare: dict[int, list[int]] = {}
    bands = Band.objects.filter(station__in=[each.pk for each in ready.values() if each.pk])
    for station_id, pk in bands.values_list("station", "pk"):
        spare.setdefault(station_id, []).append(pk)
    _BANDS.write(
        (spare[pk].pop(0) if spare.get(pk) else None, pk, *band)
        for pk, each in ready.items()
        for band in each.bands or ()
    )
    # Not delete(), whose signal would have each station calculated again.
    if dropped := [(pk,) for ids in spare.values() for pk in ids]:
        with connection.cursor() as cursor:
            cursor.executemany(f"DELETE FROM {Band._meta.db_table} WHERE id = %s", dropped)


def log_deletion(target: Site | Station, author: Author) -> None:
    """Call it under the write lock, while the rows are still there."""
    if isinstance(target, Site):
        for site in Site.objects.filter(pk=target.pk):
            log.log(author, log.DELETED, site, before=site.values, search_text=site.search_text)
    else:
        for station in Station.objects.filter(pk=target.pk):
            before = log.own_inputs(station.record())
            columns = {"site_id": station.site_id, "search_text": station.search_text}
            log.log(author, log.DELETED, station, before=before, **columns)
            studies_changed.send(Station, station_ids=[], site_ids=[station.site_id])
