"""Every write of a site, a station or a band. Each ends in saving/writer.py."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from hashlib import sha256
from typing import Any

from django.core.exceptions import ValidationError
from django.db import DatabaseError
from django.db.models import Max

from . import listing
from .changes.log import REMOVED, RESTORING, Author, Who, last_of_stations
from .inputs.records import Json, Record
from .inputs.surroundings import Layers
from .inputs.validation import checked_values, site_refusals, unnamed
from .models import Band, Layer, Site, Station, Trashed
from .saving import effects, restoring, standings
from .saving.basis import Basis, OutdatedError
from .saving.rows import without_collection
from .saving.snapshots import move_to_trash
from .saving.writer import Progress, Records, log_deletion, prepare, store
from .signals import station_entered
from .transactions import CHUNK, refresh_statistics, writing


@dataclass
class Edit:
    author: Author
    # What save() and delete() have touched so far.
    station_ids: set[int] = field(default_factory=set)
    site_ids: set[int] = field(default_factory=set)


_edit: ContextVar[Edit | None] = ContextVar("edit", default=None)


@contextmanager
def editing(*, by: Who = "", source: str = "") -> Iterator[Edit]:
    """Groups saves into one change. On leaving, the stations are validated and recalculated.

    `by` is an account or its username, for the log.
    Raises ValidationError, and stores nothing, if a station would be left invalid.
    """
    if edit := _edit.get():
        yield edit
        return
    edit = Edit(Author.of(by, source))
    token = _edit.set(edit)
    try:
        with writing():
            yield edit
            effects.current().saved.update(edit.station_ids)
            if edit.station_ids or edit.site_ids:
                with prepare(
                    author=edit.author, station_ids=edit.station_ids, site_ids=edit.site_ids
                ) as prepared:
                    store(prepared)
    finally:
        _edit.reset(token)


def save_stations(*, records: Records, by: Who, source: str) -> list[int]:
    """Saves a few stations, with both steps under the write lock. Returns their ids."""
    effects.current().saved.update(pk for pk, _ in records if pk)
    with (
        editing(by=by, source=source) as edit,
        prepare(records, author=edit.author) as prepared,
    ):
        return store(prepared).station_ids[: len(records)]


def enter_station(*, pk: int | None, record: Record, by: Who, source: str) -> int:
    """Stores a station from a form, and signals that its exhibit should be rendered in advance."""
    with writing():
        (saved,) = save_stations(records=[(pk, record)], by=by, source=source)
        station_entered.send(Station, station_id=saved)
    return saved


def save_many(
    *,
    records: Records,
    basis: Basis,
    by: Who,
    source: str,
    progress: Progress = lambda done, total: None,
    with_write: Callable[[], object] = lambda: None,
    calculated: Mapping[str, Json] | None = None,
) -> None:
    """Saves thousands of stations, all or none. Only the storing step holds the write lock.

    Take `basis` before reading the records' sources, and cover every site that a station is at,
    before or after. `with_write` runs first in the transaction, and may raise to stop it.
    Raises OutdatedError or ValidationError.
    """
    if not basis.covers({record.key[0] for _, record in records}):
        raise ValueError("The basis must cover every record's site.")
    author = Author.of(by, source)
    with (
        prepare(records, author=author, calculated=calculated, progress=progress) as prepared,
        without_collection(),
        writing(),
    ):
        with_write()
        if not basis.holds():
            raise OutdatedError
        stored = store(prepared, settle=False)
    if len(stored.station_ids) > CHUNK:
        refresh_statistics()
    with suppress(DatabaseError):  # it is saved, and the job will do this too
        standings.settle_quick_ones(stored.site_ids)


def vouch_for_survey(site: Site, *, by: Who) -> None:
    """Read the site and call this inside one writing()."""
    with editing(by=by, source="vouching"):
        site.survey_lapsed = False
        site.save()


def save_surroundings(site: Site, layers: Layers, content: bytes = b"", *, by: Who) -> None:
    """`content` is that of a new layer. Read the site and call this inside one writing()."""
    with editing(by=by, source="form"):
        if content:
            Layer.objects.bulk_create(
                [Layer(sha256(content).hexdigest(), content)], ignore_conflicts=True
            )
        site.surroundings = layers.text
        site.save()


class KeptError(Exception):
    """The message says why a station or site cannot be deleted."""


def obstacle_to_deleting(target: Site | Station) -> str:
    """Why it cannot be deleted, or empty if it can. Foreign keys enforce the same rules."""
    if target.revisions.exists():
        kept = f"This {target.kind} has issued revisions, which are kept for good."
        retire = " Retire it instead: set its status to retired."
        return kept + retire if isinstance(target, Station) else kept
    if isinstance(target, Site) and target.stations.exists():
        return "This site has stations. Move them to another site, or delete them, first."
    return ""


def delete(target: Site | Station, *, by: Who, source: str) -> None:
    """Moves it to the trash, as any delete() of a station or site does. Raises KeptError."""
    with editing(by=by, source=source):
        if obstacle := obstacle_to_deleting(target):
            raise KeptError(obstacle)
        target.delete()


def restore(plan: restoring.Plan, *, by: Who) -> Site | Station:
    """Make the plan and call this inside one writing(). Raises ValidationError."""
    if plan.refusals:
        raise ValidationError([each.message for each in plan.refusals])
    with writing():
        return restoring.carry_out(plan, Author.of(by, RESTORING))


def remove_for_good(item: Trashed, *, by: Who) -> None:
    """Read the item and call this inside one writing(). The log keeps all that it has."""
    station_id = item.object_id if item.kind == "station" else None
    with writing():
        Author.of(by, "form").event(REMOVED, station_id=station_id, site_id=item.site_id).save()
        item.delete()


# The rest are receivers for the models' own save() and delete(): see apps.py.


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
    if raw:
        if isinstance(instance, Site):  # nothing else would set the keys of a site without stations
            Site.objects.filter(pk=instance.pk).update(**listing.site_keys(instance.values))
        return
    with editing() as edit:
        if isinstance(instance, Site):
            edit.site_ids.add(instance.pk)
        elif isinstance(instance, Band):
            edit.station_ids.update([instance.station_id, *instance.former_station_ids])
        else:
            edit.station_ids.add(instance.pk)


def before_delete(*, instance: Site | Station, **kwargs: Any) -> None:
    with editing() as edit:
        if isinstance(instance, Station):  # it may have left a site earlier in this edit
            logged = last_of_stations([instance.pk]).values()
            edit.site_ids.update(each.site_id for each in logged if each.site_id)
        move_to_trash(instance, edit.author)
        log_deletion(instance, edit.author)


def station_deleted(*, instance: Station, **kwargs: Any) -> None:
    with editing() as edit:
        edit.site_ids.add(instance.site_id)


def band_deleted(*, instance: Band, origin: object, **kwargs: Any) -> None:
    if not isinstance(origin, Station) and getattr(origin, "model", None) is not Station:
        with editing() as edit:
            edit.station_ids.add(instance.station_id)
