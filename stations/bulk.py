"""Many rows at a time, in pieces that keep memory flat and queries within SQLite's limits."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

from django.db import connection

CHUNK = 500

T = TypeVar("T")


def chunks(items: Iterable[T], size: int = CHUNK) -> Iterator[list[T]]:
    iterator = iter(items)
    while chunk := list(islice(iterator, size)):
        yield chunk


def upsert(model: Any, rows: Sequence[Any], fields: list[str]) -> None:
    key = model._meta.pk.name
    model.objects.bulk_create(
        rows, update_conflicts=True, unique_fields=[key], update_fields=fields
    )


def refresh_statistics() -> None:
    """Without them SQLite picks indexes that make the inventory several times slower."""
    if connection.vendor == "sqlite":  # PostgreSQL keeps its own up to date
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")
