"""Renders a station's PDF after a save, before anyone asks. Nobody waits on it, so it is no job."""

from typing import Any

from django_tasks import task

from stations.changes.log import CONTENT
from stations.models import Event
from stations.studied import studied_station

from .documents.pdf_cache import current_pdf


@task(priority=10)  # a person is about to click, so it goes ahead of any batch
def prepare_exhibit(station_id: int) -> None:
    if subject := studied_station(station_id):
        current_pdf(subject, wait=True)


def prepare_after_save(*, station_id: int, **kwargs: Any) -> None:
    prepare_exhibit.enqueue(station_id)


def prepare_after_content(*, event: Event, **kwargs: Any) -> None:
    if event.action == CONTENT and event.station_id:
        prepare_exhibit.enqueue(event.station_id)
