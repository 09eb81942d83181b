"""Making API tokens, and finding the account behind one."""

import hashlib
import secrets
from contextlib import suppress
from datetime import timedelta

from django.contrib.auth.models import User
from django.db import OperationalError
from django.utils import timezone

from radhaz.models import Token
from stations.transactions import without_waiting, writing

MAX_TOKENS = 100
_NOTED_EVERY = timedelta(minutes=1)


class TooManyTokensError(ValueError):
    def __init__(self) -> None:
        super().__init__(f"An account can have {MAX_TOKENS} tokens. Revoke one first.")


def hashed(secret: str) -> str:
    """Secrets are too long and random to guess, so they need no salt and no slow hash."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def new_token(user: User, name: str) -> str:
    """Returns the token's secret, of which only a hash is stored."""
    secret = f"radhaz_{secrets.token_hex(32)}"
    with writing():
        if user.tokens.count() >= MAX_TOKENS:
            raise TooManyTokensError
        Token.objects.create(user=user, name=name, sha256=hashed(secret), ending=secret[-4:])
    return secret


def revoke_tokens(user: User) -> str:
    """Revokes the account's API tokens, and returns a message for the user if it had any.

    Call it after a password reset, since whoever had the old password could make tokens.
    """
    if not (count := user.tokens.all().delete()[0]):
        return ""
    revoked = "1 API token is" if count == 1 else f"{count} API tokens are"
    return f"The account’s {revoked} revoked. Make new ones under Account."


def account_of(secret: str) -> User | None:
    """The token's account, if it is active. Updates `last_used_at` at most once a minute."""
    live = Token.objects.filter(user__is_active=True).select_related("user")
    if not (token := live.filter(sha256=hashed(secret)).first()):
        return None
    now = timezone.now()
    if token.last_used_at is None or now - token.last_used_at >= _NOTED_EVERY:
        # A read must not wait behind an import. The next request tries again.
        with suppress(OperationalError), without_waiting():
            Token.objects.filter(pk=token.pk).update(last_used_at=now)
    return token.user
