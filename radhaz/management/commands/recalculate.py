from typing import Any

from django.core.management import CommandError

from radhaz.database import prepare_database
from radhaz.management import terminal
from stations.inputs.validation import describe
from stations.models import Station
from stations.studies import recalculate


class Command(terminal.Command):
    help = "Calculates every station’s study again. Issued revisions stay as they are."

    def handle(self, *args: Any, **options: Any) -> None:
        prepare_database()
        ids = list(Station.objects.values_list("pk", flat=True))
        with terminal.progress(len(ids), "stations") as bar:
            invalid = recalculate(station_ids=ids, on_stations=bar.update)
        terminal.settle_standings()
        for station, refusals in invalid.items():
            for refusal in refusals:
                self.stderr.write(f"error: {station}: {describe(refusal)}")
        self.stdout.write(f"Recalculated {len(ids) - len(invalid):,} of {len(ids):,} stations.")
        if invalid:
            raise CommandError("Those above have no study until their inputs are corrected.")
