"""CSV as people save or paste it: any usual encoding, delimiter and line end."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from stations.sheets.cells import HEADER_WITHIN_ROWS, Cells, FileError, Grid, limited
from stations.sheets.meanings.headings import Headings

from .charsets import decode, guess_notice

# A spreadsheet runs a cell that starts with one of these. An apostrophe before it makes it text.
_FORMULA = re.compile(r"'*[=+\-@\uff1d\uff0b\uff0d\uff20]")
_DELIMITERS = ",;\t|"
_LONGEST_CELL = 1_000_000  # a site's places are one


def guard(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def read_delimited(content: bytes, headings: Headings, chosen_encoding: str = "") -> Grid:
    text, encoding = decode(content, chosen_encoding)
    text = text.lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text or text.startswith(("%PDF", "<?xml", "<html", "<!DOCTYPE")):
        raise FileError(
            "This is neither CSV text nor an .xlsx, .xls or .ods workbook. Save it as one of them."
        )
    text = re.sub(r"\r+\n|\r", "\n", text)
    delimiter = max(_DELIMITERS, key=lambda candidate: _merit(text, candidate, headings))
    rows = limited(_rows(text, delimiter))
    notices = []
    if encoding and not chosen_encoding:
        foreign = (cell for _, cells in rows for cell in cells if not cell.isascii())
        # Names tell more than a degree sign does.
        samples = sorted(dict.fromkeys(islice(foreign, 500)), key=lambda cell: "°" in cell)
        notices.append(guess_notice(encoding, samples[:6]))
    return Grid(rows, delimiter, tuple(notices), encoding=encoding)


def _merit(text: str, delimiter: str, headings: Headings) -> tuple[int, int, bool]:
    """Ranks a delimiter by the known headings that it yields, and then by even row lengths."""
    lines = islice((line for line in text[:100_000].split("\n") if line), HEADER_WITHIN_ROWS)
    rows = [re.sub(r'"[^"]*"', lambda m: m[0].replace(delimiter, " "), line) for line in lines]
    split = [
        [cell.strip(' "') for cell in row.split(delimiter)] for row in rows if delimiter in row
    ]
    sides = ([cells[index] for cells in split] for index in (0, 1))
    known = max(len(headings.fields_in(cells)) for cells in (*split, *sides))
    even = max(Counter(map(len, split)).values(), default=0)
    return known if known > 1 else 0, even, delimiter != ","


def _rows(text: str, delimiter: str) -> Iterator[Cells]:
    csv.field_size_limit(max(csv.field_size_limit(), _LONGEST_CELL))
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    done = 0
    try:
        for done, row in enumerate(reader, 1):
            if any(cells := [unguard(cell.strip()) for cell in row]):
                yield done, cells
    except csv.Error:
        raise FileError(
            f"row {done + 1}: a quoted cell is not closed, has text after its closing quotation "
            "mark, or is far too long. Check the quotation marks in this row."
        ) from None
