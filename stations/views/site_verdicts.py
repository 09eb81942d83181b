"""Verdicts for a page of sites. None is stored, so each is worked out from the stations'."""

from dataclasses import dataclass, replace
from typing import Self

from django.core.cache import cache

from stations.exposure import METHOD_VERSION, calculate_site
from stations.forms.filters import ACTIVE
from stations.inputs.geojson import places_of
from stations.models import Station, Study
from stations.studied import site_fingerprint

# Adding up a site takes a search, so one page does only this much that is not in the cache.
STATIONS_PER_PAGE = 150
_CACHE_SECONDS = 24 * 3600


@dataclass(frozen=True)
class SiteVerdict:
    fingerprint: str
    compliant: bool | None  # None until the stations are added up
    conditions: tuple[str, ...] = ()
    roof_keep_out_m: float = 0.0  # the farthest, of the site or of a station

    @property
    def cache_key(self) -> str:
        return f"site-verdict-{METHOD_VERSION}-{self.fingerprint}"

    def added_up(self, studies: list[Study]) -> Self:
        stations = [study.result for study in studies]
        values = studies[0].record.values
        site = calculate_site(stations, values["survey"], places_of(values["places"]))
        roofs = (roof["uncontrolled"] for each in stations if (roof := each.roof_keep_out_m))
        return replace(
            self,
            compliant=site.compliant,
            conditions=site.conditions,
            roof_keep_out_m=max([site.site_roof_keep_out_m, *roofs]),
        )


def site_verdicts(site_ids: list[int]) -> dict[int, SiteVerdict]:
    """A site without a station that is not retired has none."""
    parts: dict[int, list[str]] = {}
    drafts = set()
    active = Station.objects.filter(ACTIVE, site__in=site_ids)
    columns = ("site", "name", "study__fingerprint", "study__compliant")
    for pk, name, fingerprint, compliant in active.values_list(*columns):
        parts.setdefault(pk, []).append(fingerprint or name)
        if not compliant:
            drafts.add(pk)

    verdicts, room = {}, STATIONS_PER_PAGE
    wanted: dict[int, list[Study]] = {}
    for pk in (pk for pk in site_ids if pk in parts):
        verdict = SiteVerdict(site_fingerprint(parts[pk]), False if pk in drafts else None)
        verdicts[pk] = cache.get(verdict.cache_key, verdict)
        if verdicts[pk].compliant is None and len(parts[pk]) <= room:
            wanted[pk], room = [], room - len(parts[pk])

    for station in active.filter(site__in=wanted, study__isnull=False).select_related("study"):
        wanted[station.site_id].append(station.study)
    for pk, studies in wanted.items():
        # Someone may have saved between the two queries.
        if site_fingerprint(study.fingerprint for study in studies) == verdicts[pk].fingerprint:
            verdicts[pk] = verdicts[pk].added_up(studies)
            cache.set(verdicts[pk].cache_key, verdicts[pk], _CACHE_SECONDS)
    return verdicts
