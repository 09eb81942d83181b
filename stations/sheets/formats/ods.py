"""The worksheets of an OpenDocument spreadsheet."""

import re
from collections.abc import Iterator
from functools import cache, cached_property
from xml.etree.ElementTree import Element

from stations.sheets.cells import (
    HEADER_WITHIN_ROWS,
    MAX_COLUMNS,
    MAX_ROWS,
    UNCALCULATED,
    Cells,
    Dated,
    Merge,
    Run,
    Tab,
    Unseen,
    error_cell,
    put,
)

from .number_formats import show_number, show_text
from .ods_styles import Styles
from .packages import Package, Part, attributes, local

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_CALC = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}"
_FILLED = re.compile(rb"value-type=|<text:p>[^<]|<text:span|table:formula=")
_VALUED = re.compile(rb"-?value=|<text:p>\s*[^<\s]|<text:span|string-value=\"[^\"]")
_REPEATED = re.compile(rb"""table:number-rows-repeated=["']([0-9]+)""")
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_ROW, _ROW_END = re.compile(rb"<table:table-row[\s>/]"), b"</table:table-row>"


def tabs(package: Package) -> list[Tab]:
    part = Part(package.read("content.xml"))
    xml = part.xml
    roots = [package.tree("styles.xml")] if "styles.xml" in package else []
    start, end = xml.find(b"<office:automatic-styles>"), xml.find(b"</office:automatic-styles>")
    if start >= 0:
        roots.append(part.parse(xml[start:end] + b"</office:automatic-styles>"))
    styles = Styles(roots)
    found = []
    position = xml.index(b"<office:spreadsheet")
    while (start := xml.find(b"<table:table ", position)) >= 0:
        position = xml.index(b">", start) + 1
        if xml[position - 2 : position] == b"/>":
            continue
        table = attributes(part.parse(xml[start:position] + b"</table:table>")[0])
        position = xml.index(b"</table:table>", start)
        if table.get("style-name") not in styles.hidden:
            sheet = _Sheet(part, styles, start, position)
            name = table.get("name", "")
            found.append(Tab(name, sheet.rows, sheet.merges, cache(sheet.count), sheet.unseen))
    return found


class _Sheet:
    def __init__(self, part: Part, styles: Styles, start: int, end: int) -> None:
        self._part, self._styles, self._start, self._end = part, styles, start, end
        self._merges: set[Merge] = set()
        self.unseen = Unseen()

    @cached_property
    def _columns(self) -> list[dict[str, str]]:
        first_row = _ROW.search(self._part.xml, self._start, self._end)
        head = self._part.xml[self._start : first_row.start() if first_row else self._end]
        tags = re.findall(rb"(<table:table-column\s[^>]*?)/?>", head)[:MAX_COLUMNS]
        columns: list[dict[str, str]] = []
        for column in map(attributes, self._part.parse(b"".join(tag + b"/>" for tag in tags))):
            columns += [column] * min(int(column.get("number-columns-repeated", 1)), MAX_COLUMNS)
        return (columns + [{}] * MAX_COLUMNS)[:MAX_COLUMNS]

    def _spans(self) -> Iterator[tuple[range, int, int]]:
        """The numbers of each filled row, which may stand for several, and where it is."""
        xml, position, number = self._part.xml, self._start, 1

        def rows_in(start: int, end: int) -> int:
            repeats = _REPEATED.findall(xml, start, end)
            return len(_ROW.findall(xml, start, end)) + sum(map(int, repeats)) - len(repeats)

        while found := _FILLED.search(xml, position, self._end):
            start = xml.rfind(b"<table:table-row", position, found.start())
            if start < 0:  # the text of a drawing
                position = found.end()
                continue
            number += rows_in(position, start)
            position = xml.index(_ROW_END, found.start()) + len(_ROW_END)
            count = rows_in(start, xml.index(b">", start) + 1)
            yield range(number, number + count), start, position
            number += count

    def count(self) -> int:
        total = 0
        for numbers, start, end in self._spans():
            total += len(numbers) if _VALUED.search(self._part.xml, start, end) else 0
            if total > MAX_ROWS + HEADER_WITHIN_ROWS:
                break
        return total

    def rows(self) -> Iterator[Cells]:
        self.unseen.columns |= {i for i, column in enumerate(self._columns) if _is_hidden(column)}
        for numbers, start, end in self._spans():
            row = self._part.parse(self._part.xml[start:end])[0]
            if _is_hidden(attributes(row)):
                self.unseen.rows.update(numbers[:MAX_ROWS])
            if any(cells := self._cells(row, numbers[0])):
                yield from ((number, list(cells)) for number in numbers)

    def merges(self) -> list[Merge]:
        return sorted(self._merges)

    def _cells(self, row: Element, number: int) -> list[str]:
        cells: list[str] = []
        index, row_style = 0, row.get(_TABLE + "default-cell-style-name")
        for cell in row:
            end = min(index + int(cell.get(_TABLE + "number-columns-repeated", 1)), MAX_COLUMNS)
            down = int(cell.get(_TABLE + "number-rows-spanned", 1))
            across = int(cell.get(_TABLE + "number-columns-spanned", 1))
            own_style = cell.get(_TABLE + "style-name") or row_style
            empty = not len(cell) and not {_OFFICE + "value-type", _TABLE + "formula"} & {
                *cell.keys()
            }
            for column in () if empty or cell.tag != _TABLE + "table-cell" else range(index, end):
                style = own_style or self._columns[column].get("default-cell-style-name", "")
                put(cells, column, self._current(cell, style, number, column))
                if down > 1 or across > 1:
                    self._merges.add(Merge(number, column, number + down - 1, column + across - 1))
            index = end
        return cells

    def _current(self, cell: Element, style: str, number: int, index: int) -> str:
        if comment := cell.findall("{*}annotation/{*}p"):
            self.unseen.comments[number, index] = " ".join("".join(p.itertext()) for p in comment)
        plain = Run("\n", self._styles.is_struck(style, False), False)
        paragraphs = (each for each in cell if local(each.tag) in ("p", "h"))
        runs = [run for each in paragraphs for run in (*self._runs(each, plain), plain)]
        shown = "".join(run.text for run in runs).strip()
        text = _text(cell, self._styles.code(style), shown)
        if text is not shown:
            runs = [plain._replace(text=text)]
        styled = any(run.is_struck or run.is_raised for run in runs)
        return self.unseen.current(number, index, runs) if styled else text

    def _runs(self, element: Element, outer: Run) -> Iterator[Run]:
        style = attributes(element).get("style-name", "")
        struck, raised = (
            self._styles.is_struck(style, outer.is_struck),
            self._styles.is_raised(style),
        )
        yield (own := Run(element.text or "", struck, raised or outer.is_raised))
        for child in element:
            if space := {"s": " ", "tab": " ", "line-break": "\n"}.get(local(child.tag)):
                yield own._replace(text=space)
            else:
                yield from self._runs(child, own)
            yield own._replace(text=child.tail or "")


def _is_hidden(line: dict[str, str]) -> bool:
    return line.get("visibility", "visible") != "visible"


def _text(cell: Element, code: str, shown: str) -> str:
    kind = cell.get(_OFFICE + "value-type")
    if kind in ("float", "currency", "percentage") and cell.get(_CALC + "value-type") != "error":
        code = code if kind != "percentage" or "%" in code else "0%"
        return show_number(float(cell.attrib[_OFFICE + "value"]), code)
    if kind == "date":
        return Dated(cell.attrib[_OFFICE + "date-value"][:10])
    if kind == "boolean":
        return "yes" if cell.get(_OFFICE + "boolean-value") in ("true", "1") else "no"
    if kind == "time" and (time := _DURATION.fullmatch(cell.get(_OFFICE + "time-value", ""))):
        days, hours, minutes, seconds = (float(part or 0) for part in time.groups()[1:])
        days += (hours + minutes / 60 + seconds / 3600) / 24
        return show_number(-days if time[1] else days, code if "[h]" in code else "[h]:m:s")
    if cell.get(_CALC + "value-type") == "error":
        return error_cell(shown)
    if not kind and cell.find("{*}p") is None and cell.get(_TABLE + "formula"):
        return UNCALCULATED
    typed = cell.get(_OFFICE + "string-value")
    return show_text(typed, code) if typed else shown
