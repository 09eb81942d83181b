from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.db import connection

from radhaz.backups import has_data, is_backup, write_backup
from radhaz.database import prepare_database
from radhaz.management import terminal
from stations.models import Station


class Command(terminal.Command):
    help = "Writes everything to one file. The server may keep running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        prepare_database()
        if file.is_file() and file.stat().st_size:
            if not is_backup(file):
                raise CommandError(f"{file} exists and is not a backup. Choose another name.")
            if not has_data():
                raise CommandError(
                    f"The database {connection.settings_dict['NAME']} is empty, so {file} was "
                    "left as it is. Check RADHAZ_DATA_DIR and DATABASE_URL."
                )
        with terminal.replacing(file) as draft:
            write_backup(draft)
        self.stdout.write(
            f"Wrote {file} from {connection.settings_dict['NAME']}. Stations: "
            f"{Station.objects.count():,}. It holds password hashes: keep it private."
        )
