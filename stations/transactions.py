"""Writing to either database: one writer at a time, and many rows in pieces."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from itertools import islice
from typing import Any, TypeVar

from django.db import OperationalError, connection, transaction

CHUNK = 500  # keeps memory flat, and queries within SQLite's limits
_WRITE_LOCK = 0x52414402
_A_MOMENT_MS = 50  # longer than a worker takes to look for a task

T = TypeVar("T")

is_writing = ContextVar("is_writing", default=False)


@contextmanager
def writing(*, wait: bool = True) -> Iterator[None]:
    """A transaction that no other writer of the inventory runs beside.

    SQLite's immediate transactions already work so. Taking turns on PostgreSQL too means that
    what a service has read and checked still holds when it writes, and that nothing deadlocks.

    Without `wait` it raises OperationalError while another is writing. A read stores what it has
    worked out in that way, or not at all.
    """
    with nullcontext() if wait else without_waiting(), transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                lock = "pg_advisory_xact_lock" if wait else "pg_try_advisory_xact_lock"
                if cursor.execute(f"SELECT {lock}(%s)", [_WRITE_LOCK]).fetchone()[0] is False:
                    raise OperationalError("The database is locked.")
        token = is_writing.set(True)
        try:
            yield
        finally:
            is_writing.reset(token)


@contextmanager
def without_waiting(most_ms: int = _A_MOMENT_MS) -> Iterator[None]:
    """On SQLite, makes a write fail if the database stays locked for over `most_ms`."""
    if connection.vendor != "sqlite":
        yield
        return
    with connection.cursor() as cursor:
        (usual,) = cursor.execute("PRAGMA busy_timeout").fetchone()
        cursor.execute(f"PRAGMA busy_timeout = {most_ms:d}")
        try:
            yield
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {usual:d}")


def release_connection() -> None:
    """Before a long wait, so that the pool can lend it to another request."""
    if getattr(connection, "pool", None) and not connection.in_atomic_block:
        connection.close()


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
    """Without statistics, SQLite picks indexes that make the inventory several times slower."""
    if connection.vendor == "sqlite":  # PostgreSQL keeps its own up to date
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")
