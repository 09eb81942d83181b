"""Carries out an import that was previewed. Running it twice imports once."""

import time

from django_tasks import task

from stations.models import Upload
from stations.saving.basis import OutdatedError

from .importing import ATTEMPTS, Plan, apply_import, plan_import
from .options import ReadOptions

_REPORT_SECONDS = 0.5
_READ_PERCENT, _CALCULATED_PERCENT = 30, 95  # about their shares of the time


class WithdrawnError(Exception):
    """The import was canceled, or another process has carried it out."""


def plan_of(upload: Upload) -> Plan:
    return plan_import(bytes(upload.content), ReadOptions.from_json(upload.options))


@task(queue_name="long")
def import_upload(upload_id: int, digest: str) -> None:
    """`digest` is that of the plan that the user saw."""
    queued = Upload.objects.filter(pk=upload_id, state=Upload.QUEUED)
    reported_at = 0.0

    def report(**columns: object) -> None:
        if not queued.update(**columns):
            raise WithdrawnError

    def progress(done: int, total: int) -> None:
        nonlocal reported_at
        if done == total:
            report(step=f"Saving {total:,} stations", percent=_CALCULATED_PERCENT)
        elif time.monotonic() - reported_at > _REPORT_SECONDS:
            percent = _READ_PERCENT + (_CALCULATED_PERCENT - _READ_PERCENT) * done // total
            report(step=f"Calculated {done:,} of {total:,} stations", percent=percent)
            reported_at = time.monotonic()

    def attempt(upload: Upload) -> None:
        report(step="Reading the sheet", percent=1)
        plan = plan_of(upload)
        if plan.sheet.errors or plan.digest != digest:
            report(state=Upload.OUTDATED)
            return
        apply_import(
            plan,
            by=upload.user,
            progress=progress,
            with_write=lambda: report(state=Upload.IMPORTED, step=plan.summary, content=b""),
        )

    for upload in queued.select_related("user"):
        for _ in range(ATTEMPTS):
            try:
                return attempt(upload)
            except OutdatedError:
                continue
            except WithdrawnError:
                return None
        queued.update(state=Upload.OUTDATED)
    return None
