"""Gunicorn, with one task worker kept alive beside it."""

import os
import socket
import subprocess
import sys
import threading
import time
from typing import Any

from django.core.management import CommandError
from django.urls import get_resolver
from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter

from reports.pdf import warm_up

RESTART_PAUSE_SECONDS = 5


def check_address(host: str, port: int) -> int:
    """Says in one line what gunicorn would retry and log. Port 0 gives a free one."""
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
        from .wsgi import application

        _ = get_resolver().url_patterns  # imports every view, once, before the fork
        return application


class _Arbiter(Arbiter):
    _task_worker: "subprocess.Popen[bytes] | None" = None
    _started_at = -RESTART_PAUSE_SECONDS * 1.0

    def manage_workers(self) -> None:
        super().manage_workers()
        alive = self._task_worker and self._task_worker.poll() is None
        if not alive and time.monotonic() - self._started_at > RESTART_PAUSE_SECONDS:
            # -P: a folder named stations or reports where the user stands must not be imported.
            command = [sys.executable, "-P", "-m", "radhaz", "worker", "--parent", str(os.getpid())]
            self._task_worker = subprocess.Popen(command)
            self._started_at = time.monotonic()

    def stop(self, graceful: bool = True) -> None:
        if self._task_worker:
            self._task_worker.terminate()
        super().stop(graceful)
        if self._task_worker:
            try:
                self._task_worker.wait(10)
            except subprocess.TimeoutExpired:
                self._task_worker.kill()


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
        "post_worker_init": lambda worker: threading.Thread(target=warm_up).start(),
    }
    _Arbiter(_Application(options)).run()
