"""Rows that are made ready ahead of a write, so that the write itself takes little time.

Django spends ten times as long building an insert as the database does running it.
"""

import gc
import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any

from django.db import connection, models

from stations.inputs.records import Values

Row = tuple[Any, ...]

_TAKEN_AS_THEY_ARE = (
    models.BinaryField,
    models.BooleanField,
    models.CharField,
    models.FloatField,
    models.IntegerField,
    models.TextField,
)


def _encoder(field: Any) -> Callable[[Any], Any] | None:
    if isinstance(field, models.JSONField):
        return json.JSONEncoder(separators=(",", ":")).encode
    if isinstance(field, _TAKEN_AS_THEY_ARE):
        return None
    return partial(field.get_db_prep_save, connection=connection)


class Table:
    """`late` names the columns, besides the primary key, that are known only at the write."""

    def __init__(self, model: Any, late: Sequence[str] = ()) -> None:
        self._meta = meta = model._meta
        early = [each for each in meta.concrete_fields if each != meta.pk and each.name not in late]
        self._fields = [(each.name, each.get_default(), _encoder(each)) for each in early]
        self._columns = [each.column for each in (*map(meta.get_field, late), *early)]

    def row(self, values: Values) -> Row:
        return tuple(
            encode(values.get(name, default)) if encode else values.get(name, default)
            for name, default, encode in self._fields
        )

    def write(self, rows: Iterable[Row]) -> None:
        """Each is a primary key, or None for a new one, the late columns, and then a row()."""
        new, keyed = [], []
        for row in rows:
            if row[0] is None:
                new.append(row[1:])
            else:
                keyed.append(row)
        quote, key = connection.ops.quote_name, self._meta.pk.column
        columns = list(map(quote, self._columns))
        updates = ", ".join(f"{column} = EXCLUDED.{column}" for column in columns)
        self._insert([key, *columns], keyed, f"ON CONFLICT ({key}) DO UPDATE SET {updates}")
        self._insert(columns, new)

    def _insert(self, columns: list[str], rows: list[Row], ending: str = "") -> None:
        if not rows:
            return
        names, slots = ", ".join(columns), ", ".join(["%s"] * len(columns))
        with connection.cursor() as cursor:
            statement = f"INSERT INTO {self._meta.db_table} ({names}) VALUES ({slots}) {ending}"
            cursor.executemany(statement, rows)


@contextmanager
def without_collection() -> Iterator[None]:
    """Pauses garbage collection, which loading many rows would trigger again and again in vain."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def as_stored(model: Any, values: Values) -> dict[str, Any]:
    """The values as they would be read back: 2 as 2.0, and -0.0 as 0.0."""
    numbers = (each.name for each in model._meta.fields if isinstance(each, models.FloatField))
    return {**values, **{n: values[n] + 0.0 for n in numbers if values.get(n) is not None}}


def raw(rows: "models.QuerySet[Any, Any]") -> list[Row]:
    """The rows as the database driver returns them, which is enough to detect a change."""
    with connection.cursor() as cursor:
        cursor.execute(*rows.query.sql_with_params())
        return list(cursor.fetchall())
