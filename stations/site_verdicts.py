"""The verdicts of sites as a whole, for lists.

Adding a site up takes a search, which a station's save must not wait for. So it is done when a list
first needs it, and stored under the site's fingerprint and the method version.
"""

from collections.abc import Collection
from contextlib import suppress
from datetime import timedelta

from django.db import DatabaseError
from django.db.models import QuerySet
from django.utils import timezone
from django_tasks import task

from .exposure import METHOD_VERSION
from .exposure.rules.limits import UNCONTROLLED
from .models import Site, SiteVerdict, Station
from .studied import StudiedSite, StudiedStation, site_fingerprint
from .transactions import upsert, writing

STATIONS_PER_PAGE = 150  # what a request adds up itself. A worker does the rest.
_ASK_AGAIN_AFTER = timedelta(minutes=10)


def _active(site_ids: Collection[int]) -> QuerySet[Station]:
    return Station.objects.filter(site__in=site_ids).exclude(status="retired")


def _verdict(pk: int, fingerprint: str, compliant: bool | None) -> SiteVerdict:
    return SiteVerdict(
        site_id=pk, fingerprint=fingerprint, method_version=METHOD_VERSION, compliant=compliant
    )


def _added_up(pk: int, site: StudiedSite) -> SiteVerdict:
    verdict = _verdict(pk, site.fingerprint, site.compliant)
    roofs = (roof[UNCONTROLLED] for s in site.stations if (roof := s.result.roof_keep_out_m))
    verdict.conditions = list(site.result.conditions)
    verdict.roof_keep_out_m = max([site.result.site_roof_keep_out_m, *roofs])
    return verdict


def _store(verdicts: list[SiteVerdict]) -> None:
    columns = [each.name for each in SiteVerdict._meta.fields if not each.primary_key]
    with writing():
        left = Site.objects.only("pk").in_bulk([each.pk for each in verdicts])
        upsert(SiteVerdict, [each for each in verdicts if each.pk in left], columns)


@task(queue_name="long")
def add_up_sites(site_ids: list[int]) -> None:
    for site in Site.objects.filter(pk__in=site_ids):
        if (studied := StudiedSite.from_site(site)).stations:
            _store([_added_up(site.pk, studied)])


def site_verdicts(site_ids: list[int]) -> dict[int, SiteVerdict]:
    """A site without a station that is not retired has none."""
    parts: dict[int, list[str]] = {}
    drafts = set()
    columns = ("site", "name", "study__fingerprint", "study__compliant")
    for pk, name, fingerprint, compliant in _active(site_ids).values_list(*columns):
        parts.setdefault(pk, []).append(fingerprint or name)
        if not compliant:
            drafts.add(pk)

    stored = SiteVerdict.objects.filter(method_version=METHOD_VERSION).in_bulk(site_ids)
    verdicts, now, later, room = {}, [], [], STATIONS_PER_PAGE
    for pk in (pk for pk in site_ids if pk in parts):
        verdicts[pk] = _verdict(pk, site_fingerprint(parts[pk]), False if pk in drafts else None)
        known = stored.get(pk)
        if known and known.fingerprint != verdicts[pk].fingerprint:
            known = None
        if pk in drafts:
            continue
        if known and known.compliant is not None:
            verdicts[pk] = known
        elif len(parts[pk]) <= room:
            now.append(pk)
            room -= len(parts[pk])
        elif not known or timezone.now() - known.at > _ASK_AGAIN_AFTER:
            later.append(pk)

    # Someone may have saved between the two readings.
    fresh = [each for each in _add_up(now) if each.fingerprint == verdicts[each.pk].fingerprint]
    if fresh or later:
        # The list is still of use during an import, or with the disk full.
        with suppress(DatabaseError), writing(wait=False):
            _store([*fresh, *(verdicts[pk] for pk in later)])
            if later:
                add_up_sites.enqueue(later)
    return verdicts | {each.pk: each for each in fresh}


def _add_up(site_ids: list[int]) -> list[SiteVerdict]:
    groups: dict[int, list[StudiedStation]] = {}
    studied = _active(site_ids).filter(study__isnull=False).select_related("site", "study")
    for station in studied.order_by("sort_key"):
        groups.setdefault(station.site_id, []).append(StudiedStation.from_study(station.study))
    return [
        _added_up(pk, StudiedSite(group[0].record.site_values, tuple(group)))
        for pk, group in groups.items()
    ]
