"""A station reads the same however its sheet is laid out."""

import csv
import io
import json
import random

import openpyxl
import pytest

from stations.sheets.options import ReadOptions
from stations.sheets.reader import read_sheet
from tests.support import cases

FOLDER = cases.FOLDER / "sheets"
CLEAN = "site,name,diameter_m,frequency_mhz,gain_dbi,power_w\nReno,A1,2.4,14250,49.2,100\n"
# Each field's headings, and its units with their sizes.
COLUMNS = {
    "site": (["Site", "Location", "Teleport"], {}),
    "name": (["Name", "Antenna", "Antenna ID"], {}),
    "diameter_m": (["Diameter", "Dish size"], {"m": 1, "cm": 0.01}),
    "frequency_mhz": (["Frequency", "Tx freq"], {"MHz": 1, "GHz": 1000}),
    "power_w": (["Power", "HPA power"], {"W": 1, "kW": 1000}),
    "line_loss_db": (["Line loss", "Waveguide loss"], {"dB": 1}),
    "efficiency": (["Efficiency", "Aperture eff."], {"%": 0.01}),
}


def records(content, **options):
    content = content.encode() if isinstance(content, str) else content
    sheet = read_sheet(content, options=ReadOptions(**options))
    assert not sheet.errors
    return [entry.record for entry in sheet.entries]


def written(rows, as_workbook):
    """A cell may be a pair of a value and its number format."""
    if not as_workbook:
        csv.writer(text := io.StringIO()).writerows(rows)
        return text.getvalue().encode()
    book = openpyxl.Workbook()
    for r, row in enumerate(rows, 1):
        for c, cell in enumerate(row, 1):
            value, code = cell if isinstance(cell, tuple) else (cell, "General")
            book.active.cell(r, c, value).number_format = code
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("seed", range(80))
def test_any_layout_reads_back_the_same(seed):
    pick = random.Random(seed)
    stations = [
        [
            "Reno",
            f"A{n}",
            pick.randint(9, 90) / 10,
            pick.randint(5900, 30000),
            pick.randint(1, 900),
            pick.randint(0, 30) / 10,
            pick.randint(50, 70) / 100,
        ]
        for n in range(pick.randint(1, 3))
    ]
    where = pick.choice(["heading", "under", "above", "cell", "format", "column"])
    sideways = where not in ("above", "column") and pick.random() < 0.5
    columns = []
    for index, (names, units) in enumerate(COLUMNS.values()):
        name, unit = pick.choice(names), pick.choice([*units] or [""])
        cells = [round(each[index] / units[unit], 9) if unit else each[index] for each in stations]
        if unit and where == "heading":
            name = pick.choice(["{} ({})", "{}, {}", "{} [{}]"]).format(name, unit)
        elif unit and where in ("cell", "format"):
            cells = [f"{c} {unit}" if where == "cell" else (c, f'0.0" {unit}"_)') for c in cells]
        columns.append({"under": [name, unit], "above": [unit, name]}.get(where, [name]) + cells)
        if unit and where == "column":
            columns.append(["Unit", *[unit] * len(cells)])
    rows = columns if sideways else [list(row) for row in zip(*columns, strict=True)]
    rows = (
        [["Our antennas"], []] * pick.randint(0, 1)
        + rows
        + [[], ["* As licensed"]] * pick.randint(0, 1)
    )
    content = written(rows, where == "format" or pick.random() < 0.3)
    assert records(content) == records(written([list(COLUMNS), *stations], False))


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_what_a_number_format_shows_is_kept(ending):
    assert records((FOLDER / f"number_formats.{ending}").read_bytes()) == records(
        "site,name,diameter_m,frequency_mhz,efficiency,power_w,lat,lon,study_date\n"
        "Reno,A1,2.4,14250,0.65,1250,-14.3,-119.8,2025-12-09\nReno,A2,3.8,14250,0.6,-3 dBW,,,"
    )


SAME = {
    "Rx and Tx groups over units": "Site,Name,Antenna,Receive,,Transmit,,\n"
    ",,Diameter,Frequency,Gain,Frequency,Gain,Power\n,,m,GHz,dBi,GHz,dBi,dBW\n"
    "Reno,A1,2.4,11.95,47.6,14.25,49.2,20",
    "Rx and Tx beside labels": "Parameter,Rx,Tx,Unit\nSite,Reno,,\nName,A1,,\nDiameter,2.4,,m\n"
    "Frequency,11.95,14.25,GHz\nGain,47.6,49.2,dBi\nPower,,20,dBW",
    "sections down the side": "Site,Reno\nName,A1\nDiameter,2.4\nReceive,\nFrequency,11950\n"
    "Gain,47.6\nTransmit,\nFrequency,14250\nGain,49.2\nPower,100",
    "other Units and Tracking": "site,name,diameter_m,frequency_mhz,gain_dbi,power_w,"
    "Units,Tracking\nReno,A1,2.4,14250,49.2,100,2,Step",
    "a known heading and an alias": "Location,site,name,diameter,frequency,gain,Power (dBW)\n"
    "Roof,Reno,A1,2.4,14.0-14.5,49.2,20 max",
}


@pytest.mark.parametrize("case", SAME)
def test_kinds_combined(case):
    assert records(SAME[case]) == records(CLEAN)


def test_a_bad_cell_under_an_everyday_heading_is_named():
    content = CLEAN.replace("diameter_m", "Dish size（m）").replace("2.4", "TBD").encode()
    assert "“TBD” is not a number" in read_sheet(content).errors[0].message


def test_a_receive_gain_is_never_offered_or_taken():
    content = CLEAN.replace("gain_dbi", "Rx gain").encode()
    sheet = read_sheet(content)
    assert sheet.errors
    assert "Did you mean" not in " ".join(sheet.table.notices)
    chosen = read_sheet(content, options=ReadOptions(columns={"Rx gain": "gain_dbi"}))
    assert "receive value" in chosen.errors[0].message


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Москва", "cp1251"), ("北京", "gbk"), ("Cañón", "mac_roman"), ("São Tomé", "cp1252")],
)
def test_a_guessed_encoding_shows_the_names(name, encoding):
    (notice,) = read_sheet(CLEAN.replace("Reno", name).encode(encoding)).table.notices
    assert name in notice


def test_a_command_is_told_a_column_and_a_site(tmp_path, capsys):
    (path := tmp_path / "a.csv").write_text(
        "name,diameter,frequency,gain,Leistung\nA,2.4,14250,49.2,20"
    )
    cases.call_command("calc", path, "--json", "--column", "Leistung=power_w:dBW", "--site", "Bonn")
    (found,) = json.loads(capsys.readouterr().out)["stations"]
    assert (found["site"], found["bands"][0]["flange_power_w"]) == ("Bonn", 100)


def test_the_template_reads_without_a_notice(engineer):
    content = engineer.get("/stations/template.xlsx").getvalue()
    assert len(records(content, tab="Example")) == 2
    book = openpyxl.load_workbook(io.BytesIO(content))
    book["Stations"].append(["Reno", "A1", 2.4, 14250, 49.2, 100])
    book.save(file := io.BytesIO())
    assert records(file.getvalue()) == records(CLEAN)
    assert not read_sheet(file.getvalue()).table.notices


def test_a_new_note_has_a_limit_of_lines_and_an_exported_one_none():
    header, row = CLEAN.split()
    note = '"' + "x\n" * 300 + '"'
    (error,) = read_sheet(f"{header},controlled_notes\n{row},{note}".encode()).errors
    assert "300 lines" in error.message
    assert records(f"{header},controlled_notes,result_compliant\n{row},{note},no")
