import sys

import pytest
from django_tasks_db.models import DBTaskResult

from radhaz.serving import queues
from stations.jobs import housekeeping, running


@pytest.mark.django_db
def test_the_task_of_a_process_that_died_is_queued_again_at_once(monkeypatch):
    running.start("import", 1, queue=running.LONG)
    DBTaskResult.objects.get().claim("doomed")
    monkeypatch.setattr(queues, "worker_command", lambda _: [sys.executable, "-c", "exit(9)"])
    monkeypatch.setattr(queues.connection, "close", lambda: None)  # it holds the test's transaction
    long_queues = queues.LongQueues()
    long_queues.busy[running.LONG] = "doomed"
    long_queues._run(running.LONG)
    housekeeping.requeue_stale_tasks()
    assert DBTaskResult.objects.get().status == "READY"
