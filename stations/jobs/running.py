"""Starting a job, running it, and ending it.

The task library claims a job's task, and may run it twice. So a job calls finish() in the
transaction that stores its result, and of two runs only one gets past that.
"""

import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db import Error, close_old_connections, connection, transaction
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.module_loading import import_string
from django_tasks import task
from django_tasks_db.models import DBTaskResult, DBTaskResultQuerySet

from stations.transactions import is_writing, release_connection, writing

from .models import Job

SHORT = "default"  # the queue of tasks that take seconds
# A worker runs one task of each of these at a time, beside its short ones.
LONG = "long"  # each task in a process of its own
SITES, LARGEST_SITES = "sites", "largest-sites"
SUMS = "sums"  # so that no standing waits for a document
LONG_QUEUES = (LONG, SITES, LARGEST_SITES, SUMS)

EVERYTHING = 0  # the subject of a job that is about no one row
GAVE_UP = "It failed three times. The server’s log has the cause."
# Long enough for every waiting request to see the failure, and not restart the job.
FAILURE_STANDS = timedelta(seconds=30)

stopping = threading.Event()  # set by a web process that is to end, so that no request holds it up


class JobError(Exception):
    """Ends the job as failed, with no further try. The message is for the user."""


class StoppedError(Exception):
    """The job was canceled or replaced, or another run has ended it."""


def end(job: Job, state: str, step: str = "") -> bool:
    """Ends the job. Returns False if it was no longer open."""
    return bool(_open(job.pk).update(state=state, step=step, percent=100, at=timezone.now()))


@dataclass(frozen=True)
class Kind:
    run: Callable[..., object]  # is given the job, and by name its arguments and those of a part
    permission: str = ""  # what its account needs, besides being active
    # Called after the last failed try, with the same arguments of the part.
    give_up: Callable[..., object] = lambda job, **part: end(job, Job.FAILED, GAVE_UP)


def _kind(job: Job) -> Kind:
    kind: Kind = import_string(settings.JOB_KINDS[job.kind])
    return kind


def _open(job_id: int) -> QuerySet[Job]:
    return Job.objects.filter(pk=job_id, state=Job.OPEN)


def find(kind: str, subject_id: int) -> Job | None:
    return Job.objects.filter(kind=kind, subject_id=subject_id).first()


def taken(kind: str) -> QuerySet[Job, Any]:
    """The ids of the subjects whose job is open or done, and must not be started again."""
    return Job.objects.filter(kind=kind, state__in=[Job.OPEN, Job.DONE]).values("subject_id")


def standing(kind: str) -> QuerySet[Job]:
    """The jobs that are open or have just failed. A request joins these, and starts no other."""
    has_just_failed = Q(state=Job.FAILED, at__gt=timezone.now() - FAILURE_STANDS)
    return Job.objects.filter(Q(state=Job.OPEN) | has_just_failed, kind=kind)


def tasks_of(job: Job) -> DBTaskResultQuerySet:
    return DBTaskResult.objects.filter(task_path=run_job.module_path, args_kwargs__args__0=job.pk)


def start(
    kind: str,
    subject_id: int,
    *,
    queue: str,
    user_id: int | None = None,
    step: str = "",
    **arguments: Any,
) -> Job:
    """Joins the subject's job if that is open and has these arguments, or else replaces it."""
    with transaction.atomic():
        jobs = Job.objects.filter(kind=kind, subject_id=subject_id)
        jobs.exclude(state=Job.OPEN, arguments=arguments).delete()
        new = {"user_id": user_id, "arguments": arguments, "step": step}
        job, is_new = Job.objects.get_or_create(kind=kind, subject_id=subject_id, defaults=new)
        if is_new:
            run_job.using(queue_name=queue).enqueue(job.pk)
    return job


def queue_part(job: Job, **part: Any) -> None:
    """A short task of its own, so that several workers can share the job."""
    run_job.enqueue(job.pk, **part)


def cancel(kind: str, subjects: QuerySet[Any]) -> bool:
    """Deletes the subjects with their jobs. False if there is none, or its job is done already."""
    with writing():
        jobs = Job.objects.filter(kind=kind, subject_id__in=subjects.values("pk"))
        if jobs.filter(state=Job.DONE).exists():
            return False
        jobs.delete()
        return bool(subjects.delete()[0])


@task()
def run_job(job_id: int, **part: Any) -> None:
    """Any other exception fails the task, and housekeeping.py has it tried again."""
    for job in _open(job_id):
        try:
            with suppress(StoppedError):
                _kind(job).run(job, **job.arguments, **part)
        except JobError as error:
            end(job, Job.FAILED, str(error))


def give_up(job_id: int, **part: Any) -> None:
    for job in _open(job_id):
        _kind(job).give_up(job, **part)


def report(job: Job, step: str, percent: int) -> None:
    """Tells the progress page, and raises StoppedError if the job is no longer wanted."""
    if stopping.is_set():
        raise InterruptedError("The server is stopping, so the job will be tried again.")
    try:
        if not _open(job.pk).update(step=step, percent=percent, at=timezone.now()):
            raise StoppedError
        # Keep the task from going stale, which no worker does if a request is running it.
        running = tasks_of(job).running().filter(queue_name__in=[SITES, LARGEST_SITES])
        running.update(started_at=timezone.now())
    except Error:
        if connection.in_atomic_block:
            raise
        close_old_connections()  # minutes of work are not given up for one dropped connection
    release_connection()


def finish(job: Job, step: str = "") -> None:
    """Marks the job done.

    Raises, undoing the transaction, if the job is no longer open or its account has lost the
    permission.
    """
    if not is_writing.get():
        raise RuntimeError("Finish a job inside the writing() that stores its result.")
    if not end(job, Job.DONE, step):
        raise StoppedError
    check_right(job)


def check_right(job: Job) -> None:
    if job.user_id is None:
        return
    # On PostgreSQL, a deactivation then comes wholly before the result or after it.
    user = User.objects.select_for_update(no_key=True).filter(pk=job.user_id).first()
    permission = _kind(job).permission
    if not (user and user.is_active) or (permission and not user.has_perm(permission)):
        raise JobError("The account that started it was deactivated, or may no longer do this.")
    job.user = user  # with the name that it has now
