"""Brings a station or site back from the trash, by a plan that its page shows first."""

from dataclasses import dataclass, field

from stations.changes import log
from stations.changes.log import Author
from stations.exposure.antenna.refusals import Refusal
from stations.inputs.records import Record
from stations.inputs.validation import describe, record_refusals
from stations.models import Site, Station, Trashed
from stations.signals import created

from . import effects, lapses
from .sites import name_refusals, named_site
from .snapshots import Snapshot
from .writer import prepare, store

# The site that a plan ends at.
OWN = "own"  # the station's, which is still there
JOINED = "joined"  # another, which has taken the name of the station's
TRASHED = "trashed"  # from its own snapshot
REMOVED = "removed"  # from its stations' newest snapshot, since it was removed for good
APART = "apart"  # a new one from the station's snapshot, since the station no longer fits


@dataclass
class Plan:
    item: Trashed
    site_is: str
    site: Snapshot  # whose rows are not put back if the site is OWN or JOINED
    taken: list[Trashed]  # out of the trash
    station: Snapshot | None = None

    # What prevents the restore. A refusal of the field `name` or `site` is cured by a new name.
    refusals: list[Refusal] = field(default_factory=list)
    namesake: Site | None = None  # the other site that has the site's name
    unfit_for: Site | None = None
    misfits: list[str] = field(default_factory=list)

    # The consequences of restoring.
    faults: list[str] = field(default_factory=list)  # it has no study until these are corrected
    lapses_survey: bool = False
    is_redated: bool = False

    @property
    def site_is_there(self) -> bool:
        return self.site_is in (OWN, JOINED)

    @property
    def lost(self) -> list[str]:
        """The names of linked rows, such as a letterhead, that were deleted since."""
        names = (item.links[key] for item in self.taken for key in item.broken_links)
        return list(dict.fromkeys(names))


def _only(site: Site) -> Snapshot:
    return Snapshot(site, site, [], [])


def plan_for(item: Trashed, *, name: str = "", site_name: str = "", join: bool = False) -> Plan:
    """`name` and `site_name` rename it. `join` puts a station at the site that took the name."""
    snapshot = Snapshot.of(item)
    if item.kind == "site":
        plan = Plan(item, TRASHED, snapshot, [item])
    else:
        plan = _to_a_site(item, join=join)
        _add_station(plan, snapshot, name or item.name, site_name)
    if not plan.site_is_there:
        site = plan.site.own
        site.name = site_name or site.name
        plan.refusals += name_refusals(site.name, Site())
        plan.namesake = None if plan.site_is == APART else named_site(site.name)
    if type(snapshot.own).objects.filter(pk=item.object_id).exists():
        plan.refusals = [Refusal("", f"It cannot be restored: another {item.kind} has its id.")]
    return plan


def _to_a_site(item: Trashed, *, join: bool) -> Plan:
    if site := Site.objects.filter(pk=item.site_id).first():
        return Plan(item, OWN, _only(site), [item])
    if trashed := Trashed.objects.filter(kind="site", object_id=item.site_id).first():
        plan = Plan(item, TRASHED, Snapshot.of(trashed), [item, trashed])
    else:
        # An older copy could lack a place that the site's other stations were judged by.
        newest = Trashed.objects.filter(kind="station", site_id=item.site_id).latest("pk")
        plan = Plan(item, REMOVED, _only(Snapshot.of(newest).site), [item])
    if join and (namesake := named_site(plan.site.own.name)):
        return Plan(item, JOINED, _only(namesake), [item])
    return plan


def _faults(record: Record) -> list[str]:
    return list(map(describe, record_refusals(record)))


def _add_station(plan: Plan, station: Snapshot, name: str, site_name: str) -> None:
    plan.station, before = station, station.record(station.site)
    station.own.name = name
    plan.faults = _faults(station.record(plan.site.own))
    # A station that was already invalid, as under a stricter release, is restored to be corrected.
    if plan.faults and not _faults(before):
        plan.unfit_for, plan.misfits, plan.faults = plan.site.own, plan.faults, []
        station.site.pk = None
        plan.site_is, plan.site, plan.taken = APART, _only(station.site), [plan.item]
    site = plan.site.own
    if plan.site_is_there and site.stations.filter(name=name).exists():
        message = f"“{site.name}” has another station of this name. Choose a different one."
        plan.refusals.append(Refusal("name", message))

    (after,) = lapses.foreseen(site.values, site.values, [(None, station.record(site))], says=None)
    plan.lapses_survey = after.values["survey_lapsed"] and not site.survey_lapsed
    # Clear a typed study date if the inputs have changed, as a save would have.
    is_changed = after != before or bool(site_name)
    if is_changed and lapses.redated(after, before.values["study_date"]) != after:
        plan.is_redated, station.own.study_date = True, None


def carry_out(plan: Plan, author: Author) -> Site | Station:
    """Make the plan and call this inside one writing()."""
    Trashed.objects.filter(pk__in=[each.pk for each in plan.taken]).delete()
    site: Site = plan.site.own
    if not plan.site_is_there:
        # Store the site first, so that adding the station can make its survey lapse.
        plan.site.put_back()
        with prepare(author=author, site_ids=[site.pk]) as prepared:
            store(prepared)
        if plan.site_is != TRASHED:
            created.send(Station, station_ids=[], site_ids=[site.pk], author=author)
    if plan.station is None:
        return site
    station: Station = plan.station.own
    station.site = site
    plan.station.put_back()
    with prepare(
        author=author, station_ids=[station.pk], invalid={} if plan.faults else None
    ) as prepared:
        store(prepared)
    if plan.faults:  # the writer logs no invalid station
        after = log.own_inputs(station.record())
        log.log(author, log.CREATED, station, site_id=site.pk, after=after)
    if plan.is_redated:
        effects.current().redated.append(station.name)
    return station
