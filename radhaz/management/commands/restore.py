from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from radhaz.backups import restore_backup
from radhaz.database import prepare_database
from radhaz.management import terminal
from stations.models import Station


class Command(terminal.Command):
    help = "Brings a backup into an empty database, SQLite or PostgreSQL."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        prepare_database()
        restore_backup(file)
        self.stdout.write(f"Restored {file}. Stations: {Station.objects.count():,}.")
