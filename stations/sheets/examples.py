"""Stations for a first look: five with the figures of studies on file, and four made-up sites."""

from importlib.resources import files

from stations.inputs.records import Record

from .reader import read_sheet

_MARKED = {
    "applicant": "Example applicant",
    "contact": "Example contact, 202-555-0100",
    "exhibit_label": "Example with sample measures, not for filing",
}


def example_records() -> list[Record]:
    sheet = read_sheet(files("stations.sheets").joinpath("examples.csv").read_bytes())
    return [Record.of({**e.record.values, **_MARKED}, e.record.bands) for e in sheet.entries]
