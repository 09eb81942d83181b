"""The trash's table."""

from django.db import models
from django.urls import reverse
from django.utils import timezone


class Trashed(models.Model):
    """A deleted station or site. It has no key to a live table, so no list or sum can find it."""

    kind = models.CharField(max_length=10)  # "station" or "site"
    object_id = models.BigIntegerField()  # which it gets back when it is restored
    name = models.TextField()
    site_id = models.BigIntegerField()  # a site's is its own
    site_name = models.TextField()
    search_text = models.TextField()  # see listing.py
    at = models.DateTimeField(default=timezone.now)
    by = models.CharField(max_length=150, blank=True, default="")

    counts = models.JSONField(default=dict)  # of its bands, places and files
    # The rows elsewhere that it names, such as a letterhead, and those that were deleted since.
    links = models.JSONField(default=dict)
    broken_links = models.JSONField(default=list)
    snapshot = models.BinaryField()  # see saving/snapshots.py

    class Meta:
        verbose_name_plural = "trashed"
        constraints = [models.UniqueConstraint(fields=["kind", "object_id"], name="trashed_once")]

    def __str__(self) -> str:
        return f"{self.name} at {self.site_name}" if self.kind == "station" else self.name

    def get_absolute_url(self) -> str:
        return reverse("restore", args=[self.kind, self.object_id])
