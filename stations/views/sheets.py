"""Sheets in and out."""

import tempfile
from collections.abc import Iterable
from datetime import timedelta

from django.contrib.auth.decorators import permission_required
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from stations.forms.filters import view_of
from stations.models import Upload
from stations.sheets import exporting
from stations.sheets.files import MAX_FILE_BYTES
from stations.sheets.importing import Plan, plan_import
from stations.studies import each_up_to_date

UPLOAD_LIFE = timedelta(days=1)


@permission_required("stations.add_station", raise_exception=True)
def preview(request: HttpRequest) -> HttpResponse:
    file = request.FILES.get("file")
    if file is None:
        return render(request, "stations/import.html", {"no_file": request.method == "POST"})
    content = file.read(MAX_FILE_BYTES + 1)
    plan = plan_import(content)
    upload = Upload(user_id=request.user.pk, name=file.name or "", content=content)
    if plan.has_work and not plan.sheet.errors:
        Upload.objects.filter(at__lt=timezone.now() - UPLOAD_LIFE).defer("content").delete()
        upload.save()
    return preview_page(request, plan, upload)


def preview_page(
    request: HttpRequest, plan: Plan, upload: Upload, status: int = 200
) -> HttpResponse:
    return render(request, "stations/import.html", {"plan": plan, "upload": upload}, status=status)


@require_safe
def export(request: HttpRequest, file_format: str) -> FileResponse:
    _, stations = view_of(request.GET)
    rows = exporting.export_rows(each_up_to_date(stations))
    return _download(rows, f"stations-{timezone.localdate()}", file_format)


@require_safe
def template(request: HttpRequest, file_format: str) -> FileResponse:
    return _download(exporting.template_rows(), "stations-template", file_format)


def _download(rows: Iterable[exporting.Row], stem: str, file_format: str) -> FileResponse:
    file = tempfile.TemporaryFile()  # noqa: SIM115  the response closes it
    exporting.write_sheet(rows, file_format, file)
    file.seek(0)
    return FileResponse(
        file,
        as_attachment=True,
        filename=f"{stem}.{file_format}",
        content_type=exporting.CONTENT_TYPES[file_format],
    )
