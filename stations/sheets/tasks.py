"""The job of importing a sheet that was previewed."""

from contextlib import suppress

from stations.jobs import running
from stations.jobs.models import Job
from stations.models import Upload
from stations.saving.basis import OutdatedError

from .importing import ATTEMPTS, Plan, apply_import, plan_import
from .options import ReadOptions

_READ_PERCENT, _CALCULATED_PERCENT = 30, 95  # about their shares of the time


def plan_of(upload: Upload) -> Plan:
    return plan_import(bytes(upload.content), ReadOptions.from_json(upload.options))


def _import(job: Job, digest: str) -> None:
    """`digest` is that of the plan that the user saw."""
    uploads = Upload.objects.filter(pk=job.subject_id).select_related("user")

    def progress(done: int, total: int) -> None:
        step = f"Calculated {done:,} of {total:,}" if done < total else f"Saving {total:,}"
        percent = _READ_PERCENT + (_CALCULATED_PERCENT - _READ_PERCENT) * done // (total or 1)
        running.report(job, f"{step} stations", percent)

    def use_up() -> None:
        running.finish(job, plan.summary)
        uploads.update(content=b"")

    for upload in uploads:
        for _ in range(ATTEMPTS):
            running.report(job, "Reading the sheet", 1)
            plan = plan_of(upload)
            if plan.sheet.errors or plan.digest != digest:
                break
            with suppress(OutdatedError):
                apply_import(plan, by=upload.user, progress=progress, with_write=use_up)
                return
    running.end(job, Job.OUTDATED)


IMPORT = running.Kind(_import, "stations.add_station")
