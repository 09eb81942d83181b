from datetime import timedelta

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from reports.bulk import batches
from reports.bulk.manifest import caution
from reports.bulk.models import Batch, BatchItem, Holds
from stations.exposure import METHOD_VERSION
from stations.forms.filters import view_of

PATIENCE = timedelta(seconds=20)
MOST_LISTED = 100


def _own_batch(request: HttpRequest, pk: int) -> Batch:
    own = {} if request.user.is_superuser else {"user_id": request.user.pk}
    return get_object_or_404(Batch, pk=pk, **own)


@require_POST
def start(request: HttpRequest) -> HttpResponse:
    _, stations = view_of(request.GET)
    if not stations.exists():
        messages.warning(request, "This view has no stations to download.")
        return redirect("inventory")
    holds = request.POST.get("holds") or batches.implied_by(request.GET)
    if holds not in Holds.values:
        messages.warning(request, "Choose the approved revisions or the current exhibits.")
        return redirect("inventory")
    assert request.user.pk
    return redirect(batches.start_batch(stations=stations, user_id=request.user.pk, holds=holds))


@require_safe
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    batch = _own_batch(request, pk)
    progress = batches.progress_of(batch)
    issued = batch.items.filter(state=BatchItem.DONE, revision__isnull=False)
    earlier = issued.exclude(revision__method_version=METHOD_VERSION).order_by("pk")
    checked = earlier.select_related("revision").defer("revision__pdf")[:MOST_LISTED]
    context = {
        "batch": batch,
        "progress": progress,
        "failed": batch.items.filter(state=BatchItem.FAILED).order_by("pk")[:MOST_LISTED],
        "cautions": [
            (item, words) for item in checked if item.revision and (words := caution(item.revision))
        ],
        "unchecked": earlier.count() - len(checked),
        "is_waiting": not progress.settled and timezone.now() - batch.created_at > PATIENCE,
    }
    return render(request, "reports/bulk/batch.html", context)


@require_POST
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    _own_batch(request, pk).delete()
    messages.success(request, "The batch is canceled.")
    return redirect("inventory")


@require_safe
def download(request: HttpRequest, pk: int) -> HttpResponseBase:
    batch = _own_batch(request, pk)
    if not batches.progress_of(batch).is_finished:
        return redirect(batch)
    kind = "approved-revisions" if batch.holds == Holds.APPROVED else "exhibits"
    name = f"{kind}-{timezone.localdate(batch.created_at)}.zip"
    return StreamingHttpResponse(
        batches.archive(batch),
        content_type="application/zip",
        headers={"Content-Disposition": f'attachment; filename="{name}"'},
    )
