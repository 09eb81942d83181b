"""A forgotten password, asked for by someone who is not signed in."""

from datetime import timedelta

from django.contrib.auth.models import User
from django.db.models import Q
from django.utils import timezone
from django_tasks import task

from stations.transactions import writing

from .links import is_invited
from .models import Kind, Message

LEAST_GAP = timedelta(minutes=5)
MOST_A_DAY = 5


# The worker looks for the account, so that the request does the same whether or not there is one.
@task(priority=20)
def queue_reset(name_or_address: str) -> None:
    named = Q(username__iexact=name_or_address) | Q(email__iexact=name_or_address)
    for user in User.objects.filter(named, is_active=True).exclude(email=""):
        with writing():
            if not is_invited(user) and not _has_had_enough(user):
                Message.objects.create(user=user, kind=Kind.RESET)


def _has_had_enough(user: User) -> bool:
    now, resets = timezone.now(), user.mail.filter(kind=Kind.RESET)
    return (
        resets.filter(Q(sent_at=None, is_refused=False) | Q(sent_at__gt=now - LEAST_GAP)).exists()
        or resets.filter(created_at__gt=now - timedelta(days=1)).count() >= MOST_A_DAY
    )
