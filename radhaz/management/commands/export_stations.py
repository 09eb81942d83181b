from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from radhaz.database import prepare_database
from radhaz.management import terminal
from stations.models import Station
from stations.saving.standings import settle_all
from stations.sheets import exporting
from stations.studies import each_up_to_date


class Command(terminal.Command):
    help = "Writes the whole inventory to a .csv or .xlsx file."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        file_format = file.suffix.lower().removeprefix(".")
        if file_format not in exporting.CONTENT_TYPES:
            raise CommandError("The file’s name must end in .csv or .xlsx.")
        prepare_database()
        with terminal.following() as follow:
            settle_all(follow)  # the sites that wait for a worker
        stations = Station.objects.order_by("site__sort_key", "sort_key")
        count = stations.count()
        listed = terminal.progress(count, "stations", each_up_to_date(stations))
        with terminal.replacing(file) as draft, draft.open("wb") as output:
            exporting.write_sheet(exporting.export_rows(listed), file_format, output)
        self.stdout.write(f"Wrote {count:,} station{'s' * (count != 1)} to {file}.")
