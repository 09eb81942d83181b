"""A disk that refuses, a terminal that closes, and a worker that is cut off."""

import contextlib
import os
import resource
import signal
import sqlite3
import time
import urllib.error
import urllib.request
from pathlib import Path

import pytest

from benchmarks.inventories import sheet
from tests.support.deployment import Deployment, wait_for

START_BATCH = """
from reports.bulk.batches import start_batch
print(start_batch(stations=Station.objects.all(), user_id=User.objects.first().pk).pk)
"""
# The named function of a task fails once, in the way given.
FAIL_ONCE = """
from reports.bulk import batches
from stations.jobs import running
from django.core.management import call_command
from django.db import connection

def once(*args, **kwargs):
    {target} = real
    {fault}

real, {target} = {target}, once
call_command("worker")
"""
OUTCOME = """
import time
deadline = time.monotonic() + 120
while BatchItem.objects.get().state == "new" and time.monotonic() < deadline:
    time.sleep(0.25)
tries = sorted(len(task.worker_ids) for task in DBTaskResult.objects.all())
print(BatchItem.objects.get().state, tries)
"""


def health(server):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        response = opener.open(f"{server.url}/healthz", timeout=60)
    except urllib.error.HTTPError as error:
        response = error
    assert response.headers["Content-Type"] == "text/plain"
    return response.status, response.read().decode()


def children(server):
    return [
        int(n) for n in Path(f"/proc/{server.pid}/task/{server.pid}/children").read_text().split()
    ]


def test_the_health_check_fails_while_the_disk_refuses_but_not_while_it_is_busy(tmp_path):
    with Deployment(tmp_path / "data", postgresql=False) as deployment:
        deployment.add_accounts()
        server = deployment.serve()
        wait_for(lambda: health(server) == (200, "ok\nworker: alive\n"))
        with contextlib.closing(sqlite3.connect(deployment.folder / "radhaz.sqlite3")) as writer:
            writer.execute("BEGIN IMMEDIATE")
            assert health(server)[0] == 200
        unlimited = resource.RLIM_INFINITY
        for limit, first_line in ((0, "database not writable"), (unlimited, "ok")):
            for pid in children(server):
                resource.prlimit(pid, resource.RLIMIT_FSIZE, (limit, unlimited))
            status, text = health(server)
            assert (status, text.splitlines()[0]) == (200 if limit else 503, first_line)


def serve_with_hangup(deployment, handler):
    """A server inherits an ignored SIGHUP, and the tests themselves may run under nohup."""
    before = signal.signal(signal.SIGHUP, handler)
    try:
        return deployment.serve()
    finally:
        signal.signal(signal.SIGHUP, before)


@pytest.mark.parametrize("is_up", [False, True], ids=["starting", "running"])
@pytest.mark.parametrize("sent", [signal.SIGHUP, signal.SIGINT], ids=["closed", "ctrl-c"])
def test_the_terminal_stops_every_process_quietly(deployment, sent, is_up):
    deployment.add_accounts()
    server = serve_with_hangup(deployment, signal.SIG_DFL)
    wait_for(lambda: len(children(server)) >= 3)
    if is_up:
        wait_for(lambda: "alive" in health(server)[1])
    os.killpg(server.pid, sent)  # a terminal signals them all
    assert server.wait(60) == 0
    with pytest.raises(ProcessLookupError):
        os.killpg(server.pid, 0)
    assert server.log.read_text().splitlines() == [f"RadHaz is running at {server.url}/"]


def test_a_server_under_nohup_outlives_its_terminal(deployment):
    deployment.add_accounts()
    server = serve_with_hangup(deployment, signal.SIG_IGN)
    wait_for(lambda: "alive" in health(server)[1])
    os.killpg(server.pid, signal.SIGHUP)
    time.sleep(2)
    assert health(server) == (200, "ok\nworker: alive\n")


@pytest.mark.parametrize(
    ("target", "fault"),
    [
        ("running.queue_part", "raise SystemExit(1)"),
        ("batches.studied_station", "connection.connection.close(); return real(*args)"),
    ],
    ids=["queueing is interrupted", "the connection drops"],
)
def test_a_batch_finishes_whole_after_a_fault(deployment, target, fault):
    deployment.add_accounts()
    deployment.load(sheet(1))
    deployment.python(START_BATCH)
    deployment.start("shell", "-c", FAIL_ONCE.format(target=target, fault=fault))
    assert deployment.python(OUTCOME) == "done [1, 2]"
