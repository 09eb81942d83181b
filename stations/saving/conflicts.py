"""The one check that nobody else has saved since a form was opened."""

from dataclasses import dataclass

from stations.changes.history import history_of
from stations.inputs.differences import Difference, differences
from stations.inputs.records import Record, digest
from stations.models import Event, Site, Station
from stations.transactions import is_writing

from .standings import active


def is_outdated(seen: object, *stored: object) -> bool:
    """Whether what the user saw matches none of the stored values. Call it under the write lock."""
    if not is_writing.get():
        raise RuntimeError("Check inside writing(), or a save can come between check and write.")
    return seen not in stored


@dataclass(frozen=True)
class Since:
    """What was saved since a form was opened."""

    original: Record | None
    latest: Event | None
    differences: list[Difference]


def changes_since(station: Station, edit_tag: str) -> Since | None:
    current = station.record()
    if not is_outdated(edit_tag, current.edit_tag):
        return None
    entries = [each for each in history_of(station.pk) if each.is_of_inputs]
    records = (Record.from_json(each.after) for each in entries)
    original = next((record for record in records if record.edit_tag == edit_tag), None)
    found = differences(original.as_json(), current.as_json()) if original else []
    return Since(original, entries[0].event if entries else None, found)


def to_vouch_for(site: Site) -> str:
    """A digest of the antennas at a site with a lapsed survey, or else empty.

    A form posts it back, so that nobody vouches for antennas that they have not seen.
    """
    if not (site.pk and site.survey_lapsed):
        return ""
    return digest(sorted(active([site.pk]).values_list("pk", "study__exposure_key")))
