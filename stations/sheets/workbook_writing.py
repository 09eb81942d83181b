"""Writes the .xlsx export and template. openpyxl is slow to import, so this is imported late."""

import re
from collections.abc import Iterable, Sequence
from typing import IO, Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation

from stations.inputs.fields import Field
from stations.inputs.parsers.words import Choice, Codes, YesNo
from stations.inputs.vocabulary import FIELDS

from .cells import MAX_CELL_LENGTH, MAX_ROWS, PIECE_LENGTH, letter
from .formats.delimited import guard

Value = str | float | None

_NEEDED = 6  # the first columns
_EXAMPLE: tuple[list[Value], ...] = (
    ["Reno teleport", "2.4 m Ku-band", 2.4, 14250, 49.2, 40, "signs access_control shutdown"],
    ["Reno teleport", "3.8 m dual-band", 3.8, 6175, 46.0, 200, "signs access_control shutdown"],
    ["Reno teleport", "3.8 m dual-band", None, "14.25 GHz", 53.2, "20 dBW"],
)
_HOW = (
    "Fill in the Stations tab. The dark columns are needed, and the others may be left empty.",
    "A row is a band. Rows with the same site and station name are one antenna: see Example.",
    "A bare number is in the heading’s unit. You may type another, such as 8 ft or 20 dBW.",
)
# A cell is read without the spaces at its ends, so no piece may start or end with one.
_PIECE = re.compile(rf".{{1,{PIECE_LENGTH}}}(?:$|(?<=\S)(?=\S))", re.DOTALL)


def write_workbook(rows: Iterable[list[Value]], file: IO[bytes]) -> None:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Stations")
    sheet.freeze_panes = "C2"
    for number, row in enumerate(_continued(list(rows))):
        cells = [_cell(sheet, value) for value in row]
        if number == 0:
            for index, cell in enumerate(cells):
                cell.font = Font(bold=True)
                width = 28 if index < 2 else max(12, len(cell.value) + 3)
                sheet.column_dimensions[letter(index)].width = width
        sheet.append(cells)
    book.save(file)


def _continued(rows: list[list[Value]]) -> list[list[Value]]:
    """A text that no cell can hold goes on in further columns, such as places_2."""
    header = rows[0]
    for row in rows[1:]:
        for index, value in enumerate(row[:]):
            if isinstance(value, str) and len(value.encode("utf-16-le")) > 2 * MAX_CELL_LENGTH:
                row[index], *rest = _PIECE.findall(value)
                for count, piece in enumerate(rest, 2):
                    if (name := f"{header[index]}_{count}") not in header:
                        header.append(name)
                    row += [None] * (len(header) - len(row))
                    row[header.index(name)] = piece
    return rows


def _cell(sheet: Any, value: Value) -> Any:
    if isinstance(value, float) and float(f"{value:.15g}") != value:
        value = repr(value)  # a spreadsheet's numbers keep 15 digits
    if not isinstance(value, str):
        return value
    cell = WriteOnlyCell(sheet, re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", value))
    cell.data_type = "s"  # openpyxl would take "=…" for a formula
    if guard(value) != value:
        cell.quotePrefix = True
    return cell


def write_template(names: Sequence[str], file: IO[bytes]) -> None:
    fields = [FIELDS[name] for name in names]
    book = openpyxl.Workbook()
    book.remove(book.worksheets[0])
    stations, example, help_tab = map(book.create_sheet, ("Stations", "Example", "Help"))
    _head(stations, fields)
    for index, field in enumerate(fields):
        if isinstance(field.parser, Choice | YesNo):
            choices = ",".join(map(str, field.parser.labels))
            rule = DataValidation("list", formula1=f'"{choices}"', allow_blank=True)
            rule.add(f"{letter(index)}2:{letter(index)}{MAX_ROWS + 1}")
            stations.add_data_validation(rule)
    _head(example, fields[: len(_EXAMPLE[0])])
    for row in _EXAMPLE:
        example.append(row)

    for number, line in enumerate(_HOW, 1):
        help_tab.append([line])
        help_tab.merge_cells(f"A{number}:B{number}")
    for field in fields:
        help_tab.append([_heading(field), _advice(field)])
        title, advice = help_tab[help_tab.max_row]
        title.font, title.alignment = Font("Calibri", 11, bold=True), Alignment(vertical="top")
        help_tab.row_dimensions[title.row].height = 15 * (len(_advice(field)) // 90 + 1)
        advice.alignment = Alignment(wrap_text=True, vertical="top")
    help_tab.column_dimensions["A"].width, help_tab.column_dimensions["B"].width = 32, 90
    book.save(file)


def _heading(field: Field) -> str:
    return f"{field.label} ({field.unit})" if field.unit else field.label


def _advice(field: Field) -> str:
    advice = re.sub(r" ?See \[.*", "", f"{field.hint} {field.more}").replace("`", "")
    if isinstance(field.parser, Choice | Codes | YesNo):
        advice += f" Choices: {', '.join(map(str, field.parser.labels))}."
    return advice.strip()


def _head(sheet: Any, fields: Sequence[Field]) -> None:
    sheet.append([_heading(field) for field in fields])
    sheet.freeze_panes = "C2"
    for index, cell in enumerate(sheet[1]):
        needed = index < _NEEDED
        cell.font = Font("Calibri", 11, bold=True, color="FFFFFF" if needed else "1D3349")
        cell.fill = PatternFill("solid", fgColor="1D3349" if needed else "E4E9EE")
        wide = index < 2 or isinstance(fields[index].parser, Codes)
        sheet.column_dimensions[letter(index)].width = 28 if wide else max(14, len(cell.value) + 4)
