"""The firm's letterheads, and each account's own block as a preparer."""

from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from reports.firm import pictures
from reports.firm.editing import save_letterhead
from reports.firm.forms.letterhead import LetterheadForm
from reports.firm.forms.preparer import PreparerForm
from reports.firm.letterhead_log import as_logged, log_letterhead
from reports.firm.models import Letterhead, Preparer, Signing
from reports.firm.pictures import Picture
from stations.forms.shared import writing_if_posted
from stations.transactions import writing

for_admins = permission_required("reports.change_letterhead", raise_exception=True)


@require_safe
@for_admins
def letterheads(request: HttpRequest) -> HttpResponse:
    listed = Letterhead.objects.defer("logo")
    return render(request, "reports/firm/letterheads.html", {"letterheads": listed})


@for_admins
def letterhead(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    uploads = LetterheadForm.read_uploads(request)
    with writing_if_posted(request) as posted:
        if pk is None:
            stored = Letterhead(is_default=not Letterhead.objects.exists())
        else:
            stored = get_object_or_404(Letterhead, pk=pk)
        form = LetterheadForm(posted, uploads, stored)
        if form.is_valid():
            before = as_logged(stored)
            defaults = Letterhead.objects.filter(is_default=True).exclude(pk=pk or 0)
            others = [(as_logged(each), each) for each in defaults]
            save_letterhead(form.edited())
            for was, other in others:
                other.refresh_from_db()
                log_letterhead(was, other, by=request.user)
            log_letterhead(before, stored, by=request.user)
            messages.success(request, "The letterhead is saved. Issued revisions stay as they are.")
            # The letterhead's own page has the preview of its logo.
            return redirect(stored if form.finish_files(request) else "letterheads")
        form.keep_files(request)
    context = {"form": form, "logo": Picture.within(pictures.LOGO, stored.logo)}
    return render(request, "reports/firm/letterhead.html", context, status=form.status)


@for_admins
def delete_letterhead(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Letterhead, pk=pk)
    if request.method != "POST":
        return render(request, "reports/firm/delete_letterhead.html", {"letterhead": found})
    with writing():
        found = get_object_or_404(Letterhead, pk=pk)
        before = as_logged(found)
        found.delete()
        log_letterhead(before, found, by=request.user)
    messages.success(request, f"“{found.name}” is deleted.")
    return redirect("letterheads")


@never_cache
@permission_required("reports.add_revision", raise_exception=True)
def preparer(request: HttpRequest) -> HttpResponse:
    """Edits the user's own preparer's block. It takes no id, so nobody can open another's."""
    user = request.user
    assert isinstance(user, User)
    uploads = PreparerForm.read_uploads(request)
    with writing_if_posted(request) as posted:
        own = Preparer.objects.filter(user=user).first()
        own = own or Preparer(user=user, name=user.get_full_name())
        form = PreparerForm(posted, uploads, own)
        if form.is_valid():
            form.edited().save()
            messages.success(request, "Your block is saved. Issued revisions stay as they are.")
            if form.cleaned_data["signature"] and own.signing != Signing.IMAGE:
                messages.warning(
                    request,
                    "The picture will not be printed until you set “Sign with” to “A picture of "
                    "my signature”.",
                )
            form.finish_files(request)
            return redirect("preparer")
        form.keep_files(request)
    context = {
        "form": form,
        "signature": Picture.within(pictures.SIGNATURE, own.signature),
        "seal": Picture.within(pictures.SEAL, own.seal),
    }
    return render(request, "reports/firm/preparer.html", context, status=form.status)
