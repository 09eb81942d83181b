"""What a worker does between tasks. Any number of workers may do it at once."""

from datetime import timedelta

from django.contrib.sessions.models import Session
from django.db import transaction
from django.utils import timezone
from django_tasks import TaskResultStatus
from django_tasks_db.models import DBTaskResult

from .models import Batch, BatchItem
from .tasks import RENDER_FAILED, render_item

# A task takes seconds, so one that has run this long has lost its worker.
STALE_AFTER = timedelta(seconds=45)
MAX_ATTEMPTS = 3
BATCH_LIFE = timedelta(days=2)


def requeue_stale_tasks() -> None:
    stale = DBTaskResult.objects.running().filter(started_at__lt=timezone.now() - STALE_AFTER)
    failed = DBTaskResult.objects.failed().filter(task_path=render_item.module_path)
    if not stale.exists() and not failed.exists():
        return
    with transaction.atomic():
        for task in (stale | failed).select_for_update(skip_locked=True):
            if len(task.worker_ids) < MAX_ATTEMPTS:
                task.status = TaskResultStatus.READY
                task.save(update_fields=["status"])
                continue
            # It may be what kills the workers.
            if task.task_path == render_item.module_path:
                item = BatchItem.objects.filter(pk=task.args_kwargs["args"][0])
                item.filter(state=BatchItem.QUEUED).update(
                    state=BatchItem.FAILED, note=RENDER_FAILED
                )
            task.delete()


def clear_old_rows() -> None:
    now = timezone.now()
    Batch.objects.filter(created_at__lt=now - BATCH_LIFE).delete()
    DBTaskResult.objects.finished().filter(finished_at__lt=now - timedelta(hours=1)).delete()
    Session.objects.filter(expire_date__lt=now).delete()
