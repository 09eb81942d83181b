"""The one write path for an exhibit's own content, and what new stations start with."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.contrib.auth.models import User

from stations.changes.log import CONTENT, Author, Who, log
from stations.models import Event
from stations.transactions import writing

from .kept_files import kept_for
from .models import Content, Enclosure, Letterhead, Preparer, Signing
from .presentation import enclosures_of, stored_content
from .snapshots import snapshot


def save_content(*, content: Content, enclosures: Sequence[Enclosure], by: Who) -> None:
    """`enclosures` is the complete new list, in order. Any other is deleted."""
    owner = content.station or content.site
    assert owner
    with writing():
        stored = stored_content(owner.kind, owner.pk)
        before = snapshot(stored, enclosures_of(stored))
        values = snapshot(content, enclosures)
        if values == before:
            return
        content.pk = stored.pk
        content.save()
        content.enclosures.exclude(pk__in=[each.pk for each in enclosures if each.pk]).delete()
        for position, each in enumerate(enclosures):
            each.content, each.position = content, position
            each.save(update_fields=["caption", "position"] if each.pk else None)
        log(Author.of(by, "form"), CONTENT, owner, before=before, after=values)


def save_letterhead(letterhead: Letterhead) -> None:
    with writing():
        if letterhead.is_default:
            Letterhead.objects.exclude(pk=letterhead.pk or 0).update(is_default=False)
        letterhead.save()


def revoke_signature(user: User) -> None:
    Preparer.objects.filter(user=user).update(signing=Signing.BY_HAND, signature=b"", seal=b"")
    kept_for(user.pk).delete()


def default_values(**kwargs: Any) -> dict[str, str]:
    """What the form for a new station opens with."""
    values = Letterhead.objects.filter(is_default=True).values("units", "contact").first()
    return {name: str(value) for name, value in (values or {}).items() if value}


def give_default_content(
    *, station_ids: Sequence[int], site_ids: Sequence[int], author: Author, **kwargs: Any
) -> None:
    """Copies the default letterhead's texts and preparer, so later defaults change no exhibit."""
    defaults = Letterhead.objects.filter(is_default=True).select_related("preparer__user")
    firm = defaults.defer("logo", "preparer__signature", "preparer__seal").first()
    if firm is None:
        return
    preparer = firm.preparer if firm.preparer and firm.preparer.user.is_active else None
    texts = {"introduction": firm.introduction, "closing": firm.closing, "preparer": preparer}
    if not (values := snapshot(Content(**texts))):
        return
    owners = [{"station_id": pk} for pk in station_ids] + [{"site_id": pk} for pk in site_ids]
    Content.objects.bulk_create(Content(**texts, **owner) for owner in owners)
    author = replace(author, source="letterhead")
    Event.objects.bulk_create(author.event(CONTENT, after=values, **owner) for owner in owners)
