"""From a study to a document: its HTML, its PDF, its Word file and its file's name."""

import re
from typing import Any

from django.template.loader import render_to_string

from reports.firm.binding import with_attachments
from reports.firm.page_pictures import page_pictures
from reports.firm.presentation import Presentation, presentation_of
from stations.display.formatting import in_units
from stations.exposure.rules.citations import CITATIONS
from stations.listing import fold
from stations.studied import StudiedStation, Subject

from .pdf.render import Layout, render_pdf
from .signs import signs_for
from .wording import title_of, wording_of

# A line must not break inside "47 CFR 1.1310".
_CITATIONS = {key: text.replace("47 CFR ", "47\u00a0CFR\u00a0") for key, text in CITATIONS.items()}

MOST_LISTED = 12  # of a site's antennas or call signs, where there is no room for all
BODY_PAGES = 3

# Matches SVGs, titles and tags, to skip them, and as `term` a unit that must not be broken.
_UNBREAKABLE = re.compile(r"<(svg|title)\b.*?</\1>|<[^>]*>|(?P<term>&nbsp;m?W/c?m²)", re.DOTALL)
_BLOCK = r"</?(?:table|thead|tbody|tr|th|td|caption|p|ul|li|div|h\d|section|fig\w+|br)\b[^>]*>"
_SPACE_AT_A_BLOCK = re.compile(f" ?({_BLOCK}) ?")
# The layouts to try until the body fits: each part on its own page, then run on, then tighter.
# If none fits, as with long texts of the firm's, the last restores the normal line spacing.
_RUN_ON = ".page { margin-top: 11pt; break-before: auto }"
_CLOSER = "html { line-height: 1.13 } table { break-inside: auto; line-height: 1 }"
_LAYOUTS = (Layout(), Layout(_RUN_ON), Layout(_RUN_ON + _CLOSER), Layout(_RUN_ON))


def _tidied(html: str) -> str:
    """Strips whitespace, which would cost a tenth of the render time, and keeps units unbroken."""
    html = _SPACE_AT_A_BLOCK.sub(r"\1", re.sub(r"[ \t\r\n]+", " ", html))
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
    words, stations = wording_of(subject), subject.antennas
    context |= {"cite": _CITATIONS, "most_listed": MOST_LISTED, "words": words}
    context |= {"title": title_of(subject), "subject": subject, "stations": stations}
    context["installations"] = {w.installation: w for w in map(wording_of, stations)}.values()
    context["site_result"] = subject.result if subject.kind == "site" else None
    context["shares_site"] = len(stations) > 1 or subject.site_result is not None
    # A document keeps to one order of units, so a site has feet first if all its stations do.
    with in_units("us" if all(each.values["units"] == "us" for each in stations) else "metric"):
        return _tidied(render_to_string(template, context))


def _has_a_short_body(pages: list[Any]) -> bool:
    return any("appendix" in page.anchors for page in pages[: BODY_PAGES + 1])


def exhibit_pdf(subject: Subject, own: Presentation | None = None) -> bytes:
    own = own or presentation_of(subject, files=True)
    layouts = _LAYOUTS if isinstance(subject, StudiedStation) else _LAYOUTS[:1]
    pdf = render_pdf(exhibit_html(subject, own=own), layouts=layouts, fits=_has_a_short_body)
    return with_attachments(pdf, own.attachments, own.revision)


def exhibit_docx(subject: Subject, own: Presentation | None = None) -> bytes:
    from .word.document import render_docx  # its libraries are slow to import

    own = own or presentation_of(subject, files=True)
    named = dict.fromkeys(each.values["prepared_by"] for each in subject.antennas)
    pages = [(each, page_pictures(each)) for each in own.attachments]
    return render_docx(
        exhibit_html(subject, own=own, attached_pages=pages),
        author=own.preparer.name if own.preparer else "; ".join(filter(None, named)),
        is_draft=not subject.compliant,
    )


def signs_pdf(subject: StudiedStation) -> bytes:
    signs = signs_for(subject.result, subject.site_result)
    context = {"cite": _CITATIONS, "subject": subject, "signs": signs}
    context |= {"words": wording_of(subject), "title": title_of(subject)}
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
