"""CSV as people save it: any usual encoding, delimiter and line end."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from .cells import HEADER_WITHIN_ROWS, FileError, Grid, filled_rows
from .headings import known_count

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_UTF8_LETTER = re.compile(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x88][\x80-\xbf]")
# A spreadsheet runs a cell that starts with one of these. An apostrophe before it makes it text.
_FORMULA = re.compile(r"'*[=+\-@\uff1d\uff0b\uff0d\uff20]")


def guard(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def read_delimited(content: bytes) -> Grid:
    text = _decode(content).lstrip("\ufeff").rstrip("\x1a")
    if "\0" in text or text.startswith("%PDF"):
        raise FileError("This is neither CSV text nor an .xlsx workbook. Save it as one of them.")
    text = re.sub(r"\r+\n|\r", "\n", text)
    delimiter = max(",;\t|", key=lambda candidate: _best_header_score(text, candidate))
    return Grid(list(filled_rows(_rows(text, delimiter))), delimiter)


def _decode(content: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    start = content[:400]
    if not encoding and start.count(0) > len(start) / 4:
        encoding = "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
    if not encoding and not _UTF8_LETTER.search(content):
        try:
            return content.decode("cp1252")
        except UnicodeDecodeError:
            pass
    raise FileError(
        f"Line {line} is damaged, or in another encoding than UTF-8, UTF-16 or Windows-1252 "
        "throughout. Save the file as “CSV UTF-8”."
    )


def _best_header_score(text: str, delimiter: str) -> int:
    lines = islice((line for line in text[:100_000].split("\n") if line), HEADER_WITHIN_ROWS)
    return max((known_count(line.split(delimiter)) for line in lines), default=0)


def _rows(text: str, delimiter: str) -> Iterator[list[str]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    done = 0
    try:
        for done, cells in enumerate(reader, 1):  # noqa: B007
            yield [unguard(cell.strip()) for cell in cells]
    except csv.Error:
        raise FileError(
            f"row {done + 1}: a quoted cell is not closed, has text after its closing quotation "
            "mark, or is far too long. Check the quotation marks in this row."
        ) from None
