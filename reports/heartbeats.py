"""Signs of life, left in the database, which is all that servers and workers share."""

from datetime import timedelta

from django.utils import timezone

from stations.transactions import upsert

from .documents.models import Heartbeat

WORKER = "worker "  # and its id
ALIVE_FOR = timedelta(seconds=30)


def beat(name: str) -> None:
    upsert(Heartbeat, [Heartbeat(name=name, at=timezone.now())], ["at"])


def a_worker_is_alive() -> bool:
    recent = Heartbeat.objects.filter(at__gt=timezone.now() - ALIVE_FOR)
    return recent.filter(name__startswith=WORKER).exists()
