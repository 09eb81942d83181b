"""Sheets in and out."""

import tempfile
from collections.abc import Callable
from functools import partial
from typing import IO

from django.contrib.auth.decorators import permission_required
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.views.decorators.http import require_safe

from stations.forms.filters import view_of
from stations.jobs import running
from stations.models import Upload
from stations.sheets import exporting, mapping
from stations.sheets.cells import MAX_FILE_BYTES
from stations.sheets.importing import Plan, plan_import
from stations.sheets.options import ReadOptions
from stations.studies import each_up_to_date


@permission_required("stations.add_station", raise_exception=True)
def preview(request: HttpRequest) -> HttpResponse:
    if "upload" in request.POST:
        return _read_again(request)
    if file := request.FILES.get("file"):
        name, content = file.name or "", file.read(MAX_FILE_BYTES + 1)
    elif (pasted := request.POST.get("pasted", "")).strip():
        name, content = "the pasted rows", pasted.encode()
    else:
        return render(request, "stations/sheets/import.html", {"no_file": request.method == "POST"})
    upload = Upload(user_id=request.user.pk, name=name, content=content)
    plan = _plan_with_memory(upload, ReadOptions())
    if plan.sheet.table.found:
        upload.save()
    return preview_page(request, plan, upload)


def _plan_with_memory(upload: Upload, options: ReadOptions) -> Plan:
    plan = plan_import(bytes(upload.content), options)
    recalled = mapping.recalled(upload.user_id, plan.sheet.table, options)
    upload.options = recalled.as_json()
    return plan if recalled == options else plan_import(bytes(upload.content), recalled)


def _read_again(request: HttpRequest) -> HttpResponse:
    """With the user's corrections of what the columns hold."""
    pk = request.POST["upload"][:18]
    waiting = Upload.objects.filter(
        pk=int(pk) if pk.isdecimal() else 0, user__username=request.user.get_username()
    ).exclude(pk__in=running.taken("import"))
    if (upload := waiting.first()) is None:
        return render(request, "stations/sheets/import.html", {"gone": True})
    before = ReadOptions.from_json(upload.options)
    options = mapping.revised(before, request.POST)
    if (options.tab, options.encoding, options.layout) != (
        before.tab,
        before.encoding,
        before.layout,
    ):
        plan = _plan_with_memory(upload, options)
    else:
        plan, upload.options = plan_import(bytes(upload.content), options), options.as_json()
        mapping.remember(upload.user_id, plan.sheet.table, options)
    waiting.update(options=upload.options)
    return preview_page(request, plan, upload)


def preview_page(
    request: HttpRequest, plan: Plan, upload: Upload, status: int = 200
) -> HttpResponse:
    context = mapping.page_context(plan.sheet.table, ReadOptions.from_json(upload.options))
    context |= {"plan": plan, "upload": upload}
    return render(request, "stations/sheets/import.html", context, status=status)


@require_safe
def export(request: HttpRequest, file_format: str) -> FileResponse:
    _, stations = view_of(request.GET)
    rows = exporting.export_rows(each_up_to_date(stations))
    return _download(
        partial(exporting.write_sheet, rows), f"stations-{timezone.localdate()}", file_format
    )


@require_safe
def template(request: HttpRequest, file_format: str) -> FileResponse:
    return _download(exporting.write_template, "stations-template", file_format)


def _download(write: Callable[[str, IO[bytes]], None], stem: str, file_format: str) -> FileResponse:
    file = tempfile.TemporaryFile()  # noqa: SIM115  the response closes it
    write(file_format, file)
    file.seek(0)
    return FileResponse(
        file,
        as_attachment=True,
        filename=f"{stem}.{file_format}",
        content_type=exporting.CONTENT_TYPES[file_format],
    )
