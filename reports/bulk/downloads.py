"""Downloading the selected stations' approved revisions or current exhibits, as a batch."""

from collections.abc import Callable

from reports.review.approvals import standing_approvals
from stations.models import Station
from stations.saving.basis import OutdatedError
from stations.transactions import chunks, writing

from . import batches
from .models import Holds, Selection
from .plans import Plan, Row, stations_of, with_the_deleted

Approved = dict[int, tuple[int, int]]  # by station: the id and number of the revision to file


def _approved(station_ids: list[int]) -> Approved:
    return {
        station: (pk, number)
        for ids in chunks(station_ids)
        for station, pk, number in standing_approvals()
        .filter(station__in=ids)
        .order_by("number")
        .values_list("station", "pk", "number")
    }


def plan_download(selection: Selection) -> Plan:
    approved, holds = _approved(selection.ids), selection.options["holds"]
    rows = [_row(station, approved, holds) for station in stations_of(selection.ids)]
    return Plan(with_the_deleted(selection.ids, rows))


def _row(station: Station, approved: Approved, holds: str) -> Row:
    row = Row.of(station)
    study, review = getattr(station, "study", None), getattr(station, "review", None)
    revision_id, row.number = approved.get(station.pk, (None, 0))
    is_latest = review and review.revision_id == revision_id
    is_same = is_latest and review and study and review.fingerprint == study.fingerprint
    if holds == Holds.APPROVED:
        if not revision_id:
            return row.cannot("It has no approved revision.")
        row.says = f"Revision {row.number}, as approved."
        if not is_same:
            row.warnings.append(f"It has been {'edited' if is_latest else 'issued again'} since.")
        return row
    if not study:
        return row.cannot("It has no study.")
    row.fingerprint, row.says = study.fingerprint, "The current exhibit."
    if not study.compliant:
        row.warnings.append("It is a draft.")
    if revision_id and not is_same:
        row.warnings.append(f"This is not its approved revision {row.number}.")
    return row


def start_download(selection: Selection, use_up: Callable[[], object]) -> str:
    plan = plan_download(selection)
    if plan.key != selection.key:
        raise OutdatedError
    numbers = {row.pk: row.number for row in plan.doing}
    with writing():
        use_up()
        now = {pk: number for pk, (_, number) in _approved(list(numbers)).items()}
        if now != {pk: number for pk, number in numbers.items() if number}:
            raise OutdatedError
        batch = batches.start_batch(
            stations=Station.objects.filter(pk__in=numbers).order_by("site__sort_key", "sort_key"),
            user_id=selection.user_id,
            holds=selection.options["holds"],
        )
    return batch.get_absolute_url()
