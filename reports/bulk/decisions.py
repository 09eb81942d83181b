"""Approving many revisions. Each is one that the preview named, never a later one."""

from collections.abc import Callable, Iterator

from reports.review import approvals, revisions
from reports.review.authorship import takeover_warnings
from reports.review.cautions import cautions_of
from reports.review.models import Revision, State
from stations.changes.log import Author, Who
from stations.display.formatting import meters_up
from stations.display.summaries import is_without_beams
from stations.saving.basis import OutdatedError
from stations.templatetags.verdicts import condition_names
from stations.transactions import writing

from .models import Selection
from .plans import Plan, Row, stations_of, with_the_deleted


def _revisions(ids: list[int]) -> Iterator[Revision]:
    """Loads one revision at a time, since a site's can be large."""
    related = "station__site", "site", "review", "decision__withdrawal"
    for pk in ids:
        yield Revision.objects.select_related(*related).defer("pdf").get(pk=pk)


def plan_approval(selection: Selection) -> Plan:
    if selection.of_revisions:
        return Plan([_row(revision, selection.user) for revision in _revisions(selection.ids)])
    rows: list[Row] = []
    for station in stations_of(selection.ids):
        if review := getattr(station, "review", None):
            rows += (_row(each, selection.user) for each in _revisions([review.revision_id]))
        else:
            rows.append(Row.of(station).cannot("No revision of it has been issued."))
    return Plan(with_the_deleted(selection.ids, rows))


def _row(revision: Revision, by: Who) -> Row:
    whole = " (whole site)" if revision.site_id else ""
    row = Row(revision.pk, f"{revision}{whole}", revision.get_absolute_url())
    if revision.state == State.APPROVED:
        return row.needless("It is approved already.")
    if revision.state != State.PENDING:
        return row.cannot(revisions.ALREADY_DECIDED)
    if obstacle := approvals.obstacle_to_approval(revision, by):
        return row.cannot(obstacle)
    if approvals.understatements(revision):
        return row.cannot(
            "The present method gives a longer keep-out than it states. Decide on its own page."
        )
    row.fingerprint = revision.sha256
    row.says = f"Will be approved. It was issued by {revision.issued_by}."
    owner, results = revision.owner, revision.results
    if previous := owner.revisions.filter(number=revision.number - 1).defer("pdf").first():
        row.differences = revisions.changes_between(previous, revision)
        changed = "Changed" if row.differences else "No input changed"
        row.says += f" {changed} since revision {previous.number}{':' if row.differences else '.'}"
    keep_out = results.get("keep_out_on_terrain_m") or results.get("keep_out_m")
    if revision.station_id and keep_out:
        distance = keep_out["uncontrolled"]
        row.notes.append(f"Public keep-out: {f'{meters_up(distance)} m' if distance else 'none'}.")
    if conditions := results.get("conditions"):
        names = condition_names(conditions, is_without_beams(results))
        row.notes.append(f"Compliance rests on: {names}.")
    row.warnings += takeover_warnings(revision)
    if approvals.is_own_work(revision, by):
        row.warnings.append("This is your own work, and the approval will say so.")
    row.warnings += [each.text for each in cautions_of([revision])[revision.pk].beyond_its_state]
    return row


def approve_all(selection: Selection, use_up: Callable[[], object]) -> None:
    plan = plan_approval(selection)
    if plan.key != selection.key:
        raise OutdatedError
    comment, author = selection.options.get("comment", ""), Author.of(selection.user, "bulk")
    try:
        with writing():
            use_up()
            for revision in _revisions([row.pk for row in plan.doing]):
                revisions.decide(
                    revision=revision, state=State.APPROVED, comment=comment, by=author
                )
    except revisions.ReviewError:
        raise OutdatedError from None
