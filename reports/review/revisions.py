"""Issuing an exhibit, deciding on it, and what changed from one revision to the next."""

import hashlib
from dataclasses import dataclass
from typing import Any

from reports.documents.exhibits import file_name
from reports.documents.formats import made_pdf
from reports.firm.presentation import Presentation, presentation_differences, presentation_of
from stations.changes import log
from stations.changes.log import Author, Who
from stations.changes.method_changes import end_method_change
from stations.display.summaries import site_summary, station_summary
from stations.exposure import METHOD_VERSION
from stations.inputs.differences import Difference, differences, field_differences
from stations.inputs.parsers.words import Text
from stations.inputs.records import Json
from stations.inputs.vocabulary import SITE_NAMES, STATION_NAMES
from stations.jobs.running import JobError
from stations.models import Site, Station
from stations.studied import StudiedStation, Subject, subject_of
from stations.transactions import writing

from .approvals import is_own_work, obstacle_to_approval, standing_approvals, understatements
from .cautions import cautions_of, is_current
from .models import Decision, Review, Revision, State, Withdrawal

COMMENT = Text(4000, multiline=True)  # how a comment or a reason is read
ISSUED = "Revision {} is issued, and awaits review."
ALREADY_DECIDED = "This revision was decided already, or a later one has replaced it."
NOT_APPROVED = "This revision is not approved, or its approval is withdrawn."
CONTENT_CHANGED = (
    "The letterhead, preparer, texts or files changed after this page opened. "
    "Check them, then issue."
)


class ReviewError(JobError):
    """The message tells the user why not."""


def review_of(owner: Station | Site) -> Review | None:
    latest = Review.objects.select_related("revision__decision__withdrawal")
    latest = latest.defer("revision__inputs", "revision__results", "revision__pdf")
    return latest.filter(**{owner.kind: owner}).first()


def obstacle_to_issue(
    subject: Subject | None, review: Review | None, issuer_id: int | None = None
) -> str:
    if subject is None:
        return "There is no study to issue yet."
    if not subject.compliant:
        return "A draft cannot be issued. Make it comply first."
    if review and review.state not in (State.RETURNED, State.WITHDRAWN):
        latest = Revision.objects.for_cautions().get(pk=review.revision_id)
        # A new revision is also allowed if it would add or change a signature.
        signature = str(presentation_of(subject).issued(0, issuer_id).signature or "")
        is_as_signed = signature in ("", latest.inputs.get("presentation", {}).get("signed"))
        if is_as_signed and is_current(latest, cautions_of([latest])[latest.pk]):
            return f"Nothing has changed since revision {latest.number}."
    return ""


@dataclass(frozen=True)
class Rendered:
    """A revision that is made, and not yet stored."""

    owner: Station | Site
    subject: Subject
    own: Presentation
    number: int
    issuer_id: int | None
    pdf: bytes


def issue(
    *,
    owner: Station | Site,
    fingerprint: str,
    by: Who,
    issuer_id: int | None = None,
    presentation: str | None = None,
) -> Revision:
    """Freezes the exhibit, with a signature if the account `issuer_id` is its preparer's.

    `fingerprint` names the inputs that the engineer was looking at, and `presentation` the rest.
    """
    rendered = render_issue(
        owner=owner, fingerprint=fingerprint, issuer_id=issuer_id, presentation=presentation
    )
    return store_issue(rendered, by=by)


def render_issue(
    *, owner: Station | Site, fingerprint: str, issuer_id: int | None, presentation: str | None
) -> Rendered:
    """The slow half of issue(), which runs outside the write lock."""
    subject = issuable(owner, fingerprint, issuer_id)
    number = owner.revisions.count() + 1
    own = presentation_of(subject, files=True).issued(number, issuer_id)
    if presentation not in (None, own.key):
        raise ReviewError(CONTENT_CHANGED)
    return Rendered(owner, subject, own, number, issuer_id, made_pdf(subject, own=own))


def store_issue(rendered: Rendered, *, by: Who) -> Revision:
    """Raises ReviewError if anything that went into it has changed."""
    owner, subject, own, number = rendered.owner, rendered.subject, rendered.own, rendered.number
    pdf, author, link = rendered.pdf, Author.of(by), dict[str, Any]({owner.kind: owner})
    with writing():
        now = issuable(owner, subject.fingerprint, rendered.issuer_id)
        if now.neighbors != subject.neighbors:
            raise ReviewError("Another antenna at the site has just changed. Check it, then issue.")
        if presentation_of(subject).key != own.key:
            raise ReviewError(CONTENT_CHANGED)
        if owner.revisions.count() >= number:
            raise ReviewError(f"Someone else has just issued revision {number}. Check it first.")
        inputs, results = _frozen(subject)
        if subject.neighbors:
            inputs["neighbors"] = subject.neighbors
        if shown := own.as_json():
            inputs["presentation"] = shown
        revision = Revision.objects.create(
            number=number,
            title=subject.title,
            issued_by=author.by,
            method_version=METHOD_VERSION,
            file_name=file_name(subject, f"rev{number}"),
            sha256=hashlib.sha256(pdf).hexdigest(),
            inputs=inputs,
            results=results,
            pdf=pdf,
            **link,
        )
        latest = {"revision": revision, "state": State.PENDING, "has_changed": False}
        Review.objects.update_or_create(defaults=latest, **link)
        if isinstance(owner, Station):
            end_method_change(owner.pk)
        log.log(author, log.ISSUED, owner, revision_id=revision.pk)
    return revision


def issuable(owner: Station | Site, fingerprint: str, issuer_id: int | None) -> Subject:
    """Raises ReviewError unless it can be issued, with the inputs that the engineer saw."""
    subject = subject_of(owner)
    if obstacle := obstacle_to_issue(subject, review_of(owner), issuer_id):
        raise ReviewError(obstacle)
    assert subject
    if subject.fingerprint != fingerprint:
        raise ReviewError("The inputs changed after this page opened. Check them, then issue.")
    return subject


def _frozen(subject: Subject) -> tuple[Json, Json]:
    if isinstance(subject, StudiedStation):
        return subject.record.as_json(), station_summary(subject.record, subject.result)
    frozen = [_frozen(station) for station in subject.stations]
    return (
        subject.values | {"stations": [inputs for inputs, _ in frozen]},
        site_summary(subject.values["site"], subject.result, subject.station_names)
        | {"stations": [results for _, results in frozen]},
    )


def decide(
    *, revision: Revision, state: str, comment: str, by: Who, despite_method: bool = False
) -> Decision:
    """`despite_method` says that the reviewer was shown the revision's `understatements()`."""
    if state not in (State.APPROVED, State.RETURNED):
        raise ReviewError("Choose to approve or to return it.")
    if state == State.RETURNED and not comment:
        raise ReviewError("Say in a comment what the engineer should change.")
    approves, author = state == State.APPROVED, Author.of(by)
    is_understated = approves and bool(understatements(revision))  # calculated before the lock
    with writing():
        if not Review.objects.filter(revision=revision, state=State.PENDING).update(state=state):
            raise ReviewError(ALREADY_DECIDED)
        if approves and (obstacle := obstacle_to_approval(revision, author)):
            raise ReviewError(obstacle)
        if is_understated and not despite_method:
            raise ReviewError(
                "The present method gives a longer keep-out than this revision states. "
                "Return it, or approve it on its own page and confirm that you have seen this."
            )
        decision = Decision.objects.create(
            revision=revision,
            state=state,
            comment=comment,
            by=author.by,
            is_own_work=approves and is_own_work(revision, author),
            despite_method=is_understated,
        )
        log.log(author, state, revision.owner, revision_id=revision.pk)
    return decision


def withdraw(*, revision: Revision, reason: str, by: Who) -> Withdrawal:
    """A withdrawal is final. The exhibit must be issued again before it can be approved."""
    if not reason.strip():
        raise ReviewError("Say why the approval is withdrawn.")
    with writing():
        if not standing_approvals().filter(pk=revision.pk).exists():
            raise ReviewError(NOT_APPROVED)
        revision.decision = Decision.objects.get(revision=revision)
        author = Author.of(by)
        withdrawal = Withdrawal.objects.create(
            decision=revision.decision, reason=reason, by=author.by
        )
        Review.objects.filter(revision=revision).update(state=State.WITHDRAWN)
        log.log(author, log.WITHDRAWN, revision.owner, revision_id=revision.pk)
    return withdrawal


def changes_between(before: Revision, after: Revision) -> list[Difference]:
    if after.station_id:
        found = differences(before.inputs, after.inputs)
    else:
        found = _site_changes(before.inputs, after.inputs)
    shown = (each.inputs.get("presentation", {}) for each in (before, after))
    found += presentation_differences(*shown)
    if before.method_version != after.method_version:
        versions = str(before.method_version), str(after.method_version)
        found.append(Difference("Version of the method", *versions))
    return found


def _site_changes(before: Json, after: Json) -> list[Difference]:
    found = field_differences(before, after, SITE_NAMES)
    old, new = ({each["name"]: each for each in site["stations"]} for site in (before, after))
    for name in old | new:
        if name in old and name in new:
            found += [
                Difference(f"{name}: {each.label}", each.before, each.after)
                for each in differences(old[name], new[name], STATION_NAMES)
            ]
        else:
            found.append(Difference("Station", name * (name in old), name * (name in new)))
    return found
