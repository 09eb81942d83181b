from django.db import models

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
