"""A value that is read for a box of the form, and where it stands in the text."""

from dataclasses import dataclass
from typing import Any

from stations.inputs.parsers.base import Context, ParseError
from stations.inputs.vocabulary import FIELDS


@dataclass(frozen=True)
class Found:
    text: str  # for its box
    words: str  # with its unit
    start: int  # in the exhibit's text
    end: int
    line: int  # from 1


def value_of(name: str, text: str, context: Context) -> Any:
    try:
        return FIELDS[name].read(text, context)[0]
    except ParseError:
        return None
