"""Downloading the selected stations' approved revisions or current exhibits, as a batch."""

from collections.abc import Callable

from reports.review.approvals import approved_revisions
from reports.review.models import Revision
from stations.models import Station
from stations.saving.basis import OutdatedError
from stations.transactions import writing

from . import batches
from .models import Holds, Selection
from .plans import Plan, Row, stations_of, with_the_deleted


def plan_download(selection: Selection) -> Plan:
    approved, holds = approved_revisions(selection.ids), selection.options["holds"]
    rows = [
        _row(station, approved.get(station.pk), holds) for station in stations_of(selection.ids)
    ]
    return Plan(with_the_deleted(selection.ids, rows))


def _row(station: Station, approved: Revision | None, holds: str) -> Row:
    row = Row.of(station)
    study, review = getattr(station, "study", None), getattr(station, "review", None)
    revision_id, row.number = (approved.pk, approved.number) if approved else (None, 0)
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
        now = {pk: each.number for pk, each in approved_revisions(numbers).items()}
        if now != {pk: number for pk, number in numbers.items() if number}:
            raise OutdatedError
        batch = batches.start_batch(
            stations=Station.objects.filter(pk__in=numbers).order_by("site__sort_key", "sort_key"),
            user_id=selection.user_id,
            holds=selection.options["holds"],
        )
    return batch.get_absolute_url()
