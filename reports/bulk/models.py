from datetime import timedelta

from django.conf import settings
from django.db import models
from django.urls import reverse

from reports.review.models import Revision
from stations.jobs.models import Temporary


class Selection(Temporary):
    """What someone selected, and the preview that they were shown of an action on it."""

    JOB = "issue"

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    action = models.CharField(max_length=10)
    ids = models.JSONField()
    of_revisions = models.BooleanField(default=False)  # or else of stations
    query = models.TextField(blank=True)  # the query string of the list where it was selected
    options = models.JSONField(default=dict)

    key = models.CharField(max_length=64, blank=True)  # the preview's hash, once there is one
    preview = models.BinaryField(default=b"")
    work = models.BinaryField(default=b"")  # what the preview calculated, for the action to store

    def __str__(self) -> str:
        return f"Selection {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("selection", args=[self.pk])

    @property
    def list_url(self) -> str:
        path = reverse("queue" if self.of_revisions else "inventory")
        return f"{path}?{self.query}" if self.query else path


class Holds(models.TextChoices):
    APPROVED = "approved", "Approved revisions"
    CURRENT = "current", "Current exhibits"


class Batch(Temporary):
    LIFE, JOB = timedelta(days=2), "batch"

    holds = models.CharField(max_length=10, choices=Holds.choices, default=Holds.CURRENT)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")

    class Meta:
        verbose_name_plural = "batches"

    def __str__(self) -> str:
        return f"Batch {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("batch", args=[self.pk])


class BatchItem(models.Model):
    NEW, DONE, FAILED = "new", "done", "failed"

    batch = models.ForeignKey(Batch, models.CASCADE, related_name="items", db_index=False)
    station_id = models.BigIntegerField()  # not a foreign key, so a deleted station can be reported
    site_name = models.CharField(max_length=255)
    station_name = models.CharField(max_length=255)
    state = models.CharField(max_length=10, default=NEW)
    note = models.CharField(max_length=255, blank=True)  # "draft", or why it failed
    file_name = models.CharField(max_length=255, blank=True)
    pdf = models.BinaryField(default=b"")
    # In a batch of approved revisions, the PDF is this revision's and `pdf` is empty.
    revision = models.ForeignKey(Revision, models.CASCADE, null=True, related_name="+")

    class Meta:
        indexes = [models.Index(fields=["batch", "state"])]

    def __str__(self) -> str:
        return f"{self.station_name} at {self.site_name}"
