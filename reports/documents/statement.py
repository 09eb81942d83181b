"""The one-page statement of compliance, for an application that keeps the study on file."""

from dataclasses import replace
from itertools import count

from reports.firm.presentation import presentation_of
from stations.exposure.antenna.measures import MEASURES
from stations.studied import StudiedSite, Subject

from .exhibits import document_html
from .pdf.render import Layout, render_pdf

NAME = "Statement of RF Exposure Compliance"
_SHRINKS_TO = 0.92  # of its size, at each try


def statement_html(subject: Subject) -> str:
    if not subject.compliant:
        raise ValueError("A draft has no statement of compliance.")
    own = replace(presentation_of(subject), content={})
    context = {"document_name": NAME, "is_statement": True}
    return document_html("reports/documents/statement.html", subject, own=own, **context)


def _shrunk(zoom: float) -> Layout:
    """A larger page that is printed at letter size, so that pictures shrink with the type."""
    page = f"size: {8.5 / zoom}in {11 / zoom}in; margin: {0.6 / zoom}in {0.75 / zoom}in"
    return Layout(f"@page {{ {page} }}", zoom)


def statement_pdf(subject: Subject) -> bytes:
    layouts = (_shrunk(_SHRINKS_TO**step) for step in count())
    return render_pdf(statement_html(subject), layouts=layouts, fits=lambda pages: len(pages) == 1)


def antennas_by_measure(site: StudiedSite) -> list[tuple[tuple[int, ...], list[str]]]:
    """Measures that the same antennas take share a line, so that the lines are few."""
    names: dict[tuple[int, ...], list[str]] = {}
    for code, name in MEASURES.items():
        numbers = (n for n, each in enumerate(site.stations, 1) if code in each.result.measures)
        names.setdefault(tuple(numbers), []).append(name.lower())
    return [(numbers, each) for numbers, each in names.items() if numbers]
