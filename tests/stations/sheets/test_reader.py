"""Files as people save them give the result of a clean one, or a message that names the cause."""

import io
import zipfile
from datetime import datetime

import openpyxl
import pytest

from stations.sheets.reader import read_sheet

HEADER = "site,name,state,diameter_m,frequency_mhz,efficiency,power_w,study_date,simultaneous"
ROW = "Peñasco,Dish,NM,2.4384,14250,0.65,1500,2026-08-18,no"
CLEAN = f"{HEADER}\n{ROW}\n"


def records(content):
    sheet = read_sheet(content)
    assert not sheet.errors
    return [entry.record for entry in sheet.entries]


def errors(content):
    return " | ".join(map(str, read_sheet(content).errors))


def workbook(*rows, formats=()):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell, number_format in formats:
        book.active[cell].number_format = number_format
    book.save(file := io.BytesIO())
    return file.getvalue()


def rewritten(content, old, new):
    with (
        zipfile.ZipFile(io.BytesIO(content)) as source,
        zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as target,
    ):
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return file.getvalue()


def cells(power=1500):
    return ["Peñasco", "Dish", "NM", 2.4384, 14250, 0.65, power, datetime(2026, 8, 18), False]


FORMULA = workbook(HEADER.split(","), cells("=3*500"))
FORMS = {
    **{e: CLEAN.encode(e) for e in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")},
    "semicolons": CLEAN.replace(",", ";").encode(),
    "tabs": CLEAN.replace(",", "\t").encode(),
    "decimal commas": CLEAN.replace(",", ";").replace(".", ",").replace("1500", "1.500").encode(),
    "thousands": CLEAN.replace("1500", '"1,500"').encode(),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "capitals and spaces": CLEAN.replace(HEADER, HEADER.upper().replace("_", " ")).encode(),
    "labels with units": (
        "Site,Station name,State,Diameter (ft),Frequency (GHz),Efficiency (%),Power [kW],"
        "Study date,Simultaneous\nPeñasco,Dish,New Mexico,8,14.25,65,1.5,8/18/2026,N"
    ).encode(),
    "foot mark": CLEAN.replace("diameter_m", "Diameter′").replace("2.4384", "8").encode(),
    "inch mark": CLEAN.replace("diameter_m", 'Diameter"').replace("2.4384", "96").encode(),
    "trailing commas": f"{HEADER}\n{ROW},\n".encode(),
    "title": f"Our stations, August\n\n{CLEAN}".encode(),
    "empty rows and columns": f",{HEADER},\n,,,\n\n,{ROW},\n,,,,,,,,,,\n".encode(),
    "written date": CLEAN.replace("2026-08-18", '"Aug 18, 2026"').encode(),
    "workbook": workbook(["Title"], [], HEADER.split(","), cells(), formats=[("F4", "0%")]),
    "formula": rewritten(rewritten(FORMULA, b"<v />", b"<v>1500</v>"), b"<v></v>", b"<v>1500</v>"),
}


@pytest.mark.parametrize("form", FORMS)
def test_form_of_file(form):
    assert records(FORMS[form]) == records(CLEAN.encode())


def test_the_clean_file_itself():
    (record,) = records(CLEAN.encode())
    assert (record.values["site"], record.values["simultaneous"]) == ("Peñasco", False)
    assert (record.bands[0]["power_w"], record.bands[0]["efficiency"]) == (1500, 0.65)


def test_a_file_that_proves_decimal_commas_is_read_so_throughout():
    text = "site;name;diameter_m;frequency_mhz;efficiency;power_w\nA;B;2,4;14.250;65;1,500"
    band = records(text.encode())[0].bands[0]
    assert (band["frequency_mhz"], band["power_w"]) == (14250, 1.5)


BAD = {
    "semicolons prove neither mark": (
        b"site;name;diameter_m;frequency_mhz;efficiency;power_w\nA;B;3;14250;65;1,500",
        "row 2, column power_w: “1,500” is ambiguous",
    ),
    "both marks": (
        CLEAN.replace("0.65", '"0,65"').replace("1500", "1.500").encode(),
        "row 2, column power_w: “1.500” is ambiguous",
    ),
    "unquoted comma": (CLEAN.replace("1500", "1,500").encode(), "row 2: This row has 10 cells"),
    "unquoted comma before an empty cell": (
        b"site,name,diameter,frequency,gain,power,center height\nS,A,2.4,14250,49.2,1,500,",
        "row 2: This row has 8 cells",
    ),
    "two headers": (f"{CLEAN}{HEADER},model\n{ROW},X".encode(), "row 1: Row 3 is a header too"),
    "open quote": (CLEAN.replace("Dish", '"Dish').encode(), "row 2: a quoted cell"),
    "two values": ((CLEAN + ROW.replace("2.4384", "3")).encode(), "row 3, column diameter_m"),
    "two columns": (CLEAN.replace("state", "Power").encode(), "holds the same field"),
    "wrong unit": (CLEAN.replace("power_w", "Power (ft)").encode(), "“ft” is not a unit"),
    "no site": (CLEAN.replace("site", "place").encode(), "column site: The header lacks"),
    "empty": (b"", "empty"),
    "header only": (HEADER.encode(), "no stations"),
    "pdf": (b"%PDF-1.7", "neither CSV text nor"),
    "xls": (b"\xd0\xcf\x11\xe0", "damaged, has a password"),
    "cut workbook": (FORMULA[:900], "damaged"),
    "formula never calculated": (FORMULA, "row 2, column power_w: This formula has no stored"),
    "error cell": (workbook(HEADER.split(","), cells("#REF!")), "holds the error #REF!"),
}


@pytest.mark.parametrize("case", BAD)
def test_bad_file_names_its_cause(case):
    content, message = BAD[case]
    assert message in errors(content)


def test_files_that_are_too_large_are_refused():
    assert "over 20 MB" in errors(b"x" * (20 * 2**20 + 1))
    assert "over 50,000 rows" in errors((CLEAN + f"{ROW}\n" * 50_000).encode())
    padded = rewritten(FORMULA, b"<sheetData>", b"<sheetData>" + b" " * 201 * 2**20)
    assert "over 200 MB" in errors(padded)


def test_every_error_is_reported_with_row_and_column():
    text = CLEAN.replace("14250", "x") + ROW.replace("Dish", "B").replace("1500", "-1").replace(
        "NM", "Q"
    )
    found = [(each.row, each.column) for each in read_sheet(text.encode()).errors]
    assert {(2, "frequency_mhz"), (3, "power_w"), (3, "state")} <= set(found)


def test_a_misspelled_heading_is_pointed_out():
    sheet = read_sheet(f"{HEADER},line_los_db,owner\n{ROW},1,x".encode())
    assert "Did you mean line_loss_db?" in sheet.table.notices[0]
    assert "“owner”" in sheet.table.unread[-1]


def test_later_rows_of_a_station_may_leave_its_cells_empty():
    (record,) = records(f"{CLEAN}Peñasco,Dish,,,6175,0.6,50,,".encode())
    assert [band["frequency_mhz"] for band in record.bands] == [14250, 6175]
    assert record.values["diameter_m"] == 2.4384
