"""Who hears of a revision. Each is queued in the transaction that records the event."""

from collections.abc import Iterable
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from radhaz.roles import GROUPS
from reports.review.authorship import events_about
from reports.review.models import Decision, Revision, State, Withdrawal
from stations.changes import log

from .models import Kind, Message


def _reachable(*, but: str) -> QuerySet[User]:
    return User.objects.filter(is_active=True).exclude(email="").exclude(username=but)


def _who(revision: Revision, *actions: str) -> Q:
    """The accounts that did these things to it, whatever their names are by now."""
    events = events_about(revision, *actions)
    named = events.filter(account_id=None).values("by")
    return Q(pk__in=events.values("account_id")) | Q(username__in=named)


def _queue(
    users: Iterable[User], revision: Revision, event: str, by: str, comment: str = ""
) -> None:
    about = f"{revision}{' (whole site)' if revision.site_id else ''}"
    told = {"event": event, "about": about, "by": by, "comment": comment}
    Message.objects.bulk_create(
        Message(user=user, kind=Kind.NOTICE, path=revision.get_absolute_url(), **told)
        for user in users
    )


def tell_of_issue(*, revision: Revision, **kwargs: Any) -> None:
    if settings.MAIL_SERVER:
        others = _reachable(but=revision.issued_by)
        users = others.filter(groups__name=GROUPS["reviewer"]) or others.filter(is_superuser=True)
        _queue(users, revision, State.PENDING, revision.issued_by)


def tell_of_decision(*, revision: Revision, decision: Decision, **kwargs: Any) -> None:
    if settings.MAIL_SERVER:
        issuer = _reachable(but=decision.by).filter(_who(revision, log.ISSUED))
        _queue(issuer, revision, decision.state, decision.by, decision.comment)


def tell_of_withdrawal(*, revision: Revision, withdrawal: Withdrawal, **kwargs: Any) -> None:
    if settings.MAIL_SERVER:
        users = _reachable(but=withdrawal.by).filter(_who(revision, log.ISSUED, log.APPROVED))
        _queue(users, revision, State.WITHDRAWN, withdrawal.by, withdrawal.reason)
