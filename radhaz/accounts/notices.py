"""Who hears of a revision. Each notice is queued in the transaction that logs the event."""

from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from radhaz.roles import GROUPS
from reports.review.authorship import events_about
from reports.review.models import Revision, State
from stations.changes import log
from stations.models import Event

from .models import Kind, Message


def tell_of_review(*, event: Event, **kwargs: Any) -> None:
    if settings.MAIL_SERVER and event.revision_id:
        tell(Revision.objects.brief().get(pk=event.revision_id), event.action, event.by)


def tell(revision: Revision, action: str, by: str) -> None:
    about = f"{revision}{' (whole site)' if revision.site_id else ''}"
    told = {"event": State.PENDING if action == log.ISSUED else action, "about": about, "by": by}
    if action == log.WITHDRAWN:
        told["comment"] = revision.decision.withdrawal.reason
    elif action != log.ISSUED:
        told["comment"] = revision.decision.comment
    Message.objects.bulk_create(
        Message(user=user, kind=Kind.NOTICE, path=revision.get_absolute_url(), **told)
        for user in _audience(revision, action, by)
    )


def _audience(revision: Revision, action: str, by: str) -> QuerySet[User]:
    others = User.objects.filter(is_active=True).exclude(email="").exclude(username=by)
    if action == log.ISSUED:
        return others.filter(groups__name=GROUPS["reviewer"]) or others.filter(is_superuser=True)
    # The revision's issuer and approver, found by account in case they were renamed.
    events = events_about(revision, log.ISSUED, log.APPROVED)
    named = events.filter(account_id=None).values("by")
    return others.filter(Q(pk__in=events.values("account_id")) | Q(username__in=named))
