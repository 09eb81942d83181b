"""The `radhaz` command."""

import io
import os
import secrets
import sys

# These work on a file alone. They must not touch the inventory or need a data folder.
STANDALONE_COMMANDS = ("calc", "report", "audit")


def main() -> None:
    try:
        _run()
    except KeyboardInterrupt:  # before a command is far enough along to say so itself
        sys.exit(130)


def _run() -> None:
    # Imported here, where Ctrl+C is caught.
    from importlib.metadata import version

    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line

    if sys.argv[1:] in (["--version"], ["version"]):
        print(version("radhaz"))  # Django would print its own
        return
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # for a terminal without ², ° or accents
    os.environ["DJANGO_SETTINGS_MODULE"] = "radhaz.settings"
    if sys.argv[1:2] and sys.argv[1] in STANDALONE_COMMANDS:
        os.environ["DATABASE_URL"] = "sqlite://:memory:"
        os.environ["RADHAZ_SECRET_KEY"] = secrets.token_urlsafe()
    try:
        from . import settings  # noqa: F401  Django would hide the cause behind "Unknown command"
    except ImproperlyConfigured as error:
        sys.exit(f"radhaz: {error}")
    execute_from_command_line(["radhaz", *sys.argv[1:]])
