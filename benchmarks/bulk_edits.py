"""A bulk edit against the import of the same stations, each from its first request to its last."""

import re
import statistics
import time
from collections.abc import Iterator
from pathlib import Path

from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from django_tasks_db.models import DBTaskResult

from stations.models import Band, Station

from .inventories import sheet
from .measuring import Row, ratio, use_database

STATIONS, ROUNDS = 1000, 5


def _found(pattern: str, page: bytes) -> str:
    match = re.search(pattern, page.decode())
    assert match, pattern
    return match[1]


def _import(client: Client, content: bytes) -> None:
    page = client.post("/stations/import/", {"file": SimpleUploadedFile("a.csv", content)}).content
    plan = _found(r'name="plan" value="(\w+)"', page)
    client.post(_found(r'action="(/stations/import/[0-9]+/)"', page), {"plan": plan})
    for queued in DBTaskResult.objects.ready():
        queued.task.call(*queued.args_kwargs["args"])


def _edit(client: Client) -> None:
    url = client.post("/selections/edit/", {"whole": "on"})["Location"]
    edit = {"step": "edit", "field": "power_w", "power_w": "33.3"}
    page = client.post(url, edit, follow=True).content
    client.post(url, {"step": "confirm", "key": _found(r'name="key" value="(\w+)"', page)})


def edits(folder: Path) -> Iterator[Row]:
    content, imports, edited = sheet(STATIONS), [], []
    for number in range(ROUNDS + 1):
        client = use_database(folder / str(number))
        start = time.process_time()
        _import(client, content)
        between = time.process_time()
        _edit(client)
        imports.append(between - start)
        edited.append(time.process_time() - between)
        assert Station.objects.count() == Band.objects.filter(power_w=33.3).count() == STATIONS
    yield ratio(
        f"A bulk edit of {STATIONS:,} stations, against their import",
        statistics.median(edited[1:]),
        statistics.median(imports[1:]),
        1,
    )
