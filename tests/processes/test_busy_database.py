"""Reads while another process holds the write lock."""

from tests.support.deployment import Visitor, wait_for
from tests.support.stations import USUAL, sheet

HOLD_THE_LOCK = """
import pathlib, time
from stations.transactions import writing
with writing():
    (flag := pathlib.Path("held")).touch()
    while flag.exists():
        time.sleep(0.05)
"""
STORED = "print(CachedFile.objects.count())"


def test_a_first_pdf_skips_its_cache_and_the_list_of_sites_does_not_wait(deployment):
    deployment.add_accounts()
    deployment.load(sheet(USUAL))
    visitor = Visitor(deployment.serve().url)

    def read():
        for path in ("/stations/1/exhibit.pdf", "/sites/1/exhibit.pdf"):
            assert visitor.get(path).startswith(b"%PDF")
        assert b"Compliant" in visitor.get("/sites/")
        return deployment.python(STORED)

    holder = deployment.start("shell", "-c", HOLD_THE_LOCK)
    wait_for((held := deployment.folder / "held").exists)
    assert read() == "0"
    held.unlink()
    assert holder.wait(60) == 0
    wait_for(lambda: read() == "2")
