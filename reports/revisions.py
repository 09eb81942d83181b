"""Issuing an exhibit, deciding on it, and what changed from one revision to the next."""

import hashlib

from stations.display.summaries import site_summary, station_summary
from stations.exposure import METHOD_VERSION
from stations.inputs.differences import Difference, differences, field_differences
from stations.inputs.records import Json
from stations.inputs.vocabulary import SITE_NAMES, STATION_NAMES
from stations.method_changes import end_method_change
from stations.models import Site, Station
from stations.studied import StudiedStation
from stations.transactions import writing

from .exhibits import Subject, file_name, title_of
from .firm.presentation import Presentation, presentation_differences, presentation_of
from .lookups import subject_of
from .models import Decision, Review, Revision, State
from .ready import made_pdf

_CONTENT_CHANGED = (
    "The letterhead, preparer, texts or files changed after this page opened. "
    "Check them, then issue."
)


class ReviewError(ValueError):
    """The message tells the user why not."""


def _link(owner: Station | Site) -> dict[str, Station | Site]:
    return {"station" if isinstance(owner, Station) else "site": owner}


def review_of(owner: Station | Site) -> Review | None:
    reviews = Review.objects.filter(**_link(owner)).select_related("revision__decision")
    return reviews.defer("revision__inputs", "revision__results", "revision__pdf").first()


def is_edited_since(review: Review, subject: Subject | None) -> bool:
    return not subject or subject.fingerprint != review.fingerprint


def obstacle_to_issue(
    subject: Subject | None, review: Review | None, issuer_id: int | None = None
) -> str:
    if subject is None:
        return "There is no study to issue yet."
    if not subject.compliant:
        return "A draft cannot be issued. Settle what it lacks first."
    if (
        review
        and review.state != State.RETURNED
        and not is_edited_since(review, subject)
        and review.revision.method_version == METHOD_VERSION
        and not _looks_different(review.revision, presentation_of(subject), issuer_id)
    ):
        return f"Nothing has changed since revision {review.revision.number}."
    return ""


def _looks_different(latest: Revision, own: Presentation, issuer_id: int | None) -> bool:
    """A new letterhead, or a signature that it lacks, is reason for another revision."""
    before = latest.inputs.get("presentation", {})
    after = own.issued(latest.number + 1, issuer_id).as_json()
    return bool(presentation_differences(before, {"signed": before.get("signed", "")} | after))


def issue(
    *,
    owner: Station | Site,
    fingerprint: str,
    by: str,
    issuer_id: int | None = None,
    presentation: str | None = None,
) -> Revision:
    """Freezes the exhibit, with a signature if the account `issuer_id` is its preparer's.

    `fingerprint` names the inputs that the engineer was looking at, and `presentation` the rest.
    """
    subject = _issuable(owner, fingerprint, issuer_id)
    number = owner.revisions.count() + 1
    own = presentation_of(subject, files=True).issued(number, issuer_id)
    if presentation not in (None, own.key):
        raise ReviewError(_CONTENT_CHANGED)
    pdf = made_pdf(subject, own=own)  # too slow to make other writers wait for
    with writing():
        _issuable(owner, fingerprint, issuer_id)
        if presentation_of(subject).key != own.key:
            raise ReviewError(_CONTENT_CHANGED)
        if owner.revisions.count() >= number:
            raise ReviewError(f"Someone else has just issued revision {number}. Check it first.")
        inputs, results = _frozen(subject)
        if shown := own.as_json():
            inputs["presentation"] = shown
        revision = Revision.objects.create(
            number=number,
            title=title_of(subject),
            issued_by=by,
            method_version=METHOD_VERSION,
            file_name=file_name(subject, f"rev{number}"),
            sha256=hashlib.sha256(pdf).hexdigest(),
            inputs=inputs,
            results=results,
            pdf=pdf,
            **_link(owner),
        )
        latest = {"revision": revision, "state": State.PENDING, "fingerprint": fingerprint}
        Review.objects.update_or_create(defaults=latest, create_defaults=latest, **_link(owner))
        if isinstance(owner, Station):
            end_method_change(owner.pk)
    return revision


def _issuable(owner: Station | Site, fingerprint: str, issuer_id: int | None) -> Subject:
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


def decide(*, revision: Revision, state: str, comment: str, by: str) -> None:
    if state not in (State.APPROVED, State.RETURNED):
        raise ReviewError("Choose to approve or to return it.")
    if state == State.RETURNED and not comment:
        raise ReviewError("Say in a comment what the engineer should change.")
    with writing():
        if not Review.objects.filter(revision=revision, state=State.PENDING).update(state=state):
            raise ReviewError("This revision was decided already, or a later one has replaced it.")
        Decision.objects.create(revision=revision, state=state, comment=comment, by=by)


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
