"""Appends the attachments to a rendered exhibit, each under a bookmark."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

_FONT = "/RadHazFooter"
_INSET_PT = 13


@dataclass(frozen=True)
class Attachment:
    letter: str
    title: str
    pages: int
    data: bytes


def with_attachments(pdf: bytes, attachments: Sequence[Attachment], revision: int | None) -> bytes:
    if not attachments:
        return pdf
    from pypdf import PdfReader, PdfWriter

    exhibit = PdfReader(io.BytesIO(pdf))
    # The XMP metadata claims PDF/A and PDF/UA, which the appended pages need not meet.
    # The title is in the document information too.
    exhibit.root_object.pop("/Metadata", None)
    writer = PdfWriter(clone_from=exhibit, keep_initial_header=True)
    for attachment in attachments:
        append(writer, attachment, revision)
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()


def append(writer: Any, attachment: Attachment, revision: int | None) -> None:
    from pypdf import PdfReader

    first, name = len(writer.pages), f"Attachment {attachment.letter}"
    for number, page in enumerate(PdfReader(io.BytesIO(attachment.data)).pages, 1):
        footer = f"{name}, page {number} of {attachment.pages}"
        footer = f"Revision {revision}, {footer}" if revision else footer
        _add_footer(writer, writer.add_page(page), footer)
    writer.add_outline_item(title=f"{name}: {attachment.title}", page_number=first)


def _add_footer(writer: Any, page: Any, text: str) -> None:
    """Wraps the page's content unread: merge_page() would parse all of a large drawing."""
    from pypdf.generic import ArrayObject, DecodedStreamObject, DictionaryObject, NameObject

    def stream(content: str) -> Any:
        made = DecodedStreamObject()
        made.set_data(content.encode("ascii"))
        return writer._add_object(made)

    def part(parent: Any, key: str) -> Any:
        if key not in parent or not isinstance(parent[key], dict):
            parent[NameObject(key)] = DictionaryObject()
        return parent[key]

    font = {"/Type": "/Font", "/Subtype": "/Type1", "/BaseFont": "/Helvetica"}
    part(part(page, "/Resources"), "/Font")[NameObject(_FONT)] = DictionaryObject(
        {NameObject(key): NameObject(value) for key, value in font.items()}
    )
    own = []
    if "/Contents" in page:
        contents = page["/Contents"]
        own = contents if isinstance(contents, list) else [page.raw_get("/Contents")]
    footer = (
        f"\nQ q {_upright(page)} cm 0.2 g BT {_FONT} 7.5 Tf "
        f"{2 * _INSET_PT} {_INSET_PT} Td ({text}) Tj ET Q"
    )
    page[NameObject("/Contents")] = ArrayObject([stream("q\n"), *own, stream(footer)])


def _upright(page: Any) -> str:
    """The matrix that puts the origin at the corner which is shown at the bottom left."""
    box = page.cropbox
    (left, right), (bottom, top) = sorted((box.left, box.right)), sorted((box.bottom, box.top))
    matrix = {
        90: (0, 1, -1, 0, right, bottom),
        180: (-1, 0, 0, -1, right, top),
        270: (0, -1, 1, 0, left, top),
    }.get(page.rotation % 360, (1, 0, 0, 1, left, bottom))
    return " ".join(f"{float(each):.2f}" for each in matrix)
