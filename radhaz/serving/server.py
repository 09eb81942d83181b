"""Gunicorn, with one task worker kept alive beside it."""

import os
import signal
import socket
import subprocess
import threading
import time
from typing import Any

from django.core.management import CommandError
from django.db import connection
from django.urls import get_resolver
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter

from reports.documents.pdf.render import warm_up
from stations.jobs import running

from .queues import worker_command

RESTART_PAUSE_SECONDS = 5
CONNECTIONS_A_PROCESS = 4  # to PostgreSQL, shared by its threads


def check_address(host: str, port: int) -> int:
    """Returns the port, a free one for 0. Fails at once where gunicorn would retry and log."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        with socket.create_server((host, port), family=family) as probe:
            return int(probe.getsockname()[1])
    except (OSError, OverflowError) as error:
        number = getattr(error, "errno", None) or 0
        cause = os.strerror(number) if number > 0 else "no such address"
        raise CommandError(
            f"Cannot listen on {host}:{port}: {cause}. Choose another with --host and --port."
        ) from None


class _Application(BaseApplication):
    def __init__(self, options: dict[str, Any]) -> None:
        self._options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            self.cfg.set(name, value)

    def load(self) -> Any:
        from radhaz.wsgi import application

        _ = get_resolver().url_patterns  # imports every view, once, before the fork
        return application


def _ignore_the_terminal() -> None:
    """The terminal signals all our processes. Only the main one reacts, and stops the others."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGHUP, signal.SIG_IGN)


def _start_web_process(worker: Any) -> None:
    def stop(number: int, frame: object) -> None:
        running.stopping.set()
        worker.handle_exit(number, frame)

    _ignore_the_terminal()
    # Asked to quit, gunicorn raises SystemExit into whatever is running, and then waits for it.
    for number in (signal.SIGQUIT, signal.SIGTERM):
        signal.signal(number, stop)
    threading.Thread(target=warm_up).start()


def _share_connections() -> None:
    """Each process opens its own pool, after the fork."""
    if connection.vendor == "postgresql":
        connection.settings_dict["CONN_MAX_AGE"] = 0
        connection.settings_dict["OPTIONS"]["pool"] = {
            "min_size": 1,
            "max_size": CONNECTIONS_A_PROCESS,
            "max_idle": 60,
            "timeout": 30,
            "reconnect_timeout": 5,  # or its pauses would grow to minutes during an outage
        }


class _Arbiter(Arbiter):
    _task_worker: "subprocess.Popen[bytes] | None" = None
    _started_at = -RESTART_PAUSE_SECONDS * 1.0

    def init_signals(self) -> None:
        under_nohup = signal.getsignal(signal.SIGHUP) == signal.SIG_IGN
        super().init_signals()
        if under_nohup:
            signal.signal(signal.SIGHUP, signal.SIG_IGN)

    def handle_hup(self) -> None:
        raise StopIteration  # the terminal has closed. Gunicorn would reload

    def manage_workers(self) -> None:
        super().manage_workers()
        alive = self._task_worker and self._task_worker.poll() is None
        if not alive and time.monotonic() - self._started_at > RESTART_PAUSE_SECONDS:
            self._task_worker = subprocess.Popen(worker_command(), preexec_fn=_ignore_the_terminal)
            self._started_at = time.monotonic()

    def stop(self, graceful: bool = True) -> None:
        worker, self._task_worker = self._task_worker, None  # gunicorn may call this twice
        if worker:
            worker.terminate()
        super().stop(graceful)
        if worker:
            try:
                worker.wait(10)
            except subprocess.TimeoutExpired:
                worker.kill()


def run_server(address: str, greeting: str) -> None:
    options = {
        "bind": address,
        # Browsers hold idle connections open, which would stall sync workers.
        "worker_class": "gthread",
        "workers": min(max(os.cpu_count() or 2, 2), 4),
        "threads": 8,
        "timeout": 300,
        "graceful_timeout": 10,
        "preload_app": True,
        "loglevel": "warning",
        "control_socket_disable": True,
        "when_ready": lambda server: print(greeting, flush=True),
        "post_worker_init": _start_web_process,
    }
    _share_connections()
    _Arbiter(_Application(options)).run()
