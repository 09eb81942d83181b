"""An attachment's pages as pictures, for a document that cannot hold a PDF."""

import io
from contextlib import closing
from typing import Any

from stations.audit.old_exhibits.pdf_text import PDFIUM

from .binding import Attachment, user_unit
from .pictures import CSS_PIXELS_PER_INCH, Box, Picture, png_or_jpeg

PAGE: Box = (7.0, 8.6)
_DOTS_PER_INCH = 150
_POINTS_PER_INCH = 72


def page_pictures(attachment: Attachment) -> list[Picture]:
    """Each page as a viewer shows it, at its own size or shrunk to fit PAGE."""
    from pypdf import PdfReader
    from pypdfium2 import PdfDocument

    # PDFium does not read a page's UserUnit.
    units = [user_unit(page) for page in PdfReader(io.BytesIO(attachment.data)).pages]
    pictures = []
    for index, unit in enumerate(units):
        # An open document keeps what its pages have loaded, so each page opens it anew.
        with PDFIUM, closing(PdfDocument(attachment.data)) as document:
            pictures.append(_picture(document[index], unit))
    return pictures


def _picture(page: Any, unit: float) -> Picture:
    width, height = page.get_size()
    inches_per_unit = min(unit / _POINTS_PER_INCH, PAGE[0] / width, PAGE[1] / height)
    with closing(page.render(scale=inches_per_unit * _DOTS_PER_INCH)) as bitmap:
        data = png_or_jpeg(bitmap.to_pil())
    # Round down so that it fits. The 1e-6 keeps float error from dropping a whole pixel.
    pixels = (int(side * inches_per_unit * CSS_PIXELS_PER_INCH + 1e-6) for side in (width, height))
    return Picture(data, *(max(1, each) for each in pixels))
