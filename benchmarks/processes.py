"""Commands and workers as real processes. Peak memory is read from Linux's /proc."""

import re
import sqlite3
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from django.contrib.auth.models import User

from reports.bulk.batches import progress_of, start_batch
from reports.documents.models import CachedFile
from stations.models import Station

from .inventories import sheet
from .measuring import Row, ratio, use_database
from .released import HERE, checkout, environment


def start(folder: Path, *args: str, source: Path = HERE) -> "subprocess.Popen[str]":
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "radhaz", *args],
        env=environment(source, folder),
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
    )


def _peak_mb(pid: int) -> float:
    """Of the process, or of the largest one that it started."""
    try:
        status = Path(f"/proc/{pid}/status").read_text()
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:  # it has ended
        return 0
    found = re.search(r"VmHWM:\s+(\d+)", status)
    return max([int(found[1]) * 1024 / 1e6 if found else 0, *map(_peak_mb, map(int, children))])


def watch(process: "subprocess.Popen[str]") -> tuple[float, float]:
    """The seconds until it ends, and its peak memory."""
    began, peak = time.perf_counter(), 0.0
    with process:
        while process.poll() is None:
            peak = max(peak, _peak_mb(process.pid))
            time.sleep(0.01)
    assert process.returncode == 0
    return time.perf_counter() - began, peak


def _import(folder: Path, rows: int, source: Path = HERE) -> tuple[float, float]:
    data = Path(tempfile.mkdtemp(dir=folder))
    (file := data / "stations.csv").write_bytes(sheet(rows))
    watch(start(data, "recalculate", source=source))  # sets the database up
    measured = watch(start(data, "import_stations", str(file), source=source))
    with closing(sqlite3.connect(data / "radhaz.sqlite3")) as database:
        assert database.execute("SELECT count(*) FROM stations_study").fetchone() == (rows,)
    return measured


def imports(folder: Path) -> Iterator[Row]:
    work = "Import of 10,000 rows, against the released commit"
    released = checkout(folder, work)
    # In this order, a drift in the machine's speed falls on all alike.
    small, large = [_import(folder, 1_000)], [_import(folder, 10_000)]
    then = _import(folder, 10_000, released) if released else None
    large.append(_import(folder, 10_000))
    small.append(_import(folder, 1_000))
    of_small, of_large = (statistics.mean(run[0] for run in runs) for runs in (small, large))
    yield ratio("Import of 10,000 rows against 1,000", of_large, of_small, 11)
    if then:
        yield ratio(work, of_large, then[0], 1.5)
    peak = max(run[1] for run in large)
    yield Row("Import of 10,000 rows, memory", "peak of the process", peak, 300, unit=" MB")


def _batch(folder: Path, count: int) -> tuple[float, float, float]:
    """Its time, and a worker's peak memory after a quarter of the batch and at its end."""
    CachedFile.objects.all().delete()
    workers = [start(folder, "worker") for _ in range(count)]
    try:
        for worker in workers:
            assert worker.stdout
            worker.stdout.readline()  # it is warm
        began, early = time.perf_counter(), 0.0
        batch = start_batch(stations=Station.objects.all(), user_id=User.objects.get().pk)
        while (progress := progress_of(batch.pk)).settled < progress.total:
            if progress.done <= 25:
                early = max(_peak_mb(each.pid) for each in workers)
            time.sleep(0.25)
        assert progress.done == 100
        return time.perf_counter() - began, early, max(_peak_mb(each.pid) for each in workers)
    finally:
        for worker in workers:
            worker.terminate()
            worker.wait()


def batches(folder: Path) -> Iterator[Row]:
    use_database(folder, 100)
    one, early, late = _batch(folder, 1)
    two, _, _ = _batch(folder, 2)
    work = "A batch of 100: speed with two workers, against one"
    yield Row(work, f"{two:.0f} s against {one:.0f} s", one / two, 1.7, at_least=True)
    work = "A worker’s memory after 100 exhibits, against after 25"
    yield Row(work, f"{late:.0f} MB against {early:.0f} MB", late / early, 1.1)
