"""Long tasks, run beside a worker's short ones so that they hold none of those up."""

import logging
import os
import secrets
import subprocess
import sys
import threading

from django.db import Error, connection
from django_tasks_db.management.commands.db_worker import Worker
from django_tasks_db.models import DBTaskResult

from stations.jobs.housekeeping import hand_back
from stations.jobs.running import LONG, LONG_QUEUES

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.25


def worker_command(*arguments: str) -> list[str]:
    """The command line of a worker that exits when this process does."""
    # -P keeps a folder named stations or reports in the working directory from being imported.
    return [sys.executable, "-P", "-m", "radhaz", "worker", f"--parent={os.getpid()}", *arguments]


def task_worker(worker_id: str, queue: str | None = None) -> Worker:
    """Takes short tasks until it is stopped, or one task of a long queue."""
    return Worker(
        queue_names=[queue or "*"],
        excluded_queue_names=[] if queue else list(LONG_QUEUES),
        backend_name="default",
        interval=POLL_SECONDS,
        batch=bool(queue),
        startup_delay=False,
        max_tasks=1 if queue else None,
        worker_id=worker_id,
    )


class LongQueues:
    """An idle queue has no thread, no process and no connection."""

    def __init__(self) -> None:
        self.busy: dict[str, str] = {}  # the worker id, by queue
        self._process: subprocess.Popen[bytes] | None = None

    def start_waiting_tasks(self) -> None:
        idle = [queue for queue in LONG_QUEUES if queue not in self.busy]
        waiting = DBTaskResult.objects.ready().filter(queue_name__in=idle)
        for queue in set(waiting.order_by().values_list("queue_name", flat=True)):
            self.busy[queue] = secrets.token_hex(16)
            threading.Thread(target=self._run, args=[queue], daemon=True).start()

    def stop(self) -> None:
        """Kills the long task's process. Another worker, or a restart, runs the task again."""
        if self._process:
            self._process.kill()
            self._process.wait()

    def _run(self, queue: str) -> None:
        try:
            if queue == LONG:
                self._process = subprocess.Popen(
                    worker_command(f"--long={self.busy[queue]}"),
                    stdin=subprocess.DEVNULL,
                    process_group=0,  # so that Ctrl+C does not reach it
                )
                if self._process.wait():  # it was killed, so retry before the task goes stale
                    hand_back(self.busy[queue])
            else:
                # A thread is enough: sums are small, and a site renders in its own process.
                task_worker(self.busy[queue], queue).run()
        except (Error, OSError) as error:
            logger.warning("A long task could not be run, and will be tried again: %s", error)
        finally:
            connection.close()
            del self.busy[queue]
