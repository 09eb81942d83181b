"""Background work. Any task may run twice: one that fails or loses its worker is queued again."""

import logging
import math
from typing import Any

from django.db import Error, transaction
from django_tasks import task

from stations.transactions import CHUNK

from .bulk.models import BatchItem
from .documents.exhibits import file_name
from .documents.lookups import studied_station
from .documents.pdf_cache import current_pdf
from .documents.render_process import RENDER_FAILED
from .review import renderings

logger = logging.getLogger(__name__)

# Queues that a worker runs beside its short tasks, one task of each at a time.
LONG = "long"  # each task in a process of its own
SITES, LARGEST_SITES = "sites", "largest-sites"
LANES = (LONG, SITES, LARGEST_SITES)
_MOST_IN_SITES = 30  # antennas


@task(priority=10)  # a person is about to click, so it goes ahead of any batch
def prepare_exhibit(station_id: int) -> None:
    if subject := studied_station(station_id):
        current_pdf(subject, wait=True)


def prepare_after_save(*, station_id: int, **kwargs: Any) -> None:
    prepare_exhibit.enqueue(station_id)


def prepare_after_content(*, kind: str, pk: int, **kwargs: Any) -> None:
    if kind == "station":
        prepare_exhibit.enqueue(pk)


@task()
def queue_batch(batch_id: int) -> None:
    """Queues one task per exhibit, a chunk at a time, so that no request waits for thousands."""
    with transaction.atomic():
        new = BatchItem.objects.filter(batch=batch_id, state=BatchItem.NEW).order_by("pk")
        ids = list(new.select_for_update().values_list("pk", flat=True)[:CHUNK])
        BatchItem.objects.filter(pk__in=ids).update(state=BatchItem.QUEUED)
        for item_id in ids:
            render_item.enqueue(item_id)
        if len(ids) == CHUNK:
            queue_batch.enqueue(batch_id)


@task()
def render_item(item_id: int) -> None:
    item = BatchItem.objects.filter(pk=item_id, state=BatchItem.QUEUED)
    station_id = item.values_list("station_id", flat=True).first()
    if station_id is None:
        return
    try:
        subject = studied_station(station_id)
        if subject is None:
            item.update(state=BatchItem.FAILED, note="It has no study, or it was deleted.")
            return
        note = "" if subject.compliant else "draft"
        pdf = current_pdf(subject)
        item.update(state=BatchItem.DONE, note=note, file_name=file_name(subject), pdf=pdf)
    except Error:
        raise  # no fault of the station, so the task is tried again
    except Exception:  # one bad station must not sink the batch
        logger.exception("The exhibit of station %s could not be made", station_id)
        item.update(state=BatchItem.FAILED, note=RENDER_FAILED)


@task(queue_name=SITES)
def render_site(job_id: int) -> None:
    renderings.wait_for(job_id, may_do_it=lambda: True, seconds=math.inf)


def queue_rendering(job_id: int, *, antennas: int) -> None:
    lane = SITES if antennas <= _MOST_IN_SITES else LARGEST_SITES
    render_site.using(queue_name=lane).enqueue(job_id)
