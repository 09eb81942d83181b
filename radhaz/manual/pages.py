"""The manual's Markdown as HTML. Only the pages that docs/index.md links to are served."""

import re
from dataclasses import dataclass, field
from functools import cache

from django.conf import settings
from django.templatetags.static import static
from django.utils.html import escape
from markdown_it import MarkdownIt
from markdown_it.tree import SyntaxTreeNode

from .topics import INDEX, topic_url

_MARKDOWN = MarkdownIt("commonmark", {"html": False, "typographer": True})
_MARKDOWN.enable(["table", "smartquotes"])
_LINK_TO_PAGE = re.compile(r"([a-z-]+)\.md(#.*)?")


@dataclass
class Passage:
    """What a link or a search can lead to: a heading with its text, or a table's row."""

    anchor: str
    title: str
    tag: str
    lines: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Page:
    name: str
    html: str
    passages: list[Passage]

    @property
    def title(self) -> str:
        return self.passages[0].title

    @property
    def url(self) -> str:
        return topic_url(self.name)

    @property
    def headings(self) -> list[Passage]:
        return [each for each in self.passages if each.tag == "h2"]


@cache
def contents() -> dict[str, list[Page]]:
    """The pages under each heading of the index."""
    groups: dict[str, list[Page]] = {}
    for node in SyntaxTreeNode(_MARKDOWN.parse(_source(INDEX))).walk(include_self=False):
        if node.tag == "h2":
            group = groups[_text(node)] = []
        elif groups and (link := _LINK_TO_PAGE.fullmatch(str(node.attrs.get("href", "")))):
            group.append(_page(link[1]))
    return groups


@cache
def pages() -> dict[str, Page]:
    listed = (page for group in contents().values() for page in group)
    return {page.name: page for page in (_page(INDEX), *listed)}


def _source(name: str) -> str:
    return (settings.MANUAL_FOLDER / f"{name}.md").read_text(encoding="utf-8")


def _page(name: str) -> Page:
    tokens = _MARKDOWN.parse(_source(name))
    tree = SyntaxTreeNode(tokens)
    passages = _passages(tree)
    for node in tree.walk(include_self=False):
        _adapt(node)
    html = _MARKDOWN.renderer.render(tokens, _MARKDOWN.options, {})
    # A wide table scrolls in a box of its own, which the keyboard must be able to reach.
    box = f'<div class="table-responsive" tabindex="0" role="group" aria-label="{escape(name)}">'
    html = html.replace("<table>", f'{box}<table class="table">')
    html = html.replace("</table>", "</table></div>").replace("<pre>", '<pre tabindex="0">')
    return Page(name, html.replace("<th>", '<th scope="col">'), passages)


def _passages(tree: SyntaxTreeNode) -> list[Passage]:
    """Also gives each its id: a heading's as GitHub makes it, and a row's from its code."""
    passages: list[Passage] = []
    for block in tree.children:
        if block.type == "heading":
            title = _text(block)
            anchor = re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-")
            block.attrs["id"] = anchor
            passages.append(section := Passage(anchor, title, block.tag))
            continue
        for node in block.children[-1].children if block.type == "table" else [block]:
            code = _code_of(node)
            if code and all(code != each.anchor for each in passages):
                node.attrs["id"] = code
                passages.append(Passage(code, code, node.tag, [_text(node)]))
            else:
                section.lines.append(_text(node))
    return passages


def _code_of(row: SyntaxTreeNode) -> str:
    """The name that a table's row explains, if its first cell holds one as code."""
    cell = row.children[0].walk() if row.type == "tr" else ()
    codes = (node.content for node in cell if node.type == "code_inline")
    return next((code for code in codes if re.fullmatch(r"\w+", code)), "")


def _text(node: SyntaxTreeNode) -> str:
    if node.type in ("text", "code_inline", "fence"):
        return node.content
    if node.type == "image":
        return ""
    texts = [_text(child) for child in node.children]
    between = " · " if node.type == "tr" else "" if node.type == "inline" else " "
    return between.join(texts) or " "


def _adapt(node: SyntaxTreeNode) -> None:
    """Points a link or a picture, written for the repository, at this server."""
    href = str(node.attrs.get("href", ""))
    if node.type == "image":
        node.attrs["src"] = static(f"manual/{node.attrs['src']}")
    elif link := _LINK_TO_PAGE.fullmatch(href):
        node.attrs["href"] = topic_url(link[1] + (link[2] or ""))
    elif href.startswith("samples/"):
        node.attrs.update(href=static(f"manual/{href}"), download="")
