"""One-time links, by which a person sets their own password."""

import secrets
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.urls import reverse
from django.utils import timezone

from stations.transactions import writing

from . import lockouts, takeovers
from .models import Kind, Link, Message
from .tokens import hashed, revoke_tokens

INVITATION_LIFE = timedelta(days=7)
HANDED_OVER_LIFE = timedelta(days=1)
RESET_LIFE = timedelta(hours=1)


def _credentials(user: User) -> str:
    """A hash of the password and the email address, so that changing either ends a link."""
    return hashed(f"{user.password} {user.email}")


def is_invited(user: User) -> bool:
    return not user.has_usable_password()


def new_link(user: User, *, shown_to: int | None = None) -> tuple[Link, str]:
    """Returns the link and its token, of which only a hash is stored.

    `shown_to` is the id of the admin who hands the link over.
    """
    life = HANDED_OVER_LIFE if shown_to else RESET_LIFE
    token = secrets.token_hex(24)
    link = Link.objects.create(
        user=user,
        sha256=hashed(token),
        credentials=_credentials(user),
        is_handed_over=bool(shown_to),
        made_by_id=shown_to,
        expires_at=timezone.now() + (INVITATION_LIFE if is_invited(user) else life),
    )
    return link, token


def url_of(token: str) -> str:
    """The link's URL, or only its path if RADHAZ_BASE_URL is not set.

    The token goes in the query string, which Django never logs.
    """
    return f"{settings.BASE_URL}{reverse('set-password')}?token={token}"


def live_link(token: str) -> Link | None:
    live = Link.objects.filter(expires_at__gt=timezone.now(), user__is_active=True)
    link = live.filter(sha256=hashed(token)).select_related("user").first()
    return link if link and link.credentials == _credentials(link.user) else None


def spend(token: str, *, password_hash: str) -> tuple[User, str] | None:
    """Sets the password and uses the link up.

    Returns the account and a message about its revoked API tokens, or None for a dead link.
    """
    with writing():
        if not (link := live_link(token)):
            return None
        user = link.user
        if link.is_handed_over and not is_invited(user):  # the admin may be the one who uses it
            takeovers.note_takeover(
                user, how=takeovers.SAW_LINK, by=link.made_by or "", source="link"
            )
        user.password = password_hash
        user.save(update_fields=["password"])
        end_links(user)
        lockouts.lift(user.username)
        return user, revoke_tokens(user)


def end_links(user: User) -> None:
    """Deletes the account's password links, and any mail that waits to send one."""
    Link.objects.filter(user=user).delete()
    Message.objects.filter(user=user, sent_at=None, kind__in=(Kind.INVITATION, Kind.RESET)).delete()


def end_with_account(*, instance: User, using: str, **kwargs: Any) -> None:
    """Deletes a deactivated account's links and unsent mail, so reactivating revives none."""
    if not instance.is_active:
        Link.objects.using(using).filter(user=instance).delete()
        Message.objects.using(using).filter(user=instance, sent_at=None).delete()
