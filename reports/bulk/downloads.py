"""Downloading the selected stations' approved revisions or current exhibits, as a batch."""

from collections.abc import Callable

from reports.review.approvals import approved_revisions
from reports.review.cautions import Cautions, cautions_of, is_current
from reports.review.models import Revision
from stations.display.standings import STANDING_NAMES
from stations.exposure.station.standing import CHECKING
from stations.models import Station
from stations.saving.basis import OutdatedError
from stations.transactions import chunks, writing

from . import batches
from .models import Holds, Selection
from .plans import Plan, Row, stations_of, with_the_deleted


def plan_download(selection: Selection) -> Plan:
    approved, holds = approved_revisions(selection.ids), selection.options["holds"]
    rows = []
    for stations in chunks(stations_of(selection.ids)):
        ids = [approved[each.pk].pk for each in stations if each.pk in approved]
        revisions = {r.station_id: r for r in Revision.objects.for_cautions().filter(pk__in=ids)}
        found = cautions_of(revisions.values())
        for station in stations:
            revision = revisions.get(station.pk)
            rows.append(
                _row(station, revision, found[revision.pk] if revision else Cautions(), holds)
            )
    return Plan(with_the_deleted(selection.ids, rows))


def _row(station: Station, approved: Revision | None, cautions: Cautions, holds: str) -> Row:
    row, study = Row.of(station), getattr(station, "study", None)
    row.number = approved.number if approved else 0
    if holds == Holds.APPROVED:
        if not approved:
            return row.cannot("It has no approved revision.")
        row.says = f"Revision {row.number}, as approved."
        row.warnings += [each.text for each in cautions]
        return row
    if not study:
        return row.cannot("It has no study.")
    row.fingerprint, row.says = study.fingerprint, "The current exhibit."
    if study.standing == CHECKING:
        row.warnings.append("It is being checked, and may be a draft.")
    elif not study.compliant:
        row.warnings.append(f"It is a draft: {STANDING_NAMES[study.standing].lower()}.")
    if approved and not is_current(approved, cautions):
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
