"""The verdicts of sites as a whole, for lists.

Adding a site up takes a search, which a station's save must not wait for. So it is done when a list
first needs it, and stored under the site's fingerprint and the method version.
"""

from collections.abc import Collection
from contextlib import suppress
from itertools import groupby
from operator import attrgetter

from django.db import DatabaseError
from django.db.models import QuerySet

from .exposure import METHOD_VERSION
from .exposure.rules.limits import UNCONTROLLED
from .jobs import running
from .jobs.models import Job
from .models import Site, SiteVerdict, Station
from .studied import StudiedSite, site_fingerprint
from .transactions import upsert, writing

STATIONS_PER_PAGE = 150  # what a request adds up itself. Each further site is a job.


def _active(site_ids: Collection[int]) -> QuerySet[Station]:
    return Station.objects.filter(site__in=site_ids).exclude(status="retired")


def _verdict(pk: int, fingerprint: str, compliant: bool | None) -> SiteVerdict:
    return SiteVerdict(
        site_id=pk, fingerprint=fingerprint, method_version=METHOD_VERSION, compliant=compliant
    )


def _added_up(site: StudiedSite) -> SiteVerdict:
    assert site.pk
    verdict = _verdict(site.pk, site.fingerprint, site.compliant)
    roofs = (roof[UNCONTROLLED] for s in site.stations if (roof := s.result.roof_keep_out_m))
    verdict.conditions = list(site.result.conditions)
    verdict.roof_keep_out_m = max([site.result.site_roof_keep_out_m, *roofs])
    return verdict


def _store(verdicts: list[SiteVerdict]) -> None:
    columns = [each.name for each in SiteVerdict._meta.fields if not each.primary_key]
    left = Site.objects.only("pk").in_bulk([each.pk for each in verdicts])
    upsert(SiteVerdict, [each for each in verdicts if each.pk in left], columns)


def _add_up_site(job: Job) -> None:
    running.report(job, "Adding up its stations", 1)
    sites = map(StudiedSite.from_site, Site.objects.filter(pk=job.subject_id))
    verdicts = [_added_up(site) for site in sites if site.stations]
    with writing():
        running.finish(job)
        _store(verdicts)


SUMS = running.Kind(_add_up_site)


def site_verdicts(site_ids: list[int]) -> dict[int, SiteVerdict]:
    """`compliant` is None while a site is being added up. One with no active station has none."""
    parts: dict[int, list[str]] = {}
    drafts = set()
    columns = ("site", "name", "study__fingerprint", "study__compliant")
    for pk, name, fingerprint, compliant in _active(site_ids).values_list(*columns):
        parts.setdefault(pk, []).append(fingerprint or name)
        if not compliant:
            drafts.add(pk)

    stored = SiteVerdict.objects.filter(method_version=METHOD_VERSION).in_bulk(site_ids)
    asked = set(running.standing("sums").values_list("subject_id", flat=True))
    verdicts, now, later, room = {}, [], [], STATIONS_PER_PAGE
    for pk in (pk for pk in site_ids if pk in parts):
        verdicts[pk] = _verdict(pk, site_fingerprint(parts[pk]), False if pk in drafts else None)
        if pk in drafts:
            continue
        if (known := stored.get(pk)) and known.fingerprint == verdicts[pk].fingerprint:
            verdicts[pk] = known
        elif len(parts[pk]) <= room:
            now.append(pk)
            room -= len(parts[pk])
        elif pk not in asked:
            later.append(pk)

    # Someone may have saved between the two readings.
    fresh = [each for each in _add_up(now) if each.fingerprint == verdicts[each.pk].fingerprint]
    if fresh or later:
        # The list is still of use during an import, or with the disk full.
        with suppress(DatabaseError), writing(wait=False):
            _store(fresh)
            for pk in later:
                is_short = len(parts[pk]) <= STATIONS_PER_PAGE
                running.start("sums", pk, queue=running.SHORT if is_short else running.LONG)
    return verdicts | {each.pk: each for each in fresh}


def _add_up(site_ids: list[int]) -> list[SiteVerdict]:
    stations = _active(site_ids).select_related("site", "study").order_by("site_id", "sort_key")
    sites = (StudiedSite.of(*each) for each in groupby(stations, attrgetter("site")))
    return [_added_up(site) for site in sites if site.stations]
