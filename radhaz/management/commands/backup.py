import zipfile
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from radhaz.backups import write_backup
from radhaz.database import prepare_database
from radhaz.management import terminal


class Command(terminal.Command):
    help = "Writes everything to one file. The server may keep running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        prepare_database()
        if file.is_file() and file.stat().st_size and not zipfile.is_zipfile(file):
            raise CommandError(f"{file} exists and is not a backup. Choose another name.")
        with terminal.replacing(file) as draft:
            write_backup(draft)
        self.stdout.write(f"Wrote {file}. It holds password hashes: keep it private.")
