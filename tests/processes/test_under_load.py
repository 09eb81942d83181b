"""Real servers and workers: killed, crowded, and more than one."""

import contextlib
import http.client
import io
import json
import os
import signal
import zipfile
from concurrent.futures import ThreadPoolExecutor
from itertools import count

import pytest

from benchmarks.inventories import sheet
from tests.support.deployment import Deployment, Visitor, wait_for
from tests.support.documents import pdf_pages
from tests.support.stations import form_data

SECOND_BAND = {"bands-1-frequency_mhz": "6175", "bands-1-gain_dbi": "42", "bands-1-power_w": "50"}
WHOLE_STATIONS = """
import json
stations = list(Station.objects.all())
assert all(s.study.fingerprint == s.record().fingerprint for s in stations)
assert all(Event.objects.filter(station_id=s.pk).exists() for s in stations)
assert not Site.objects.filter(stations=None).exists()
print(json.dumps({s.name: s.bands.count() for s in stations}))
"""


def assert_no_error_was_logged(deployment):
    for process in deployment.processes:
        assert "Traceback" not in process.log.read_text()


def test_a_kill_during_saves_loses_none_that_was_acknowledged(deployment, tmp_path):
    deployment.add_accounts()
    server, acknowledged = deployment.serve(), []

    def keep_saving(client):
        visitor = Visitor(server.url)
        with contextlib.suppress(OSError, http.client.HTTPException):
            for number in count():
                name = f"{client}-{number}"
                assert (
                    visitor.post("/stations/new/", form_data(site=name, name=name) | SECOND_BAND)
                    != "/stations/new/"
                )
                acknowledged.append(name)

    with ThreadPoolExecutor() as pool:
        savers = [pool.submit(keep_saving, client) for client in range(3)]
        try:
            wait_for(lambda: len(acknowledged) >= 6)
            before_backup = set(acknowledged)
            deployment.run("backup", backup := tmp_path / "while-running.radhaz")
        finally:
            deployment.kill(server)
    assert [saver.result() for saver in savers] == [None] * 3

    stations = json.loads(deployment.python(WHOLE_STATIONS))
    assert set(acknowledged) <= set(stations)
    assert set(stations.values()) == {2}
    with Deployment(tmp_path / "restored") as restored:
        restored.run("restore", backup)
        stations = json.loads(restored.python(WHOLE_STATIONS))
    assert before_backup <= set(stations)
    assert set(stations.values()) == {2}


def test_a_kill_during_an_import_leaves_none_of_it(deployment, tmp_path):
    deployment.load(sheet(1))
    (path := tmp_path / "many.csv").write_bytes(sheet(1200, first=10))
    # The import is killed when all its stations and the first 500 studies are written.
    done = deployment.run(
        "shell",
        "-c",
        "import os; from django.core.management import call_command\n"
        "from stations.signals import studies_changed\n"
        "studies_changed.connect(lambda **_: os.kill(os.getpid(), 9), weak=False)\n"
        f"call_command('import_stations', {str(path)!r})",
        check=False,
    )
    assert done.returncode == -signal.SIGKILL
    assert len(json.loads(deployment.python(WHOLE_STATIONS))) == 1
    assert "1,200 added" in deployment.run("import_stations", path).stdout


def test_eight_clients_on_two_servers_save_and_download_at_once(deployment):
    deployment.add_accounts()
    urls = [deployment.serve().url for _ in range(2)]

    def work(client):
        visitor = Visitor(urls[client % 2])
        for number in range(3):
            watts = 100 + 10 * client + number
            path = visitor.post("/stations/new/", form_data(name=str(watts), power_w=watts))
        visitor.url = urls[1 - client % 2]  # the other server knows the user and the station
        return f"flange P {watts} W" in pdf_pages(visitor.get(f"{path}exhibit.pdf"))[1]

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(work, range(8))) == [True] * 8
    assert len(json.loads(deployment.python(WHOLE_STATIONS))) == 24
    assert_no_error_was_logged(deployment)


def test_two_workers_finish_a_batch_whose_first_worker_was_killed(deployment):
    deployment.add_accounts()
    deployment.load(sheet(5))
    batch = deployment.python(
        "from reports.bulk.batches import start_batch\n"
        "user = User.objects.get(username='engineer')\n"
        "print(start_batch(stations=Station.objects.all(), user_id=user.pk).pk)"
    )
    killed = deployment.run(
        "shell",
        "-c",
        "import os, reports.bulk.batches; from django.core.management import call_command\n"
        "reports.bulk.batches.current_pdf = lambda subject: os.kill(os.getpid(), 9)\n"
        "call_command('worker')",
        check=False,
    )
    assert killed.returncode == -signal.SIGKILL
    # The site's sums may have been running too.
    aged = "print(DBTaskResult.objects.running().update(started_at='2020-01-01 00:00Z'))"
    assert deployment.python(aged) in ("1", "2")

    deployment.start("worker")
    visitor = Visitor(deployment.serve().url)
    wait_for(lambda: b"5 of 5 ready" in visitor.get(f"/batches/{batch}/"))
    archive = zipfile.ZipFile(io.BytesIO(visitor.get(f"/batches/{batch}.zip")))
    assert sum(archive.read(name).startswith(b"%PDF") for name in archive.namelist()) == 5
    tasks = "DBTaskResult.objects.exclude(queue_name='sums')"
    tries = f"print(sorted(len(task.worker_ids) for task in {tasks}))"
    assert deployment.python(tries) == "[1, 1, 1, 1, 1, 2]"
    assert_no_error_was_logged(deployment)


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_stopping_the_server_stops_all_that_it_started(deployment, stop):
    server = deployment.serve()
    os.kill(server.pid, stop)
    assert server.wait(60) == 0
    with pytest.raises(ProcessLookupError):
        os.killpg(server.pid, 0)
    assert_no_error_was_logged(deployment)
