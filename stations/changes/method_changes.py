"""Notes where a new version of the method moved a station's verdict or keep-out.

A note ends when an edit changes those results, when a new revision of the station is issued, or
when an engineer dismisses it. Other edits, such as one of the address, leave it in place.
"""

from collections.abc import Collection, Mapping
from typing import NamedTuple

import msgspec
from django.db.models import F

from stations.display.headlines import headline, shifts
from stations.exposure import METHOD_VERSION, calculate
from stations.exposure.antenna.refusals import RefusedError
from stations.exposure.station.standing import CHECKING
from stations.inputs.records import Json
from stations.models import MethodChange, Study
from stations.transactions import CHUNK, chunks

from .history import record_at

_UNSETTLED = "unsettled"  # in a note's `after`, until its site's verdict on the station is known


class Fresh(NamedTuple):
    """What matters here of a study that is about to be stored."""

    fingerprint: str
    headline: Json


def note_method_changes(studies: Mapping[int, Fresh], dropped: Collection[int]) -> None:
    """Call it before the fresh studies take the place of the stored ones."""
    notes = MethodChange.objects.in_bulk([*studies, *dropped])
    MethodChange.objects.filter(pk__in=notes).delete()
    for old in Study.objects.filter(pk__in=studies).exclude(method_version=METHOD_VERSION):
        # A note that nobody has dealt with still starts from the figures that people last saw.
        note = notes.pop(old.pk, None) or MethodChange(
            station_id=old.pk,
            from_version=old.method_version,
            before=headline(old.compliant, old.results),
        )
        if after := _by_this_method(old, studies[old.pk]):
            note.to_version, note.after = METHOD_VERSION, after
            if old.fingerprint == studies[old.pk].fingerprint:
                note.after = after | {_UNSETTLED: True}
            notes[old.pk] = note
    MethodChange.objects.bulk_create(
        note
        for pk, note in notes.items()
        if pk in studies
        and all(shift.is_verdict for shift in shifts(note.after, studies[pk].headline))
    )


def follow_verdicts(site_ids: Collection[int]) -> None:
    """Call it when standings at these sites are settled, which is later than their studies are."""
    notes = MethodChange.objects.filter(station__site__in=site_ids)
    settled = notes.exclude(station__study__standing=CHECKING)
    kept, ended = [], []
    for note in settled.annotate(complies=F("station__study__compliant")):
        if note.after.pop(_UNSETTLED, False):
            note.after["compliant"] = note.complies
            kept.append(note)
        if not note.shifts or note.after["compliant"] != note.complies:
            ended.append(note.pk)
    MethodChange.objects.bulk_update([each for each in kept if each.shifts], ["after"], CHUNK)
    for ids in chunks(ended):
        MethodChange.objects.filter(pk__in=ids).delete()


def _by_this_method(old: Study, fresh: Fresh) -> Json | None:
    """Recalculates the old study's inputs, so that later edits are not blamed on the method."""
    if old.fingerprint == fresh.fingerprint:
        return fresh.headline
    try:
        result = calculate((record_at(old.pk, old.fingerprint) or old.record).as_input())
    except RefusedError:
        return None
    return headline(result.compliant, msgspec.to_builtins(result))


def end_method_change(station_id: int) -> None:
    MethodChange.objects.filter(pk=station_id).delete()
