"""The process that render_process.py starts. It reads one order from a pipe, and answers on it.

Nothing imports this module, since Windows lacks `resource`.
"""

import logging
import os
import resource
import sys
import threading
import time
from multiprocessing.connection import Connection
from pathlib import Path

import django

# How WeasyPrint's messages start, and about how far along each is.
_STEPS = {
    "Step 1": (10, "Reading the text and figures"),
    "Step 3": (15, "Applying the styles"),
    "Step 5 - Creating layout - Repagination": (60, "Numbering the pages"),
    "Step 6": (70, "Drawing the pages"),
    "Step 7": (90, "Writing the file"),
}


def _resident_mb() -> float:
    try:
        pages = int(Path("/proc/self/statm").read_text().split()[1])
    except FileNotFoundError:  # macOS, where this peak is in bytes
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6
    return pages * resource.getpagesize() / 1e6


def _guard(cap_mb: int, status: int, parent: int) -> None:
    """Exits if memory passes the cap or the parent is gone.

    It polls, since a limit on address space counts unused pages, and macOS does not enforce one.
    """
    while os.getppid() == parent:
        if _resident_mb() > cap_mb:
            os._exit(status)
        time.sleep(0.05)
    os._exit(1)


class _Progress(logging.Handler):
    def __init__(self, pipe: Connection, antennas: int) -> None:
        super().__init__()
        # An antenna adds a page at most.
        self._pipe, self._pages, self._percent = pipe, antennas + 5, 0

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        for start, (percent, step) in _STEPS.items():
            if message.startswith(start):
                self._percent = percent
                self._pipe.send((step, self._percent))
        page = message.removeprefix("Step 5 - Creating layout - Page ")
        if page.isdecimal() and self._percent < 60:
            percent = 20 + 40 * min(int(page), self._pages) // self._pages
            self._pipe.send((f"Laying out page {page}", percent))


def main() -> None:
    descriptor, cap_mb, status = map(int, sys.argv[1:])
    pipe = Connection(descriptor)
    threading.Thread(target=_guard, args=[cap_mb, status, os.getppid()], daemon=True).start()
    django.setup()
    try:
        maker, site, context = pipe.recv()
        logger = logging.getLogger("weasyprint.progress")
        logger.addHandler(_Progress(pipe, len(site.stations)))
        logger.setLevel(logging.INFO)
        logger.propagate = False
        pipe.send(("Writing the text and figures", 2))
        pipe.send(maker(site, **context))
    except (EOFError, ConnectionError):
        sys.exit(1)  # nobody is waiting any more


if __name__ == "__main__":
    main()
