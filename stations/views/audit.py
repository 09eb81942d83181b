"""Auditing a filed study, typed or read from its file, and making a station of it."""

import hashlib
import io
from dataclasses import dataclass
from itertools import count
from pathlib import PurePath

import msgspec
from django.contrib import messages
from django.contrib.auth.decorators import permission_required
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from stations.audit import wording as auditing
from stations.audit.old_exhibits.reading import Antenna, OldExhibit, read_exhibit
from stations.forms.audit import UNNAMED, AuditForm
from stations.forms.shared import posted
from stations.forms.station import StationForm
from stations.inputs.records import digest
from stations.inputs.vocabulary import NAME_LENGTH
from stations.models import Filing, Upload
from stations.saving.sites import named_site
from stations.sheets.cells import MAX_FILE_BYTES, FileError
from stations.transactions import writing

MOST_UPLOADS = 10  # that are kept for one account
_GONE = f"That exhibit is no longer kept. Your last {MOST_UPLOADS} uploads are kept for a day."


@dataclass(frozen=True)
class _Source:
    """One antenna of an uploaded exhibit."""

    upload: Upload
    exhibit: OldExhibit
    number: int  # from 1

    @property
    def antenna(self) -> Antenna:
        return self.exhibit.antennas[self.number - 1]

    @property
    def title(self) -> str:
        return self.exhibit.titles[self.number - 1]


def _uploads(request: HttpRequest) -> QuerySet[Upload]:
    return Upload.objects.filter(user=request.user.pk or 0, options__has_key="exhibit")


def _source(request: HttpRequest, pk: int, number: int) -> _Source | None:
    if not (upload := pk and _uploads(request).filter(pk=pk).defer("content").first()):
        return None
    exhibit = msgspec.convert(upload.options["exhibit"], OldExhibit)
    return _Source(upload, exhibit, number) if 0 < number <= len(exhibit.antennas) else None


def _form(request: HttpRequest, source: _Source | None) -> AuditForm:
    return AuditForm(posted(request), *((source.antenna, source.title) if source else ()))


def audit(request: HttpRequest, pk: int = 0, number: int = 0) -> HttpResponse:
    if "file" in request.FILES or "pasted" in request.POST or "file" in request.POST:
        return _read(request)
    source = _source(request, pk, number)
    if pk and not source:
        messages.warning(request, f"{_GONE} To have it attached, choose its file again.")
        if request.method != "POST":
            return redirect("audit")
    return _page(request, _form(request, source), source)


def _read(request: HttpRequest) -> HttpResponse:
    pasted = request.POST.get("pasted", "")
    name, content = "Pasted text.txt", pasted.encode()
    if file := request.FILES.get("file"):
        name, content = file.name or name, file.read(MAX_FILE_BYTES + 1)
    try:
        if not file and not pasted.strip():
            raise FileError("Choose a file, or paste its text.")
        exhibit = read_exhibit(content)
    except FileError as error:
        return _page(request, AuditForm(None), None, refusal=error, pasted=pasted)
    options = {"exhibit": msgspec.to_builtins(exhibit)}
    with writing():
        upload = Upload(user_id=request.user.pk, name=name, content=content, options=options)
        upload.save()
        kept = _uploads(request).order_by("-pk").values_list("pk", flat=True)
        Upload.objects.filter(pk__in=list(kept[MOST_UPLOADS:])).only("pk").delete()
    return redirect("audit-exhibit", upload.pk, 1)


@require_POST
@permission_required("stations.add_station", raise_exception=True)
def save(request: HttpRequest, pk: int = 0, number: int = 0) -> HttpResponse:
    source = _source(request, pk, number)
    form = _form(request, source)
    if not form.is_valid():
        return _page(request, form, source)
    name, content = (source.upload.name, bytes(source.upload.content)) if source else ("", None)
    key = digest([form.reading.record.fingerprint, content and hashlib.sha256(content).hexdigest()])
    with writing():
        if saved := Filing.objects.filter(key=key).defer("content").first():
            messages.info(request, "This filing was saved already, as this station.")
            return redirect(saved.station)
        site = form.cleaned_data["site"].strip() or _unused_site(source)
        station_form = StationForm(form.as_station(site), None, bound=True)
        if station_form.is_valid():
            station = station_form.save(by=request.user, source="audit")
            Filing.objects.create(station=station, key=key, name=name, content=content)
            attached = " The old exhibit is in its history." if source else f" {_GONE}" * bool(pk)
            messages.success(
                request, f"Saved with the filing’s conventions, and calculated anew.{attached}"
            )
            return redirect(station)
    for box, errors in station_form.errors.items():
        form.add_error(box if box in form.fields else None, errors.as_data())
    return _page(request, form, source)


def _unused_site(source: _Source | None) -> str:
    """Filings that shared a site would be added up, and the sum would mean nothing."""
    stem = source and (source.exhibit.site or PurePath(source.upload.name).stem)
    stem = (stem or "").strip()[: NAME_LENGTH - 10] or UNNAMED["site"]
    names = (f"{stem} {number}" if number > 1 else stem for number in count(1))
    return next(name for name in names if not named_site(name))


def _page(
    request: HttpRequest, form: AuditForm, source: _Source | None, **context: object
) -> HttpResponse:
    where = (source.upload.pk, source.number) if source else ()
    context |= {
        "form": form,
        "source": source,
        "pieces": source and source.exhibit.pieces(source.antenna),
        "audit_url": reverse("audit-exhibit" if source else "audit", args=where),
        "save_url": reverse("audit-exhibit-save" if source else "audit-save", args=where),
    }
    if form.is_valid():
        context |= {"lines": auditing.lines(form.audit), "headline": auditing.headline(form.audit)}
    return render(request, "stations/audit/page.html", context)


@require_safe
def old_exhibit(request: HttpRequest, pk: int) -> FileResponse:
    filing = get_object_or_404(Filing, station=pk, content__isnull=False)
    file = io.BytesIO(filing.content or b"")
    return FileResponse(
        file, as_attachment=True, filename=filing.name, content_type="application/octet-stream"
    )
