"""Reads while another process holds the write lock."""

from tests.support.deployment import POSTGRESQL, Visitor, wait_for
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


UNSETTLED = """
from stations.saving import standings
from stations.transactions import writing
with writing():
    standings.mark([1])
Job.objects.all().delete()
print()
"""
STANDING = "from stations.studies import current_study; print(current_study(1).standing)"
LARGE_PDF = """
from django.test import Client
client = Client(headers={"host": "localhost", "cookie": "sessionid=%s"})
print(client.get("/sites/1/exhibit.pdf").content[:4].decode())
"""
SESSION = """
from django.test import Client
client = Client()
client.force_login(User.objects.first(), "django.contrib.auth.backends.ModelBackend")
print(client.session.session_key)
"""


def test_a_large_site_is_added_up_and_rendered_without_the_lock(deployment):
    deployment.add_accounts()
    deployment.load(sheet(*(USUAL | {"name": name, "power_w": "1"} for name in "ABCDE")))
    session = deployment.python(SESSION)
    deployment.python(UNSETTLED)
    deployment.start("shell", "-c", HOLD_THE_LOCK)
    wait_for((deployment.folder / "held").exists)
    assert deployment.python(STANDING) == "complies"
    if not POSTGRESQL:  # which stores the job at once, and its result in turn
        assert deployment.python(LARGE_PDF % session) == "%PDF"
    (deployment.folder / "held").unlink()
