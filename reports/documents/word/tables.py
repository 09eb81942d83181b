"""Tables: merged cells, header rows that repeat, and columns as wide as their text needs."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from reports.documents.pdf.fonts import text_width

from .markup import Element, borders, color, keep_with_next, paragraph, rule, tag, twips
from .pictures import size_of
from .source import Node

Fill = Callable[[Node, str, float], list[Element]]  # a cell, its paragraph style and its width
_LONGEST_ROW = 2500  # characters. Word would cut off an unbroken row that outgrew its page
_LONGEST_WORD_PT = 130  # a longer one is broken, so that it cannot squeeze the other columns


@dataclass(frozen=True)
class _Cell:
    node: Node
    column: int
    columns: int
    rows: int  # from this one down
    is_continued: bool = False

    @property
    def span(self) -> range:
        return range(self.column, self.column + self.columns)


def table(node: Node, room_pt: float, fill: Fill) -> Element | None:
    groups = [group for group in node.elements if group.tag in ("thead", "tbody", "tfoot")]
    rows = [(group.tag == "thead", row) for group in groups for row in group.elements]
    grid = _grid([row for _, row in rows])
    if not any(grid):
        return None
    widths = _widths(grid, room_pt, is_fixed=node.style.get("table-layout") == "fixed")
    gap = node.points("border-spacing")
    made = [
        row_of(
            [_cell(cell, row, widths, is_head, gap, fill) for cell in cells],
            is_head=is_head,
            may_split=len(row.text) > _LONGEST_ROW,
        )
        for (is_head, row), cells in zip(rows, grid, strict=True)
        if cells
    ]
    heads = sum(is_head for is_head, _ in rows)
    if node.style.get("break-inside") == "avoid":
        keep_with_next(*made[:-1])
    else:  # it leaves at least three rows on each page
        keep_with_next(*made[:-1][: heads + 2], *made[-3:-1])
    return table_of(made, widths, has_head=bool(heads))


def table_of(
    rows: Sequence[Element], widths: Sequence[float], style: str = "Exhibit", has_head: bool = False
) -> Element:
    properties = tag(
        "w:tblPr",
        tag("w:tblStyle", val=f"{style}Table"),
        tag("w:tblW", w=sum(map(twips, widths)), type="dxa"),
        tag("w:tblLayout", type="fixed"),
        tag("w:tblLook", val="0620" if has_head else "0600"),
    )
    columns = tag("w:tblGrid", *(tag("w:gridCol", w=twips(width)) for width in widths))
    return tag("w:tbl", properties, columns, *rows)


def row_of(cells: Sequence[Element], *, is_head: bool = False, may_split: bool = False) -> Element:
    properties = None if may_split else tag("w:cantSplit"), tag("w:tblHeader") if is_head else None
    return tag("w:tr", tag("w:trPr", *properties), *cells)


def cell_of(content: Sequence[Element], width: float, *properties: Element | None) -> Element:
    return tag(
        "w:tc", tag("w:tcPr", tag("w:tcW", w=twips(width), type="dxa"), *properties), *content
    )


def _grid(rows: list[Node]) -> list[list[_Cell]]:
    """Word wants a cell that spans rows repeated in each of them."""
    grid: list[list[_Cell]] = []
    for row in rows:
        above = {cell.column: cell for cell in (grid[-1] if grid else ()) if cell.rows > 1}
        waiting, cells, column = row.elements, [], 0
        while waiting or column in above:
            if column in above:
                cells.append(replace(above[column], rows=above[column].rows - 1, is_continued=True))
            else:
                node = waiting.pop(0)
                across, down = (
                    int(node.attributes.get(name, 1)) for name in ("colspan", "rowspan")
                )
                cells.append(_Cell(node, column, across, down))
            column += cells[-1].columns
        grid.append(cells)
    return grid


def _cell(
    cell: _Cell, row: Node, widths: list[float], is_head: bool, gap: float, fill: Fill
) -> Element:
    node, width = cell.node, sum(widths[column] for column in cell.span)
    style = "TableHeading" if is_head else "TableText"
    padding = {side: node.points(f"padding-{side}") for side in ("top", "left", "bottom", "right")}
    padding["right"] += gap
    padding["top"] += max(0, node.points("height") - 2 * node.size_pt)
    room = width - padding["left"] - padding["right"]
    merged = "continue" if cell.is_continued else "restart" if cell.rows > 1 else ""
    shade = color(node.style.get("background") or row.style.get("background", ""))
    level = {"bottom": "bottom", "middle": "center"}.get(node.style.get("vertical-align", ""))
    content = [paragraph(style)] if cell.is_continued else fill(node, style, room)
    if gap:  # a rule under the text stops short of the next cell's
        rule(content[-1], node)
    return cell_of(
        content,
        width,
        tag("w:gridSpan", val=cell.columns) if cell.columns > 1 else None,
        tag("w:vMerge", val=merged) if merged else None,
        None if gap else borders("w:tcBorders", node),
        tag("w:shd", val="clear", color="auto", fill=shade) if shade else None,
        tag("w:tcMar", *(tag(f"w:{s}", w=twips(pt), type="dxa") for s, pt in padding.items())),
        tag("w:vAlign", val=level) if level else None,
    )


def _widths(grid: list[list[_Cell]], room: float, *, is_fixed: bool) -> list[float]:
    """Column widths as a browser sets them: between each one's longest word and longest line."""
    cells = sorted((cell for row in grid for cell in row), key=lambda cell: cell.columns)
    count = max(cell.span.stop for cell in cells)
    given = {c.column: pt for c in cells if c.columns == 1 and (pt := c.node.points("width", room))}
    if is_fixed and len(given) < count:
        rest = (room - sum(given.values())) / (count - len(given))
        return [given.get(column, rest) for column in range(count)]
    least, most = [1.0] * count, [1.0] * count
    for cell in cells:
        for widths, needed in zip((least, most), _needs(cell.node, room), strict=True):
            short = max(0, needed - sum(widths[column] for column in cell.span))
            for column in cell.span:
                widths[column] += short / cell.columns
    for column in range(count):
        least[column] = max(least[column], given.get(column, 0))
        most[column] = least[column] if column in given else max(most[column], least[column])
    if sum(least) < room < sum(most):
        part = (room - sum(least)) / (sum(most) - sum(least))
        return [low + (high - low) * part for low, high in zip(least, most, strict=True)]
    widths = least if sum(least) >= room else most
    return [width * room / sum(widths) for width in widths]


def _needs(node: Node, room: float) -> tuple[float, float]:
    """The width of the longest word and of the longest line. Calibri is near our font's width."""

    def widest(texts: list[str]) -> float:
        return 1.04 * max(text_width(text.strip(), node.size_pt, node.is_bold) for text in texts)

    lines = re.sub(" +", " ", "".join(_lines(node))).split("\n")
    picture = max((size_of(each, room)[0] for each in node.find("img")), default=0)
    word = min(widest(" ".join(lines).split(" ")), _LONGEST_WORD_PT)
    line = widest(lines)
    least = line if node.style.get("white-space") == "nowrap" else word
    padding = node.points("padding-left") + node.points("padding-right") + 1
    return max(least, picture) + padding, max(line, picture) + padding


def _lines(node: Node) -> Iterator[str]:
    for child in node.children:
        if isinstance(child, str):
            yield child.replace("\n", " ")
        else:
            yield from _lines(child)
            if child.tag == "br" or child.is_block:
                yield "\n"
