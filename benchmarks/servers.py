"""A real `radhaz serve`, and its first PDF against LibreOffice's of the same exhibit."""

import re
import shutil
import statistics
import subprocess
import sys
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from django.test import Client

from stations.jobs.housekeeping import a_worker_is_alive

from .measuring import Row, ratio, use_database
from .processes import start

_BROWSER = "text/html,application/xhtml+xml"
_WARMING, _TIMED = 5, 15  # stations


def until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.2)


@contextmanager
def serving(folder: Path, client: Client) -> Iterator[Callable[[str], float]]:
    """Gives a function that gets a path as the client's user, and returns the seconds it took."""
    headers = {"Cookie": f"sessionid={client.cookies['sessionid'].value}", "Accept": _BROWSER}
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def get(path: str) -> float:
        began = time.perf_counter()
        with opener.open(urllib.request.Request(url + path, None, headers), timeout=120) as answer:
            answer.read()
        assert "/login/" not in answer.url
        return time.perf_counter() - began

    with start(folder, "serve", "--port", "0") as server:
        try:
            lines = (re.search(r"running at (\S+)/$", line) for line in server.stdout or ())
            url = next(filter(None, lines))[1]
            until(a_worker_is_alive)
            yield get
        finally:
            server.terminate()


def against_libreoffice(folder: Path) -> Iterator[Row]:
    if not (office := shutil.which("soffice")):
        print("Skipped: a row that needs LibreOffice's `soffice`.", file=sys.stderr)
        return
    client, word = use_database(folder, _WARMING + _TIMED), folder / "exhibit.docx"
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"

    def convert(pk: int) -> float:
        word.write_bytes(client.get(f"/stations/{pk}/exhibit.docx").content)
        command = [office, profile, "--headless", "--convert-to", "pdf", word.name]
        began = time.perf_counter()
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
        word.with_suffix(".pdf").unlink()  # it exits with 0 even if it made none
        return time.perf_counter() - began

    with serving(folder, client) as get:
        ids = range(1, _WARMING + _TIMED + 1)
        rounds = [(get(f"/stations/{pk}/exhibit.pdf"), convert(pk)) for pk in ids][_WARMING:]
    ours, theirs = map(statistics.median, zip(*rounds, strict=True))
    yield ratio("First PDF from a server, against LibreOffice’s whole command", ours, theirs, 0.25)
