"""Makes a large site's document in a process of its own, which gives its memory back by ending."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import Any

from django.conf import settings

from reports.firm.presentation import presentation_of
from stations.jobs.running import JobError
from stations.studied import Subject
from stations.transactions import release_connection

MAX_ANTENNAS = 300
SMALL_SITE = 4  # antennas. Up to this many render in the calling process, in about two seconds
OVER_THE_CAP = 86  # an exit status

Watcher = Callable[[str, int], None]
_watcher: ContextVar[Watcher | None] = ContextVar("watcher", default=None)


class ExhibitError(JobError):
    """The message tells the user why there is no exhibit."""


def is_large(subject: Subject) -> bool:
    return len(subject.antennas) > SMALL_SITE


def check_size(site: str, antennas: int) -> None:
    if antennas > MAX_ANTENNAS:
        raise ExhibitError(
            f"“{site}” has {antennas:,} antennas, and a site exhibit holds up to {MAX_ANTENNAS}. "
            "Each station still has an exhibit of its own."
        )


@contextmanager
def watching(watcher: Watcher) -> Iterator[None]:
    """Calls `watcher` with the step and percentage about once a second. It can raise to cancel."""
    token = _watcher.set(watcher)
    try:
        yield
    finally:
        _watcher.reset(token)


def made(maker: Callable[..., bytes], subject: Subject, **context: Any) -> bytes:
    """`maker(subject, **context)`, all of which must be picklable and need no database.

    The context always has `own`, the exhibit's Presentation.
    """
    if "own" not in context:
        context["own"] = presentation_of(subject, files=True)
    release_connection()
    if not is_large(subject):
        return maker(subject, **context)
    check_size(subject.title, len(subject.antennas))
    with _process() as (process, pipe):
        try:
            pipe.send((maker, subject, context))
            return _result(pipe)
        except (EOFError, ConnectionError):
            raise ExhibitError(_cause(subject.title, process.wait())) from None


@contextmanager
def _process() -> Iterator[tuple["subprocess.Popen[bytes]", Connection]]:
    ours, theirs = Pipe()
    with ours, theirs, tempfile.TemporaryDirectory(prefix="radhaz-") as folder:
        arguments = map(str, (theirs.fileno(), settings.RENDER_MEMORY_MB, OVER_THE_CAP))
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", "reports.documents.render_child", *arguments],
            env=os.environ
            | {
                "DATABASE_URL": "sqlite://:memory:",
                "PYTHONPATH": os.pathsep.join(sys.path),
                "TMPDIR": folder,  # for its fonts, which it cannot remove if it is stopped
            },
            stdin=subprocess.DEVNULL,
            pass_fds=[theirs.fileno()],
            process_group=0,  # so that Ctrl+C does not reach it. It exits when this process does
        )
        theirs.close()
        try:
            yield process, ours
        finally:
            process.kill()
            process.wait()


def _result(pipe: Connection) -> bytes:
    watcher, progress, told_at = _watcher.get(), ("Starting", 0), time.monotonic()
    while True:
        if pipe.poll(1):
            message = pipe.recv()
            if isinstance(message, bytes):
                return message
            progress = message
        if watcher and time.monotonic() - told_at >= 1:
            watcher(*progress)
            told_at = time.monotonic()


def _cause(site: str, status: int) -> str:
    exhibit = f"The exhibit of “{site}”"
    if status == OVER_THE_CAP:
        return (
            f"{exhibit} needs more than the {settings.RENDER_MEMORY_MB:,} MB of memory that one "
            "exhibit may use. An administrator can raise RADHAZ_RENDER_MEMORY_MB."
        )
    if status == -signal.SIGKILL:
        return f"{exhibit} was stopped by the system, which may have run out of memory."
    return f"{exhibit} could not be made. The log has the cause."
