"""Issuing many revisions: every PDF is rendered first, and then all are stored together."""

import logging
import pickle
import tempfile
from collections.abc import Callable

from django.db import Error

from reports.firm.presentation import presentation_of
from reports.review import revisions
from reports.review.models import State
from stations.changes.log import Author
from stations.models import Station
from stations.saving.basis import OutdatedError
from stations.saving.writer import Progress
from stations.studied import StudiedStation
from stations.transactions import writing

from .models import Selection
from .plans import Plan, Row, stations_of, with_the_deleted

logger = logging.getLogger(__name__)


class RenderError(Exception):
    """The message names the station."""


def plan_issue(selection: Selection) -> Plan:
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
    if review and review.state == State.RETURNED and not revisions.is_edited_since(review, subject):
        row.warnings.append(f"Nothing has changed since revision {row.number - 1} was returned.")
    if station.status == "retired":
        row.warnings.append("This station is retired.")
    return row


def issue_all(selection: Selection, use_up: Callable[[], object], progress: Progress) -> None:
    plan = plan_issue(selection)
    if plan.key != selection.key:
        raise OutdatedError
    rows, author = plan.doing, Author.of(selection.user, "bulk")
    try:
        with tempfile.TemporaryFile() as spool:  # keeps memory flat
            for done, row in enumerate(rows):
                progress(done, len(rows))
                pickle.dump(_rendered(row, selection.user_id), spool)
            progress(len(rows), len(rows))
            spool.seek(0)
            with writing():
                use_up()
                for _ in rows:
                    revisions.store_issue(pickle.load(spool), by=author)
    except (revisions.ReviewError, Station.DoesNotExist):
        raise OutdatedError from None


def _rendered(row: Row, issuer_id: int) -> revisions.Rendered:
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
        raise RenderError(f"The exhibit of {row.title} could not be made.") from error
    if rendered.number != row.number:
        raise OutdatedError
    return rendered
