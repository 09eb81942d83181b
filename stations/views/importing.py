"""After the preview: a small import is done at once, and a large one by a worker."""

from contextlib import suppress

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST
from django_tasks_db.models import DBTaskResult

from stations.models import Upload
from stations.saving.basis import OutdatedError
from stations.sheets.importing import apply_import
from stations.sheets.tasks import WithdrawnError, import_upload, plan_of

from .sheets import preview_page

# Up to these, an import takes a second or so.
AT_ONCE_BYTES = 200_000
AT_ONCE_STATIONS = 500
_PATIENCE_SECONDS = 10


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
    waiting = _own(request, pk).exclude(state__in=[Upload.QUEUED, Upload.IMPORTED])
    if not digest.isalnum():
        return _preview_again(request, upload)

    def use_up() -> None:
        if not waiting.delete()[0]:
            raise WithdrawnError

    if len(upload.content) <= AT_ONCE_BYTES and waiting.exists():
        plan = plan_of(upload)
        if plan.sheet.errors or plan.digest != digest:
            return _preview_again(request, upload)
        if plan.station_count <= AT_ONCE_STATIONS:
            with suppress(WithdrawnError, OutdatedError):  # the task plans again
                apply_import(plan, by=request.user, with_write=use_up)
                return _imported(request, plan.summary)
    with transaction.atomic():
        if waiting.update(state=Upload.QUEUED, step="", percent=0, at=timezone.now()):
            import_upload.enqueue(pk, digest)
    return redirect("import-progress", pk)


@permission_required("stations.add_station", raise_exception=True)
def progress(request: HttpRequest, pk: int) -> HttpResponse:
    """A POST cancels the import, unless it is too late."""
    if request.method == "POST" and _own(request, pk).exclude(state=Upload.IMPORTED).delete()[0]:
        messages.success(request, "The import is canceled. Nothing was saved.")
        return redirect("import")
    # Asked first: a task that ends between the two queries must not pass for a lost one.
    tasks = DBTaskResult.objects.filter(task_path=import_upload.module_path)
    is_alive = tasks.filter(args_kwargs__args__0=pk).exclude(status="SUCCESSFUL").exists()
    if (upload := _own(request, pk).defer("content").first()) is None:
        return _gone(request)
    is_running = upload.state == Upload.QUEUED and is_alive
    if not is_running and "X-Progress" in request.headers:
        return HttpResponse(status=204)  # the message is for the page that the script then asks for
    if upload.state == Upload.IMPORTED:
        return _imported(request, upload.step)
    if upload.state == Upload.OUTDATED:
        return _preview_again(request, upload)
    if is_running:
        waited = (timezone.now() - upload.at).total_seconds()
        context = {"upload": upload, "is_waiting": not upload.step and waited > _PATIENCE_SECONDS}
        return render(request, "stations/sheets/import_progress.html", context)
    if upload.state != Upload.PREVIEWED:
        _own(request, pk).filter(state=Upload.QUEUED).update(state=Upload.FAILED)
        messages.error(
            request, "The import failed, and nothing was saved. The server’s log has the cause."
        )
    return preview_page(request, plan_of(upload), upload, 200)
