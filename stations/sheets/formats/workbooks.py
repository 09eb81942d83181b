"""Which of a workbook's tabs holds the stations."""

from itertools import islice

from stations.inputs.parsers.base import quote
from stations.sheets.cells import (
    HEADER_WITHIN_ROWS,
    MAX_ROWS,
    FileError,
    Grid,
    Tab,
    limited,
    listed,
    too_many_rows,
)
from stations.sheets.layouts.layout import Survey, survey
from stations.sheets.meanings.headings import Headings

from .packages import Package

_OF_THE_TEMPLATE = ("Example", "Help")


def read_workbook(content: bytes, headings: Headings, chosen: str) -> Grid:
    try:
        return _read(_tabs(content), headings, chosen)
    except FileError:
        raise
    except Exception:  # a damaged part can raise nearly anything
        raise FileError(
            "This workbook is damaged, has a password, or is not an .xlsx, .xls or .ods file. "
            "Save it again as .xlsx or CSV, without a password."
        ) from None


def _tabs(content: bytes) -> list[Tab]:
    # Each format's library is imported only for a file of that format.
    if not content.startswith(b"PK"):
        from . import xls

        return xls.tabs(content)
    package = Package(content)
    if "content.xml" in package:
        from . import ods

        return ods.tabs(package)
    from . import xlsx

    return xlsx.tabs(package)


def _read(tabs: list[Tab], headings: Headings, chosen: str) -> Grid:
    if not tabs:
        raise FileError("The file is empty.")
    names = tuple(tab.name for tab in tabs)
    if chosen:
        tabs = [tab for tab in tabs if tab.name.casefold() == chosen.casefold()]
        if not tabs:
            shown = listed([quote(name) for name in names])
            raise FileError(f"The workbook has no tab {quote(chosen)}. It has {shown}.")
    found = [(tab, survey(list(islice(tab.rows(), HEADER_WITHIN_ROWS)), headings)) for tab in tabs]
    tables = [each for each in found if each[1].fields >= 2]
    tables = [each for each in tables if each[0].name not in _OF_THE_TEMPLATE] or tables
    tab, seen = max(tables or found, key=lambda each: _merit(*each))
    if _too_long(tab, seen):
        raise too_many_rows()
    notices = tuple(
        f"Only the worksheet “{tab.name}” was read, not “{other.name}”. Choose that tab to read it."
        for other, _ in tables
        if other is not tab
    )
    rows = limited(tab.rows())
    return Grid(rows, "", notices, tab.merges(), tab.name, names, unseen=tab.unseen)


def _merit(tab: Tab, seen: Survey) -> tuple[bool, ...]:
    """Of equals, the first tab wins."""
    return seen.plain or seen.complete, seen.has_rows, not _too_long(tab, seen)


def _too_long(tab: Tab, seen: Survey) -> bool:
    return tab.count() - seen.header_end > MAX_ROWS
