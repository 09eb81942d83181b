"""Keeps each stored study, and the history, in line with the station's inputs."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

import msgspec
from django.db.models import Max, Q, QuerySet
from django.utils import timezone

from . import listing
from .changes.method_changes import note_method_changes
from .exposure import METHOD_VERSION, calculate
from .exposure.antenna.refusals import Refusal
from .inputs.records import Json, Record
from .inputs.validation import record_refusals
from .models import Change, Site, Station, Study
from .signals import studies_changed
from .transactions import chunks, upsert, writing


@dataclass
class Edit:
    by: str
    source: str
    station_ids: set[int] = field(default_factory=set)
    on_station: Callable[[], object] = lambda: None


def with_inputs(stations: QuerySet[Station]) -> QuerySet[Station]:
    return stations.select_related("site", "study").prefetch_related("bands")


def _is_current(station: Station, record: Record) -> bool:
    if study := getattr(station, "study", None):
        return (study.fingerprint, study.method_version) == (record.fingerprint, METHOD_VERSION)
    return not record.bands


def store_keys(row: Site | Station, keys: Json) -> None:
    """What the row is searched and sorted by."""
    if any(getattr(row, name) != key for name, key in keys.items()):
        type(row).objects.filter(pk=row.pk).update(**keys)


def last_changes(station_ids: Iterable[int]) -> dict[int, Change]:
    latest = Change.objects.filter(station__in=station_ids).values("station").annotate(id=Max("pk"))
    changes = Change.objects.filter(pk__in=latest.values("id")).defer("inputs")
    return {change.station_id: change for change in changes}


def settle(
    station_ids: Iterable[int], edit: Edit, force: bool = False
) -> Iterator[tuple[Station, list[Refusal]]]:
    """Brings studies and history in line with the inputs. Yields the stations that are invalid."""
    keyed_sites = set()
    for chunk in chunks(sorted(station_ids)):
        last = last_changes(chunk)
        changes, studies, dropped = [], [], []
        stations = with_inputs(Station.objects.filter(pk__in=chunk))
        for station in stations.defer("study__inputs", "study__results"):
            edit.on_station()
            record = station.record()
            store_keys(station, listing.station_keys(record.values))
            if station.site_id not in keyed_sites:
                keyed_sites.add(station.site_id)
                store_keys(station.site, listing.site_keys(record.values))
            if refused := record_refusals(record):
                dropped.append(station.pk)
                yield station, refused
                continue
            change = last.get(station.pk)
            if change is None or change.fingerprint != record.fingerprint:
                change = _change(station, record, edit)
                changes.append(change)
            if not record.bands:
                dropped.append(station.pk)
            elif force or not _is_current(station, record):
                studies.append(_study(station, record, change))
        Change.objects.bulk_create(changes)
        note_method_changes(studies, dropped)
        Study.objects.filter(station__in=dropped).delete()
        columns = [each.name for each in Study._meta.fields if not each.primary_key]
        upsert(Study, studies, columns)
        studies_changed.send(Station, station_ids=[*dropped, *(study.pk for study in studies)])


def _change(station: Station, record: Record, edit: Edit) -> Change:
    return Change(
        station_id=station.pk,
        at=timezone.now(),
        by=edit.by,
        source=edit.source,
        fingerprint=record.fingerprint,
        inputs=record.as_json(),
    )


def _study(station: Station, record: Record, change: Change) -> Study:
    return Study(station_id=station.pk, inputs_changed_at=change.at, **study_columns(record))


def study_columns(record: Record) -> Json:
    result = calculate(record.as_input())
    return {
        "method_version": METHOD_VERSION,
        "fingerprint": record.fingerprint,
        "inputs": record.as_json(),
        "results": msgspec.to_builtins(result),
        **listing.indexed_columns(result),
    }


def recalculate(
    *, station_ids: Iterable[int], on_station: Callable[[], object] = lambda: None
) -> list[tuple[Station, list[Refusal]]]:
    """Calculates again. A station whose stored inputs are invalid loses its study."""
    invalid: list[tuple[Station, list[Refusal]]] = []
    for chunk in chunks(station_ids):
        with writing():
            invalid += settle(chunk, Edit("", "", on_station=on_station), force=True)
    return invalid


def of_another_method() -> list[int]:
    """The stations whose stored study an upgrade has outdated."""
    # Two ranges can use the index, where "not equal" would read all of it.
    other = Q(method_version__lt=METHOD_VERSION) | Q(method_version__gt=METHOD_VERSION)
    return list(Study.objects.filter(other).values_list("pk", flat=True))


def up_to_date(stations: QuerySet[Station]) -> list[Station]:
    """The stations with their studies, of which any that is stale is redone first.

    A study goes stale with a new method version, or by a write that bypasses save().
    """
    loaded = list(with_inputs(stations))
    stale = [station.pk for station in loaded if not _is_current(station, station.record())]
    if not stale:
        return loaded
    recalculate(station_ids=stale)
    fresh = with_inputs(stations).in_bulk(stale)
    return [fresh.get(station.pk, station) for station in loaded]


def current_study(station_id: int) -> Study | None:
    """None for a station without a band, and for one that does not exist."""
    stations = up_to_date(Station.objects.filter(pk=station_id))
    return getattr(stations[0], "study", None) if stations else None


def each_up_to_date(stations: QuerySet[Station]) -> Iterator[Station]:
    """As up_to_date(), for any number of stations."""
    for ids in chunks(list(stations.values_list("pk", flat=True))):
        found = {each.pk: each for each in up_to_date(Station.objects.filter(pk__in=ids))}
        yield from (found[pk] for pk in ids if pk in found)
