"""Editing a field of many stations, and retiring them.

The preview validates and calculates, and its studies are the ones that are stored.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter

import msgspec

from reports.review.models import State
from stations.display.headlines import headline, shifts
from stations.display.summaries import is_without_beams
from stations.exposure import METHOD_VERSION
from stations.exposure.station.standing import CHECKING
from stations.forms.field_edit import FieldEdit
from stations.inputs.differences import differences
from stations.inputs.records import Json, Record
from stations.inputs.validation import describe
from stations.inputs.vocabulary import STATION_NAMES
from stations.models import Site, Station
from stations.saving.basis import Basis, OutdatedError
from stations.saving.rows import without_collection
from stations.saving.writer import study_columns
from stations.services import save_many
from stations.studies import up_to_date
from stations.templatetags.verdicts import condition_names
from stations.transactions import chunks
from stations.trials import Changed, as_saved, together

from .models import Selection
from .plans import FOLLOWS, Plan, Row, with_the_deleted

_RETIREMENT = FieldEdit({"status": "retired"})
_SITES_AT_ONCE = 50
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
    work, chosen = _Work(Basis.of(sites), METHOD_VERSION, {}), set(selection.ids)
    rows: dict[int, Row] = {}
    with without_collection():
        for names in chunks(sorted(sites), _SITES_AT_ONCE):
            there = Station.objects.filter(site__name__in=names).select_related("review")
            stations = up_to_date(there.defer("study__inputs").order_by("site_id", "sort_key"))
            for site, members in groupby(stations, attrgetter("site")):
                rows |= _rows_at(site, list(members), chosen, edit, work)
    selected = [rows.pop(pk) for pk in selection.ids if pk in rows]
    listed = [*with_the_deleted(selection.ids, selected), *rows.values()]
    return Plan(listed, msgspec.msgpack.encode(work))


def _rows_at(
    site: Site, stations: list[Station], selected: set[int], edit: FieldEdit, work: _Work
) -> dict[int, Row]:
    """The preview's rows for a site's selected stations, and neighbors whose standing changes."""
    rows = {each.pk: Row.of(each) for each in stations if each.pk in selected}
    edited = ((s.pk, _edited(s, edit, rows[s.pk])) for s in stations if s.pk in selected)
    changed: Changed = {pk: record for pk, record in edited if record}
    if not changed:
        return rows
    before = {s.pk: s.study.standing for s in stations if hasattr(s, "study")}
    if CHECKING in before.values():
        now = together(as_saved(site, stations, site.values, {}))
        before = {pk: each.standing for pk, each in now.items() if pk}
    # A license's date changes no study, so the trial keeps the stored one.
    days = {s.pk: s.values["license_expires"] for s in stations if s.pk in changed}
    tried: Changed = {pk: changed[pk].expiring(day) for pk, day in days.items()}
    after = together(as_saved(site, stations, site.values, tried))
    for station in stations:
        subject, row = after.get(station.pk), rows.get(station.pk) or Row.of(station)
        if station.pk in changed:
            day = changed[station.pk].values["license_expires"]
            record = subject.record.expiring(day) if subject else changed[station.pk]
            columns = study_columns(record, subject.result) if subject else None
            _describe(row, station, record, columns)
            ready = columns or {"inputs": record.as_json()}
            work.stations[station.pk] = msgspec.Raw(msgspec.msgpack.encode(ready))
        if subject and before.get(station.pk, subject.standing) != subject.standing:
            row.standings = before[station.pk], subject.standing
            if station.pk not in selected:
                row.outcome, rows[station.pk] = FOLLOWS, row
    return rows


def _edited(station: Station, edit: FieldEdit, row: Row) -> Record | None:
    """The edited record, or None after giving the row the reason why there is none."""
    before = station.record()
    row.fingerprint = before.edit_tag
    if edit.is_of_a_band and not any(map(edit.reaches, before.bands)):
        row.needless(f"It has no {edit.band} band." if edit.band else "It has no band.")
    elif (reading := edit.applied_to(before)).errors:
        row.cannot(" ".join(map(describe, reading.errors)))
    elif (after := reading.record) == before:
        row.needless("It is retired already." if edit is _RETIREMENT else "No change.")
    else:
        return after
    return None


def _describe(row: Row, station: Station, after: Record, columns: Json | None) -> None:
    before, study = station.record(), getattr(station, "study", None)
    row.differences = differences(before.as_json(), after.as_json(), STATION_NAMES)
    if after.values["survey_lapsed"] and not before.values["survey_lapsed"]:
        row.warnings.append("The survey of its site will lapse.")
    if study and columns:
        old, new = study.results, columns["results"]
        row.shifts = shifts(headline(True, old), headline(True, new))
        if row.shifts and after.values["surroundings"]:
            row.notes.append("These keep-outs are for level ground. Terrain can lengthen them.")
        if study.category != columns["category"]:
            row.notes.append(f"Category {study.category} becomes {columns['category']}.")
        if added := [code for code in new["conditions"] if code not in old["conditions"]]:
            row.notes.append(f"New conditions: {condition_names(added, is_without_beams(new))}.")
    review = getattr(station, "review", None)
    if review and review.state in _OVERTAKEN and after.exhibited != before.exhibited:
        row.notes.append(_OVERTAKEN[review.state])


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
