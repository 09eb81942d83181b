import argparse
import logging
import os
import secrets
import signal
import threading
import time
from argparse import ArgumentParser
from itertools import count
from typing import Any

from django.core.management import CommandError
from django.db import Error, close_old_connections, connection
from django_tasks_db.management.commands.db_worker import Worker

from radhaz.database import prepare_database
from radhaz.management import terminal
from reports import housekeeping
from reports.pdf import PangoMissingError, warm_up
from stations.transactions import refresh_statistics

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.25


class Command(terminal.Command):
    help = "Renders exhibits in the background. Start more to go faster."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--parent", type=int, help=argparse.SUPPRESS)  # for `serve`

    def handle(self, *args: Any, parent: int | None, **options: Any) -> None:
        if connection.vendor == "sqlite":
            # The large page cache serves the inventory. Here it would only fill up with PDFs.
            connection.settings_dict["OPTIONS"]["init_command"] += "; PRAGMA cache_size=-2000"
        prepare_database()
        try:
            warm_up()
        except PangoMissingError as error:
            raise CommandError(str(error)) from None
        threading.Thread(target=_keep_house, args=[parent], daemon=True).start()
        if not parent:
            self.stdout.write("The worker is running. Stop it with Ctrl+C.")
            self.stdout.flush()
        worker = Worker(
            queue_names=["*"],
            excluded_queue_names=[],
            backend_name="default",
            interval=POLL_SECONDS,
            batch=False,
            startup_delay=False,
            max_tasks=None,
            worker_id=secrets.token_hex(16),
        )
        worker.configure_signals()
        while worker.running:
            try:
                worker.run()
            except Error as error:
                logger.warning("The database is out of reach, trying again: %s", error)
                time.sleep(2)


def _keep_house(parent: int | None) -> None:
    for second in count():
        if parent and os.getppid() != parent:  # the server was killed
            os.kill(os.getpid(), signal.SIGTERM)
            return
        try:
            close_old_connections()
            if second % 5 == 0:
                housekeeping.requeue_stale_tasks()
            if second % 600 == 0:
                housekeeping.clear_old_rows()
                refresh_statistics()
        except Error:
            logger.exception("Housekeeping failed, and will be tried again")
        time.sleep(1)
