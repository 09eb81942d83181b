"""The elements of WordprocessingML that every part of the writer needs."""

import re
from functools import cache
from typing import Any

from docx.oxml.ns import qn
from docx.oxml.parser import oxml_parser

from .source import Node

Element = Any  # lxml's, with python-docx's methods, which keep properties in the schema's order

_name = cache(qn)


def tag(name: str, /, *children: Element | str | None, **attributes: object) -> Element:
    """The attributes are in the element's own namespace. Text is only ever set, never parsed."""
    element = oxml_parser.makeelement(_name(name))
    for key, value in attributes.items():
        element.set(_name(f"{name[0]}:{key}"), str(value))
    for child in children:
        if isinstance(child, str):
            element.text = child
            element.set(_name("xml:space"), "preserve")
        elif child is not None:
            element.append(child)
    return element


def twips(points: float) -> int:
    return round(points * 20)


def paragraph(style: str, *content: Element) -> Element:
    return tag("w:p", tag("w:pPr", tag("w:pStyle", val=style)), *content)


def run(text: str) -> Element:
    return tag("w:r", tag("w:t", text))


def tab() -> Element:
    return tag("w:r", tag("w:tab"))


def field(instruction: str, shown: str) -> list[Element]:
    """`shown` stands until Word works the field out again."""
    return [
        tag("w:r", tag("w:fldChar", fldCharType="begin")),
        tag("w:r", tag("w:instrText", f" {instruction} ")),
        tag("w:r", tag("w:fldChar", fldCharType="separate")),
        run(shown),
        tag("w:r", tag("w:fldChar", fldCharType="end")),
    ]


def is_table(element: Element) -> bool:
    return bool(element.tag == _name("w:tbl"))


def paragraphs_in(element: Element) -> list[Element]:
    return list(element.iter(_name("w:p")))


def keep_with_next(*elements: Element) -> None:
    for element in elements:
        for each in paragraphs_in(element):
            each.pPr.keepNext_val = True


def color(css: str) -> str | None:
    found = re.search("#([0-9a-fA-F]{6}|[0-9a-fA-F]{3})", css)
    if not found:
        return None
    return (found[1] if len(found[1]) == 6 else "".join(c * 2 for c in found[1])).upper()


def borders(name: str, node: Node, space: int = 0) -> Element | None:
    sides = [
        tag(
            f"w:{side}",
            val="single",
            sz=max(2, round(width * 8)),
            space=min(space, 31),  # the most that Word takes
            color=color(node.style[f"border-{side}"]) or "000000",
        )
        for side in ("top", "left", "bottom", "right")
        if (width := node.points(f"border-{side}"))
    ]
    return tag(name, *sides) if sides else None


def rule(block: Element, node: Node, space: int = 2) -> None:
    """Gives a paragraph the node's borders."""
    if (sides := borders("w:pBdr", node, space)) is not None:
        block.pPr.insert_element_before(sides, "w:spacing", "w:ind", "w:jc")
