"""What importing a sheet would do to the inventory, and doing it: all or nothing."""

from collections import defaultdict
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace

from django.core.exceptions import ValidationError
from django.utils import timezone

from stations.changes.log import Who
from stations.inputs.differences import Difference, differences, field_differences
from stations.inputs.parsers.base import quote
from stations.inputs.records import Record, Values, digest
from stations.inputs.vocabulary import SITE_NAMES, STATION_NAMES
from stations.listing import fold
from stations.models import Station
from stations.saving import lapses
from stations.saving.basis import Basis, OutdatedError
from stations.saving.sites import misfits_of, sites_like
from stations.saving.writer import Progress
from stations.services import save_many
from stations.transactions import CHUNK, chunks

from .cells import listed
from .options import ReadOptions
from .reader import Entry, Sheet, Stored, read_sheet

ATTEMPTS = 3  # to plan and apply, while others save at the sheet's sites


@dataclass(frozen=True)
class StationChange:
    pk: int
    record: Record
    differences: list[Difference]


@dataclass(frozen=True)
class SiteChange:
    name: str
    station_count: int
    differences: list[Difference]


@dataclass
class Plan:
    sheet: Sheet
    basis: Basis
    added: list[Record] = field(default_factory=list)
    changed: list[StationChange] = field(default_factory=list)
    unchanged: list[Record] = field(default_factory=list)
    new_sites: list[str] = field(default_factory=list)
    changed_sites: list[SiteChange] = field(default_factory=list)

    @property
    def has_work(self) -> bool:
        return bool(self.added or self.changed or self.changed_sites)

    @property
    def station_count(self) -> int:
        """At most this many are calculated."""
        at_changed_sites = sum(site.station_count for site in self.changed_sites)
        return len(self.added) + len(self.changed) + at_changed_sites

    @property
    def summary(self) -> str:
        added, changed, unchanged = len(self.added), len(self.changed), len(self.unchanged)
        return f"{added:,} added, {changed:,} changed, {unchanged:,} unchanged"

    @property
    def digest(self) -> str:
        """Tells whether the plan is still the one that was previewed."""
        changes = [(each.pk, each.differences) for each in self.changed]
        return digest([[record.key for record in self.added], repr([changes, self.changed_sites])])


def plan_import(content: bytes, options: ReadOptions | None = None) -> Plan:
    basis = Basis()

    def look_up(site_names: Collection[str]) -> Stored:
        nonlocal basis
        basis = Basis.of(site_names)
        return stored_at(site_names)

    sheet = read_sheet(content, look_up=look_up, options=options)
    plan = Plan(sheet, basis)
    _follow_changes(sheet)
    sites: dict[str, Entry] = {}
    for entry in sheet.entries:
        record = entry.record
        sites.setdefault(record.key[0], entry)
        if record.key not in sheet.stored.stations:
            plan.added.append(record)
            continue
        pk, stored = sheet.stored.stations[record.key]
        if found := differences(stored.as_json(), record.as_json(), STATION_NAMES):
            plan.changed.append(StationChange(pk, record, found))
        else:
            plan.unchanged.append(record)
    _plan_sites(plan, sites)
    _notice_old_dates(plan)
    known = {(site, fold(name)): name for site, name in sheet.stored.stations}
    for site, name in (record.key for record in plan.added):
        if (like := known.setdefault((site, fold(name)), name)) != name:
            sheet.table.notices.append(f"“{name}” would be a new station, separate from “{like}”.")
    return plan


def _follow_changes(sheet: Sheet) -> None:
    """Lapses surveys and typed dates as the writer will, so that the preview shows it."""
    stored, by_site = sheet.stored, defaultdict(list)
    for index, entry in enumerate(sheet.entries):
        by_site[entry.record.key[0]].append(index)
    for name, indexes in by_site.items():
        if (was := stored.sites.get(name)) is None:
            continue
        records = [sheet.entries[index].record for index in indexes]
        changes = (_change(stored, each) for each in records)
        values = records[0].site_values
        says = "survey_lapsed" in sheet.table.columns and values["survey_lapsed"]
        records = lapses.foreseen(was, values, changes, says=says or None)
        if records[0].values["survey_lapsed"] and (why := _why_lapsed(was, values)):
            sheet.table.notices.append(f"The survey of “{name}” {why}.")
        for index, record in zip(indexes, records, strict=True):
            sheet.entries[index] = replace(sheet.entries[index], record=record)


def _change(stored: Stored, record: Record) -> lapses.Change:
    """The stored and the new record. A new license date alone does not count as a change."""
    _, before = stored.stations.get(record.key, (0, None))
    return before and before.expiring(record.values["license_expires"]), record


def _why_lapsed(was: Values, given: Values) -> str:
    """Why the survey is lapsed after the import. Empty if the sheet's author expects that."""
    if given["survey_lapsed"]:
        is_new = given["survey_mw_cm2"] not in (None, was["survey_mw_cm2"])
        return "has a new level, but counts only once survey_lapsed is no" if is_new else ""
    if was["survey_lapsed"]:
        return "stays lapsed: an import cannot vouch for it"
    return "will lapse, since this changes the site"


def _notice_old_dates(plan: Plan) -> None:
    """Warns of past study dates: a sheet imported again may restore one that a change cleared."""
    stored, today = plan.sheet.stored.stations, str(timezone.localdate())
    undated = (c.record for c in plan.changed if not stored[c.record.key][1].values["study_date"])
    if names := [quote(r.key[1]) for r in undated if (r.values["study_date"] or today) < today]:
        plan.sheet.table.notices.append(
            f"The sheet gives {listed(names)} a study date in the past, in place of the day of the "
            "last change. If that is the date of an earlier study, clear it in the sheet."
        )


def stored_at(site_names: Collection[str]) -> Stored:
    stored = Stored()
    for names in chunks(site_names):
        stored.sites |= {site.name: site.values for site in sites_like(names)}
        stations = Station.objects.filter(site__in=sites_like(names)).select_related("site")
        for station in stations.prefetch_related("bands").iterator(CHUNK):
            record = station.record()
            stored.stations[record.key] = station.pk, record
    return stored


def _plan_sites(plan: Plan, sites: dict[str, Entry]) -> None:
    sheet = plan.sheet
    in_sheet = {entry.record.key for entry in sheet.entries}
    neighbors: dict[str, list[Record]] = {}
    for _, record in sheet.stored.stations.values():
        neighbors.setdefault(record.key[0], []).append(record)

    for name, entry in sites.items():
        values = entry.record.site_values
        if name not in sheet.stored.sites:
            plan.new_sites.append(name)
        elif found := field_differences(sheet.stored.sites[name], values, SITE_NAMES):
            plan.changed_sites.append(SiteChange(name, len(neighbors.get(name, ())), found))
            for other in (each for each in neighbors.get(name, ()) if each.key not in in_sheet):
                for message in misfits_of(other, values):
                    sheet.errors.append(sheet.table.problem(entry.rows[0], "site", message))


def apply_import(
    plan: Plan,
    *,
    by: Who,
    progress: Progress = lambda done, total: None,
    with_write: Callable[[], object] = lambda: None,
) -> None:
    """Raises OutdatedError, and stores nothing, if the sheet's sites changed since the plan."""
    assert not plan.sheet.errors
    changed_sites = {site.name for site in plan.changed_sites}
    stored = plan.sheet.stored.stations
    records: list[tuple[int | None, Record]] = [
        *((None, record) for record in plan.added),
        *((each.pk, each.record) for each in plan.changed),
        *((stored[each.key][0], each) for each in plan.unchanged if each.key[0] in changed_sites),
    ]
    try:
        save_many(
            records=records,
            basis=plan.basis,
            by=by,
            source="import",
            progress=progress,
            with_write=with_write,
        )
    except ValidationError:
        if plan.basis.holds():
            raise
        raise OutdatedError from None  # a station that the plan did not see
