"""Each kind of job, killed halfway and then run by another worker; and work left by a release."""

import json
import signal

import pytest

from tests.support.deployment import wait_for
from tests.support.released import install_database
from tests.support.stations import USUAL, sheet

AS_AN_ENGINEER = """
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django.test.utils import setup_test_environment
from stations.saving import standings
from stations.jobs import housekeeping
from stations.studied import StudiedSite
from stations.views import importing
setup_test_environment()
client = Client(headers={"Accept": "text/html,application/xhtml+xml"})
user = User.objects.get(username="engineer")
client.force_login(user, "django.contrib.auth.backends.ModelBackend")
housekeeping.beat(housekeeping.WORKER)
Job.objects.all().delete(), DBTaskResult.objects.all().delete()  # those of the loading
importing.AT_ONCE_STATIONS = standings.QUICK_SITE = 0
%s
print(Job.objects.get(state="open").kind)
"""
IMPORT = """
file = SimpleUploadedFile("a.csv", open("load.csv", "rb").read().replace(b"Mesa", b"Ridge"))
seen = client.post("/stations/import/", {"file": file}).context
client.post(f"/stations/import/{seen['upload'].pk}/", {"plan": seen["plan"].digest})
"""
ISSUE = """
url = client.post("/selections/issue/", {"row": [1, 2]}).url
client.post(url, {"step": "confirm", "key": Selection.objects.get().key})
"""
REVISION = """
seen = StudiedSite.from_site(Site.objects.get())
client.post("/sites/1/issue/", {"fingerprint": seen.fingerprint})
"""
RECHECKS = """
from reports.review import rechecks, revisions
for each in Station.objects.all()[:2]:
    revisions.issue(owner=each, fingerprint=each.study.fingerprint, by=user)
rechecks.AT_ONCE = 0
Letterhead.objects.create(name="Firm", is_default=True)
"""
# For each kind: how it is started, the table of its result, and the rows that this then has.
KINDS = {
    "import": (IMPORT, "stations_study", 10),
    "issue": (ISSUE, "reports_revision", 2),
    "batch": ('client.post("/batches/")', "reports_batchitem WHERE state = 'done'", 5),
    "pdf": ('client.get("/sites/1/exhibit.pdf")', "reports_cachedfile", 1),
    "docx": ('client.get("/sites/1/exhibit.docx")', "reports_cachedfile", 1),
    "revision": (REVISION, "reports_revision", 1),
    "sums": ("Site.objects.get().save()", "stations_siteverdict", 1),
    "rechecks": (RECHECKS, "reports_review WHERE has_changed", 2),
}
# Runs the queued tasks, and dies on writing the first row of a result, or on marking a task done.
DOOMED = """
import os, re
from django.db import connection
def die(execute, sql, *args, os=os, re=re):
    done = execute(sql, *args)
    if re.match(%r, sql):
        os.kill(os.getpid(), 9)
    return done
with connection.execute_wrapper(die):
    while task := DBTaskResult.objects.ready().first():
        task.claim("doomed")
        task.task.call(*task.args_kwargs["args"], **task.args_kwargs["kwargs"])
        if %r:
            os.kill(os.getpid(), 9)
        task.set_successful(None)
"""
AGED = "print(DBTaskResult.objects.running().update(started_at='2020-01-01 00:00Z'))"
UNFINISHED = "print(DBTaskResult.objects.exclude(status='SUCCESSFUL').count())"
ROWS = """
from django.db import connection
rows = connection.cursor().execute("SELECT count(*) FROM %s").fetchone()[0]
print(Job.objects.order_by("pk")[0].state, rows)
"""


def run_a_worker(deployment):
    worker = deployment.start("worker")
    wait_for(lambda: deployment.python(UNFINISHED) == "0")
    assert "Traceback" not in worker.log.read_text()


@pytest.mark.parametrize("has_stored", [False, True], ids=["while storing", "after storing"])
@pytest.mark.parametrize("kind", KINDS)
def test_a_job_that_is_killed_finishes_with_nothing_stored_twice(deployment, kind, has_stored):
    start, result, rows = KINDS[kind]
    deployment.add_accounts()
    deployment.load(sheet(*(USUAL | {"name": name, "power_w": "1"} for name in "ABCDE")))
    assert deployment.python(AS_AN_ENGINEER % start) == kind

    write = "never" if has_stored else f'(INSERT INTO|UPDATE) "?{result.split()[0]}'
    killed = deployment.run("shell", "-c", DOOMED % (write, has_stored), check=False)
    assert killed.returncode == -signal.SIGKILL, killed.stderr
    if not has_stored:
        assert deployment.python(ROWS % result) == f"open {5 if kind == 'import' else 0}"
    assert deployment.python(AGED) == "1"

    run_a_worker(deployment)
    assert deployment.python(ROWS % result) == f"done {rows}"
    logged = "print(Event.objects.filter(action__in=['created', 'issued']).count())"
    added = {"import": 6, "issue": 2, "revision": 1, "rechecks": 2}.get(kind, 0)
    assert deployment.python(logged) == str(6 + added)  # the site and its five stations


OUTCOMES = """
import json
print(json.dumps({
    "jobs": sorted(Job.objects.values_list("kind", "state")),
    "imported": Station.objects.filter(name="Imported").count(),
    "issued": sorted(Revision.objects.filter(pk__gt=3).values_list("title", "issued_by")),
    "batches": list(BatchItem.objects.values_list("state", flat=True)),
    "cached": [CachedFile.objects.filter(**each).count() for each in ({"site": 4}, {"station": 1})],
    "sums": sorted(SiteVerdict.objects.values_list("site", flat=True)),
    "resets": Message.objects.filter(kind="reset").count(),
}))
"""


def test_work_that_release_1_1_0_left_in_progress_is_finished(deployment):
    install_database(deployment, "1.1.0-busy")
    deployment.run("migrate")
    run_a_worker(deployment)
    kinds = ["batch", "batch", "import", "issue", "pdf", "revision", *["sums"] * 3]  # one is new
    assert json.loads(deployment.python(OUTCOMES)) == {
        "jobs": [[kind, "done"] for kind in kinds],
        "imported": 1,
        "issued": [["Farm", "engineer"], ["South at Mesa Teleport", "engineer"]],
        "batches": ["done"] * 8,
        "cached": [1, 1],
        "sums": [1, 4],
        "resets": 1,
    }
