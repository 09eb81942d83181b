"""Who changed a station, and from what to what."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from stations.inputs.differences import Difference, differences
from stations.inputs.records import Record
from stations.models import Change, Station


@dataclass(frozen=True)
class Entry:
    change: Change
    differences: list[Difference]
    is_first: bool


@dataclass(frozen=True)
class Since:
    """What was saved since a form was opened."""

    original: Record | None
    latest: Change | None
    differences: list[Difference]


def entries(changes: Sequence[Change], older: Change | None) -> list[Entry]:
    """`changes` run from the newest, and `older` is the one that comes after them."""
    return [
        Entry(
            change,
            differences(before.inputs, change.inputs) if before else _first(change),
            not before,
        )
        for change, before in zip(changes, [*changes[1:], older], strict=False)
    ]


def _first(change: Change) -> list[Difference]:
    """A new station never had the defaults: a Yagi was no reflector before."""
    return [replace(each, before="") for each in differences({}, change.inputs)]


def changes_since(station: Station, fingerprint: str) -> Since | None:
    current = station.record()
    if fingerprint == current.fingerprint:
        return None
    seen = (
        station.changes.filter(fingerprint=fingerprint).first() if fingerprint.isalnum() else None
    )
    if seen is None:
        return Since(None, station.changes.first(), [])
    found = differences(seen.inputs, current.as_json())
    return Since(Record.from_json(seen.inputs), station.changes.first(), found)
