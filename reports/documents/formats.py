"""The exhibit's file formats. For a large site, each is made in a separate process."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from django.urls import reverse

from stations.studied import Subject

from .exhibits import exhibit_docx, exhibit_html, exhibit_pdf
from .render_process import made


@dataclass(frozen=True)
class Format:
    make: Callable[[Subject], bytes]  # through render_process.made()
    content_type: str
    route: str  # its name, after "station-" or "site-"
    action: str


def made_pdf(subject: Subject, **context: object) -> bytes:
    """Renders it now, and stores nothing."""
    return made(exhibit_pdf, subject, **context)


def _html(subject: Subject, **context: object) -> bytes:
    return exhibit_html(subject, **context).encode()


def web_page(subject: Subject) -> bytes:
    back_url, pdf_url = (reverse(subject.kind + n, args=[subject.pk]) for n in ("", "-exhibit"))
    return made(_html, subject, back_url=back_url, pdf_url=pdf_url)


_WORD = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
FORMATS = {
    "pdf": Format(made_pdf, "application/pdf", "exhibit", "Download site exhibit (PDF)"),
    "docx": Format(
        partial(made, exhibit_docx), _WORD, "exhibit-word", "Download site exhibit (Word)"
    ),
    "html": Format(web_page, "text/html", "exhibit-page", "Read online"),
}
