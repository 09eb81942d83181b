"""Reading studies. One that is stale is calculated again first."""

from collections.abc import Collection, Iterator

from django.db.models import Q, QuerySet

from .changes.log import Author
from .exposure import METHOD_VERSION
from .exposure.station.standing import CHECKING
from .inputs.records import Record
from .models import Station, Study
from .saving import standings
from .saving.writer import Invalid, Progress, prepare, store
from .transactions import CHUNK, chunks, writing


def with_inputs(stations: QuerySet[Station]) -> QuerySet[Station]:
    return stations.select_related("site", "study").prefetch_related("bands")


def _is_current(station: Station, record: Record) -> bool:
    if study := getattr(station, "study", None):
        return (study.fingerprint, study.method_version) == (record.fingerprint, METHOD_VERSION)
    return not record.bands


def recalculate(*, station_ids: Collection[int], progress: Progress = lambda *_: None) -> Invalid:
    """Calculates again. A station whose stored inputs are invalid loses its study."""
    invalid: Invalid = {}
    site_ids: set[int] = set()
    for index, ids in enumerate(chunks(station_ids)):
        progress(index * CHUNK, len(station_ids))
        with writing(), prepare(station_ids=ids, author=Author(), invalid=invalid) as prepared:
            site_ids |= store(prepared, settle=False).site_ids
    if site_ids:
        standings.settle_quick_ones(site_ids)
    return invalid


def of_another_method() -> list[int]:
    """The stations whose stored study an upgrade has outdated."""
    # Two ranges can use the index, where "not equal" would read all of it.
    other = Q(method_version__lt=METHOD_VERSION) | Q(method_version__gt=METHOD_VERSION)
    return list(Study.objects.filter(other).values_list("pk", flat=True))


def up_to_date(stations: QuerySet[Station]) -> list[Station]:
    """The stations with their studies, of which any that is stale is redone first.

    A study goes stale with a new method version, or by a write that bypasses save().
    """
    loaded = list(with_inputs(stations))
    stale = [station.pk for station in loaded if not _is_current(station, station.record())]
    if not stale:
        return loaded
    recalculate(station_ids=stale)
    fresh = with_inputs(stations).in_bulk(stale)
    return [fresh.get(station.pk, station) for station in loaded]


def with_neighbors(station_id: int) -> list[Station]:
    """The station and the active ones at its site, in order, up to date and without their JSON."""
    site = Station.objects.filter(pk=station_id).values("site")
    wanted = Station.objects.filter(Q(pk=station_id) | ~Q(status="retired"), site__in=site)
    return up_to_date(wanted.defer("study__inputs", "study__results").order_by("sort_key"))


def current_study(station_id: int) -> Study | None:
    """None for a station without a band, and for one that does not exist.

    If its site is yet to be added up, this does that.
    """
    if not with_neighbors(station_id):
        return None
    study = Study.objects.filter(pk=station_id).select_related("station__site").first()
    if study and study.standing == CHECKING:
        standings.judge(study)
    return study


def each_up_to_date(stations: QuerySet[Station]) -> Iterator[Station]:
    """As up_to_date(), for any number of stations."""
    for ids in chunks(list(stations.values_list("pk", flat=True))):
        found = {each.pk: each for each in up_to_date(Station.objects.filter(pk__in=ids))}
        yield from (found[pk] for pk in ids if pk in found)
