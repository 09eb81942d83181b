"""The one write path for an exhibit's own content, and what new stations start with."""

import copy
from collections.abc import Sequence
from typing import Any

from django.contrib.auth.models import User

from reports.review.models import Review
from reports.review.reassessment import fingerprint_as_issued
from reports.tasks import prepare_exhibit
from stations.inputs.records import Json
from stations.models import Site, Station
from stations.transactions import writing

from .models import Content, ContentChange, Enclosure, Letterhead, Preparer, Signing
from .presentation import enclosures_of, stored_content
from .snapshots import fingerprint, snapshot


class CrossedEditError(Exception):
    """Someone else saved the content, or deleted what it refers to, after it was read."""


def save_content(*, content: Content, enclosures: Sequence[Enclosure], seen: Json, by: str) -> None:
    """`enclosures` are all that it is to have, in order. `seen` is its snapshot as it was read."""
    kind, pk = ("station", content.station_id) if content.station_id else ("site", content.site_id)
    assert pk
    with writing():
        stored = stored_content(kind, pk)
        before = snapshot(stored, enclosures_of(stored))
        if fingerprint(before) != fingerprint(seen) or not _refers_to_what_exists(content):
            raise CrossedEditError
        values = snapshot(content, enclosures)
        if values == before:
            return
        content.pk = stored.pk
        content.save()
        content.enclosures.exclude(pk__in=[each.pk for each in enclosures if each.pk]).delete()
        for position, each in enumerate(enclosures):
            each.content, each.position = content, position
            each.save(update_fields=["caption", "position"] if each.pk else None)
        ContentChange.objects.create(content=content, by=by, source="form", values=values)
        _update_review(Review.objects.filter(**{kind: pk}).first(), values)
        if kind == "station":
            prepare_exhibit.enqueue(pk)


def _refers_to_what_exists(content: Content) -> bool:
    references: list[tuple[Any, int | None]] = [
        (Station, content.station_id),
        (Site, content.site_id),
        (Letterhead, content.letterhead_id),
        (Preparer, content.preparer_id),
    ]
    return all(model.objects.filter(pk=pk).exists() for model, pk in references if pk)


def _update_review(review: Review | None, values: Json) -> None:
    """While the content differs from the revision's, that is the exhibit of no study."""
    if review is None:
        return
    inputs = review.revision.inputs
    issued = inputs.get("presentation", {}).get("content", {})
    is_as_issued = fingerprint(issued) == fingerprint(values)
    review.fingerprint = fingerprint_as_issued(inputs) if is_as_issued else ""
    review.save(update_fields=["fingerprint"])


def save_letterhead(letterhead: Letterhead) -> None:
    with writing():
        if letterhead.is_default:
            Letterhead.objects.exclude(pk=letterhead.pk or 0).update(is_default=False)
        letterhead.save()


def revoke_signature(user: User) -> None:
    Preparer.objects.filter(user=user).update(signing=Signing.BY_HAND, signature=b"", seal=b"")


def default_values(**kwargs: Any) -> dict[str, str]:
    """What the form for a new station opens with."""
    values = Letterhead.objects.filter(is_default=True).values("units", "contact").first()
    return {name: str(value) for name, value in (values or {}).items() if value}


def give_default_content(
    *, station_ids: Sequence[int], site_ids: Sequence[int], by: str, **kwargs: Any
) -> None:
    """Copies, so that a later change of the defaults rewords no exhibit."""
    defaults = Letterhead.objects.filter(is_default=True).select_related("preparer__user")
    firm = defaults.defer("logo", "preparer__signature", "preparer__seal").first()
    if firm is None:
        return
    preparer = firm.preparer if firm.preparer and firm.preparer.user.is_active else None
    model = Content(introduction=firm.introduction, closing=firm.closing, preparer=preparer)
    if not (values := snapshot(model)):
        return
    contents = []
    for link, ids in (("station_id", station_ids), ("site_id", site_ids)):
        for pk in ids:
            contents.append(content := copy.copy(model))
            setattr(content, link, pk)
    ContentChange.objects.bulk_create(
        ContentChange(content=content, by=by, source="letterhead", values=values)
        for content in Content.objects.bulk_create(contents)
    )
