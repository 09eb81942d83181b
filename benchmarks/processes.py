"""Commands and workers as real processes. Peak memory is read from Linux's /proc."""

import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from django.contrib.auth.models import User

from reports.batches import progress_of, start_batch
from reports.models import ReadyExhibit
from stations.models import Station

from .inventories import sheet
from .measuring import Row, ratio, use_database


def _start(folder: Path, *args: str) -> "subprocess.Popen[str]":
    return subprocess.Popen(
        [sys.executable, "-m", "radhaz", *args],
        env=os.environ | {"RADHAZ_DATA_DIR": str(folder)},
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    )


def _peak_mb(process: "subprocess.Popen[str]") -> float:
    found = re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text())
    return int(found[1]) * 1024 / 1e6 if found else 0


def _import(folder: Path, rows: int) -> tuple[float, float]:
    use_database(folder)
    (file := folder / "stations.csv").write_bytes(sheet(rows))
    start, peak = time.perf_counter(), 0.0
    with _start(folder, "import_stations", str(file)) as process:
        while process.poll() is None:
            peak = max(peak, _peak_mb(process))
            time.sleep(0.01)
    seconds = time.perf_counter() - start
    assert Station.objects.count() == rows
    return seconds, peak


def imports(folder: Path) -> Iterator[Row]:
    runs = [[_import(folder / f"{rows}-{n}", rows) for rows in (1_000, 10_000)] for n in range(3)]
    small, large = (statistics.median(run[size][0] for run in runs) for size in (0, 1))
    yield ratio("Import of 10,000 rows against 1,000", large, small, 11)
    peak = max(run[1][1] for run in runs)
    yield Row("Import of 10,000 rows, memory", "peak of the process", peak, 300, unit=" MB")


def _batch(folder: Path, count: int) -> tuple[float, float, float]:
    """Its time, and a worker's peak memory after a quarter of the batch and at its end."""
    ReadyExhibit.objects.all().delete()
    workers = [_start(folder, "worker") for _ in range(count)]
    try:
        for worker in workers:
            assert worker.stdout
            worker.stdout.readline()  # it is warm
        start, early = time.perf_counter(), 0.0
        batch = start_batch(stations=Station.objects.all(), user_id=User.objects.get().pk)
        while not (progress := progress_of(batch)).is_finished:
            if progress.done <= 25:
                early = max(map(_peak_mb, workers))
            time.sleep(0.25)
        assert progress.done == 100
        return time.perf_counter() - start, early, max(map(_peak_mb, workers))
    finally:
        for worker in workers:
            worker.terminate()
            worker.wait()


def batches(folder: Path) -> Iterator[Row]:
    use_database(folder, 100)
    # In this order, a drift in the machine's speed falls on both alike.
    runs = [_batch(folder, workers) for workers in (1, 2, 2, 1)]
    one, two = (runs[0][0] + runs[3][0]) / 2, (runs[1][0] + runs[2][0]) / 2
    _, early, late = runs[0]
    work = "A batch of 100: speed with two workers, against one"
    yield Row(work, f"{two:.0f} s against {one:.0f} s", one / two, 1.7, at_least=True)
    work = "A worker’s memory after 100 exhibits, against after 25"
    yield Row(work, f"{late:.0f} MB against {early:.0f} MB", late / early, 1.1)
