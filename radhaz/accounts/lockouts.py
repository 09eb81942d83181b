"""Who may not sign in for now, after too many wrong passwords."""

from dataclasses import dataclass
from datetime import datetime

from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Max, Sum
from django.utils import timezone


@dataclass(frozen=True)
class Lockout:
    user: User
    address: str | None
    until: datetime


def current() -> list[Lockout]:
    """Lists only real accounts, since an unknown username may be a mistyped password."""
    users = {user.username: user for user in User.objects.all()}
    recent = AccessAttempt.objects.filter(
        attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME
    )
    locked = (
        recent.values("username", "ip_address")
        .annotate(failures=Sum("failures_since_start"), last=Max("attempt_time"))
        .filter(failures__gte=settings.AXES_FAILURE_LIMIT)
        .order_by("username", "ip_address")
    )
    return [
        Lockout(users[row["username"]], row["ip_address"], row["last"] + settings.AXES_COOLOFF_TIME)
        for row in locked
        if row["username"] in users
    ]


def lift(username: str) -> None:
    AccessAttempt.objects.filter(username=username).delete()
