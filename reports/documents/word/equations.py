"""Native equations (Office Math), from the HTML that the exhibit's one notation gives."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from docx.oxml.ns import qn

from .markup import Element, tag
from .source import Node

_OPERATORS = frozenset("=≈≤≥<>+−×")
_NUMERIC = re.compile(r"((sin|cos|tan) )?[0-9.,α-ω°]+")
_TOKEN = re.compile(r"[0-9]+(?:[.,][0-9]+)*|[A-Za-z]+|.")


@dataclass(frozen=True)
class _Text:
    text: str
    is_variable: bool = False
    is_bold: bool = False


@dataclass(frozen=True)
class _Script:
    kind: str  # sub or sup
    content: "list[_Atom]"


_Atom = _Text | _Script | Element


def math(*nodes: Node) -> Element:
    return tag("m:oMath", *_built([atom for node in nodes for atom in _atoms(node)]))


def is_math(node: Node) -> bool:
    """Whether the node needs Office Math. Ordinary runs can hold subscripts, but not these."""
    return node.has_class("fraction") or node.has_class("root")


def _atoms(node: Node) -> Iterator[_Atom]:
    if node.has_class("fraction"):
        above, below = (_centered(_built(_inside(part))) for part in node.elements)
        yield tag("m:f", tag("m:num", *above), tag("m:den", *below))
    elif node.has_class("root"):
        yield _root(_built(_inside(node)))
    elif node.tag in ("sub", "sup"):
        yield _Script(node.tag, _inside(node))
    else:
        yield from _inside(node)


def _inside(node: Node) -> list[_Atom]:
    atoms: list[_Atom] = []
    for child in node.children:
        if isinstance(child, Node):
            atoms += _atoms(child)
        else:
            tokens = _TOKEN.findall(re.sub(r"[ \t\r\n]+", " ", child))
            atoms += (_Text(token, node.tag == "i", node.is_bold) for token in tokens)
    return atoms


def _centered(part: list[Element]) -> list[Element]:
    """LibreOffice sets a fraction's part to the left if it starts with plain text."""
    if part and part[0].tag == qn("m:r") and _NUMERIC.fullmatch(part[0][-1].text):
        part[0][0][:] = [tag("m:sty", val="p")]
    return part


def _root(content: Sequence[Element]) -> Element:
    square = tag("m:radPr", tag("m:degHide", val=1))
    return tag("m:rad", square, tag("m:deg"), tag("m:e", *content))


def _text(atom: _Atom) -> str:
    return atom.text if isinstance(atom, _Text) else ""


def _built(atoms: list[_Atom]) -> list[Element]:
    """Groups parentheses under a power or a root, so that it applies to all of their content."""
    row: list[_Atom] = []
    opened = []
    for atom, after in pairwise([*atoms, _Text("")]):
        row.append(atom)
        if _text(atom) == "(":
            opened.append(len(row) - 1)
        elif _text(atom) == ")" and opened:
            start = opened.pop()
            if start and _text(row[start - 1]) == "√":
                row[start - 1 :] = [_root(_scripted(row[start + 1 : -1]))]
            elif isinstance(after, _Script):
                row[start:] = [tag("m:d", tag("m:e", *_scripted(row[start + 1 : -1])))]
    return _scripted(row)


def _scripted(atoms: list[_Atom]) -> list[Element]:
    row: list[_Atom] = []
    for index, atom in enumerate(atoms):
        if not isinstance(atom, _Script):
            row.append(atom)
            continue
        script = tag(f"m:{atom.kind}", *_built(atom.content))
        before = atoms[index - 1]
        if index and atom.kind == "sup" and isinstance(before, _Script) and before.kind == "sub":
            subscripted: Element = row.pop()
            row.append(tag("m:sSubSup", *subscripted, script))
        else:
            base = tag("m:e", *_runs([row.pop() if row else _Text("\u200b")]))
            row.append(tag(f"m:s{atom.kind.title()}", base, script))
    return _runs(row)


def _runs(atoms: list[_Atom]) -> list[Element]:
    """Word spaces the operators itself. Numbers and units are upright text, kept whole."""
    row: list[_Atom] = []
    for index, atom in enumerate(atoms):
        beside = {_text(each) for each in atoms[max(0, index - 1) : index + 2]}
        if _text(atom).isspace() and beside & _OPERATORS:
            continue
        if row and _is_upright(atom) and _is_upright(row[-1], like=atom):
            row[-1] = _Text(_text(row[-1]) + _text(atom), is_bold=_is_bold(atom))
        else:
            row.append(atom)
    return [_run(atom) if isinstance(atom, _Text) else atom for atom in row]


def _is_bold(atom: _Atom) -> bool:
    return isinstance(atom, _Text) and atom.is_bold


def _is_upright(atom: _Atom, like: _Atom | None = None) -> bool:
    if like is not None and _is_bold(like) != _is_bold(atom):
        return False
    return isinstance(atom, _Text) and not atom.is_variable and atom.text not in _OPERATORS


def _run(atom: _Text) -> Element:
    font = tag("w:rFonts", ascii="Cambria Math", hAnsi="Cambria Math")
    return tag(
        "m:r",
        tag("m:rPr", tag("m:nor")) if _is_upright(atom) else None,
        tag("w:rPr", font, tag("w:b") if atom.is_bold else None),
        tag("m:t", atom.text),
    )
