"""Puts the three earlier kinds of history into the log, in order of time.

An earlier change held a station's inputs and its site's together, and knew the site only by its
name. So the changes are replayed, to tell a site's own changes from its stations'.
"""

import heapq
from dataclasses import dataclass, field
from datetime import timedelta
from operator import itemgetter
from uuid import uuid4

from django.conf import settings
from django.db import migrations
from django.utils import timezone

from stations.transactions import chunks

SITE_COLUMNS = (
    *("street", "city", "county", "state", "latitude", "longitude", "datum"),
    *("ground_elevation_m", "survey", "survey_mw_cm2", "places"),
)
NOT_IN_1_0_0 = {
    **{"survey_mw_cm2": None, "places": "", "roof_height_m": None},
    **{"tracking": False, "off_axis_rule": "20_db", "units": "metric"},
}
ONE_SAVE = timedelta(minutes=10)  # the longest that it can have taken


@dataclass
class PastSite:
    id: int  # negative, unless it turns out to be a site of today
    values: dict = field(default_factory=dict)
    members: set = field(default_factory=set)
    former_members: set = field(default_factory=set)
    last: dict = field(default_factory=dict)  # its latest event
    unheard: set = field(default_factory=set)  # members whose own copy of that is still to come


def event(action, before, after, **columns):
    return {"action": action, "before": before, "after": after, "group": uuid4()} | columns


def all_become(site, name, change, changes):
    """Whether the save that this change is of gives each of the site's stations that site name."""
    later = changes.filter(pk__gte=change["id"], at__lt=change["at"] + ONE_SAVE)
    following = (later.filter(station=pk).values_list("inputs__site", "by") for pk in site.members)
    return all(each.first() == (name, change["by"]) for each in following)


def is_renamed(site, change, changes, sites, today):
    """Otherwise the station moved. Either way its own history reads the same."""
    old, new = site.values["site"], change["inputs"]["site"]
    if sites.get(old) is not site:  # the second half of an exchange of names
        return True
    if (holder := sites.get(new)) and holder.members:
        return all_become(holder, old, change, changes) and all_become(site, new, change, changes)
    if holder and change["station_id"] in holder.former_members:  # back to where it was
        return False
    # If the old name is in use today, that is by a site which was left, or by a younger one.
    was_left = old in today and (new not in today or today[old]["id"] < today[new]["id"])
    return not was_left and all_become(site, new, change, changes)


def input_events(changes, sites, today):
    stations, previous, grouped, count = {}, {}, set(), 0
    for change in changes.values().iterator():
        pk, own = change["station_id"], NOT_IN_1_0_0 | change["inputs"]
        name, made = own["site"], {key: change[key] for key in ("at", "by", "source")}
        values = {"site": name} | {key: own.pop(key) for key in SITE_COLUMNS}
        # An import or a bulk edit gave all its rows one time, and each station one row.
        if made != previous or made["source"] not in ("import", "bulk edit") or pk in grouped:
            previous, group, grouped = made, uuid4(), set()
        grouped.add(pk)
        left, before = stations.get(pk, (None, {}))
        if left and left.values["site"] != name and is_renamed(left, change, changes, sites, today):
            if sites.get(left.values["site"]) is left:
                del sites[left.values["site"]]
            sites[name] = left
        elif name not in sites:
            count += 1
            sites[name] = PastSite(-count)
        site, made = sites[name], made | {"group": group}
        if site.values != values:
            action = "changed" if site.values else "created"
            site.last = event(action, site.values, values, site_id=site.id, **made)
            site.values, site.unheard = values, set(site.members)
            yield site.last
        elif pk in site.unheard and site.last["by"] == made["by"]:
            made["group"] = site.last["group"]
        site.unheard.discard(pk)
        if left is site:
            before = before | {"site": name}
        elif left:
            left.members.remove(pk)
            left.former_members.add(pk)
        if left is not site or before != own:
            action = "changed" if before else "created"
            yield event(action, before, own, station_id=pk, site_id=site.id, **made)
        site.members.add(pk)
        stations[pk] = site, own


def content_events(changes):
    latest = {}
    columns = ("content__station", "content__site", "values", "at", "by", "source")
    for station, site, values, at, by, source in changes.values_list(*columns).iterator():
        before, latest[station, site] = latest.get((station, site), {}), values
        made = {"at": at, "by": by, "source": source}
        yield event("content", before, values, station_id=station, site_id=site, **made)


def review_events(revisions):
    found = []
    for action, at, by in (
        ("issued", "issued_at", "issued_by"),
        (None, "decision__at", "decision__by"),
        ("withdrawn", "decision__withdrawal__at", "decision__withdrawal__by"),
    ):
        rows = revisions.values_list("pk", "station", "site", "decision__state", at, by)
        for pk, station, site, state, when, who in rows.filter(**{f"{at}__isnull": False}):
            about = {"revision_id": pk, "station_id": station, "site_id": site}
            found.append(event(action or state, {}, {}, at=when, by=who, **about))
    return sorted(found, key=itemgetter("at"))


def fill_the_log(apps, schema_editor):
    def table(name):
        return apps.get_model(name).objects.using(schema_editor.connection.alias).order_by("pk")

    log, sites = table("stations.Event"), {}
    accounts = {each.username: each for each in table(settings.AUTH_USER_MODEL)}
    today = {
        each.pop("name"): each
        for each in table("stations.Site").values("id", "name", *SITE_COLUMNS)
    }

    def add(events):
        for each in events:
            # An account that is younger than the event only has the same name.
            if (account := accounts.get(each["by"])) and account.date_joined <= each["at"]:
                each["account_id"] = account.pk
        log.bulk_create(log.model(**each) for each in events)

    kinds = (
        input_events(table("stations.Change"), sites, today),
        content_events(table("reports.ContentChange")),
        review_events(table("reports.Revision")),
    )
    for events in chunks(heapq.merge(*kinds, key=itemgetter("at"))):
        add(events)
    for name, stored in today.items():
        pk, past = stored.pop("id"), sites.get(name, PastSite(0))
        log.filter(site_id=past.id).update(site_id=pk)
        # Only its stations kept a site's history. The next save must not get the credit for this.
        if not past.members and past.values != (values := {"site": name} | stored):
            made = {"at": timezone.now(), "by": "", "source": "upgrade"}
            action = "changed" if past.values else "created"
            add([event(action, past.values, values, site_id=pk, **made)])


class Migration(migrations.Migration):
    dependencies = [
        ("reports", "0005_selection"),
        ("stations", "0012_event"),
        ("auth", "0012_alter_user_first_name_max_length"),
    ]

    operations = [migrations.RunPython(fill_the_log), migrations.DeleteModel("ContentChange")]
