"""Keeps a real worker's queue busy, so that a test sees a job wait however fast the machine is."""

import contextlib
import os
import time
from pathlib import Path

from django_tasks import task

from .deployment import wait_for


@task()
def linger(path):
    """Writes its process's id to the file, and runs until the file is gone."""
    (draft := Path(path).with_suffix(".draft")).write_text(str(os.getpid()))
    draft.rename(path)
    while Path(path).exists():
        time.sleep(0.05)


@contextlib.contextmanager
def busy_queue(deployment, queue):
    """Gives the id of the process that lingers. The deployment's worker must be started."""
    flag = deployment.folder / "lingering"
    deployment.python(
        f"from {__name__} import linger\n"
        f"print(linger.using(queue_name={queue!r}).enqueue({str(flag)!r}))"
    )
    wait_for(flag.exists)
    try:
        yield int(flag.read_text())
    finally:
        flag.unlink()
