"""Appends the attachments to a rendered exhibit, each under a bookmark."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Attachment:
    letter: str
    title: str
    pages: int
    data: bytes


def user_unit(page: Any) -> float:
    """Points to one unit of the page's coordinates."""
    unit = page.user_unit
    return float(unit) if isinstance(unit, int | float) and unit > 0 else 1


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

    from .footers import add_with_footer

    first, name = len(writer.pages), f"Attachment {attachment.letter}"
    for number, page in enumerate(PdfReader(io.BytesIO(attachment.data)).pages, 1):
        footer = f"{name}, page {number} of {attachment.pages}"
        footer = f"Revision {revision}, {footer}" if revision else footer
        add_with_footer(writer, page, footer, user_unit(page))
    writer.add_outline_item(title=f"{name}: {attachment.title}", page_number=first)
