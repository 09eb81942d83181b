"""A large inventory from copies of a small one, in a fraction of the time of an import."""

from typing import Any

from django.core.management.color import no_style
from django.db import connection, transaction

from stations.listing import sort_key
from stations.models import Band, Event, Site, Station, Study

_LOGGED = {"station_id": Station, "site_id": Site}


def multiply(times: int) -> None:
    """A copied site has a new name, so its studies are recalculated when first shown."""
    sites = list(Site.objects.order_by("pk"))
    models: list[Any] = [Station, Band, Study, Event]
    last = {model: model.objects.order_by("-pk")[0].pk for model in (Site, *models)}
    names = [site.name for site in sites]
    with transaction.atomic(), connection.cursor() as cursor:
        for copy in range(1, times):
            for site, name in zip(sites, names, strict=True):
                site.pk, site.name = site.pk + last[Site], f"{name}.{copy}"
                site.sort_key = sort_key(site.name)
            Site.objects.bulk_create(sites)
            for model in models:
                cursor.execute(_copying(model, copy, last))
        for statement in connection.ops.sequence_reset_sql(no_style(), [Site, *models]):
            cursor.execute(statement)


def _copying(model: Any, copy: int, last: dict[Any, int]) -> str:
    columns, values = [], []
    for field in model._meta.concrete_fields:
        columns.append(column := f'"{field.column}"')
        numbered = field.related_model or _LOGGED.get(field.name) or (field.primary_key and model)
        values.append(f"{column} + {copy * last[numbered]}" if numbered else column)
    table = model._meta.db_table
    return (
        f"INSERT INTO {table} ({', '.join(columns)}) SELECT {', '.join(values)} FROM {table} "
        f"WHERE {model._meta.pk.column} <= {last[model]}"
    )
