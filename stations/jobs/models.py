from datetime import timedelta

from django.conf import settings
from django.db import models
from django.utils import timezone


class Temporary(models.Model):
    """A row that a worker deletes once it is older than LIFE, and that backups leave out."""

    LIFE = timedelta(days=1)
    JOB = ""  # the row is kept while an open job of this kind is about it

    at = models.DateTimeField(default=timezone.now)

    class Meta:
        abstract = True


class Job(Temporary):
    """Work that a person waits on. `at` is when it was last heard from."""

    LIFE = timedelta(days=2)
    OPEN, DONE, FAILED, OUTDATED = "open", "done", "failed", "outdated"

    kind = models.CharField(max_length=20)  # a key of settings.JOB_KINDS
    subject_id = models.BigIntegerField()  # of the upload, selection, batch or site
    arguments = models.JSONField(default=dict)
    # None if it serves whoever asks.
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="+")

    state = models.CharField(max_length=10, default=OPEN)
    step = models.TextField(blank=True)  # what it is doing, or how it ended
    percent = models.PositiveSmallIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["kind", "subject_id"], name="one_job")]

    def __str__(self) -> str:
        return f"{self.kind} {self.subject_id}"

    @property
    def is_open(self) -> bool:
        return self.state == self.OPEN


class Heartbeat(Temporary):
    """A sign of life, left in the database, which is all that servers and workers share."""

    LIFE = timedelta(hours=1)

    name = models.CharField(max_length=64, primary_key=True)

    def __str__(self) -> str:
        return self.name
