"""Sheets through the pages and commands that people use them with."""

import io
import subprocess
import sys

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from stations.models import Station
from stations.sheets.formats import workbooks
from stations.sheets.importing import plan_import
from stations.sheets.reader import read_sheet
from tests.support.stations import USUAL, form_data, sheet, stored


def workbook(**tabs):
    book = openpyxl.Workbook(write_only=True)
    for name, rows in tabs.items():
        tab = book.create_sheet(name)
        for row in [list(USUAL), *(list((USUAL | each).values()) for each in rows)]:
            tab.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def preview(client, content):
    return client.post("/stations/import/", {"file": SimpleUploadedFile("a", content)})


def imported_after(client, page, choices):
    page = client.post("/stations/import/", {"upload": page.context["upload"].pk} | choices)
    url = f"/stations/import/{page.context['upload'].pk}/"
    client.post(url, {"plan": page.context["plan"].digest})
    return [station.name for station in Station.objects.all()]


def test_the_tab_that_is_chosen_is_the_one_imported(engineer):
    page = preview(engineer, workbook(Old=[{"name": "Retired"}], New=[{"name": "Built"}]))
    assert '<option value="Old" selected>' in page.text
    assert imported_after(engineer, page, {"was-tab": "Old", "tab": "New"}) == ["Built"]


def test_the_encoding_that_is_chosen_is_the_one_imported(engineer):
    page = preview(engineer, sheet(USUAL | {"name": "Łódź"}).decode().encode("cp1250"))
    assert '<option value="cp1250">' in page.text
    choices = {"was-encoding": "cp1252", "encoding": "cp1250"}
    assert imported_after(engineer, page, choices) == ["Łódź"]


def test_a_small_table_is_read_beside_a_tab_that_is_too_long(monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_ROWS", 5)
    read = read_sheet(workbook(Log=[{}] * 6, Ours=[{}]))
    assert (read.table.grid.tab, read.errors) == ("Ours", [])


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_a_stored_note_of_5000_lines_is_saved_exported_and_imported(engineer, file_format):
    note = "\n".join("x" * 5000)
    Station.objects.filter(pk=stored().pk).update(controlled_notes=note)
    station = Station.objects.get()
    data = form_data(station, power_w="50", controlled_notes=note.replace("\n", "\r\n"))
    assert engineer.post(f"/stations/{station.pk}/edit/", data).status_code == 302
    content = engineer.get(f"/stations/export.{file_format}").getvalue()
    assert plan_import(content).summary == "0 added, 0 changed, 1 unchanged"
    (entry,) = read_sheet(content).entries
    assert entry.record.values["controlled_notes"] == note


def test_calculating_a_csv_loads_no_library_for_workbooks_or_arrays(tmp_path):
    (path := tmp_path / "a.csv").write_bytes(sheet(USUAL))
    script = (
        "import sys; from radhaz.cli import main; main()\n"
        "assert not {'numpy', 'openpyxl', 'xlrd'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", script, "calc", path], check=True)
