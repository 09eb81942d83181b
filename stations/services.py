"""The one write path: validate, save, calculate and store, in one transaction."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import zip_longest
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Max, QuerySet

from . import listing
from .exposure.antenna.refusals import Refusal
from .inputs.records import Record
from .inputs.validation import checked_values, record_refusals, site_refusals, unnamed
from .inputs.vocabulary import BAND_NAMES, FIELDS, STATION_NAMES, BandValues, SiteValues
from .models import Band, Site, Station
from .signals import created, station_entered
from .studies import Edit, settle, store_keys
from .transactions import chunks, upsert, writing

_edit: ContextVar[Edit | None] = ContextVar("edit", default=None)


@contextmanager
def editing(*, by: str = "", source: str = "") -> Iterator[Edit]:
    """Groups saves into one change. On leaving, the stations are validated and recalculated.

    Raises ValidationError, and stores nothing, if a station would be left invalid.
    """
    if edit := _edit.get():
        yield edit
        return
    edit = Edit(by, source)
    token = _edit.set(edit)
    try:
        with writing():
            yield edit
            for station, refused in settle(edit.station_ids, edit):
                raise ValidationError([f"{station}: {describe(each)}" for each in refused])
    finally:
        _edit.reset(token)


def describe(refusal: Refusal) -> str:
    band = "" if refusal.band is None else f"Band {refusal.band + 1}, "
    return f"{band}{FIELDS[refusal.field].label}: {refusal.message}"


def misfits(site_values: SiteValues, stations: QuerySet[Station]) -> list[str]:
    """What these values of their site would make wrong with the stations."""
    records = (s.record() for s in stations.select_related("site").prefetch_related("bands"))
    return [message for record in records for message in misfits_of(record, site_values)]


def misfits_of(record: Record, site_values: SiteValues) -> list[str]:
    return [
        f"This change to the site does not fit its station “{record.key[1]}”. {describe(each)}"
        for each in record_refusals(record.at_site(site_values))
    ]


def before_save(*, instance: Site | Station | Band, raw: bool, **kwargs: Any) -> None:
    """Checks what a program set directly, and puts it in the form that a typed value has."""
    if raw:  # a fixture, whose other rows may not be there yet
        return
    values, refused = checked_values(instance.values)
    if isinstance(instance, Site):
        refused = refused or site_refusals(values)
    elif isinstance(instance, Station):
        refused = refused or unnamed(values, "name")
    if refused:
        raise ValidationError({each.field: each.message for each in refused})
    for name, value in values.items():
        setattr(instance, name, value)
    if isinstance(instance, Band):
        stored = Band.objects.filter(pk=instance.pk).values_list("station", flat=True)
        instance.former_station_ids = tuple(stored)
        if instance.pk is None:
            last = Band.objects.filter(station=instance.station).aggregate(at=Max("position"))
            instance.position = 0 if last["at"] is None else last["at"] + 1


def after_save(*, instance: Site | Station | Band, raw: bool, **kwargs: Any) -> None:
    if isinstance(instance, Site):  # read again, as the save may have been of some fields only
        stored = Site.objects.get(pk=instance.pk)
        store_keys(stored, listing.site_keys(stored.values))
    if raw:
        return
    with editing() as edit:
        if isinstance(instance, Site):
            edit.station_ids.update(instance.stations.values_list("pk", flat=True))
        elif isinstance(instance, Band):
            edit.station_ids.update([instance.station_id, *instance.former_station_ids])
        else:
            edit.station_ids.add(instance.pk)


def band_deleted(*, instance: Band, origin: object, **kwargs: Any) -> None:
    if not isinstance(origin, Station) and getattr(origin, "model", None) is not Station:
        with editing() as edit:
            edit.station_ids.add(instance.station_id)


def enter_station(*, pk: int | None, record: Record, by: str, source: str) -> int:
    """Stores one station that a person entered. They are about to want its exhibit."""
    with writing():
        (saved,) = save_stations(records=[(pk, record)], by=by, source=source)
        station_entered.send(Station, station_id=saved)
    return saved


def save_stations(
    *,
    records: Sequence[tuple[int | None, Record]],
    by: str,
    source: str,
) -> list[int]:
    """Stores each record over the station with that id, or as a new one, with its site."""
    ids = []
    with editing(by=by, source=source) as edit:
        for chunk in chunks(records):
            site_ids, new_sites = _save_sites([record.site_values for _, record in chunk])
            stations = [
                Station(
                    pk=pk,
                    site_id=site_ids[record.values["site"]],
                    **listing.station_keys(record.values),
                    **record.own_values,
                )
                for pk, record in chunk
            ]
            upsert(Station, stations, ["site", *STATION_NAMES])
            _save_bands({s.pk: r.bands for s, (_, r) in zip(stations, chunk, strict=True)})
            new = [s.pk for s, (pk, _) in zip(stations, chunk, strict=True) if pk is None]
            if new or new_sites:
                created.send(Station, station_ids=new, site_ids=new_sites, by=by)
            ids += [station.pk for station in stations]
        edit.station_ids.update(ids)
    return ids


def _save_sites(sites: list[SiteValues]) -> tuple[dict[str, int], list[int]]:
    """Gives the id of each by its name, and the ids of the new ones."""
    wanted = {values["site"]: values for values in sites}
    stored = Site.objects.in_bulk(wanted, field_name="name")
    for name, site in stored.items():
        if site.values != wanted[name]:
            Site(pk=site.pk, **wanted[name]).save()
    new = Site.objects.bulk_create(
        Site(**values, **listing.site_keys(values))
        for name, values in wanted.items()
        if name not in stored
    )
    return {site.name: site.pk for site in (*stored.values(), *new)}, [site.pk for site in new]


def _save_bands(wanted: dict[int, tuple[BandValues, ...]]) -> None:
    stored: dict[int, list[int]] = {station_id: [] for station_id in wanted}
    for station_id, pk in Band.objects.filter(station__in=wanted).values_list("station", "pk"):
        stored[station_id].append(pk)
    bands, dropped = [], []
    for station_id, values in wanted.items():
        for position, (band_id, band) in enumerate(zip_longest(stored[station_id], values)):
            if band:
                bands.append(Band(pk=band_id, station_id=station_id, position=position, **band))
            else:
                dropped.append(band_id)
    Band.objects.filter(pk__in=dropped).delete()
    upsert(Band, bands, ["position", *BAND_NAMES])
