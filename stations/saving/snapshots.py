"""What the trash keeps of a station or site: its row, and every row that is deleted with it.

A snapshot is MessagePack, which holds files as they are. It names each row's model and columns, so
a later release gives a new column its default and passes over one that is gone. A migration that
renames a model or a column must rename it in the snapshots too.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import msgspec
from django.apps import apps
from django.db import models

from stations import listing
from stations.changes.log import Author
from stations.inputs.geojson import places_of
from stations.inputs.records import Json, Record
from stations.models import Band, Site, Station, Trashed

# These are made again from the inputs.
_DERIVED = ("stations.study", "stations.siteverdict", "stations.methodchange", "reports.cachedfile")


def _cascading(rows: models.QuerySet[Any]) -> Iterator[models.QuerySet[Any]]:
    """Each table comes after the one that it depends on."""
    for relation in rows.model._meta.get_fields(include_hidden=True):
        model = relation.related_model
        cascades = getattr(relation, "on_delete", None) is models.CASCADE
        if cascades and model._meta.label_lower not in _DERIVED:
            found = model._base_manager.filter(**{f"{relation.field.name}__in": rows})
            yield found
            yield from _cascading(found)


def _stored(target: Site | Station) -> models.QuerySet[Any]:
    return type(target).objects.filter(pk=target.pk)


def counts_of(target: Site | Station) -> dict[str, int]:
    """Its bands, places and files, for a person who is to delete or restore it."""
    counts = {"band": 0, "place": 0, "file": 0}
    if isinstance(target, Site):
        counts["place"] = len(places_of(target.places))
    for rows in _cascading(_stored(target)):
        if rows.model is Band:
            counts["band"] += rows.count()
        elif files := [
            f.name for f in rows.model._meta.fields if isinstance(f, models.BinaryField)
        ]:
            counts["file"] += rows.filter(**{f"{files[0]}__isnull": False}).count()
    return {noun: count for noun, count in counts.items() if count}


def _key(model: Any, pk: object) -> str:
    return f"{model._meta.label_lower}:{pk}"


def _references(row: Any) -> Iterator[tuple[Any, str]]:
    """Each foreign key that is set, with the _key() of the row that it names."""
    for field in row._meta.concrete_fields:
        if field.is_relation and (pk := getattr(row, field.attname)) is not None:
            yield field, _key(field.related_model, pk)


def _columns(row: Any) -> Json:
    return {each.attname: each.value_from_object(row) for each in row._meta.concrete_fields}


def _built(model: Any, columns: Json) -> Any:
    fields = (each for each in model._meta.concrete_fields if each.attname in columns)
    return model(**{each.attname: each.to_python(columns[each.attname]) for each in fields})


def move_to_trash(target: Site | Station, author: Author) -> None:
    """Call it under the write lock, while the rows are still there."""
    stored = _stored(target)
    if (own := stored.first()) is None:  # another has just deleted it
        return
    site = own if isinstance(own, Site) else own.site
    rows = [own, *(row for found in _cascading(stored) for row in found)]
    held = {_key(row, row.pk) for row in (site, *rows)}
    links = {
        key: f"{field.related_model._meta.verbose_name} “{getattr(row, field.name)}”"
        for row in rows
        for field, key in _references(row)
        if key not in held
    }
    snapshot = {
        "site": _columns(site),
        "rows": [(row._meta.label_lower, _columns(row)) for row in rows],
    }
    # A program may have made it again under the same id.
    Trashed.objects.filter(kind=own.kind, object_id=own.pk).delete()
    Trashed.objects.create(
        kind=own.kind,
        object_id=own.pk,
        name=own.name,
        site_id=site.pk,
        site_name=site.name,
        search_text=listing.fold(f"{own.name} {site.name}"),
        by=author.by,
        counts=counts_of(own),
        links=links,
        snapshot=msgspec.msgpack.encode(snapshot),
    )


def break_links(*, instance: models.Model, **kwargs: Any) -> None:
    """Marks the trash's links to a deleted letterhead or preparer as broken.

    Otherwise they could point at another row, since ids may be reused after a backup is restored.
    """
    key = _key(instance, instance.pk)
    for item in Trashed.objects.filter(links__has_key=key).only("broken_links"):
        if key not in item.broken_links:
            Trashed.objects.filter(pk=item.pk).update(broken_links=[*item.broken_links, key])


@dataclass
class Snapshot:
    """Rows that are not saved. Change the station or the site before put_back()."""

    own: Any  # the station or the site
    site: Site  # as it was then
    dependents: list[Any]
    broken_links: list[str]

    @classmethod
    def of(cls, item: Trashed) -> Self:
        data = msgspec.msgpack.decode(item.snapshot)
        known = {model._meta.label_lower: model for model in apps.get_models()}
        own, *others = (_built(known[label], row) for label, row in data["rows"] if label in known)
        site = own if isinstance(own, Site) else _built(Site, data["site"])
        return cls(own, site, others, item.broken_links)

    def record(self, site: Site) -> Record:
        """The station's, at this site."""
        bands = (each.values for each in self.dependents if isinstance(each, Band))
        return Record.of({**site.values, **self.own.values}, bands)

    def put_back(self) -> None:
        """Inserts the rows, with new ids for dependent ones. Run the writer afterward."""
        type(self.own).objects.bulk_create([self.own])
        new_ids: dict[str, object] = dict.fromkeys(self.broken_links)
        for row in self.dependents:
            was = _key(row, row.pk)
            for field, key in _references(row):
                if key in new_ids:
                    setattr(row, field.attname, new_ids[key])
            if row._meta.auto_field:
                row.pk = None
            type(row)._base_manager.bulk_create([row])
            new_ids[was] = row.pk
