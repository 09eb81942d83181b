from django.db import models
from django.urls import reverse
from django.utils import timezone

from stations.models import Site, Station


class CachedFile(models.Model):
    """The current exhibit of a station or site in one format, under a hash of all that made it."""

    station = models.ForeignKey(Station, models.CASCADE, null=True, related_name="+")
    site = models.ForeignKey(Site, models.CASCADE, null=True, related_name="+")
    format = models.CharField(max_length=10)
    key = models.CharField(max_length=64)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.key


class Rendering(models.Model):
    """The job of making one kind of document for a large site."""

    QUEUED, RUNNING, DONE, FAILED = "queued", "running", "done", "failed"
    OPEN = (QUEUED, RUNNING)

    site = models.ForeignKey(Site, models.CASCADE, related_name="+")
    kind = models.CharField(max_length=10)  # a format, or "revision"
    key = models.CharField(max_length=64, unique=True)
    by = models.CharField(max_length=150)
    issuer_id = models.BigIntegerField(null=True)  # the account whose signature a revision may bear
    state = models.CharField(max_length=10, default=QUEUED)
    attempts = models.PositiveSmallIntegerField(default=0)
    percent = models.PositiveSmallIntegerField(default=0)
    note = models.TextField(blank=True)  # the step that it is at, or how it ended
    updated_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.key

    def get_absolute_url(self) -> str:
        return reverse("site-progress", args=[self.site_id, self.kind])

    @property
    def is_open(self) -> bool:
        return self.state in self.OPEN


class Heartbeat(models.Model):
    name = models.CharField(max_length=64, primary_key=True)
    at = models.DateTimeField()

    def __str__(self) -> str:
        return self.name
