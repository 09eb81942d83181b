"""Schedule B's tables, one under another, read as one table that has all their columns."""

from stations.inputs.parsers.words import squash
from stations.inputs.vocabulary import BAND_NAMES
from stations.sheets.cells import MAX_COLUMNS, Cells, Grid, Problem, at, letter
from stations.sheets.frames import Frame, Heading, copied, fill_down
from stations.sheets.ledger import HEADING, READ, Ledger
from stations.sheets.meanings.aliases import unnumbered
from stations.sheets.meanings.headings import Headings

from .header_rows import has_data

_MOST_ROWS = 5000  # a license has far fewer, and a long inventory need not be searched


def stacked_frame(grid: Grid, headings: Headings) -> Frame | None:
    """None unless several headers each name the antenna, and give other facts of it."""
    headers = {
        number: fields
        for number, cells in (grid.rows if len(grid.rows) <= _MOST_ROWS else ())
        if not has_data(cells) and "name" in (fields := headings.fields_in(cells))
        if len(fields) > 1 and len(cells) - cells.count("") > 2
    }
    kinds = set(map(frozenset, headers.values()))
    is_whole = any({"diameter_m", "frequency_mhz", "power_w"} <= kind for kind in kinds)
    if len(kinds) < 2 or is_whole:
        return None

    found: dict[str, Heading] = {}
    body: list[Cells] = []
    sources: dict[int, dict[int, int]] = {}
    asides, errors = [], []
    source: dict[int, int] = {}
    rows, ledger = copied(grid.rows), Ledger(grid)
    fill_down(rows, grid.merges)
    for number, cells in rows:
        label = next(index for index, cell in enumerate(cells) if cell)
        field = headings.alone(cells[label].rstrip(" =:")[:200]).field
        if number in headers:
            source = _source(number, cells, found, headings)
        elif body and field and field.name in BAND_NAMES and has_data(cells):
            # A license gives the gains and the powers in lines under their antenna.
            (index,) = _source(number, [cells[label].rstrip(" =:")], found, headings)
            line = [""] * len(found)
            line[index] = " ".join(filter(None, cells[label + 1 :]))
            line[found["name"].index] = body[-1][1][found["name"].index]
            body.append((number, line))
            sources[number] = {}
            ledger.mark([number], None, READ)
        elif not source or not has_data(cells[min(source.values()) + 1 :]):
            asides.append((number, cells))
        elif grid.delimiter and any(cells[max(source.values()) + 1 :]):
            message = "This row has more cells than its header. Put each value under its heading."
            errors.append(Problem(number, "", message))
        else:
            line = [""] * len(found)
            for index, column in source.items():
                line[index] = at(cells, column)
            body.append((number, line))
            sources[number] = source
    frame = Frame([*found.values()], body, ledger, (), asides, sources=sources, errors=errors)
    frame.ledger.mark(headers, None, HEADING)
    return frame


def _source(
    number: int, cells: list[str], found: dict[str, Heading], headings: Headings
) -> dict[int, int]:
    """Adds a header's new headings to those found. Returns the column of each one's index."""
    source: dict[int, int] = {}
    for column, cell in enumerate(cells):
        field = headings.alone(cell).field
        key = field.name if field and field.is_text else squash(unnumbered(cell) or cell)
        if key in found and found[key].index in source:
            key += letter(column)
        if cell and len(found) < MAX_COLUMNS:
            place = f"{letter(column)}{number}"
            source[found.setdefault(key, Heading(len(found), [cell], [], number, place)).index] = (
                column
            )
    return source
