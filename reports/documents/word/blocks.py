"""The exhibit's headings, paragraphs, lists and boxes. An unknown element keeps its text."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.parts.document import DocumentPart
from docx.shared import Pt

from . import markup, tables
from .equations import math
from .markup import Element, field, is_table, keep_with_next, paragraph, run, tab, tag
from .pictures import Pictures
from .runs import runs
from .source import Node

_STYLES = {"h1": "Title", "h2": "Heading1", "h3": "Heading2"} | {
    f"h{level}": "Heading3" for level in (4, 5, 6)
}
_CLASS_STYLES = {"subtitle": "Subtitle"}
_CAPTIONS = {"caption": "Table", "figcaption": "Figure"}
_ALIGNED = {"right": WD_ALIGN_PARAGRAPH.RIGHT, "center": WD_ALIGN_PARAGRAPH.CENTER}
_UNDER_TABLE_PT = {"BodyText": 7, "Title": 9}  # a table has no space of its own
_BULLETS, _NUMBERS = 2, 3  # as in numbering.xml
_NUMBER_PT = 36  # the column of an equation's number
_BOX_PT = 10  # as BoxTable's margins


@dataclass(frozen=True)
class Frame:
    """The container of a block: its width, paragraph style and depth in lists."""

    room_pt: float
    style: str = "BodyText"
    depth: int = 0  # of lists


class Writer:
    def __init__(self, part: DocumentPart) -> None:
        self.has_contents = False
        self._part = part
        self._pictures = Pictures(part)
        self._counts: Counter[str] = Counter()
        self._bookmarks: dict[str, int] = {}

    def flow(self, node: Node, frame: Frame) -> list[Element]:
        """Converts the body or a cell. Word requires each to end with a paragraph."""
        spaced = []
        for block, after in pairwise([*self._inside(node, frame), None]):
            spaced.append(block)
            if not is_table(block):
                continue
            if after is None or is_table(after):
                spaced.append(paragraph("Spacer"))  # Word joins tables that touch
            elif _style(block) != "EquationTable" and _style(after) in _UNDER_TABLE_PT:
                after.pPr.spacing_before = Pt(_UNDER_TABLE_PT[_style(after)])
        return spaced or [paragraph(frame.style)]

    def _inside(self, node: Node, frame: Frame) -> list[Element]:
        made: list[Element] = []
        for is_block, group in groupby(node.children, lambda c: isinstance(c, Node) and c.is_block):
            if not is_block:
                made += self._paragraph(replace(node, children=list(group)), frame)
                continue
            for child in group:
                assert isinstance(child, Node)
                if child.style.get("break-before") == "avoid" and made:
                    keep_with_next(_last_row(made[-1]))
                made += self._block(child, frame)
        return made

    def _block(self, node: Node, frame: Frame) -> list[Element]:
        made = self._content(node, frame)
        if not made:
            return []
        first, last = markup.paragraphs_in(made[0])[0], _last_row(made[-1])
        if node.style.get("break-inside") == "avoid" and node.tag != "table":
            keep_with_next(*made[:-1])
        if node.style.get("break-after") == "avoid":
            keep_with_next(last)
        if node.style.get("break-before") == "page":
            first.pPr.pageBreakBefore_val = True
        if name := node.attributes.get("id"):
            number = self._bookmark(name)
            first.insert(1, tag("w:bookmarkStart", id=number, name=_anchor(number)))
            first.append(tag("w:bookmarkEnd", id=number))
        return made

    def _content(self, node: Node, frame: Frame) -> list[Element]:
        if node.tag == "table":
            return self._table(node, frame)
        if node.has_class("equation"):
            return [self._equation(node, frame)]
        if node.has_class("contents"):
            return self._contents(node)
        if node.tag in ("ul", "ol"):
            return self._list(node, frame)
        if node.tag in _CAPTIONS:
            return [self._caption(node, frame)]
        if node.tag in ("img", "svg"):
            return self._paragraph(Node("p", {}, {}, [node]), frame)
        if node.points("border-left") and node.points("border-right"):
            return [self._box(node, frame)]
        made = self._inside(node, replace(frame, style=_style_for(node, frame)))
        if node.points("border-top") or node.points("border-bottom"):
            made = made or [paragraph(frame.style)]
            if len(made) == 1 and not is_table(made[0]):
                _rule(made[0], node, frame)
        return made

    def _paragraph(self, node: Node, frame: Frame) -> list[Element]:
        content = runs(node, frame.style, self._pictures, frame.room_pt)
        if not content:
            return []
        made = paragraph(frame.style, *content)
        if alignment := _ALIGNED.get(node.style.get("text-align", "")):
            made.pPr.jc_val = alignment
        return [made]

    def _number(self, series: str) -> list[Element]:
        self._counts[series] += 1
        return field(f"SEQ {series} \\* ARABIC", str(self._counts[series]))

    def _bookmark(self, name: str) -> int:
        return self._bookmarks.setdefault(name, len(self._bookmarks) + 1)

    def _caption(self, node: Node, frame: Frame) -> Element:
        series = _CAPTIONS[node.tag]
        label = [run(f"{series} "), *self._number(series), run(". ")]
        for each in label:
            each.style = "Strong"
        return paragraph("Caption", *label, *runs(node, "Caption", self._pictures, frame.room_pt))

    def _table(self, node: Node, frame: Frame) -> list[Element]:
        captions = [self._caption(each, frame) for each in node.elements if each.tag == "caption"]
        keep_with_next(*captions)
        table = tables.table(
            node, frame.room_pt, lambda cell, style, room: self.flow(cell, Frame(room, style))
        )
        return captions if table is None else [*captions, table]

    def _equation(self, node: Node, frame: Frame) -> Element:
        """Word sets an equation at full size only in a paragraph of its own, hence two cells."""
        left = tag("m:oMathParaPr", tag("m:jc", val="left"))
        formula = paragraph("Equation", tag("m:oMathPara", left, math(node)))
        number = paragraph("EquationNumber", run("("), *self._number("Equation"), run(")"))
        widths = frame.room_pt - _NUMBER_PT, _NUMBER_PT
        cells = [
            tables.cell_of([content], width, tag("w:vAlign", val="center"))
            for content, width in zip((formula, number), widths, strict=True)
        ]
        return tables.table_of([tables.row_of(cells)], widths, "Equation")

    def _list(self, node: Node, frame: Frame) -> list[Element]:
        style, number = "ListBullet", _BULLETS
        if node.tag == "ol":
            numbering: Element = self._part.numbering_part.element
            own = numbering.add_num(_NUMBERS)
            own.add_lvlOverride(min(frame.depth, 1)).add_startOverride(1)
            style, number = "ListNumber", own.numId
        made = []
        for item in node.elements:
            blocks = self._block(item, Frame(frame.room_pt - 18, style, frame.depth + 1))
            for index, block in enumerate(blocks):
                if _style(block) == style and block.pPr.numPr is None:
                    marker = block.pPr.get_or_add_numPr()
                    marker.get_or_add_ilvl().val = min(frame.depth, 1)
                    marker.get_or_add_numId().val = 0 if index else number
            made += blocks
        return made

    def _contents(self, node: Node) -> list[Element]:
        """Only the program that opens the file knows its pages, so their numbers are fields.

        They are not inside a TOC field, where LibreOffice would leave them blank.
        """
        self.has_contents = True
        made = []
        for link in node.find("a"):
            anchor = _anchor(self._bookmark(link.attributes["href"].removeprefix("#")))
            page = field(f"PAGEREF {anchor} \\h", "")
            entry = run(" ".join(link.text.split())), tab(), *page
            made.append(paragraph("TOC1", tag("w:hyperlink", *entry, anchor=anchor)))
        return made

    def _box(self, node: Node, frame: Frame) -> Element:
        content = self.flow(node, replace(frame, room_pt=frame.room_pt - 2 * _BOX_PT))
        content[0].pPr.spacing_before = Pt(0)
        cell = tables.cell_of(content, frame.room_pt, markup.borders("w:tcBorders", node))
        row = tables.row_of([cell], may_split=node.style.get("break-inside") != "avoid")
        return tables.table_of([row], [frame.room_pt], "Box")


def _style_for(node: Node, frame: Frame) -> str:
    if node.tag == "figure":
        return "Figure"
    named = (style for name, style in _CLASS_STYLES.items() if node.has_class(name))
    return _STYLES.get(node.tag) or next(named, frame.style)


def _style(block: Element) -> str:
    return str(block.tblStyle_val if is_table(block) else block.style)


def _last_row(block: Element) -> Element:
    return block[-1] if is_table(block) else block


def _anchor(number: int) -> str:
    return f"_Ref{number:09}"


def _rule(block: Element, node: Node, frame: Frame) -> None:
    is_over = bool(node.points("border-top"))
    markup.rule(block, node, round(node.points("padding-top" if is_over else "padding-bottom")))
    if before := node.points("margin-top") + (0 if is_over else node.points("padding-top")):
        block.pPr.spacing_before = Pt(before)
    if width := node.points("width", frame.room_pt):
        block.pPr.ind_right = Pt(max(0, frame.room_pt - width))
