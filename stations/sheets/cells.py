"""What a file is read into, and what can be wrong with it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

MAX_ROWS = 50_000
HEADER_WITHIN_ROWS = 50

Cells = tuple[int, list[str]]  # a row's number as a spreadsheet shows it, and its cells


class FileError(ValueError):
    """The file cannot be read as a sheet at all."""


class Unreadable(str):
    """Stands for a workbook cell that has no value, and says why."""


@dataclass(frozen=True)
class Grid:
    rows: list[Cells]  # no empty ones
    delimiter: str = ""  # empty for a workbook
    notices: tuple[str, ...] = ()


@dataclass(frozen=True, order=True)
class Problem:
    row: int
    column: str
    message: str

    def __str__(self) -> str:
        if not self.row:
            return self.message
        return f"row {self.row}{f', column {self.column}' if self.column else ''}: {self.message}"


def too_many_rows() -> FileError:
    return FileError(f"The sheet has over {MAX_ROWS:,} rows. Split it into smaller ones.")


def filled_rows(rows: Iterable[list[str]]) -> Iterator[Cells]:
    count = 0
    for number, cells in enumerate(rows, 1):
        if any(cell.strip() for cell in cells):
            count += 1
            if count > MAX_ROWS + HEADER_WITHIN_ROWS:
                raise too_many_rows()
            yield number, cells
