"""What a worker does between tasks. Any number of workers may do it at once."""

from collections.abc import Collection
from datetime import timedelta
from typing import Any

from django.contrib.sessions.models import Session
from django.db import transaction
from django.utils import timezone
from django_tasks import TaskResultStatus
from django_tasks_db.models import DBTaskResult

from .bulk.models import Batch, BatchItem, Selection
from .documents.models import Heartbeat, Rendering
from .documents.render_process import RENDER_FAILED
from .tasks import LANES, queue_batch, render_item, render_site

# A short task takes seconds, and a long one is vouched for: one this old has lost its worker.
STALE_AFTER = timedelta(seconds=45)
MAX_ATTEMPTS = 3
BATCH_LIFE = timedelta(days=2)


def vouch_for(worker_ids: Collection[str]) -> None:
    """Keeps the long tasks that these are running from going stale."""
    running = DBTaskResult.objects.running().filter(queue_name__in=LANES)
    if ours := [task.pk for task in running if task.worker_ids[-1] in worker_ids]:
        running.filter(pk__in=ours).update(started_at=timezone.now())


def hand_back(worker_id: str) -> None:
    """A task that lost its connection could not even be marked as failed."""
    running = DBTaskResult.objects.running()
    if ours := [task.pk for task in running if task.worker_ids[-1] == worker_id]:
        running.filter(pk__in=ours).update(status=TaskResultStatus.FAILED)


def requeue_stale_tasks() -> None:
    stale = DBTaskResult.objects.running().filter(started_at__lt=timezone.now() - STALE_AFTER)
    failed = DBTaskResult.objects.failed()
    if not stale.exists() and not failed.exists():
        return
    with transaction.atomic():
        for task in (stale | failed).select_for_update(skip_locked=True):
            if len(task.worker_ids) < MAX_ATTEMPTS:
                task.status = TaskResultStatus.READY
                task.save(update_fields=["status"])
            else:  # it may be what kills the workers
                _give_up(task.task_path, task.args_kwargs["args"])
                task.delete()


def _give_up(path: str, args: list[Any]) -> None:
    """Ends what would otherwise wait for the task forever."""
    if path == render_item.module_path:
        items = BatchItem.objects.filter(pk=args[0], state=BatchItem.QUEUED)
        items.update(state=BatchItem.FAILED, note=RENDER_FAILED)
    elif path == queue_batch.module_path:
        items = BatchItem.objects.filter(batch=args[0], state=BatchItem.NEW)
        items.update(state=BatchItem.FAILED, note=RENDER_FAILED)
    elif path == render_site.module_path:
        jobs = Rendering.objects.filter(pk=args[0], state__in=Rendering.OPEN)
        jobs.update(state=Rendering.FAILED, note=RENDER_FAILED, updated_at=timezone.now())


def clear_old_rows() -> None:
    now = timezone.now()
    Batch.objects.filter(created_at__lt=now - BATCH_LIFE).delete()
    Selection.objects.filter(at__lt=now - timedelta(days=1)).delete()
    DBTaskResult.objects.finished().filter(finished_at__lt=now - timedelta(hours=1)).delete()
    Heartbeat.objects.filter(at__lt=now - timedelta(hours=1)).delete()
    Session.objects.filter(expire_date__lt=now).delete()
