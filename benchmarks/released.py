"""This commit against the released one, which is taken from git's history."""

import io
import os
import statistics
import subprocess
import sys
import tarfile
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from .inventories import sheet
from .measuring import Row, ratio
from .sites import farm_sheet

RELEASED = "600c262"  # 1.1.0
HERE = Path(__file__).resolve().parent.parent
_STATIONS = 20


def checkout(folder: Path, row: str) -> Path | None:
    command = ["git", "-C", str(HERE), "archive", RELEASED]
    try:
        archive = subprocess.run(command, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        print(f"Skipped: {row}. Commit {RELEASED} is not in this copy's history.", file=sys.stderr)
        return None
    with tarfile.open(fileobj=io.BytesIO(archive)) as tar:
        tar.extractall(folder / "released", filter="data")
    return folder / "released"


def environment(source: Path, data: Path) -> dict[str, str]:
    """For `python -P`, which then finds that source before the installed one."""
    return os.environ | {"PYTHONPATH": str(source), "RADHAZ_DATA_DIR": str(data)}


def first_pdfs(folder: Path) -> Iterator[Row]:
    work = "First PDF, per page, against the released commit"
    return _compared(folder, work, "pdf", sheet(_STATIONS), 4 / 3)


def saves(folder: Path) -> Iterator[Row]:
    work = "A save among 50 antennas and 20 places, against the released commit"
    return _compared(folder, work, "save", farm_sheet("Farm", 50, buildings=19), 1.5)


def _compared(folder: Path, work: str, kind: str, content: bytes, target: float) -> Iterator[Row]:
    if not (released := checkout(folder, work)):
        return
    (file := folder / "stations.csv").write_bytes(content)
    with ExitStack() as stack:
        timers = []
        for name, source in (("now", HERE), ("then", released)):
            env, python = environment(source, folder / name), [sys.executable, "-P"]
            load = [*python, "-m", "radhaz", "import_stations", str(file)]
            subprocess.run(load, env=env, check=True, capture_output=True)
            timer = subprocess.Popen(
                [*python, str(HERE / "benchmarks" / "timer.py"), kind],
                env=env,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                text=True,
            )
            timers.append(stack.enter_context(timer))
        # Each station is asked for once, so nothing is timed that an earlier round left ready.
        rounds = [[_time(timer, pk) for timer in timers] for pk in range(1, _STATIONS + 1)]
    now, then = map(statistics.mean, zip(*rounds, strict=True))
    yield ratio(work, now, then, target)


def _time(timer: "subprocess.Popen[str]", station_id: int) -> float:
    assert timer.stdin
    assert timer.stdout
    print(station_id, file=timer.stdin, flush=True)
    return float(timer.stdout.readline())
