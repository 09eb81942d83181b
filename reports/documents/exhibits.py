"""From a study to a document: its HTML, its PDF, its Word file and its file's name."""

import re
from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import mark_safe

from reports.firm.binding import with_attachments
from reports.firm.presentation import Presentation, presentation_of
from stations.display.formatting import in_units
from stations.exposure.rules.citations import CITATIONS
from stations.listing import fold
from stations.studied import StudiedStation, Subject

from .pdf.render import render_pdf
from .signs import signs_for

# A line must not break inside "47 CFR 1.1310".
_CITATIONS = {
    key: mark_safe(
        re.sub(r"(47 CFR )?[0-9]+\.[0-9]+(\(\w\))*", r'<span class="tight">\g<0></span>', text)
    )
    for key, text in CITATIONS.items()
}

# Markup and figures, which are passed over, or a term that a line must not break inside.
_UNBREAKABLE = re.compile(
    r"<(svg|title)\b.*?</\1>|<[^>]*>"
    r"|(?P<term>\b[Kk]eep-outs?\b|\bFCC 96-326|\b97-01\b|&nbsp;m?W/c?m²)",
    re.DOTALL,
)


def _unbroken(html: str) -> str:
    """A no-break hyphen would do it too, but a search for "keep-out" would then find nothing."""
    return _UNBREAKABLE.sub(
        lambda found: f'<span class="tight">{found[0]}</span>' if found["term"] else found[0], html
    )


def exhibit_html(subject: Subject, **context: Any) -> str:
    """The context of the web page adds `back_url` and `pdf_url`.

    `own` is the Presentation to show, and is read from the database unless it is given.
    """
    if "own" not in context:
        context["own"] = presentation_of(subject, files=True)
    return document_html(f"reports/documents/{subject.kind}.html", subject, **context)


def document_html(template: str, subject: Subject, **context: Any) -> str:
    context |= {"cite": _CITATIONS, "title": subject.title, "subject": subject}
    context["stations"] = stations = subject.antennas
    context["site_result"] = subject.result if subject.kind == "site" else None
    context["shares_site"] = len(stations) > 1 or subject.site_result is not None
    # A document keeps to one order of units, so a site has feet first if all its stations do.
    with in_units("us" if all(each.values["units"] == "us" for each in stations) else "metric"):
        return _unbroken(render_to_string(template, context))


def exhibit_pdf(subject: Subject, own: Presentation | None = None) -> bytes:
    own = own or presentation_of(subject, files=True)
    pdf = render_pdf(exhibit_html(subject, own=own))
    return with_attachments(pdf, own.attachments, own.revision)


def exhibit_docx(subject: Subject, own: Presentation | None = None) -> bytes:
    from .word.document import render_docx  # its libraries are slow to import

    own = own or presentation_of(subject, files=True)
    named = dict.fromkeys(each.values["prepared_by"] for each in subject.antennas)
    return render_docx(
        exhibit_html(subject, own=own, is_word=True),
        author=own.preparer.name if own.preparer else "; ".join(filter(None, named)),
        is_draft=not subject.compliant,
    )


def signs_pdf(subject: StudiedStation) -> bytes:
    signs = signs_for(subject.result, subject.site_result)
    context = {"cite": _CITATIONS, "subject": subject, "signs": signs}
    return render_pdf(render_to_string("reports/documents/signs.html", context), "signs.css")


def slug(text: str) -> str:
    """Safe in a header, an archive and on any file system."""
    return "-".join(re.findall(r"[a-z0-9]+(?:\.[0-9]+)?", fold(text)))[:45].strip("-.")


def file_name(
    subject: Subject, ending: str = "", kind: str = "radhaz", file_format: str = "pdf"
) -> str:
    name = subject.values["name"] if isinstance(subject, StudiedStation) else ""
    parts = [kind, slug(subject.values["site"]), slug(name), ending]
    if not subject.compliant:
        parts.append("draft")
    return "-".join(filter(None, parts)) + f".{file_format}"


class UniqueNames:
    """Different stations can have the same file name. The later ones get a number."""

    def __init__(self) -> None:
        self._counts: dict[str, int] = {}

    def __call__(self, name: str) -> str:
        self._counts[name] = count = self._counts.get(name, 0) + 1
        # No slug holds an underscore, so the numbered name cannot be another station's own.
        stem, _, file_format = name.rpartition(".")
        return name if count == 1 else f"{stem}_{count}.{file_format}"
