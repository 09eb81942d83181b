"""The tables. Django finds them here, and so do programs."""

from .events import Event
from .filings import Filing
from .inventory import Band, Site, Station
from .sheets import ColumnChoice, Upload
from .spellings import Spellings
from .studies import MethodChange, SiteVerdict, Study
from .surroundings import Backdrop, Layer
from .trash import Trashed

__all__ = [
    "Backdrop",
    "Band",
    "ColumnChoice",
    "Event",
    "Filing",
    "Layer",
    "MethodChange",
    "Site",
    "SiteVerdict",
    "Spellings",
    "Station",
    "Study",
    "Trashed",
    "Upload",
]
