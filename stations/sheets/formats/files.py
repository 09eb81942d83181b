"""From a file's bytes to rows of cells. The content decides the format, not the name."""

from stations.sheets.cells import FileError, Grid
from stations.sheets.meanings.headings import Headings
from stations.sheets.options import ReadOptions

from .delimited import read_delimited
from .workbooks import read_workbook

MAX_FILE_BYTES = 20 * 1024 * 1024


def read_grid(content: bytes, headings: Headings, options: ReadOptions) -> Grid:
    if len(content) > MAX_FILE_BYTES:
        raise FileError("The file is over 20 MB. Split it into smaller ones.")
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        return read_workbook(content, headings, options.tab)
    return read_delimited(content, headings, options.encoding)
