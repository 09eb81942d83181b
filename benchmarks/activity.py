"""The activity's page on a long log: many single saves, and imports of 10,000 rows."""

from collections.abc import Iterator
from datetime import timedelta
from functools import partial
from pathlib import Path
from uuid import uuid4

from django.test import Client
from django.utils import timezone

from stations.models import Event
from stations.sheets.importing import apply_import, plan_import
from stations.transactions import chunks, refresh_statistics

from .inventories import sheet
from .measuring import Row, medians, use_database

SAVES, IMPORTED, TARGET_MS = 300_000, 10_000, 500


def _add_saves(count: int) -> None:
    """Copies of logged events, each a save of its own, by one of twenty people over a year."""
    logged = list(Event.objects.exclude(station_id=None).values("station_id", "site_id", "after"))
    start, step = timezone.now() - timedelta(days=365), timedelta(days=365) / count
    for numbers in chunks(range(count), 5_000):
        Event.objects.bulk_create(
            Event(
                at=start + n * step,
                action="changed",
                group=uuid4(),
                by=f"person{n % 20}",
                source="form",
                before=logged[n % len(logged)]["after"] | {"applicant": "Earlier"},
                **logged[n % len(logged)],
            )
            for n in numbers
        )


def _page(client: Client, query: str) -> None:
    assert client.get(f"/activity/?{query}").status_code == 200


def pages(folder: Path) -> Iterator[Row]:
    client = use_database(folder, 1_000)
    _add_saves(SAVES)
    apply_import(plan_import(sheet(IMPORTED, 1_000)), by="importer")
    refresh_statistics()
    day = timezone.localdate() - timedelta(days=300)
    views = {
        "with the import": "",
        "the import’s rows": f"group={Event.objects.latest('pk').group}&page=300",
        "far back": "before=5000",
        "by person": "person=person7",
        "by a person who only imported": "person=importer",
        "by a common kind": "kind=changed",
        "by a rare kind": "kind=restored",
        "by station": "station=500",
        "by site": "site=50",
        "by name": "q=ku-240",
        "by a name that nothing has": "q=nowhere",
        "since a day": f"since={day}",
        "until a day": f"until={day}",
        "on one day": f"since={day}&until={day}",
    }
    total = Event.objects.count()
    found = {name: medians(5, partial(_page, client, query))[0] for name, query in views.items()}
    slowest = max(found, key=found.__getitem__)
    for name, words in (("with the import", "with the import"), (slowest, f"slowest: {slowest}")):
        work, taken_ms = f"Activity of {total:,} events, {words}", found[name] * 1000
        yield Row(work, "median of 5", taken_ms, TARGET_MS, unit=" ms")
