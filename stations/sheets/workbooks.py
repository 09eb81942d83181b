"""XLSX cells as the text that a person would have typed."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime
from itertools import islice
from typing import Any

import openpyxl

from stations.inputs.parsers.numbers import Exact, plain

from .cells import (
    HEADER_WITHIN_ROWS,
    MAX_ROWS,
    FileError,
    Grid,
    Unreadable,
    filled_rows,
    too_many_rows,
)
from .headings import known_count

MAX_UNPACKED_BYTES = 200 * 1024 * 1024
MAX_COLUMNS = 1000

_FORMULA_TAG = re.compile(rb"<(\w+:)?f[ >]")


def read_workbook(content: bytes) -> Grid:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            return _read(content, has_formulas=_survey(content))
    except FileError:
        raise
    except Exception:  # openpyxl lets through whatever a damaged part happens to raise
        raise FileError(
            "This is not an .xlsx workbook, or it is damaged. Save it again as .xlsx or CSV."
        ) from None


def _survey(content: bytes) -> bool:
    """Refuses what is too large before the slow parse, and tells whether there are formulas."""
    has_formulas = False
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise FileError("The workbook unpacks to over 200 MB. Split it into smaller ones.")
        for name in archive.namelist():
            if not re.fullmatch(r"xl/worksheets/[^/]+\.xml", name):
                continue
            rows, tail = 0, b""
            with archive.open(name) as part:
                while block := part.read(1 << 20):
                    has_formulas = has_formulas or bool(_FORMULA_TAG.search(tail + block))
                    *whole, tail = (tail + block).split(b"</row>")
                    rows += sum(b"</v>" in row or b"</is>" in row for row in whole)
                    tail = tail[-1000:]
                    if rows > MAX_ROWS + HEADER_WITHIN_ROWS:
                        raise too_many_rows()
    return has_formulas


def _open(content: bytes, values: bool) -> Any:
    return openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=values)


def _read(content: bytes, has_formulas: bool) -> Grid:
    with closing(_open(content, values=True)) as book:
        visible = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        sheet, *others = [sheet for sheet in visible if _has_header(sheet)] or visible[:1]
        formulas = _open(content, values=False)[sheet.title] if has_formulas else None
        notices = tuple(
            f"Only the worksheet “{sheet.title}” was read, not “{other.title}”." for other in others
        )
        return Grid(list(filled_rows(_rows(sheet, formulas))), notices=notices)


def _has_header(sheet: Any) -> bool:
    top = islice(filled_rows(_rows(sheet, None)), HEADER_WITHIN_ROWS)
    return any(known_count(cells) >= 2 for _, cells in top)


def _rows(sheet: Any, formulas: Any) -> Iterator[list[str]]:
    for each in filter(None, (sheet, formulas)):
        each.reset_dimensions()  # some programs write wrong ones
    sources = formulas.iter_rows() if formulas else None
    for row in sheet.iter_rows():
        cells = [_text(cell) for cell in row[:MAX_COLUMNS]]
        for index, source in enumerate(next(sources)[:MAX_COLUMNS] if sources else ()):
            if source.data_type == "f" and row[index].value is None and row[index].data_type == "n":
                cells[index] = Unreadable(
                    "This formula has no stored result. Open the workbook in a spreadsheet "
                    "program and save it again."
                )
        yield cells


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return Unreadable(f"The cell holds the error {value}. Mend its formula, or type a value.")
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return _number(value, cell.number_format or "")
    return value.date().isoformat() if isinstance(value, datetime) else str(value).strip()


def _number(value: float, number_format: str) -> Exact:
    """With the percent sign, unit or trailing zeros that the cell's format shows."""
    first = number_format.split(";")[0]
    code = re.sub(r'"[^"]*"|\\.', "", first)
    if "%" in code:
        return Exact(plain(float(f"{value * 100:.15g}")) + "%")
    whole, _, decimals = plain(float(f"{value:.15g}")).partition(".")
    if zeros := re.search(r"\.(0+)(?!\d*E)", code):
        decimals = decimals.ljust(len(zeros[1]), "0")
    suffix = re.search(r'[0#]((?:"[^"]*"|\\.| )+)$', first)
    unit = re.sub(r'["\\]', "", suffix[1]).strip() if suffix else ""
    return Exact(f"{whole}{'.' if decimals else ''}{decimals} {unit}".strip())
