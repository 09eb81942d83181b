"""The worksheets of an Excel 97 workbook."""

import io
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise

import xlrd

from stations.sheets.cells import MAX_COLUMNS, Cells, Merge, Run, Tab, Unseen, error_cell

from .number_formats import show_number, show_text

_SUPERSCRIPT = 1


def tabs(content: bytes) -> list[Tab]:
    book = xlrd.open_workbook(
        file_contents=content,
        formatting_info=True,
        on_demand=True,
        ragged_rows=True,
        logfile=io.StringIO(),  # its warnings would go to standard output
    )
    sheets = [_Sheet(book, index) for index in range(book.nsheets)]
    return [
        Tab(name, sheet.rows, sheet.merges, sheet.count, sheet.unseen)
        for name, sheet in zip(book.sheet_names(), sheets, strict=True)
        if not sheet.loaded.visibility
    ]


class _Sheet:
    def __init__(self, book: xlrd.Book, index: int) -> None:
        self._book, self.loaded = book, book.sheet_by_index(index)
        self.unseen = Unseen(
            {row + 1 for row, info in self.loaded.rowinfo_map.items() if info.hidden},
            {column for column, info in self.loaded.colinfo_map.items() if info.hidden},
            comments={(r + 1, c): note.text for (r, c), note in self.loaded.cell_note_map.items()},
        )

    @cached_property
    def _formats(self) -> list[str]:
        known = self._book.format_map
        return [
            (known[style.format_key].format_str or "") if style.format_key in known else ""
            for style in self._book.xf_list
        ]

    def _filled(self) -> Iterator[int]:
        rows = range(self.loaded.nrows)
        return (row for row in rows if any(value != "" for value in self.loaded.row_values(row)))

    def count(self) -> int:
        return sum(1 for _ in self._filled())

    def rows(self) -> Iterator[Cells]:
        for row in self._filled():
            columns = range(min(self.loaded.row_len(row), MAX_COLUMNS))
            if any(cells := [self._current(row, column) for column in columns]):
                yield row + 1, cells

    def _current(self, row: int, column: int) -> str:
        cell = self.loaded.cell(row, column)
        if cell.value == "":
            return ""
        own_font = self._book.xf_list[cell.xf_index or 0].font_index
        changes = self.loaded.rich_text_runlist_map.get((row, column))
        if not changes and not self._book.font_list[own_font].struck_out:
            return self._text(cell)
        text = str(cell.value) if changes else self._text(cell)
        starts = [(0, own_font), *(changes or ()), (len(text), own_font)]
        runs = [
            Run(text[start:end], bool(font.struck_out), font.escapement == _SUPERSCRIPT)
            for (start, index), (end, _) in pairwise(starts)
            for font in [self._book.font_list[index]]
        ]
        return self.unseen.current(row + 1, column, runs)

    def _text(self, cell: xlrd.sheet.Cell) -> str:
        code = self._formats[cell.xf_index or 0]
        if cell.ctype in (xlrd.XL_CELL_NUMBER, xlrd.XL_CELL_DATE):
            return show_number(float(cell.value), code, bool(self._book.datemode))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "yes" if cell.value else "no"
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(int(cell.value), "#VALUE!"))
        return show_text(str(cell.value), code)

    def merges(self) -> list[Merge]:
        return [
            Merge(top + 1, left, bottom, right - 1)
            for top, bottom, left, right in self.loaded.merged_cells
        ]
