"""What /healthz tries."""

import os
import tempfile
from pathlib import Path

from django.db import OperationalError, connection
from django_tasks_db.utils import is_locked_database_exception

from stations.jobs.housekeeping import beat
from stations.transactions import without_waiting

_ROOM_BYTES = 64 * 1024
_PROBE = "health check"


def try_writing() -> None:
    """Raises any error that a save would. A locked database counts as healthy."""
    if connection.vendor == "sqlite" and not connection.is_in_memory_db():  # type: ignore[attr-defined]
        # On a full disk, a small write can still fit in room that the log has used before.
        with tempfile.TemporaryFile(dir=Path(connection.settings_dict["NAME"]).parent) as file:
            file.write(os.urandom(_ROOM_BYTES))
            file.flush()
    try:
        with without_waiting():
            beat(_PROBE)
    except OperationalError as error:
        if not is_locked_database_exception(error):
            raise
