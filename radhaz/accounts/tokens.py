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
    """So many random bits cannot be guessed, so they need no salt and no slow hash."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def new_token(user: User, name: str) -> str:
    """Gives the secret, which cannot be had again."""
    secret = f"radhaz_{secrets.token_hex(32)}"
    with writing():
        if user.tokens.count() >= MAX_TOKENS:
            raise TooManyTokensError
        Token.objects.create(user=user, name=name, sha256=hashed(secret), ending=secret[-4:])
    return secret


def revoke_tokens(user: User) -> str:
    """After a password reset, since whoever had the old one could make tokens. Says what it did."""
    if not (count := user.tokens.all().delete()[0]):
        return ""
    revoked = "1 API token is" if count == 1 else f"{count} API tokens are"
    return f"The account’s {revoked} revoked. Make new ones under Account."


def account_of(secret: str) -> User | None:
    """Notes the use too, to the minute."""
    live = Token.objects.filter(user__is_active=True).select_related("user")
    if not (token := live.filter(sha256=hashed(secret)).first()):
        return None
    now = timezone.now()
    if token.last_used_at is None or now - token.last_used_at >= _NOTED_EVERY:
        # A read must not wait behind an import. The next request tries again.
        with suppress(OperationalError), without_waiting():
            Token.objects.filter(pk=token.pk).update(last_used_at=now)
    return token.user
