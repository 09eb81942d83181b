"""Stations for a first look: five with the figures of studies on file, and four made-up sites."""

from collections.abc import Callable, Collection
from importlib.resources import files

from stations.inputs.records import Record

from .reader import Stored, read_sheet

_MARKED = {
    "applicant": "Example applicant",
    "contact": "Example contact, 202-555-0100",
    "exhibit_label": "Example with sample measures, not for filing",
}


def example_records(look_up: Callable[[Collection[str]], Stored] | None = None) -> list[Record]:
    content = files("stations.sheets").joinpath("examples.csv").read_bytes()
    sheet = read_sheet(content, look_up=look_up)
    return [Record.of({**e.record.values, **_MARKED}, e.record.bands) for e in sheet.entries]
