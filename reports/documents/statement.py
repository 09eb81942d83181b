"""The one-page statement of compliance, for an application that keeps the study on file."""

import io
from dataclasses import dataclass, replace

from reports.firm.presentation import presentation_of
from stations.exposure.antenna.measures import MEASURES
from stations.studied import StudiedSite, Subject

from .exhibits import document_html
from .pdf.render import render_pdf

NAME = "Statement of RF Exposure Compliance"
MAX_LISTED = 12  # antennas, which the table of a site has room for
_SIZES = ("", "small", "smaller")


def statement_html(subject: Subject, size: str = "") -> str:
    if not subject.compliant:
        raise ValueError("A draft has no statement of compliance.")
    own = replace(presentation_of(subject), content={})
    context = {"document_name": NAME, "is_statement": True, "size": size, "most": MAX_LISTED}
    return document_html("reports/documents/statement.html", subject, own=own, **context)


def statement_pdf(subject: Subject) -> bytes:
    """In smaller type if need be. No condition is left out, so a large site's can run on."""
    from pypdf import PdfReader

    for size in _SIZES:
        pdf = render_pdf(statement_html(subject, size))
        if len(PdfReader(io.BytesIO(pdf)).pages) != 2:
            break
    return pdf


@dataclass(frozen=True)
class Measures:
    names: tuple[str, ...]
    is_planned: bool


def measures_by_antenna(site: StudiedSite) -> list[tuple[Measures, list[int]]]:
    """Antennas with the same measures share a line."""
    numbers: dict[Measures, list[int]] = {}
    for number, station in enumerate(site.stations, 1):
        if names := tuple(MEASURES[code] for code in station.result.measures):
            measures = Measures(names, station.values["status"] == "planned")
            numbers.setdefault(measures, []).append(number)
    return list(numbers.items())
