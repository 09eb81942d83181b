"""What a file is read into, and what can be wrong with it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

MAX_FILE_BYTES = 20 * 1024 * 1024
MAX_ROWS = 50_000
MAX_COLUMNS = 1000
HEADER_WITHIN_ROWS = 50
MAX_CELL_LENGTH = 32_767  # a workbook's. A longer text goes on in further columns.
PIECE_LENGTH = 30_000

Cells = tuple[int, list[str]]  # a row's number as a spreadsheet shows it, and its cells

RAISED = str.maketrans("0123456789o", "⁰¹²³⁴⁵⁶⁷⁸⁹°")


class FileError(ValueError):
    """The file cannot be read as a sheet at all."""


class Unreadable(str):
    """Stands for a workbook cell that has no value, and says why."""


class Dated(str):
    """A workbook's date, in ISO form."""


class Merge(NamedTuple):
    """Row numbers and cell indexes, each inclusive."""

    top: int
    left: int
    bottom: int
    right: int


class Run(NamedTuple):
    """A part of a cell's text that has one style."""

    text: str
    is_struck: bool
    is_raised: bool


@dataclass
class Unseen:
    """What a worksheet holds, and does not show as current."""

    rows: set[int] = field(default_factory=set)  # hidden
    columns: set[int] = field(default_factory=set)
    struck: dict[tuple[int, int], str] = field(default_factory=dict)  # by row and index
    comments: dict[tuple[int, int], str] = field(default_factory=dict)

    def current(self, number: int, index: int, runs: Sequence[Run]) -> str:
        """The cell's text, less what is struck out. A raised digit stays raised."""
        if struck := " ".join(run.text for run in runs if run.is_struck).strip():
            self.struck[number, index] = struck
        kept = (run for run in runs if not run.is_struck)
        return "".join(r.text.translate(RAISED) if r.is_raised else r.text for r in kept).strip()


@dataclass(frozen=True)
class Tab:
    """A worksheet, which is only read as far as it is needed."""

    name: str
    rows: Callable[[], Iterator[Cells]]  # no empty ones
    merges: Callable[[], Sequence[Merge]]  # once the rows are read
    count: Callable[[], int]  # of its filled rows, without reading their cells
    unseen: Unseen  # once the rows are read


@dataclass(frozen=True)
class Grid:
    rows: list[Cells]  # no empty ones
    delimiter: str = ""  # empty for a workbook
    notices: tuple[str, ...] = ()
    merges: Sequence[Merge] = ()
    tab: str = ""
    tabs: tuple[str, ...] = ()
    encoding: str = ""  # only one that the file does not prove
    unseen: Unseen = field(default_factory=Unseen)


@dataclass(frozen=True, order=True)
class Problem:
    row: int
    column: str
    message: str

    def __str__(self) -> str:
        if not self.row:
            return self.message
        return f"row {self.row}{f', column {self.column}' if self.column else ''}: {self.message}"


UNCALCULATED = Unreadable(
    "This formula has no stored result. Open the workbook in a spreadsheet program and save it "
    "again."
)


def error_cell(code: str) -> Unreadable:
    return Unreadable(f"The cell holds the error {code[:20]}. Fix its formula, or type a value.")


def too_many_rows() -> FileError:
    return FileError(f"The sheet has over {MAX_ROWS:,} rows. Split it into smaller ones.")


def limited(rows: Iterable[Cells]) -> list[Cells]:
    found = []
    for row in rows:
        found.append(row)
        if len(found) > MAX_ROWS + HEADER_WITHIN_ROWS:
            raise too_many_rows()
    return found


def at(cells: Sequence[str], index: int) -> str:
    return cells[index] if 0 <= index < len(cells) else ""


def put(cells: list[str], index: int, text: str) -> None:
    cells.extend([""] * (index + 1 - len(cells)))
    cells[index] = text


def letter(index: int) -> str:
    """A column as a spreadsheet names it: 0 is A, and 26 is AA."""
    return (letter(index // 26 - 1) if index > 25 else "") + chr(ord("A") + index % 26)


def listed(items: Sequence[str], most: int = 10) -> str:
    rest = f" and {len(items) - most:,} more" if len(items) > most else ""
    return ", ".join(items[:most]) + rest
