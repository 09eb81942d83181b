"""A paragraph's running text. Words that look alike share one run, so that they edit as one."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from .equations import is_math, math
from .markup import Element, tag
from .pictures import Pictures
from .source import BODY_PT, Node

# What each paragraph style stands for in the stylesheet: a size, and whether it is bold.
_STYLES = {
    "BodyText": (BODY_PT, False),
    "ListBullet": (BODY_PT, False),
    "ListNumber": (BODY_PT, False),
    "TableText": (BODY_PT, False),
    "TableHeading": (BODY_PT, True),
}


class _Look(NamedTuple):
    """Only what differs from the paragraph's style."""

    bold: bool | None
    italic: bool
    size_pt: float | None
    script: str


class _Words(NamedTuple):
    text: str
    look: _Look


_Piece = _Words | Node  # a line break, a picture or a formula


def runs(block: Node, style: str, pictures: Pictures, room_pt: float) -> list[Element]:
    pieces = _collapsed(list(_pieces(block, *_STYLES.get(style, (block.size_pt, block.is_bold)))))
    made = []
    for look, group in groupby(pieces, lambda each: isinstance(each, _Words) and each.look):
        if look:
            made.append(_run("".join(each.text for each in group), look))
        else:
            made += [_object(each, pictures, room_pt) for each in group if isinstance(each, Node)]
    return made


def _pieces(node: Node, size_pt: float, bold: bool) -> Iterator[_Piece]:
    look = _Look(
        None if node.is_bold == bold else node.is_bold,
        node.style.get("font-style") == "italic",
        None if node.size_pt == size_pt else node.size_pt,
        node.style.get("script", ""),
    )
    for child in node.children:
        if isinstance(child, str):
            yield _Words(re.sub(r"[ \t\r\n]+", " ", child), look)
        elif child.tag in ("br", "img", "svg") or is_math(child):
            yield child
        else:
            yield from _pieces(child, size_pt, bold)


def _collapsed(pieces: list[_Piece]) -> list[_Piece]:
    """As a browser does: one space between words, and none at either end of a line."""
    kept: list[_Piece] = []
    space: _Words | None = None
    for piece in pieces:
        if isinstance(piece, _Words) and piece.text.startswith(" "):
            space = space or _Words(" ", piece.look)
        if isinstance(piece, _Words) and not piece.text.strip(" "):
            continue
        if space and kept and not _is_break(kept[-1]) and not _is_break(piece):
            kept.append(space)
        space = None
        if isinstance(piece, _Words):
            space = _Words(" ", piece.look) if piece.text.endswith(" ") else None
            piece = _Words(piece.text.strip(" "), piece.look)
        kept.append(piece)
    return kept


def _is_break(piece: _Piece) -> bool:
    return isinstance(piece, Node) and piece.tag == "br"


def _object(node: Node, pictures: Pictures, room_pt: float) -> Element:
    if node.tag == "br":
        return tag("w:r", tag("w:br"))
    return math(node) if is_math(node) else pictures.run(node, room_pt)


def _run(text: str, look: _Look) -> Element:
    properties = tag(
        "w:rPr",
        None if look.bold is None else tag("w:b", val=int(look.bold)),
        tag("w:i") if look.italic else None,
        tag("w:sz", val=round(look.size_pt * 2)) if look.size_pt else None,
        tag("w:vertAlign", val=look.script) if look.script else None,
    )
    return tag("w:r", properties if len(properties) else None, tag("w:t", text))
