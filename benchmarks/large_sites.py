"""The exhibit of a large site: what it costs, and what it costs other users."""

import re
import statistics
import time
import urllib.request
from collections.abc import Callable, Iterator
from pathlib import Path

from stations.jobs.housekeeping import a_worker_is_alive
from stations.jobs.models import Job
from stations.sheets.importing import apply_import, plan_import

from .inventories import one_site
from .measuring import Row, ratio, use_database
from .processes import start, watch

_BROWSER = "text/html,application/xhtml+xml"


def _report(folder: Path, antennas: int) -> tuple[float, float]:
    (file := folder / f"{antennas}.csv").write_bytes(one_site(antennas))
    return watch(start(folder, "report", str(file), "--by-site", "--out", str(folder / "out")))


def growth(folder: Path) -> Iterator[Row]:
    # A small one on either side of the large, so that a drift in speed falls on both alike.
    before, large, after = (_report(folder, antennas) for antennas in (10, 100, 10))
    work = "A site exhibit of 100 unlike antennas, against 10"
    yield ratio(f"{work}: time", large[0], (before[0] + after[0]) / 2, 11)
    yield Row(
        f"{work}: memory", f"{large[1]:.0f} MB against {after[1]:.0f} MB", large[1] / after[1], 6
    )


def beside_a_large_site(folder: Path) -> Iterator[Row]:
    session = use_database(folder).cookies["sessionid"].value
    apply_import(plan_import(one_site(200)), by="")
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def get(path: str) -> float:
        headers = {"Cookie": f"sessionid={session}", "Accept": _BROWSER}
        began = time.perf_counter()
        with opener.open(urllib.request.Request(url + path, None, headers), timeout=120) as answer:
            answer.read()
        assert "/login/" not in answer.url
        return time.perf_counter() - began

    def first_pdfs(ids: range) -> float:
        return statistics.median(get(f"/stations/{pk}/exhibit.pdf") for pk in ids)

    with start(folder, "serve", "--port", "0") as server:
        try:
            lines = (re.search(r"running at (\S+)/$", line) for line in server.stdout or ())
            url = next(filter(None, lines))[1]
            _until(a_worker_is_alive)
            first_pdfs(range(1, 5))  # warms its processes
            alone = first_pdfs(range(5, 14))
            get("/sites/1/exhibit.pdf")  # which leads a browser to the progress page
            under_way = Job.objects.filter(state=Job.OPEN, percent__gt=0).exists
            _until(under_way)
            beside = first_pdfs(range(14, 23))
            assert under_way()
        finally:
            server.terminate()
    work = "A station’s first PDF while a 200-antenna site renders, against alone"
    yield ratio(work, beside, alone, 2.5)


def _until(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.2)
