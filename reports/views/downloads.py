"""The current exhibit of a station or site, its signs, and its zones for a map."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from reports.exhibits import Subject, exhibit_html, file_name, signs_pdf, slug
from reports.geography.files import FORMATS
from reports.lookups import studied_station, subject_of
from reports.ready import current_pdf
from stations import services
from stations.forms.contact import ContactForm
from stations.forms.filters import view_of
from stations.models import Site, Station
from stations.studied import StudiedSite, StudiedStation
from stations.studies import each_up_to_date


def attachment(content: bytes, name: str, content_type: str = "application/pdf") -> HttpResponse:
    response = HttpResponse(content, content_type)
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    response["Cache-Control"] = "private, no-store"
    return response


def _subject(kind: str, pk: int) -> Subject:
    if kind == "station":
        subject: Subject | None = studied_station(pk)
    else:
        subject = subject_of(get_object_or_404(Site, pk=pk))
    if subject is None:
        raise Http404
    return subject


@require_safe
def exhibit(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    subject = _subject(kind, pk)
    return attachment(current_pdf(subject), file_name(subject))


@require_safe
def exhibit_page(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    back_url, pdf_url = reverse(kind, args=[pk]), reverse(f"{kind}-exhibit", args=[pk])
    return HttpResponse(exhibit_html(_subject(kind, pk), back_url=back_url, pdf_url=pdf_url))


def signs(request: HttpRequest, pk: int) -> HttpResponse:
    subject = _subject("station", pk)
    assert isinstance(subject, StudiedStation)
    if subject.values["contact"] and request.method != "POST":
        site = StudiedSite.from_site(get_object_or_404(Site, stations=pk))
        # A retired station is no part of its site's sum.
        together = site.result if any(each.pk == pk for each in site.stations) else None
        return attachment(signs_pdf(subject, together), file_name(subject, kind="signs"))
    if request.method == "POST" and not request.user.has_perm("stations.change_station"):
        raise PermissionDenied
    form = ContactForm(request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(request, "reports/contact.html", {"form": form, "subject": subject})
    with services.editing(by=request.user.get_username(), source="form"):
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
