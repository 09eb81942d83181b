"""Which way a sheet runs, and where its header is."""

from dataclasses import dataclass

from stations.sheets.cells import (
    HEADER_WITHIN_ROWS,
    MAX_ROWS,
    Cells,
    FileError,
    Grid,
    too_many_rows,
)
from stations.sheets.frames import Frame
from stations.sheets.meanings.headings import Headings, Rank
from stations.sheets.options import LABELS_ON_SIDE, LABELS_ON_TOP

from .header_rows import find_header, frame_along_top, header_span
from .side_labels import find_labels, frame_down_side
from .stacked import stacked_frame
from .statements import is_statement

_SIZES_AND_POWERS = (
    {"diameter_m", "major_m", "antenna_type"},
    {"frequency_mhz"},
    {"power_w", "schedule_b_power_w", "schedule_b_eirp_dbw"},
)


@dataclass(frozen=True)
class Survey:
    """What a tab's first rows tell of it."""

    fields: int = 0
    complete: bool = False  # it names what a study needs
    plain: bool = False  # its header is the site, the name and more, all by their own names
    has_rows: bool = False
    header_end: int = 0  # the number of filled rows before the first station
    labels: int | None = None  # their column, where they run down the side


def survey(top: list[Cells], headings: Headings) -> Survey:
    if not top:
        return Survey()
    core = find_header(top, headings)
    span = range(0) if core is None else header_span(top, core, headings)
    cells = [cell for _, row in top[span.start : span.stop] for cell in row if cell]
    fields, known = headings.fields_in(cells), headings.fields_in(cells, Rank.KNOWN)
    keyed = {"site", "name"} <= known
    labels, down = find_labels(top, headings)
    if len(down) > max(len(fields), 2) or (
        len(down) > 3 and not keyed and len(down) >= len(fields)
    ):
        return Survey(len(down), _complete(down), has_rows=True, labels=labels)
    plain = keyed and len(known) == len(cells) > 2
    return Survey(len(fields), _complete(fields), plain, span.stop < len(top), span.stop)


def _complete(fields: set[str]) -> bool:
    return all(fields & each for each in _SIZES_AND_POWERS)


def read_frame(grid: Grid, headings: Headings, layout: str = "") -> Frame:
    frame = _laid_out(grid, headings, layout)
    hidden = {index + 1 for index in grid.unseen.columns} if frame.sideways else grid.unseen.rows
    frame.skip([number for number, _ in frame.body if number in hidden], "it is hidden")
    if not frame.sideways:
        titles = [row for row in frame.body if is_statement(row[1], headings)]
        frame.skip([number for number, _ in titles], "it is a title and no station")
        frame.asides += titles
    return frame


def _laid_out(grid: Grid, headings: Headings, layout: str) -> Frame:
    top = grid.rows[:HEADER_WITHIN_ROWS]
    if not top:
        raise FileError("The file is empty.")
    if layout != LABELS_ON_SIDE and (stacked := stacked_frame(grid, headings)):
        return stacked
    labels = None if layout == LABELS_ON_TOP else survey(top, headings).labels
    if labels is None and layout == LABELS_ON_SIDE:
        labels, named = find_labels(top, headings)
        if not named:
            labels = min(next(i for i, cell in enumerate(cells) if cell) for _, cells in top)
    if labels is not None:
        return frame_down_side(grid, labels, headings)
    frame = frame_along_top(grid, top, headings)
    if len(frame.body) > MAX_ROWS:
        raise too_many_rows()
    return frame
