"""Keeps each study's standing true to its site, so that no list has to calculate.

A write marks the stations of a shared site as being checked, in its own transaction. Adding the
site up then settles them: at once for a small site, or else in a job, or when a page needs it.
"""

import logging
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from operator import attrgetter

import msgspec
from django.db import DatabaseError
from django.db.models import Count, F, Q, QuerySet

from stations.changes.method_changes import follow_verdicts
from stations.exposure import METHOD_VERSION, calculate_site
from stations.exposure.rules.limits import UNCONTROLLED
from stations.exposure.site.excesses import judged
from stations.exposure.site.sums import SiteResult
from stations.exposure.station.results import StationResult
from stations.exposure.station.standing import CHECKING, COMPLIES
from stations.inputs.geojson import places_of
from stations.inputs.records import site_fingerprint
from stations.inputs.surroundings import layers_of
from stations.jobs import running
from stations.jobs.models import Job
from stations.models import Site, SiteVerdict, Station, Study
from stations.transactions import chunks, upsert, writing

from . import effects
from .layers import surroundings_of

logger = logging.getLogger(__name__)

# The most stations to add up at once, at one site and in one save. Each takes 1 to 2 ms, and as
# long again for every ten places. is_quick() also weighs the surroundings, by their size.
QUICK_SITE, QUICK_SAVE = 40, 300


def active(site_ids: Iterable[int]) -> QuerySet[Station]:
    return Station.objects.filter(site__in=site_ids).exclude(status="retired")


def needs_sum(station_count: int, surroundings: str) -> bool:
    """Whether the site must be added up: it has several stations, or one with surroundings."""
    return station_count > (0 if surroundings else 1)


def is_quick(station_count: int, places: str, surroundings: str) -> bool:
    layers = layers_of(surroundings)
    cells = layers.terrain.cell_count if layers.terrain else 0
    buildings = layers.buildings.count if layers.buildings else 0
    around = 12 * bool(surroundings) + cells / 50_000 + buildings / 100
    return station_count * (1 + len(places_of(places)) / 10 + around) <= QUICK_SITE


def _counts(stations: QuerySet[Station]) -> dict[int, int]:
    return dict(stations.values_list("site").annotate(Count("pk")).order_by("site_id"))


def waiting() -> QuerySet[Station]:
    return Station.objects.filter(study__standing=CHECKING)


def mark(site_ids: Collection[int]) -> None:
    """Call it in the transaction that changed these sites, and then start_job()."""
    effects.watch(site_ids)
    for ids in chunks(site_ids):
        counts = _counts(active(ids).filter(study__isnull=False))
        surrounded = Site.objects.filter(pk__in=counts).exclude(surroundings="")
        around = dict(surrounded.values_list("pk", "surroundings"))
        shared = {pk for pk, count in counts.items() if needs_sum(count, around.get(pk, ""))}
        studies = Study.objects.filter(station__in=active(shared)).exclude(standing=CHECKING)
        studies.update(standing=CHECKING, compliant=False)
        verdicts = SiteVerdict.objects.filter(pk__in=ids)
        if unshared := {*ids} - shared:
            was_shared = Q(station__site__in=verdicts.values("pk")) | Q(standing=CHECKING)
            alone = Study.objects.filter(was_shared, station__site__in=unshared)
            complies = Q(own_standing=COMPLIES)
            alone.update(
                standing=F("own_standing"),
                compliant=complies,
                site_excesses=[],
                added_conditions=[],
                on_terrain_m={},
            )
            follow_verdicts(unshared)
        verdicts.delete()


def start_job() -> None:
    if waiting().exists():
        running.start("sums", running.EVERYTHING, queue=running.SUMS)


@dataclass(frozen=True)
class Sum:
    site_id: int
    fingerprint: str
    stations: dict[int, StationResult]  # each with the site's verdict on it
    result: SiteResult

    @property
    def verdict(self) -> SiteVerdict:
        roofs = (r[UNCONTROLLED] for s in self.stations.values() if (r := s.roof_keep_out_m))
        return SiteVerdict(
            site_id=self.site_id,
            fingerprint=self.fingerprint,
            method_version=METHOD_VERSION,
            conditions=self.result.conditions,
            roof_keep_out_m=max([self.result.site_roof_keep_out_m, *roofs]),
            results=msgspec.to_builtins(self.result),
        )


def _fingerprint(stations: Iterable[Station]) -> str:
    return site_fingerprint(
        s.study.fingerprint if hasattr(s, "study") else s.name for s in stations
    )


def stored_sum(site: Site, stations: Sequence[Station]) -> SiteResult | None:
    """`stations` are the site's active ones in their order, as for add_up()."""
    verdict = getattr(site, "verdict", None)
    now = _fingerprint(stations), METHOD_VERSION
    if verdict and (verdict.fingerprint, verdict.method_version) == now:
        return msgspec.convert(verdict.results, SiteResult, str_keys=True)
    return None


def add_up(site: Site, stations: Sequence[Station]) -> Sum:
    own = {each.pk: each.study.result for each in stations if hasattr(each, "study")}
    alone, around = list(own.values()), surroundings_of(site.surroundings)
    result = calculate_site(alone, places=places_of(site.places), surroundings=around)
    results = dict(zip(own, judged(alone, result.excesses, result.surroundings), strict=True))
    return Sum(site.pk, _fingerprint(stations), results, result)


def _verdict_on(result: StationResult) -> bytes:
    """The columns of its study, as JSON."""
    names = "standing", "compliant", "site_excesses", "added_conditions", "on_terrain_m"
    return msgspec.json.encode({name: getattr(result, name) for name in names})


def _store(sums: Sequence[Sum]) -> None:
    """Call it under the lock. A sum whose site has changed meanwhile is dropped."""
    parts: dict[int, list[str]] = {each.site_id: [] for each in sums}
    for pk, name, fingerprint in active(parts).values_list("site", "name", "study__fingerprint"):
        parts[pk].append(fingerprint or name)
    sums = [each for each in sums if each.fingerprint == site_fingerprint(parts[each.site_id])]
    alike: dict[bytes, list[int]] = {}
    for pk, result in (pair for each in sums for pair in each.stations.items()):
        alike.setdefault(_verdict_on(result), []).append(pk)
    for verdict, ids in alike.items():
        for some in chunks(ids):
            Study.objects.filter(pk__in=some).update(**msgspec.json.decode(verdict))
    columns = [each.name for each in SiteVerdict._meta.fields if not each.primary_key]
    upsert(SiteVerdict, [each.verdict for each in sums], columns)
    follow_verdicts([each.site_id for each in sums])


def keep(added_up: Sum) -> None:
    """Stores the sum if it can, so that a read still works during an import or on a full disk."""
    with suppress(DatabaseError), writing(wait=False):
        _store([added_up])


def _sums(site_ids: Collection[int]) -> list[Sum]:
    stations = active(site_ids).select_related("study").defer("study__inputs")
    ordered, sums = stations.prefetch_related("site").order_by("site_id", "sort_key"), []
    for site, members in groupby(ordered, attrgetter("site")):
        try:
            sums.append(add_up(site, list(members)))
        except (ArithmeticError, ValueError):  # one bad site must not hold up the others
            logger.exception("The site %s could not be added up", site.pk)
    return sums


def judge(study: Study) -> None:
    """For a read: gives a study that is being checked its standing, and waits for no writer."""
    for added_up in _sums([study.station.site_id]):
        keep(added_up)
        if result := added_up.stations.get(study.pk):
            vars(study).update(msgspec.json.decode(_verdict_on(result)))


def settle(site_ids: Collection[int]) -> None:
    if site_ids:
        sums = _sums(site_ids)
        with writing():
            _store(sums)


def settle_quick_ones(site_ids: Collection[int]) -> None:
    counts = _counts(waiting().filter(site__in=list(site_ids)[:QUICK_SAVE]))
    if sum(counts.values()) <= QUICK_SAVE:
        sites = Site.objects.filter(pk__in=counts).values_list("pk", "places", "surroundings")
        quick = [(pk, around) for pk, text, around in sites if is_quick(counts[pk], text, around)]
        surrounded = [pk for pk, around in quick if around]
        settle([pk for pk, around in quick if not around] + surrounded[:1])


def settle_all(progress: Callable[[int, int], object] = lambda done, total: None) -> None:
    """A few sites at a time, so that other writers wait only for moments."""
    counts, batch, done = _counts(waiting()), [], 0
    total = sum(counts.values())
    for pk, count in counts.items():
        batch.append(pk)
        done += count
        if done == total or sum(counts[each] for each in batch) >= QUICK_SAVE:
            settle(batch)
            progress(done, total)
            batch = []


def _settle_in_job(job: Job) -> None:
    def progress(done: int, total: int) -> None:
        running.report(job, f"Checked {done:,} of {total:,} stations", 100 * done // total)

    def left() -> set[tuple[int, str]]:
        return set(waiting().values_list("pk", "study__fingerprint"))

    while True:
        before = left()
        settle_all(progress)
        with writing():  # a save that comes after this starts the job anew
            if not (now := left()):
                return running.finish(job)
        if now == before:
            raise running.JobError("A site could not be added up. The server’s log has the cause.")


SUMS = running.Kind(_settle_in_job)
