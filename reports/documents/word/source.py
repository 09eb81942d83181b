"""The exhibit's HTML as a tree, each element with what the stylesheet says of it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

import cssselect2
import tinycss2
import tinyhtml5

from reports.documents.pdf.render import static_text

BODY_PT = 10

_BLOCKS = frozenset(
    re.findall(
        r"\w+",
        "address article aside blockquote caption dd details div dl dt figcaption figure footer "
        "h1 h2 h3 h4 h5 h6 header hr li main nav ol p pre section summary table ul",
    )
)
_INHERITED = ("font-size", "font-style", "font-weight", "text-align", "white-space", "script")
_BY_TAG = {
    "b": {"font-weight": "bold"},
    "strong": {"font-weight": "bold"},
    "dt": {"font-weight": "bold"},
    "i": {"font-style": "italic"},
    "em": {"font-style": "italic"},
    "sub": {"script": "subscript"},
    "sup": {"script": "superscript"},
    "script": {"display": "none"},
    "style": {"display": "none"},
}
_SIDES = ("top", "right", "bottom", "left")
_POINTS = {"pt": 1, "px": 0.75, "": 0.75, "in": 72, "cm": 72 / 2.54, "mm": 72 / 25.4}
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Node:
    tag: str
    attributes: dict[str, str]
    style: dict[str, str]
    children: "list[Node | str]"
    element: Any = None  # as it was parsed

    @property
    def elements(self) -> "list[Node]":
        return [child for child in self.children if isinstance(child, Node)]

    @property
    def text(self) -> str:
        return "".join(each if isinstance(each, str) else each.text for each in self.children)

    @property
    def is_block(self) -> bool:
        display = self.style.get("display", "")
        if display:
            return not display.startswith("inline")
        return self.tag in _BLOCKS or any(child.is_block for child in self.elements)

    @property
    def is_bold(self) -> bool:
        return self.style.get("font-weight") in ("bold", "600", "700")

    @property
    def size_pt(self) -> float:
        return self.points("font-size") or BODY_PT

    def has_class(self, name: str) -> bool:
        return name in self.attributes.get("class", "").split()

    def points(self, name: str, whole: float = 0) -> float:
        """A length, or 0. A percentage is of `whole`."""
        return points(self.style.get(name, ""), whole)

    def find(self, tag: str) -> "Iterator[Node]":
        for child in self.elements:
            if child.tag == tag:
                yield child
            yield from child.find(tag)


def points(length: str, whole: float = 0) -> float:
    found = re.match(r"([0-9]*\.?[0-9]+)([a-z%]*)", length)
    return float(found[1]) * (_POINTS | {"%": whole / 100}).get(found[2], 0) if found else 0


def parse(html: str) -> Node:
    root = tinyhtml5.parse(_NOT_XML.sub("", html))
    return _node(cssselect2.ElementWrapper.from_html_root(root), {})


def _node(wrapper: Any, inherited: dict[str, str]) -> Node:
    element, tag = wrapper.etree_element, wrapper.local_name
    style = inherited | _BY_TAG.get(tag, {})
    for *_, pseudo, declared in _stylesheet().match(wrapper):
        if not pseudo:
            style |= declared
    if "style" in element.attrib:
        style |= _declarations(element.get("style"))
    children: list[Node | str] = []
    if tag != "svg":
        passed = {name: style[name] for name in _INHERITED if name in style}
        wrappers = wrapper.iter_children()
        children.append(element.text or "")
        for each in element:
            if isinstance(each.tag, str):  # not a comment
                child = _node(next(wrappers), passed)
                if child.style.get("display") != "none":
                    children.append(child)
            children.append(each.tail or "")
    return Node(tag, element.attrib, style, list(filter(None, children)), element)


@cache
def _stylesheet() -> Any:
    matcher = cssselect2.Matcher()
    for rule in tinycss2.parse_stylesheet(static_text("exhibit.css")):
        if rule.type == "qualified-rule":
            for selector in cssselect2.compile_selector_list(rule.prelude):
                matcher.add_selector(selector, _declarations(rule.content))
    return matcher


def _declarations(block: Any) -> dict[str, str]:
    declared: dict[str, str] = {}
    for each in tinycss2.parse_blocks_contents(block):
        if each.type != "declaration":
            continue
        name, value = each.lower_name, tinycss2.serialize(each.value).strip()
        if name == "border":
            declared |= {f"border-{side}": value for side in _SIDES}
        elif name in ("padding", "margin"):
            given = value.split()
            order = {1: "0000", 2: "0101", 3: "0121"}.get(len(given), "0123")
            declared |= {f"{name}-{s}": given[int(n)] for s, n in zip(_SIDES, order, strict=True)}
        elif name != "font-size" or points(value):  # Word sizes subscripts by itself
            declared[name] = value
    return declared
