from argparse import ArgumentParser
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from django.template.loader import render_to_string

from radhaz.database import prepare_database
from radhaz.management import terminal
from stations.sheets.importing import apply_import, plan_import
from stations.transactions import writing


class Command(terminal.Command):
    help = "Adds and updates stations from a CSV or XLSX file: all of them, or none."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--dry-run", action="store_true", help="Only show what would change.")

    def handle(self, *args: Any, file: Path, dry_run: bool, **options: Any) -> None:
        content = terminal.read_file(file)
        prepare_database()
        with nullcontext() if dry_run else writing():
            plan = plan_import(content)
            self.accept(plan.sheet)
            if not dry_run:
                with terminal.progress(len(plan.added) + len(plan.changed), "stations") as bar:
                    apply_import(plan, by="", on_station=bar.update)
        context = {"plan": plan, "dry_run": dry_run}
        self.stdout.write(render_to_string("terminal/import.txt", context))
