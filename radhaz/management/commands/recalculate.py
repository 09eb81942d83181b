from typing import Any

from django.core.management import CommandError

from radhaz.database import prepare_database, recalculate_and_settle
from radhaz.management import terminal
from stations.inputs.validation import describe
from stations.models import Station


class Command(terminal.Command):
    help = "Calculates every station’s study again. Issued revisions stay as they are."

    def handle(self, *args: Any, **options: Any) -> None:
        prepare_database()
        ids = list(Station.objects.values_list("pk", flat=True))
        invalid = recalculate_and_settle(ids)
        for station, refusals in invalid.items():
            for refusal in refusals:
                self.stderr.write(f"error: {station}: {describe(refusal)}")
        self.stdout.write(f"Recalculated {len(ids) - len(invalid):,} of {len(ids):,} stations.")
        if invalid:
            raise CommandError("Those above have no study until their inputs are corrected.")
