import os
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.db import connections

from radhaz.accounts.first_run import setup_path
from radhaz.database import prepare_database
from radhaz.management import terminal
from radhaz.serving.server import check_address, run_server
from reports.documents.pdf.render import load_weasyprint

_EVERY_ADDRESS = ("0.0.0.0", "::")


class Command(terminal.Command):
    help = "Sets the database up, then runs the web server and one worker."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="Default: 127.0.0.1.")
        parser.add_argument("--port", type=int, default=8000, help="Default: 8000.")

    def handle(self, *args: Any, host: str, port: int, **options: Any) -> None:
        load_weasyprint()
        port = check_address(host, port)
        prepare_database()

        name = f"[{host}]" if ":" in host else host
        if host not in _EVERY_ADDRESS:
            settings.ALLOWED_HOSTS.append(name)
        url = _url(name if host not in _EVERY_ADDRESS else "localhost", port)
        lines = [f"RadHaz is running at {url}/"]
        if host in _EVERY_ADDRESS and not os.environ.get("RADHAZ_ALLOWED_HOSTS"):
            lines.append("To reach it by another name, list that name in RADHAZ_ALLOWED_HOSTS.")
        if path := setup_path():
            lines.append(f"Create the first administrator at {url}{path}")
        connections.close_all()  # a connection must not cross a fork
        run_server(f"{name}:{port}", greeting="\n".join(lines))


def _url(host: str, port: int) -> str:
    if settings.HTTPS:  # behind a proxy, whose name is the first allowed one
        return f"https://{settings.ALLOWED_HOSTS[0].lstrip('.')}"
    return f"http://{host}:{port}"
