"""Requests through the whole Django stack, in this process."""

import random
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections
from django.test import Client

from reports.documents.exhibits import exhibit_html
from reports.documents.models import CachedFile
from reports.documents.pdf.render import render_pdf, warm_up
from reports.review.models import Review, Revision
from stations.exposure import METHOD_VERSION
from stations.forms.typed import Typed
from stations.models import Station, Study
from stations.saving.standings import settle_all
from stations.sheets.importing import apply_import, plan_import
from stations.studied import studied_station
from stations.transactions import chunks, refresh_statistics

from .copies import multiply
from .inventories import in_service
from .measuring import Row, medians, ratio, use_database

VIEWS = {
    "plain": "",
    "a count’s link": "status=active&standing=over_limit",
    "filtered": "band=Ku&status=operating&compliance=compliant",
    "searched": "q=mesa",
    # These fill a page only in the large inventory, so part of their ratio is drawing more rows.
    "filtered narrowly": "state=NV&band=Ku&status=operating&compliance=compliant",
    "searched narrowly": "q=ku-240",
    "searched in vain": "q=nowhere",
}


def _ok(send: Callable[..., Any], *args: Any) -> Callable[[], None]:
    def request() -> None:
        assert send(*args).status_code == 200

    return request


def pdfs(folder: Path) -> Iterator[Row]:
    download = _ok(use_database(folder, 1).get, "/stations/1/exhibit.pdf")
    subject = studied_station(1)
    assert subject
    warm_up()
    alone, _, first, ready = medians(
        9,
        partial(render_pdf, exhibit_html(subject)),
        lambda: CachedFile.objects.all().delete(),
        download,
        download,
    )
    yield ratio("First PDF request, against warm WeasyPrint alone", first, alone, 1.15)
    yield ratio("A PDF that is ready, against the first", ready, first, 0.05)


def live_results(folder: Path) -> Iterator[Row]:
    client, anonymous = use_database(folder, 1), Client(headers={"host": "localhost"})
    typed = Typed.from_record(Station.objects.get().record()).as_data()
    live, sign_in = medians(
        200, _ok(client.post, "/stations/new/live/", typed), _ok(anonymous.get, "/accounts/login/")
    )
    yield ratio("Live results, against the sign-in page", live, sign_in, 5)


def inventory(folder: Path) -> Iterator[Row]:
    sizes, opened = (1_000, 100_000), []
    for size in sizes:
        # Each size keeps a connection of its own, as a running server would.
        fresh = connection.copy()
        connections[DEFAULT_DB_ALIAS] = fresh
        opened.append((fresh, use_database(folder / str(size))))
        apply_import(plan_import(in_service(sizes[0])), by="")
        settle_all()
        multiply(size // sizes[0])
        _issue_some()
        refresh_statistics()  # as the worker does every ten minutes
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("VACUUM ANALYZE")  # as it would by itself within a minute or two

    def page(database: Any, client: Client, query: str) -> None:
        connections[DEFAULT_DB_ALIAS] = database
        _ok(client.get, f"/stations/?{query}")()

    for name, query in VIEWS.items():
        small, large = medians(30, *(partial(page, *each, query) for each in opened))
        yield ratio(f"Inventory, {name}: 100,000 against 1,000", large, small, 1.5)


def _issue_some() -> None:
    """Gives one station in five a revision, without a PDF, so that the counts have work to do."""
    every = list(Study.objects.order_by("pk").values_list("pk", flat=True))
    ids = sorted(random.Random(0).sample(every, len(every) // 5))
    issued = Study.objects.values_list("pk", "inputs")
    studies = [each for some in chunks(ids) for each in issued.filter(pk__in=some)]
    revisions = Revision.objects.bulk_create(
        Revision(station_id=pk, number=1, method_version=METHOD_VERSION, inputs=inputs, results={})
        for pk, inputs in studies
    )
    states = ["approved"] * 8 + ["pending", "returned"]
    Review.objects.bulk_create(
        Review(station_id=r.station_id, revision=r, state=states[n % 10], has_changed=n % 7 == 0)
        for n, r in enumerate(revisions)
    )
