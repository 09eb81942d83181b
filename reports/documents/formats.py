"""The forms that an exhibit takes. Each is made apart from the caller if its site is large."""

from collections.abc import Callable
from dataclasses import dataclass

from django.urls import reverse

from stations.studied import StudiedSite

from .exhibits import Subject, exhibit_docx, exhibit_html, exhibit_pdf
from .render_process import made


@dataclass(frozen=True)
class Format:
    make: Callable[[Subject], bytes]  # through render_process.made()
    route: str  # that of a site
    action: str


def made_pdf(subject: Subject, **context: object) -> bytes:
    """Renders it now, and stores nothing."""
    return made(exhibit_pdf, subject, **context)


def _html(subject: Subject, **context: object) -> bytes:
    return exhibit_html(subject, **context).encode()


def web_page(subject: Subject) -> bytes:
    kind = "site" if isinstance(subject, StudiedSite) else "station"
    back_url, pdf_url = (reverse(name, args=[subject.pk]) for name in (kind, f"{kind}-exhibit"))
    return made(_html, subject, back_url=back_url, pdf_url=pdf_url)


def word_file(subject: Subject) -> bytes:
    return made(exhibit_docx, subject)


FORMATS = {
    "pdf": Format(made_pdf, "site-exhibit", "Download site exhibit (PDF)"),
    "docx": Format(word_file, "site-exhibit-word", "Download site exhibit (Word)"),
    "html": Format(web_page, "site-exhibit-page", "Read online"),
}
