"""Editing a field of many stations, and retiring them.

The preview validates and calculates, and its studies are the ones that are stored.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import msgspec

from reports.review.models import State
from stations.display.headlines import headline, shifts
from stations.display.summaries import is_without_beams
from stations.exposure import METHOD_VERSION
from stations.forms.field_edit import FieldEdit
from stations.inputs.differences import differences
from stations.inputs.records import Json, Record
from stations.inputs.validation import describe
from stations.inputs.vocabulary import STATION_NAMES
from stations.models import Station, Study
from stations.saving.basis import Basis, OutdatedError
from stations.saving.rows import without_collection
from stations.saving.writer import study_columns
from stations.services import save_many
from stations.templatetags.verdicts import condition_names
from stations.transactions import chunks

from .models import Selection
from .plans import Plan, Row, stations_of, with_the_deleted

_RETIREMENT = FieldEdit({"status": "retired"})
_OVERTAKEN = {
    State.APPROVED.value: "Its approved revision will not have this change.",
    State.PENDING.value: "The revision that awaits review will not have this change.",
}


@dataclass(frozen=True)
class _Work:
    basis: Basis
    method_version: int
    # By station: the columns of its new study, or only `inputs` if it has no band.
    stations: dict[int, msgspec.Raw]


def plan_edit(selection: Selection) -> Plan:
    edit = _RETIREMENT if selection.action == "retire" else FieldEdit(**selection.options["edit"])
    sites = {
        name
        for ids in chunks(selection.ids)
        for name in Station.objects.filter(pk__in=ids).values_list("site__name", flat=True)
    }
    work, rows = _Work(Basis.of(sites), METHOD_VERSION, {}), []
    with without_collection():
        for station in stations_of(selection.ids):
            if station.site.name in sites:
                rows.append(_edited(station, edit, work))
            else:
                rows.append(Row.of(station).cannot("It has just been moved to another site."))
    return Plan(with_the_deleted(selection.ids, rows), msgspec.msgpack.encode(work))


def _edited(station: Station, edit: FieldEdit, work: _Work) -> Row:
    row, before, study = Row.of(station), station.record(), getattr(station, "study", None)
    row.fingerprint = study.fingerprint if study else before.fingerprint
    if edit.is_of_a_band and not any(map(edit.reaches, before.bands)):
        return row.needless(f"It has no {edit.band} band." if edit.band else "It has no band.")
    reading = edit.applied_to(before)
    if reading.errors:
        return row.cannot(" ".join(map(describe, reading.errors)))
    after = reading.record
    row.differences = differences(before.as_json(), after.as_json(), STATION_NAMES)
    if not row.differences:
        return row.needless("It is retired already." if edit is _RETIREMENT else "No change.")
    columns = study_columns(after) if after.bands else None
    if study and columns:
        _compare(row, study, columns)
    review = getattr(station, "review", None)
    if review and review.fingerprint == row.fingerprint and review.state in _OVERTAKEN:
        row.notes.append(_OVERTAKEN[review.state])
    ready = columns or {"inputs": after.as_json()}
    work.stations[station.pk] = msgspec.Raw(msgspec.msgpack.encode(ready))
    return row


def _compare(row: Row, study: Study, columns: Json) -> None:
    old, new = study.results, columns["results"]
    found = shifts(headline(study.compliant, old), headline(columns["compliant"], new))
    row.shifts = [replace(s, before=float(s.before), after=float(s.after)) for s in found]
    if study.category != columns["category"]:
        row.notes.append(f"Category {study.category} becomes {columns['category']}.")
    if added := [code for code in new["conditions"] if code not in old["conditions"]]:
        row.notes.append(f"New conditions: {condition_names(added, is_without_beams(new))}.")


def save_edit(selection: Selection, use_up: Callable[[], object]) -> None:
    work = msgspec.msgpack.decode(bytes(selection.work), type=_Work)
    if work.method_version != METHOD_VERSION:
        raise OutdatedError
    with without_collection():
        ready = {pk: msgspec.msgpack.decode(each) for pk, each in work.stations.items()}
        save_many(
            records=[(pk, Record.from_json(each["inputs"])) for pk, each in ready.items()],
            basis=work.basis,
            by=selection.user,
            source="bulk edit",
            with_write=use_up,
            calculated={each["fingerprint"]: each for each in ready.values() if "results" in each},
        )
