"""Issuing many revisions: every PDF is rendered first, and then all are stored together."""

import logging
import pickle
import tempfile

from django.core.exceptions import ObjectDoesNotExist
from django.db import Error

from reports.firm.presentation import presentation_of
from reports.review import revisions
from reports.review.cautions import cautions_of
from reports.review.models import State
from stations.changes.log import Author
from stations.jobs import running
from stations.jobs.models import Job
from stations.models import Station
from stations.saving.basis import OutdatedError
from stations.studied import StudiedStation
from stations.transactions import writing

from .models import Selection
from .plans import Plan, Row, settle_sites_of, stations_of, with_the_deleted

logger = logging.getLogger(__name__)

_RENDERED_PERCENT = 97


def plan_issue(selection: Selection) -> Plan:
    settle_sites_of(selection.ids)
    rows = [_row(station, selection.user_id) for station in stations_of(selection.ids)]
    return Plan(with_the_deleted(selection.ids, rows))


def _row(station: Station, issuer_id: int) -> Row:
    row, study = Row.of(station), getattr(station, "study", None)
    subject = study and StudiedStation(station.record(), study.result, study.day_changed, study.pk)
    review = revisions.review_of(station) if hasattr(station, "review") else None
    if obstacle := revisions.obstacle_to_issue(subject, review, issuer_id):
        return row.needless(obstacle) if subject and subject.compliant else row.cannot(obstacle)
    assert subject
    row.number = review.revision.number + 1 if review else 1
    own = presentation_of(subject).issued(row.number, issuer_id)
    row.fingerprint, row.presentation = subject.fingerprint, own.key
    row.says = f"Will be issued as revision {row.number}."
    if marks := str(own.signature or ""):
        row.warnings.append(f"You are its preparer, so it will bear your: {marks.lower()}.")
    elif own.preparer and not own.signature:
        row.notes.append(f"It will be unsigned: only {own.preparer.name} can sign it.")
    if review and review.state == State.PENDING:
        row.notes.append(f"It replaces revision {review.revision.number}, which awaits review.")
    returned = [review.revision] if review and review.state == State.RETURNED else []
    if any(not each.has_changed for each in cautions_of(returned).values()):
        row.warnings.append(f"Nothing has changed since revision {row.number - 1} was returned.")
    if station.status == "retired":
        row.warnings.append("This station is retired.")
    return row


def _issue_all(job: Job, key: str) -> None:
    """`key` is the hash of the preview that the user saw."""
    try:
        plan = plan_issue(Selection.objects.defer("preview").get(pk=job.subject_id))
        if plan.key != key:
            raise OutdatedError
        rows = plan.doing
        with tempfile.TemporaryFile() as spool:  # keeps memory flat
            for done, row in enumerate(rows):
                step = f"Rendered {done:,} of {len(rows):,}"
                running.report(job, step, _RENDERED_PERCENT * done // len(rows))
                pickle.dump(_rendered(row, job.user_id), spool)
            running.report(job, "Storing the revisions", _RENDERED_PERCENT)
            spool.seek(0)
            with writing():
                running.finish(job, plan.summary("Issued", "revision"))
                assert job.user
                author = Author.of(job.user, "bulk")
                for _ in rows:
                    revisions.store_issue(pickle.load(spool), by=author)
    except (OutdatedError, revisions.ReviewError, ObjectDoesNotExist):
        running.end(job, Job.OUTDATED)


ISSUE = running.Kind(_issue_all, "reports.add_revision")


def _rendered(row: Row, issuer_id: int | None) -> revisions.Rendered:
    try:
        rendered = revisions.render_issue(
            owner=Station.objects.get(pk=row.pk),
            fingerprint=row.fingerprint,
            issuer_id=issuer_id,
            presentation=row.presentation,
        )
    except (Error, revisions.ReviewError, Station.DoesNotExist):
        raise
    except Exception as error:
        logger.exception("The revision of station %s could not be made", row.pk)
        raise running.JobError(
            f"The exhibit of {row.title} could not be made. The server’s log has the cause."
        ) from error
    if rendered.number != row.number:
        raise OutdatedError
    return rendered
