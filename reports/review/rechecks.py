"""Keeps `Review.has_changed` the same as the cautions say, so that the inventory can filter on it.

A change sets it to null in its own transaction. A few are rechecked at once, and many by a job.
"""

import time
from collections.abc import Iterable
from typing import Any

from django.db.models import Q
from django.db.models.signals import post_save

from reports.firm.models import Content, Preparer
from stations.changes import log
from stations.jobs import running
from stations.jobs.models import Job
from stations.models import Event
from stations.transactions import chunks, writing

from .cautions import cautions_of
from .models import Review, Revision

AT_ONCE, _BATCH = 10, 100  # each takes about a millisecond, under the write lock
_PAUSE_SECONDS = 0.1  # SQLite keeps no queue, so other writers get in only between two batches


def after_write(*, site_ids: Iterable[int], **kwargs: Any) -> None:
    _recheck(*(Q(site__in=ids) | Q(station__site__in=ids) for ids in chunks(site_ids)))


def after_content(*, event: Event, **kwargs: Any) -> None:
    if event.action == log.CONTENT:
        _recheck(Q(station=event.station_id, site=event.site_id))


def after_firm(*, instance: object, signal: object, raw: bool = False, **kwargs: Any) -> None:
    if raw:  # a fixture, whose other rows may not be there yet
        Review.objects.update(has_changed=None)
    elif isinstance(instance, Preparer) and signal is post_save:
        uses = Content.objects.filter(preparer=instance)
        _recheck(Q(station__in=uses.values("station")) | Q(site__in=uses.values("site")))
    else:  # any exhibit may have had the default letterhead, or a preparer who is now deleted
        _recheck(Q())


def _recheck(*touched: Q) -> None:
    with writing():
        if sum(Review.objects.filter(each).update(has_changed=None) for each in touched):
            catch_up()


def catch_up() -> None:
    if len(ids := _unchecked()) > AT_ONCE:
        running.start("rechecks", running.EVERYTHING, queue=running.SHORT)
    elif ids:
        _check_some()


def check_all() -> None:
    """Checks every review now, for a command that cannot count on a worker."""
    while _unchecked():
        _check_some()
        time.sleep(_PAUSE_SECONDS)


def _unchecked() -> list[int]:
    reviews = Review.objects.filter(has_changed=None)
    return list(reviews.values_list("revision", flat=True)[:_BATCH])


def _check_some() -> None:
    with writing():
        found = cautions_of(Revision.objects.for_cautions().filter(pk__in=_unchecked()))
        for answer in (True, False):
            ids = [pk for pk, cautions in found.items() if cautions.has_changed == answer]
            Review.objects.filter(revision__in=ids).update(has_changed=answer)


def _check_in_job(job: Job) -> None:
    _check_some()
    time.sleep(_PAUSE_SECONDS)
    with writing():  # a change that comes after this starts the job anew
        if _unchecked():
            running.queue_part(job)
        else:
            running.finish(job)


RECHECKS = running.Kind(_check_in_job)
