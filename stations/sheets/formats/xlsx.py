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
    Tab,
    error_cell,
    put,
)

from .number_formats import show_number, show_text
from .packages import Package, Part, attributes, local

_FORMATS = BUILTIN_FORMATS | dict.fromkeys((*range(27, 37), *range(50, 59)), "yyyy-mm-dd")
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
    return [Tab(name, sheet.rows, sheet.merges, cache(sheet.count)) for name, sheet in sheets]


def _targets(package: Package, source: str) -> dict[str, tuple[str, str]]:
    """The kind and the path of each part that this one refers to."""
    folder, name = posixpath.split(source)
    return {
        link.attrib["Id"]: (
            link.attrib["Type"].rpartition("/")[2],
            posixpath.normpath(posixpath.join(folder, link.attrib["Target"])).lstrip("/"),
        )
        for link in package.tree(posixpath.join(folder, "_rels", f"{name}.rels"))
    }


def _string(item: Element) -> str:
    """Its runs, without the phonetic ones. A workbook writes a carriage return as _x000D_."""
    runs = (each.find("{*}t") if local(each.tag) == "r" else each for each in item)
    text = "".join(run.text or "" for run in runs if run is not None and local(run.tag) == "t")
    return _unescaped(text)


def _unescaped(text: str) -> str:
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
        self.from_1904 = settings is not None and settings.get("date1904") in ("1", "true")
        self.string = cache(self._string)

    @cached_property
    def _strings(self) -> Element:
        return self.package.tree(self._paths["sharedStrings"])

    def _string(self, index: str) -> str:
        return _string(self._strings[int(index)])

    @cached_property
    def formats(self) -> dict[str, str]:
        """By a cell's style."""
        if "styles" not in self._paths:
            return {}
        styles = self.package.tree(self._paths["styles"])
        codes = _FORMATS | {
            int(each.attrib["numFmtId"]): each.get("formatCode", "")
            for each in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        return {
            str(index): codes.get(int(style.get("numFmtId", 0)), "")
            for index, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
        }


class _Sheet:
    def __init__(self, book: _Book, path: str) -> None:
        self._book, self._path = book, path

    @cached_property
    def _part(self) -> Part:
        return Part(self._book.package.read(self._path))

    def _tag(self, pattern: bytes) -> bytes:
        """With the prefix, if any, that this part gives its elements in place of the @."""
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
        # Only a cell that says where it is can do without the empty ones before it.
        blanks = re.compile(self._tag(rb'(?:<@c r="[^>]*(?:/>|></@c>))+(?=<@c r=|</@row>)'))
        placed = not re.search(self._tag(rb"<@c(?! r=)[ />]"), xml[:100_000])
        number = previous = 0
        for start, end in self._spans():
            if numbered := _ROW_NUMBER.search(xml, start, xml.index(b">", start)):
                number = int(numbered[1])
            else:
                number += xml.count(opening, previous, end)
            previous, piece = end, xml[start:end]
            if placed and end - start > 5000:
                piece = blanks.sub(b"", piece)
            if any(cells := self._cells(self._part.parse(piece)[0])):
                yield number, cells

    def _cells(self, row: Element) -> list[str]:
        cells: list[str] = []
        index = -1
        for cell in row:
            place = cell.get("r")
            index = column_index_from_string(place.rstrip("0123456789")) - 1 if place else index + 1
            if len(cell) and index < MAX_COLUMNS and (text := self._text(cell)):
                put(cells, index, text)
        return cells

    def _text(self, cell: Element) -> str:
        book, space = self._book, cell.tag[:-1]
        kind, value = cell.get("t", "n"), cell.findtext(space + "v")
        code = book.formats.get(cell.get("s", "0"), "")
        if (inline := cell.find(space + "is")) is not None:
            return show_text(_string(inline), code)
        if not value:
            return UNCALCULATED if kind == "n" and cell.find(space + "f") is not None else ""
        if kind == "n":
            return show_number(float(value), code, book.from_1904)
        if kind == "b":
            return "yes" if value in ("1", "true") else "no"
        if kind == "e":
            return error_cell(value)
        if kind == "d":
            return Dated(value[:10])
        return show_text(book.string(value) if kind == "s" else _unescaped(value), code)

    def merges(self) -> list[Merge]:
        xml = self._part.xml
        pattern = re.compile(self._tag(rb"""<@mergeCell\s[^>]*?ref=["']([A-Z0-9$:]+)"""))
        found = pattern.findall(xml, max(xml.rfind(self._tag(b"</@sheetData>")), 0))
        return [
            Merge(top or 1, (left or 1) - 1, bottom or 2**20, (right or MAX_COLUMNS) - 1)
            for left, top, right, bottom in (range_boundaries(each.decode()) for each in found)
        ]
