"""An exhibit's own texts, figures and attachments."""

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from reports.documents.exhibits import slug
from reports.firm.editing import save_content
from reports.firm.forms.content import ContentForm
from reports.firm.models import Enclosure
from reports.firm.pictures import media_type
from reports.firm.presentation import stored_content
from stations.changes import log
from stations.forms.shared import writing_if_posted

from .downloads import attachment, owner_or_404

SHOWN_CHANGES = 25


@permission_required(("stations.change_station", "stations.change_site"), raise_exception=True)
def edit(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    uploads = ContentForm.read_uploads(request)
    with writing_if_posted(request) as posted:
        owner = owner_or_404(kind, pk)
        form = ContentForm(posted, uploads, stored_content(kind, pk))
        if is_filling := "fill" in request.POST:
            form.fill_from_letterhead()
            messages.info(
                request, "The empty boxes now hold the letterhead’s defaults. Save to keep them."
            )
        if form.is_valid() and not is_filling:
            content, enclosures = form.edited()
            save_content(content=content, enclosures=enclosures, by=request.user)
            messages.success(request, "Saved.")
            form.finish_files(request)
            return redirect(request.path)
        form.keep_files(request)
    context = {
        "form": form,
        "owner": owner,
        "kind": kind,
        "exhibit_url": reverse(f"{kind}-exhibit-page", args=[pk]),
        "events": log.events_of(owner).filter(action=log.CONTENT).reverse()[:SHOWN_CHANGES],
    }
    return render(request, "reports/firm/content.html", context, status=form.status)


@require_safe
def enclosure(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Enclosure, pk=pk)
    data = bytes(found.data)
    if found.pages:
        return attachment(data, f"{slug(found.caption) or 'attachment'}.pdf")
    return HttpResponse(data, media_type(data), headers={"Cache-Control": "private, no-cache"})
