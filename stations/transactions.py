"""Writing to either database: one writer at a time, and many rows in pieces."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice
from typing import Any, TypeVar

from django.db import connection, transaction

CHUNK = 500  # keeps memory flat, and queries within SQLite's limits
_WRITE_LOCK = 0x52414402

T = TypeVar("T")

is_writing = ContextVar("is_writing", default=False)


@contextmanager
def writing() -> Iterator[None]:
    """A transaction that no other writer of the inventory runs beside.

    SQLite's immediate transactions already work so. Taking turns on PostgreSQL too means that
    what a service has read and checked still holds when it writes, and that nothing deadlocks.
    """
    with transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_WRITE_LOCK])
        token = is_writing.set(True)
        try:
            yield
        finally:
            is_writing.reset(token)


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
