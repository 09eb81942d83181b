"""From a file's bytes to rows of cells. The content decides the format, not the name."""

from .cells import FileError, Grid
from .delimited import read_delimited

MAX_FILE_BYTES = 20 * 1024 * 1024


def read_grid(content: bytes) -> Grid:
    if len(content) > MAX_FILE_BYTES:
        raise FileError("The file is over 20 MB. Split it into smaller ones.")
    if content.startswith(b"PK\x03\x04"):
        from .workbooks import read_workbook  # openpyxl is slow to import

        return read_workbook(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise FileError(
            "This is an old Excel file (.xls), or one with a password. Save it as .xlsx or CSV, "
            "without a password."
        )
    return read_delimited(content)
