"""What is kept of the sheets that people bring."""

from django.conf import settings
from django.db import models

from stations.jobs.models import Temporary


class ColumnChoice(models.Model):
    """What a user said of a sheet's columns, for their next sheet with the same headings."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    headings = models.CharField(max_length=64)  # their digest
    options = models.JSONField()  # a ReadOptions, as JSON

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "headings"], name="one_choice")]

    def __str__(self) -> str:
        return self.headings


class Upload(Temporary):
    """A file between its upload and its use, which another web process may serve."""

    JOB = "import"

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    options = models.JSONField(default=dict)  # a ReadOptions, as JSON

    def __str__(self) -> str:
        return self.name
