"""Stands in for a worker."""

from django_tasks_db.models import DBTaskResult

from stations.jobs import housekeeping


def run(queued):
    queued.task.call(*queued.args_kwargs["args"], **queued.args_kwargs["kwargs"])


def work():
    while queued := DBTaskResult.objects.ready().first():
        queued.claim("test")
        run(queued)
        queued.set_successful(None)


def work_again():
    """As after a worker that was killed just before it could mark its tasks as done."""
    DBTaskResult.objects.update(status="READY")
    work()


def fail_every_try():
    for _ in range(3):
        queued = DBTaskResult.objects.ready().get()
        queued.claim("doomed")
        queued.set_failed(SystemExit(1))
        housekeeping.requeue_stale_tasks()
