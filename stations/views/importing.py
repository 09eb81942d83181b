"""After the preview: a small import is done at once, and a large one by a worker."""

from contextlib import suppress

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.views.decorators.http import require_POST

from stations.jobs import running
from stations.jobs.models import Job
from stations.jobs.progress import progress_page
from stations.models import Upload
from stations.saving.basis import OutdatedError
from stations.sheets.importing import apply_import
from stations.sheets.tasks import plan_of

from .sheets import preview_page

# Up to these, an import takes a second or so.
AT_ONCE_BYTES = 200_000
AT_ONCE_STATIONS = 500


def _own(request: HttpRequest, pk: int) -> QuerySet[Upload]:
    return Upload.objects.filter(pk=pk, user__username=request.user.get_username())


def _gone(request: HttpRequest) -> HttpResponse:
    messages.warning(request, "That preview was imported already, or is over a day old.")
    return redirect("import")


def _imported(request: HttpRequest, summary: str) -> HttpResponse:
    messages.success(request, f"Imported: {summary}.")
    return redirect("inventory")


def _preview_again(request: HttpRequest, upload: Upload) -> HttpResponse:
    messages.warning(
        request, "The inventory changed since the preview, so nothing was imported yet."
    )
    return preview_page(request, plan_of(upload), upload, 409)


@require_POST
@permission_required("stations.add_station", raise_exception=True)
def confirm(request: HttpRequest, pk: int) -> HttpResponse:
    if (upload := _own(request, pk).first()) is None:
        return _gone(request)
    digest = request.POST.get("plan", "")
    waiting = _own(request, pk).exclude(pk__in=running.taken("import"))
    if not digest.isalnum():
        return _preview_again(request, upload)

    def use_up() -> None:
        if not waiting.delete()[0]:
            raise running.StoppedError

    if len(upload.content) <= AT_ONCE_BYTES and waiting.exists():
        plan = plan_of(upload)
        if plan.sheet.errors or plan.digest != digest:
            return _preview_again(request, upload)
        if plan.station_count <= AT_ONCE_STATIONS:
            with suppress(running.StoppedError, OutdatedError):  # the job plans again
                apply_import(plan, by=request.user, with_write=use_up)
                return _imported(request, plan.summary)
    with transaction.atomic():
        if waiting.update(at=timezone.now()):
            running.start("import", pk, queue=running.LONG, user_id=upload.user_id, digest=digest)
    return redirect("import-progress", pk)


@permission_required("stations.add_station", raise_exception=True)
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    """A POST cancels the import, unless it is too late."""
    if request.method == "POST" and running.cancel("import", _own(request, pk)):
        messages.success(request, "The import is canceled. Nothing was saved.")
        return redirect("import")
    if (upload := _own(request, pk).defer("content").first()) is None:
        return _gone(request)
    job, title = running.find("import", pk), f"Importing {upload.name}"
    note = "All of it is saved at the end, or none."
    if page := progress_page(request, job, title=title, note=note, cancel_url=request.path):
        return page
    if job and job.state == Job.DONE:
        return _imported(request, job.step)
    if job and job.state == Job.OUTDATED:
        return _preview_again(request, upload)
    if job:
        messages.error(request, f"The import failed, and nothing was saved. {job.step}")
    return preview_page(request, plan_of(upload), upload, 200)
