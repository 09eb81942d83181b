"""The worksheets of an .xlsx workbook, with each cell as a person would have typed it."""

import posixpath
import re
from collections.abc import Iterator
from functools import cache, cached_property
from itertools import islice
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils import column_index_from_string, range_boundaries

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
from .packages import Package, Part, attributes, local

_FORMATS = BUILTIN_FORMATS | dict.fromkeys((*range(27, 37), *range(50, 59)), "yyyy-mm-dd")
_TRUE = ("1", "true")
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_ROW_NUMBER = re.compile(rb"""\sr=["']([0-9]+)""")


def tabs(package: Package) -> list[Tab]:
    book = _Book(package)
    sheets = [
        (entry["name"], _Sheet(book, book.targets[entry["id"]][1]))
        for entry in map(attributes, book.root.iterfind("{*}sheets/{*}sheet"))
        if entry.get("state", "visible") == "visible"
        and book.targets[entry["id"]][0] == "worksheet"
    ]
    return [Tab(name, s.rows, s.merges, cache(s.count), s.unseen) for name, s in sheets]


def _targets(package: Package, source: str) -> dict[str, tuple[str, str]]:
    """The kind and the path of each part that this one refers to."""
    folder, name = posixpath.split(source)
    links = posixpath.join(folder, "_rels", f"{name}.rels")
    return {
        link.attrib["Id"]: (
            link.attrib["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
        )
        for link in (package.tree(links) if links in package else ())
    }


def _runs(item: Element, is_struck: bool) -> list[Run]:
    """A text's runs, without phonetic ones. A run with no font of its own has the cell's."""
    runs = []
    for each in (each for each in item if local(each.tag) in ("r", "t")):
        text = each.findtext("{*}t") if local(each.tag) == "r" else each.text
        font = each.find("{*}rPr")
        raised = each.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None
        runs.append(
            Run(_unescaped(text or ""), is_struck if font is None else _strikes(font), raised)
        )
    return runs


def _strikes(font: Element) -> bool:
    strike = font.find("{*}strike")
    return strike is not None and strike.get("val", "1") in _TRUE


def _is_hidden(line: Element) -> bool:
    size = line.get("ht") or line.get("width")
    return line.get("hidden") in _TRUE or (size is not None and float(size) == 0)


def _unescaped(text: str) -> str:
    """A workbook writes a carriage return as _x000D_."""
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text)
    whole = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    return re.sub(r"\r+\n?", "\n", whole)


class _Book:
    def __init__(self, package: Package) -> None:
        self.package = package
        path = dict(_targets(package, "").values())["officeDocument"]
        self.root = package.tree(path)
        self.targets = _targets(package, path)
        self._paths = {kind: path for kind, path in self.targets.values() if path in package}
        settings = self.root.find("{*}workbookPr")
        self.from_1904 = settings is not None and settings.get("date1904") in _TRUE
        self.runs = cache(self._runs)

    @cached_property
    def _strings(self) -> Element:
        return self.package.tree(self._paths["sharedStrings"])

    def _runs(self, index: str, is_struck: bool) -> list[Run]:
        return _runs(self._strings[int(index)], is_struck)

    @cached_property
    def styles(self) -> dict[str, tuple[str, bool]]:
        """Each style's number format, and whether it strikes its cell out."""
        if "styles" not in self._paths:
            return {}
        styles = self.package.tree(self._paths["styles"])
        fonts = dict(enumerate(map(_strikes, styles.iterfind("{*}fonts/{*}font"))))
        codes = _FORMATS | {
            int(each.attrib["numFmtId"]): each.get("formatCode", "")
            for each in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        return {
            str(index): (
                codes.get(int(style.get("numFmtId", 0)), ""),
                fonts.get(int(style.get("fontId", 0)), False),
            )
            for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        }


class _Sheet:
    def __init__(self, book: _Book, path: str) -> None:
        self._book, self._path, self.unseen = book, path, Unseen()

    @cached_property
    def _part(self) -> Part:
        return Part(self._book.package.read(self._path))

    def _tag(self, pattern: bytes) -> bytes:
        """The pattern with each @ replaced by this part's namespace prefix, if it has one."""
        return pattern.replace(b"@", self._part.root_name.removesuffix(b"worksheet"))

    def _spans(self) -> Iterator[tuple[int, int]]:
        """Where the rows are that hold a value, or a formula that was never calculated."""
        xml, opening, closing = self._part.xml, self._tag(b"<@row"), self._tag(b"</@row>")
        filled = re.compile(self._tag(rb"<@(?:v(?: [^>]*)?>[^<]|is>|f[ >])"))
        position, last = xml.find(opening), xml.rfind(closing)
        while position >= 0 and (found := filled.search(xml, position, max(last, 0))):
            position = xml.index(closing, found.start()) + len(closing)
            yield xml.rindex(opening, 0, found.start()), position

    def count(self) -> int:
        valued = re.compile(self._tag(rb"<@(?:v|t)(?: [^>]*)?>\s*[^<\s]"))
        spans = (span for span in self._spans() if valued.search(self._part.xml, *span))
        return sum(1 for _ in islice(spans, MAX_ROWS + HEADER_WITHIN_ROWS + 1))

    def rows(self) -> Iterator[Cells]:
        xml, opening = self._part.xml, self._tag(b"<@row")
        # Empty cells can be dropped only if the cell after them states its own position.
        blanks = re.compile(self._tag(rb'(?:<@c r="[^>]*(?:/>|></@c>))+(?=<@c r=|</@row>)'))
        placed = not re.search(self._tag(rb"<@c(?! r=)[ />]"), xml[:100_000])
        self._find_hidden_columns()
        self._find_comments()
        number = previous = 0
        for start, end in self._spans():
            if numbered := _ROW_NUMBER.search(xml, start, xml.index(b">", start)):
                number = int(numbered[1])
            else:
                number += xml.count(opening, previous, end)
            previous, piece = end, xml[start:end]
            if placed and end - start > 5000:
                piece = blanks.sub(b"", piece)
            row = self._part.parse(piece)[0]
            if _is_hidden(row):
                self.unseen.rows.add(number)
            if any(cells := self._cells(row, number)):
                yield number, cells

    def _find_hidden_columns(self) -> None:
        xml = self._part.xml
        head = xml[: xml.find(self._tag(b"<@sheetData"))]
        tags = re.findall(self._tag(rb"(<@col\s[^>]*?)/?>"), head)[:MAX_COLUMNS]
        for span in filter(_is_hidden, self._part.parse(b"".join(tag + b"/>" for tag in tags))):
            first, last = int(span.attrib["min"]), min(int(span.attrib["max"]), MAX_COLUMNS)
            self.unseen.columns.update(range(max(first - 1, 0), last))

    def _find_comments(self) -> None:
        package = self._book.package
        for kind, path in _targets(package, self._path).values():
            is_listed = kind == "comments" and path in package
            for each in package.tree(path).iterfind("*/{*}comment") if is_listed else ():
                column, number, *_ = range_boundaries(each.attrib["ref"])
                texts = (part.text or "" for part in each.iterfind(".//{*}t"))
                self.unseen.comments[number or 1, (column or 1) - 1] = _unescaped("".join(texts))

    def _cells(self, row: Element, number: int) -> list[str]:
        cells: list[str] = []
        index = -1
        for cell in row:
            place = cell.get("r")
            index = column_index_from_string(place.rstrip("0123456789")) - 1 if place else index + 1
            if len(cell) and index < MAX_COLUMNS and (text := self._text(cell, number, index)):
                put(cells, index, text)
        return cells

    def _text(self, cell: Element, number: int, index: int) -> str:
        book, space = self._book, cell.tag[:-1]
        code, is_struck = book.styles.get(cell.get("s", "0"), ("", False))
        value = cell.findtext(space + "v")
        if (inline := cell.find(space + "is")) is not None:
            runs = _runs(inline, is_struck)
        elif value and cell.get("t") == "s":
            runs = book.runs(value, is_struck)
        elif is_struck:
            runs = [Run(self._value(cell, value, code), True, False)]
        else:
            return self._value(cell, value, code)
        return show_text(self.unseen.current(number, index, runs), code)

    def _value(self, cell: Element, value: str | None, code: str) -> str:
        kind = cell.get("t", "n")
        if not value:
            return UNCALCULATED if kind == "n" and cell.find("{*}f") is not None else ""
        if kind == "n":
            return show_number(float(value), code, self._book.from_1904)
        if kind == "b":
            return "yes" if value in _TRUE else "no"
        if kind == "e":
            return error_cell(value)
        return Dated(value[:10]) if kind == "d" else show_text(_unescaped(value), code)

    def merges(self) -> list[Merge]:
        xml = self._part.xml
        pattern = re.compile(self._tag(rb"""<@mergeCell\s[^>]*?ref=["']([A-Z0-9$:]+)"""))
        found = pattern.findall(xml, max(xml.rfind(self._tag(b"</@sheetData>")), 0))
        return [
            Merge(top or 1, (left or 1) - 1, bottom or 2**20, (right or MAX_COLUMNS) - 1)
            for left, top, right, bottom in (range_boundaries(each.decode()) for each in found)
        ]
