"""One writer at a time, on either database."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction

_WRITE_LOCK = 0x52414402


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
        yield
