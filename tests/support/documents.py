import html
import io
import re

from pypdf import PdfReader


def pdf_pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def text_of(page):
    """The words of an HTML page, or of a response."""
    markup = page if isinstance(page, str) else page.content.decode()
    markup = re.sub(r"</?(b|i|span|sub|sup|a)\b[^>]*>", "", markup)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", markup)).split())
