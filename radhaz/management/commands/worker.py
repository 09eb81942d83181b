import argparse
import logging
import os
import secrets
import signal
import threading
import time
from argparse import ArgumentParser
from contextlib import suppress
from itertools import count
from typing import Any

from django.contrib.sessions.backends.db import SessionStore
from django.db import Error, close_old_connections, connection

from radhaz.accounts import outbox, renewals
from radhaz.database import prepare_database
from radhaz.management import terminal
from radhaz.serving.queues import LongQueues, task_worker
from reports.documents.pdf.render import warm_up
from stations.jobs import housekeeping
from stations.jobs.models import Heartbeat
from stations.jobs.running import LONG
from stations.transactions import refresh_statistics

logger = logging.getLogger(__name__)

_TICKS_A_SECOND = 2


class Command(terminal.Command):
    help = "Renders exhibits and sends mail in the background. Start more to go faster."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--parent", type=int, help=argparse.SUPPRESS)  # for `serve`
        # Runs one long task, with this worker id.
        parser.add_argument("--long", help=argparse.SUPPRESS)

    def handle(self, *args: Any, parent: int | None, long: str | None, **options: Any) -> None:
        if parent:
            stop = signal.SIGKILL if long else signal.SIGTERM
            threading.Thread(target=_end_with, args=[parent, stop], daemon=True).start()
        if long:
            task_worker(long, LONG).run()
            return
        if connection.vendor == "sqlite":
            # The large page cache serves the inventory. Here it would only fill up with PDFs.
            connection.settings_dict["OPTIONS"]["init_command"] += "; PRAGMA cache_size=-2000"
        prepare_database()
        warm_up()

        worker, queues = task_worker(secrets.token_hex(16)), LongQueues()
        name = housekeeping.WORKER + worker.worker_id
        for number in (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT, signal.SIGTERM):
            if signal.getsignal(number) != signal.SIG_IGN:  # as by `nohup`, or by `serve`
                signal.signal(number, worker.shutdown)
        try:
            threading.Thread(target=_keep_house, args=[name, queues], daemon=True).start()
            if not parent:
                self.stdout.write("The worker is running. Stop it with Ctrl+C.")
                self.stdout.flush()
            while worker.running:
                try:
                    housekeeping.hand_back(worker.worker_id)
                    worker.run()
                except Error as error:
                    logger.warning("The database is out of reach, trying again: %s", error)
                    connection.close()
                    time.sleep(2)
        finally:
            queues.stop()
            with suppress(Error):
                Heartbeat.objects.filter(name=name).delete()


def _end_with(parent: int, stop: signal.Signals) -> None:
    while os.getppid() == parent:
        time.sleep(0.5)
    os.kill(os.getpid(), stop)


def _keep_house(name: str, queues: LongQueues) -> None:
    sender = outbox.Sender()
    for tick in count():
        try:
            close_old_connections()
            if tick % (5 * _TICKS_A_SECOND) == 0:
                housekeeping.beat(name)
                housekeeping.vouch_for(list(queues.busy.values()))
                housekeeping.requeue_stale_tasks()
            queues.start_waiting_tasks()
            sender.start_if_due()
            if tick % (600 * _TICKS_A_SECOND) == 0:
                renewals.remind_admins()
                housekeeping.clear_old_rows()
                outbox.clear_old_rows()
                SessionStore.clear_expired()
                refresh_statistics()
        except Error as error:
            logger.warning("Housekeeping failed, and will be tried again: %s", error)
            time.sleep(2)
        time.sleep(1 / _TICKS_A_SECOND)
