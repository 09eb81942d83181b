from argparse import ArgumentParser
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.template.loader import render_to_string

from radhaz.database import prepare_database
from radhaz.management.sheet_command import SheetCommand, read_file, read_options
from radhaz.management.terminal import following
from stations.saving import effects
from stations.saving.basis import OutdatedError
from stations.sheets.importing import ATTEMPTS, apply_import, plan_import


class Command(SheetCommand):
    help = "Adds and updates stations from a sheet: all of them, or none."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument("--dry-run", action="store_true", help="Only show what would change.")

    def handle(self, *args: Any, file: Path, dry_run: bool, **options: Any) -> None:
        content = read_file(file)
        prepare_database()
        for attempt in range(ATTEMPTS):
            plan = plan_import(content, read_options(options))
            if plan.sheet.errors or not attempt:
                self.accept(plan.sheet)
            with suppress(OutdatedError), effects.collecting() as found, following() as follow:
                if not dry_run:
                    apply_import(plan, by="", progress=follow)
                break
        else:
            raise CommandError("Others keep saving at the sheet’s sites. Nothing was imported.")
        context = {"plan": plan, "dry_run": dry_run}
        self.stdout.write(render_to_string("radhaz/management/import.txt", context))
        for sentence in found.sentences:
            self.stderr.write(f"notice: {sentence}", style_func=str)
