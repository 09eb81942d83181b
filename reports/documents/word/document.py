"""The Word file: its styles, its page, its running head and its properties."""

import io
from datetime import UTC, datetime
from pathlib import Path

from docx.document import Document
from docx.opc.constants import CONTENT_TYPE, RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml.ns import nsdecls
from docx.oxml.parser import parse_xml
from docx.package import Package
from docx.parts.document import DocumentPart
from docx.parts.numbering import NumberingPart
from docx.parts.settings import SettingsPart
from docx.parts.styles import StylesPart
from docx.shared import Inches

from .blocks import Frame, Writer
from .markup import Element, field, paragraph, run, tab, tag
from .source import Node, parse

_WIDTH_PT = 504  # between the margins, as are the tab stops in styles.xml
_LONGEST_PROPERTY = 255
_PARTS = (
    ("styles", StylesPart, CONTENT_TYPE.WML_STYLES, RELATIONSHIP_TYPE.STYLES),
    ("numbering", NumberingPart, CONTENT_TYPE.WML_NUMBERING, RELATIONSHIP_TYPE.NUMBERING),
    ("settings", SettingsPart, CONTENT_TYPE.WML_SETTINGS, RELATIONSHIP_TYPE.SETTINGS),
)


def render_docx(html: str, *, author: str = "", is_draft: bool = False) -> bytes:
    page, document = parse(html), _blank()
    writer = Writer(document.part)
    body: Element = document.element.body
    body[:0] = writer.flow(next(page.find("body")), Frame(_WIDTH_PT))
    _lay_out(document, next((title.attributes for title in page.find("h1")), {}))
    _describe(document, page, author, is_draft)
    if writer.has_contents:
        settings: Element = document.settings.element
        settings[-1].addprevious(tag("w:updateFields", val="true"))
    file = io.BytesIO()
    document.save(file)
    return file.getvalue()


def _blank() -> Document:
    """python-docx's own blank brings 160 styles, a thumbnail and Word 2010's compatibility mode."""
    package = Package()
    namespaces = nsdecls("w", "m", "r", "wp", "a", "pic")
    root = parse_xml(f"<w:document {namespaces}><w:body><w:sectPr/></w:body></w:document>")
    main = DocumentPart(
        PackURI("/word/document.xml"), CONTENT_TYPE.WML_DOCUMENT_MAIN, root, package
    )
    package.relate_to(main, RELATIONSHIP_TYPE.OFFICE_DOCUMENT)
    for name, kind, content_type, relationship in _PARTS:
        content = parse_xml(Path(__file__).with_name(f"{name}.xml").read_bytes())
        part = kind(PackURI(f"/word/{name}.xml"), content_type, content, package)
        main.relate_to(part, relationship)
    return Document(main.element, main)


def _lay_out(document: Document, running: dict[str, str]) -> None:
    section = document.sections[0]
    section.page_width, section.page_height = Inches(8.5), Inches(11)
    section.left_margin = section.right_margin = Inches(0.75)
    section.top_margin, section.bottom_margin = Inches(0.7), Inches(0.65)
    section.header_distance = section.footer_distance = Inches(0.35)
    section.gutter = Inches(0)
    section.different_first_page_header_footer = True
    head, kind, day = (running.get(f"data-{name}", "") for name in ("head", "kind", "day"))
    _set(section.header.part, paragraph("Header", run(head), tab(), run(kind)))
    _set(section.first_page_header.part, paragraph("Header"))
    for footer in (section.footer, section.first_page_footer):
        pages = run("Page "), *field("PAGE", "1"), run(" of "), *field("NUMPAGES", "1")
        _set(footer.part, paragraph("Footer", run(day), tab(), *pages))


def _set(part: Element, content: Element) -> None:
    part.element[:] = [content]


def _describe(document: Document, page: Node, author: str, is_draft: bool) -> None:
    named = {m.attributes.get("name"): m.attributes.get("content", "") for m in page.find("meta")}
    properties = document.core_properties
    properties.title = next((title.text for title in page.find("title")), "")[:_LONGEST_PROPERTY]
    properties.author = (author or named.get("author", ""))[:_LONGEST_PROPERTY]
    properties.last_modified_by = named.get("generator", "")
    properties.language = page.attributes.get("lang", "")
    properties.created = properties.modified = datetime.now(UTC)
    if is_draft:
        properties.content_status = "Draft"
