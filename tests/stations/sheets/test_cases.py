"""Sheets as engineers keep them, and what each must give."""

import csv
import io
import json
import random
import re

import openpyxl
import pytest
from django.core.management import CommandError, call_command

from stations.sheets.reader import read_sheet
from tests.support import cases

EXPECTED = {
    f"{folder}/{name}": expected
    for folder in ("sheets", "more_sheets")
    for name, expected in json.loads((cases.FOLDER / folder / "expected.json").read_text()).items()
}
TEXTS = [name for name in EXPECTED if name.endswith(".csv") and "mac_roman" not in name]
# These are refused, the workbooks once they are saved as text, and so have no result to change.
REFUSED = ("per_carrier_alone.csv", "in_cell.xlsx", "old_column.xlsx", "linebreak.xlsx")
WORKBOOKS = [name for name in EXPECTED if name.endswith(".xlsx")]
NUMBER = re.compile(r"[0-9]+")


def assert_holds(found, expected):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_holds(found[key], value)
    elif isinstance(expected, list):
        for pair in zip(found, expected, strict=True):
            assert_holds(*pair)
    else:
        assert found == (
            expected if type(expected) is str else expected and pytest.approx(expected, 1e-4)
        )


@pytest.mark.parametrize("name", EXPECTED)
def test_it_gives_what_is_expected(name):
    expected, out, said = EXPECTED[name], io.StringIO(), io.StringIO()
    if "error" in expected or name.endswith("eirp_per_carrier_alone.csv"):
        with pytest.raises(CommandError):
            call_command("calc", cases.FOLDER / name, stderr=said)
        assert re.search("error: row 2, column", said.getvalue())
    else:
        call_command("calc", cases.FOLDER / name, "--json", stdout=out, stderr=said)
        stations = json.loads(out.getvalue())["stations"]
        assert_holds(
            {"stations": stations}, {k: expected[k] for k in expected.keys() & {"stations"}}
        )
        codes = [each["code"] for station in stations for each in station["findings"]]
        assert "finding" not in expected or expected["finding"] in codes
    assert expected.get("notice", "") in said.getvalue()


def outcome(content):
    sheet = read_sheet(content)
    records = [entry.record for entry in sheet.entries]
    return records, sheet.errors, sheet.table.notices, sheet.table.unread, sheet.notes


def rows_of(name):
    if name.endswith(".xlsx"):
        tab = openpyxl.load_workbook(cases.FOLDER / name).active
        return [["" if cell is None else str(cell) for cell in row] for row in tab.values]
    text = (cases.FOLDER / name).read_text()
    return list(csv.reader(io.StringIO(text), delimiter=";" if "site;" in text else ","))


def saved(rows, delimiter=",", ending="\n", encoding="utf-8"):
    csv.writer(text := io.StringIO(), delimiter=delimiter, lineterminator=ending).writerows(rows)
    return text.getvalue().encode(encoding)


@pytest.mark.parametrize("name", TEXTS)
def test_it_reads_the_same_however_it_is_saved(name):
    rows = rows_of(name)
    records, errors, *_ = outcome(saved(rows))
    for how in ((";", "\r\n", "utf-8-sig"), ("\t", "\r", "utf-16"), ("|", "\r\n", "cp1252")):
        again, new_errors, *_ = outcome(saved(rows, *how))
        assert (again, len(new_errors)) == (records, len(errors))


@pytest.mark.parametrize("name", [each for each in TEXTS + WORKBOOKS if not each.endswith(REFUSED)])
def test_a_change_to_any_one_number_changes_the_result_or_a_notice(name):
    rows, pick = rows_of(name), random.Random(name)
    rows = [["Survey of 2019"], [], *rows, [], ["* See drawing 12"]]
    before = outcome(saved(rows))
    numbers = [
        (row, index, found)
        for row in rows
        for index, cell in enumerate(row)
        for found in NUMBER.finditer(cell)
    ]
    assert (bool(numbers), before[1]) == (True, [])
    for row, index, found in pick.sample(numbers, min(len(numbers), 25)):
        cell, other = row[index], int(found[0]) + pick.randint(1, 3)
        row[index] = f"{cell[: found.start()]}{other}{cell[found.end() :]}"
        assert outcome(saved(rows)) != before, f"{cell} became {row[index]}"
        row[index] = cell
