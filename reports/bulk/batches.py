"""Many exhibits at once: starting a batch, and the job of rendering it."""

import logging
from collections.abc import Mapping
from dataclasses import dataclass

from django.db import Error, transaction
from django.db.models import Count, Q, QuerySet

from reports.documents.exhibits import file_name
from reports.documents.pdf_cache import current_pdf
from reports.review.approvals import approved_revisions, standing_approvals
from reports.review.models import State
from stations.exposure.station.standing import CHECKING, COMPLIES
from stations.jobs import running
from stations.jobs.models import Job
from stations.models import Station, Study
from stations.studied import studied_station
from stations.studies import current_study
from stations.transactions import CHUNK, chunks, writing

from .models import Batch, BatchItem, Holds

logger = logging.getLogger(__name__)

_RENDER_FAILED = "Its exhibit could not be made. The server’s log has the cause."


def implied_by(query: Mapping[str, object]) -> Holds:
    """What a view downloads by default: approved revisions if it filters on them."""
    return Holds.APPROVED if query.get("review") == State.APPROVED else Holds.CURRENT


def start_batch(*, stations: QuerySet[Station], user_id: int, holds: str = Holds.CURRENT) -> Batch:
    """Approved revisions are stored already, so a batch of them is finished at once."""
    is_approved = Holds(holds) == Holds.APPROVED
    # Under the lock, no approval is withdrawn between reading it and storing its item.
    with writing() if is_approved else transaction.atomic():
        batch = Batch.objects.create(user_id=user_id, holds=holds)
        for chunk in chunks(list(stations.values_list("pk", "site__name", "name"))):
            items = [
                BatchItem(batch=batch, station_id=pk, site_name=site, station_name=name)
                for pk, site, name in chunk
            ]
            if is_approved:
                _give_approved_revisions(items)
            BatchItem.objects.bulk_create(items)
        if not is_approved:
            step = str(progress_of(batch.pk))
            running.start("batch", batch.pk, queue=running.SHORT, user_id=user_id, step=step)
    return batch


def _give_approved_revisions(items: list[BatchItem]) -> None:
    approved = approved_revisions(item.station_id for item in items)
    for item in items:
        if revision := approved.get(item.station_id):
            item.state, item.revision, item.file_name = BatchItem.DONE, revision, revision.file_name
        else:
            item.state, item.note = BatchItem.FAILED, "It has no approved revision."


def _run(job: Job, item: int | None = None, after: int = 0) -> None:
    """Each exhibit is a task. They are queued in chunks, so the write lock is held only briefly."""
    if item:
        _render(job, item)
        return
    waiting = BatchItem.objects.filter(batch=job.subject_id, state=BatchItem.NEW, pk__gt=after)
    with writing():
        ids = list(waiting.order_by("pk").values_list("pk", flat=True)[:CHUNK])
        for pk in ids:
            running.queue_part(job, item=pk)
        if len(ids) == CHUNK:
            running.queue_part(job, after=ids[-1])
        _settle(job, None)


def _render(job: Job, item_id: int) -> None:
    for item in BatchItem.objects.filter(pk=item_id, state=BatchItem.NEW):
        outcome = {"state": BatchItem.FAILED, "note": "It has no study, or it was deleted."}
        pdf = b""
        try:
            if subject := studied_station(item.station_id):
                note, pdf = "" if subject.compliant else "draft", current_pdf(subject)
                outcome = {"state": BatchItem.DONE, "note": note, "file_name": file_name(subject)}
        except Error:
            raise  # no fault of the station, so the part is tried again
        except Exception:  # one bad station must not sink the batch
            logger.exception("The exhibit of station %s could not be made", item.station_id)
            outcome["note"] = _RENDER_FAILED
        with writing():
            running.check_right(job)
            _settle(job, item_id, pdf=pdf, **outcome)


def _give_up(job: Job, item: int | None = None, after: int = 0) -> None:
    if item:
        _settle(job, item, state=BatchItem.FAILED, note=_RENDER_FAILED)
    else:
        running.end(job, Job.FAILED, running.GAVE_UP)


def _settle(job: Job, item_id: int | None, **outcome: object) -> None:
    """Stores an item's outcome, and ends the job if it was the last. Needs the write lock."""
    if item_id:
        BatchItem.objects.filter(pk=item_id, state=BatchItem.NEW).update(**outcome)
    progress = progress_of(job.subject_id)
    if progress.settled == progress.total:
        running.end(job, Job.DONE)
    else:
        running.report(job, str(progress), 100 * progress.settled // progress.total)


BATCH = running.Kind(_run, give_up=_give_up)


@dataclass(frozen=True)
class Progress:
    total: int
    done: int
    failed: int

    @property
    def settled(self) -> int:
        return self.done + self.failed

    def __str__(self) -> str:
        ready = f"{self.done:,} of {self.total:,} ready"
        return f"{ready}, {self.failed:,} left out" if self.failed else ready


def progress_of(batch_id: int) -> Progress:
    counts = dict(
        BatchItem.objects.filter(batch=batch_id).values_list("state").annotate(Count("pk"))
    )
    done, failed = counts.get(BatchItem.DONE, 0), counts.get(BatchItem.FAILED, 0)
    return Progress(sum(counts.values()), done, failed)


def left_out(batch: Batch) -> QuerySet[BatchItem]:
    """The items of a finished batch that its ZIP leaves out."""
    is_withdrawn = Q(revision__decision__withdrawal__isnull=False)
    no_drafts = Study.objects.filter(standing__in=[COMPLIES, CHECKING]).values("pk")
    is_untrue = Q(revision=None, note="") & ~Q(station_id__in=no_drafts)
    return batch.items.filter(~Q(state=BatchItem.DONE) | is_withdrawn | is_untrue)


def why_left_out(item: BatchItem) -> str:
    """Why the ZIP leaves the item out, or empty if it does not."""
    if item.state != BatchItem.DONE:
        return item.note or "The batch stopped before its exhibit was made."
    if item.revision_id and not standing_approvals().filter(pk=item.revision_id).exists():
        return "Its approval was withdrawn after the batch was made."
    if item.revision_id or item.note:
        return ""
    if not (study := current_study(item.station_id)):
        return "The station has lost its study or been deleted since its exhibit was made."
    if not study.compliant:
        return "The station has become a draft since its exhibit was made. Download it again."
    return ""
