"""The exhibit of a large site: what it costs, and what it costs other users."""

import os
import statistics
import tempfile
from collections.abc import Iterator
from pathlib import Path

from pypdf import PdfReader

from stations.jobs.models import Job
from stations.sheets.importing import apply_import, plan_import

from .inventories import one_site
from .measuring import Row, ratio, use_database
from .processes import start, watch
from .released import HERE, checkout
from .servers import serving, until


def _report(folder: Path, antennas: int, source: Path = HERE) -> tuple[float, float]:
    data = Path(tempfile.mkdtemp(dir=folder))
    (file := data / "site.csv").write_bytes(one_site(antennas))
    return watch(start(data, "report", str(file), "--by-site", "--out", str(data), source=source))


def against_the_release(folder: Path) -> Iterator[Row]:
    work = "A site exhibit of 50 unlike antennas"
    if not (released := checkout(folder, work)):
        return
    before, then, after = (_report(folder, 50, source) for source in (HERE, released, HERE))
    pages = len(PdfReader(max(folder.glob("*/*.pdf"), key=os.path.getmtime)).pages)
    yield Row(f"{work}: pages", "of the PDF", pages, 60, unit="")
    work += ", against the released commit"
    yield ratio(f"{work}: time", (before[0] + after[0]) / 2, then[0], 0.7)
    yield Row(
        f"{work}: memory", f"{after[1]:.0f} MB against {then[1]:.0f} MB", after[1] / then[1], 0.5
    )


def growth(folder: Path) -> Iterator[Row]:
    # A small one on either side of the large, so that a drift in speed falls on both alike.
    before, large, after = (_report(folder, antennas) for antennas in (10, 100, 10))
    work = "A site exhibit of 100 unlike antennas, against 10"
    yield ratio(f"{work}: time", large[0], (before[0] + after[0]) / 2, 11)
    yield Row(
        f"{work}: memory", f"{large[1]:.0f} MB against {after[1]:.0f} MB", large[1] / after[1], 6
    )


def beside_a_large_site(folder: Path) -> Iterator[Row]:
    client = use_database(folder)
    apply_import(plan_import(one_site(200)), by="")
    with serving(folder, client) as get:

        def first_pdfs(ids: range) -> float:
            return statistics.median(get(f"/stations/{pk}/exhibit.pdf") for pk in ids)

        first_pdfs(range(1, 5))  # warms its processes
        alone = first_pdfs(range(5, 14))
        get("/sites/1/exhibit.pdf")  # which leads a browser to the progress page
        under_way = Job.objects.filter(state=Job.OPEN, percent__gt=0).exists
        until(under_way)
        beside = first_pdfs(range(14, 23))
        assert under_way()
    work = "A station’s first PDF while a 200-antenna site renders, against alone"
    yield ratio(work, beside, alone, 2.5)
