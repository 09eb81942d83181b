"""The current exhibit of a station or site, its signs, and its zones for a map."""

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from reports.documents import formats
from reports.documents.exhibits import file_name, signs_pdf, slug
from reports.documents.maps.files import FORMATS
from reports.documents.pdf_cache import current_pdf
from reports.documents.render_process import is_large
from reports.documents.statement import statement_pdf
from reports.firm.forms.boxes import Words
from stations import services
from stations.forms.filters import view_of
from stations.forms.shared import posted
from stations.inputs.vocabulary import FIELDS, LINE_LENGTH
from stations.models import Site, Station
from stations.studied import StudiedSite, StudiedStation, Subject, subject_of
from stations.studies import each_up_to_date

from . import large_sites


def attachment(content: bytes, name: str, content_type: str = "application/pdf") -> HttpResponse:
    response = HttpResponse(content, content_type)
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    response["Cache-Control"] = "private, no-store"
    return response


def owner_or_404(kind: str, pk: int) -> Station | Site:
    return get_object_or_404(Site, pk=pk) if kind == "site" else get_object_or_404(Station, pk=pk)


def _subject(kind: str, pk: int) -> Subject:
    if isinstance(owner := owner_or_404(kind, pk), Site):
        large_sites.refuse_oversized(owner)
    if (subject := subject_of(owner)) is None:
        raise Http404
    return subject


@require_safe
@large_sites.may_wait
def exhibit(request: HttpRequest, kind: str, pk: int, file_format: str = "pdf") -> HttpResponse:
    subject, chosen = _subject(kind, pk), formats.FORMATS[file_format]
    if isinstance(subject, StudiedSite) and is_large(subject):
        content = large_sites.document(request, subject, file_format)
    else:
        content = current_pdf(subject) if file_format == "pdf" else chosen.make(subject)
    if file_format == "html":
        return HttpResponse(content)
    return attachment(content, file_name(subject, file_format=file_format), chosen.content_type)


@require_safe
@large_sites.may_wait
def statement(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    subject = _subject(kind, pk)
    if not subject.compliant:
        context = {"back_url": reverse(kind, args=[pk])}
        return render(request, "reports/firm/no_statement.html", context, status=409)
    return attachment(statement_pdf(subject), file_name(subject, kind="statement"))


class ContactForm(forms.Form):
    _ASK = "Enter a name and a phone number that is answered."
    contact = Words("Contact", LINE_LENGTH, FIELDS["contact"].hint, ask=_ASK)


def signs(request: HttpRequest, pk: int) -> HttpResponse:
    subject = _subject("station", pk)
    assert isinstance(subject, StudiedStation)
    if subject.values["contact"] and request.method != "POST":
        return attachment(signs_pdf(subject), file_name(subject, kind="signs"))
    if request.method == "POST" and not request.user.has_perm("stations.change_station"):
        raise PermissionDenied
    form = ContactForm(posted(request))
    if not form.is_valid():
        return render(request, "reports/documents/contact.html", {"form": form, "subject": subject})
    with services.editing(by=request.user, source="form"):
        station = get_object_or_404(Station, pk=pk)
        station.contact = form.cleaned_data["contact"]
        station.save()
    messages.success(request, "The contact is saved, and the signs are ready to download.")
    return redirect(station)


@require_safe
def zones(request: HttpRequest, file_format: str, pk: str | None = None) -> HttpResponse:
    write, content_type = FORMATS[file_format]
    if pk:
        site = get_object_or_404(Site, pk=pk)
        title, subject = site.name, StudiedSite.from_site(site)
        content = write(title, subject.stations, subject.result)
    else:
        title = f"Stations {timezone.localdate()}"
        studied = (
            StudiedStation.from_study(station.study)
            for station in each_up_to_date(view_of(request.GET)[1])
            if hasattr(station, "study")
        )
        content = write(title, studied)
    return attachment(content, f"zones-{slug(title)}.{file_format}", content_type)
