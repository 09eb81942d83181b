from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from reports.bulk import batches
from reports.bulk.archives import archive
from reports.bulk.models import Batch, Holds
from reports.review.cautions import cautions_of
from reports.review.models import Revision
from stations.forms.filters import view_of
from stations.jobs import running
from stations.jobs.progress import progress_page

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
    job, note = running.find("batch", pk), "Each file is a station’s exhibit as it stands now."
    title, cancel_url = "Download current exhibits", reverse("batch-cancel", args=[pk])
    if page := progress_page(request, job, title=title, note=note, cancel_url=cancel_url):
        return page
    total, failed = batch.items.count(), batches.left_out(batch).defer("pdf").order_by("pk")
    issued = batch.items.filter(revision__isnull=False).exclude(pk__in=failed.values("pk"))
    revisions = Revision.objects.for_cautions().filter(pk__in=issued.values("revision"))
    found = cautions_of(revisions.iterator())
    cautioned = [pk for pk, each in found.items() if each]
    listed = revisions.filter(pk__in=cautioned[:MOST_LISTED]).order_by("pk")
    context = {
        "batch": batch,
        "job": job,
        "progress": batches.Progress(total, total - (count := failed.count()), count),
        "failed": [(item, batches.why_left_out(item)) for item in failed[:MOST_LISTED]],
        "cautions": [(each, found[each.pk]) for each in listed],
        "cautioned": len(cautioned),
    }
    return render(request, "reports/bulk/batch.html", context)


@require_POST
def cancel(request: HttpRequest, pk: int) -> HttpResponse:
    batch = _own_batch(request, pk)
    if not running.cancel("batch", Batch.objects.filter(pk=pk)):
        batch.delete()  # a finished one can go too
    messages.success(request, "The batch is canceled.")
    return redirect("inventory")


@require_safe
def download(request: HttpRequest, pk: int) -> HttpResponseBase:
    batch = _own_batch(request, pk)
    if (job := running.find("batch", pk)) and job.is_open:
        return redirect(batch)
    kind = "approved-revisions" if batch.holds == Holds.APPROVED else "exhibits"
    name = f"{kind}-{timezone.localdate(batch.at)}.zip"
    return StreamingHttpResponse(
        archive(batch),
        content_type="application/zip",
        headers={"Content-Disposition": f'attachment; filename="{name}"'},
    )
