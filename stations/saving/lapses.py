"""When a change makes a site's survey lapse or clears a typed study date, in saves and previews."""

from collections.abc import Iterable

from django.utils import timezone

from stations.exposure.surveys import outdates_survey
from stations.inputs.geojson import places_of
from stations.inputs.records import Record, Values
from stations.inputs.vocabulary import SiteValues

# A station as it was and as it is to be. None if it was not at this site.
Change = tuple[Record | None, Record]


def foreseen(
    before: Values | None, after: SiteValues, changes: Iterable[Change], *, says: bool | None
) -> list[Record]:
    """For a preview: each station as the writer will store it, at its site with these values."""
    changes = [(old, new.at_site(after)) for old, new in changes]
    site: SiteValues = {**after, "survey_lapsed": has_lapsed(before, after, changes, says=says)}
    pairs = ((old, new.at_site(site)) for old, new in changes)
    return [
        redated(new, old.values["study_date"]) if old and old != new else new for old, new in pairs
    ]


def has_lapsed(
    before: Values | None, after: Values, changes: Iterable[Change], *, says: bool | None
) -> bool:
    """The site's `survey_lapsed` after a save. `says` is the value that the save sets, or None."""
    level = after["survey_mw_cm2"]
    if level is None or before is None:
        return bool(after["survey_lapsed"])
    if says:
        return True
    if level != before["survey_mw_cm2"]:
        return False
    is_vouched_for = says is False
    if before["survey_lapsed"] and not is_vouched_for:
        return True
    return _layout(before) != _layout(after) or any(_outdates(*each) for each in changes)


def said_by(before: Values | None, after: Values) -> bool | None:
    """The value to which a save changes `survey_lapsed`, or None if it leaves that alone."""
    is_changed = before is None or before["survey_lapsed"] != after["survey_lapsed"]
    return bool(after["survey_lapsed"]) if is_changed else None


def _layout(site: Values) -> object:
    fences = [place.corners for place in places_of(site["places"]) if place.kind == "fence"]
    return site["latitude"], site["longitude"], fences


def _outdates(before: Record | None, after: Record) -> bool:
    if not after.is_in_sums:
        return False
    if before is None or not before.is_in_sums:
        return True
    before = before.at_site(after.site_values)
    return before != after and outdates_survey(before.as_input(), after.as_input())


def redated(record: Record, typed_before: str | None) -> Record:
    """Clears the past study date of a record whose inputs change, unless this save typed it."""
    typed = record.values["study_date"]
    if typed and typed == typed_before and typed < str(timezone.localdate()):
        return Record({**record.values, "study_date": None}, record.bands)
    return record
