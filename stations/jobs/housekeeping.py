"""Retry and expiry, for every task. Any number of workers may do this at once."""

from collections.abc import Collection
from datetime import timedelta

from django.apps import apps
from django.utils import timezone
from django_tasks import TaskResultStatus
from django_tasks_db.models import DBTaskResult

from stations.transactions import upsert, writing

from .models import Heartbeat, Job, Temporary
from .running import LONG_QUEUES, give_up, run_job

# A task this old has lost its worker: short ones take seconds, and vouch_for() refreshes long ones.
STALE_AFTER = timedelta(seconds=45)
MAX_ATTEMPTS = 3
WORKER = "worker "  # followed by a worker's id, this names its heartbeat
ALIVE_FOR = timedelta(seconds=30)


def beat(name: str) -> None:
    upsert(Heartbeat, [Heartbeat(name=name, at=timezone.now())], ["at"])


def a_worker_is_alive() -> bool:
    recent = Heartbeat.objects.filter(at__gt=timezone.now() - ALIVE_FOR)
    return recent.filter(name__startswith=WORKER).exists()


def vouch_for(worker_ids: Collection[str]) -> None:
    """Keeps the long tasks that these are running from going stale."""
    running = DBTaskResult.objects.running().filter(queue_name__in=LONG_QUEUES)
    if ours := [task.pk for task in running if task.worker_ids[-1] in worker_ids]:
        running.filter(pk__in=ours).update(started_at=timezone.now())


def hand_back(worker_id: str) -> None:
    """Marks a worker's running tasks as failed, after it lost its connection or its process."""
    running = DBTaskResult.objects.running()
    if ours := [task.pk for task in running if task.worker_ids[-1] == worker_id]:
        running.filter(pk__in=ours).update(status=TaskResultStatus.FAILED)


def requeue_stale_tasks() -> None:
    stale = DBTaskResult.objects.running().filter(started_at__lt=timezone.now() - STALE_AFTER)
    failed = DBTaskResult.objects.failed()
    if not stale.exists() and not failed.exists():
        return
    with writing():
        for task in (stale | failed).select_for_update(skip_locked=True):
            if len(task.worker_ids) < MAX_ATTEMPTS:
                task.status = TaskResultStatus.READY
                task.save(update_fields=["status"])
            else:  # it may be what kills the workers
                if task.task_path == run_job.module_path:
                    give_up(*task.args_kwargs["args"], **task.args_kwargs["kwargs"])
                task.delete()


def clear_old_rows() -> None:
    now, open_jobs = timezone.now(), Job.objects.filter(state=Job.OPEN)
    for model in apps.get_models():
        if issubclass(model, Temporary):
            old = model._default_manager.filter(at__lt=now - model.LIFE).only("pk")
            if model is Job:
                old = old.exclude(pk__in=open_jobs)
            elif model.JOB:
                old = old.exclude(pk__in=open_jobs.filter(kind=model.JOB).values("subject_id"))
            old.delete()
    DBTaskResult.objects.finished().filter(finished_at__lt=now - timedelta(hours=1)).delete()
